//! The simplest rows that make one target, and the luck of finding any.
//!
//! A *shape* is a pattern for the values and one for the targets. The shapes are scanned from simple to less
//! simple, and the luck of all so far adds up.

use super::habits::Habits;
use super::luck::Luck;
use super::rule::FALSE_SHARE;
use crate::Number;
use crate::matching::ledger::{Ledger, Pairing};
use crate::matching::pool::Pattern::{self, All, Days, Oldest, Run, Set};
use crate::matching::pool::{Flow, Pool, Scan, Steps, Stop, Sums};
use crate::matching::references::Memos;
use crate::matching::sides::{Side, Sides};
use std::ops::ControlFlow::{Break, Continue};

type Shape = Sides<Pattern>;

/// Each is the values' pattern and the targets'. Larger sets come after the last.
const NAMED_SHAPES: [(Pattern, Pattern); 2] = [(All, Set(1)), (All, All)];
const SIMPLE_SHAPES: [(Pattern, Pattern); 7] = [
    (Set(1), Set(1)),
    (Days, Set(1)),
    (Set(1), Days),
    (Days, Days),
    (Oldest, Set(1)),
    (Run, Set(1)),
    (Set(1), Run),
];
/// The steps for adding one exact amount.
const EXACT_STEPS: usize = 30;

/// With more luck than this, a miss says too little about whether a target has a true match.
const HOPELESS: f64 = 0.8;
/// Sets of three or more values take long to scan, and hardly ever stand with more luck than this.
const HOPELESS_FOR_SETS: f64 = 2.0 * FALSE_SHARE;

/// How far a question goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Stage {
    /// So many shapes are scanned, the simplest ones.
    pub shapes: usize,
    /// A sum may miss by so many units, if the tolerance allows that too.
    pub slack: f64,
    /// Whether the pools hold just the rows that a memo brings together.
    pub are_named: bool,
}

#[derive(Clone)]
pub(super) struct Answer {
    pub target: usize,
    /// How often this stage would make the target by luck. It is zero where a memo leaves no doubt,
    /// and one where the search was hopeless.
    pub luck: f64,
    pub hit: Option<Pairing>,
    /// Whether a stage with more shapes could have another answer.
    pub may_find_more: bool,
}

pub(super) struct Question<'a> {
    pub ledger: &'a Ledger,
    pub habits: &'a Habits,
    pub memos: &'a Memos,
    /// The open rows that may be in a match with the target. If a match may have several targets, their
    /// pool holds this one too; if not, it is empty.
    pub pools: Sides<&'a Pool<'a>>,
    pub target: usize,
    pub stage: Stage,
    pub steps: &'a Steps,
}

/// The best rows of one shape.
struct Hit {
    pairing: Pairing,
    /// By how many units they miss, and by how many days they miss the best date.
    distance: (i128, u64),
}

/// What the scans have seen.
struct Seen<'a> {
    luck: Luck<'a>,
    /// With more luck than this, the scans end.
    hopeless: f64,
    /// Of the shape in hand.
    hit: Option<Hit>,
}

impl Question<'_> {
    pub fn answer(&self) -> Answer {
        let amount = self.ledger.units[self.target];
        let slack = self.stage.slack.min(self.ledger.leeway(amount, 0).floor());
        let mut seen = Seen {
            luck: Luck::new(self.habits, amount, slack),
            hit: None,
            hopeless: HOPELESS,
        };
        let mut best: Option<Hit> = None;
        let mut shapes = self.shapes();
        let mut luck = seen.luck.so_far();
        let mut is_whole = true;
        for shape in shapes.by_ref().take(self.stage.shapes) {
            if matches!(shape.values, Set(3..)) {
                seen.hopeless = HOPELESS_FOR_SETS;
            }
            is_whole = self.scan(shape, &mut seen).is_continue();
            luck = seen.luck.so_far();
            let is_nearer = |hit: &Hit| {
                best.as_ref()
                    .is_none_or(|best| hit.distance.0 < best.distance.0)
            };
            if let Some(mut hit) = seen.hit.take().filter(is_nearer) {
                let pairing = &mut hit.pairing;
                pairing.chance = Some(luck.min(1.0));
                pairing.is_fixed = Side::BOTH
                    .iter()
                    .any(|&side| !matches!(shape[side], Set(_)));
                pairing.is_tied |= matches!(shape.values, Set(_))
                    && self.pools.values.has_spare_twin(&pairing.rows.values);
                best = Some(hit);
                // A memo that names just these rows is better evidence than their amounts.
                if shape.values == All {
                    luck = 0.0;
                    break;
                }
            }
            is_whole &= luck <= seen.hopeless || shape.values == All;
            if !is_whole {
                break;
            }
        }
        Answer {
            target: self.target,
            luck: if luck > seen.hopeless { 1.0 } else { luck },
            hit: best.map(|best| best.pairing),
            may_find_more: is_whole && shapes.next().is_some(),
        }
    }

    fn shapes(&self) -> impl Iterator<Item = Shape> {
        let rules = &self.ledger.rules;
        let is_allowed = move |side: Side, pattern: Pattern| match pattern {
            Set(size) => rules.sizes[side].contains(&size),
            All if side == Side::Values => true,
            Days if rules.days.is_none() => false,
            _ => *rules.sizes[side].end() > 1,
        };
        let named = NAMED_SHAPES.into_iter().filter(|_| self.stage.are_named);
        let simple = named
            .chain(SIMPLE_SHAPES)
            .map(|(values, targets)| Sides { values, targets });
        let sizes = rules.sizes_in_order(Sides::from_fn(|side| self.pools[side].len().max(1)));
        let sets = sizes
            .filter(|sizes| sizes.values + sizes.targets > 2)
            .map(|sizes| Sides::from_fn(|side| Set(sizes[side])));
        simple
            .filter(move |shape| Side::BOTH.iter().all(|&side| is_allowed(side, shape[side])))
            .chain(sets)
    }

    /// Scans the values for each choice of targets that holds the one in question.
    fn scan(&self, shape: Shape, seen: &mut Seen) -> Flow {
        let amount = self.ledger.units[self.target];
        if shape.targets == Set(1) {
            return self.scan_values(shape.values, amount, &[self.target], seen);
        }
        let Sums { low, high } = self.pools.values.bounds(shape.values);
        // A set is chosen among the other targets, and is then joined by this one.
        let joined = matches!(shape.targets, Set(_)).then_some(self.target);
        let added = joined.map_or(0, |_| amount);
        let mut targets = Vec::new();
        let mut scan = Scan {
            sums: Sums {
                low: low - added - seen.luck.reach,
                high: high - added + seen.luck.reach,
            },
            minds_dates: true,
            steps: self.steps,
            visit: &mut |sum, rows, _| {
                self.steps.take(rows.len())?;
                targets.clear();
                targets.extend(rows.iter().copied().chain(joined));
                self.scan_values(shape.values, sum + added, &targets, seen)
            },
        };
        let pool = self.pools.targets;
        match shape.targets {
            Set(size) => {
                self.steps.take(pool.len())?;
                pool.without(self.target).scan(Set(size - 1), &mut scan)
            }
            All => pool.scan(All, &mut scan),
            pattern => pool.runs_through(self.target, pattern, &mut scan),
        }
    }

    /// Scans the values near the `total` of these `targets`.
    fn scan_values(
        &self,
        pattern: Pattern,
        total: i128,
        targets: &[usize],
        seen: &mut Seen,
    ) -> Flow {
        let ledger = self.ledger;
        let dates = ledger.rules.dates_of(Side::Values, &ledger.span(targets));
        // The pool suits the date of the target in question, but perhaps not those of the others.
        let minds_dates = targets.len() > 1 && ledger.rules.days.is_some();
        let mut scan = Scan {
            sums: Sums::around(total, seen.luck.reach),
            minds_dates,
            steps: self.steps,
            visit: &mut |sum, values, sought| {
                let rows = Sides { values, targets };
                if !ledger
                    .rules
                    .allows_sizes(Sides::from_fn(|side| rows[side].len()))
                    || (minds_dates
                        && !values
                            .iter()
                            .all(|&row| dates.contains(&ledger.rows[row].date)))
                {
                    return Continue(());
                }
                let miss = (sum - total).abs();
                if miss as f64 <= ledger.leeway(total, values.len() + targets.len()) {
                    self.consider(rows, miss, &mut seen.hit)?;
                }
                if seen.luck.add(sum - total) {
                    *sought = Sums::around(total, seen.luck.reach);
                    if pattern != All && seen.luck.at_least() > seen.hopeless {
                        return Break(Stop::SeenEnough);
                    }
                }
                Continue(())
            },
        };
        self.pools.values.scan(pattern, &mut scan)
    }

    /// Keeps `rows` as the `best` if they are a match and a better one. Notes if they are as good.
    fn consider(&self, rows: Sides<&[usize]>, miss: i128, best: &mut Option<Hit>) -> Flow {
        let ledger = self.ledger;
        let best_date = ledger
            .rules
            .best_date_of(Side::Values, &ledger.span(rows.targets));
        let days = ledger.rows[rows.values[0]].date.abs_diff(best_date);
        let is_settled = |hit: &Hit| {
            hit.distance.0 < miss || (hit.distance <= (miss, days) && hit.pairing.is_tied)
        };
        if best.as_ref().is_some_and(is_settled) || !self.memos.allow(rows) {
            return Continue(());
        }
        self.steps
            .take(EXACT_STEPS * (rows.values.len() + rows.targets.len()))?;
        let Some(difference) = ledger.difference(rows) else {
            return Continue(());
        };
        // Rounded amounts may seem to miss where the exact ones do not.
        let distance = (
            if difference == Number::default() {
                0
            } else {
                miss
            },
            days,
        );
        match best {
            _ if distance.0 as f64 > self.stage.slack => {}
            Some(hit) if hit.distance <= distance => hit.pairing.is_tied = true,
            _ => {
                let is_tied = best
                    .as_ref()
                    .is_some_and(|hit| hit.distance.0 == distance.0);
                let rows = Sides::from_fn(|side| rows[side].to_vec());
                let pairing = Pairing {
                    rows,
                    difference,
                    is_tied,
                    ..Pairing::default()
                };
                *best = Some(Hit { pairing, distance });
            }
        }
        Continue(())
    }
}
