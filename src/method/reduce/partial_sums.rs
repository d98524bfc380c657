//! The partial sums of some terms, made for one range of sums at a time.
//!
//! The leading terms are chosen one by one; the last then contributes a contiguous run of its
//! values. Linked terms are chosen in order only.

use crate::number::{Word, running_totals};
use crate::parallel::{Flow, GO_ON};
use crate::random::Draws;
use crate::subproblem::{MAX_TERMS, Term};
use crate::task::SumRange;
use std::ops::Range;

/// With so many samples, the number of sums in a part is right to a tenth.
const MOST_SAMPLES_PER_PART: usize = 96;

/// A sum, with the weight of all orders of its tuple or else the tuple in mixed radix.
pub(super) type Entry<W> = (W, i64);

/// Values chosen for the leading terms.
struct Prefix<W> {
    sum: W,
    payload: i64,
    last_index: usize,
    /// How many of the last terms are linked, and how many of those are equal.
    linked: i64,
    tied: i64,
}

pub(super) struct PartialSums<'a, W> {
    pub terms: &'a [Term<W>],
    /// The span of the terms after each.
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

    /// Ascending sums that divide all of them into about equal `parts`, from at most so many samples.
    pub fn cuts(&self, parts: usize, most_samples: usize) -> Vec<W> {
        let samples_per_part = (most_samples / parts).clamp(1, MOST_SAMPLES_PER_PART);
        if parts == 1 {
            return Vec::new();
        }
        let mut draws = Draws::new(0);
        let mut pick = |term: &'a Term<W>| draws.choose(&term.all_values[term.live.clone()]);
        let sample = |_| {
            self.terms
                .iter()
                .fold(W::ZERO, |sum, term| sum.plus(pick(term)))
        };
        let mut samples: Vec<W> = (0..parts * samples_per_part).map(sample).collect();
        samples.sort_unstable();
        let mut cuts: Vec<W> = samples
            .iter()
            .step_by(samples_per_part)
            .skip(1)
            .cloned()
            .collect();
        cuts.dedup();
        cuts
    }

    /// Passes the entries with sums in `span` to `visit`, at most `chunk` at a time, never none.
    /// With `merges`, a full chunk is first given the chance to shrink by merging its equal sums.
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
                let sums = last.all_values[part.clone()]
                    .iter()
                    .map(|value| prefix.sum.plus(value));
                if self.is_weighed {
                    buffer.extend(
                        sums.zip(last.all_weights[part].iter().map(|weight| factor * weight)),
                    );
                } else {
                    buffer.extend(
                        sums.zip(part.map(|index| factor + (index - last.live.start) as i64)),
                    );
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

    /// Writes the tuple of an entry that is not weighed.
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
        let mut sum = W::ZERO;
        let mut weight = 1;
        let mut linked = 0;
        let mut tied = 0;
        for (place, term) in self.terms.iter().enumerate() {
            let index = tuple[place] as usize;
            sum = sum.plus(&term.all_values[index]);
            if self.is_weighed {
                let is_linked = term.is_linked && place > 0;
                linked = if is_linked { linked + 1 } else { 1 };
                tied = if is_linked && tuple[place - 1] == tuple[place] {
                    tied + 1
                } else {
                    1
                };
                weight = weight * linked / tied * term.all_weights[index];
            }
        }
        (sum, if self.is_weighed { weight } else { code })
    }

    /// The least code of a tuple whose first index is at least `index`.
    pub fn first_code(&self, index: usize) -> i64 {
        let later = self.terms[1..].iter().map(|term| term.len() as i64);
        index.saturating_sub(self.terms[0].live.start) as i64 * later.product::<i64>()
    }

    /// `visit` gets a prefix, a run of the last term, and what the run's payloads have in common:
    /// the factor of its weights, or the code of the term's first live index.
    fn for_each_run(
        &self,
        span: &SumRange<W>,
        visit: &mut impl FnMut(&Prefix<W>, Range<usize>, i64) -> Flow,
    ) -> Flow {
        let empty = Prefix {
            sum: W::ZERO,
            payload: self.is_weighed.into(),
            last_index: 0,
            linked: 0,
            tied: 0,
        };
        let span = span.within(&self.span());
        if span.is_empty() {
            GO_ON
        } else {
            self.descend(0, &empty, &span, visit)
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
        let linked = if is_linked { prefix.linked + 1 } else { 1 };
        for (run, tied) in [(tie, prefix.tied + 1), (indices, 1)]
            .into_iter()
            .filter(|(run, _)| !run.is_empty())
        {
            // A multinomial coefficient grows by `linked / tied` with each term.
            let common = if self.is_weighed {
                prefix.payload * linked / tied
            } else {
                prefix.payload * term.len() as i64
            };
            if depth + 1 == self.terms.len() {
                visit(prefix, run, common)?;
                continue;
            }
            for index in run {
                let payload = if self.is_weighed {
                    common * term.all_weights[index]
                } else {
                    common + (index - term.live.start) as i64
                };
                let sum = prefix.sum.plus(&term.all_values[index]);
                self.descend(
                    depth + 1,
                    &Prefix {
                        sum,
                        payload,
                        last_index: index,
                        linked,
                        tied,
                    },
                    span,
                    visit,
                )?;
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
