//! Lists the possible matches (*candidates*) of one group, from the smallest shape up.
//!
//! A shape is a number of values and a number of targets. The side with fewer is gone through, one *anchor* of that
//! many rows at a time, and the solver finds the rows of the other side that make its sum. A *class* is the rows with
//! one date and amount, which are its *copies*.

use super::classes::{Class, Classes, copies};
use crate::matching::budget::Budget;
use crate::matching::rules::Rules;
use crate::matching::sides::{Side, Sides};
use crate::sorting::PlainSort;
use crate::{Error, ErrorKind, List, Monitor, Number, Problem, Solver};
use std::ops::{ControlFlow, Range};
use std::time::Duration;

/// The search for one anchor is cut short once it has more candidates than this.
const MOST_PER_ANCHOR: usize = 256;
/// After so many anchors that were cut short, more candidates would only be chance.
const MOST_CUT_SHORT: usize = 8;
const MOST_CANDIDATES: usize = 2_000_000;
/// This many anchors are made and handed to the solver together.
const BATCH: usize = 1024;
/// The work for an anchor, for a row that is handed to the solver, and for a candidate.
const ANCHOR_WORK: f64 = 2e4;
const ROW_WORK: f64 = 200.0;
const CANDIDATE_WORK: f64 = 2000.0;

/// Places of classes, ascending, each as often as it is used.
pub(super) type Picks = Vec<u32>;

pub(super) struct Candidate {
    pub picks: Sides<Picks>,
    pub difference: Number,
}

#[derive(Default)]
pub(super) struct Found {
    pub candidates: Vec<Candidate>,
    /// Whether these are all the candidates that exist.
    pub is_complete: bool,
    /// Whether every shape was searched, as far as it takes to tell one candidate from several.
    pub tells_ambiguity: bool,
    /// Whether each target's smallest candidate here is known to be the smallest that it has.
    pub has_smallest: bool,
}

struct Anchor {
    picks: Picks,
    sum: Number,
    /// The other side's classes whose dates suit it.
    partners: Range<usize>,
}

/// One shape's search.
struct ShapeSearch<'a, 'b> {
    rules: &'a Rules,
    solver: &'a Solver,
    budget: &'a mut Budget<'b>,
    /// The work that must be left for choosing among the candidates.
    reserve: f64,
    found: &'a mut Found,
    anchored: &'a [Class],
    sought: &'a [Class],
    terms: usize,
    /// The side of the `sought` classes.
    side: Side,
    /// How many candidates the smaller shapes gave.
    earlier: usize,
    cut_short: usize,
}

pub(super) fn find(
    classes: &Classes,
    rules: &Rules,
    solver: &Solver,
    budget: &mut Budget,
) -> Result<Found, Error> {
    let mut found = Found {
        is_complete: true,
        tells_ambiguity: true,
        has_smallest: true,
        ..Found::default()
    };
    let reserve = budget.left / 2.0;
    for sizes in rules.sizes_in_order(Sides::from_fn(|side| copies(&classes[side]))) {
        // The rules' relative tolerance is a fraction of the targets' sum, and the solver's of the anchor's sum. For
        // an anchor of values it is doubled, which is enough only up to a tolerance of one half.
        let is_coarse = rules.is_relative && &rules.tolerance * &Number::from(2) > Number::from(1);
        let side = match sizes.values < sizes.targets && !is_coarse {
            true => Side::Targets,
            false => Side::Values,
        };
        let mut search = ShapeSearch {
            rules,
            solver,
            budget,
            reserve,
            earlier: found.candidates.len(),
            found: &mut found,
            anchored: &classes[side.other()],
            sought: &classes[side],
            terms: sizes[side],
            side,
            cut_short: 0,
        };
        if search.run(sizes[side.other()])?.is_break() {
            found.is_complete = false;
            found.tells_ambiguity = false;
            return Ok(found);
        }
    }
    Ok(found)
}

/// Makes `picks` the next choice of as many copies, in dictionary order, among `classes` from `first` on.
/// It fills up picks that are too few, and says whether that could be done.
fn fill_up(picks: &mut Picks, size: usize, first: usize, classes: &[Class]) -> bool {
    let mut next = first;
    while picks.len() < size {
        if let Some(class) = classes.get(next) {
            let taken = class.free.len().min(size - picks.len());
            picks.extend(std::iter::repeat_n(next as u32, taken));
            next += 1;
        } else if let Some(last) = picks.pop() {
            next = last as usize + 1;
            // Going on from here is of use only if enough copies follow.
            if picks.len() + copies(&classes[next..classes.len().min(next + size)]) < size {
                next = classes.len();
            }
        } else {
            return false;
        }
    }
    true
}

fn sum(picks: &[u32], classes: &[Class]) -> Number {
    picks.iter().fold(Number::default(), |sum, &pick| {
        &sum + &classes[pick as usize].amount
    })
}

impl ShapeSearch<'_, '_> {
    fn is_over(&self) -> bool {
        self.budget.left <= self.reserve
            || self.found.candidates.len() >= MOST_CANDIDATES
            || (self.cut_short >= MOST_CUT_SHORT && self.earlier > 0)
    }

    fn anchor(&self, picks: &Picks) -> Anchor {
        let date = |pick: u32| self.anchored[pick as usize].date;
        let span = date(picks[0])..=date(picks[picks.len() - 1]);

        let (first, last) = self.rules.dates_of(self.side, &span).into_inner();
        Anchor {
            picks: picks.clone(),
            sum: sum(picks, self.anchored),
            partners: self.sought.partition_point(|class| class.date < first)
                ..self.sought.partition_point(|class| class.date <= last),
        }
    }

    /// Goes through the anchors of this `size`. Breaks if it gives up.
    fn run(&mut self, size: usize) -> Result<ControlFlow<()>, Error> {
        let mut picks = Picks::new();
        let mut has_more = fill_up(&mut picks, size, 0, self.anchored);
        while has_more {
            let mut batch = Vec::new();
            while has_more && batch.len() < BATCH {
                batch.push(self.anchor(&picks));
                let next = picks.pop().map_or(0, |last| last as usize + 1);
                has_more = fill_up(&mut picks, size, next, self.anchored);
            }
            self.budget.spend(ROW_WORK * (size * batch.len()) as f64)?;
            batch.retain(|anchor| !anchor.partners.is_empty());
            batch.plain_sort_by_key(|anchor| (anchor.partners.start, anchor.partners.end));
            for anchors in batch.chunk_by(|one, other| one.partners == other.partners) {
                if self.ask_all(anchors)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            if has_more && self.is_over() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Finds the candidates of `anchors` that have the same partners.
    fn ask_all(&mut self, mut anchors: &[Anchor]) -> Result<ControlFlow<()>, Error> {
        let partners = Partners::new(self.sought, anchors[0].partners.clone(), self.terms);
        if partners.amounts.len() < self.terms {
            return Ok(ControlFlow::Continue(()));
        }
        let problem = Problem::new(partners.amounts.clone())
            .terms(self.terms)
            .unique(true);
        let problem = match (self.rules.is_relative, self.side == Side::Targets) {
            (false, _) => problem.tolerance(self.rules.tolerance.clone()),
            (true, false) => problem.relative_tolerance(self.rules.tolerance.clone()),
            (true, true) => problem.relative_tolerance(&self.rules.tolerance * &Number::from(2)),
        };
        // An anchor that is cut short ends the solver's run. The next run then takes few anchors, to waste little.
        let mut length = anchors.len();
        while !anchors.is_empty() {
            if self.is_over() {
                return Ok(ControlFlow::Break(()));
            }
            let asked = &anchors[..length.min(anchors.len())];
            let done = self.ask(&problem, &partners, asked, anchors.len())?;
            anchors = &anchors[done..];
            length = 2 * done;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// One run of the solver, while so many anchors are `waiting`. Says how many it has dealt with.
    fn ask(
        &mut self,
        problem: &Problem,
        partners: &Partners,
        anchors: &[Anchor],
        waiting: usize,
    ) -> Result<usize, Error> {
        let allowance =
            Duration::from_nanos(((self.budget.left - self.reserve) / waiting as f64) as u64);
        let monitor = Monitor::new();
        let solver = self.solver.clone().monitor(&monitor).longest_job(allowance);
        let solver = solver.limit((anchors.len() * (MOST_PER_ANCHOR + 1)) as u64);
        let sums: Vec<Number> = anchors.iter().map(|anchor| anchor.sum.clone()).collect();
        let (mut current, mut of_anchor, mut all) = (0, 0, 0);
        let outcome = solver.for_each_target(problem, &sums, |place, solution| {
            if std::mem::replace(&mut current, place) != place {
                of_anchor = 0;
            }
            partners.choices(solution.positions(), &mut Picks::new(), &mut |picks| {
                of_anchor += 1;
                all += 1;
                self.add(&anchors[place], picks);
                if of_anchor > MOST_PER_ANCHOR {
                    ControlFlow::Break(())
                } else {
                    self.budget.monitor.poll()
                }
            })
        });
        let is_refused = match outcome {
            Err(error) if error.kind() != ErrorKind::TooLarge => return Err(error),
            outcome => outcome.is_err(),
        };
        let is_cut_short = is_refused || of_anchor > MOST_PER_ANCHOR;
        let done = if is_cut_short {
            current + 1
        } else {
            anchors.len()
        };
        self.cut_short += usize::from(is_cut_short);
        self.found.is_complete &= !is_cut_short;
        self.found.tells_ambiguity &= !(is_refused || is_cut_short && self.side == Side::Targets);
        self.found.has_smallest &= !is_refused;
        let handling = ANCHOR_WORK * done as f64
            + ROW_WORK * partners.amounts.len() as f64
            + CANDIDATE_WORK * all as f64;
        self.budget
            .spend(monitor.stats().estimate.as_nanos() as f64 + handling)?;
        Ok(done)
    }

    fn add(&mut self, anchor: &Anchor, picks: &[u32]) {
        let mut both = Sides::from_fn(|_| anchor.picks.clone());
        both[self.side] = picks.to_vec();
        both[self.side].sort_unstable();
        let mut sums = Sides::from_fn(|_| anchor.sum.clone());
        sums[self.side] = sum(picks, self.sought);
        let (picks, difference) = (both, &sums.values - &sums.targets);
        if self.rules.allows(&difference, &sums.targets) {
            self.found.candidates.push(Candidate { picks, difference });
        }
    }
}

/// The rows that an anchor may be matched with, as the solver's list.
struct Partners {
    /// The amounts in ascending order, with no more copies of a class than a match can use.
    amounts: List,
    /// For each of the `amounts`, its class, and the place of the first amount that equals it.
    classes: Vec<u32>,
    starts: Vec<usize>,
}

impl Partners {
    fn new(all: &[Class], places: Range<usize>, terms: usize) -> Partners {
        let amount = |class: u32| &all[class as usize].amount;
        let copies =
            |place: usize| std::iter::repeat_n(place as u32, all[place].free.len().min(terms));
        let mut classes: Vec<u32> = places.flat_map(copies).collect();
        classes.plain_sort_by(|&one, &other| amount(one).cmp(amount(other)));
        let mut starts = Vec::new();
        for equal in classes.chunk_by(|&one, &other| amount(one) == amount(other)) {
            starts.extend(std::iter::repeat_n(starts.len(), equal.len()));
        }
        Partners {
            amounts: classes.iter().map(|&class| amount(class).clone()).collect(),
            classes,
            starts,
        }
    }

    /// Visits each choice of classes that has the amounts at these `positions`, which ascend. `rows` holds
    /// the rows that were taken for the first ones. Equal amounts have several classes if their dates differ.
    fn choices(
        &self,
        positions: &[usize],
        rows: &mut Picks,
        visit: &mut dyn FnMut(&[u32]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(&position) = positions.get(rows.len()) else {
            let classes = rows.iter().map(|&row| self.classes[row as usize]);
            return visit(&Vec::from_iter(classes));
        };
        let start = self.starts[position];
        let first = rows.last().map_or(0, |&last| last as usize + 1).max(start);
        let later = &positions[rows.len() + 1..];
        let still_needed = later.partition_point(|&later| self.starts[later] == start);
        for row in (first..).take_while(|row| self.starts.get(row + still_needed) == Some(&start)) {
            if row == first || self.classes[row] != self.classes[row - 1] {
                rows.push(row as u32);
                self.choices(positions, rows, visit)?;
                rows.pop();
            }
        }
        ControlFlow::Continue(())
    }
}
