//! The input of a dominance search: points, axes and queries.
//!
//! The search looks at pairs of a red and a blue point. Every coordinate is a *rank*, a place in sorted order.
//! An *axis* compares a red coordinate with a blue one, and its *outcome* says which is larger. A *query* lists
//! the outcomes that a pair must have.

/// Points whose coordinates are ranks. No two points have the same rank in one coordinate, and the two ranks
/// that an axis compares are never equal.
pub(crate) struct Points {
    pub dimension: usize,
    /// The coordinates of the first point, then those of the second, and so on.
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

    /// The outcome's index in an array with two entries for each axis: blue wins, then red wins.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Several queries over the same points. A pair passes a query if the pair has all of the query's outcomes.
pub(crate) struct Queries {
    /// The axes, in the order in which the recursive search splits on them.
    pub axes: Vec<Axis>,
    /// Each query's outcomes, ascending.
    pub outcomes: Vec<Vec<AxisOutcome>>,
}
