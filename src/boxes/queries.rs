//! A table's certificates as dominance queries: row blocks are red points, column blocks blue.
//!
//! Every test is an axis. All queries share one recursion: a split on an axis rules out the
//! certificates that want the other outcome, and the rest go on together.

use super::order::Shape;
use crate::dominance::chan::Settled;
use crate::tables::{Table, layout::Certificate};
use std::{cmp::Reverse, collections::BTreeMap};

/// A row pair and a column pair.
pub(super) type Axis = (usize, usize);

/// The recursion splits on this many axes at most; leaves decide the others.
const SPLIT_AXES: usize = u64::BITS as usize;

pub(super) struct Query {
    /// Its tests, each as `2 · axis + row_wins`.
    pub outcomes: Vec<u16>,
    /// The bits it sets in the order of a box that passes.
    pub bits: Vec<u16>,
    /// Bit `i`: it tests axis `i`.
    tested: u64,
    /// Bit `i`: it wants blue to win axis `i`.
    blue_wins: u64,
}

impl Query {
    pub fn survives(&self, settled: Settled) -> bool {
        let settled_axes = u64::MAX.unbounded_shr((SPLIT_AXES - settled.axes) as u32);
        (self.blue_wins ^ settled.blue_wins) & self.tested & settled_axes == 0
    }
}

pub(crate) struct Queries {
    pub shape: Shape,
    /// The most tested first, since a split on it rules out the most certificates.
    pub(super) axes: Vec<Axis>,
    pub(super) queries: Vec<Query>,
}

impl Queries {
    pub fn of(table: &Table) -> Queries {
        let shape = Shape::of(table);
        let mut uses: BTreeMap<Axis, usize> = BTreeMap::new();
        for test in table
            .unpacked()
            .iter()
            .flat_map(|certificate| &certificate.tests)
        {
            *uses
                .entry((test.row_pair.into(), test.column_pair.into()))
                .or_default() += 1;
        }
        let mut axes: Vec<Axis> = uses.keys().copied().collect();
        axes.sort_by_key(|axis| Reverse(uses[axis]));
        let numbers: BTreeMap<Axis, u16> = axes.iter().copied().zip(0..).collect();
        let queries = table
            .unpacked()
            .iter()
            .map(|certificate| query(certificate, &shape, &numbers))
            .collect();
        Queries {
            shape,
            axes,
            queries,
        }
    }

    pub(super) fn split_axes(&self) -> usize {
        self.axes.len().min(SPLIT_AXES)
    }
}

fn query(certificate: &Certificate, shape: &Shape, axes: &BTreeMap<Axis, u16>) -> Query {
    let mut query = Query {
        outcomes: Vec::new(),
        bits: Vec::new(),
        tested: 0,
        blue_wins: 0,
    };
    for test in &certificate.tests {
        let axis = axes[&(test.row_pair.into(), test.column_pair.into())];
        query.outcomes.push(2 * axis + u16::from(test.row_wins));
        query.tested |= 1_u64.unbounded_shl(axis.into());
        query.blue_wins |= u64::from(!test.row_wins).unbounded_shl(axis.into());
    }
    for (rank, &cell) in (usize::from(certificate.first_rank)..).zip(&certificate.chain) {
        let ones = (0..shape.field_bits).filter(|bit| shape.field(cell) >> bit & 1 == 1);
        query
            .bits
            .extend(ones.map(|bit| (rank * shape.field_bits + bit) as u16));
    }
    query
}
