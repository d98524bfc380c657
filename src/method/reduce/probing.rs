//! Finds one solution for each of many *windows* (ranges of accepted sums), where each window has many solutions. A
//! *tuple* is an index for each term, and a *hit* is a tuple whose sum is in a window.
//!
//! Listing all hits would find every window thousands of times over. So the terms are split into two halves. The
//! right half's sums are put in a table once, and each window tries left sums until the table has what is missing. To
//! write 100 as two primes, a *probe* tries 43 and misses 57, and the next tries 47 and finds 53.
//!
//! A half with too many sums is only sampled, and a window gets only so many probes. So a window that
//! ends without a hit may still have one.

use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Job, Sink, Worker};
use crate::random::Draws;
use crate::subproblem::{Admits, MAX_TERMS, Term};
use std::ops::Range;

/// This many windows form one unit of the job, which one thread does.
const UNIT: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct ProbingLayout {
    /// The tuples to draw for the left and the right half. A half of one term takes all its values instead.
    pub draws: [usize; 2],
    pub most_probes: usize,
}

/// Some tuples of one half, in ascending order of their sums.
struct Half<W> {
    sums: Vec<W>,
    /// For each sum, its number among the `tuples`.
    numbers: Vec<u32>,
    tuples: Vec<u32>,
    terms: usize,
    /// Where the sums of each bucket start. A sum's bucket is its distance from the least, without the low `shift`
    /// bits. There are several buckets for each sum, so most are empty.
    buckets: Vec<u32>,
    shift: usize,
}

impl<W: Word> Half<W> {
    fn new(terms: &[Term<W>], count: usize, draws: &mut Draws) -> Self {
        let mut tuples = Vec::new();
        let mut entries = Vec::new();
        if let [term] = terms {
            tuples.extend(term.live.clone().map(|index| index as u32));
            entries.extend(term.values().iter().cloned().zip(0..));
        } else {
            for number in 0..count as i64 {
                let mut sum = W::ZERO;
                for term in terms {
                    let index = term.live.start + draws.index(term.len());
                    tuples.push(index as u32);
                    sum = sum.plus(&term.all_values[index]);
                }
                entries.push((sum, number));
            }
        }
        let sorted = super::Chunk::new(&mut entries, false);
        let first_number = |sum: usize| sorted.codes(sum as u32)[0] as u32;
        let sums = &sorted.values;
        let span = sums[sums.len() - 1].minus(&sums[0]);
        let shift = span.bits().saturating_sub(sums.len().ilog2() as usize + 3);
        let mut buckets = vec![0; span.coarse(shift) as usize + 2];
        for sum in sums {
            buckets[sum.minus(&sums[0]).coarse(shift) as usize + 1] += 1;
        }
        for bucket in 1..buckets.len() {
            buckets[bucket] += buckets[bucket - 1];
        }
        Half {
            buckets,
            shift,
            numbers: (0..sorted.values.len()).map(first_number).collect(),
            sums: sorted.values,
            tuples,
            terms: terms.len(),
        }
    }

    /// The places of the sums in `least..=most`. Where there are none, it may be any empty range.
    #[inline(always)]
    fn between(&self, least: &W, most: &W) -> Range<usize> {
        let (first, last) = (&self.sums[0], &self.sums[self.sums.len() - 1]);
        let bucket = |sum: &W| {
            let bucket = sum.max(first).min(last).minus(first).coarse(self.shift) as usize;
            self.buckets[bucket] as usize..self.buckets[bucket + 1] as usize
        };
        let (low, high) = (bucket(least), bucket(most));
        if low.start == high.end {
            return 0..0;
        }
        let start = low.start + self.sums[low].partition_point(|sum| sum < least);
        start..high.start + self.sums[high].partition_point(|sum| sum <= most)
    }

    fn tuple(&self, sum: usize) -> &[u32] {
        &self.tuples[self.numbers[sum] as usize * self.terms..][..self.terms]
    }
}

/// A job whose hits are a tuple and then the place of its window.
pub(crate) struct Probing<'a, W> {
    terms: &'a [Term<W>],
    windows: &'a [[W; 2]],
    admits: Admits<'a>,
    most_probes: usize,
    left: Half<W>,
    right: Half<W>,
}

impl<'a, W: Word> Probing<'a, W> {
    /// Draws both halves' tuples. `admits` is asked only about whole tuples, never about their first indices.
    pub fn new(
        terms: &'a [Term<W>],
        windows: &'a [[W; 2]],
        admits: Admits<'a>,
        layout: ProbingLayout,
    ) -> Self {
        let draws = &mut Draws::new(0);
        let (left, right) = terms.split_at(terms.len() / 2);
        let left = Half::new(left, layout.draws[0], draws);
        let right = Half::new(right, layout.draws[1], draws);
        Probing {
            terms,
            windows,
            admits,
            most_probes: layout.most_probes,
            left,
            right,
        }
    }

    fn probe(&self, window: usize, sink: &mut dyn Sink) -> Flow {
        let [low, high] = &self.windows[window];
        let (lefts, rights) = (&self.left.sums, &self.right.sums);
        let least = low.minus(&rights[rights.len() - 1]);
        let most = high.minus(&rights[0]);
        let Range { start, end } = self.left.between(&least, &most);
        // The left sums in the middle of their range tend to ask for right sums where those are dense.
        let middle = start.midpoint(end);
        let mut probes = 0;
        for left in (middle..end)
            .chain((start..middle).rev())
            .take(self.most_probes)
        {
            probes += 1;
            let partners = self
                .right
                .between(&low.minus(&lefts[left]), &high.minus(&lefts[left]));
            if !partners.is_empty()
                && let Some(mut hit) = self.admitted(left, partners.start)
            {
                hit[self.terms.len()] = window as u32;
                sink.hit(&hit[..=self.terms.len()])?;
                break;
            }
        }
        sink.totals().counters.enumerated += probes;
        GO_ON
    }

    /// The tuple of these two sums with its linked terms in order, unless it uses a value too often.
    fn admitted(&self, left: usize, right: usize) -> Option<[u32; MAX_TERMS + 1]> {
        let mut tuple = [0; MAX_TERMS + 1];
        let indices = self.left.tuple(left).iter().chain(self.right.tuple(right));
        for (mut place, &index) in indices.enumerate() {
            tuple[place] = index;
            while self.terms[place].is_linked && tuple[place - 1] > index {
                tuple.swap(place - 1, place);
                place -= 1;
            }
        }
        (self.admits)(&tuple[..self.terms.len()]).then_some(tuple)
    }
}

impl<W: Word> Job for Probing<'_, W> {
    fn units(&self) -> usize {
        self.windows.len().div_ceil(UNIT)
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|unit, sink| {
            let mut windows = unit * UNIT..self.windows.len().min((unit + 1) * UNIT);
            windows.try_for_each(|window| self.probe(window, sink))
        })
    }
}
