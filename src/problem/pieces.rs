//! Cuts an equation into pieces that have no solution in common.
//!
//! Each list is cut into stretches of values, and a piece says which stretch each term draws on.
//! With the stretches low and high, three interchangeable terms make the pieces LLL, LLH, LHH and
//! HHH. A piece is an equation like any other, so whatever counts or lists the whole can do a piece.
//! That lets shards divide the jobs whose solutions are too many to visit one by one.

use crate::sorting::PlainSort;
use super::classes::Class;
use super::equation::Equation;
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::ops::{ControlFlow, Range};

/// A step tries one stretch for one slot. Making a stretch, or a piece, takes as long as several.
const STEPS_PER_STRETCH: usize = 4;
const STEPS_PER_PIECE: usize = 12;

pub(crate) struct Piece {
    /// Stretches in each list, and the one of each slot.
    parts: usize,
    stretches: Vec<usize>,
    /// About how many solutions it would have if the window held all its sums.
    choices: f64,
    /// Where the window's ends lie, with 0 for its least sum and 1 for its largest.
    window: [f64; 2],
}

impl Piece {
    /// Whether some of its sums lie outside the window. If none does, its count is a mere product.
    pub fn is_crossed(&self) -> bool {
        self.window != [0.0, 1.0]
    }

    /// About how many solutions it has.
    pub fn solutions(&self) -> f64 {
        // Sums crowd in the middle of their range; this is the share of them below a point.
        let below = |point: f64| point * point * (3.0 - 2.0 * point);
        let [low, high] = self.window;
        let middle = low.midpoint(high);
        // A narrow window's share would be lost in the difference, so it is taken from the slope.
        let share = (below(high) - below(low)).max(6.0 * middle * (1.0 - middle) * (high - low));
        self.choices * share.max(f64::MIN_POSITIVE)
    }
}

fn stretch(length: usize, parts: usize, part: usize) -> Range<usize> {
    let cut = |part: usize| (length as u64 * part as u64 / parts as u64) as usize;
    cut(part)..cut(part + 1)
}

struct Cutter<'a> {
    equation: &'a Equation,
    parts: usize,
    /// For each slot and stretch, its least and largest term. Empty stretches have none.
    terms: Vec<Vec<Option<[IBig; 2]>>>,
    /// The least and largest sum of the slots from each on.
    later: Vec<[IBig; 2]>,
    pieces: Vec<Piece>,
    steps: &'a mut usize,
}

impl Equation {
    /// The pieces that can reach the window, with each list in `parts` stretches; `None` if
    /// finding them uses up the `steps`.
    pub fn pieces(&self, parts: usize, steps: &mut usize) -> Option<Vec<Piece>> {
        *steps = steps.checked_sub(STEPS_PER_STRETCH * parts * self.slots.len())?;
        let terms_of = |class: &Class| {
            let list = &self.lists[class.list];
            let ends = |part| {
                let values =
                    Some(stretch(list.len(), parts, part)).filter(|values| !values.is_empty())?;
                let mut ends = list
                    .stretch(values)
                    .extremes()
                    .map(|end| end * &class.factor);
                ends.plain_sort();
                Some(ends)
            };
            (0..parts).map(ends).collect::<Vec<_>>()
        };
        let terms: Vec<_> = self
            .slots
            .iter()
            .map(|&class| terms_of(&self.classes[class]))
            .collect();
        let mut later = vec![[IBig::ZERO, IBig::ZERO]; terms.len() + 1];
        for (slot, stretches) in terms.iter().enumerate().rev() {
            let ends = || stretches.iter().flatten().flatten();
            later[slot] = [
                &later[slot + 1][0] + ends().min()?,
                &later[slot + 1][1] + ends().max()?,
            ];
        }
        let mut cutter = Cutter {
            equation: self,
            parts,
            terms,
            later,
            pieces: Vec::new(),
            steps,
        };
        cutter
            .extend(&mut Vec::new(), &[IBig::ZERO, IBig::ZERO])
            .continue_value()?;
        Some(cutter.pieces)
    }

    pub fn piece(&self, piece: &Piece) -> Equation {
        let (mut keys, mut lists, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        let mut stretches = &piece.stretches[..];
        for class in &self.classes {
            let (own, rest) = stretches.split_at(class.terms.len());
            let mut terms = class.terms.iter().copied();
            for equal in own.chunk_by(|one, other| one == other) {
                let (key, whole) = ((class.list, equal[0]), &self.lists[class.list]);
                let list = keys
                    .iter()
                    .position(|known| *known == key)
                    .unwrap_or_else(|| {
                        keys.push(key);
                        lists.push(whole.stretch(stretch(whole.len(), piece.parts, equal[0])));
                        lists.len() - 1
                    });
                classes.push(Class {
                    list,
                    terms: terms.by_ref().take(equal.len()).collect(),
                    ..class.clone()
                });
            }
            stretches = rest;
        }
        self.with_classes(lists, classes)
    }
}

impl Cutter<'_> {
    fn spend(&mut self, steps: usize) -> ControlFlow<()> {
        let Some(left) = self.steps.checked_sub(steps) else {
            return ControlFlow::Break(());
        };
        *self.steps = left;
        ControlFlow::Continue(())
    }

    /// Chooses the next slot's stretch. `sums` are the extremes of the slots `chosen` so far.
    fn extend(&mut self, chosen: &mut Vec<usize>, sums: &[IBig; 2]) -> ControlFlow<()> {
        let (equation, slot) = (self.equation, chosen.len());
        let ([low, high], [least, most]) = (&equation.window, &self.later[slot]);
        if *low > &sums[1] + most || *high < &sums[0] + least {
            return ControlFlow::Continue(());
        }
        if slot == self.terms.len() {
            self.pieces.push(self.piece(chosen, sums));
            return self.spend(STEPS_PER_PIECE);
        }
        let first = if equation.follows(slot) {
            chosen[slot - 1]
        } else {
            0
        };
        for part in first..self.parts {
            self.spend(1)?;
            if let Some([least, most]) = &self.terms[slot][part] {
                chosen.push(part);
                self.extend(chosen, &[&sums[0] + least, &sums[1] + most])?;
                chosen.pop();
            }
        }
        ControlFlow::Continue(())
    }

    fn piece(&self, chosen: &[usize], [least, most]: &[IBig; 2]) -> Piece {
        let (equation, mut choices, mut run) = (self.equation, 1.0, 0.0);
        for (slot, &part) in chosen.iter().enumerate() {
            let list = &equation.lists[equation.classes[equation.slots[slot]].list];
            run = if equation.follows(slot) && chosen[slot - 1] == part {
                run + 1.0
            } else {
                1.0
            };
            let own = list.stretch(stretch(list.len(), self.parts, part));
            let taken = if equation.rule.repeat { 0.0 } else { run - 1.0 };
            let free = (own.total() as f64 - taken).max(0.0);
            let options = if equation.rule.unique {
                free.min(own.len() as f64)
            } else {
                free
            };
            choices *= options / run;
        }
        let place = |sum: IBig| {
            RBig::from_parts_signed(sum - least, most - least + 1)
                .to_f64()
                .value()
        };
        let [low, high] = &equation.window;
        Piece {
            parts: self.parts,
            stretches: chosen.to_vec(),
            choices,
            window: [low.clone(), high + 1].map(|end| place(end).clamp(0.0, 1.0)),
        }
    }
}
