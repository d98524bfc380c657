//! Surrogate values, fitted to the known order of some differences and to nothing else.
//!
//! Two steps alternate, as in non-metric scaling. The surrogates' own differences are sorted and dealt
//! out in the known order; then the surrogates move, by least squares, towards those images.

use super::lists::Element;

/// A larger and a smaller element of one block.
pub(super) type Difference = (Element, Element);

/// Passes of least squares for each new set of images.
const SWEEPS: usize = 2;
/// Each round goes on by this part of its last move, which speeds up the slow, smooth errors.
const MOMENTUM: f64 = 0.8;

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
        let mut previous = self.0.clone();
        for _ in 0..rounds {
            let images = self.images(ascending);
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
            for (value, previous) in self.0.iter_mut().zip(&mut previous) {
                *value += MOMENTUM * (*value - std::mem::replace(previous, *value));
            }
        }
        self.0 = previous;
    }
}
