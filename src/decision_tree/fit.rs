//! Fits *surrogates*, which are guesses at the hidden values, to the known order of some of their differences. The
//! surrogates predict where other differences belong in that order, which saves comparisons (*tests*).
//!
//! Two steps alternate, as in non-metric scaling. The surrogates' own differences are sorted and dealt out in the
//! known order: the ith smallest becomes the *image* of the difference with rank i. Then the surrogates move by least
//! squares, so that their differences come nearer to the images. What costs tests is the error in rank, so an error
//! in value counts for more where the images lie densely. A *gap* is the distance between two neighbouring
//! surrogates.

use super::lists::Element;
use super::springs::Springs;

/// A larger and a smaller element of one block.
pub(super) type Difference = (Element, Element);

/// The rounds of `sketch`, which only scales the gaps.
const SKETCH_ROUNDS: usize = 40;
/// The density at an image is measured over 1/`WINDOW` of all images on each side of it.
const WINDOW: usize = 200;
/// The images follow the surrogates, so a step that only reaches the images is too short. Each step is therefore
/// lengthened by this factor.
const OVERSHOOT: f64 = 1.6;
/// The penalty for doubling a gap, as a squared error in rank for each known difference. Without it, gaps that few
/// differences span would follow the noise.
const STIFFNESS: f64 = 0.05;
/// A gap changes by at most this factor in a round, and so stays positive.
const MOST_CHANGE: f64 = 2.0;
/// Stands in for a length that has been rounded to zero.
const TINY: f64 = 1e-50;

/// A guess at the value of each element, in ascending order.
pub(super) struct Surrogates(Vec<f64>);

impl Surrogates {
    /// Starts with evenly spaced surrogates, since sorted uniform values are nearly evenly spaced.
    pub fn new(elements: Element) -> Self {
        Surrogates((0..elements).map(f64::from).collect())
    }

    pub fn predict(&self, (larger, smaller): Difference) -> f64 {
        self.0[larger as usize] - self.0[smaller as usize]
    }

    /// The image of each of the `ascending` differences. The images are the predicted differences, sorted.
    pub fn images(&self, ascending: &[Difference]) -> Vec<f64> {
        // Floats that are not negative are in the order of their bits.
        let bits = |&difference: &Difference| self.predict(difference).to_bits();
        let mut images: Vec<u64> = ascending.iter().map(bits).collect();
        images.sort_unstable();
        images.into_iter().map(f64::from_bits).collect()
    }

    /// Replaces the gap after each element by what `new_gap` makes of it.
    fn set_gaps(&mut self, mut new_gap: impl FnMut(usize, f64) -> f64) {
        let mut old = self.0[0];
        for element in 1..self.0.len() {
            let gap = self.0[element] - std::mem::replace(&mut old, self.0[element]);
            let gap = new_gap(element - 1, gap)
                .max(gap / MOST_CHANGE)
                .min(gap * MOST_CHANGE);
            self.0[element] = self.0[element - 1] + gap;
        }
    }

    /// Scales each gap by the mean relative error of the differences that span it. That finds the lists' rough shape,
    /// without which least squares would settle far from the truth.
    pub fn sketch(&mut self, ascending: &[Difference]) {
        for _ in 0..SKETCH_ROUNDS {
            // At each element, these are the changes in the number of differences that span a gap, and in the sum of
            // their relative errors.
            let mut changes = vec![(0, 0.0); self.0.len()];
            for (&difference, image) in ascending.iter().zip(self.images(ascending)) {
                let predicted = self.predict(difference);
                let error = (image - predicted) / (image + predicted).max(TINY);
                for (element, sign) in [(difference.1, 1), (difference.0, -1)] {
                    changes[element as usize].0 += sign;
                    changes[element as usize].1 += f64::from(sign) * error;
                }
            }
            let mut spanning = 0;
            let mut errors = 0.0;
            self.set_gaps(|element, gap| {
                spanning += changes[element].0;
                errors += changes[element].1;
                let error = (OVERSHOOT * errors / f64::from(spanning.max(1))).clamp(-0.5, 0.5);
                gap * (1.0 + error) / (1.0 - error)
            });
        }
    }

    pub fn fit(&mut self, ascending: &[Difference], rounds: usize) {
        let count = ascending.len();
        let distances = ascending
            .iter()
            .map(|&(larger, smaller)| (larger - smaller) as usize);
        let mut springs = Springs::new(self.0.len(), distances.sum::<usize>() / count.max(1));
        let reach = count.div_ceil(WINDOW);
        for _ in 0..rounds {
            let images = self.images(ascending);
            for (rank, &difference) in ascending.iter().enumerate() {
                let first = rank.saturating_sub(reach);
                let last = (rank + reach).min(count - 1);
                let spacing = (images[last] - images[first]) / (last - first).max(1) as f64;
                // Images that happen to be equal are not infinitely dense.
                let spacing = spacing.max(images[rank] / count as f64).max(TINY);
                let error = images[rank] - self.predict(difference);
                springs.add(difference, 1.0 / (spacing * spacing), OVERSHOOT * error);
            }
            for element in 1..self.0.len() as Element {
                let neighbours = (element, element - 1);
                let gap = self.predict(neighbours).max(TINY);
                springs.add(neighbours, STIFFNESS * count as f64 / (gap * gap), 0.0);
            }
            let moves = springs.relax();
            self.set_gaps(|element, gap| gap + moves[element + 1] - moves[element]);
        }
    }
}
