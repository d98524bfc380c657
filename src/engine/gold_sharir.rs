//! Gold and Sharir's algorithm, and with whole-box tables Grønlund and Pettie's.
//!
//! The matrix of row plus column sums is cut into boxes of g × g. Dominance reporting orders each
//! box, and each pivot's target is sought in the O(n/g) boxes its contour crosses, in O(log g) probes
//! each. Boxes are built a tile at a time, and only in tiles that some target crosses.

use super::three_lists::{COLUMNS, Goal, PIVOTS, ROWS, ThreeLists, running_totals};
use crate::boxes::{BEST_LEAF, BEST_TILE, Certificates, Targets, Tile, TileWeights};
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Job, Sink, Worker};
use crate::simd::Backend;
use crate::tables::Table;
use std::{ops::Range, sync::Arc, time::Instant};

/// With few targets, or where many units are wanted, tiles shrink down to this.
const SMALLEST_TILE: usize = 32;
/// The most units that a strip of tiles is dealt into.
const MAX_PHASES: usize = 32;

#[derive(Clone)]
pub(crate) struct Parameters {
    pub table: &'static Table,
    pub certificates: Arc<Certificates>,
    /// Blocks on a side of a tile, if the user chose.
    pub tile: Option<usize>,
    /// Blocks at which Chan's recursion stops splitting, if the user chose.
    pub leaf: Option<usize>,
    /// The job should have at least this many units.
    pub least_units: usize,
}

/// A unit is one phase of one strip: every `phases`th of the strip's tiles that targets cross.
pub(super) struct Tiles<'a, W> {
    backend: Backend,
    three: ThreeLists<'a, W>,
    certificates: Arc<Certificates>,
    /// Values on a side of a tile.
    side: usize,
    leaf: usize,
    phases: usize,
    /// The goal less each pivot, ascending: target `t` belongs to the `t`th pivot from the end.
    lows: Vec<W>,
    highs: Option<Vec<W>>,
    /// For a rank query, the weight of the targets from each on, and of the columns before each.
    later_targets: Vec<i64>,
    earlier_columns: Vec<i64>,
}

fn tile_blocks([rows, pivots, columns]: [usize; 3], g: usize, parameters: &Parameters) -> usize {
    let is_too_large = |blocks: usize| {
        let side = blocks * g;
        let contours_per_tile = pivots.saturating_mul(side) / columns;
        let tiles = rows.div_ceil(side) * columns.div_ceil(side);
        contours_per_tile < blocks / 4 || tiles / 8 < parameters.least_units
    };
    let mut blocks = BEST_TILE;
    while blocks > SMALLEST_TILE && is_too_large(blocks) {
        blocks /= 2;
    }
    blocks
}

impl<'a, W: Word> Tiles<'a, W> {
    pub fn new(backend: Backend, three: ThreeLists<'a, W>, parameters: &Parameters) -> Self {
        let g = parameters.certificates.packing.g;
        let side = g * parameters
            .tile
            .unwrap_or_else(|| tile_blocks(three.sizes(), g, parameters));
        let [_, pivots, columns] = three.lists;
        let less_pivots = |end: &W| {
            pivots
                .iter()
                .rev()
                .map(|pivot| end.minus(pivot))
                .collect::<Vec<W>>()
        };
        let (mut later_targets, mut earlier_columns) = (Vec::new(), Vec::new());
        let (lows, highs) = match &three.goal {
            Goal::Window { low, high } => {
                (less_pivots(low), (low != high).then(|| less_pivots(high)))
            }
            Goal::AtMost {
                bound,
                weights,
                sign,
            } => {
                later_targets = running_totals(weights[PIVOTS].iter().map(|weight| sign * weight));
                later_targets.reverse();
                earlier_columns = running_totals(weights[COLUMNS].iter().copied());
                (less_pivots(bound), None)
            }
        };
        let phases = columns
            .len()
            .div_ceil(side)
            .min(pivots.len())
            .min(MAX_PHASES);
        let certificates = Arc::clone(&parameters.certificates);
        Tiles {
            backend,
            three,
            certificates,
            side,
            leaf: parameters.leaf.unwrap_or(BEST_LEAF),
            phases,
            lows,
            highs,
            later_targets,
            earlier_columns,
        }
    }

    fn highs(&self) -> &[W] {
        self.highs.as_deref().unwrap_or(&self.lows)
    }

    fn run(&self, unit: usize, tile: &mut Tile<W>, sink: &mut dyn Sink) -> Flow {
        let [all_rows, _, all_columns] = self.three.lists;
        let (strip, phase) = (unit / self.phases, unit % self.phases);
        let rows = strip * self.side..all_rows.len().min((strip + 1) * self.side);
        let (top, bottom) = (&all_rows[rows.start], &all_rows[rows.end - 1]);
        let (mut next_column, mut crossed) = (0, strip);
        while next_column < all_columns.len() {
            let corner = top.plus(&all_columns[next_column]);
            let first_target = self.highs().partition_point(|high| *high < corner);
            let Some(low) = self.lows.get(first_target) else {
                break;
            };
            // Skip the tiles that lie wholly between two targets.
            let reached = all_columns.partition_point(|column| bottom.plus(column) < *low);
            let start = if reached == all_columns.len() {
                reached
            } else {
                reached / self.side * self.side
            };
            if start > next_column {
                if phase == 0 {
                    self.weigh_skipped(rows.clone(), next_column..start, first_target, sink);
                }
                next_column = start;
                continue;
            }
            let columns = next_column..all_columns.len().min(next_column + self.side);
            next_column = columns.end;
            let far_corner = bottom.plus(&all_columns[columns.end - 1]);
            let targets = self.in_order(
                &rows,
                &columns,
                first_target..self.lows.partition_point(|low| *low <= far_corner),
            );
            crossed += usize::from(!targets.is_empty());
            if !targets.is_empty() && crossed % self.phases == phase {
                sink.poll()?;
                tile.build(
                    &all_rows[rows.clone()],
                    &all_columns[columns.clone()],
                    &mut sink.totals().counters,
                );
                self.search(tile, [rows.clone(), targets, columns], sink)?;
            }
        }
        GO_ON
    }

    /// With one list, keeps the targets whose pivots can lie between a row and a column.
    fn in_order(
        &self,
        rows: &Range<usize>,
        columns: &Range<usize>,
        targets: Range<usize>,
    ) -> Range<usize> {
        if !self.three.is_one_list || matches!(self.three.goal, Goal::AtMost { .. }) {
            return targets;
        }
        let count = self.lows.len();
        targets.start.max(count - columns.end)..targets.end.min(count - rows.start)
    }

    fn weigh_skipped(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        first_target: usize,
        sink: &mut dyn Sink,
    ) {
        if let Goal::AtMost { weights, .. } = &self.three.goal {
            let row_weight: i64 = weights[ROWS][rows].iter().sum();
            let column_weight =
                self.earlier_columns[columns.end] - self.earlier_columns[columns.start];
            let area = i128::from(row_weight) * i128::from(column_weight);
            sink.totals()
                .tally
                .add_product(area, self.later_targets[first_target]);
        }
    }

    fn search(
        &self,
        tile: &Tile<W>,
        [rows, targets, columns]: [Range<usize>; 3],
        sink: &mut dyn Sink,
    ) -> Flow {
        let started = Instant::now();
        let mut counters = Default::default();
        let (lows, highs) = (&self.lows[targets.clone()], &self.highs()[targets.clone()]);
        let flow = if let Goal::AtMost { weights, .. } = &self.three.goal {
            let later_targets = &self.later_targets[targets.start..=targets.end];
            let weights = TileWeights {
                rows: &weights[ROWS][rows],
                columns: &weights[COLUMNS][columns],
                later_targets,
            };
            tile.weigh(lows, &weights, &mut counters, &mut sink.totals().tally);
            GO_ON
        } else {
            tile.search(
                Targets { lows, highs },
                &mut counters,
                &mut |row, column, target| {
                    let hit = [
                        rows.start + row,
                        self.lows.len() - 1 - (targets.start + target),
                        columns.start + column,
                    ];
                    if self.three.is_one_list && !hit.is_sorted() {
                        GO_ON
                    } else {
                        self.three.report(hit, sink)
                    }
                },
            )
        };
        counters.search_time = started.elapsed();
        sink.totals().counters += counters;
        flow
    }
}

impl<W: Word> Job for Tiles<'_, W> {
    fn units(&self) -> usize {
        self.three.lists[ROWS].len().div_ceil(self.side) * self.phases
    }

    fn worker(&self) -> Worker<'_> {
        let mut tile = Tile::new(self.backend, Arc::clone(&self.certificates), self.leaf);
        Box::new(move |unit, sink| self.run(unit, &mut tile, sink))
    }
}
