//! Hands three lists to an engine, and turns its hits into weight or tuples.

use crate::engine::{Goal, Instance, Kernel};
use crate::join::Join;
use crate::number::Word;
use crate::run::{Flow, GO_ON, Interleaved, Mapped, Sink, Stage};
use crate::simd::Isa;

pub(super) struct Three<'a, W> {
    /// For its window.
    pub join: &'a Join<W>,
    pub kernel: &'a Kernel,
    pub isa: Isa,
    pub lists: [&'a [W]; 3],
    pub is_one_list: bool,
}

impl<W: Word> Three<'_, W> {
    /// Calls `map` with the three indices of each triple in the window.
    pub fn report(
        &self,
        stage: &mut dyn Stage,
        map: impl Fn(&[u32; 3], &mut dyn Sink) -> Flow + Sync,
    ) -> Flow {
        self.report_batches(stage, |hits, sink| {
            hits.iter().try_for_each(|hit| map(hit, sink))
        })
    }

    fn report_batches(
        &self,
        stage: &mut dyn Stage,
        map: impl Fn(&[[u32; 3]], &mut dyn Sink) -> Flow + Sync,
    ) -> Flow {
        let goal = Goal::Window {
            low: self.join.low.clone(),
            high: self.join.high.clone(),
        };
        let job = self
            .kernel
            .job(self.isa, Instance::new(self.lists, self.is_one_list, goal));
        stage.run(&Mapped { job: &*job, map })
    }

    /// Adds up the weight in the window: by its hits if it is one value, else by two rank queries.
    pub fn weigh(&self, weights: [&[i64]; 3], stage: &mut dyn Stage) -> Flow {
        if !self.join.is_exact() {
            let bounds = [
                (self.join.high.clone(), 1),
                (self.join.low.minus(&W::ONE), -1),
            ];
            let jobs = bounds.map(|(bound, sign)| {
                self.kernel.job(
                    self.isa,
                    Instance::new(
                        self.lists,
                        self.is_one_list,
                        Goal::AtMost {
                            bound,
                            weights,
                            sign,
                        },
                    ),
                )
            });
            return stage.run(&Interleaved(jobs));
        }
        let are_ones = weights
            .iter()
            .all(|list| list.iter().all(|&weight| weight == 1));
        self.report_batches(stage, |hits, sink| {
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
