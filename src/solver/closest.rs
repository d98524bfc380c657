//! Finds the sum nearest to a target, by searching *windows*, which are ranges of sums, around the target.
//!
//! Lists with unevenly spread values are first cut apart, into smaller tasks called *pieces*. Each piece's
//! least and largest sums, and the spacing of its sums, say how near a sum can be at best. The search starts
//! that far from the target, with a window that should hold a few sums, and takes the best of them. An empty
//! window is widened. A window with too many sums is given up after a few hundred, and narrowed to the sums
//! that would beat the best one seen. In every other round the distance that is left to search is halved
//! instead, so the rounds are few wherever the sums lie.

use crate::parallel::{Flow, GO_ON};
use crate::plan::pieces::{self, LONGEST_PLANNING};
use crate::plan::sizes::MOST_SIZES;
use crate::plan::{self, Question};
use crate::problem::Window;
use crate::run::{self, Context, Outcome, Stop};
use crate::task::{Prepared, Task, with_width};
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::{cell::RefCell, cmp::Reverse};

/// The number of sums that the first window should hold. Estimates are rough, and a few more cost nothing.
const EXPECTED: f64 = 24.0;
/// A window is given up after this many solutions.
const MOST_VISITED: usize = 512;
/// An empty window's margin grows by this factor, which is squared each time so that any gap is soon crossed.
const FIRST_GROWTH: u8 = 8;
const MOST_GROWTH: u64 = 1 << 32;

/// The nearest sum among those `allowed`; `None` if there is none at all.
pub(super) fn closest(
    prepared: &Prepared,
    allowed: &Window,
    target: &RBig,
    context: &mut Context,
) -> Outcome<Option<RBig>> {
    let Some(task) = prepared.task_for_sums(prepared.in_integers(allowed)) else {
        return Ok(None);
    };
    let [least, most] = prepared.true_sums(&task, allowed);
    // Moving a target from outside to the end of the range leaves the order of nearness as it was.
    let target = target.clone().max(least.clone()).min(most.clone());
    let centre = (&target * &prepared.scale).floor();
    let unit = RBig::ONE / &prepared.scale;
    let mut context = context.asking(Question::ONE);
    context.takes_any_order = true;
    let Some(floor) = least_distance(&task, &centre) else {
        return Ok(None);
    };
    let farthest = (&target - least).max(most - &target);
    let mut search = Nearest {
        prepared,
        allowed,
        target,
        floor: &unit * floor,
        best: None,
    };
    let mut margin = &unit * first_margin(&task, &centre);
    let mut growth = RBig::from(FIRST_GROWTH);
    // No sum within the distance `searched` is better than the best.
    let mut searched = search.floor.clone();
    let mut radius = &search.floor + &margin;
    let mut halves = false;
    loop {
        if search.take_best_within(&radius, &mut context)? {
            // A dry run only plans, so it sees no sum. It assumes that the first window holds the closest, as is usual.
            if context.is_dry {
                return Ok(Some(&unit * centre));
            }
            if radius >= search.distance().unwrap_or(farthest.clone()) {
                return Ok(search.best);
            }
            searched = searched.max(radius);
        }
        radius = match search.distance() {
            Some(distance) if distance.is_zero() => return Ok(search.best),
            Some(distance) if halves => {
                (searched.clone().min(distance.clone()) + distance) / IBig::from(2)
            }
            Some(distance) => distance,
            None => {
                margin = (margin * &growth).max(unit.clone());
                growth = growth.sqr().min(MOST_GROWTH.into());
                (&search.floor + &margin).min(farthest.clone())
            }
        };
        halves = search.best.is_some() && !halves;
    }
}

/// A lower bound on the distance of any sum from `centre`; `None` if there is no sum.
fn least_distance(task: &Task, centre: &IBig) -> Option<IBig> {
    let distance = |task: &Task| {
        let beside = task.bounds().sums_beside(centre);
        let below = (centre - beside.low).abs();
        below.min((beside.high - centre).abs())
    };
    let at_best = distance(task);
    let [first, last] = task.sizes();
    if last - first >= MOST_SIZES {
        return Some(at_best);
    }
    let best: RefCell<Option<IBig>> = RefCell::new(None);
    // The nearest piece comes first. Of equally near pieces, the first is the one with the fewest terms that
    // are fixed in advance. A piece that cannot beat the best so far is dropped.
    let nearness = |piece: &Task| {
        let distance = distance(piece);
        if best.borrow().as_ref().is_some_and(|best| *best <= distance) {
            return None;
        }
        // A plain equation is a subset-sum task with one number of terms. Its least and largest sums really
        // occur, so if `centre` lies outside them, no cut would improve the bound.
        if matches!(piece, Task::Equation(equation) if equation.is_plain)
            && !piece.bounds().whole_window().contains(centre)
        {
            best.replace(Some(distance));
            return None;
        }
        Some((-distance, Reverse(piece.bounds().forced_terms)))
    };
    let is_open = |_: &u128| best.borrow().as_ref() != Some(&at_best);
    let by_size = |piece: Task| {
        let sizes = (first..=last).take_while(is_open);
        sizes.filter_map(move |size| piece.of_size(size))
    };
    // The first cut removes the huge values from a task with a range of numbers of terms. The second cuts the
    // task for each of those numbers.
    let cut = pieces::cut([task.clone()].into_iter(), LONGEST_PLANNING, 0, nearness);
    for piece in pieces::cut(cut.flat_map(by_size), 2.0 * LONGEST_PLANNING, 0, nearness) {
        best.replace(Some(distance(&piece)));
    }
    best.take()
}

/// A distance within which a few sums should lie.
fn first_margin(task: &Task, centre: &IBig) -> RBig {
    match task {
        Task::Equation(equation) => with_width!(equation.width(), W => {
            let subproblem = equation.subproblem::<W>().filter(|all| !all.terms.is_empty());
            subproblem.map_or(RBig::ZERO, |all| plan::subproblem::radius(&all, centre, EXPECTED))
        }),
        Task::Subsets(subsets) => ((subsets.bounds.window.width() * EXPECTED as u8)
            >> subsets.log2_solutions() as usize)
            .into(),
    }
}

struct Nearest<'a> {
    prepared: &'a Prepared,
    allowed: &'a Window,
    target: RBig,
    /// About the least distance that a sum can have.
    floor: RBig,
    best: Option<RBig>,
}

impl Nearest<'_> {
    fn distance(&self) -> Option<RBig> {
        self.best.as_ref().map(|best| (best - &self.target).abs())
    }

    /// The sums that would be better than the best so far.
    fn open(&self) -> Window {
        match &self.best {
            Some(best) => Window::nearer_than(best, &self.target).within(self.allowed),
            None => self.allowed.clone(),
        }
    }

    /// Searches within `radius` of the target for a better sum. Returns whether the search saw all such sums.
    fn take_best_within(&mut self, radius: &RBig, context: &mut Context) -> Outcome<bool> {
        let window = Window::around(&self.target, radius).within(&self.open());
        let Some(task) = self
            .prepared
            .task_for_sums(self.prepared.in_integers(&window))
        else {
            return Ok(true);
        };
        let mut left = MOST_VISITED;
        let outcome = run::search(&task, context, &mut |choice| {
            let sum = self.prepared.sum(choice);
            left -= 1;
            if self.open().contains(&sum) {
                if (&sum - &self.target).abs() <= self.floor {
                    left = 0;
                }
                self.best = Some(sum);
            }
            if left > 0 { GO_ON } else { Flow::Break(()) }
        });
        match outcome {
            Err(Stop::Ended) => context.poll().map(|()| false),
            outcome => outcome.map(|()| true),
        }
    }
}
