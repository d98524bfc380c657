//! One half's sums as keys, a slice at a time.
//!
//! A sum is an outer sum plus an inner one. The inner sums are sorted by residue, so those that bring an
//! outer sum into a slice are one run, and their keys take one vector addition.

use super::layout::second_part;
use crate::method::reduce::filter::KEY_MODULUS;
use crate::method::reduce::partial_sums::PartialSums;
use crate::number::{Word, add_residues};
use crate::parallel::Stage;
use crate::simd::{Backend, Simd, with_simd};
use crate::subproblem::{MAX_TERMS, Term, extents, tuples};
use std::ops::{ControlFlow, Range};

/// Inner sums that are taken without a branch, on every back end.
const STEP: usize = 16;
/// Sums of a part that are made at a time.
const BATCH: usize = 256;

/// How sums are sorted into slices.
#[derive(Clone, Copy)]
pub(super) struct Residues {
    pub modulus: u32,
    /// The most residues in a slice.
    pub longest_run: u32,
    /// The low bits that each outer and inner sum loses first.
    pub shift: usize,
}

/// An outer or an inner sum.
#[derive(Clone, Copy, Default)]
struct Part {
    residue: u32,
    key: u32,
    /// Where the two parts are linked, an inner sum needs a mark no lower than the outer sum's.
    mark: i32,
    /// What it adds to the code of the half's tuple.
    code: i64,
}

/// An outer sum, with the residue that cancels it.
#[derive(Clone, Copy)]
struct Outer {
    opposite: u32,
    key: u32,
    mark: i32,
}

pub(super) struct Side {
    modulus: u32,
    is_linked: bool,
    outer: Vec<Outer>,
    outer_codes: Vec<i64>,
    /// Where the inner sums of each residue start. The first residues come again, so no run wraps around.
    starts: Vec<u32>,
    /// Both have a step's worth more, so that vectors can be read from any place.
    keys: Vec<u32>,
    marks: Vec<i32>,
    codes: Vec<i64>,
}

/// The keys of one slice, or of as much of it as fits.
#[derive(Default)]
pub(super) struct Keys {
    /// The slice's first residue, and how many it has.
    first: u32,
    width: u32,
    /// The outer sums that the keys are from, and where each one's keys end.
    outer: Range<usize>,
    ends: Vec<u32>,
    keys: Vec<u32>,
    count: usize,
}

impl Keys {
    pub fn start(&mut self, first: u32, width: u32) {
        self.first = first;
        self.width = width;
        self.outer = 0..0;
    }

    pub fn made(&self) -> &[u32] {
        &self.keys[..self.count]
    }
}

/// The sums of some terms, each taken from `total` if there is one. `mark` gets a sum's tuple.
fn parts<W: Word>(
    terms: &[Term<W>],
    residues: Residues,
    total: Option<&W>,
    mark: impl Fn(&[u32]) -> i32,
    stage: &mut dyn Stage,
) -> ControlFlow<(), Vec<Part>> {
    let sums = PartialSums::new(terms, false);
    let mut parts = Vec::with_capacity(tuples(&extents(terms)) as usize);
    let mut tuple = [0; MAX_TERMS];
    let add = |entries: &mut Vec<(W, i64)>| {
        for (sum, code) in entries.iter() {
            let quotient = sum.shifted_down(residues.shift);
            let quotient = total.map_or(quotient.clone(), |total| total.minus(&quotient));
            sums.decode(*code, &mut tuple);
            parts.push(Part {
                residue: quotient.residue(residues.modulus),
                key: quotient.residue(KEY_MODULUS),
                mark: mark(&tuple[..terms.len()]),
                code: *code,
            });
        }
        stage.made(entries.len())
    };
    sums.for_each_chunk(&sums.span(), BATCH, false, &mut Vec::new(), add)?;
    ControlFlow::Continue(parts)
}

impl Side {
    /// The sums of `terms`; or with a `total`, what they leave of that.
    pub fn new<W: Word>(
        terms: &[Term<W>],
        residues: Residues,
        total: Option<&W>,
        stage: &mut dyn Stage,
    ) -> ControlFlow<(), Side> {
        let (first_terms, second_terms) = terms.split_at(second_part(&extents(terms)));
        let link = &second_terms[0];
        let stride = i32::from(link.is_strict());
        let after_last = |tuple: &[u32]| tuple[tuple.len() - 1] as i32 + stride;
        let mut first = parts(first_terms, residues, total, after_last, stage)?;
        // The total is taken once, so the second part's sums are only negated.
        let zero = total.map(|_| W::ZERO);
        let start = |tuple: &[u32]| tuple[0] as i32;
        let second = parts(second_terms, residues, zero.as_ref(), start, stage)?;
        let radix: i64 = second_terms.iter().map(|term| term.len() as i64).product();
        first.iter_mut().for_each(|part| part.code *= radix);
        ControlFlow::Continue(Side::of_parts([first, second], link.is_linked, residues))
    }

    fn of_parts(mut parts: [Vec<Part>; 2], is_linked: bool, residues: Residues) -> Side {
        if parts[0].len() > parts[1].len() {
            parts.reverse();
            for part in parts.iter_mut().flatten() {
                part.mark = -part.mark;
            }
        }
        let modulus = residues.modulus;
        let [mut outer, mut inner] = parts;
        // Outer sums in this order read the inner ones from front to back.
        outer.sort_unstable_by_key(|part| (std::cmp::Reverse(part.residue), part.code));
        inner.sort_unstable_by_key(|part| (part.residue, part.code));
        let repeated = inner.partition_point(|part| part.residue < residues.longest_run);
        let mut starts = vec![0; (modulus + residues.longest_run) as usize + 1];
        for part in &inner {
            starts[part.residue as usize + 1] += 1;
        }
        starts.copy_within(1..=residues.longest_run as usize, modulus as usize + 1);
        for place in 1..starts.len() {
            starts[place] += starts[place - 1];
        }
        let padding = [Part::default(); STEP];
        let all = || inner.iter().chain(&inner[..repeated]).chain(&padding);
        let of_outer = |part: &Part| Outer {
            opposite: (modulus - part.residue) % modulus,
            key: part.key,
            mark: part.mark,
        };
        Side {
            modulus,
            is_linked,
            outer: outer.iter().map(of_outer).collect(),
            outer_codes: outer.iter().map(|part| part.code).collect(),
            starts,
            keys: all().map(|part| part.key).collect(),
            marks: all().map(|part| part.mark).collect(),
            codes: all().map(|part| part.code).collect(),
        }
    }

    /// The inner sums that bring `outer` into the slice that starts at the residue `first`.
    #[inline(always)]
    fn run(&self, outer: &Outer, first: u32, width: u32) -> Range<usize> {
        let residue = add_residues(first, outer.opposite, self.modulus) as usize;
        self.starts[residue] as usize..self.starts[residue + width as usize] as usize
    }

    /// Replaces `out` by the slice's next keys, about `most` at most. Says whether the slice had more.
    pub fn make_more(&self, backend: Backend, most: usize, out: &mut Keys) -> bool {
        out.outer = out.outer.end..out.outer.end;
        let Some(next) = self.outer.get(out.outer.start) else {
            return false;
        };
        // Even a run that is longer than that must fit.
        let room = most.max(self.run(next, out.first, out.width).len()) + STEP;
        out.keys.resize(room.max(out.keys.len()), 0);
        out.ends.resize(self.outer.len(), 0);
        match self.is_linked {
            true => with_simd!(backend, simd => self.make::<_, true>(simd, room, out)),
            false => with_simd!(backend, simd => self.make::<_, false>(simd, room, out)),
        }
        true
    }

    #[inline(always)]
    fn make<S: Simd, const IS_LINKED: bool>(&self, simd: S, room: usize, out: &mut Keys) {
        let lanes = S::BYTES / 4;
        let modulus = simd.splat32(KEY_MODULUS);
        let largest = simd.splat32(KEY_MODULUS - 1);
        let Keys { first, width, .. } = *out;
        let keys = &mut out.keys[..room];
        let mut count = 0;
        let mut done = 0;
        for (outer, end) in self.outer[out.outer.start..].iter().zip(&mut out.ends) {
            let mut run = self.run(outer, first, width);
            if count + run.len() + STEP > room {
                break;
            }
            let outer_key = simd.splat32(outer.key);
            let outer_mark = simd.splat32(outer.mark as u32);
            loop {
                let length = (run.end - run.start).min(STEP);
                let inner = &self.keys[run.start..][..STEP];
                let marks = if IS_LINKED {
                    &self.marks[run.start..][..STEP]
                } else {
                    &[]
                };
                let into = &mut keys[count..][..STEP];
                let mut written = 0;
                for start in (0..STEP).step_by(lanes) {
                    let sums = simd.add32(simd.load(&inner[start..]), outer_key);
                    let sums = simd.sub32(sums, simd.and(simd.greater32(sums, largest), modulus));
                    if IS_LINKED {
                        let too_low = simd.greater32(outer_mark, simd.load(&marks[start..]));
                        let kept = simd.equal_elements32(too_low, simd.zero())
                            & ((1 << length) - 1) >> start;
                        simd.store(simd.compress32(sums, kept), &mut into[written.min(start)..]);
                        written += kept.count_ones() as usize;
                    } else {
                        simd.store(sums, &mut into[start..]);
                    }
                }
                count += if IS_LINKED { written } else { length };
                run.start += STEP;
                if run.start >= run.end {
                    break;
                }
            }
            *end = count as u32;
            done += 1;
        }
        out.count = count;
        out.outer.end += done;
    }

    /// The codes of the tuples whose keys are at these ascending places.
    pub fn codes(&self, keys: &Keys, places: &[u32]) -> Vec<i64> {
        let ends = &keys.ends[..keys.outer.len()];
        let mut codes = Vec::with_capacity(places.len());
        let mut places = places.iter().copied().peekable();
        while let Some(&place) = places.peek() {
            let number = ends.partition_point(|&end| end <= place);
            let start = number.checked_sub(1).map_or(0, |before| ends[before]);
            let outer = &self.outer[keys.outer.start + number];
            let run = self.run(outer, keys.first, keys.width);
            let in_order = run.filter(|&inner| !self.is_linked || self.marks[inner] >= outer.mark);
            for (inner, key_place) in in_order.zip(start..) {
                if places.next_if_eq(&key_place).is_some() {
                    codes.push(self.outer_codes[keys.outer.start + number] + self.codes[inner]);
                }
            }
        }
        codes
    }
}
