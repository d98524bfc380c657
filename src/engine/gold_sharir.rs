//! Gold and Sharir's algorithm, and with whole-box tables Grønlund and Pettie's.
//!
//! The matrix of row plus column sums is cut into boxes of g × g. Dominance reporting orders each
//! box, and each pivot's target is sought in the O(n/g) boxes its contour crosses, in O(log g) probes
//! each. Boxes are built a tile at a time, and only in the part of a tile that some target crosses.

use super::strips::strips;
use super::three_lists::{COLUMNS, Goal, PIVOTS, ROWS, ThreeLists, running_totals};
use crate::boxes::{BEST_LEAF, BEST_TILE, Certificates, Targets, Tile, TileWeights};
use crate::clock::Stopwatch;
use crate::number::{Tally, Word};
use crate::parallel::{Flow, GO_ON, Job, Sink, Worker};
use crate::simd::Backend;
use crate::stats::Counters;
use crate::tables::Table;
use std::{ops::Range, sync::Arc};

/// With few targets, or where many units are wanted, tiles shrink down to this.
const SMALLEST_TILE: usize = 32;
/// The most units that a strip of tiles is dealt into.
const MAX_PHASES: usize = 8;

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

/// A unit is one phase of one strip of rows: every `phases`th of its tiles that targets cross.
pub(super) struct Tiles<'a, W> {
    backend: Backend,
    three: ThreeLists<'a, W>,
    certificates: Arc<Certificates>,
    row_strips: Vec<Range<usize>>,
    column_strips: Vec<Range<usize>>,
    leaf: usize,
    phases: usize,
    /// The goal less each pivot, ascending: target `t` belongs to the `t`th pivot from the end.
    lows: Vec<W>,
    highs: Option<Vec<W>>,
    /// Only for a rank query.
    totals: Option<Totals>,
}

/// Some rows and columns, and the targets that cross them.
#[derive(Clone)]
struct Region {
    rows: Range<usize>,
    columns: Range<usize>,
    targets: Range<usize>,
}

/// The weight of the rows, pivots and columns before each.
struct Totals {
    rows: Vec<i64>,
    pivots: Vec<i64>,
    columns: Vec<i64>,
}

impl Totals {
    fn area(&self, rows: &Range<usize>, columns: &Range<usize>) -> i128 {
        i128::from(self.rows[rows.end] - self.rows[rows.start])
            * i128::from(self.columns[columns.end] - self.columns[columns.start])
    }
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
        let blocks = (parameters.tile).unwrap_or_else(|| tile_blocks(three.sizes(), g, parameters));
        let [rows, pivots, columns] = three.lists;
        let less_pivots =
            |end: &W| Vec::from_iter(pivots.iter().rev().map(|pivot| end.minus(pivot)));
        let (lows, highs, totals) = match &three.goal {
            Goal::Window { low, high } => (
                less_pivots(low),
                (low != high).then(|| less_pivots(high)),
                None,
            ),
            Goal::AtMost {
                bound,
                weights,
                sign,
            } => {
                let totals = Totals {
                    rows: running_totals(weights[ROWS].iter().copied()),
                    pivots: running_totals(weights[PIVOTS].iter().map(|weight| sign * weight)),
                    columns: running_totals(weights[COLUMNS].iter().copied()),
                };
                (less_pivots(bound), None, Some(totals))
            }
        };
        let column_strips = strips(columns, g, blocks);
        Tiles {
            backend,
            three,
            certificates: Arc::clone(&parameters.certificates),
            row_strips: strips(rows, g, blocks),
            leaf: parameters.leaf.unwrap_or(BEST_LEAF),
            phases: column_strips.len().min(pivots.len()).min(MAX_PHASES),
            column_strips,
            lows,
            highs,
            totals,
        }
    }

    fn highs(&self) -> &[W] {
        self.highs.as_deref().unwrap_or(&self.lows)
    }

    /// With the targets whose windows meet the range of these rows' and columns' sums.
    fn region(&self, rows: Range<usize>, columns: Range<usize>) -> Region {
        let [all_rows, _, all_columns] = self.three.lists;
        let least = all_rows[rows.start].plus(&all_columns[columns.start]);
        let most = all_rows[rows.end - 1].plus(&all_columns[columns.end - 1]);
        let first = self.highs().partition_point(|high| *high < least);
        Region {
            rows,
            columns,
            targets: first..self.lows.partition_point(|low| *low <= most),
        }
    }

    fn run(&self, unit: usize, tile: &mut Tile<W>, sink: &mut dyn Sink) -> Flow {
        let [all_rows, _, all_columns] = self.three.lists;
        let strip = unit / self.phases;
        let phase = unit % self.phases;
        let rows = &self.row_strips[strip];
        let mut left = &self.column_strips[if self.three.is_one_list { strip } else { 0 }..];
        let mut crossed = strip;
        while let Some(columns) = left.first() {
            let mut region = self.region(rows.clone(), columns.clone());
            let Some(low) = self.lows.get(region.targets.start) else {
                break;
            };
            let mut passed = 1;
            if self.three.is_one_list {
                // Only triples in order are sought, so the pivot lies between the row and the column.
                let count = self.lows.len();
                region.targets.start = region.targets.start.max(count - columns.end);
                region.targets.end = region.targets.end.min(count - rows.start);
            } else if region.targets.is_empty() {
                // All tiles that lie wholly below the next target are passed as one.
                let is_below = |columns: &Range<usize>| {
                    all_rows[rows.end - 1].plus(&all_columns[columns.end - 1]) < *low
                };
                passed = left.partition_point(is_below);
                region.columns.end = left[passed - 1].end;
            }
            left = &left[passed..];
            crossed += usize::from(!region.targets.is_empty());
            if crossed % self.phases == phase {
                sink.poll()?;
                match &self.totals {
                    Some(totals) => self.weigh(&region, totals, tile, sink),
                    None => self.search(&region, tile, sink)?,
                }
            }
        }
        GO_ON
    }

    /// The rows and columns of `region` that are neither below all of its targets nor above them.
    /// Where targets are few, most of a tile is one or the other.
    fn crossed(&self, region: &Region) -> [Range<usize>; 2] {
        let [all_rows, _, all_columns] = self.three.lists;
        let low = &self.lows[region.targets.start];
        let high = &self.highs()[region.targets.end - 1];
        let between = |all: &[W], own: &Range<usize>, others: &[W]| {
            let (Some(least), Some(most)) = (others.first(), others.last()) else {
                return own.start..own.start;
            };
            let values = &all[own.clone()];
            own.start + values.partition_point(|value| value.plus(most) < *low)
                ..own.start + values.partition_point(|value| value.plus(least) <= *high)
        };
        let rows = between(all_rows, &region.rows, &all_columns[region.columns.clone()]);
        let columns = between(all_columns, &region.columns, &all_rows[rows.clone()]);
        [rows, columns]
    }

    /// Orders the boxes of the `crossed` part of `whole`, unless no target meets it.
    fn build(
        &self,
        whole: &Region,
        [rows, columns]: [Range<usize>; 2],
        tile: &mut Tile<W>,
        sink: &mut dyn Sink,
    ) -> Option<Region> {
        let mut part = (!columns.is_empty()).then(|| self.region(rows, columns))?;
        part.targets.start = part.targets.start.max(whole.targets.start);
        part.targets.end = part.targets.end.min(whole.targets.end);
        let [all_rows, _, all_columns] = self.three.lists;
        if !part.targets.is_empty() {
            tile.build(
                &all_rows[part.rows.clone()],
                &all_columns[part.columns.clone()],
                &mut sink.totals().counters,
            );
        }
        Some(part)
    }

    fn search(&self, whole: &Region, tile: &mut Tile<W>, sink: &mut dyn Sink) -> Flow {
        if whole.targets.is_empty() {
            return GO_ON;
        }
        let part = self.build(whole, self.crossed(whole), tile, sink);
        let Some(Region {
            rows,
            columns,
            targets,
        }) = part.filter(|part| !part.targets.is_empty())
        else {
            return GO_ON;
        };
        let started = Stopwatch::start();
        let mut counters = Counters::default();
        let windows = Targets {
            lows: &self.lows[targets.clone()],
            highs: &self.highs()[targets.clone()],
        };
        let flow = tile.search(windows, &mut counters, &mut |row, column, target| {
            let pivot = self.lows.len() - 1 - (targets.start + target);
            let hit = [rows.start + row, pivot, columns.start + column];
            if self.three.is_one_list && !hit.is_sorted() {
                GO_ON
            } else {
                self.three.report(hit, sink)
            }
        });
        counters.search_time = started.elapsed();
        sink.totals().counters += counters;
        flow
    }

    /// The weight that the targets from `target` on have for the cells of `whole`, in units of `orders`.
    ///
    /// With one list, a tile takes only the pivots from its own strip of rows to its own strip of columns.
    /// Three strips that all differ stand for six orders, two equal ones for three, and three equal ones
    /// for one.
    fn later_weight(&self, whole: &Region, totals: &Totals, target: usize) -> i64 {
        let end = self.lows.len() - target;
        let within = |first: usize, last: usize| {
            totals.pivots[end.min(last).max(first)] - totals.pivots[first]
        };
        if !self.three.is_one_list {
            return totals.pivots[end];
        }
        within(whole.rows.start, whole.columns.end) + within(whole.rows.end, whole.columns.start)
    }

    fn orders(&self, whole: &Region) -> u8 {
        if self.three.is_one_list && whole.rows != whole.columns {
            3
        } else {
            1
        }
    }

    fn weigh(&self, whole: &Region, totals: &Totals, tile: &mut Tile<W>, sink: &mut dyn Sink) {
        let above = self.later_weight(whole, totals, whole.targets.end);
        let mut tally = Tally::default();
        tally.add_product(totals.area(&whole.rows, &whole.columns), above);
        if !whole.targets.is_empty() {
            let later = |target: usize| self.later_weight(whole, totals, target) - above;
            let [rows, columns] = self.crossed(whole);
            let below = totals.area(&(whole.rows.start..rows.start), &whole.columns)
                + totals.area(&rows, &(whole.columns.start..columns.start));
            tally.add_product(below, later(whole.targets.start));
            match self.build(whole, [rows, columns], tile, sink) {
                Some(part) if part.targets.is_empty() => {
                    tally.add_product(
                        totals.area(&part.rows, &part.columns),
                        later(part.targets.end),
                    );
                }
                Some(part) => {
                    let later_targets =
                        Vec::from_iter((part.targets.start..=part.targets.end).map(later));
                    tally.add_big(self.weigh_boxes(part, &later_targets, tile, sink).total());
                }
                None => {}
            }
        }
        sink.totals()
            .tally
            .add_big(tally.total() * self.orders(whole));
    }

    fn weigh_boxes(
        &self,
        part: Region,
        later_targets: &[i64],
        tile: &Tile<W>,
        sink: &mut dyn Sink,
    ) -> Tally {
        let Goal::AtMost { weights, .. } = &self.three.goal else {
            unreachable!("only a rank query has totals");
        };
        let started = Stopwatch::start();
        let weights = TileWeights {
            rows: &weights[ROWS][part.rows],
            columns: &weights[COLUMNS][part.columns],
            later_targets,
        };
        let counters = &mut sink.totals().counters;
        let tally = tile.weigh(&self.lows[part.targets], &weights, counters);
        counters.search_time += started.elapsed();
        tally
    }
}

impl<W: Word> Job for Tiles<'_, W> {
    fn units(&self) -> usize {
        self.row_strips.len() * self.phases
    }

    fn worker(&self) -> Worker<'_> {
        let mut tile = Tile::new(self.backend, Arc::clone(&self.certificates), self.leaf);
        Box::new(move |unit, sink| self.run(unit, &mut tile, sink))
    }
}
