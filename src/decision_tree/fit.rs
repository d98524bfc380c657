//! Surrogate values, fitted to the known order of some differences and to nothing else.
//!
//! Two steps alternate, as in non-metric scaling. The surrogates' own differences are sorted and dealt
//! out in the known order; then the surrogates move, by scaling and by least squares, towards those images.

use super::lists::Element;

/// A larger and a smaller element of one block.
pub(super) type Difference = (Element, Element);

/// Passes of least squares for each new set of images.
const SWEEPS: usize = 2;

pub(super) struct Surrogates(Vec<f64>);

impl Surrogates {
    /// Evenly spaced, as sorted uniform values nearly are.
    pub fn new(elements: Element) -> Self {
        Surrogates((0..elements).map(f64::from).collect())
    }

    pub fn predict(&self, (larger, smaller): Difference) -> f64 {
        self.0[larger as usize] - self.0[smaller as usize]
    }

    /// The predictions for `ascending`, sorted: where the fit takes each of them to lie.
    pub fn images(&self, ascending: &[Difference]) -> Vec<f64> {
        let mut images: Vec<f64> = ascending
            .iter()
            .map(|&difference| self.predict(difference))
            .collect();
        images.sort_unstable_by(f64::total_cmp);
        images
    }

    pub fn fit(&mut self, ascending: &[Difference], rounds: usize) {
        let mut neighbours: Vec<Vec<(Element, u32, bool)>> = vec![Vec::new(); self.0.len()];
        for (&(larger, smaller), rank) in ascending.iter().zip(0..) {
            neighbours[larger as usize].push((smaller, rank, true));
            neighbours[smaller as usize].push((larger, rank, false));
        }
        for _ in 0..rounds {
            let images = self.images(ascending);
            self.stretch(ascending, &images);
            for _ in 0..SWEEPS {
                for (element, neighbours) in neighbours
                    .iter()
                    .enumerate()
                    .filter(|(_, neighbours)| !neighbours.is_empty())
                {
                    let place = |&(other, rank, is_above): &(Element, u32, bool)| {
                        self.0[other as usize]
                            + if is_above {
                                images[rank as usize]
                            } else {
                                -images[rank as usize]
                            }
                    };
                    self.0[element] =
                        neighbours.iter().map(place).sum::<f64>() / neighbours.len() as f64;
                }
            }
        }
    }

    /// Scales each gap between neighbours by what the differences across it ask for. Sweeps alone
    /// would take very long to carry a change of scale along a list.
    fn stretch(&mut self, ascending: &[Difference], images: &[f64]) {
        // What starts and stops spanning at each element: differences, images and predictions.
        let mut changes = vec![(0_i32, 0.0, 0.0); self.0.len()];
        for (&difference, image) in ascending.iter().zip(images) {
            for (element, sign) in [(difference.1, 1), (difference.0, -1)] {
                let change = &mut changes[element as usize];
                change.0 += sign;
                change.1 += f64::from(sign) * image.abs();
                change.2 += f64::from(sign) * self.predict(difference).abs();
            }
        }
        let (mut spanning, mut wanted, mut predicted) = (0, 0.0, 0.0);
        let mut old = self.0[0];
        for (element, change) in (1..self.0.len()).zip(changes) {
            (spanning, wanted, predicted) =
                (spanning + change.0, wanted + change.1, predicted + change.2);
            let factor = if spanning > 0 && predicted > 0.0 {
                (wanted / predicted).clamp(0.5, 2.0)
            } else {
                1.0
            };
            let gap = self.0[element] - std::mem::replace(&mut old, self.0[element]);
            self.0[element] = self.0[element - 1] + factor * gap;
        }
    }
}
