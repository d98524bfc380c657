//! How often one value may serve several terms, and the weights that follow from that.

use crate::subproblem::MAX_TERMS;
use dashu_int::IBig;
use std::collections::HashMap;

/// For each class of interchangeable terms, how many of them take one and the same value.
pub(super) type Uses = [u8; MAX_TERMS];

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub repeat: bool,
    pub unique: bool,
}

/// The ways to choose `chosen` things from `from`.
fn binomial(from: i64, chosen: impl Into<i64>) -> IBig {
    (0..chosen.into()).fold(IBig::ONE, |ways, taken| {
        ways * (from - taken).max(0) / (taken + 1)
    })
}

pub(super) fn factorial(n: usize) -> IBig {
    (1..=n).map(IBig::from).product()
}

impl Rule {
    /// The ways to give positions to `uses` of a value that `multiplicity` positions hold.
    pub(super) fn ways(self, multiplicity: u32, uses: &Uses) -> IBig {
        let mut free = i64::from(multiplicity);
        let mut ways = IBig::ONE;
        for &count in uses.iter().filter(|&&count| count > 0) {
            if self.repeat {
                ways *= binomial(free + i64::from(count) - 1, count);
            } else {
                ways *= binomial(free, count);
                free -= i64::from(count);
            }
        }
        if self.unique {
            ways.min(IBig::ONE)
        } else {
            ways
        }
    }
}

/// The weights of inclusion–exclusion.
///
/// Give the terms labels, so that none are interchangeable. The ways for a value to serve a set of
/// them are then a sum, over the partitions of that set, of products of one weight for each part:
/// moments and cumulants. Solving for the weights serves every rule.
pub(super) struct Cumulants {
    rule: Rule,
    known: HashMap<(u32, Uses), IBig>,
}

impl Cumulants {
    pub fn new(rule: Rule) -> Self {
        Cumulants {
            rule,
            known: HashMap::new(),
        }
    }

    fn labelled_ways(&self, multiplicity: u32, uses: &Uses) -> IBig {
        uses.iter()
            .filter(|&&count| count > 1)
            .fold(self.rule.ways(multiplicity, uses), |ways, &count| {
                ways * factorial(count.into())
            })
    }

    /// The one of all parts with the same weights. Which class has which count does not matter.
    pub fn canonical(part: &Uses) -> Uses {
        let mut counts = *part;
        counts.sort_unstable_by(|one, other| other.cmp(one));
        counts
    }

    /// The weight of a part, not empty, at a value of this multiplicity.
    pub fn get(&mut self, multiplicity: u32, part: &Uses) -> IBig {
        let part = &Cumulants::canonical(part);
        if let Some(known) = self.known.get(&(multiplicity, *part)) {
            return known.clone();
        }
        // Take out the partitions in which the first term lacks some of the others as companions.
        let mut others = *part;
        others[0] -= 1;
        let mut weight = self.labelled_ways(multiplicity, part);
        let mut companions = Uses::default();
        while let Some(class) = (0..MAX_TERMS).find(|&class| companions[class] < others[class]) {
            let choices: IBig = others
                .iter()
                .zip(companions)
                .map(|(&all, some)| binomial(all.into(), some))
                .product();
            let rest = std::array::from_fn(|class| others[class] - companions[class]);
            let mut smaller = companions;
            smaller[0] += 1;
            weight -= choices
                * self.get(multiplicity, &smaller)
                * self.labelled_ways(multiplicity, &rest);
            companions[..class].fill(0);
            companions[class] += 1;
        }
        self.known.insert((multiplicity, *part), weight.clone());
        weight
    }
}
