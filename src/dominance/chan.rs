//! Chan's divide and conquer on medians, which finds the pairs of a red and a blue point that pass each query.
//!
//! An *axis* compares one coordinate of a red point with one of a blue point. The larger *beats* the other, and
//! the axis's *outcome* says which colour that is. A *query* lists the outcomes that a pair must have. A *leaf*
//! is a part that is split no further; `leaf` tests all of its pairs.
//!
//! The search splits the points at the median of one axis. A high red point beats every low blue point on that
//! axis, so for those pairs the axis is *settled* and the search goes on to the next. The same holds for low
//! red and high blue, with the other winner. Pairs on one side are split again. Each pair thus reaches one
//! leaf, or none once no query wants the outcomes that were settled for it.

use super::leaf::{Leaf, Reporter, STRIP};
use super::query::{AxisOutcome, Points, Queries};
use crate::simd::Backend;

pub(crate) struct DominanceSearch<'a> {
    pub backend: Backend,
    pub reds: &'a Points,
    pub blues: &'a Points,
    pub queries: &'a Queries,
    /// A part with at most this many points of either colour is not split.
    pub leaf_size: usize,
}

impl DominanceSearch<'_> {
    /// Hands `reporter` every pair that may pass a query, and returns the number of splits.
    pub fn run(&self, reporter: &mut impl Reporter) -> u64 {
        let [mut reds, mut blues, live] = [
            self.reds.len(),
            self.blues.len(),
            self.queries.outcomes.len(),
        ]
        .map(|count| (0..count as u32).collect::<Vec<u32>>());
        self.divide(&mut reds, &mut blues, &[], &live, reporter)
    }

    /// Searches the pairs of `reds` and `blues`, and returns the number of splits. All of these pairs have the
    /// `settled` outcomes on the first axes, and `live` lists the queries that those outcomes do not rule out.
    fn divide(
        &self,
        reds: &mut [u32],
        blues: &mut [u32],
        settled: &[AxisOutcome],
        live: &[u32],
        reporter: &mut impl Reporter,
    ) -> u64 {
        if reds.is_empty() || blues.is_empty() || live.is_empty() {
            return 0;
        }
        let axis = settled.len();
        if axis == self.queries.axes.len() || reds.len().min(blues.len()) <= self.leaf_size.max(1) {
            let leaf = Leaf {
                reds: (self.reds, reds),
                blues: (self.blues, blues),
                queries: self.queries,
                settled,
                live,
            };
            leaf.run(self.backend, reporter);
            return 0;
        }
        let (low_red_count, low_blue_count) = self.split(axis, reds, blues);
        let (low_reds, high_reds) = reds.split_at_mut(low_red_count);
        let (low_blues, high_blues) = blues.split_at_mut(low_blue_count);
        let mut splits = 1
            + self.divide(low_reds, low_blues, settled, live, reporter)
            + self.divide(high_reds, high_blues, settled, live, reporter);
        for (reds, blues, red_wins) in [(high_reds, low_blues, true), (low_reds, high_blues, false)]
        {
            let opposite = AxisOutcome::new(axis, !red_wins);
            let agrees = |query: &u32| !self.queries.outcomes[*query as usize].contains(&opposite);
            let live: Vec<u32> = live.iter().copied().filter(agrees).collect();
            let settled = [settled, &[AxisOutcome::new(axis, red_wins)]].concat();
            splits += self.divide(reds, blues, &settled, &live, reporter);
        }
        splits
    }

    /// Moves the points below the median of the blue points to the front of `reds` and of `blues`. Returns how
    /// many red and how many blue points are below that median.
    fn split(&self, axis: usize, reds: &mut [u32], blues: &mut [u32]) -> (usize, usize) {
        let axis = self.queries.axes[axis];
        // A leaf takes blue points in strips of `STRIP`, so the cut falls between two strips where it can.
        let half = match blues.len().div_ceil(STRIP) {
            1 => blues.len() / 2,
            strips => strips / 2 * STRIP,
        };
        let blue_rank = |blue: &u32| self.blues.rank(*blue, axis.blue);
        let median = blue_rank(blues.select_nth_unstable_by_key(half, blue_rank).1);
        let mut low_reds = 0;
        for place in 0..reds.len() {
            let is_low = self.reds.rank(reds[place], axis.red) < median;
            reds.swap(low_reds, place);
            low_reds += usize::from(is_low);
        }
        (low_reds, half)
    }
}
