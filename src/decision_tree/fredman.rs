//! Sorts differences of hidden values with few comparisons (*tests*), by predicting each one's place and then
//! verifying it. This is a working form of Fredman's lemma.
//!
//! A sample is merge-sorted. Then, again and again, guesses at the values (*surrogates*) are fitted to the order so
//! far, and the number of sorted differences is doubled. Each new one is located by *galloping*: a search in doubling
//! strides from where the surrogates put it. Every place is proved by tests, so a bad fit costs tests and never
//! correctness; where predictions keep failing, plain binary search takes over.

use super::fit::{Difference, Surrogates};
use super::lists::Element;
use super::merge;
use std::cmp::Ordering;

/// The first sample has this many differences for each element. With fewer, the fit has too much freedom.
const SAMPLE_PER_ELEMENT: usize = 2;
/// The rounds of fitting on the first sample. Later fits start near their result, so they get fewer rounds.
const FIRST_ROUNDS: usize = 60;
const LEAST_ROUNDS: usize = 8;
/// Galloping costs about this many tests more than the number of bits in the error of its guess.
const GALLOP_OVERHEAD: f64 = 3.0;
/// The weight of the latest error in the running average.
const ADAPTATION: f64 = 1.0 / 32.0;

/// Each difference's rank among the different values. `differences` is in random order.
pub(super) fn ranks(
    differences: &[Difference],
    elements: Element,
    predicts: bool,
    mut test: impl FnMut(Difference, Difference) -> Ordering,
) -> Vec<u32> {
    let mut compare =
        |one: u32, other: u32| test(differences[one as usize], differences[other as usize]);
    let mut ties = Vec::new();
    let mut tie = |kept, dropped| ties.push((kept, dropped));
    let all: Vec<u32> = (0..differences.len() as u32).collect();
    let mut done = if predicts {
        all.len().min(SAMPLE_PER_ELEMENT * elements as usize)
    } else {
        all.len()
    };
    let mut sorted = merge::sort(&all[..done], &mut compare, &mut tie);
    let (mut surrogates, mut rounds) = (Surrogates::new(elements), FIRST_ROUNDS);
    while done < all.len() {
        let known: Vec<Difference> = sorted
            .iter()
            .map(|&item| differences[item as usize])
            .collect();
        if rounds == FIRST_ROUNDS {
            surrogates.sketch(&known);
        }
        surrogates.fit(&known, rounds);
        let images = surrogates.images(&known);
        let guess = |item: u32| {
            images.partition_point(|&image| image < surrogates.predict(differences[item as usize]))
        };
        let mut fresh: Vec<(usize, u32)> = all[done..all.len().min(2 * done)]
            .iter()
            .map(|&item| (guess(item), item))
            .collect();
        fresh.sort_unstable();
        done += fresh.len();
        rounds = LEAST_ROUNDS.max(rounds / 2);
        sorted = insert(&sorted, fresh, &mut compare, &mut tie);
    }
    merge::ranks(&sorted, &ties)
}

/// Merges the `fresh` items into `sorted`. Each comes with a guess at its place there, and they ascend by guess.
fn insert(
    sorted: &[u32],
    fresh: Vec<(usize, u32)>,
    compare: &mut impl FnMut(u32, u32) -> Ordering,
    tie: &mut impl FnMut(u32, u32),
) -> Vec<u32> {
    let mut gaps: Vec<(usize, u32)> = Vec::with_capacity(fresh.len());
    let mut error_bits = 1.0;
    for (guess, item) in fresh {
        let is_trusted = error_bits + GALLOP_OVERHEAD < f64::from(sorted.len().ilog2());
        let stride = is_trusted.then(|| 1 << (error_bits - 0.5_f64).max(0.0) as u32);
        let place = locate(sorted.len(), guess, stride, |place| {
            compare(sorted[place], item)
        });
        match place {
            Ok(equal) => tie(sorted[equal], item),
            Err(gap) => gaps.push((gap, item)),
        }
        let (Ok(found) | Err(found)) = place;
        error_bits += ADAPTATION
            * (f64::from(usize::BITS - found.abs_diff(guess).leading_zeros()) - error_bits);
    }
    gaps.sort_unstable();
    let (mut merged, mut copied) = (Vec::with_capacity(sorted.len() + gaps.len()), 0);
    for together in gaps.chunk_by(|one, other| one.0 == other.0) {
        merged.extend(&sorted[copied..together[0].0]);
        copied = together[0].0;
        merged.extend(merge::sort(
            &together.iter().map(|&(_, item)| item).collect::<Vec<_>>(),
            compare,
            tie,
        ));
    }
    merged.extend(&sorted[copied..]);
    merged
}

/// A binary search over `length` places. With a `stride`, it first gallops outwards from `guess`.
pub(super) fn locate(
    length: usize,
    guess: usize,
    mut stride: Option<usize>,
    mut compare: impl FnMut(usize) -> Ordering,
) -> Result<usize, usize> {
    let (mut low, mut high) = (0, length);
    let mut next = guess;
    while low < high {
        let is_bracketed = low > 0 && high < length;
        let probe = if stride.is_some() && !is_bracketed {
            next.clamp(low, high - 1)
        } else {
            (low + high) / 2
        };
        let step = stride.unwrap_or(0);
        match compare(probe) {
            Ordering::Equal => return Ok(probe),
            Ordering::Less => (low, next) = (probe + 1, probe + step),
            Ordering::Greater => (high, next) = (probe, probe.saturating_sub(step)),
        }
        stride = stride.map(|stride| length.min(2 * stride));
    }
    Err(low)
}
