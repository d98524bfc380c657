//! Hands three lists to an *engine*, an algorithm that finds their *hits*: the triples whose sum is in the *window*
//! of accepted sums. For a list the hits are passed on. For a count their *weights*, the numbers of solutions that
//! they stand for, are added up.

use crate::engine::{Goal, Kernel, ThreeLists};
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Interleaved, Mapped, Sink, Stage};
use crate::simd::Backend;
use crate::subproblem::Subproblem;
use crate::task::SumRange;

/// An engine, and how it is to add up the weight in a window.
#[derive(Clone)]
pub(crate) struct EngineSetup {
    pub kernel: Kernel,
    /// If this is set, the engine visits no hit. It takes the weight of all triples up to the window's high
    /// end, less the weight of those below its low end.
    pub by_ranks: bool,
}

impl EngineSetup {
    /// The quadratic engine, visiting every hit.
    pub const WALK: EngineSetup = EngineSetup {
        kernel: Kernel::Quadratic,
        by_ranks: false,
    };
}

pub(super) fn window_of<W: Word>(subproblem: &Subproblem<W>) -> SumRange<W> {
    SumRange {
        low: subproblem.low.clone(),
        high: subproblem.high.clone(),
    }
}

pub(super) struct EngineCall<'a, W> {
    pub engine: &'a EngineSetup,
    pub backend: Backend,
    pub window: SumRange<W>,
    pub lists: [&'a [W]; 3],
    pub is_one_list: bool,
    /// The job should have at least this many parts (units), so that several machines (shards) can share it evenly.
    pub least_units: usize,
}

impl<W: Word> EngineCall<'_, W> {
    /// Calls `map` with the triples in the window, some at a time. Each has an index into each list.
    pub fn report(
        &self,
        stage: &mut dyn Stage,
        map: impl Fn(&[[u32; 3]], &mut dyn Sink) -> Flow + Sync,
    ) -> Flow {
        let SumRange { low, high } = self.window.clone();
        let three = ThreeLists::new(self.lists, self.is_one_list, Goal::Window { low, high });
        let job = self
            .engine
            .kernel
            .job(self.backend, three, self.least_units);
        let map = |hits: &[[u32; 3]], sink: &mut dyn Sink| {
            sink.totals().counters.enumerated += hits.len() as u64;
            map(hits, sink)
        };
        stage.run(&Mapped { job: &*job, map })
    }

    /// Adds up the weight in the window.
    pub fn weigh(&self, weights: [&[i64]; 3], stage: &mut dyn Stage) -> Flow {
        if self.engine.by_ranks {
            let bounds = [
                (self.window.high.clone(), 1),
                (self.window.low.minus(&W::ONE), -1),
            ];
            let jobs = bounds.map(|(bound, sign)| {
                let goal = Goal::AtMost {
                    bound,
                    weights,
                    sign,
                };
                let three = ThreeLists::new(self.lists, self.is_one_list, goal);
                self.engine
                    .kernel
                    .job(self.backend, three, self.least_units)
            });
            return stage.run(&Interleaved(jobs));
        }
        let are_ones = weights
            .iter()
            .all(|list| list.iter().all(|&weight| weight == 1));
        self.report(stage, |hits, sink| {
            // In one list a hit is reported in ascending order only, and stands for all of its orders.
            let orders = |[a, b, c]: &[u32; 3]| {
                if self.is_one_list {
                    [6, 3, 1][usize::from(a == b) + usize::from(b == c)]
                } else {
                    1
                }
            };
            let tally = &mut sink.totals().tally;
            if are_ones {
                tally.add(hits.iter().map(orders).sum::<i64>().into());
                return GO_ON;
            }
            for hit in hits {
                let weight = |list: usize| weights[list][hit[list] as usize];
                tally.add_product(
                    i128::from(weight(0)) * i128::from(weight(1)),
                    weight(2) * orders(hit),
                );
            }
            GO_ON
        })
    }
}
