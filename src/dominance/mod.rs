//! Chan's bichromatic dominance reporting.
//!
//! A red point dominates a blue one when it is at least as large in every coordinate. For n points
//! in d dimensions all such pairs are reported in O(c^d · n^(1+ε)) time plus their number, where c
//! depends on ε alone.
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

pub(crate) mod chan;

use crate::error::Error;
use crate::simd::Isa;
use chan::{Settled, Space};

/// Points in a leaf. Below this, comparing 32 pairs at a time beats finding another median.
const LEAF_SIZE: usize = 256;
/// Blue points compared with a red one at once.
const LANES: usize = 32;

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
    report_with(Isa::detect(true), dimension, red, blue, visit)
}

fn report_with<T: Ord>(
    isa: Isa,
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
        let ranks = ranks(dimension, blue, red);
        let gathered = vec![[0; LANES]; dimension];
        chan::divide(
            &mut Points {
                isa,
                dimension,
                blues,
                ranks,
                gathered,
                visit,
            },
            reds as u32,
            blues as u32,
        );
    }
    Ok(())
}

/// Replaces each coordinate by its rank on its axis; blue points come first, also among ties.
fn ranks<T: Ord>(dimension: usize, blue: &[T], red: &[T]) -> Vec<i32> {
    let mut ranks = vec![0; blue.len() + red.len()];
    for axis in 0..dimension {
        let mut order: Vec<(&T, usize)> = blue
            .iter()
            .chain(red)
            .zip(0..)
            .skip(axis)
            .step_by(dimension)
            .collect();
        order.sort_unstable();
        for (rank, (_, place)) in (0..).zip(order) {
            ranks[place] = rank;
        }
    }
    ranks
}

struct Points<F> {
    isa: Isa,
    dimension: usize,
    blues: usize,
    ranks: Vec<i32>,
    /// For each axis, the ranks of the blue points in hand.
    gathered: Vec<[i32; LANES]>,
    visit: F,
}

impl<F: FnMut(usize, usize)> Points<F> {
    #[inline(always)]
    fn compare(&mut self, reds: &[u32], blues: &[u32], first_axis: usize) {
        for (axis, lanes) in self.gathered.iter_mut().enumerate().skip(first_axis) {
            for (lane, &blue) in lanes.iter_mut().zip(blues) {
                *lane = self.ranks[blue as usize * self.dimension + axis];
            }
        }
        for &red in reds {
            let point =
                &self.ranks[(self.blues + red as usize) * self.dimension..][..self.dimension];
            // A lane's sign bit is set once blue wins an axis.
            let mut lost = [0; LANES];
            for (rank, lanes) in point[first_axis..].iter().zip(&self.gathered[first_axis..]) {
                for lane in 0..LANES {
                    lost[lane] |= rank - lanes[lane];
                }
            }
            let mut won = (0..LANES).fold(0, |won, lane| won | u32::from(lost[lane] >= 0) << lane);
            won &= u32::MAX >> (LANES - blues.len());
            while won != 0 {
                (self.visit)(red as usize, blues[won.trailing_zeros() as usize] as usize);
                won &= won - 1;
            }
        }
    }
}

impl<F: FnMut(usize, usize)> Space for Points<F> {
    const KEEPS_BLUE_WINS: bool = false;

    fn axes(&self) -> usize {
        self.dimension
    }

    fn leaf_size(&self) -> usize {
        LEAF_SIZE
    }

    fn red_rank(&self, axis: usize, red: u32) -> u32 {
        self.blue_rank(axis, self.blues as u32 + red)
    }

    fn blue_rank(&self, axis: usize, blue: u32) -> u32 {
        self.ranks[blue as usize * self.dimension + axis] as u32
    }

    fn leaf(&mut self, reds: &[u32], blues: &[u32], settled: Settled) {
        for chunk in blues.chunks(LANES) {
            self.isa.run(
                #[inline(always)]
                || self.compare(reds, chunk, settled.axes),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn reports_the_pairs_of_brute_force(
            dimension in 1_usize..7,
            spread in prop_oneof![Just(1_u16), Just(3), Just(1000)],
            red in vec(any::<u16>(), 0..2000),
            blue in vec(any::<u16>(), 0..2000),
            simd: bool,
        ) {
            let [red, blue] = [red, blue].map(|raw| -> Vec<u16> {
                raw[..raw.len() / dimension * dimension].iter().map(|value| value % spread).collect()
            });
            let mut expected = Vec::new();
            for (r, red) in red.chunks(dimension).enumerate() {
                let dominated = |(_, blue): &(usize, &[u16])| red.iter().zip(*blue).all(|(red, blue)| red >= blue);
                expected.extend(blue.chunks(dimension).enumerate().filter(dominated).map(|(b, _)| (r, b)));
            }
            let mut reported = Vec::new();
            report_with(Isa::detect(simd), dimension, &red, &blue, |r, b| reported.push((r, b)))?;
            reported.sort_unstable();
            prop_assert!(reported == expected);
        }
    }

    #[test]
    fn ragged_points_are_refused() {
        assert!(report(2, &[1, 2, 3], &[1, 2], |_, _| ()).is_err());
        assert!(report::<u8>(0, &[], &[], |_, _| ()).is_err());
    }
}
