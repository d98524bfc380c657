//! Makes the keys of the sums of one half of the terms, a slice at a time. A *key* is a sum modulo a fixed 31-bit
//! prime, and a *slice* is the sums that have given residues by a smaller modulus.
//!
//! The half's terms are in two parts, so a sum is an *outer* sum from one part plus an *inner* sum from the other.
//! The inner sums are sorted by residue, so those that bring one outer sum into the slice are neighbours. They are
//! that outer sum's *run*, and one vector addition makes the run's keys.
//!
//! Take the modulus 7 and the slice of residue 2. Two residues add up to at most 12, so their total must be 2 or 9.
//! The outer residues 0, 1, 2 make 2 with the inner residues 2, 1, 0, and the outer residues 3 to 6 make 9 with 6
//! down to 3. The outer sums for one such total are a *leg* of the slice.
//!
//! So that no sum is made in two orders, an inner sum joins an outer sum only if its *rank* is no lower.

use super::parts::{Link, PartSum, Parts, Residues};
use crate::method::reduce::filter::KEY_MODULUS;
use crate::number::{Word, add_residues};
use crate::parallel::Stage;
use crate::simd::{Backend, Simd, with_simd};
use crate::subproblem::Term;
use std::ops::{ControlFlow, Range};

/// This many inner sums are taken without a branch, whatever the instruction set.
const STEP: usize = 16;
/// The search for the run that a key came from skips this many runs at a time.
const STRIDE: usize = 64;

/// The fields of an outer sum that are needed to make keys.
#[derive(Clone, Copy)]
struct Outer {
    residue: u32,
    /// Its key less the keys' modulus. Adding an inner key then gives the sum's key, or a negative number.
    lowered_key: u32,
    rank: i32,
}

pub(super) struct Side {
    residues: Residues,
    /// The residue of the constant that is added to every sum.
    constant: u32,
    link: Link,
    outer: Vec<Outer>,
    outer_codes: Vec<i64>,
    /// Where the inner sums of each residue start. The table has room for a slice below the first residue
    /// and above the last, so no look-up needs a test.
    starts: Vec<u32>,
    /// These describe the inner sums. They have `STEP` more entries, so that vectors can be read from any place.
    keys: Vec<u32>,
    ranks: Vec<i32>,
    codes: Vec<i64>,
}

/// The outer sums whose residues make one total with those of their runs. If a slice has several residues, a leg has
/// as many neighbouring totals.
#[derive(Clone, Default)]
struct Leg {
    outer: Range<usize>,
    /// An outer sum's run starts at this entry of `Side::starts`, less the outer sum's residue.
    entry: usize,
}

/// The keys of one slice, or of as many of its runs as fit in memory.
#[derive(Default)]
pub(super) struct Keys {
    legs: [Leg; 3],
    /// The residues in the slice.
    width: usize,
    /// The runs that the keys are from. A slice's runs are numbered through all of its legs.
    pub runs: Range<usize>,
    /// Where each of those runs ends among the keys.
    ends: Vec<u32>,
    keys: Vec<u32>,
    count: usize,
}

impl Keys {
    pub fn made(&self) -> &[u32] {
        &self.keys[..self.count]
    }

    /// What is left of the leg that has the run with this number, from that run on.
    fn leg_from(&self, mut run: usize) -> Option<Leg> {
        for leg in &self.legs {
            if run < leg.outer.len() {
                let outer = leg.outer.start + run..leg.outer.end;
                return Some(Leg { outer, ..*leg });
            }
            run -= leg.outer.len();
        }
        None
    }
}

impl Side {
    /// The side for the sums of `terms`. If a `total` is given, it is for that total less each sum.
    pub fn new<W: Word>(
        terms: &[Term<W>],
        residues: Residues,
        total: Option<&W>,
        stage: &mut dyn Stage,
    ) -> ControlFlow<(), Side> {
        let parts = Parts::new(terms, residues, total.is_some(), stage)?;
        let moduli = [residues.modulus, KEY_MODULUS];
        let constant = moduli.map(|modulus| total.map_or(0, |total| total.residue(modulus)));
        ControlFlow::Continue(Side::of_parts(parts, residues, constant))
    }

    fn of_parts(parts: Parts, residues: Residues, [constant, constant_key]: [u32; 2]) -> Side {
        let Parts { outer, inner, link } = parts;
        let room = residues.widest_slice as usize;
        let mut starts = vec![0; residues.modulus as usize + 2 * room + 1];
        for sum in &inner {
            starts[room + sum.residue as usize + 1] += 1;
        }
        for place in 1..starts.len() {
            starts[place] += starts[place - 1];
        }
        let padding = [PartSum::default(); STEP];
        let padded = || inner.iter().chain(&padding);
        let of_outer = |sum: &PartSum| Outer {
            residue: sum.residue,
            lowered_key: add_residues(sum.key, constant_key, KEY_MODULUS).wrapping_sub(KEY_MODULUS),
            rank: sum.rank,
        };
        Side {
            residues,
            constant,
            link,
            outer: outer.iter().map(of_outer).collect(),
            outer_codes: outer.iter().map(|sum| sum.code).collect(),
            starts,
            keys: padded().map(|sum| sum.key).collect(),
            ranks: padded().map(|sum| sum.rank).collect(),
            codes: padded().map(|sum| sum.code).collect(),
        }
    }

    /// Readies `out` for the slice with these `residues`, which may lie partly outside the modulus.
    pub fn start(&self, residues: Range<i64>, out: &mut Keys) {
        let modulus = i64::from(self.residues.modulus);
        let width = residues.end - residues.start;
        let first = (residues.start - i64::from(self.constant)).rem_euclid(modulus);
        let up_to = |residue: i64| {
            (self.outer).partition_point(|outer| i64::from(outer.residue) <= residue)
        };
        out.legs = [first - modulus, first, first + modulus].map(|least_total| {
            let largest_total = least_total + width - 1;
            // In a pair the outer sum has the smaller residue.
            let largest_outer = match self.link {
                Link::Pair { .. } => largest_total.div_euclid(2),
                _ => largest_total,
            };
            Leg {
                outer: up_to(least_total - modulus)..up_to(largest_outer),
                entry: (least_total + i64::from(self.residues.widest_slice)).max(0) as usize,
            }
        });
        out.width = width as usize;
        out.runs = 0..0;
    }

    /// The run of `outer`: the places of the inner sums, in so many residues, that bring it into the slice.
    /// `entry` is that of its leg. If the caller `tests_ranks`, the run still has the sums whose rank is
    /// too low.
    #[inline(always)]
    fn run(&self, outer: &Outer, entry: usize, width: usize, tests_ranks: bool) -> Range<usize> {
        let starts = &self.starts[entry.wrapping_sub(outer.residue as usize)..];
        let least = if tests_ranks { 0 } else { outer.rank as u32 };
        starts[0].max(least) as usize..starts[width].max(least) as usize
    }

    /// Replaces `out` by the slice's next keys, about `most` at most. Says whether the slice had more.
    pub fn make_more(&self, backend: Backend, most: usize, out: &mut Keys) -> bool {
        out.runs = out.runs.end..out.runs.end;
        out.count = 0;
        let Some(leg) = out.leg_from(out.runs.start) else {
            return false;
        };
        // Even a run that is longer than `most` must fit.
        let first = self.run(&self.outer[leg.outer.start], leg.entry, out.width, true);
        let room = most.max(first.len()) + STEP;
        out.keys.resize(room.max(out.keys.len()), 0);
        let runs = out.legs.iter().map(|leg| leg.outer.len()).sum();
        out.ends.resize(out.ends.len().max(runs), 0);
        while let Some(leg) = out.leg_from(out.runs.end) {
            let done = match self.link {
                Link::Ranks => {
                    with_simd!(backend, simd => self.make::<_, true>(simd, &leg, room, out))
                }
                _ => with_simd!(backend, simd => self.make::<_, false>(simd, &leg, room, out)),
            };
            out.runs.end += done;
            if done < leg.outer.len() {
                break;
            }
        }
        true
    }

    /// Appends the keys of the leg's runs for as long as there is `room`, and returns the number of runs done.
    #[inline(always)]
    fn make<S: Simd, const TESTS_RANKS: bool>(
        &self,
        simd: S,
        leg: &Leg,
        room: usize,
        out: &mut Keys,
    ) -> usize {
        let lanes = S::BYTES / 4;
        let modulus = simd.splat32(KEY_MODULUS);
        let keys = &mut out.keys[..room];
        let ends = &mut out.ends[out.runs.len()..];
        let width = out.width;
        let mut count = out.count;
        let mut done = 0;
        for (outer, end) in self.outer[leg.outer.clone()].iter().zip(ends) {
            let mut run = self.run(outer, leg.entry, width, TESTS_RANKS);
            if count + (run.end - run.start) + STEP > room {
                break;
            }
            let outer_key = simd.splat32(outer.lowered_key);
            let outer_rank = simd.splat32(outer.rank as u32);
            loop {
                let length = (run.end - run.start).min(STEP);
                let inner = &self.keys[run.start..][..STEP];
                let ranks = if TESTS_RANKS {
                    &self.ranks[run.start..][..STEP]
                } else {
                    &[]
                };
                let into = &mut keys[count..][..STEP];
                let mut written = 0;
                for start in (0..STEP).step_by(lanes) {
                    let sums = simd.add32(simd.load(&inner[start..]), outer_key);
                    let is_negative = simd.greater32(simd.zero(), sums);
                    let sums = simd.add32(sums, simd.and(is_negative, modulus));
                    if TESTS_RANKS {
                        let too_low = simd.greater32(outer_rank, simd.load(&ranks[start..]));
                        let kept = simd.equal_elements32(too_low, simd.zero())
                            & ((1 << length) - 1) >> start;
                        simd.store(simd.compress32(sums, kept), &mut into[written.min(start)..]);
                        written += kept.count_ones() as usize;
                    } else {
                        simd.store(sums, &mut into[start..]);
                    }
                }
                count += if TESTS_RANKS { written } else { length };
                run.start += STEP;
                // The ranks of one residue descend, so after one that is too low all are.
                if run.start >= run.end || (TESTS_RANKS && width == 1 && written < STEP) {
                    break;
                }
            }
            *end = count as u32;
            done += 1;
        }
        out.count = count;
        done
    }

    /// The codes of the tuples whose keys are at these ascending `places`. It leaves out the tuples in
    /// the first and the last `margin` residues of the slice.
    pub fn codes(&self, keys: &Keys, places: &[u32], margin: usize) -> Vec<i64> {
        let tests_ranks = self.link == Link::Ranks;
        let ends = &keys.ends[..keys.runs.len()];
        let mut codes = Vec::with_capacity(places.len());
        let mut number = 0;
        let mut places = places.iter().copied().peekable();
        while let Some(&place) = places.peek() {
            // Going forward in strides reads the memory in order, which a binary search of all runs would not.
            while ends.get(number + STRIDE).is_some_and(|&end| end <= place) {
                number += STRIDE;
            }
            number +=
                ends[number..ends.len().min(number + STRIDE)].partition_point(|&end| end <= place);
            let start = number.checked_sub(1).map_or(0, |before| ends[before]);
            let leg = keys.leg_from(keys.runs.start + number);
            let Leg { outer, entry } = leg.expect("every key is from a run");
            let outer_code = self.outer_codes[outer.start];
            let outer = &self.outer[outer.start];
            let run = self.run(outer, entry, keys.width, tests_ranks);
            let wanted = self.run(outer, entry + margin, keys.width - 2 * margin, tests_ranks);
            let made = run.filter(|&inner| !tests_ranks || self.ranks[inner] >= outer.rank);
            for (inner, key_place) in made.zip(start..) {
                if places.next_if_eq(&key_place).is_some() && wanted.contains(&inner) {
                    codes.push(self.code(outer_code, self.codes[inner]));
                }
            }
        }
        codes
    }

    fn code(&self, outer: i64, inner: i64) -> i64 {
        match self.link {
            // A pair was made in the order of its residues, but a tuple is in the order of its values.
            Link::Pair { values } => outer.min(inner) * values + outer.max(inner),
            _ => outer + inner,
        }
    }
}
