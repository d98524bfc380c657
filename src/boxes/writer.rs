//! Turns the results of dominance reporting into the boxes' packed orders.
//!
//! A *box* holds the sums of a row block and a column block. A *certificate* is a set of comparisons that
//! proves which sums make up one *segment*, a run of consecutive places in the box's sorted order. A *table*
//! lists the certificates. The dominance search hands over boxes in *batches*, and a *plane* has one bit for
//! each box of a batch.
//!
//! Each certificate gives a plane of the boxes that pass it. That plane is ORed into one plane for each bit
//! that the certificate's segment sets in the packed order. Plane `b` then holds bit `b` of every box's order,
//! and transposing 64 planes gives each box its word. A small table does these ANDs and ORs in generated code,
//! its *circuit*. For a large table, `read` loops over the certificates.

use super::certificates::Certificates;
use super::circuits::circuit;
use super::transpose::{MOST_WORDS, transpose};
use crate::dominance::{Batch, PLANE_VECTORS, Plane, Reporter};
use crate::simd::{Simd, words};
use crate::stats::Counters;

pub(super) struct OrderWriter<'a> {
    pub certificates: &'a Certificates,
    pub column_blocks: usize,
    /// The boxes' packed orders, by row block, then column block, then word.
    pub orders: &'a mut [u64],
    pub counters: &'a mut Counters,
    pub transposed: [[u64; 64]; MOST_WORDS],
}

impl Reporter for OrderWriter<'_> {
    #[inline(always)]
    fn report<S: Simd>(&mut self, simd: S, batch: &Batch<S>, planes: &mut Vec<Plane<S>>) {
        let packing = &self.certificates.packing;
        planes.resize(64 * packing.words, [simd.zero(); PLANE_VECTORS]);
        let (complete, tests) = match circuit::<S>((packing.g, packing.s)) {
            Some(circuit) => {
                let bits = &mut planes.as_chunks_mut().0[0];
                (circuit(simd, batch.outcomes, bits), self.certificates.tests)
            }
            None => {
                let tests = batch.queries.iter().map(|(_, outcomes)| outcomes.len());
                (read(simd, self.certificates, batch, planes), tests.sum())
            }
        };
        let complete = words::<_, u64>(&complete)
            .iter()
            .zip(words::<_, u64>(&batch.present));
        let boxes: u32 = complete
            .map(|(complete, present)| (complete & present).count_ones())
            .sum();
        self.counters.dominating_pairs += u64::from(boxes) * packing.segments() as u64;
        self.counters.certificate_tests += (tests * batch.pairs()) as u64;
        self.write(simd, batch, planes);
    }
}

impl OrderWriter<'_> {
    #[inline(never)]
    fn write<S: Simd>(&mut self, simd: S, batch: &Batch<S>, planes: &[Plane<S>]) {
        simd.run(
            #[inline(always)]
            || {
                let (box_words, vector_words) = (self.certificates.packing.words, S::BYTES / 8);
                let (strip_words, transposed) =
                    (self.column_blocks * box_words, &mut self.transposed);
                for (word, planes) in planes.as_chunks::<64>().0.iter().enumerate() {
                    for place in 0..batch.used_words() {
                        if place % vector_words == 0 {
                            transpose(
                                simd,
                                planes,
                                place / vector_words % PLANE_VECTORS,
                                transposed,
                            );
                        }
                        let ((row, columns), boxes) =
                            (batch.word(place), &transposed[place % vector_words]);
                        let strip = &mut self.orders[row as usize * strip_words + word..];
                        if batch.are_consecutive && box_words == 1 && columns.len() == boxes.len() {
                            let strip = &mut strip[columns[0] as usize..][..boxes.len()];
                            for first in (0..boxes.len()).step_by(vector_words) {
                                simd.store(simd.load(&boxes[first..]), &mut strip[first..]);
                            }
                            continue;
                        }
                        for (&order, &column) in boxes.iter().zip(columns) {
                            strip[column as usize * box_words] = order;
                        }
                    }
                }
            },
        );
    }
}

/// Writes the planes of the orders' `bits` as a circuit would, by looping over the certificates that the
/// batch's boxes may still pass. Returns the plane of the boxes that passed a certificate in every segment.
#[inline(never)]
fn read<S: Simd>(
    simd: S,
    certificates: &Certificates,
    batch: &Batch<S>,
    bits: &mut [Plane<S>],
) -> Plane<S> {
    simd.run(
        #[inline(always)]
        || {
            let empty = [simd.zero(); PLANE_VECTORS];
            bits.fill(empty);
            let claim = |query: usize| &certificates.claims[query];
            let mut complete = batch.present;
            let segments = (batch.queries)
                .chunk_by(|one, other| claim(one.0).first_rank == claim(other.0).first_rank);
            for segment in segments {
                let mut passed = empty;
                for &(query, outcomes) in segment {
                    let passing = batch.passing(simd, outcomes);
                    for part in 0..PLANE_VECTORS {
                        passed[part] = simd.or(passed[part], passing[part]);
                    }
                    for &bit in &claim(query).bits {
                        let plane = &mut bits[usize::from(bit)];
                        for part in 0..PLANE_VECTORS {
                            plane[part] = simd.or(plane[part], passing[part]);
                        }
                    }
                }
                for part in 0..PLANE_VECTORS {
                    complete[part] = simd.and(complete[part], passed[part]);
                }
            }
            complete
        },
    )
}
