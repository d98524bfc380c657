//! Turns a list into a term of a *subproblem*, the form that the search algorithms take. The term has the list's values
//! times an integer factor, with *weights* (what each value counts for) or *copies* (how often it may be used).
//!
//! Each array is made once, for the whole list. The term for a *stretch* of neighbouring values is a range of that
//! array, so planning a search of part of the list, or for another target, copies no values.

use super::SortedList;
use super::memo::Memo;
use crate::number::{Word, with_integers};
use crate::subproblem::{Copies, MAX_TERMS, Term};
use crate::task::rule::{Cumulants, Rule, Signs, Uses};
use dashu_int::IBig;
use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// The arrays that were made so far.
#[derive(Default)]
pub(super) struct Cache(Memo<Made, Arc<dyn Any + Send + Sync>>);

#[derive(PartialEq, Eq, Hash)]
enum Made {
    /// The values times a factor, keyed by that factor and the integer type.
    Values(IBig, TypeId),
    Ones,
    /// In `Ranks` and `Weights`, the flag says that the factor is negative, which reverses the array.
    Ranks(bool),
    Weights(Rule, Uses, Signs, bool),
}

impl Cache {
    fn get<T: Clone + Send + Sync + 'static>(&self, what: Made, make: impl FnOnce() -> T) -> T {
        let made = self.0.get(what, || Arc::new(make()));
        T::clone(made.downcast_ref().expect("each kind has one type"))
    }
}

/// Weights for every value of a whole list. A value's full weight is `common` times its entry in `each`.
#[derive(Clone)]
pub(in crate::task) struct Weights {
    pub common: IBig,
    pub each: Arc<[i64]>,
}

impl SortedList {
    /// Converts between indices in the list and indices in the ascending products of its values and `factor`. A
    /// negative factor reverses the order.
    pub(in crate::task) fn oriented(&self, indices: Range<usize>, factor: &IBig) -> Range<usize> {
        let length = self.all.values.len();
        match factor.sign() {
            dashu_base::Sign::Negative => length - indices.end..length - indices.start,
            dashu_base::Sign::Positive => indices,
        }
    }

    /// The indices of the whole list, upwards or downwards.
    fn in_order(&self, is_reversed: bool) -> impl Iterator<Item = usize> + use<> {
        let length = self.all.values.len();
        let first = if is_reversed { length - 1 } else { 0 };
        (0..length).map(move |place| first.abs_diff(place))
    }

    /// Whether every value of the whole list has one copy.
    fn are_all_single(&self) -> bool {
        let length = self.all.values.len();
        self.copies_before(length) == length as u128
    }

    fn ones(&self) -> Arc<[i64]> {
        let ones = || std::iter::repeat_n(1, self.all.values.len()).collect();
        self.all.terms.get(Made::Ones, ones)
    }

    /// The values times `factor`, which is not zero, each with the weight one. `W` must hold the products.
    pub(in crate::task) fn term<W: Word>(&self, factor: &IBig) -> Term<W> {
        const FITS: &str = "the integer type was chosen to hold every term";
        let what = Made::Values(factor.clone(), TypeId::of::<W>());
        let all_values = self.all.terms.get(what, || {
            if let Some(same) = self.all.values.shared().filter(|_| factor.is_one()) {
                return same;
            }
            let multiplier = W::from_big(factor).expect(FITS);
            let indices = self.in_order(*factor < IBig::ZERO);
            with_integers!(&self.all.values, all => {
                Arc::new(indices.map(|index| all[index].convert::<W>().expect(FITS).times(&multiplier)).collect())
            })
        });
        Term {
            all_values,
            all_weights: self.ones(),
            live: self.oriented(self.indices(), factor),
            is_linked: false,
            copies: None,
        }
    }

    /// The copies for a term with this factor, after earlier terms have `taken` some.
    pub(in crate::task) fn term_copies(&self, factor: &IBig, taken: usize) -> Copies {
        let is_reversed = *factor < IBig::ZERO;
        let running_totals = || {
            let usable = |index| self.copies(index).min(MAX_TERMS as u128) as u32;
            Copies::running_totals(self.in_order(is_reversed).map(usable))
        };
        let cached = || self.all.terms.get(Made::Ranks(is_reversed), running_totals);
        let earlier = (!self.are_all_single()).then(cached);
        Copies::new(earlier, self.oriented(self.indices(), factor), taken)
    }

    /// The weights that inclusion–exclusion gives to terms that share a value; `None` if they do not fit.
    pub(in crate::task) fn weights(
        &self,
        rule: Rule,
        part: &Uses,
        signs: &Signs,
        factor: &IBig,
    ) -> Option<Weights> {
        let is_reversed = *factor < IBig::ZERO;
        let (part, signs) = Cumulants::canonical(part, signs);
        let what = Made::Weights(rule, part, signs, is_reversed);
        self.all.terms.get(what, || {
            let mut cumulants = Cumulants::new(rule);
            let copies = || self.in_order(is_reversed).map(|index| self.copies(index));
            let mut weights = Weights {
                common: IBig::ONE,
                each: self.ones(),
            };
            if self.are_all_single() || copies().all(|copies| copies == self.copies(0)) {
                weights.common = cumulants.get(self.copies(0), &part, &signs);
                return Some(weights);
            }
            let mut known = BTreeMap::new();
            let weight = |copies| {
                let weight = || i64::try_from(cumulants.get(copies, &part, &signs)).ok();
                *known.entry(copies).or_insert_with(weight)
            };
            weights.each = copies().map(weight).collect::<Option<_>>()?;
            Some(weights)
        })
    }
}
