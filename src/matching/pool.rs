//! A *pool* holds some values or some targets, and finds the choices of its rows that have given sums. *Twins* are
//! rows with equal amounts. They have the same *rank*, which is their amount's place in ascending order.
//!
//! A scan visits the sums in a narrow range. Among n rows, scanning the runs of consecutive rows takes about n steps,
//! and scanning the sets of k rows n^(k − 1). Pools are small and change with every match, which is why the solver is
//! not asked: planning one question takes the solver longer than most scans do.

use super::ledger::Ledger;
use std::cell::{Cell, OnceCell};
use std::ops::ControlFlow::{self, Break, Continue};

/// Sets with more rows are out of reach, and their search could overflow the stack.
const LARGEST_SET: usize = 64;
/// The steps for a sum that is visited, or a row that is sorted into a pool.
pub(super) const VISIT_STEPS: usize = 8;

/// A way to choose rows. A *run* is rows that follow each other in the pool, by date and then by line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pattern {
    /// The whole pool.
    All,
    /// A run of whole days.
    Days,
    /// A run that starts at the first row.
    Oldest,
    Run,
    /// Any set of this many rows. Of sets that differ only in twins, the one with the oldest stands for all.
    Set(usize),
}

/// Why a scan ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    SeenEnough,
    OutOfSteps,
}

pub(super) type Flow = ControlFlow<Stop>;

/// The steps that are left. One step is about the work of looking at one row.
pub(super) struct Steps(pub Cell<usize>);

impl Steps {
    #[inline]
    pub fn take(&self, steps: usize) -> Flow {
        let Some(left) = self.0.get().checked_sub(steps) else {
            return Break(Stop::OutOfSteps);
        };
        self.0.set(left);
        Continue(())
    }
}

/// Sums in units, with both ends included.
#[derive(Clone, Copy)]
pub(super) struct Sums {
    pub low: i128,
    pub high: i128,
}

impl Sums {
    pub fn around(centre: i128, reach: i128) -> Sums {
        Sums {
            low: centre - reach,
            high: centre + reach,
        }
    }
}

pub(super) struct Scan<'a> {
    /// The sums that are sought.
    pub sums: Sums,
    /// Whether twins on different dates are to be told apart.
    pub minds_dates: bool,
    pub steps: &'a Steps,
    /// Takes a sum and its rows. It may narrow the sums that are sought.
    pub visit: &'a mut dyn FnMut(i128, &[usize], &mut Sums) -> Flow,
}

impl Scan<'_> {
    fn offer(&mut self, sum: i128, rows: &[usize]) -> Flow {
        if sum < self.sums.low || sum > self.sums.high {
            return Continue(());
        }
        self.steps.take(VISIT_STEPS)?;
        (self.visit)(sum, rows, &mut self.sums)
    }
}

/// A *cut* is a place where a run may start or end. This holds the sum of the rows before it, and the place.
type Cut = (i128, usize);

/// What is worked out when a scan first needs it, and dropped when a row leaves.
#[derive(Clone, Default)]
struct Tables {
    /// For each number of rows, the sum of so many of the smallest.
    smallest: OnceCell<Vec<i128>>,
    /// The cuts between days, and the cuts between rows. Both ascend by sum.
    day_cuts: OnceCell<Vec<Cut>>,
    row_cuts: OnceCell<Vec<Cut>>,
}

#[derive(Clone)]
pub(super) struct Pool<'a> {
    ledger: &'a Ledger,
    in_order: Vec<usize>,
    /// Each row's rank and place, ascending.
    by_amount: Vec<(u32, u32)>,
    /// No choice of rows has a sum beyond these.
    extremes: Sums,
    tables: Tables,
}

impl<'a> Pool<'a> {
    /// Makes a pool of `rows`, which must ascend.
    pub fn new(ledger: &'a Ledger, rows: Vec<usize>) -> Pool<'a> {
        let key = |&row: &usize| (ledger.rows[row].rank, row as u32);
        let mut by_amount = Vec::from_iter(rows.iter().map(key));
        by_amount.sort_unstable();
        let units = || rows.iter().map(|&row| ledger.units[row]);
        let extremes = Sums {
            low: units().map(|units| units.min(0)).sum(),
            high: units().map(|units| units.max(0)).sum(),
        };
        Pool {
            ledger,
            in_order: rows,
            by_amount,
            extremes,
            tables: Tables::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.in_order.len()
    }

    pub fn remove(&mut self, row: usize) {
        let key = (self.ledger.rows[row].rank, row as u32);
        if let Ok(place) = self.in_order.binary_search(&row)
            && let Ok(sorted_place) = self.by_amount.binary_search(&key)
        {
            self.in_order.remove(place);
            self.by_amount.remove(sorted_place);
            self.tables = Tables::default();
        }
    }

    pub fn without(&self, row: usize) -> Pool<'a> {
        let mut rest = self.clone();
        rest.remove(row);
        rest
    }

    /// Whether one of `rows` has a twin here that is not among them.
    pub fn has_spare_twin(&self, rows: &[usize]) -> bool {
        let mut ranks = Vec::from_iter(rows.iter().map(|&row| self.ledger.rows[row].rank));
        ranks.sort_unstable();
        ranks.chunk_by(u32::eq).any(|twins| {
            let first = self.by_amount.partition_point(|&(rank, _)| rank < twins[0]);
            matches!(self.by_amount.get(first + twins.len()), Some(next) if next.0 == twins[0])
        })
    }

    /// Bounds on the sums that this pattern can make.
    pub fn bounds(&self, pattern: Pattern) -> Sums {
        match pattern {
            Pattern::Set(1) if self.len() > 0 => Sums {
                low: self.amount(0),
                high: self.amount(self.len() - 1),
            },
            Pattern::Set(size) if size <= self.len() => {
                let smallest = self.smallest();
                Sums {
                    low: smallest[size],
                    high: smallest[self.len()] - smallest[self.len() - size],
                }
            }
            _ => self.extremes,
        }
    }

    pub fn scan(&self, pattern: Pattern, scan: &mut Scan) -> Flow {
        scan.steps.take(VISIT_STEPS)?;
        let Some(&oldest) = self.in_order.first() else {
            return Continue(());
        };
        match pattern {
            Pattern::All => {
                scan.steps.take(self.len())?;
                scan.offer(self.ledger.total(&self.in_order), &self.in_order)
            }
            Pattern::Days | Pattern::Run => self.runs(pattern, scan),
            Pattern::Oldest => self.runs_through(oldest, pattern, scan),
            Pattern::Set(1) => self.singles(scan),
            Pattern::Set(size) => {
                let summing = self.tables.smallest.get().map_or(self.len(), |_| 0);
                scan.steps.take(summing)?;
                let bounds = self.bounds(pattern);
                if size > self.len() || bounds.high < scan.sums.low || bounds.low > scan.sums.high {
                    Continue(())
                } else if size > LARGEST_SET {
                    Break(Stop::OutOfSteps)
                } else {
                    self.sets(0, size, 0, &mut Vec::new(), scan)
                }
            }
        }
    }

    /// Whether a run of this pattern may start at `place`, or end before it.
    fn is_cut(&self, place: usize, pattern: Pattern) -> bool {
        let date = |place: usize| self.ledger.rows[self.in_order[place]].date;
        pattern != Pattern::Days
            || place.is_multiple_of(self.len())
            || date(place - 1) != date(place)
    }

    /// A run's sum is the difference of two cuts. So as the start ascends, the ends that suit it do too.
    fn runs(&self, pattern: Pattern, scan: &mut Scan) -> Flow {
        let table = match pattern {
            Pattern::Days => &self.tables.day_cuts,
            _ => &self.tables.row_cuts,
        };
        scan.steps
            .take(table.get().map_or(4 * self.len(), |cuts| 2 * cuts.len()))?;
        let cuts = table.get_or_init(|| {
            let totals = totals(self.in_order.iter().map(|&row| self.ledger.units[row]));
            let mut cuts = Vec::from_iter(totals.zip(0..));
            cuts.retain(|&(_, place)| self.is_cut(place, pattern));
            cuts.sort_by_key(|&(before, _)| before);
            cuts
        });
        let mut ends = &cuts[..];
        for &(before, start) in cuts {
            while matches!(ends, [(total, _), ..] if total - before < scan.sums.low) {
                ends = &ends[1..];
            }
            for &(total, end) in ends {
                if total - before > scan.sums.high {
                    break;
                }
                scan.steps.take(1)?;
                if end > start {
                    scan.offer(total - before, &self.in_order[start..end])?;
                }
            }
        }
        Continue(())
    }

    /// Scans the runs of this pattern that hold `row`.
    pub fn runs_through(&self, row: usize, pattern: Pattern, scan: &mut Scan) -> Flow {
        let middle = self.in_order.partition_point(|&other| other < row);
        let units = |place: usize| self.ledger.units[self.in_order[place]];
        let may_grow_into = |sum: i128, sought: Sums| {
            sum + self.extremes.low <= sought.high && sum + self.extremes.high >= sought.low
        };
        let mut front = 0;
        for start in (0..=middle).rev() {
            scan.steps.take(1)?;
            front += units(start);
            if !may_grow_into(front, scan.sums) {
                break;
            }
            if !self.is_cut(start, pattern) {
                continue;
            }
            let totals = totals((middle + 1..self.len()).map(units));
            for (sum, end) in totals.map(|back| front + back).zip(middle + 1..) {
                scan.steps.take(1)?;
                if !may_grow_into(sum, scan.sums) {
                    break;
                }
                if self.is_cut(end, pattern) {
                    scan.offer(sum, &self.in_order[start..end])?;
                }
            }
        }
        Continue(())
    }

    /// The row at this `place` by amount.
    fn row(&self, place: usize) -> usize {
        self.by_amount[place].1 as usize
    }

    fn amount(&self, place: usize) -> i128 {
        self.ledger.units[self.row(place)]
    }

    fn smallest(&self) -> &[i128] {
        let sums = || totals((0..self.len()).map(|place| self.amount(place))).collect();
        self.tables.smallest.get_or_init(sums)
    }

    fn are_alike(&self, one: (u32, u32), other: (u32, u32), scan: &Scan) -> bool {
        let date = |row: u32| self.ledger.rows[row as usize].date;
        one.0 == other.0 && (!scan.minds_dates || date(one.1) == date(other.1))
    }

    /// Scans single rows outwards from the middle of the sought range, so that the visitor can narrow it soon.
    fn singles(&self, scan: &mut Scan) -> Flow {
        let middle = scan.sums.low.midpoint(scan.sums.high);
        let is_below = |&(_, row): &(u32, u32)| self.ledger.units[row as usize] < middle;
        let mut place = self.by_amount.partition_point(is_below);
        self.last_of_set(place, 0, &mut Vec::new(), scan)?;
        while place > 0 && self.amount(place - 1) >= scan.sums.low {
            let (earlier, last) = (&self.by_amount[..place], self.by_amount[place - 1]);
            place = earlier.partition_point(|&other| !self.are_alike(other, last, scan));
            scan.offer(self.amount(place), &[self.row(place)])?;
        }
        Continue(())
    }

    /// Adds `size` rows, from the place `first` on, to the `chosen`, which have this `sum`. `size` is at least 2.
    fn sets(
        &self,
        first: usize,
        size: usize,
        sum: i128,
        chosen: &mut Vec<usize>,
        scan: &mut Scan,
    ) -> Flow {
        let (smallest, length) = (self.smallest(), self.len());
        let sum_from = |place: usize, rows: usize| smallest[place + rows] - smallest[place];
        let most_of_rest = sum_from(length - (size - 1), size - 1);
        // For a pair: the first partner that is large enough. It falls as `place` rises.
        let mut partner = length - 1;
        for place in first..=length - size {
            scan.steps.take(2)?;
            if sum + sum_from(place, size) > scan.sums.high {
                break;
            }
            let sum = sum + sum_from(place, 1);
            let is_repeat = place > first
                && self.are_alike(self.by_amount[place - 1], self.by_amount[place], scan);
            if is_repeat || sum + most_of_rest < scan.sums.low {
                continue;
            }
            chosen.push(self.row(place));
            if size > 2 {
                self.sets(place + 1, size - 1, sum, chosen, scan)?;
            } else {
                partner = partner.max(place + 1);
                while partner > place + 1 && sum + sum_from(partner - 1, 1) >= scan.sums.low {
                    scan.steps.take(1)?;
                    partner -= 1;
                }
                if sum + sum_from(partner, 1) <= scan.sums.high {
                    self.last_of_set(partner, sum, chosen, scan)?;
                }
            }
            chosen.pop();
        }
        Continue(())
    }

    /// Adds one last row, from `place` on, to the `chosen`, and offers each such set to the scan.
    fn last_of_set(
        &self,
        mut place: usize,
        sum: i128,
        chosen: &mut Vec<usize>,
        scan: &mut Scan,
    ) -> Flow {
        while place < self.len() && sum + self.amount(place) <= scan.sums.high {
            chosen.push(self.row(place));
            scan.offer(sum + self.amount(place), chosen)?;
            chosen.pop();
            let rest = &self.by_amount[place..];
            place += rest.partition_point(|&next| self.are_alike(rest[0], next, scan));
        }
        Continue(())
    }
}

/// Zero, and then the sum so far after each of `amounts`.
fn totals(amounts: impl Iterator<Item = i128>) -> impl Iterator<Item = i128> {
    std::iter::once(0).chain(amounts).scan(0, |total, amount| {
        *total += amount;
        Some(*total)
    })
}
