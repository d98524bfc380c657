//! The sum nearest to a target.
//!
//! A narrow window is as fast as an exact target, so the search starts with one that should hold a
//! few sums, and takes the best of them. An empty window is widened. A window with too many sums is
//! given up after a few hundred, and narrowed to what would beat the best of those, or by half.
//! Where sums avoid the target that could take many rounds. So once the rounds have cost as much as
//! one walk along every contour, that walk settles it.

use super::{Ask, Prepared};
use crate::engine::Engine;
use crate::error::Error;
use crate::number::Number;
use crate::parallel::GO_ON;
use crate::plan::Question;
use crate::plan::constants::PLANNING;
use crate::problem::{Equation, Rule, Sizes, Window};
use crate::subsets::Subsets;
use crate::work::{self, Context, with_width};
use dashu_base::Abs;
use dashu_ratio::RBig;
use std::ops::ControlFlow;

/// Sums that the first window should hold. Estimates are rough, and a few more cost nothing.
const EXPECTED: f64 = 24.0;
/// Solutions after which a window is given up.
const MOST_VISITED: usize = 512;
/// An empty window grows by this factor, which is squared each time so that any gap is soon crossed.
const FIRST_GROWTH: u8 = 8;

type Closest = Result<ControlFlow<(), Option<Number>>, Error>;

impl Prepared<'_> {
    /// The nearest sum of the whole problem, in a shard too. It is also put in the statistics.
    pub fn closest(&self, target: Option<&Number>, context: &mut Context) -> Closest {
        let settings = context.settings.clone();
        context.settings = settings.unsharded();
        let closest = self.search(
            &self.problem.window_at(target)?,
            target.cloned().unwrap_or_else(|| self.problem.aim()).0,
            context,
        );
        context.settings = settings;
        context.stats.closest = closest
            .clone()
            .ok()
            .and_then(ControlFlow::continue_value)
            .flatten();
        closest
    }

    /// Only the values of a solution matter here.
    fn by_values(&self) -> Rule {
        Rule {
            unique: true,
            ..self.problem.rule()
        }
    }

    /// The least and the largest sum that the lists' extremes allow, and a first radius.
    fn survey(&self, allowed: &Window, target: &RBig) -> Result<Option<([RBig; 2], RBig)>, Error> {
        Ok(match &self.sizes {
            Sizes::Equation(coefficients) => {
                let equation = self.equation(coefficients, self.by_values(), allowed)?;
                let radius = || with_width!(equation.width(), W => work::sample_radius::<W>(&equation, target, EXPECTED));
                (!equation.lacks_positions()).then(|| (equation.extremes(), radius()))
            }
            Sizes::Subsets(sizes) => {
                Subsets::new(&self.lists, sizes.clone(), self.by_values(), allowed)?
                    .map(|subsets| (subsets.extremes(), subsets.radius(EXPECTED)))
            }
        })
    }

    fn search(&self, allowed: &Window, mut target: RBig, context: &mut Context) -> Closest {
        let Some(([least, most], mut radius)) = self.survey(allowed, &target)? else {
            return Ok(ControlFlow::Continue(None));
        };
        let [low, high] = allowed.ends();
        let (low, high) = (
            low.map_or(&least, |low| low.max(&least)),
            high.map_or(&most, |high| high.min(&most)),
        );
        if low > high {
            return Ok(ControlFlow::Continue(None));
        }
        // Moving a target from outside to the end of the range leaves the order of nearness as it was.
        target = target.clamp(low.clone(), high.clone());
        let farthest = (&target - low).max(high - &target);
        let (mut best, mut empty, mut growth) =
            (None::<RBig>, RBig::ZERO, RBig::from(FIRST_GROWTH));
        let (started, mut rounds, mut halves) = (context.stats.estimate, 0.0, false);
        loop {
            let open = best.as_ref().map_or(allowed.clone(), |best| {
                allowed.within(&Window::nearer_than(best, &target))
            });
            let spent = (context.stats.estimate - started).as_nanos() as f64 + rounds * PLANNING;
            if let Some(walked) = self.walk(&open, &target, spent, context)? {
                return Ok(walked.map_continue(|nearer| nearer.or(best).map(Number)));
            }
            let (window, mut visited) = (open.within(&Window::around(&target, &radius)), 0);
            let ask = Ask {
                window: &window,
                rule: self.by_values(),
                question: Question::Find,
                goes_on: true,
            };
            let flow = self.ask(ask, context, &mut |solution| {
                let sum = self.sum(solution);
                if best
                    .as_ref()
                    .is_none_or(|best| Window::nearer_than(best, &target).contains(&sum))
                {
                    best = Some(sum);
                }
                visited += 1;
                if visited < MOST_VISITED && best.as_ref() != Some(&target) {
                    GO_ON
                } else {
                    ControlFlow::Break(())
                }
            })?;
            if context.monitor.poll().is_break() {
                return Ok(ControlFlow::Break(()));
            }
            let distance = best.as_ref().map(|best| (best - &target).abs());
            let is_searched =
                flow.is_continue() && radius >= *distance.as_ref().unwrap_or(&farthest);
            if is_searched || distance == Some(RBig::ZERO) {
                return Ok(ControlFlow::Continue(best.map(Number)));
            }
            if flow.is_continue() {
                empty = radius.clone();
            }
            radius = match distance {
                Some(distance) if halves => (&empty + distance) / RBig::from(2),
                Some(distance) => distance,
                None if radius.is_zero() => self.finest(&farthest),
                None => (radius * &growth).min(farthest.clone()),
            };
            if best.is_none() && growth < RBig::from(1_u64 << 32) {
                growth = growth.sqr();
            }
            (rounds, halves) = (rounds + 1.0, best.is_some() && !halves);
        }
    }

    /// A radius to go on from when the target itself is no sum: about the spacing of the values.
    fn finest(&self, farthest: &RBig) -> RBig {
        let first = self
            .problem
            .lists()
            .iter()
            .filter_map(|list| list.get(0))
            .next();
        let unit = first.map_or(RBig::ONE, |value| {
            RBig::from_parts(1.into(), value.0.denominator().clone())
        });
        unit.min(farthest.clone())
    }

    /// The nearest sum in `open` by one walk, if that costs no more than `budget` nanoseconds.
    fn walk(
        &self,
        open: &Window,
        target: &RBig,
        budget: f64,
        context: &mut Context,
    ) -> Result<Option<ControlFlow<(), Option<RBig>>>, Error> {
        let may_walk =
            budget > 0.0 && matches!(context.settings.engine, Engine::Auto | Engine::Quadratic);
        let (Sizes::Equation(coefficients), true) = (&self.sizes, may_walk) else {
            return Ok(None);
        };
        // The window will narrow to ends that are mirrored in the target, so rounding must allow for it.
        let lists = self.lists.integers(
            (coefficients.len(), coefficients),
            &[open, &Window::exactly(target)],
            true,
        )?;
        let equation = Equation::new(lists, coefficients, self.by_values(), open);
        Ok(
            with_width!(equation.width(), W => work::nearest::<W>(&equation, target, budget, context)),
        )
    }
}
