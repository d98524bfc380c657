//! The vector loop that locates each of a box's 32 cells among the targets of the box's queue.
//!
//! A *cell* is the sum of a row and a column (values of two lists), and a *box* holds the cells of a *block* of
//! neighbouring rows and a block of columns. A *target* is a range or a bound that a cell must meet. A box's *queue*
//! is the targets between its least and largest cell, and a cell's *rank* is the number of those targets that are
//! below it.
//!
//! The targets ascend already, so the loop searches them, 16 at a time, and the cells need no sorting. It compares
//! *keys*, the 16 leading bits in which the values of a box differ. A cell is *near* a target if their keys are too
//! close to tell which is less. The caller settles near cells on the exact values.

use super::layout::{BoxKeys, Layout};
use crate::number::Word;
use crate::simd::{Backend, Simd, lane, unrolled, with_simd};
use crate::sweep::{Band, KeyScale, Located, Locator, Queues, RankSum, Settle, Unsettled};
use std::ops::ControlFlow;

/// The number of cells in a box, which is the number of keys in the widest vector.
pub(super) const CELLS: usize = 32;
/// The number of targets in one step. Their keys fill two 16-byte lanes of a vector.
const STEP: usize = 16;
/// A queue longer than this is left to the caller, whose binary search on the exact values is then quicker.
const LONGEST_QUEUE: usize = 1024;

pub(super) struct LeadingKeys {
    backend: Backend,
    nearness: u16,
    rows: BlockKeys,
    columns: BlockKeys,
    /// The keys of the targets' high ends, in three parts of equal length. The parts hold targets 0, 2, 4, …, then 1,
    /// 3, 5, …, and then 2, 4, 6, …. So a target's successor is always at the same place in the next part.
    targets: Vec<u16>,
}

struct BlockKeys {
    /// Each block's base, which is subtracted from its keys. It is stored twice, to be loaded as 32 bits.
    bases: Vec<[u16; 2]>,
    /// Each block's keys less its base, with one entry for each cell of a box.
    cells: Vec<BoxKeys>,
}

impl BlockKeys {
    /// Chooses and subtracts each block's base so that the block's first key becomes `first`.
    fn new(mut cells: Vec<BoxKeys>, first: u16) -> BlockKeys {
        let take_base = |keys: &mut BoxKeys| {
            let base = keys[0].wrapping_sub(first);
            *keys = keys.map(|key| key.wrapping_sub(base));
            [base; 2]
        };
        BlockKeys {
            bases: cells.iter_mut().map(take_base).collect(),
            cells,
        }
    }
}

/// Lower limits that hide the keys past the end of a queue. They are indexed by the number of targets in a step, and
/// then by even or odd target. An entry is the least key where there is a target, and the largest key elsewhere.
static FLOORS: [[[i16; STEP / 2]; 2]; STEP + 1] = {
    let mut floors = [[[i16::MAX; _]; _]; _];
    let mut count = 1;
    while count <= STEP {
        floors[count] = floors[count - 1];
        floors[count][(count - 1) % 2][(count - 1) / 2] = i16::MIN;
        count += 1;
    }
    floors
};

impl LeadingKeys {
    pub fn new<W: Word>(
        backend: Backend,
        layout: &Layout,
        queues: &Queues<W>,
        scale: KeyScale,
    ) -> Self {
        let key = |value: &W| scale.key(value);
        let rows = layout.spread_rows(&queues.rows.keys(key));
        let columns = layout.spread_columns(&queues.columns.keys(key));
        let half = queues.targets.highs.len() / 2 + STEP;
        let mut targets = vec![0; 3 * half];
        for (place, high) in queues.targets.highs.iter().enumerate() {
            targets[place % 2 * half + place / 2] = key(high);
        }
        targets.copy_within(1..half, 2 * half);
        LeadingKeys {
            backend,
            nearness: scale.nearness,
            rows: BlockKeys::new(rows, scale.first_cell),
            columns: BlockKeys::new(columns, 0),
            targets,
        }
    }

    /// Locates the cells of each box in `band`, a run of boxes of one row block. A box with a near cell goes to
    /// `settle`. With `RANKS`, so does a box that is not plain (whose values do not all have their list's usual
    /// weight), and the result is the sum of the ranks in all other boxes.
    pub fn sweep<const RANKS: bool>(
        &self,
        band: &Band,
        are_plain: &[bool],
        settle: Settle,
    ) -> ControlFlow<(), u64> {
        with_simd!(self.backend, simd => self.sweep_with::<_, RANKS>(simd, band, are_plain, settle))
    }

    #[inline(always)]
    fn sweep_with<S: Simd, const RANKS: bool>(
        &self,
        simd: S,
        band: &Band,
        are_plain: &[bool],
        settle: Settle,
    ) -> ControlFlow<(), u64> {
        let (vectors, per_vector, count) = (4 / S::LANES, S::BYTES / 2, band.column_blocks.len());
        let rows = &self.rows.cells[band.row_block];
        let row_base = simd.splat16(self.rows.bases[band.row_block][0]);
        let columns = &self.columns.cells[band.column_blocks.start..][..count];
        let bases = &self.columns.bases[band.column_blocks.start..][..count];
        let are_plain = if RANKS {
            &are_plain[band.column_blocks.start..][..count]
        } else {
            &[]
        };
        let half = self.targets.len() / 3;
        let (members, locator) = (
            [&self.targets[..2 * half], &self.targets[half..][..2 * half]],
            Locator::new(simd, self.nearness),
        );
        let mut sum = RankSum::new(simd);
        let (firsts, lengths) = (
            &band.firsts[band.column_blocks.start..][..count],
            &band.lengths[band.column_blocks.start..][..count],
        );
        for place in 0..count {
            let (first, length) = (firsts[place] as usize, lengths[place] as usize);
            let start = first % 2 * half + first / 2;
            let base = simd.add16(row_base, simd.splat32(bytemuck::cast(bases[place])));
            let mut cells = [simd.zero(); 4];
            for part in 0..vectors {
                cells[part] = simd.add16(
                    simd.load(&rows[part * per_vector..]),
                    simd.load(&columns[place][part * per_vector..]),
                );
            }
            let mut search = CellLocator {
                locator,
                members,
                base,
                cells,
                located: [Located::none(simd); 4],
            };
            search.step(simd, start, length);
            if length > LONGEST_QUEUE {
                search.located = [Located {
                    ranks: simd.zero(),
                    near: simd.splat32(u32::MAX),
                }; 4];
            } else {
                let mut passed = STEP;
                while passed < length {
                    search.step(simd, start + passed / 2, length - passed);
                    passed += STEP;
                }
            }
            let all = search.located;
            let mut total = Located::none(simd);
            unrolled!(part < 4 / S::LANES => {
                total.add(simd, all[part]);
            });
            let Located { ranks, near } = total;
            if !simd.is_zero(near) || RANKS && !are_plain[place] {
                std::hint::cold_path();
                let (mut ranks, mut near) = ([0; CELLS], 0);
                for part in 0..vectors {
                    simd.store(all[part].ranks, &mut ranks[part * per_vector..]);
                    near |= simd.true_bytes(all[part].near) << (part * S::BYTES);
                }
                settle(Unsettled {
                    column_block: band.column_blocks.start + place,
                    targets: first..first + length,
                    ranks: &ranks,
                    near,
                })?;
            } else if RANKS {
                sum.add(simd, ranks, vectors * length);
            }
        }
        ControlFlow::Continue(sum.total())
    }
}

/// The state of one box's search. The cells' keys fill four 16-byte lanes, which are one to four vectors.
struct CellLocator<'a, S: Simd> {
    locator: Locator<S>,
    /// Two views of the targets' keys. Where the first view has a target, the second has that target's successor.
    members: [&'a [u16]; 2],
    /// The row block's base plus the column block's, which is subtracted from each target's key.
    base: S::Vector,
    cells: [S::Vector; 4],
    /// Each cell's rank among the targets searched so far, and whether the cell is near one of them.
    located: [Located<S::Vector>; 4],
}

impl<S: Simd> CellLocator<'_, S> {
    /// Locates the cells among the next targets, whose keys are at `start`. The queue has `left` targets from there
    /// on.
    #[inline(always)]
    fn step(&mut self, simd: S, start: usize, left: usize) {
        if !S::HAS_LOOKUP {
            for target in 0..STEP.min(left) {
                let key = simd.splat16(self.members[target % 2][start + target / 2]);
                let entry = simd.sub16(key, self.base);
                unrolled!(part < 4 / S::LANES => {
                    self.located[part].add(simd, self.locator.compare(entry, self.cells[part]));
                });
            }
            return;
        }
        let (floors, mut table) = (&FLOORS[STEP.min(left)], [simd.zero(); 2]);
        for member in 0..2 {
            let keys = simd.sub16(
                simd.splat_lane(lane(self.members[member], start)),
                self.base,
            );
            // Targets past the queue become the largest key, which is below no cell and near none.
            table[member] = simd.max16(keys, simd.splat_lane(lane(&floors[member], 0)));
        }
        unrolled!(part < 4 / S::LANES => {
            self.located[part].add(simd, self.locator.locate(&table, self.cells[part]));
        });
    }
}
