//! Chan's bichromatic dominance reporting: finds every pair in which a red point dominates a blue one.
//!
//! A red point dominates a blue one when it is at least as large in every coordinate. For n points in d
//! dimensions all such pairs are reported in O(c^d · n^(1+ε)) time plus their number, where c depends on ε
//! alone. A recursion splits the points into small parts, its *leaves*, where all pairs are tested.
//!
//! [`report`] and the Gold–Sharir engine run the same recursion and the same leaves. A *query* says which
//! colour must be larger in each of some comparisons. `report` asks a single query, while the engine asks one
//! for each *certificate*, a set of comparisons that proves part of the order of some sums.
//!
//! ```
//! let red = [3, 3, /* */ 1, 5];
//! let blue = [2, 3, /* */ 0, 4];
//! let mut pairs = Vec::new();
//! threesum::dominance::report(2, &red, &blue, |red, blue| pairs.push((red, blue)))?;
//! pairs.sort();
//! assert_eq!(pairs, [(0, 0), (1, 1)]);
//! # Ok::<(), threesum::Error>(())
//! ```

mod chan;
mod leaf;
mod prefixes;
mod query;

pub(crate) use chan::DominanceSearch;
pub(crate) use leaf::{Batch, PLANE_VECTORS, Plane, Reporter};
pub(crate) use query::{Axis, AxisOutcome, Points, Queries};

use crate::error::Error;
use crate::simd::{Backend, Simd, words};
use crate::sorting::PlainSort;

/// A part with at most this many points of one colour is a leaf. In a smaller leaf, sorting its blue points
/// costs more than the split saves.
const LEAF_SIZE: usize = 1024;

/// Calls `visit(red, blue)` once for every pair in which the red point dominates the blue one.
///
/// Each slice holds its points one after another, `dimension` coordinates each; `visit` gets their
/// zero-based numbers, in an order that depends on the points alone.
///
/// # Errors
/// [`Error::InvalidProblem`] if `dimension` is zero or does not divide a slice's length, or there
/// are 2^31 points or more.
pub fn report<T: Ord>(
    dimension: usize,
    red: &[T],
    blue: &[T],
    visit: impl FnMut(usize, usize),
) -> Result<(), Error> {
    report_with_leaves(LEAF_SIZE, dimension, red, blue, visit)
}

/// Like [`report`], but the recursion splits until a part has at most `leaf_size` points of one colour, where
/// `report` uses 1024. The pairs do not depend on `leaf_size`; their order and the time do.
///
/// # Errors
/// As for [`report`].
pub fn report_with_leaves<T: Ord>(
    leaf_size: usize,
    dimension: usize,
    red: &[T],
    blue: &[T],
    visit: impl FnMut(usize, usize),
) -> Result<(), Error> {
    report_with(Backend::best(), leaf_size, dimension, red, blue, visit)
}

fn report_with<T: Ord>(
    backend: Backend,
    leaf_size: usize,
    dimension: usize,
    red: &[T],
    blue: &[T],
    visit: impl FnMut(usize, usize),
) -> Result<(), Error> {
    if dimension == 0
        || !red.len().is_multiple_of(dimension)
        || !blue.len().is_multiple_of(dimension)
    {
        let lengths = format!("{} red and {} blue coordinates", red.len(), blue.len());
        return Err(Error::InvalidProblem(format!(
            "{lengths} do not make points of dimension {dimension}"
        )));
    }
    let (reds, blues) = (red.len() / dimension, blue.len() / dimension);
    if i32::try_from(reds + blues).is_err() {
        return Err(Error::InvalidProblem(format!(
            "{} points are too many",
            reds + blues
        )));
    }
    if reds > 0 && blues > 0 {
        let [blues, reds] = &ranked(dimension, blue, red);
        let axis = |axis| Axis {
            red: axis,
            blue: axis,
        };
        let queries = &Queries {
            axes: (0..dimension).map(axis).collect(),
            outcomes: vec![
                (0..dimension)
                    .map(|axis| AxisOutcome::new(axis, true))
                    .collect(),
            ],
        };
        let search = DominanceSearch {
            backend,
            reds,
            blues,
            queries,
            leaf_size,
        };
        search.run(&mut EachPair(visit));
    }
    Ok(())
}

/// The blue and the red points, with each coordinate replaced by its rank, its place in sorted order. Among
/// ties blue comes first, so that a red point dominates an equal blue one.
fn ranked<T: Ord>(dimension: usize, blue: &[T], red: &[T]) -> [Points; 2] {
    let mut ranks = vec![0; blue.len() + red.len()];
    for axis in 0..dimension {
        let coordinates = blue.iter().chain(red).zip(0..);
        let mut order: Vec<(&T, usize)> = coordinates.skip(axis).step_by(dimension).collect();
        order.plain_sort();
        for (rank, (_, place)) in (0..).zip(order) {
            ranks[place] = rank;
        }
    }
    let red_ranks = ranks.split_off(blue.len());
    [ranks, red_ranks].map(|ranks| Points { dimension, ranks })
}

struct EachPair<F>(F);

impl<F: FnMut(usize, usize)> Reporter for EachPair<F> {
    #[inline(always)]
    fn report<S: Simd>(&mut self, simd: S, batch: &Batch<S>, _: &mut Vec<Plane<S>>) {
        let passing = batch.passing(simd, batch.queries[0].1);
        for place in 0..batch.used_words() {
            let (red, blues) = batch.word(place);
            let mut bits: u64 = words(&passing)[place];
            while bits != 0 {
                self.0(
                    red as usize,
                    blues[prefixes::bit_of(bits.trailing_zeros() as usize)] as usize,
                );
                bits &= bits - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::InstructionSet;
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

    proptest! {
        #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn reports_the_pairs_of_brute_force(
            dimension in 1_usize..7,
            spread in prop_oneof![Just(1_u16), Just(3), Just(1000)],
            red in vec(any::<u16>(), 0..2000),
            blue in vec(any::<u16>(), 0..2000),
            leaf_size in prop_oneof![Just(1), Just(70), Just(LEAF_SIZE)],
        ) {
            let [red, blue] = [red, blue].map(|raw| -> Vec<u16> {
                raw[..raw.len() / dimension * dimension].iter().map(|value| value % spread).collect()
            });
            let mut expected = Vec::new();
            for (r, red) in red.chunks(dimension).enumerate() {
                let dominated = |(_, blue): &(usize, &[u16])| red.iter().zip(*blue).all(|(red, blue)| red >= blue);
                expected.extend(blue.chunks(dimension).enumerate().filter(dominated).map(|(b, _)| (r, b)));
            }
            let mut orders = Vec::new();
            for backend in InstructionSet::ALL.iter().filter_map(|&set| Backend::of(set)) {
                let mut reported = Vec::new();
                report_with(backend, leaf_size, dimension, &red, &blue, |r, b| reported.push((r, b)))?;
                orders.push(reported);
            }
            orders.dedup();
            prop_assert_eq!(orders.len(), 1);
            orders[0].sort_unstable();
            prop_assert!(orders[0] == expected);
        }
    }

    #[test]
    fn ragged_points_are_refused() {
        assert!(report(2, &[1, 2, 3], &[1, 2], |_, _| ()).is_err());
        assert!(report::<u8>(0, &[], &[], |_, _| ()).is_err());
    }
}
