//! Counting by inclusion–exclusion, which never visits duplicates or solutions one by one.
//!
//! The search algorithms (engines) let every term take any value, even the one that another term took. For two terms,
//! the pairs of different positions are all pairs of `x + y`, less those of `2·x`, halved. In general, a *partition*
//! groups the terms into *parts* that each share a value. It gives a *summand*: a subproblem with one term for each
//! part. That term's factor is the sum of the part's factors, and its values are weighted by
//! [`Cumulants`](crate::task::rule::Cumulants). The summands' weighted counts add up to the number of solutions, times
//! the number of ways to order the interchangeable terms.
//!
//! A *class* is a group of interchangeable terms, and the *window* is the range of accepted sums. The *sides* are the
//! terms with positive factors and those with negative ones. They are *equal* if they differ only in sign.

use super::sides::{opposite_order, order_for_meeting};
use super::{Class, Equation, reach};
use crate::number::Word;
use crate::sorting::PlainSort;
use crate::subproblem::{Shared, Subproblem, Term};
use crate::task::rule::{Sides, Uses, factorial};
use dashu_int::IBig;
use std::{collections::BTreeMap, sync::Arc};

/// One way to group the terms into parts.
#[derive(Clone)]
pub(crate) struct Partition {
    parts: Vec<Uses>,
    /// How many ways there are to tell its interchangeable terms apart.
    labellings: u64,
}

impl Partition {
    /// Nine terms with different factors have fewer partitions, and ten have more.
    pub const MOST: usize = 25_000;
}

impl Equation {
    /// Every partition of the terms, starting with the one in which no value is shared; `None` if there are more than
    /// `most`, or if the rule for the sides cannot be counted in this way.
    pub fn partitions(&self, most: usize) -> Option<Vec<Partition>> {
        // `Ordered` wants the smallest value on the positive side. With equal sides, exactly half of the solutions have
        // it there. Cutting a list can make the sides unequal, and the fraction is then unknown.
        if self.rule.sides == Sides::Ordered {
            opposite_order(&self.classes)?;
        }
        let mut partitions = BTreeMap::from([(Vec::<Uses>::new(), 1)]);
        for &class in &self.slots {
            let mut grown = BTreeMap::new();
            for (parts, labellings) in partitions {
                // Only terms of the same list can share a position.
                let can_host = |part: &Uses| {
                    self.first_member(part)
                        .shares_positions(&self.classes[class])
                };
                for host in (0..=parts.len()).filter(|&host| parts.get(host).is_none_or(can_host)) {
                    let mut parts = parts.clone();
                    parts.resize(parts.len().max(host + 1), Uses::default());
                    parts[host][class] += 1;
                    parts.plain_sort_by(|one, other| other.cmp(one));
                    *grown.entry(parts).or_default() += labellings;
                }
            }
            if grown.len() > most.min(Partition::MOST) {
                return None;
            }
            partitions = grown;
        }
        let partition = |(parts, labellings)| Partition { parts, labellings };
        let mut partitions: Vec<Partition> = partitions.into_iter().map(partition).collect();
        partitions.plain_sort_by_key(|partition| partition.parts.len() < self.slots.len());
        Some(partitions)
    }

    fn first_member(&self, part: &Uses) -> &Class {
        &self.classes[part.iter().take_while(|&&uses| uses == 0).count()]
    }

    /// What the summands' total is to be divided by.
    pub fn orders(&self) -> IBig {
        let counts = self.classes.iter().map(|class| class.count as usize);
        counts.map(factorial).product::<IBig>() << usize::from(self.rule.sides == Sides::Ordered)
    }

    fn factor(&self, part: &Uses) -> IBig {
        let members = self.classes.iter().zip(part);
        members.map(|(class, &count)| &class.factor * count).sum()
    }

    /// The number that a partition's count is multiplied by, and its subproblem, which is absent if it adds nothing.
    /// The result is `None` if a weight does not fit the `i64` that engines use.
    pub fn summand<W: Word>(&self, partition: &Partition) -> Option<(IBig, Option<Subproblem<W>>)> {
        let mut multiplier = IBig::from(partition.labellings);
        // Neighbouring parts with the same values and weights form one class. Its terms are marked as linked, which
        // tells an engine that they are interchangeable.
        let mut classes: Vec<Class> = Vec::new();
        let mut class_weights: Vec<Arc<[i64]>> = Vec::new();
        let signs = self.signs();
        for part in &partition.parts {
            let list = &self.first_member(part).list;
            let factor = self.factor(part);
            let weights = list.weights(self.rule, part, &signs, &factor)?;
            multiplier *= &weights.common;
            let usable = &weights.each[list.oriented(list.indices(), &factor)];
            if multiplier.is_zero() {
                break;
            } else if factor.is_zero() || usable.iter().all(|&weight| weight == 0) {
                multiplier *= usable.iter().copied().map(i128::from).sum::<i128>();
            } else if let Some((class, earlier)) = classes.last_mut().zip(class_weights.last())
                && class.list.is_same(list)
                && class.factor == factor
                && (Arc::ptr_eq(earlier, &weights.each) || *earlier == weights.each)
            {
                class.count += 1;
            } else {
                classes.push(Class {
                    factor,
                    ..Class::plain(list.clone(), 1)
                });
                class_weights.push(weights.each);
            }
        }
        let order = order_for_meeting(&classes);
        let has_equal_sides = order.is_some();
        let mut terms = Vec::new();
        for place in order.unwrap_or_else(|| (0..classes.len()).collect()) {
            let Class {
                list,
                factor,
                count,
                ..
            } = &classes[place];
            terms.extend((0..*count).map(|number| Term {
                all_weights: Arc::clone(&class_weights[place]),
                is_linked: number > 0,
                ..list.term(factor)
            }));
        }
        // Counting by convolution multiplies the polynomials of all terms but the last. A square is the cheapest
        // product, so two equal terms go first.
        if matches!(&terms[..], [_, second, third] if third.is_linked && !second.is_linked) {
            terms.rotate_left(1);
        }
        // Two different positions of 1, 2, 9 add up to at most 11, but a summand also has 9 + 9. Such sums cancel
        // between the summands, whether the window holds them or not. So a window that holds all true sums is widened
        // to hold these too. Every sum is then accepted, and no search is needed.
        let mut window = self.bounds.window.clone();
        if window == self.bounds.extremes {
            window.high = reach(&self.classes);
            window.low = -&window.high;
        }
        let mut subproblem = window.subproblem(terms).filter(|_| !multiplier.is_zero());
        if let Some(subproblem) = subproblem
            .as_mut()
            .filter(|_| has_equal_sides && window.contains(&IBig::ZERO))
        {
            subproblem.equal_sides = Some(Shared::All);
        }
        Some((multiplier, subproblem))
    }
}
