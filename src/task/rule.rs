//! The *rule* says how often one value may serve several terms. This file counts the ways to give positions to such
//! terms, and derives the weights for counting by inclusion–exclusion.
//!
//! A value's *copies* are the positions that hold it, and its *uses* are the terms that take it. A *class* is a group
//! of interchangeable terms. A *part* is a set of terms that all take one value.

use crate::sorting::PlainSort;
use crate::subproblem::MAX_TERMS;
use dashu_int::IBig;
use std::collections::BTreeMap;

/// For each class of interchangeable terms, how many of them take one and the same value.
pub(super) type Uses = [u8; MAX_TERMS];
/// For each class, 1 or -1 for its side. No value may serve both sides, and a class with 0 is on neither.
pub(super) type Signs = [i8; MAX_TERMS];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    /// A position may be used again.
    pub repeat: bool,
    /// Solutions with the same values count once.
    pub unique: bool,
    pub sides: Sides,
}

/// What is asked of an equation's two sides: its terms with positive factors, and those with negative ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sides {
    /// A value may be on both sides.
    MayShare,
    /// No value is on both sides.
    Apart,
    /// No value is on both sides, and the smallest is on the positive one. Of two solutions that differ only by
    /// exchanging their sides, that leaves one.
    Ordered,
}

/// The ways to choose `chosen` things from `from`.
fn binomial(from: u128, chosen: u128) -> IBig {
    let Some(left) = from.checked_sub(chosen) else {
        return IBig::ZERO;
    };
    (0..chosen.min(left)).fold(IBig::ONE, |ways, taken| ways * (from - taken) / (taken + 1))
}

/// An estimate of the binary logarithm of `binomial(from, chosen)`, which is the same on every machine. It is zero if
/// there is at most one way.
pub(crate) fn log2_binomial(from: f64, chosen: f64) -> f64 {
    let chosen = chosen.min(from - chosen);
    if chosen <= 0.0 {
        return 0.0;
    }
    // Stirling's formula, in a form that loses no digits when few are chosen from very many.
    let left = from - chosen;
    let entropy = chosen * libm::log(from / chosen) + left * libm::log1p(chosen / left);
    let spread = std::f64::consts::TAU * chosen * left / from;
    (entropy - libm::log(spread) / 2.0) / std::f64::consts::LN_2
}

pub(super) fn factorial(n: usize) -> IBig {
    (1..=n).map(IBig::from).product()
}

impl Rule {
    /// The ways to give positions to `uses` interchangeable uses of a value with so many `copies`.
    pub fn ways(self, copies: u128, uses: u128) -> IBig {
        match self {
            Rule {
                unique: true,
                repeat,
                ..
            } => u8::from(repeat || uses <= copies).into(),
            Rule { repeat: true, .. } => binomial(copies + uses - 1, uses),
            _ => binomial(copies, uses),
        }
    }

    /// The ways to give positions to the uses of one value by several classes. `uses` has a count for each class.
    pub(super) fn ways_to_share(self, copies: u128, uses: impl Iterator<Item = u128>) -> IBig {
        let mut free = copies;
        let mut ways = IBig::ONE;
        for count in uses.filter(|&count| count > 0) {
            ways *= self.ways(free, count);
            if !self.repeat {
                free = free.saturating_sub(count);
            }
        }
        ways
    }
}

/// The weights of inclusion–exclusion.
///
/// Give the terms labels, so that none are interchangeable. The ways for a value to serve a set of terms are then a sum
/// over the partitions of that set, where each partition adds the product of one weight for each of its parts. Moments
/// and cumulants are related in the same way. The weights are solved from that relation, which works for every rule.
pub(super) struct Cumulants {
    rule: Rule,
    known: BTreeMap<(u128, Uses, Signs), IBig>,
}

impl Cumulants {
    pub fn new(rule: Rule) -> Self {
        Cumulants {
            rule,
            known: BTreeMap::new(),
        }
    }

    fn labelled_ways(&self, copies: u128, uses: &Uses, signs: &Signs) -> IBig {
        let is_on = |side: i8| {
            uses.iter()
                .zip(signs)
                .any(|(&count, &sign)| count > 0 && sign == side)
        };
        if is_on(1) && is_on(-1) {
            return IBig::ZERO;
        }
        uses.iter().filter(|&&count| count > 1).fold(
            self.rule
                .ways_to_share(copies, uses.map(u128::from).into_iter()),
            |ways, &count| ways * factorial(count.into()),
        )
    }

    /// A standard form that is the same for all parts that differ only in the order of their classes. A weight depends
    /// only on each class's count and side.
    pub fn canonical(part: &Uses, signs: &Signs) -> (Uses, Signs) {
        let side = |class: usize| if part[class] > 0 { signs[class] } else { 0 };
        let mut classes: [(u8, i8); MAX_TERMS] =
            std::array::from_fn(|class| (part[class], side(class)));
        classes.plain_sort_by(|one, other| other.cmp(one));
        (classes.map(|class| class.0), classes.map(|class| class.1))
    }

    /// The weight of a `part`, which must not be empty, for a value with this many `copies`.
    pub fn get(&mut self, copies: u128, part: &Uses, signs: &Signs) -> IBig {
        let (part, signs) = &Cumulants::canonical(part, signs);
        if let Some(known) = self.known.get(&(copies, *part, *signs)) {
            return known.clone();
        }
        // Start from all the ways, and subtract each partition in which the first term shares its part with only some
        // of the other terms, its `companions`.
        let mut others = *part;
        others[0] -= 1;
        let mut weight = self.labelled_ways(copies, part, signs);
        let mut companions = Uses::default();
        while let Some(class) = (0..MAX_TERMS).find(|&class| companions[class] < others[class]) {
            let choices: IBig = others
                .iter()
                .zip(companions)
                .map(|(&all, some)| binomial(all.into(), some.into()))
                .product();
            let rest = std::array::from_fn(|class| others[class] - companions[class]);
            let mut smaller = companions;
            smaller[0] += 1;
            weight -= choices
                * self.get(copies, &smaller, signs)
                * self.labelled_ways(copies, &rest, signs);
            companions[..class].fill(0);
            companions[class] += 1;
        }
        self.known.insert((copies, *part, *signs), weight.clone());
        weight
    }
}
