//! Matches two halves of partial sums, and perhaps a middle term, a slice of the left sums at a time.
//!
//! `a + b + c + d = t` is `(a + b) + (c + d) = t`: two terms over lists of n² sums. A fifth term
//! between them makes it 3SUM. Those lists need not be held whole, because a slice of left sums
//! needs only the right sums that can bring it to the window. Without a middle term those are about
//! as many as the slice, so all sums are made once, and slices are the units of one job. With one,
//! each pair of slices is a job of its own for the engine. Shards divide the range of left sums.

use super::chunk::Chunk;
use super::engine_call::{EngineCall, EngineChoice};
use super::partial_sums::{Entry, PartialSums};
use super::presence::Presence;
use super::slice_sizes::SliceSizes;
use super::span::Span;
use crate::engine::Kernel;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Inline, Job, Scheduler, Shard, Stage, Worker};
use crate::simd::Backend;
use crate::subproblem::{MAX_TERMS, Subproblem, Term, Want};
use dashu_int::IBig;

struct Slices<'a, W> {
    subproblem: &'a Subproblem<W>,
    engine: &'a EngineChoice,
    sizes: &'a SliceSizes,
    backend: Backend,
    left: PartialSums<'a, W>,
    middle: &'a [Term<W>],
    right: PartialSums<'a, W>,
    left_slices: Vec<Span<W>>,
    right_cuts: Vec<W>,
}

type Buffers<W> = [Vec<Entry<W>>; 2];

/// The ranges of left sums that fall to `shard`.
fn owned<W: Word>(subproblem: &Subproblem<W>, sizes: &SliceSizes, shard: Shard) -> Vec<Span<W>> {
    let left = PartialSums::new(sizes.parts(subproblem)[0], false);
    let useful = Span::of_window(subproblem)
        .less_some(&Span::of(&subproblem.terms[sizes.left..]))
        .within(&left.span());
    let parts = useful.cut(&left.cuts(sizes.shard_parts)).into_iter();
    parts
        .skip(shard.first_unit(0))
        .step_by(shard.count())
        .collect()
}

/// Whether the tuples whose left half adds up to `sum` fall to `shard`.
pub(super) fn owns<W: Word>(
    subproblem: &Subproblem<W>,
    sizes: &SliceSizes,
    shard: Shard,
    sum: &W,
) -> bool {
    (owned(subproblem, sizes, shard).iter()).any(|span| span.low <= *sum && *sum <= span.high)
}

pub(super) fn run<W: Word>(
    subproblem: &Subproblem<W>,
    (engine, sizes): (&EngineChoice, &SliceSizes),
    want: Want,
    backend: Backend,
    scheduler: &mut Scheduler,
) -> Flow {
    let [left_terms, middle, right_terms] = sizes.parts(subproblem);
    let [left, right] = [left_terms, right_terms]
        .map(|terms| PartialSums::new(terms, matches!(want, Want::Weight)));
    scheduler.undivided(|scheduler, shard| {
        let (owned, left_cuts) = (
            owned(subproblem, sizes, shard),
            left.cuts(sizes.quantiles(left_terms)),
        );
        let slices = Slices {
            left_slices: owned.iter().flat_map(|span| span.cut(&left_cuts)).collect(),
            right_cuts: right.cuts(sizes.right_quantiles(right_terms)),
            subproblem,
            engine,
            sizes,
            backend,
            left,
            middle,
            right,
        };
        if !sizes.has_middle {
            return scheduler.run(&slices);
        }
        let mut buffers = Buffers::default();
        scheduler.in_parts(slices.units(), &mut |stage, slice| {
            slices.match_slice(slice, &mut buffers, stage)
        })
    })
}

impl<W: Word> Slices<'_, W> {
    fn window(&self) -> Span<W> {
        let Kernel::Nearest(window) = &self.engine.kernel else {
            return Span::of_window(self.subproblem);
        };
        let [low, _, high] = window.now();
        Span { low, high }
    }

    fn match_slice(
        &self,
        slice: usize,
        [left_buffer, right_buffer]: &mut Buffers<W>,
        stage: &mut dyn Stage,
    ) -> Flow {
        let (slice, chunk) = (&self.left_slices[slice], self.sizes.chunk);
        let pieces = self.right_pieces(slice, stage);
        let is_weighed = self.left.is_weighed;
        let window = self.window();
        self.left
            .for_each_chunk(slice, (chunk, is_weighed), left_buffer, |left| {
                stage.made(left.len())?;
                let thinning = self.sizes.is_thinned.then(|| Presence::of(left, &window));
                let sorted = thinning.is_none().then(|| Chunk::new(left, is_weighed));
                stage.in_parts(pieces.len(), &mut |stage, piece| {
                    self.right.for_each_chunk(
                        &pieces[piece],
                        (chunk, false),
                        right_buffer,
                        |right| {
                            stage.made(right.len())?;
                            match (&thinning, &sorted) {
                                (Some(presence), _) => {
                                    self.match_thinned(left, presence.partners(right), stage)
                                }
                                (_, Some(left)) => {
                                    self.match_sums(left, &Chunk::new(right, is_weighed), stage)
                                }
                                (None, None) => unreachable!("a chunk is thinned or sorted"),
                            }
                        },
                    )
                })
            })
    }

    /// The ranges of right sums to make for a slice. A wide window holds some right sums whatever
    /// the slice and the middle term give; their weight is a product, and is added here.
    fn right_pieces(&self, slice: &Span<W>, stage: &mut dyn Stage) -> Vec<Span<W>> {
        let (window, middle) = (self.window(), Span::of(self.middle));
        let needed = window
            .less_some(slice)
            .less_some(&middle)
            .within(&self.right.span());
        let certain = window.less_any(slice).less_any(&middle).within(&needed);
        if !self.left.is_weighed || certain.is_empty() {
            return needed.cut(&self.right_cuts);
        }
        let middle_weight: i64 = self
            .middle
            .iter()
            .map(|term| term.weights().iter().sum::<i64>())
            .product();
        stage
            .add(IBig::from(self.left.weight(slice)) * middle_weight * self.right.weight(&certain));
        let below = Span {
            low: needed.low,
            high: certain.low.minus(&W::ONE),
        };
        let above = Span {
            low: certain.high.plus(&W::ONE),
            high: needed.high,
        };
        [below, above]
            .iter()
            .flat_map(|fringe| fringe.cut(&self.right_cuts))
            .collect()
    }

    /// Each half drops the sums that the other's filter shows to have no partner, in turn.
    fn match_thinned(
        &self,
        left: &[Entry<W>],
        right: Vec<Entry<W>>,
        stage: &mut dyn Stage,
    ) -> Flow {
        let window = &self.window();
        let mut left = Presence::of(&right, window).partners(left);
        let mut right = Presence::of(&left, window).partners(&right);
        if right.is_empty() {
            return GO_ON;
        }
        self.match_sums(
            &Chunk::new(&mut left, self.left.is_weighed),
            &Chunk::new(&mut right, self.left.is_weighed),
            stage,
        )
    }

    fn match_sums(&self, left: &Chunk<W>, right: &Chunk<W>, stage: &mut dyn Stage) -> Flow {
        let span = |sums: &Chunk<W>| Span {
            low: sums.values[0].clone(),
            high: sums.values[sums.values.len() - 1].clone(),
        };
        let Span { low, high } = self.window().less_some(&span(left)).less_some(&span(right));
        let middle = self.middle.first().map(|term| Term {
            live: term.between(&low, &high),
            ..term.clone()
        });
        let zero = [W::ZERO];
        let (values, weights) = middle.as_ref().map_or((&zero[..], &[1][..]), |term| {
            (term.values(), term.weights())
        });
        if values.is_empty() {
            return GO_ON;
        }
        let lists = [&left.values[..], values, &right.values];
        let three = EngineCall {
            engine: self.engine,
            backend: self.backend,
            window: Span::of_window(self.subproblem),
            lists,
            is_one_list: false,
        };
        if self.left.is_weighed {
            return three.weigh([&left.payloads, weights, &right.payloads], stage);
        }
        let least_index = |place: usize, tuple: &[u32]| match &self.subproblem.terms[place] {
            term if term.is_linked => tuple[place - 1] as usize + usize::from(term.is_strict()),
            _ => 0,
        };
        three.report(stage, |hit, sink| {
            let mut tuple = [0; MAX_TERMS];
            let right_start = self.sizes.left + self.middle.len();
            if let Some(middle) = &middle {
                tuple[self.sizes.left] = middle.live.start as u32 + hit[1];
            }
            for &left_code in left.codes(hit[0]) {
                self.left.decode(left_code, &mut tuple);
                sink.totals().counters.enumerated += 1;
                if middle.is_some()
                    && (tuple[self.sizes.left] as usize) < least_index(self.sizes.left, &tuple)
                {
                    continue;
                }
                // Codes ascend with their first index, so those out of order are skipped at once.
                let (codes, first) = (
                    right.codes(hit[2]),
                    self.right.first_code(least_index(right_start, &tuple)),
                );
                for &right_code in &codes[codes.partition_point(|&code| code < first)..] {
                    self.right.decode(right_code, &mut tuple[right_start..]);
                    sink.totals().counters.enumerated += 1;
                    sink.hit(&tuple[..self.subproblem.terms.len()])?;
                }
            }
            sink.poll()
        })
    }
}

impl<W: Word> Job for Slices<'_, W> {
    fn units(&self) -> usize {
        self.left_slices.len()
    }

    fn worker(&self) -> Worker<'_> {
        let mut buffers = Buffers::default();
        Box::new(move |slice, sink| self.match_slice(slice, &mut buffers, &mut Inline(sink)))
    }

    fn max_workers(&self) -> usize {
        self.sizes.max_workers
    }
}
