//! Random values of every kind, and windows whose ends lie on a sum or a hair beside one.

use super::question::{Choice, Question};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use proptest::{collection::vec, prelude::*, sample::Index, sample::select};
use std::ops::RangeInclusive;

pub fn ratio(numerator: i64, denominator: u64) -> RBig {
    RBig::from_parts(numerator.into(), denominator.into())
}

pub fn floats() -> impl Strategy<Value = f64> + Clone {
    let scales = select(vec![
        5e-324,
        3e-310,
        f64::MIN_POSITIVE,
        1e-9,
        0.1,
        1.0,
        1e300,
    ]);
    (scales, -4..=4).prop_map(|(scale, multiple)| scale * f64::from(multiple))
}

/// Values of one kind, and a hair: one unit of theirs, or less than any two of their sums differ by.
pub fn values(longest: usize) -> impl Strategy<Value = (Vec<RBig>, RBig)> {
    let list = move |value: BoxedStrategy<RBig>, hair: RBig| (vec(value, 0..=longest), Just(hair));
    let tiny = |bits: usize| RBig::from_parts(IBig::ONE, UBig::ONE << bits);
    let primes = select(vec![
        1, 2, 3, 999_983, 999_979, 999_961, 999_959, 999_953, 999_931, 999_917, 999_907, 999_883,
    ]);
    prop_oneof![
        list((-4..=4_i64).prop_map(RBig::from).boxed(), RBig::ONE),
        list(
            (0..900_i64).prop_map(|cents| ratio(5 * cents, 100)).boxed(),
            ratio(1, 100)
        ),
        list(
            (-3..=3_i64, 0..3_i64)
                .prop_map(|(large, small)| RBig::from((large << 58) + small))
                .boxed(),
            RBig::ONE
        ),
        list(any::<i64>().prop_map(RBig::from).boxed(), RBig::ONE),
        list(
            (-2..=2_i64, primes)
                .prop_map(|(numerator, prime)| ratio(numerator, prime))
                .boxed(),
            tiny(400)
        ),
        list(
            floats()
                .prop_map(|float| RBig::try_from(float).unwrap())
                .boxed(),
            tiny(1074)
        ),
    ]
}

#[derive(Clone, Debug)]
pub struct Aim {
    kind: u8,
    sums: [Index; 3],
    hairs: [i8; 3],
}

pub fn aims() -> impl Strategy<Value = Aim> {
    (
        0..8_u8,
        any::<[Index; 3]>(),
        [-1..=1_i8, -1..=1_i8, -1..=1_i8],
    )
        .prop_map(|(kind, sums, hairs)| Aim { kind, sums, hairs })
}

impl Aim {
    /// Gives `question` a window or a target made of the sums of its `choices`.
    pub fn apply(&self, question: &mut Question, choices: &[Choice], hair: &RBig) {
        let zero = RBig::ZERO;
        let mut sums: Vec<&RBig> = choices.iter().map(|(_, sum)| sum).chain([&zero]).collect();
        sums.sort();
        sums.dedup();
        let place = self.sums[2].index(sums.len());
        let mut ends =
            [0, 1].map(|end| *self.sums[end].get(&sums) + hair * RBig::from(self.hairs[end]));
        ends.sort();
        let [low, high] = ends.map(Some);
        // Halfway between two neighbouring sums, they tie.
        let between = (sums[place] + sums[(place + 1).min(sums.len() - 1)]) / RBig::from(2)
            + hair * RBig::from(self.hairs[2]);
        let narrow =
            |end: usize| Some(sums[place] + hair * RBig::from(self.hairs[end] + 2 * end as i8 - 1));
        (question.min, question.max, question.closest_to) = match self.kind {
            0 => (Some(sums[place].clone()), Some(sums[place].clone()), None),
            1 => (narrow(0), narrow(1), None),
            2 => (low, high, None),
            3 => (None, low, None),
            4 => (high, None, None),
            5 => (low, high, Some(between)),
            6 => (None, Some(between.clone()), Some(between)),
            _ => (None, None, Some(between)),
        };
    }
}

pub fn question(
    values: Vec<RBig>,
    sizes: RangeInclusive<usize>,
    [repeat, unique]: [bool; 2],
) -> Question {
    Question {
        values,
        sizes,
        coefficients: None,
        min: None,
        max: None,
        closest_to: None,
        repeat,
        unique,
        nontrivial: false,
    }
}
