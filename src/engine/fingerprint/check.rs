//! Checks the sieve's *candidates*: the pairs of a row and a pivot that their small residues did not rule out.
//!
//! The values of the three lists are *rows*, *pivots* and *columns*. A *request* is a sum of a row and a pivot that
//! some column, the request's *owner*, needs. All of these are sorted into *buckets* by residue, and a *place* is an
//! index in that order. A *tag* is a 31-bit residue. A pair and a request with equal tags make a *match*, and a match
//! whose exact sum is accepted is a *hit*.
//!
//! Where solutions are many, a branch on whether a candidate is one cannot be predicted. So each stage goes over all
//! of its input, writing each result first and only then deciding whether to keep it.

use super::arrangement::Arrangement;
use super::buckets::{Buckets, TAG_MODULUS};
use super::pass::Pass;
use super::shape::MAX_LANES;
use super::sieve::Candidate;
use super::wanted::Lanes;
use crate::engine::three_lists::{COLUMNS, PIVOTS, ROWS, ThreeLists};
use crate::number::{Word, add_residues};
use crate::simd::{Backend, Simd, with_simd};

/// The number of tags that are compared at once, without a branch. When the sieve's tables have 16 entries, nearly
/// every bucket has at most this many requests.
const WINDOW: usize = Buckets::SPARE_TAGS;

/// Finds the columns whose requests have the same tag as a candidate's row plus its pivot.
#[derive(Default)]
pub(super) struct Matcher {
    /// A row's place, a pivot's place, and their bucket of requests.
    pairs: Vec<[u32; 3]>,
    /// A row's place, a pivot's place, and a request's owner.
    matches: Vec<[u32; 3]>,
}

fn make_room(buffer: &mut Vec<[u32; 3]>, length: usize) {
    if buffer.len() < length {
        buffer.resize(2 * length, [0; 3]);
    }
}

impl Matcher {
    pub fn matches(
        &mut self,
        (backend, arrangement): (Backend, &Arrangement),
        (pass, lanes): (&Pass, Lanes),
        candidates: &[Candidate],
    ) -> &mut [[u32; 3]] {
        let count = with_simd!(backend, simd => {
            let pairs = self.spell_out(arrangement, pass, candidates);
            self.match_tags(simd, arrangement, pairs, lanes)
        });
        &mut self.matches[..count]
    }

    /// Writes a pair for each row of each candidate, and returns their number.
    #[inline(always)]
    fn spell_out(
        &mut self,
        arrangement: &Arrangement,
        pass: &Pass,
        candidates: &[Candidate],
    ) -> usize {
        let mut count = 0;
        for candidate in candidates {
            make_room(&mut self.pairs, count + MAX_LANES + 1);
            let mut lanes = candidate.lanes;
            while lanes != 0 {
                for _ in 0..2 {
                    let (row, bucket) = pass.rows[lanes.trailing_zeros() as usize % MAX_LANES];
                    let bucket =
                        add_residues(bucket, candidate.pivot_bucket, arrangement.moduli.buckets);
                    self.pairs[count] = [row, candidate.pivot, bucket];
                    count += usize::from(lanes != 0);
                    lanes &= lanes.wrapping_sub(1);
                }
            }
        }
        count
    }

    #[inline(always)]
    fn match_tags<S: Simd>(
        &mut self,
        simd: S,
        arrangement: &Arrangement,
        pairs: usize,
        lanes: Lanes,
    ) -> usize {
        let (requests, is_any_order) = (&arrangement.requests, !arrangement.is_one_list());
        let (row_tags, pivot_tags) = (&arrangement.rows.tags[..], &arrangement.pivots().tags[..]);
        let mut count = 0;
        for &[row, pivot, bucket] in &self.pairs[..pairs] {
            let tag = add_residues(
                row_tags[row as usize],
                pivot_tags[pivot as usize],
                TAG_MODULUS,
            );
            let is_pair_in_order = (pivot <= row) == (lanes == Lanes::Second);
            let places = requests.places(bucket);
            let mut start = places.start as usize;
            loop {
                make_room(&mut self.matches, count + WINDOW + 1);
                let left = places.end as usize - start;
                let mut equal = equal_tags(simd, &requests.tags[start..], tag);
                equal &= (1 << left.min(WINDOW)) - 1;
                loop {
                    let place = start + (equal.trailing_zeros() % 64) as usize;
                    let column = requests.owners.get(place).copied().unwrap_or(0);
                    self.matches[count] = [row, pivot, column];
                    let is_in_order = is_any_order | is_pair_in_order & (pivot.max(row) <= column);
                    count += usize::from((equal != 0) & is_in_order);
                    equal &= equal.wrapping_sub(1);
                    if equal == 0 {
                        break;
                    }
                }
                start += WINDOW;
                if start >= places.end as usize {
                    break;
                }
            }
        }
        count
    }
}

/// A bit for each of the first [`WINDOW`] of `tags` that is `tag`.
#[inline(always)]
fn equal_tags<S: Simd>(simd: S, tags: &[u32], tag: u32) -> u64 {
    let (tags, tag, mut equal) = (&tags[..WINDOW], simd.splat32(tag), 0);
    for first in (0..WINDOW).step_by(S::BYTES / 4) {
        equal |= simd.equal_elements32(simd.load(&tags[first..]), tag) << first;
    }
    equal
}

/// Checks matches on the exact values. It is the only part of a running search that depends on the number type.
pub(super) trait Verifier: Sync {
    /// Moves the matches that are hits to the front, rewritten as indices into the caller's lists, and returns their
    /// number.
    fn keep_hits(&self, arrangement: &Arrangement, matches: &mut [[u32; 3]]) -> usize;
}

pub(super) struct ExactValues<'a, W> {
    three: ThreeLists<'a, W>,
    window: [W; 2],
    /// A copy of the rows in order of place, so that neighbouring places share cache lines. It is empty unless the
    /// three lists are one list of primitive integers.
    rows: Vec<W>,
}

impl<'a, W: Word> ExactValues<'a, W> {
    pub fn new(three: ThreeLists<'a, W>, window: [W; 2], arrangement: &Arrangement) -> Self {
        let by_place = |&index: &u32| three.lists[ROWS][index as usize].clone();
        let is_copied = three.is_one_list && W::IS_PRIMITIVE;
        ExactValues {
            rows: arrangement
                .rows
                .owners
                .iter()
                .filter(|_| is_copied)
                .map(by_place)
                .collect(),
            three,
            window,
        }
    }
}

impl<W: Word> Verifier for ExactValues<'_, W> {
    fn keep_hits(&self, arrangement: &Arrangement, matches: &mut [[u32; 3]]) -> usize {
        let (lists, [low, high], mut hits) = (&self.three.lists, &self.window, 0);
        let (rows, pivots) = (
            &arrangement.rows.owners[..],
            &arrangement.pivots().owners[..],
        );
        for number in 0..matches.len() {
            let [row, pivot, column] = matches[number].map(|place| place as usize);
            let (a, b) = (rows[row], pivots[pivot]);
            let (c, triple) = if self.three.is_one_list {
                let c = rows[column];
                let middle = a.min(b).max(a.max(b).min(c));
                (c, [a.min(b).min(c), middle, a.max(b).max(c)])
            } else {
                (column as u32, [a, b, column as u32])
            };
            let sum = if self.rows.is_empty() {
                let partial = lists[ROWS][a as usize].plus(&lists[PIVOTS][b as usize]);
                partial.plus(&lists[COLUMNS][c as usize])
            } else {
                self.rows[row]
                    .plus(&self.rows[pivot])
                    .plus(&self.rows[column])
            };
            matches[hits] = self.three.in_callers_order(triple);
            hits += usize::from((*low <= sum) & (sum <= *high));
        }
        hits
    }
}
