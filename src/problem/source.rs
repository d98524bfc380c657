//! A list as sorted distinct values with multiplicities.

use crate::number::{Integers, List, Number, Word, with_integers};
use dashu_int::IBig;
use dashu_ratio::RBig;
use once_cell::sync::OnceCell;

pub(super) struct Source<'a> {
    pub list: &'a List,
    numerators: Integers,
    /// How many positions hold a smaller value than each, and then how many there are.
    starts: Vec<u32>,
    /// The positions by value. Counting never needs them.
    positions: OnceCell<Vec<u32>>,
}

fn merge_duplicates<W: Word>(values: &[W], starts: &mut Vec<u32>) -> Vec<W> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    starts.extend(
        (0..sorted.len())
            .filter(|&place| place == 0 || sorted[place - 1] != sorted[place])
            .map(|place| place as u32),
    );
    starts.push(sorted.len() as u32);
    sorted.dedup();
    sorted
}

fn positions_by_value<W: Word>(values: &[W]) -> Vec<u32> {
    let mut placed: Vec<(W, u32)> = values.iter().cloned().zip(0..).collect();
    placed.sort_unstable();
    placed.into_iter().map(|(_, position)| position).collect()
}

impl<'a> Source<'a> {
    pub fn new(list: &'a List) -> Self {
        let mut starts = Vec::new();
        let numerators = match &list.numerators {
            Integers::Narrow(values) => Integers::Narrow(merge_duplicates(values, &mut starts)),
            Integers::Wide(values) => Integers::Wide(merge_duplicates(values, &mut starts)),
            Integers::Big(values) => Integers::Big(merge_duplicates(values, &mut starts)),
        };
        Source {
            list,
            numerators,
            starts,
            positions: OnceCell::new(),
        }
    }

    /// The number of distinct values.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn multiplicity(&self, value: usize) -> u32 {
        self.starts[value + 1] - self.starts[value]
    }

    /// The smallest and the largest numerator; zeros if there is none.
    pub fn extremes(&self) -> [IBig; 2] {
        [0, self.len().saturating_sub(1)]
            .map(|value| self.numerators.get(value).unwrap_or_default())
    }

    pub fn number(&self, value: usize) -> Number {
        Number(RBig::from_parts(
            self.numerators.get(value).unwrap_or_default(),
            self.list.denominator.clone(),
        ))
    }

    /// The ascending positions that hold a value.
    pub fn positions(&self, value: usize) -> &[u32] {
        let all = self.positions.get_or_init(
            || with_integers!(&self.list.numerators, values => positions_by_value(values)),
        );
        &all[self.starts[value] as usize..self.starts[value + 1] as usize]
    }

    /// The distinct numerators times `factor`, not zero, ascending.
    pub fn scaled<W: Word>(&self, factor: &IBig) -> Vec<W> {
        let mut values = scaled(&self.numerators, factor);
        if *factor < IBig::ZERO {
            values.reverse();
        }
        values
    }
}

/// Each of `numerators` times `factor`. `W` must hold the products.
pub(super) fn scaled<W: Word>(numerators: &Integers, factor: &IBig) -> Vec<W> {
    const FITS: &str = "the integer type was chosen to hold every term";
    if factor.is_zero() {
        return vec![W::ZERO; numerators.len()];
    }
    let multiplier = W::from_big(factor).expect(FITS);
    with_integers!(numerators, values => {
        values.iter().map(|value| value.convert::<W>().expect(FITS).times(&multiplier)).collect()
    })
}
