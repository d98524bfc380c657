//! Searches boxes of sums for exact targets, by comparing hashes.
//!
//! *Rows* and *columns* are the values of two lists, and a *cell* is a row plus a column. A *box* holds the 16 cells
//! of a few neighbouring rows and columns. Each value of the third list gives a *target*, the cell that would
//! complete it. A box's *queue* is the targets between its least and largest cell, and a *band* is the boxes of one
//! block of rows that have such targets. Each target of a queue is compared with all 16 cells, on 16-bit hashes
//! called *keys*.
//!
//! Keys add up to within a carry, so if a cell equals a target, the target's key less the row's and the column's is 0
//! or 1. About one box in 170 passes this test without holding a target, however the values cluster. The test needs
//! no sorting and no look-up, only a subtraction and a minimum for each vector of comparisons.

use super::layout::{BoxKeys, Layout};
use crate::number::Word;
use crate::parallel::{Flow, GO_ON};
use crate::simd::{Backend, Simd, unrolled, with_simd};
use crate::stats::Counters;
use crate::sweep::{Band, Hit, QueueBuffer, Queues, elements};

/// The number of cells in a box. Each cell's key is stored twice, to meet two targets at a time, so a box's keys fill
/// the widest vector.
pub(super) const CELLS: usize = 16;
/// The number of targets that are compared in one step. Where the three lists are equally dense, nine queues in ten
/// need only one step.
const STEP: usize = 12;
/// Adding this to differences lets a signed minimum, which every instruction set has, order them as unsigned numbers.
const BIAS: u16 = 0x8000;

struct HashedKeys {
    rows: Vec<BoxKeys>,
    columns: Vec<BoxKeys>,
    targets: Vec<u16>,
}

/// Reports the cells that equal a target: by box, and then by cell.
pub(super) fn report<W: Word>(
    backend: Backend,
    layout: &Layout,
    queues: &Queues<W>,
    counters: &mut Counters,
    hit: Hit,
) -> Flow {
    let columns = Vec::from_iter(
        queues
            .columns
            .keys(Word::key)
            .into_iter()
            .map(|key| [key; 2]),
    );
    let keys = HashedKeys {
        rows: layout.spread_rows(&queues.rows.keys(|row| row.key() ^ BIAS)),
        columns: layout.spread_columns(columns.as_flattened()),
        targets: (queues.targets.lows.iter().map(Word::key).chain([0; STEP])).collect(),
    };
    let mut buffer = QueueBuffer::new(queues.columns.count());
    for row_block in 0..queues.rows.count() {
        let band = queues.band(row_block, &mut buffer);
        counters.box_visits += band.visits();
        let mut check = |place: usize, passing: u64| {
            let column_block = band.column_blocks.start + place;
            let queue = band.queue(column_block);
            // A cell passes if either of its two keys does.
            for element in elements((passing | passing >> 2) & 0x1111_1111_1111_1111) {
                let (row, column) = layout.row_and_column(element / 2);
                let (row, column) = (
                    row_block * layout.height + row,
                    column_block * layout.width + column,
                );
                let (Some(one), Some(other)) = (
                    queues.rows.values.get(row),
                    queues.columns.values.get(column),
                ) else {
                    continue;
                };
                counters.candidates += 1;
                if let Ok(found) =
                    queues.targets.lows[queue.clone()].binary_search(&one.plus(other))
                {
                    hit(row, column, queue.start + found)?;
                }
            }
            GO_ON
        };
        keys.sweep(backend, &band, &mut check)?;
    }
    GO_ON
}

/// A callback that checks a box on the exact values. It takes the box's place in its band, and a bit for each byte of
/// the keys that may equal a target's key.
type Check<'a> = &'a mut dyn FnMut(usize, u64) -> Flow;

impl HashedKeys {
    fn sweep(&self, backend: Backend, band: &Band, check: Check) -> Flow {
        with_simd!(backend, simd => self.sweep_with(simd, band, check))
    }

    #[inline(always)]
    fn sweep_with<S: Simd>(&self, simd: S, band: &Band, check: Check) -> Flow {
        let per_vector = S::BYTES / 2;
        // A box's keys fill four 16-byte lanes, which are one to four vectors.
        let mut rows = [simd.zero(); 4];
        unrolled!(part < 4 / S::LANES => {
            rows[part] = simd.load(&self.rows[band.row_block][part * per_vector..]);
        });
        let (targets, passes) = (&self.targets[..], simd.splat16(BIAS + 2));
        let boxes = band.queues().zip(&self.columns[band.column_blocks.clone()]);
        for (place, (queue, columns)) in boxes.enumerate() {
            let (mut cells, mut least) = (rows, [simd.splat16(i16::MAX as u16); 4]);
            unrolled!(part < 4 / S::LANES => {
                cells[part] = simd.add16(rows[part], simd.load(&columns[part * per_vector..]));
            });
            let mut first = queue.start;
            loop {
                for &pair in targets[first..first + STEP].as_chunks::<2>().0 {
                    let pair = simd.splat32(bytemuck::cast(pair));
                    unrolled!(part < 4 / S::LANES => {
                        least[part] = simd.min16(least[part], simd.sub16(pair, cells[part]));
                    });
                }
                first += STEP;
                if first >= queue.end {
                    break;
                }
            }
            let mut overall = least[0];
            unrolled!(part < 4 / S::LANES - 1 => {
                overall = simd.min16(overall, least[part + 1]);
            });
            if !simd.is_zero(simd.greater16(passes, overall)) {
                std::hint::cold_path();
                let mut passing = 0;
                unrolled!(part < 4 / S::LANES => {
                    passing |=
                        simd.true_bytes(simd.greater16(passes, least[part])) << (part * S::BYTES);
                });
                check(place, passing)?;
            }
        }
        GO_ON
    }
}
