//! Finds the simplest rows that add up to one target, and its *luck*: how often such rows would be found by chance.
//!
//! A *pattern* is a way to choose rows from a *pool* of unmatched ones, such as any two, or all of one day. A *shape*
//! is a pattern for the values and one for the targets. The shapes are scanned from simple to less simple, and their
//! luck adds up. A match that is found is a *hit*. It *stands* if it is accepted as unlikely to be luck.

use super::{habits::Habits, luck::Luck};
use crate::Number;
use crate::matching::ledger::{Ledger, Pairing};
use crate::matching::pool::Pattern::{self, All, Days, Oldest, Run, Set};
use crate::matching::pool::{Flow, Pool, Scan, Steps, Stop, Sums, VISIT_STEPS};
use crate::matching::references::Memos;
use crate::matching::sides::{Side, Sides};
use std::ops::ControlFlow::{Break, Continue};

/// Each is the values' pattern and the targets'. Those with `All` are for rows that a memo names, and larger sets
/// come last.
const SIMPLE_SHAPES: [(Pattern, Pattern); 9] = [
    (All, Set(1)),
    (All, All),
    (Set(1), Set(1)),
    (Days, Set(1)),
    (Set(1), Days),
    (Days, Days),
    (Oldest, Set(1)),
    (Run, Set(1)),
    (Set(1), Run),
];

/// The luck at which a search is given up, since a miss says too little about whether its target has a true match.
/// Sets of three or more values take long to scan, and hardly ever stand with a luck above 0.1.
fn hopeless(values: Pattern) -> f64 {
    match values {
        All => f64::INFINITY,
        Set(3..) => 0.1,
        _ => 0.8,
    }
}

/// What all questions of one round share.
pub(super) struct Stage<'a> {
    pub ledger: &'a Ledger,
    pub habits: &'a Habits,
    pub memos: &'a Memos,
    /// How many shapes are scanned, from the simplest on.
    pub shapes: usize,
    /// A sum may miss by so many units, if the tolerance allows that too.
    pub slack: f64,
    /// Whether the pools hold just the rows that a memo brings together.
    pub are_named: bool,
}

#[derive(Clone)]
pub(super) struct Answer {
    pub target: usize,
    /// The target's luck. It is zero where a memo leaves no doubt, and one where the search was hopeless.
    pub luck: f64,
    pub hit: Option<Pairing>,
    /// Whether a stage with more shapes could have another answer.
    pub may_find_more: bool,
}

pub(super) struct Question<'a> {
    stage: &'a Stage<'a>,
    /// The open rows that may be in a match with the target, including the target itself.
    pools: Sides<&'a Pool<'a>>,
    target: usize,
    steps: &'a Steps,
    luck: Luck<'a>,
    /// The best hit so far, with its distance from the targets' sum in units and from the best date in days.
    hit: Option<((i128, u64), Pairing)>,
}

impl<'a> Question<'a> {
    pub fn new(stage: &'a Stage, pools: Sides<&'a Pool>, target: usize, steps: &'a Steps) -> Self {
        let amount = stage.ledger.units[target];
        let slack = stage.slack.min(stage.ledger.leeway(amount, 0).floor());
        Question {
            stage,
            pools,
            target,
            steps,
            luck: Luck::new(stage.habits, amount, slack),
            hit: None,
        }
    }

    pub fn answer(mut self) -> Answer {
        let mut shapes = self.shapes();
        let (mut luck, mut is_open) = (1.0, true);
        for shape in shapes.by_ref().take(self.stage.shapes) {
            is_open = self.scan(shape).is_continue();
            luck = self.luck.so_far();
            // A hit gets its chance when the scan of its own shape ends.
            if let Some((_, hit @ Pairing { chance: None, .. })) = &mut self.hit {
                let is_set = |side: Side| matches!(shape[side], Set(_));
                hit.chance = Some(luck.min(1.0));
                hit.is_fixed = !Side::BOTH.into_iter().all(is_set);
                hit.is_tied |=
                    is_set(Side::Values) && self.pools.values.has_spare_twin(&hit.rows.values);
                // A memo that names just these rows is better evidence than their amounts.
                if shape.values == All {
                    (luck, is_open) = (0.0, false);
                }
            }
            if luck > hopeless(shape.values) {
                (luck, is_open) = (1.0, false);
            }
            if !is_open {
                break;
            }
        }
        Answer {
            target: self.target,
            luck,
            hit: self.hit.map(|(_, hit)| hit),
            may_find_more: is_open && shapes.next().is_some(),
        }
    }

    fn shapes(&self) -> impl Iterator<Item = Sides<Pattern>> + use<'a> {
        let (rules, are_named) = (&self.stage.ledger.rules, self.stage.are_named);
        let is_allowed = move |side: Side, pattern: Pattern| match pattern {
            Set(size) => rules.sizes[side].contains(&size),
            All if side == Side::Values => are_named,
            Days if rules.days.is_none() => false,
            _ => *rules.sizes[side].end() > 1,
        };
        let simple = SIMPLE_SHAPES.map(|(values, targets)| Sides { values, targets });
        let sizes = rules.sizes_in_order(Sides::from_fn(|side| self.pools[side].len().max(1)));
        let sets = sizes
            .filter(|sizes| sizes.values + sizes.targets > 2)
            .map(|sizes| Sides::from_fn(|side| Set(sizes[side])));
        simple
            .into_iter()
            .filter(move |shape| Side::BOTH.iter().all(|&side| is_allowed(side, shape[side])))
            .chain(sets)
    }

    /// Scans the values for each choice of targets that holds the one in question.
    fn scan(&mut self, shape: Sides<Pattern>) -> Flow {
        let (target, steps, pool) = (self.target, self.steps, self.pools.targets);
        let amount = self.stage.ledger.units[target];
        if shape.targets == Set(1) {
            return self.scan_values(shape.values, amount, &[target]);
        }
        let Sums { low, high } = self.pools.values.bounds(shape.values);
        // A set is chosen among the other targets, and is then joined by this one.
        let joined = matches!(shape.targets, Set(_)).then_some(target);
        let added = joined.map_or(0, |_| amount);
        let mut targets = Vec::new();
        let mut scan = Scan {
            sums: Sums {
                low: low - added - self.luck.reach,
                high: high - added + self.luck.reach,
            },
            minds_dates: true,
            steps,
            visit: &mut |sum, rows, _| {
                steps.take(rows.len())?;
                targets.clear();
                targets.extend(rows.iter().copied().chain(joined));
                self.scan_values(shape.values, sum + added, &targets)
            },
        };

        match shape.targets {
            Set(size) => {
                steps.take(pool.len())?;
                pool.without(target).scan(Set(size - 1), &mut scan)
            }
            All => pool.scan(All, &mut scan),
            pattern => pool.runs_through(target, pattern, &mut scan),
        }
    }

    /// Scans the values near the `total` of these `targets`.
    fn scan_values(&mut self, pattern: Pattern, total: i128, targets: &[usize]) -> Flow {
        let (ledger, rules, pool) = (
            self.stage.ledger,
            &self.stage.ledger.rules,
            self.pools.values,
        );
        let dates = rules.dates_of(Side::Values, &ledger.span(targets));
        // The pool suits the date of the target in question, but perhaps not those of the others.
        let minds_dates = targets.len() > 1 && rules.days.is_some();
        let is_off = |&row: &usize| !dates.contains(&ledger.rows[row].date);
        let mut scan = Scan {
            sums: Sums::around(total, self.luck.reach),
            minds_dates,
            steps: self.steps,
            visit: &mut |sum, values, sought| {
                let rows = Sides { values, targets };
                let sizes = Sides::from_fn(|side| rows[side].len());
                if !rules.allows_sizes(sizes) || (minds_dates && values.iter().any(is_off)) {
                    return Continue(());
                }
                let miss = (sum - total).abs();
                if miss as f64 <= ledger.leeway(total, values.len() + targets.len()) {
                    self.consider(rows, miss)?;
                }
                self.luck.add(sum - total);
                *sought = Sums::around(total, self.luck.reach);
                match self.luck.at_least() > hopeless(pattern) {
                    true => Break(Stop::SeenEnough),
                    false => Continue(()),
                }
            },
        };
        pool.scan(pattern, &mut scan)
    }

    /// Keeps `rows` as the hit if they are a match and a better one. Notes if they are as good.
    fn consider(&mut self, rows: Sides<&[usize]>, miss: i128) -> Flow {
        let (ledger, span) = (self.stage.ledger, self.stage.ledger.span(rows.targets));
        let best_date = ledger.rules.best_date_of(Side::Values, &span);
        let days = ledger.rows[rows.values[0]].date.abs_diff(best_date);
        let is_overruling = self
            .stage
            .memos
            .followed(rows)
            .any(|is_followed| !is_followed);
        let is_settled = |(best, hit): &((i128, u64), Pairing)| {
            best.0 < miss || (*best <= (miss, days) && hit.is_tied)
        };
        if self.hit.as_ref().is_some_and(is_settled) || is_overruling {
            return Continue(());
        }
        // Adding an exact amount takes about as long as four visits.
        self.steps
            .take(4 * VISIT_STEPS * (rows.values.len() + rows.targets.len()))?;
        let Some(difference) = ledger.difference(rows) else {
            return Continue(());
        };
        // Rounded amounts may seem to miss where the exact ones do not.
        let miss = miss * i128::from(difference != Number::default());
        match &mut self.hit {
            _ if miss as f64 > self.stage.slack => {}
            // A hit whose `chance` is set came from a simpler shape, so it wins.
            Some((best, hit)) if best.0 <= miss && hit.chance.is_some() => {}
            Some((best, hit)) if *best <= (miss, days) => hit.is_tied = true,
            before => {
                let hit = Pairing {
                    rows: Sides::from_fn(|side| rows[side].to_vec()),
                    difference,
                    is_tied: before.as_ref().is_some_and(|(best, _)| best.0 == miss),
                    ..Pairing::default()
                };
                *before = Some(((miss, days), hit));
            }
        }
        Continue(())
    }
}
