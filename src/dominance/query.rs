//! What a dominance search is asked: points, axes and queries.

/// Points whose coordinates are ranks. Two ranks of one coordinate, or that an axis compares, are never equal.
pub(crate) struct Points {
    pub dimension: usize,
    /// One point after another.
    pub ranks: Vec<u32>,
}

impl Points {
    pub fn len(&self) -> usize {
        self.ranks.len() / self.dimension
    }

    #[inline(always)]
    pub fn rank(&self, point: u32, coordinate: usize) -> u32 {
        self.ranks[point as usize * self.dimension + coordinate]
    }

    #[inline(always)]
    pub fn ranks(&self, point: u32) -> &[u32] {
        &self.ranks[point as usize * self.dimension..][..self.dimension]
    }
}

/// One comparison of a red point with a blue one: a coordinate of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Axis {
    pub red: usize,
    pub blue: usize,
}

/// Which colour has the larger rank on which axis.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AxisOutcome(u32);

impl AxisOutcome {
    pub fn new(axis: usize, red_wins: bool) -> AxisOutcome {
        AxisOutcome(2 * axis as u32 + u32::from(red_wins))
    }

    pub fn axis(self) -> usize {
        self.index() / 2
    }

    /// A number below twice the number of axes.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Several searches over the same points. A pair passes a query if it has all of its outcomes.
pub(crate) struct Queries {
    /// In the order that the recursion splits on them.
    pub axes: Vec<Axis>,
    /// Each query's outcomes, ascending.
    pub outcomes: Vec<Vec<AxisOutcome>>,
}
