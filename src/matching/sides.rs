//! The two sides of a match, which are its values and its targets, and a pair that holds something for each side.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Values,
    Targets,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Values, Side::Targets];

    pub fn other(self) -> Side {
        match self {
            Side::Values => Side::Targets,
            Side::Targets => Side::Values,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Sides<T> {
    pub values: T,
    pub targets: T,
}

impl<T> Sides<T> {
    pub fn from_fn(mut make: impl FnMut(Side) -> T) -> Sides<T> {
        Sides {
            values: make(Side::Values),
            targets: make(Side::Targets),
        }
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Values => &self.values,
            Side::Targets => &self.targets,
        }
    }
}

impl<T> IndexMut<Side> for Sides<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Values => &mut self.values,
            Side::Targets => &mut self.targets,
        }
    }
}
