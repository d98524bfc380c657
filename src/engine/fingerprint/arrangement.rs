//! Lays out the three lists for the *sieve*, which rules out pairs of a row and a pivot by their residues.
//!
//! The lists' values are *rows*, *pivots* and *columns*, and residues are taken of their *quotients*, the values
//! after rounding. A *request* is a sum of a row's and a pivot's quotients that some column needs. A *bucket* holds
//! the items with one residue modulo a prime, and a *place* is an index in bucket order. A *field* is a residue
//! modulo one of a few small numbers. Rows are cut into *groups* within a bucket, with one row for each *lane* (byte)
//! of a table look-up. Pivots are cut into *stretches* of neighbouring buckets. Requests go into tables, where each
//! is assigned one of eight *slots*, the bits of an entry.
//!
//! A bucket's first rows make its *main* group. The few rows that do not fit are its *overflow*, and a group of
//! overflow rows leaves most lanes idle. If the three lists are one list, overflow rows are therefore sieved as
//! pivots instead, against the main groups, and need their own groups only to meet each other.

use super::buckets::{Buckets, Group, Moduli};
use super::rounding::Rounding;
use super::shape::{MAX_FIELDS, Shape};
use crate::engine::three_lists::{COLUMNS, PIVOTS, ROWS, ThreeLists};
use crate::number::Word;
use crate::sorting::PlainSort;
use std::{borrow::Cow, hint::select_unpredictable, ops::Range};

/// The number of pivot buckets in a stretch. The pairs that pass the sieve are checked between stretches, so a short
/// stretch keeps their buffers in the L1 cache.
const STRETCH: usize = 96;

/// Neighbouring buckets that hold pivots.
pub(super) struct Stretch {
    pub numbers: Range<u32>,
    /// The buckets are sorted by size, so that the loops over their pivots end predictably.
    pub buckets: Vec<PivotBucket>,
    /// For each pivot, in the order of `buckets`, and each field: where the sieve finds the table indices that were
    /// prepared for the pivot's residue.
    pub offsets: Vec<[u16; MAX_FIELDS]>,
}

#[derive(Clone)]
pub(super) struct PivotBucket {
    pub number: u32,
    /// The place of the bucket's first pivot among all pivots. `pivots` is the bucket's range in the stretch's
    /// `offsets`.
    pub first: u32,
    pub pivots: Range<u32>,
}

pub(super) struct Arrangement {
    pub shape: Shape,
    pub moduli: Moduli,
    pub rows: Buckets,
    /// `None` with one list, whose pivots are its rows.
    pivots: Option<Buckets>,
    /// Each request's owner is the column that needs it. With one list the owner is a place among the rows; otherwise
    /// it is an index into the columns.
    pub requests: Buckets,
    /// For each bucket of requests and each field, a table of `shape.group` entries. An entry has the bits of the
    /// slots that hold a request with that residue. The whole sequence of tables is stored twice, so that counting on
    /// from any bucket needs no wrapping around.
    pub tables: Vec<u8>,
    pub main_groups: Vec<Group>,
    pub overflow_groups: Vec<Group>,
    pub stretches: Vec<Stretch>,
    /// With one list, the rows of the overflow groups as pivots.
    pub overflow_stretches: Vec<Stretch>,
    /// The buckets that the sum of a solution's three quotients can fall in: the first bucket, and their number.
    pub totals: (u32, u32),
}

impl Arrangement {
    pub fn new<W: Word>(
        three: &ThreeLists<W>,
        [low, high]: &[W; 2],
        rounding: Rounding,
        shape: Shape,
    ) -> Arrangement {
        let quotients = |list: usize| match rounding.shift {
            0 => Cow::Borrowed(three.lists[list]),
            _ => (three.lists[list]
                .iter()
                .map(|value| rounding.quotient(value)))
            .collect(),
        };
        let moduli = Moduli::choose(&quotients(COLUMNS), shape);
        let bucketed = |list: usize| {
            let values = three.lists[list].iter();
            let quotients = values.map(|value| (rounding.quotient(value), 1));
            Buckets::new(quotients, &moduli)
        };
        let rows = bucketed(ROWS);
        let pivots = (!three.is_one_list).then(|| bucketed(PIVOTS));
        let mut columns = Cow::Borrowed(three.lists[COLUMNS]);
        if three.is_one_list {
            // In a loop of their own, the cache misses of these scattered reads overlap.
            let by_place = |&index: &u32| columns[index as usize].clone();
            columns = rows.owners.iter().map(by_place).collect();
        }
        let requested = |column: &W| rounding.requested(&low.minus(column), &high.minus(column));
        let requests = Buckets::new(columns.iter().map(requested), &moduli);
        drop(columns);
        // `requested` allows for rounding two values down. With a third value, the sum of quotients can be one less
        // still.
        let (first, count) = rounding.requested(low, high);
        let lost = u32::from(rounding.shift > 0);
        let first = (first.residue(moduli.buckets) + moduli.buckets - lost) % moduli.buckets;
        let all_pivots = pivots.as_ref().unwrap_or(&rows);
        let split = || rows.iter().map(|all| all.split(shape.group));
        let overflows = || split().map(|[_, overflow]| overflow);
        let overflow_pivots = overflows().filter(|_| three.is_one_list);
        Arrangement {
            shape,
            moduli,
            tables: tables(&requests, moduli, shape),
            main_groups: groups(split().map(|[main, _]| main), shape),
            overflow_groups: groups(overflows(), shape),
            stretches: stretches(all_pivots, all_pivots.iter(), moduli, shape),
            overflow_stretches: stretches(&rows, overflow_pivots, moduli, shape),
            totals: (first, count + lost),
            rows,
            pivots,
            requests,
        }
    }

    pub fn is_one_list(&self) -> bool {
        self.pivots.is_none()
    }

    pub fn pivots(&self) -> &Buckets {
        self.pivots.as_ref().unwrap_or(&self.rows)
    }
}

/// Chooses one of the `open` slots for a request. For each field, `agreeing` gives the slots that already have the
/// request's residue.
///
/// A slot is open until it is taken, and all slots open again once all are taken. A slot lets through every mixture
/// of its requests' residues, so each residue that its requests share about halves its false matches. The choice
/// therefore prefers a slot that agrees in two fields or more, and then a slot that agrees in one.
#[inline(always)]
fn choose_slot(open: u8, agreeing: impl Iterator<Item = u8>) -> u8 {
    let (mut once, mut twice) = (0, 0);
    for slots in agreeing {
        twice |= once & slots;
        once |= open & slots;
    }
    let best = select_unpredictable(once != 0, once, open);
    let best = select_unpredictable(twice != 0, twice, best);
    best & best.wrapping_neg()
}

fn tables(requests: &Buckets, moduli: Moduli, shape: Shape) -> Vec<u8> {
    let size = (shape.fields + 1) * shape.group;
    let mut tables = Vec::with_capacity(2 * moduli.buckets as usize * size);
    tables.resize(moduli.buckets as usize * size, 0);
    for (all, tables) in requests.iter().zip(tables.chunks_exact_mut(size)) {
        let fields = &requests.fields[all.places.start as usize..all.places.end as usize];
        let mut open = 0;
        for fields in fields {
            let entry = |field: usize| {
                field * shape.group + (usize::from(fields[field]) & (shape.group - 1))
            };
            if open == 0 {
                open = u8::MAX;
            }
            let slot = choose_slot(open, (0..shape.fields).map(|field| tables[entry(field)]));
            open ^= slot;
            (0..=shape.fields).for_each(|field| tables[entry(field)] |= slot);
        }
    }
    tables.extend_from_within(..);
    tables
}

fn offsets(fields: &[u8; MAX_FIELDS], moduli: Moduli, shape: Shape) -> [u16; MAX_FIELDS] {
    let mut earlier = 0;
    std::array::from_fn(|field| {
        let choice = earlier + u16::from(fields[field]);
        earlier += u16::from(moduli.fields[field]);
        choice * shape.lanes as u16
    })
}

/// Cuts each of `rows` into groups that fit their lanes.
fn groups(rows: impl Iterator<Item = Group>, shape: Shape) -> Vec<Group> {
    let cut = |Group { bucket, places }| {
        places.clone().step_by(shape.group).map(move |start| Group {
            bucket,
            places: start..places.end.min(start + shape.group as u32),
        })
    };
    rows.flat_map(cut).collect()
}

/// Cuts the non-empty buckets in `some`, whose places refer to `pivots`, into stretches.
fn stretches(
    pivots: &Buckets,
    some: impl Iterator<Item = Group>,
    moduli: Moduli,
    shape: Shape,
) -> Vec<Stretch> {
    let mut occupied: Vec<Group> = some.filter(|all| !all.places.is_empty()).collect();
    let stretch = |buckets: &mut [Group]| {
        let mut stretch = Stretch {
            numbers: buckets[0].bucket..buckets[buckets.len() - 1].bucket + 1,
            buckets: Vec::with_capacity(buckets.len()),
            offsets: Vec::with_capacity(buckets.iter().map(|all| all.places.len()).sum()),
        };
        buckets.plain_sort_by_key(|all| all.places.len());
        for Group { bucket, places } in buckets {
            let (start, fields) = (
                stretch.offsets.len(),
                &pivots.fields[places.start as usize..places.end as usize],
            );
            stretch
                .offsets
                .extend(fields.iter().map(|fields| offsets(fields, moduli, shape)));
            stretch.buckets.push(PivotBucket {
                number: *bucket,
                first: places.start,
                pivots: start as u32..stretch.offsets.len() as u32,
            });
        }
        stretch
    };
    occupied.chunks_mut(STRETCH).map(stretch).collect()
}
