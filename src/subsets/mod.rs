//! Any number of terms from one list: subset sum.
//!
//! A size is a number of terms. The smallest and the largest values rule out most sizes at once.
//! Each of the others takes the cheapest of the `routes`: an equation if few terms are chosen or
//! few left out, `quarters` if the values are few, or a table over sums if they are small. Quarters
//! and tables can also do many sizes in one pass, and `schedule` decides when that is better.

mod by_size;
mod by_sum;
mod execute;
mod fewest_first;
mod items;
mod ladder;
mod quarter_search;
mod quarters;
mod reachable;
mod residues;
mod routes;
mod schedule;

use crate::error::Error;
use crate::number::Number;
use crate::problem::{Lists, Rule, Window};
use dashu_int::IBig;
use dashu_ratio::RBig;
use items::Items;
use std::ops::RangeInclusive;

pub(crate) struct Subsets<'a> {
    lists: &'a Lists,
    items: Items,
    exact_window: &'a Window,
    window: [IBig; 2],
    /// The sizes that were asked for and can reach the window, ascending.
    sizes: Vec<usize>,
    /// Whether no other size can reach it.
    has_every_size: bool,
    /// Whether a search ends at its first solution, so that work on the others can be skipped.
    pub wants_only_one: bool,
}

impl<'a> Subsets<'a> {
    /// `None` if no size can reach the window.
    pub fn new(
        lists: &'a Lists,
        sizes: RangeInclusive<usize>,
        rule: Rule,
        window: &'a Window,
    ) -> Result<Option<Self>, Error> {
        if sizes.is_empty() {
            return Ok(None);
        }
        let list = lists
            .integers((*sizes.end(), &[Number::from(1)]), &[window], false)?
            .remove(0);
        if list.total() == 0 {
            return Ok(None);
        }
        // Larger sizes can be ruled out only where rounding is fine enough for them.
        let most = if rule.repeat || list.is_rounded() {
            *sizes.end()
        } else {
            list.total()
        };
        let items = Items::new(list, rule, most);
        let in_integers = items.in_integers(window);
        let (mut feasible, knows_all) = (
            items.feasible(1..=most, &in_integers),
            !rule.repeat && most == items.list.total(),
        );
        let has_every_size = knows_all && feasible.iter().all(|size| sizes.contains(size));
        feasible.retain(|size| sizes.contains(size));
        Ok((!feasible.is_empty()).then_some(Subsets {
            lists,
            items,
            exact_window: window,
            window: in_integers,
            sizes: feasible,
            has_every_size,
            wants_only_one: true,
        }))
    }

    fn goals(&self, sizes: &[usize]) -> Vec<(usize, [IBig; 2])> {
        sizes
            .iter()
            .map(|&size| (size, self.window.clone()))
            .collect()
    }

    /// Bounds on the true sums.
    pub fn extremes(&self) -> [RBig; 2] {
        let ends = || {
            self.sizes
                .iter()
                .flat_map(|&size| self.items.extremes(size))
        };
        let slack = self.items.most * usize::from(self.items.list.is_rounded());
        [ends().min().cloned(), ends().max().map(|most| most + slack)].map(|end| {
            RBig::from_parts(
                end.unwrap_or_default(),
                self.items.list.denominator().clone(),
            )
        })
    }

    /// A distance within which about `wanted` choices should lie, where they crowd most.
    pub fn radius(&self, wanted: f64) -> RBig {
        let most = |&size: &usize| (self.items.log_choices(size) / std::f64::consts::LN_2) as usize;
        let halvings = self.sizes.iter().map(most).max().unwrap_or(0);
        let [least, largest] = self.items.extremes(self.sizes[self.sizes.len() / 2]);
        // Beyond the spacing of the sums, a smaller distance changes nothing.
        let steps = ((largest - least) * wanted as u64) >> halvings;
        RBig::from_parts(steps, self.items.list.denominator().clone())
    }
}
