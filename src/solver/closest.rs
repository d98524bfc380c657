//! The sum nearest to a target.
//!
//! Bounds and lattices say how near a sum can be at best, once irregular lists are cut apart. The search
//! starts that far from the target, with a window that should hold a few sums, and takes the best of
//! them. An empty window is widened. A window with too many sums is given up after a few hundred, and
//! narrowed to what would beat the best of those. Every other time it is halved instead, so the rounds are
//! few wherever the sums lie.

use crate::parallel::{Flow, GO_ON};
use crate::plan::constants::AT_ONCE;
use crate::plan::sizes::MOST_SIZES;
use crate::plan::{self, Question, pieces};
use crate::problem::Window;
use crate::run::{self, Context, Outcome, Stop};
use crate::task::{Prepared, Task, with_width};
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::cell::RefCell;

/// Sums that the first window should hold. Estimates are rough, and a few more cost nothing.
const EXPECTED: f64 = 24.0;
/// Solutions after which a window is given up.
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
    let Some(task) = prepared.task(allowed) else {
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
    let search = Nearest {
        prepared,
        allowed,
        farthest: (&target - least).max(most - &target),
        floor: &unit * floor,
        best: None,
        target,
    };
    search.run(&unit * first_margin(&task, &centre), &unit, &mut context)
}

/// No sum is nearer to `centre` than this; `None` if there is no sum.
fn least_distance(task: &Task, centre: &IBig) -> Option<IBig> {
    let distance = |task: &Task| {
        let beside = task.bounds().sums_beside(centre);
        (centre - beside.low)
            .abs()
            .min((beside.high - centre).abs())
    };
    let at_best = distance(task);
    let best: RefCell<Option<IBig>> = RefCell::new(None);
    // The nearest piece is cut first, and a piece that cannot beat the best so far is dropped.
    let nearness = |piece: &Task| {
        let distance = distance(piece);
        if best.borrow().as_ref().is_some_and(|best| *best <= distance) {
            return None;
        }
        // Both ends of a plain equation's sums are made by some choice, so no cut would move them.
        if matches!(piece, Task::Equation(equation) if equation.is_plain)
            && !piece.bounds().whole_window().contains(centre)
        {
            best.replace(Some(distance));
            return None;
        }
        Some(-distance)
    };
    let by_size = |piece: Task| {
        let [first, last] = piece.sizes();
        let sizes = first..=if last - first < MOST_SIZES {
            last
        } else {
            first
        };
        let is_open = |_: &u128| best.borrow().as_ref() != Some(&at_best);
        let of_size = move |size| {
            if last - first < MOST_SIZES {
                piece.of_size(size)
            } else {
                Some(piece.clone())
            }
        };
        sizes.take_while(is_open).filter_map(of_size)
    };
    let is_range = matches!(task, Task::Subsets(_));
    let without_huge = pieces::cut(
        std::iter::once(task.clone()),
        if is_range { AT_ONCE } else { 0.0 },
        0,
        nearness,
    );
    for piece in pieces::cut(without_huge.flat_map(by_size), AT_ONCE / 2.0, 0, nearness) {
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
    /// About the least distance that a sum can have, and the largest.
    floor: RBig,
    farthest: RBig,
    best: Option<RBig>,
}

impl Nearest<'_> {
    fn distance(&self) -> Option<RBig> {
        self.best.as_ref().map(|best| (best - &self.target).abs())
    }

    /// The sums that would be better than the best so far.
    fn open(&self) -> Window {
        let nearer = |best| {
            self.allowed
                .within(&Window::nearer_than(best, &self.target))
        };
        self.best.as_ref().map_or(self.allowed.clone(), nearer)
    }

    fn run(
        mut self,
        mut margin: RBig,
        unit: &RBig,
        context: &mut Context,
    ) -> Outcome<Option<RBig>> {
        let mut radius = &self.floor + &margin;
        // No sum within this distance is better than the best.
        let mut searched = RBig::ZERO;
        let mut growth = RBig::from(FIRST_GROWTH);
        let mut halves = false;
        loop {
            let is_complete = self.search(&radius, context)?;
            let distance = self.distance();
            if distance == Some(RBig::ZERO)
                || (is_complete && radius >= *distance.as_ref().unwrap_or(&self.farthest))
            {
                return Ok(self.best);
            }
            if is_complete {
                searched = radius.clone();
            }
            radius = match distance {
                Some(distance) if halves => {
                    (searched
                        .clone()
                        .max(self.floor.clone())
                        .min(distance.clone())
                        + distance)
                        / RBig::from(2)
                }
                Some(distance) => distance,
                None => {
                    margin = (margin * &growth).max(unit.clone());
                    growth = growth.sqr().min(MOST_GROWTH.into());
                    (&self.floor + &margin).min(self.farthest.clone())
                }
            };
            halves = self.best.is_some() && !halves;
        }
    }

    /// Takes the best of the sums within `radius`, and says whether it has seen them all.
    fn search(&mut self, radius: &RBig, context: &mut Context) -> Outcome<bool> {
        let open = self.open();
        let Some(task) = self
            .prepared
            .task(&open.within(&Window::around(&self.target, radius)))
        else {
            return Ok(true);
        };
        let mut visited = 0;
        let outcome = run::search(&task, context, &mut |choice| {
            let sum = self.prepared.sum(choice);
            let is_better = self.open().contains(&sum);
            if is_better {
                self.best = Some(sum);
            }
            visited += 1;
            let is_at_floor = is_better
                && self
                    .distance()
                    .is_some_and(|distance| distance <= self.floor);
            if visited < MOST_VISITED && !is_at_floor {
                GO_ON
            } else {
                Flow::Break(())
            }
        });
        match outcome {
            Err(Stop::Ended) => context.poll().map(|()| false),
            outcome => outcome.map(|()| true),
        }
    }
}
