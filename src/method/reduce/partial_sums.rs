//! Makes the *partial sums*, which add one value for each of some terms, for one range of sums at a time.
//!
//! All terms but the last are chosen one by one, and form a *prefix*. The values of the last term that
//! bring the prefix into the range are neighbours, and are called its *run*. For the range 10 to 14, the
//! prefix 3 and the values 5, 8, 9, 12, the run is 8, 9.
//!
//! Terms of one list are chosen in ascending order only, so 3 + 8 is made and 8 + 3 is not. In a count, the *weight*
//! of 3 + 8, which is the number of ways to make it, is doubled instead. A term's *live* values are those that can be
//! part of a solution.

use crate::number::{Word, running_totals};
use crate::parallel::{Flow, GO_ON};
use crate::random::Draws;
use crate::subproblem::{MAX_TERMS, Term};
use crate::task::SumRange;
use std::ops::Range;

/// With this many sampled sums for each part, the parts are equally large to within about a tenth.
const MOST_SAMPLES_PER_PART: usize = 96;

/// A sum and its *payload*. In a count, that is the weight of its tuple in all orders. In a list, it is the
/// tuple's code: a number whose digits are the tuple's indices, each counted from its term's first live
/// index.
pub(super) type Entry<W> = (W, i64);

/// The values that have been chosen for the first few terms.
struct Prefix<W> {
    sum: W,
    payload: i64,
    last_index: usize,
    /// How many terms at the end of the prefix draw on one list, and how many of those have the last value.
    /// For 2, 5, 5 from one list, that is 3 and 2.
    linked: i64,
    tied: i64,
}

pub(super) struct PartialSums<'a, W> {
    pub terms: &'a [Term<W>],
    /// For each term, the least and the largest sum of the terms after it.
    later: Vec<SumRange<W>>,
    pub is_weighed: bool,
}

impl<'a, W: Word> PartialSums<'a, W> {
    pub fn new(terms: &'a [Term<W>], is_weighed: bool) -> Self {
        PartialSums {
            terms,
            later: (1..=terms.len())
                .map(|next| SumRange::of(&terms[next..]))
                .collect(),
            is_weighed,
        }
    }

    pub fn span(&self) -> SumRange<W> {
        SumRange::of(self.terms)
    }

    /// Ascending sums at which to cut all sums into about equal `parts`. They are quantiles of a random
    /// sample.
    pub fn cuts(&self, parts: usize, most_samples: usize) -> Vec<W> {
        let samples_per_part = (most_samples / parts).clamp(1, MOST_SAMPLES_PER_PART);
        if parts == 1 {
            return Vec::new();
        }
        let mut draws = Draws::new(0);
        let mut pick = |term: &'a Term<W>| draws.choose(term.values());
        let terms = || self.terms.iter();
        let sample = |_| terms().fold(W::ZERO, |sum, term| sum.plus(pick(term)));
        let mut samples: Vec<W> = (0..parts * samples_per_part).map(sample).collect();
        samples.sort_unstable();
        let mut cuts = Vec::from_iter(samples.into_iter().step_by(samples_per_part).skip(1));
        cuts.dedup();
        cuts
    }

    /// Passes the entries whose sums lie in `span` to `visit`, from one to `chunk` at a time. If it
    /// `merges`, a full chunk first has its equal sums merged, and is filled further if that frees half of
    /// it.
    pub fn for_each_chunk(
        &self,
        span: &SumRange<W>,
        chunk: usize,
        merges: bool,
        buffer: &mut Vec<Entry<W>>,
        mut visit: impl FnMut(&mut Vec<Entry<W>>) -> Flow,
    ) -> Flow {
        let last = &self.terms[self.terms.len() - 1];
        buffer.clear();
        self.for_each_run(span, &mut |prefix, mut run, factor| {
            while !run.is_empty() {
                let part = run.start..run.end.min(run.start + chunk - buffer.len());
                run.start = part.end;
                let values = last.all_values[part.clone()].iter();
                let sums = values.map(|value| prefix.sum.plus(value));
                if self.is_weighed {
                    let weights = last.all_weights[part].iter();
                    buffer.extend(sums.zip(weights.map(|weight| factor * weight)));
                } else {
                    buffer.extend(sums.zip(factor + (part.start - last.live.start) as i64..));
                }
                if buffer.len() == chunk {
                    if merges && merge_equal_sums(buffer) <= chunk / 2 {
                        continue;
                    }
                    visit(buffer)?;
                    buffer.clear();
                }
            }
            GO_ON
        })?;
        if buffer.is_empty() {
            GO_ON
        } else {
            visit(buffer)
        }
    }

    /// The total weight of the sums in `span`, without making them.
    pub fn weight(&self, span: &SumRange<W>) -> i64 {
        let last = &self.terms[self.terms.len() - 1];
        let earlier = running_totals(last.weights().iter().copied());
        let mut total = 0;
        let _ = self.for_each_run(span, &mut |_, run, factor| {
            total += factor
                * (earlier[run.end - last.live.start] - earlier[run.start - last.live.start]);
            GO_ON
        });
        total
    }

    /// Writes the tuple with this `code`.
    pub fn decode(&self, mut code: i64, tuple: &mut [u32]) {
        for (index, term) in tuple.iter_mut().zip(self.terms).rev() {
            *index = (term.live.start as i64 + code % term.len() as i64) as u32;
            code /= term.len() as i64;
        }
    }

    /// The entry of the tuple with this code.
    pub fn entry(&self, code: i64) -> Entry<W> {
        let mut tuple = [0; MAX_TERMS];
        self.decode(code, &mut tuple);
        let mut prefix = self.empty_prefix();
        for (depth, &index) in tuple[..self.terms.len()].iter().enumerate() {
            prefix = self.extended(&prefix, depth, index as usize);
        }
        (prefix.sum, prefix.payload)
    }

    fn empty_prefix(&self) -> Prefix<W> {
        Prefix {
            sum: W::ZERO,
            payload: self.is_weighed.into(),
            last_index: 0,
            linked: 0,
            tied: 0,
        }
    }

    /// Takes the step from `prefix` to the term at this `depth`, which takes the value at `index`. Returns
    /// the payload before that value is put in, and the new numbers of linked and of tied terms. All three
    /// are the same for every index above the last one of the prefix, so a whole run can share them.
    fn common(&self, prefix: &Prefix<W>, depth: usize, index: usize) -> [i64; 3] {
        let term = &self.terms[depth];
        let linked = if term.is_linked { prefix.linked + 1 } else { 1 };
        let is_tied = term.is_linked && index == prefix.last_index;
        let tied = if is_tied { prefix.tied + 1 } else { 1 };
        match self.is_weighed {
            // The number of orders, a multinomial coefficient, grows by `linked / tied` with each term.
            true => [prefix.payload * linked / tied, linked, tied],
            false => [prefix.payload * term.len() as i64, linked, tied],
        }
    }

    fn extended(&self, prefix: &Prefix<W>, depth: usize, index: usize) -> Prefix<W> {
        let term = &self.terms[depth];
        let [common, linked, tied] = self.common(prefix, depth, index);
        Prefix {
            sum: prefix.sum.plus(&term.all_values[index]),
            payload: match self.is_weighed {
                true => common * term.all_weights[index],
                false => common + (index - term.live.start) as i64,
            },
            last_index: index,
            linked,
            tied,
        }
    }

    /// The least code of a tuple whose first index is at least `index`.
    pub fn first_code(&self, index: usize) -> i64 {
        let later = self.terms[1..].iter().map(|term| term.len() as i64);
        index.saturating_sub(self.terms[0].live.start) as i64 * later.product::<i64>()
    }

    /// Calls `visit` with each prefix, its run, and the part of the payload that the whole run shares. In a
    /// count, that is the factor for the last term's weights. In a list, it is the code for that term's
    /// first live index.
    fn for_each_run(
        &self,
        span: &SumRange<W>,
        visit: &mut impl FnMut(&Prefix<W>, Range<usize>, i64) -> Flow,
    ) -> Flow {
        let span = span.within(&self.span());
        if span.is_empty() {
            GO_ON
        } else {
            self.descend(0, &self.empty_prefix(), &span, visit)
        }
    }

    fn descend(
        &self,
        depth: usize,
        prefix: &Prefix<W>,
        span: &SumRange<W>,
        visit: &mut impl FnMut(&Prefix<W>, Range<usize>, i64) -> Flow,
    ) -> Flow {
        let (term, later) = (&self.terms[depth], &self.later[depth]);
        let low = span.low.minus(&prefix.sum).minus(&later.high);
        let mut indices = term.between(&low, &span.high.minus(&prefix.sum).minus(&later.low));
        let is_linked = term.is_linked && depth > 0;
        // Taking the last value again changes the number of orders, so that index is a run of its own.
        let mut tie = 0..0;
        if is_linked && indices.start <= prefix.last_index {
            let same = prefix.last_index..prefix.last_index + 1;
            if (term.copies.as_ref())
                .is_none_or(|copies| copies.within(same.clone()) > prefix.tied as usize)
            {
                tie = same.start..indices.end.min(same.end);
            }
            indices.start = prefix.last_index + 1;
        }
        for run in [tie, indices].into_iter().filter(|run| !run.is_empty()) {
            if depth + 1 == self.terms.len() {
                let [common, ..] = self.common(prefix, depth, run.start);
                visit(prefix, run, common)?;
                continue;
            }
            for index in run {
                self.descend(depth + 1, &self.extended(prefix, depth, index), span, visit)?;
            }
        }
        GO_ON
    }
}

/// Adds up the weights of equal sums, and returns how many entries are left.
fn merge_equal_sums<W: Word>(entries: &mut Vec<Entry<W>>) -> usize {
    entries.sort_unstable_by(|one, other| one.0.cmp(&other.0));
    entries.dedup_by(|later, kept| {
        let is_equal = later.0 == kept.0;
        kept.1 += later.1 * i64::from(is_equal);
        is_equal
    });
    entries.len()
}
