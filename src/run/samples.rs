//! Looks for a solution of any size, by searching a few sizes side by side.
//!
//! Solutions with the fewest terms may be rare, while those with a few more are countless. So the sizes
//! 1, 2, 4, 8, … above the one in hand are searched, always by the step that promises the shortest wait.

use super::context::{Context, Outcome};
use super::search::{Search, Step};
use crate::plan::Question;
use crate::problem::{ChoiceVisitor, Subsets, Task};

/// Sizes that are tried from each sampled one on, since a lattice may rule out most.
const NEARBY_SIZES: u128 = 64;

pub(super) struct Samples {
    searches: Vec<(Search, Step)>,
    /// Estimated time that the steps have taken.
    spent: f64,
}

impl Samples {
    /// For the sizes above `size`.
    pub fn new(subsets: &Subsets, size: u128, context: &Context) -> Outcome<Samples> {
        let mut samples = Samples {
            searches: Vec::new(),
            spent: 0.0,
        };
        let mut next = size + 1;
        while next <= *subsets.sizes.end() {
            let mut nearby = next..=(next + NEARBY_SIZES).min(*subsets.sizes.end());
            if let Some(selection) = nearby.find_map(|size| subsets.of_size(size)) {
                next = selection.size();
                // The engine that was named may refuse a size that the search never reaches.
                if let Ok(search) = Search::new(Task::Selection(selection), context) {
                    samples.queue(search, context)?;
                }
            }
            next += next - size;
        }
        Ok(samples)
    }

    fn queue(&mut self, mut search: Search, context: &Context) -> Outcome {
        let step = search.next_step(context)?;
        let step = step.filter(|step| {
            step.plan
                .check(context.request.asking(Question::ONE))
                .is_ok()
        });
        self.searches.extend(step.map(|step| (search, step)));
        Ok(())
    }

    /// Goes on until its steps would have taken more than `budget` nanoseconds in all.
    pub fn advance(
        &mut self,
        budget: f64,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        let unseen = context.progress.part(0.0..0.0);
        let mut context = context.covering(unseen);
        context.request.question = Question::ONE;
        loop {
            let wait = |place: usize| self.searches[place].1.wait();
            let next =
                (0..self.searches.len()).min_by(|&one, &other| wait(one).total_cmp(&wait(other)));
            let Some(place) = next.filter(|&place| self.spent + wait(place) <= budget) else {
                return Ok(());
            };
            let (mut search, step) = self.searches.remove(place);
            self.spent += step.plan.estimate.total();
            search.run(step, &mut context, visitor)?;
            self.queue(search, &context)?;
        }
    }
}
