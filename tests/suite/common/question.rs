//! A second brute force, in exact fractions, for windows, the closest sum and any number of terms.

use dashu_base::Abs;
use dashu_ratio::RBig;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::{ControlFlow, RangeInclusive};
use threesum::{Error, List, Number, Problem, Shard, Solution, Solver};

pub fn number(value: &RBig) -> Number {
    // Fractions of floats can have more digits than text may.
    let part = |digits: String| {
        let (sign, digits) = digits
            .strip_prefix('-')
            .map_or((1, &digits[..]), |digits| (-1, digits));
        let step = |sum: Number, digit: u8| {
            &(&sum * &10.into()) + &(sign * i32::from(digit - b'0')).into()
        };
        digits.bytes().fold(Number::default(), step)
    };
    &part(value.numerator().to_string()) * &format!("1/{}", value.denominator()).parse().unwrap()
}

#[derive(Clone, Debug)]
pub struct Question {
    pub values: Vec<RBig>,
    /// With coefficients, only their number of terms.
    pub sizes: RangeInclusive<usize>,
    pub coefficients: Option<Vec<RBig>>,
    pub min: Option<RBig>,
    pub max: Option<RBig>,
    pub closest_to: Option<RBig>,
    pub repeat: bool,
    pub unique: bool,
    pub nontrivial: bool,
}

/// A solution's positions, and its sum.
pub type Choice = (Vec<usize>, RBig);

impl Question {
    /// Without the window.
    pub fn terms(&self) -> Problem {
        let problem = Problem::new(self.values.iter().map(number).collect::<List>())
            .repeat(self.repeat)
            .unique(self.unique)
            .nontrivial(self.nontrivial);
        match &self.coefficients {
            Some(coefficients) => problem.coefficients(coefficients.iter().map(number)),
            None if self.sizes.start() == self.sizes.end() => problem.terms(*self.sizes.start()),
            None => problem.term_range(self.sizes.clone()),
        }
    }

    pub fn problem(&self) -> Problem {
        let problem = self
            .min
            .iter()
            .fold(self.terms(), |problem, min| problem.min(number(min)));
        let problem = self
            .max
            .iter()
            .fold(problem, |problem, max| problem.max(number(max)));
        self.closest_to.iter().fold(problem, |problem, target| {
            problem.target(number(target)).closest(true)
        })
    }

    /// Every choice of positions, whatever its sum, as if `unique` were off.
    pub fn choices(&self) -> Vec<Choice> {
        let mut choices = Vec::new();
        self.extend(&mut Vec::new(), RBig::ZERO, &mut choices);
        choices.retain(|(positions, _)| {
            let [positive, negative] = self.sides(positions);
            !self.nontrivial || positive.is_disjoint(&negative)
        });
        choices
    }

    /// The values of the terms with positive coefficients, and of those with negative ones.
    fn sides(&self, positions: &[usize]) -> [BTreeSet<&RBig>; 2] {
        [Ordering::Greater, Ordering::Less].map(|sign| {
            let terms = positions.iter().zip(self.coefficients.iter().flatten());
            let on_side = terms.filter(|(_, coefficient)| (*coefficient).cmp(&RBig::ZERO) == sign);
            on_side
                .map(|(&position, _)| &self.values[position])
                .collect()
        })
    }

    /// Whether `choice` counts in a window with these `ends`, or is left to the one with its sides exchanged.
    pub fn counts(&self, choice: &Choice, ends: [Option<&RBig>; 2]) -> bool {
        let mut coefficients = self.coefficients.clone().unwrap_or_default();
        coefficients.sort();
        let are_opposite = coefficients
            .iter()
            .zip(coefficients.iter().rev())
            .all(|(one, other)| *one == -other);
        let is_exchanged =
            self.nontrivial && are_opposite && ends[0].map(|low| -low).as_ref() == ends[1];
        let [positive, negative] = self.sides(&choice.0);
        !is_exchanged || positive.first() < negative.first()
    }

    fn extend(&self, chosen: &mut Vec<usize>, sum: RBig, choices: &mut Vec<Choice>) {
        let (term, one) = (chosen.len(), RBig::ONE);
        if self.sizes.contains(&term) {
            choices.push((chosen.clone(), sum.clone()));
        }
        let coefficient = |term: usize| self.coefficients.as_ref().map_or(&one, |all| &all[term]);
        for (position, value) in self
            .values
            .iter()
            .enumerate()
            .filter(|_| term < *self.sizes.end())
        {
            let clashes = |(earlier, &other): (usize, &usize)| {
                (other == position && !self.repeat)
                    || (coefficient(earlier) == coefficient(term)
                        && (&self.values[other], other) > (value, position))
            };
            if !chosen.iter().enumerate().rev().any(clashes) {
                chosen.push(position);
                self.extend(chosen, &sum + value * coefficient(term), choices);
                chosen.pop();
            }
        }
    }

    /// The values of `choices`, sorted, each once if `unique`.
    pub fn lines<'a>(&self, choices: impl Iterator<Item = &'a Choice>) -> Vec<Vec<Number>> {
        let numbers: Vec<Number> = self.values.iter().map(number).collect();
        let mut lines: Vec<Vec<Number>> = choices
            .map(|(positions, _)| {
                positions
                    .iter()
                    .map(|&position| numbers[position].clone())
                    .collect()
            })
            .collect();
        lines.sort();
        if self.unique {
            lines.dedup();
        }
        lines
    }

    /// Holds `count`, `find` and `for_each` to the `choices`, over all `shards` together.
    pub fn check(&self, choices: &[Choice], solver: &Solver, shards: u32) -> Result<(), Error> {
        let is_allowed = |(_, sum): &&Choice| {
            self.min.iter().all(|min| sum >= min) && self.max.iter().all(|max| sum <= max)
        };
        let mut wanted: Vec<&Choice> = choices.iter().filter(is_allowed).collect();
        let problem = self.problem();
        let mut ends = [self.min.as_ref(), self.max.as_ref()];
        if let Some(target) = &self.closest_to {
            let closest = wanted
                .iter()
                .map(|(_, sum)| sum)
                .min_by_key(|&sum| ((sum - target).abs(), sum));
            assert_eq!(
                solver.closest_sum(&problem)?,
                closest.map(number),
                "{solver:?}"
            );
            wanted.retain(|(_, sum)| Some(sum) == closest);
            ends = [closest; 2];
        }
        wanted.retain(|choice| self.counts(choice, ends));
        let mut listed: Vec<Solution> = Vec::new();
        for index in 1..=shards {
            let (solver, first) = (
                solver.clone().shard(Shard::new(index, shards)?),
                listed.len(),
            );
            solver.for_each(&problem, |solution| {
                listed.push(solution.clone());
                ControlFlow::Continue(())
            })?;
            let (part, size) = (&listed[first..], |solution: &Solution| {
                solution.values().len()
            });
            assert!(part.is_sorted_by_key(size), "{solver:?}");
            assert_eq!(solver.count(&problem)?, part.len() as u128, "{solver:?}");
            let found = solver.find(&problem)?;
            assert_eq!(
                found.as_ref().map(size),
                part.first().map(size),
                "{solver:?}"
            );
            assert!(
                found
                    .iter()
                    .all(|found| part.iter().any(|listed| listed.values() == found.values())),
                "{solver:?}"
            );
        }
        let allowed: BTreeSet<&[usize]> =
            wanted.iter().map(|(positions, _)| &positions[..]).collect();
        let distinct: BTreeSet<&[usize]> = listed.iter().map(Solution::positions).collect();
        assert!(
            distinct.len() == listed.len() && distinct.is_subset(&allowed),
            "{solver:?}"
        );
        let mut lines: Vec<&[Number]> = listed.iter().map(Solution::values).collect();
        lines.sort();
        assert!(lines == self.lines(wanted.into_iter()), "{solver:?}");
        Ok(())
    }
}
