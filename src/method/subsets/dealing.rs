//! Deals a list's values into *parts* for meeting in the middle, so that the parts have about equally many choices of
//! values, and estimates how many those are.
//!
//! A *flip* takes or drops one value, as a change to the choice with the least or the largest sum. It moves the sum
//! by its *distance*, and a choice's *excess* is the total of those moves. A part keeps only the choices whose excess
//! does not go past the *window* of accepted sums. They are counted roughly, by a histogram over the excess: offering
//! a value adds copies of the histogram, moved up by its distance.

use crate::number::Word;
use crate::task::{Flip, Flips, log2_binomial};
use dashu_int::IBig;
use std::sync::Arc;

/// Bars in a histogram.
const BARS: usize = 48;
/// More choices in a part than this are far out of reach, and are not counted further.
const COUNTLESS: f64 = 1e12;

pub(crate) struct Dealing {
    pub flips: Arc<Flips>,
    /// Each part's places among the flips, and about how many choices it has.
    pub parts: Vec<Vec<usize>>,
    pub choices: Vec<f64>,
    /// How often listing the parts looks at a choice.
    pub scanned: f64,
    /// About how many choices of all parts together are in the window.
    pub solutions: f64,
}

/// The numbers of choices by excess. Bar `i` stands for the excess `i` times the scale.
type Histogram = Vec<f64>;

/// `part` over `whole`, which is positive and at least as large.
fn ratio(part: &IBig, whole: &IBig) -> f64 {
    let dropped = whole.bits().saturating_sub(900);
    (part >> dropped).to_f64().value() / (whole >> dropped).to_f64().value()
}

/// The choices of one value alone. An excess between two bars is divided between them.
fn histogram(flip: &Flip, bars_per_change: f64, bars: usize) -> Histogram {
    let mut histogram: Histogram = vec![0.0; bars];
    histogram[0] = 1.0;
    for changes in [flip.fewer, flip.more] {
        // Very many changes are taken in equal batches.
        let batches = changes.min(2 * BARS as u128) as usize;
        let batch = changes as f64 / batches as f64;
        for number in 1..=batches {
            let place = (number as f64 * batch * bars_per_change).min((bars - 1) as f64);
            let above = place - place.floor();
            histogram[place as usize] += batch * (1.0 - above);
            histogram[(place as usize + 1).min(bars - 1)] += batch * above;
        }
    }
    histogram
}

/// The histogram of the choices that combine one from `dense` with one from `sparse`.
fn combined(dense: &Histogram, sparse: &Histogram) -> Histogram {
    let mut both = vec![0.0; dense.len()];
    for (shift, &factor) in sparse.iter().enumerate().filter(|bar| *bar.1 > 0.0) {
        for (into, from) in both[shift..].iter_mut().zip(dense) {
            *into += factor * from;
        }
    }
    both
}

impl Dealing {
    /// `None` if the parts would be absurdly large.
    pub fn new(flips: &Arc<Flips>, parts: usize) -> Option<Dealing> {
        let slack = &flips.excess.high.clone().max(IBig::ONE);
        let bars = usize::try_from(slack).map_or(BARS, |slack| BARS.min(slack + 1));
        let mut empty: Histogram = vec![0.0; bars];
        empty[0] = 1.0;
        let mut histograms = vec![empty.clone(); parts];
        let mut dealing = Dealing {
            flips: Arc::clone(flips),
            parts: vec![Vec::new(); parts],
            choices: vec![1.0; parts],
            scanned: 0.0,
            solutions: 0.0,
        };
        let most = flips.most_exchanges() as f64;
        // For each part, its values that can be dropped, and those that can be taken.
        let mut sides = vec![[0.0; 2]; parts];
        for (place, flip) in flips.flips.iter().enumerate() {
            // Ties go to the even parts first, so that the two halves of four parts come out equal.
            let order = (0..parts).step_by(2).chain((1..parts).step_by(2));
            let part = order.min_by_key(|&part| dealing.choices[part].to_bits())?;
            let bars_per_change = ratio((&flip.distance).min(slack), slack) * (bars - 1) as f64;
            histograms[part] = combined(&histograms[part], &histogram(flip, bars_per_change, bars));
            dealing.parts[part].push(place);
            dealing.scanned += dealing.choices[part];
            sides[part][0] += f64::from(flip.fewer > 0);
            sides[part][1] += f64::from(flip.more > 0);
            let [drops, takes] = sides[part].map(|values| log2_binomial(values + most, most));
            let by_excess: f64 = histograms[part].iter().sum();
            dealing.choices[part] = by_excess.min(libm::exp2(drops + takes));
            if dealing.choices[part] > COUNTLESS {
                return None;
            }
        }
        let all = histograms
            .iter()
            .fold(empty, |all, part| combined(&all, part));
        // The window takes this many bars from the top, the last of them in part.
        let width = (flips.excess.width() + IBig::ONE).max(IBig::ZERO);
        let covered = ratio(&width, &(slack + 1)) * bars as f64;
        let in_window =
            |(depth, choices): (usize, &f64)| choices * (covered - depth as f64).clamp(0.0, 1.0);
        dealing.solutions = all.iter().rev().enumerate().map(in_window).sum();
        // A choice must drop as many terms as it takes. Of those with e exchanges, about 1/√(3e) do.
        for &exchanges in &flips.exchanges {
            dealing.solutions /= (1.0 + 3.0 * exchanges as f64).sqrt();
        }
        Some(dealing)
    }
}
