//! The sum nearest to a target.
//!
//! Bounds and lattices say how near a sum can be at best, once irregular lists are cut apart. The search
//! starts that far from the target, with a window that should hold a few sums, and takes the best of
//! them. An empty window is widened. A window with too many sums is given up after a few hundred, and
//! narrowed to what would beat the best of those, or by half. Where sums avoid the target in some other
//! way that could take many rounds. So once the rounds have cost as much as one walk along every contour,
//! that walk settles it.

use crate::engine::Engine;
use crate::parallel::{Flow, GO_ON};
use crate::plan::constants::PLANNING;
use crate::plan::{self, Question};
use crate::problem::{Prepared, Task, Window, with_width};
use crate::run::{self, Context, Outcome, Stop};
use crate::sorting::PlainSort;
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;

/// Sums that the first window should hold. Estimates are rough, and a few more cost nothing.
const EXPECTED: f64 = 24.0;
/// Solutions after which a window is given up.
const MOST_VISITED: usize = 512;
/// An empty window's margin grows by this factor, which is squared each time so that any gap is soon crossed.
const FIRST_GROWTH: u8 = 8;
const MOST_GROWTH: u64 = 1 << 32;
/// Pieces that are looked at to learn how near a sum can be.
const MOST_PIECES: usize = 1 << 16;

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
    let [least, most] = prepared.bounds(&task, allowed);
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
        let beside = task.possible_sums_beside(centre);
        (centre - beside.low)
            .abs()
            .min((beside.high - centre).abs())
    };
    let at_best = distance(task);
    let mut sizes: Box<dyn Iterator<Item = Task>> = match task {
        Task::Subsets(subsets)
            if subsets.sizes.end() - subsets.sizes.start() < plan::sizes::MOST_SIZES =>
        {
            Box::new(
                subsets
                    .sizes
                    .clone()
                    .filter_map(|size| subsets.of_size(size))
                    .map(Task::Selection),
            )
        }
        _ => Box::new(std::iter::once(task.clone())),
    };
    let mut best: Option<IBig> = None;
    let mut open = Vec::new();
    let mut looked_at = 0;
    while let Some(piece) = open
        .pop()
        .or_else(|| sizes.next())
        .filter(|_| best.as_ref() != Some(&at_best))
    {
        let own = distance(&piece);
        if best.as_ref().is_some_and(|best| *best <= own) {
            continue;
        }
        // A selection that lies to one side of the target makes its own nearest end.
        let is_settled = matches!(piece, Task::Selection(_)) && !piece.window().contains(centre);
        match (!is_settled && looked_at < MOST_PIECES)
            .then(|| piece.cut(false, MOST_PIECES))
            .flatten()
        {
            Some(mut pieces) => {
                looked_at += pieces.len();
                pieces.plain_sort_by_key(|piece| -distance(piece));
                open.extend(pieces);
            }
            None => best = Some(own),
        }
    }
    best
}

/// A distance within which a few sums should lie.
fn first_margin(task: &Task, centre: &IBig) -> RBig {
    match task {
        Task::Equation(equation) => with_width!(equation.width(), W => {
            let own = equation.subproblem::<W>().filter(|own| !own.terms.is_empty());
            own.map_or(RBig::ZERO, |own| plan::subproblem::radius(&own, centre, EXPECTED))
        }),
        Task::Subsets(subsets) => {
            ((subsets.window.width() * EXPECTED as u8) >> subsets.log2_solutions() as usize).into()
        }
        Task::Selection(_) => RBig::ZERO,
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
        let started = context.stats.estimate;
        for round in 0_u32.. {
            let spent =
                (context.stats.estimate - started).as_nanos() as f64 + f64::from(round) * PLANNING;
            if round > 0 && self.walk(spent, context)? {
                break;
            }
            let is_complete = self.search(&radius, context)?;
            let distance = self.distance();
            if distance == Some(RBig::ZERO)
                || (is_complete && radius >= *distance.as_ref().unwrap_or(&self.farthest))
            {
                break;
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
        Ok(self.best)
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
        let outcome = run::solutions(&task, context, &mut |choice| {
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

    /// Settles it by one walk, if that costs no more than `budget` nanoseconds.
    fn walk(&mut self, budget: f64, context: &mut Context) -> Outcome<bool> {
        let may_walk = matches!(
            context.request.options.engine,
            Engine::Auto | Engine::Quadratic
        );
        match self.prepared.task(&self.open()) {
            None => Ok(true),
            Some(Task::Equation(equation)) if may_walk => run::nearest(
                self.prepared,
                &equation,
                &self.target,
                &mut self.best,
                budget,
                context,
            ),
            Some(_) => Ok(false),
        }
    }
}
