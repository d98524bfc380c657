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
        map: impl Fn(&[u32], &mut dyn Sink) -> Flow + Sync,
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
        self.report(stage, |hit, sink| {
            let [a, b, c] = [0, 1, 2].map(|list| weights[list][hit[list] as usize]);
            let ties = usize::from(hit[0] == hit[1]) + usize::from(hit[1] == hit[2]);
            let orders = if self.is_one_list { [6, 3, 1][ties] } else { 1 };
            sink.totals()
                .tally
                .add_product(i128::from(a) * i128::from(b), c * orders);
            GO_ON
        })
    }
}
