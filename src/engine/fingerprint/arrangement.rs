//! Rows in groups, pivots in stretches, columns in tables, and which of them must meet.

use super::buckets::{Buckets, Group, Moduli};
use super::rounding::Rounding;
use super::shape::{MAX_FIELDS, Shape};
use crate::engine::three_lists::{COLUMNS, PIVOTS, ROWS, ThreeLists};
use crate::number::Word;
use std::{borrow::Cow, ops::Range};

/// Pivot buckets sieved before their candidates are checked: the buffers stay in the first cache.
const STRETCH: usize = 96;
/// Bits in a table's entry. The requests of a bucket take them in turn.
const SLOTS: usize = 8;

/// Neighbouring buckets that hold pivots.
pub(super) struct Stretch {
    numbers: Range<u32>,
    /// Sorted by size, so that the loops over them end predictably.
    pub buckets: Vec<PivotBucket>,
    /// For each pivot in that order and each field, where the sieve finds the rows' indices for
    /// the pivot's residue.
    pub offsets: Vec<[u16; MAX_FIELDS]>,
}

#[derive(Clone)]
pub(super) struct PivotBucket {
    pub number: u32,
    /// Its first pivot's place among all pivots, and its pivots' places in the stretch.
    pub first: u32,
    pub own: Range<u32>,
}

pub(super) struct Arrangement {
    pub shape: Shape,
    pub moduli: Moduli,
    pub rows: Buckets,
    /// `None` with one list, whose pivots are its rows.
    pivots: Option<Buckets>,
    /// Each request's owner is its column: with one list a place, otherwise an index.
    pub requests: Buckets,
    /// For each bucket of requests and each field, a table of `shape.group` entries. An entry has
    /// the bits of the slots that hold a request with that residue. All come twice, so that
    /// counting on from any bucket needs no wrapping around.
    pub tables: Vec<u8>,
    pub groups: Vec<Group>,
    pub stretches: Vec<Stretch>,
    /// The residues that the quotients of a solution can add up to: the first, and how many.
    totals: (u32, u32),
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
            let print = |value: &W| moduli.print(&rounding.quotient(value));
            let prints: Vec<_> = three.lists[list].iter().map(print).zip(0..).collect();
            Buckets::new(&prints, moduli.buckets)
        };
        let rows = bucketed(ROWS);
        let pivots = (!three.is_one_list).then(|| bucketed(PIVOTS));
        let columns = three.lists[COLUMNS];
        let mut prints =
            Vec::with_capacity((columns.len() as f64 * 1.05 * rounding.requests) as usize);
        for owner in 0..columns.len() {
            let index = pivots
                .as_ref()
                .map_or_else(|| rows.owners[owner] as usize, |_| owner);
            let column = &columns[index];
            let (first, count) = rounding.requested(&low.minus(column), &high.minus(column));
            let mut print = moduli.print(&first);
            prints.push((print, owner as u32));
            for _ in 1..count {
                print = moduli.next(print);
                prints.push((print, owner as u32));
            }
        }
        let requests = Buckets::new(&prints, moduli.buckets);
        drop(prints);
        // The third quotient can lose one more than the two that make a request.
        let (first, count) = rounding.requested(low, high);
        let lost = u32::from(rounding.shift > 0);
        let first = (first.residue(moduli.buckets) + moduli.buckets - lost) % moduli.buckets;
        let own_pivots = pivots.as_ref().unwrap_or(&rows);
        Arrangement {
            shape,
            moduli,
            tables: tables(&requests, moduli, shape),
            groups: groups(&rows, shape),
            stretches: stretches(own_pivots, moduli, shape),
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

    /// The pivot buckets that neighbouring `groups` must meet.
    ///
    /// With one list a pivot's bucket comes no later than its row's, and the column's no earlier.
    /// The column's is a total less the other two, so the pivot's lies in one arc of residues.
    pub fn wanted(&self, groups: &[Group]) -> Wanted {
        let modulus = i64::from(self.moduli.buckets);
        let [first, last] = [0, groups.len() - 1].map(|group| i64::from(groups[group].bucket));
        let start = (i64::from(self.totals.0) - last + 1).rem_euclid(modulus);
        let length = i64::from(self.totals.1) - 1 + modulus + last - 2 * first;
        let end = |end: i64| end.clamp(0, last + 1) as u32;
        Wanted(if self.is_one_list() {
            [
                start as u32..end(start + length),
                0..end(start + length - modulus),
            ]
        } else {
            [0..self.moduli.buckets, 0..0]
        })
    }
}

pub(super) struct Wanted([Range<u32>; 2]);

impl Wanted {
    /// The wanted buckets of `stretch`, which are copied to `buffer` unless they are all.
    pub fn of<'a>(
        &self,
        stretch: &'a Stretch,
        buffer: &'a mut Vec<PivotBucket>,
    ) -> &'a [PivotBucket] {
        let Range { start, end } = stretch.numbers;
        if (self.0.iter()).any(|wanted| wanted.start <= start && end <= wanted.end) {
            return &stretch.buckets;
        }
        buffer.clear();
        if (self.0.iter()).any(|wanted| wanted.start.max(start) < wanted.end.min(end)) {
            let is_wanted = |all: &&PivotBucket| self.0.iter().any(|arc| arc.contains(&all.number));
            buffer.extend(stretch.buckets.iter().filter(is_wanted).cloned());
        }
        buffer
    }
}

fn tables(requests: &Buckets, moduli: Moduli, shape: Shape) -> Vec<u8> {
    let size = (shape.fields + 1) * shape.group;
    let mut tables = vec![0; moduli.buckets as usize * size];
    for (all, tables) in requests.iter().zip(tables.chunks_exact_mut(size)) {
        let fields = &requests.fields[all.places.start as usize..all.places.end as usize];
        for (slot, fields) in fields.iter().enumerate() {
            for (table, &residue) in tables.chunks_exact_mut(shape.group).zip(fields) {
                table[usize::from(residue) & (shape.group - 1)] |= 1 << (slot % SLOTS);
            }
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

/// Each bucket of rows, cut into groups.
fn groups(rows: &Buckets, shape: Shape) -> Vec<Group> {
    let cut = |Group { bucket, places }| {
        places.clone().step_by(shape.group).map(move |start| Group {
            bucket,
            places: start..places.end.min(start + shape.group as u32),
        })
    };
    rows.iter().flat_map(cut).collect()
}

fn stretches(pivots: &Buckets, moduli: Moduli, shape: Shape) -> Vec<Stretch> {
    let mut occupied: Vec<Group> = pivots.iter().filter(|all| !all.places.is_empty()).collect();
    let stretch = |buckets: &mut [Group]| {
        let mut stretch = Stretch {
            numbers: buckets[0].bucket..buckets[buckets.len() - 1].bucket + 1,
            buckets: Vec::with_capacity(buckets.len()),
            offsets: Vec::with_capacity(buckets.iter().map(|all| all.places.len()).sum()),
        };
        buckets.sort_by_key(|all| all.places.len());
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
                own: start as u32..stretch.offsets.len() as u32,
            });
        }
        stretch
    };
    occupied.chunks_mut(STRETCH).map(stretch).collect()
}
