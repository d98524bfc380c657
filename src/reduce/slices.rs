//! Joins two halves of partial sums, and perhaps a middle term, a slice of the left sums at a time.
//!
//! A slice needs only the right sums that can bring it to the window. Without a middle term those
//! are about as many as the slice, so all sums are made once, and slices are the units of one job.
//! With one, each pair of slices is a job of its own for the engine.

use super::half::{Entry, Half};
use super::slicing::Slicing;
use super::span::Span;
use super::sums::{Presence, Sums};
use super::three::Three;
use crate::engine::Kernel;
use crate::join::{Join, MAX_TERMS, Term, Want};
use crate::number::Word;
use crate::run::{Flow, GO_ON, Inline, Job, Runner, Stage, Worker};
use crate::simd::Isa;
use dashu_int::IBig;

struct Slices<'a, W> {
    join: &'a Join<W>,
    kernel: &'a Kernel,
    slicing: &'a Slicing,
    isa: Isa,
    left: Half<'a, W>,
    middle: &'a [Term<W>],
    right: Half<'a, W>,
    left_slices: Vec<Span<W>>,
    right_cuts: Vec<W>,
}

type Buffers<W> = [Vec<Entry<W>>; 2];

pub(super) fn run<W: Word>(
    join: &Join<W>,
    kernel: &Kernel,
    slicing: &Slicing,
    want: Want,
    isa: Isa,
    runner: &mut Runner,
) -> Flow {
    let [left_terms, middle, right_terms] = slicing.parts(join);
    let [left, right] =
        [left_terms, right_terms].map(|terms| Half::new(terms, matches!(want, Want::Weight)));
    let useful = window(join)
        .less_some(&Span::of(&join.terms[slicing.left..]))
        .within(&left.span());
    let left_slices = useful.cut(&left.quantiles(slicing.slices(left_terms)));
    let right_cuts = if slicing.has_middle {
        right.quantiles(slicing.slices(right_terms))
    } else {
        Vec::new()
    };
    let slices = Slices {
        join,
        kernel,
        slicing,
        isa,
        left,
        middle,
        right,
        left_slices,
        right_cuts,
    };
    if !slicing.has_middle {
        return runner.run(&slices);
    }
    let mut buffers = Buffers::default();
    runner.in_parts(slices.units(), &mut |stage, slice| {
        slices.join_slice(slice, &mut buffers, stage)
    })
}

fn window<W: Word>(join: &Join<W>) -> Span<W> {
    Span {
        low: join.low.clone(),
        high: join.high.clone(),
    }
}

impl<W: Word> Slices<'_, W> {
    fn join_slice(
        &self,
        slice: usize,
        [left_buffer, right_buffer]: &mut Buffers<W>,
        stage: &mut dyn Stage,
    ) -> Flow {
        let (slice, chunk) = (&self.left_slices[slice], self.slicing.chunk);
        let pieces = self.right_pieces(slice, stage);
        let is_weighed = self.left.is_weighed;
        self.left.for_each_chunk(slice, chunk, left_buffer, |left| {
            if self.slicing.is_thinned {
                let presence = Presence::of(left);
                return pieces.iter().try_for_each(|piece| {
                    self.right
                        .for_each_chunk(piece, chunk, right_buffer, |right| {
                            self.join_thinned(left, &presence, right, stage)
                        })
                });
            }
            let left = Sums::new(left, is_weighed);
            stage.in_parts(pieces.len(), &mut |stage, piece| {
                self.right
                    .for_each_chunk(&pieces[piece], chunk, right_buffer, |right| {
                        self.join_sums(&left, &Sums::new(right, is_weighed), stage)
                    })
            })
        })
    }

    /// The ranges of right sums to make for a slice. A wide window holds some right sums whatever
    /// the slice and the middle term give; their weight is a product, and is added here.
    fn right_pieces(&self, slice: &Span<W>, stage: &mut dyn Stage) -> Vec<Span<W>> {
        let (window, middle) = (window(self.join), Span::of(self.middle));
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

    fn join_thinned(
        &self,
        left: &[Entry<W>],
        presence: &Presence,
        right: &[Entry<W>],
        stage: &mut dyn Stage,
    ) -> Flow {
        let target = &self.join.low;
        let right = presence.partners(right, target);
        let mut left = Presence::of(&right).partners(left, target);
        let mut right = Presence::of(&left).partners(&right, target);
        if right.is_empty() {
            return GO_ON;
        }
        self.join_sums(
            &Sums::new(&mut left, self.left.is_weighed),
            &Sums::new(&mut right, self.left.is_weighed),
            stage,
        )
    }

    fn join_sums(&self, left: &Sums<W>, right: &Sums<W>, stage: &mut dyn Stage) -> Flow {
        let span = |sums: &Sums<W>| Span {
            low: sums.values[0].clone(),
            high: sums.values[sums.values.len() - 1].clone(),
        };
        let Span { low, high } = window(self.join)
            .less_some(&span(left))
            .less_some(&span(right));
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
        let three = Three {
            join: self.join,
            kernel: self.kernel,
            isa: self.isa,
            lists,
            is_one_list: false,
        };
        if self.left.is_weighed {
            return three.weigh([&left.payloads, weights, &right.payloads], stage);
        }
        three.report(stage, |hit, sink| {
            let mut tuple = [0; MAX_TERMS];
            let right_start = self.slicing.left + self.middle.len();
            if let Some(middle) = &middle {
                tuple[self.slicing.left] = middle.live.start as u32 + hit[1];
            }
            for &left_code in left.codes(hit[0]) {
                self.left.decode(left_code, &mut tuple);
                for &right_code in right.codes(hit[2]) {
                    self.right.decode(right_code, &mut tuple[right_start..]);
                    sink.hit(&tuple[..self.join.terms.len()])?;
                }
            }
            GO_ON
        })
    }
}

impl<W: Word> Job for Slices<'_, W> {
    fn units(&self) -> usize {
        self.left_slices.len()
    }

    fn worker(&self) -> Worker<'_> {
        let mut buffers = Buffers::default();
        Box::new(move |slice, sink| self.join_slice(slice, &mut buffers, &mut Inline(sink)))
    }

    fn max_workers(&self) -> usize {
        self.slicing.max_workers
    }
}
