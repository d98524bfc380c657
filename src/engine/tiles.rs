//! Cuts the matrix of row plus column sums into tiles, and makes work units of them. The quadratic and the
//! Gold–Sharir engine share this code, and differ in how they search one tile.
//!
//! The values of the three lists are called *rows*, *pivots* and *columns*, and the *window* is the range of accepted
//! sums. A pivot's *target* is what a row plus a column must be to reach the window with that pivot. The pivot's
//! *contour* is the staircase between the matrix's sums below the target and those above. "With one list" means that
//! all three lists are the same list.
//!
//! Rows and columns are cut into *strips* of neighbouring values. A strip of each makes a *tile*, and only the part
//! of a tile that contours cross is searched. An engine either reports the *hits*, the triples in the window, or
//! finds a *rank*, the total weight of the triples whose sum is at most a bound. A triple's weight is the product of
//! its values' weights. For a rank, the triples below the crossed part are weighed from running totals.

use super::three_lists::{COLUMNS, Goal, PIVOTS, ROWS, ThreeLists};
use crate::number::{Tally, Word, running_totals};
use crate::parallel::{Flow, GO_ON, Job, Sink, Worker};
use crate::stats::Counters;
use crate::sweep::{MOST_TARGETS, Targets};
use std::{array::from_fn, ops::Range};

/// The tiles of one strip of rows are dealt into at most this many units, unless more units are wanted.
const PHASES: usize = 8;
/// The number of hits that are passed to the sink together.
const BATCH: usize = 32;

/// A range of indices into each of the rows, the pivots and the columns.
type Part = [Range<usize>; 3];

/// A callback that takes the indices of a hit's row, pivot and column.
pub(super) type Hit<'a> = &'a mut dyn FnMut([usize; 3]) -> Flow;

/// How an engine searches one tile. The `lists` are the tile's rows, pivots and columns. No list is empty, or longer
/// than [`MOST_TARGETS`].
pub(super) trait TileSearch<'a, W> {
    /// Reports the triples whose sum is in `window`, in an order that depends on the values alone.
    fn report(
        &mut self,
        lists: [&'a [W]; 3],
        window: &[W; 2],
        counters: &mut Counters,
        hit: Hit,
    ) -> Flow;

    /// The weight of the triples whose sum is at most `bound`.
    fn weigh(
        &mut self,
        lists: [&'a [W]; 3],
        weights: [&[i64]; 3],
        bound: &W,
        counters: &mut Counters,
    ) -> Tally;
}

/// The targets: what a row and a column must add up to with each value of a third list. The targets ascend, so target
/// `t` belongs to the `t`th value from the end of that list.
pub(super) struct Rests<W> {
    lows: Vec<W>,
    /// The targets' high ends, or `None` if the window is a single sum.
    highs: Option<Vec<W>>,
}

impl<W: Word> Rests<W> {
    pub fn new(values: &[W], [low, high]: [&W; 2]) -> Self {
        let less = |end: &W| values.iter().rev().map(|value| end.minus(value)).collect();
        Rests {
            lows: less(low),
            highs: (low != high).then(|| less(high)),
        }
    }

    pub fn targets(&self) -> Targets<'_, W> {
        Targets {
            lows: &self.lows,
            highs: self.highs.as_deref().unwrap_or(&self.lows),
        }
    }
}

/// Entry `t` of the result is the total weight of target `t` and all later targets. The `weights` are those of the
/// values that [`Rests`] was made of.
pub(super) fn later_targets(weights: &[i64]) -> Vec<i64> {
    let mut totals = running_totals(weights.iter().copied());
    totals.reverse();
    totals
}

/// How many strips the rows and the columns each need to give `units` units. The result allows for the case of one
/// list, where contours cross only one tile in eight.
pub(super) fn strips_for(units: usize) -> usize {
    units.saturating_mul(8).isqrt()
}

type NewSearch<'a, W> = Box<dyn Fn() -> Box<dyn TileSearch<'a, W> + 'a> + Sync + 'a>;

/// The job of searching all tiles. The crossed tiles of each strip of rows are dealt in turn into `phases` units, so
/// a unit has every `phases`th of those tiles.
pub(super) struct Tiles<'a, W> {
    three: ThreeLists<'a, W>,
    /// The least and the largest accepted sum. For a rank, both are the bound.
    window: [W; 2],
    row_strips: Vec<Range<usize>>,
    column_strips: Vec<Range<usize>>,
    phases: usize,
    /// For a rank, the running totals of the rows', pivots' and columns' weights: entry `i` is the weight before
    /// index `i`.
    earlier: [Vec<i64>; 3],
    new_search: NewSearch<'a, W>,
}

fn common(one: &Range<usize>, other: &Range<usize>) -> Range<usize> {
    let start = one.start.max(other.start);
    start..one.end.min(other.end).max(start)
}

/// Splits `part` by its pivots, so that no piece has more pivots than one search of a tile can take.
fn in_sweeps(part: Part) -> impl Iterator<Item = Part> {
    let [rows, pivots, columns] = part;
    let end = pivots.end;
    let some = move |first: usize| {
        [
            rows.clone(),
            first..end.min(first + MOST_TARGETS),
            columns.clone(),
        ]
    };
    pivots.step_by(MOST_TARGETS).map(some)
}

impl<'a, W: Word> Tiles<'a, W> {
    pub fn new(
        three: ThreeLists<'a, W>,
        [row_strips, column_strips]: [Vec<Range<usize>>; 2],
        least_units: usize,
        new_search: NewSearch<'a, W>,
    ) -> Self {
        let (window, earlier) = match &three.goal {
            Goal::Window { low, high } => ([low, high], Default::default()),
            Goal::AtMost { bound, weights, .. } => (
                [bound; 2],
                weights.map(|list| running_totals(list.iter().copied())),
            ),
        };
        // With one list, only half of the strips have any tile to search.
        let most_phases = PHASES.max(2 * (least_units / row_strips.len()));
        Tiles {
            window: window.map(W::clone),
            phases: most_phases
                .min(column_strips.len())
                .min(three.lists[PIVOTS].len()),
            three,
            row_strips,
            column_strips,
            earlier,
            new_search,
        }
    }

    fn lists(&self, part: &Part) -> [&'a [W]; 3] {
        from_fn(|list| &self.three.lists[list][part[list].clone()])
    }

    /// What a value of one `list` of `part` must be, at least and at most, to reach the window with the other two.
    fn needed(&self, part: &Part, list: usize) -> [W; 2] {
        let lists = self.lists(part);
        let (one, other) = (lists[(list + 1) % 3], lists[(list + 2) % 3]);
        let [low, high] = &self.window;
        [
            low.minus(&one[one.len() - 1].plus(&other[other.len() - 1])),
            high.minus(&one[0].plus(&other[0])),
        ]
    }

    /// The indices of the values of one `list` of `part` that are within the limits from `needed`. In `part`, all
    /// sums with an earlier value are below the window, and all sums with a later value are above it.
    fn reaching(&self, part: &Part, list: usize) -> Range<usize> {
        let ([least, most], start, values) = (
            self.needed(part, list),
            part[list].start,
            self.lists(part)[list],
        );
        start + values.partition_point(|value| *value < least)
            ..start + values.partition_point(|value| *value <= most)
    }

    fn run(&self, unit: usize, search: &mut dyn TileSearch<'a, W>, sink: &mut dyn Sink) -> Flow {
        let [all_rows, all_pivots, all_columns] = self.three.lists;
        let (strip, phase) = (unit / self.phases, unit % self.phases);
        let rows = &self.row_strips[strip];
        let mut left = &self.column_strips[if self.three.is_one_list { strip } else { 0 }..];
        let mut crossed = strip;
        while let Some(columns) = left.first() {
            // With one list only triples in order are sought, so the pivot lies between the row and the column.
            let pivots = if self.three.is_one_list {
                rows.start..columns.end
            } else {
                0..all_pivots.len()
            };
            let mut tile = [rows.clone(), pivots.clone(), columns.clone()];
            let [least, most] = self.needed(&tile, PIVOTS);
            if all_pivots[pivots.start] > most {
                break;
            }
            let mut passed = 1;
            let mut is_crossed = all_pivots[pivots.end - 1] >= least;
            if !self.three.is_one_list {
                // With few pivots, most tiles lie between two contours. All tiles before the next contour are merged
                // and handled as one.
                let last = &all_pivots[all_pivots.partition_point(|pivot| *pivot <= most) - 1];
                is_crossed = *last >= least;
                if !is_crossed {
                    let least = self.window[0].minus(&all_rows[rows.end - 1].plus(last));
                    passed = left.partition_point(|columns| all_columns[columns.end - 1] < least);
                    tile[COLUMNS].end = left[passed - 1].end;
                }
            }
            left = &left[passed..];
            crossed += usize::from(is_crossed);
            if crossed % self.phases == phase {
                sink.poll()?;
                match &self.three.goal {
                    Goal::Window { .. } => {
                        let mut parts = self.crossed(&tile, drop).into_iter().flat_map(in_sweeps);
                        parts.try_for_each(|part| self.report(&part, search, sink))?;
                    }
                    Goal::AtMost { weights, sign, .. } => {
                        self.weigh(&tile, weights, *sign, search, sink)
                    }
                }
            }
        }
        GO_ON
    }

    /// The part of `tile` whose sums may be in the window, if any. `below` is called with each part whose sums are
    /// all below the window.
    fn crossed(&self, tile: &Part, mut below: impl FnMut(Part)) -> Option<Part> {
        let mut part = tile.clone();
        for list in [PIVOTS, ROWS, COLUMNS, PIVOTS] {
            let reaching = self.reaching(&part, list);
            part[list].end = reaching.start;
            below(part.clone());
            part[list] = Some(reaching).filter(|values| !values.is_empty())?;
        }
        Some(part)
    }

    fn report(&self, part: &Part, search: &mut dyn TileSearch<'a, W>, sink: &mut dyn Sink) -> Flow {
        let (mut counters, mut hits, mut count) = (Counters::default(), [[0; 3]; BATCH], 0);
        let mut keep = |places: [usize; 3]| {
            let hit @ [row, pivot, column] =
                from_fn(|list| (part[list].start + places[list]) as u32);
            hits[count] = self.three.in_callers_order(hit);
            count += usize::from(!self.three.is_one_list | (row <= pivot) & (pivot <= column));
            if count < BATCH {
                return GO_ON;
            }
            count = 0;
            sink.triples(&hits)
        };
        let flow = search.report(self.lists(part), &self.window, &mut counters, &mut keep);
        sink.totals().counters += counters;
        flow?;
        sink.triples(&hits[..count])
    }

    /// Splits the pivots of `tile` into ranges, each with the number of orderings that one of its triples stands for.
    ///
    /// With one list, a tile takes only the pivots from its own strip of rows to its own strip of columns. A triple
    /// stands for six orderings if its values are in three different strips, for three if they are in two strips, and
    /// for one if they are in the same strip.
    fn pivots_by_orders(&self, [rows, pivots, columns]: &Part) -> [(i64, Range<usize>); 3] {
        if self.three.is_one_list && rows != columns {
            [
                (3, rows.clone()),
                (6, rows.end..columns.start),
                (3, columns.clone()),
            ]
        } else {
            [(1, pivots.clone()), (0, 0..0), (0, 0..0)]
        }
    }

    fn weigh(
        &self,
        tile: &Part,
        weights: &[&[i64]; 3],
        sign: i64,
        search: &mut dyn TileSearch<'a, W>,
        sink: &mut dyn Sink,
    ) {
        let split = |part: Part| {
            self.pivots_by_orders(tile)
                .into_iter()
                .filter_map(move |(orders, pivots)| {
                    let mut part = part.clone();
                    part[PIVOTS] = common(&part[PIVOTS], &pivots);
                    (!part.iter().any(Range::is_empty)).then_some((sign * orders, part))
                })
        };
        let totals = sink.totals();
        let crossed = self.crossed(tile, |below| {
            for (orders, part) in split(below) {
                let [rows, pivots, columns]: [i64; 3] = from_fn(|list| {
                    self.earlier[list][part[list].end] - self.earlier[list][part[list].start]
                });
                let cells = i128::from(rows) * i128::from(columns);
                totals.tally.add_product(cells * i128::from(orders), pivots);
            }
        });
        for (orders, part) in crossed.into_iter().flat_map(in_sweeps).flat_map(split) {
            let weights = from_fn(|list| &weights[list][part[list].clone()]);
            let tally = search.weigh(
                self.lists(&part),
                weights,
                &self.window[1],
                &mut totals.counters,
            );
            totals.tally.add_big(tally.total() * orders);
        }
    }
}

impl<W: Word> Job for Tiles<'_, W> {
    fn units(&self) -> usize {
        self.row_strips.len() * self.phases
    }

    fn worker(&self) -> Worker<'_> {
        let mut search = (self.new_search)();
        Box::new(move |unit, sink| self.run(unit, &mut *search, sink))
    }
}
