//! Turns the ranks that a tile's search finds into weight.

use super::order::{Packing, unpack};
use super::visits::{VISITORS, Visit};
use crate::number::Tally;

/// A target's weight up to this, times a rank, fits 16 bits.
const LIGHT: u64 = 512;
/// So many such products add up within 32 bits.
const ADDED_VISITS: usize = 1 << 15;

/// Weights for a rank query. `later_targets[i]` is the total weight of targets `i..`.
pub(crate) struct TileWeights<'a> {
    pub rows: &'a [i64],
    pub columns: &'a [i64],
    pub later_targets: &'a [i64],
}

/// The weights of a tile's rows or columns, by block.
struct Blocks {
    /// Zero for the copies that fill up a short block.
    each: Vec<[i64; 8]>,
    totals: Vec<i64>,
    are_ones: Vec<bool>,
}

impl Blocks {
    fn of(weights: &[i64], g: usize) -> Blocks {
        let blocks = || weights.chunks(g);
        let padded =
            |block: &[i64]| std::array::from_fn(|place| block.get(place).copied().unwrap_or(0));
        let is_ones = |block: &[i64]| block.len() == g && block.iter().all(|&weight| weight == 1);
        Blocks {
            each: blocks().map(padded).collect(),
            totals: blocks().map(|block| block.iter().sum()).collect(),
            are_ones: blocks().map(is_ones).collect(),
        }
    }
}

pub(super) struct Scales<'a> {
    packing: &'a Packing,
    rows: Blocks,
    columns: Blocks,
    later_targets: &'a [i64],
    /// Each target's weight and then a vector of zeros, if all are light.
    light: Option<Vec<i16>>,
    pub tally: Tally,
}

/// For each number of targets in a visit, the highest rank that each lane can have in a box of `cells`.
fn ceilings(cells: usize) -> [[i16; VISITORS]; VISITORS + 1] {
    std::array::from_fn(|count| {
        std::array::from_fn(|lane| if lane < count { cells as i16 } else { 0 })
    })
}

impl<'a> Scales<'a> {
    pub fn new(weights: &TileWeights<'a>, packing: &'a Packing) -> Self {
        let each = || {
            weights
                .later_targets
                .windows(2)
                .map(|pair| pair[0] - pair[1])
        };
        let are_light = each().all(|weight| weight.unsigned_abs() <= LIGHT);
        Scales {
            packing,
            rows: Blocks::of(weights.rows, packing.g),
            columns: Blocks::of(weights.columns, packing.g),
            later_targets: weights.later_targets,
            light: are_light.then(|| {
                each()
                    .map(|weight| weight as i16)
                    .chain([0; VISITORS])
                    .collect()
            }),
            tally: Tally::default(),
        }
    }

    /// Adds the cells below each target of a row block's `visits`. Where every cell weighs one, their
    /// weight is the rank, and a visit's eight are weighed as one vector.
    pub fn add_visits(
        &mut self,
        (row_block, orders): (usize, &[u64]),
        visits: &[Visit],
        ranks: &[[u16; VISITORS]],
    ) {
        let ceilings = ceilings(self.packing.cells);
        let light = self
            .light
            .as_deref()
            .filter(|_| self.rows.are_ones[row_block]);
        let mut heavy = Tally::default();
        for (visits, ranks) in visits.chunks(ADDED_VISITS).zip(ranks.chunks(ADDED_VISITS)) {
            let mut sums = [0_i32; VISITORS];
            for (&visit, ranks) in visits.iter().zip(ranks) {
                let weights =
                    light.and_then(|light| light[visit.first()..].first_chunk::<VISITORS>());
                let Some(weights) = weights.filter(|_| self.columns.are_ones[visit.column_block()])
                else {
                    self.add_heavy((row_block, orders), visit, ranks, &mut heavy);
                    continue;
                };
                let ceilings = &ceilings[usize::from(visit.count())];
                for lane in 0..VISITORS {
                    sums[lane] +=
                        i32::from((ranks[lane] as i16).min(ceilings[lane]) * weights[lane]);
                }
            }
            self.tally.add(sums.into_iter().map(i128::from).sum());
        }
        self.tally.add_big(heavy.total());
    }

    #[inline(never)]
    fn add_heavy(
        &self,
        (row_block, orders): (usize, &[u64]),
        visit: Visit,
        ranks: &[u16; VISITORS],
        tally: &mut Tally,
    ) {
        let Packing {
            cells,
            words,
            field_bits,
            ..
        } = *self.packing;
        let order = &orders[visit.column_block() * words..];
        let rows = &self.rows.each[row_block];
        let columns = &self.columns.each[visit.column_block()];
        // The targets ascend, and so do their ranks.
        let mut passed = 0;
        let mut below = 0;
        for (target, &rank) in visit.targets().zip(ranks) {
            while passed < cells.min(rank.into()) {
                let (row, column) = unpack(order, field_bits, passed);
                below += i128::from(rows[row]) * i128::from(columns[column]);
                passed += 1;
            }
            tally.add_product(
                below,
                self.later_targets[target] - self.later_targets[target + 1],
            );
        }
    }

    /// Adds all of each box of a row block for the targets after its run, which `ends` there.
    pub fn add_passed(&mut self, row_block: usize, ends: &[u32]) {
        let weight = |(&total, &end): (&i64, &u32)| {
            i128::from(total) * i128::from(self.later_targets[end as usize])
        };
        let passed = self.columns.totals.iter().zip(ends).map(weight).sum();
        self.tally.add_product(passed, self.rows.totals[row_block]);
    }
}
