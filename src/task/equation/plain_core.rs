//! Picks the *core* of a plain equation, which is one without coefficients. The core is a small part that is likely to
//! hold solutions: a few neighbouring values stay free, while every other value is fixed as taken or left out.
//!
//! Neighbouring values make sums that lie close together, so some forty of them can hit any one sum near their average
//! sum. The fixed terms only have to bring the rest of the target near that average. They are chosen by sliding a run
//! of neighbouring values along the list, and then swapping a few. The idea is that of Pisinger's `decomp`.
//!
//! A *class* is a group of interchangeable terms, and a *choice* is the values that the terms take. A value's *copies*
//! say how often it may be taken, and a copy's *rank* is the number of copies before it in the sorted list.

use super::{Class, Core, Equation};
use crate::sorting::PlainSort;
use crate::task::list::SortedList;
use crate::task::rule::{Rule, log2_binomial};
use crate::task::sum_range::first_after;
use dashu_base::Abs;
use dashu_int::IBig;

/// The most swaps that are made to bring the fixed terms' sum nearer to its aim, and about how many picked values are
/// tried for each swap.
const SWAPS: usize = 4;
const SWAP_TRIES: usize = 48;
/// A *run* is neighbouring copies that are picked. Its *place* goes from 0 at one end of the list to 2^48
/// at the other.
const PLACE_BITS: usize = 48;

/// A class, seen as a pool of copies to pick from. If fewer copies are left out than taken, the picks stand for the
/// copies that are left out.
struct Pool {
    list: SortedList,
    picks: u128,
    picks_left_out: bool,
}

impl Pool {
    fn of(class: &Class, rule: Rule) -> Pool {
        let available = |index| match rule.repeat {
            true => (index, class.count),
            false => (index, class.list.copies(index).min(class.count)),
        };
        let list = class.list.pick(class.list.indices().map(available));
        let left_out = list.total() - class.count;
        Pool {
            list,
            picks: class.count.min(left_out),
            picks_left_out: left_out < class.count,
        }
    }

    /// What picked copies with this `sum` add to the equation's sum, apart from a constant.
    fn signed(&self, sum: IBig) -> IBig {
        if self.picks_left_out { -sum } else { sum }
    }

    /// The rank at which a run of picks starts. A later `place` makes the equation's sum larger.
    fn start(&self, place: u128) -> u128 {
        let room = self.list.total() - self.picks;
        let start = u128::try_from((IBig::from(room) * place) >> PLACE_BITS).unwrap_or(room);
        if self.picks_left_out {
            room - start
        } else {
            start
        }
    }

    fn run_sum(&self, place: u128) -> IBig {
        let start = self.start(place);
        self.signed(self.list.sum(start..start + self.picks))
    }

    /// This pool's part of the core: enough copies of neighbouring values to make about 2^`bits` choices, and how many
    /// of those copies to pick. The values lie around the run at `place`.
    fn core(&self, place: u128, bits: f64) -> CorePart {
        let length = self.list.len();
        let start = self.start(place);
        let is_high = start > (self.list.total() - self.picks) / 2;
        let mut values = 2;
        let mut copies = 1;
        loop {
            // The core is centred on a short run of picks. Of a long run it takes the end that faces
            // the larger part of the list, where there are unpicked values to exchange.
            let centre = match is_high {
                _ if self.picks <= values as u128 / 2 => start + self.picks / 2,
                true => start,
                false => start + self.picks,
            };
            let centre = self.list.index_at(centre).min(length - 1);
            let first = centre.saturating_sub(values / 2).min(length - values);
            let with_copies = |index| (index, self.list.copies(index).min(copies));
            let copies_of: Vec<(usize, u128)> = (first..first + values).map(with_copies).collect();
            let total: u128 = copies_of.iter().map(|(_, copies)| copies).sum();
            let picks = self.picks.min(total / 2);
            let made = log2_binomial(total as f64, picks as f64)
                .min((values - 1) as f64 * libm::log2(copies as f64 + 1.0) + 1.0);
            if made >= bits || total == self.list.total() {
                let picks = picks.max(self.picks.saturating_sub(self.list.total() - total));
                return CorePart {
                    copies_of,
                    total,
                    picks,
                    bits: made,
                };
            }
            if values < length {
                values = length.min(values + values.div_ceil(32));
            } else {
                copies += copies.div_ceil(4);
            }
        }
    }

    /// The pool without its part of the core.
    fn without(&self, core: &CorePart) -> Pool {
        let all = self.list.indices();
        let mut copies = Vec::from_iter(all.map(|index| (index, self.list.copies(index))));
        for &(index, in_core) in &core.copies_of {
            copies[index].1 -= in_core;
        }
        Pool {
            list: self.list.pick(copies),
            picks: self.picks - core.picks,
            picks_left_out: self.picks_left_out,
        }
    }

    /// How many copies of each value the run at `place` picks.
    fn picked(&self, place: u128) -> Vec<u128> {
        let mut skipped = self.start(place);
        let mut left = self.picks;
        let of_value = |index| {
            let copies = self.list.copies(index);
            let passed = skipped.min(copies);
            let picked = left.min(copies - passed);
            skipped -= passed;
            left -= picked;
            picked
        };
        self.list.indices().map(of_value).collect()
    }

    /// A swap of one picked copy for another that changes the equation's sum by about `wanted`.
    fn best_swap(&self, picked: &[u128], wanted: &IBig) -> Option<Swap> {
        let has_spare = |&index: &usize| picked[index] < self.list.copies(index);
        let inside = Vec::from_iter(self.list.indices().filter(|&index| picked[index] > 0));
        let outside = Vec::from_iter(self.list.indices().filter(has_spare));
        let swaps_of = |&from: &usize| {
            let ideal = self.list.value(from) + self.signed(wanted.clone());
            let above = outside.partition_point(|&index| self.list.value(index) < ideal);
            outside[above.saturating_sub(1)..outside.len().min(above + 1)]
                .iter()
                .map(move |&to| Swap {
                    from,
                    to,
                    miss: wanted - self.signed(self.list.value(to) - self.list.value(from)),
                })
        };
        let tried = inside
            .iter()
            .step_by(inside.len().div_ceil(SWAP_TRIES).max(1));
        tried
            .chain(inside.last())
            .flat_map(swaps_of)
            .min_by_key(|swap| (&swap.miss).abs())
    }
}

/// One pool's part of a core: copies of the values at some of its indices.
struct CorePart {
    copies_of: Vec<(usize, u128)>,
    total: u128,
    picks: u128,
    /// The binary logarithm of the number of choices that these copies make.
    bits: f64,
}

struct Swap {
    from: usize,
    to: usize,
    /// What the sum still lacks after the swap.
    miss: IBig,
}

/// The last place at which the pools' runs add up to at most `aim`, or place 0 if there is none.
fn slide(pools: &[Pool], aim: &IBig) -> u128 {
    let sum = |place| pools.iter().map(|pool| pool.run_sum(place)).sum::<IBig>();
    first_after(1..(1 << PLACE_BITS) + 1, |place| sum(place) <= *aim) - 1
}

/// How many copies of each value to pick from each pool, so that they make about `aim`.
fn pick_near(pools: &[Pool], aim: &IBig) -> Vec<Vec<u128>> {
    let below = slide(pools, aim);
    let miss_at = |place| aim - pools.iter().map(|pool| pool.run_sum(place)).sum::<IBig>();
    let above = (below + 1).min(1 << PLACE_BITS);
    let place = std::cmp::min_by_key(below, above, |&place| miss_at(place).abs());
    let mut miss = miss_at(place);
    let mut picked: Vec<Vec<u128>> = pools.iter().map(|pool| pool.picked(place)).collect();
    for _ in 0..SWAPS {
        let of_pool =
            |number: usize| Some((number, pools[number].best_swap(&picked[number], &miss)?));
        let best = (0..pools.len())
            .filter_map(of_pool)
            .min_by_key(|(_, swap)| (&swap.miss).abs());
        let Some((number, swap)) = best.filter(|(_, swap)| (&swap.miss).abs() < (&miss).abs())
        else {
            break;
        };
        picked[number][swap.from] -= 1;
        picked[number][swap.to] += 1;
        miss = swap.miss;
    }
    picked
}

impl Equation {
    /// A core with about 2^`bits` choices. It counts solutions with the same values once, whatever their positions.
    pub(super) fn plain_core(&self, bits: f64) -> Core {
        let mut pools = Vec::from_iter(self.classes.iter().map(|class| Pool::of(class, self.rule)));
        // A short list may have too few choices for its part of the bits. It comes first, so that the
        // longer ones can make up for it.
        pools.plain_sort_by_key(|pool| pool.list.len());
        let extremes = &self.bounds.extremes;
        let middle = (&extremes.low + &extremes.high) / 2;
        let mut aim = self.bounds.window.nearest_to(&middle);
        for pool in pools.iter().filter(|pool| pool.picks_left_out) {
            aim -= pool.list.sum(0..pool.list.total());
        }
        let place = slide(&pools, &aim);
        let mut bits_left = bits;
        let mut classes = Vec::new();
        let mut rests = Vec::new();
        for (number, pool) in pools.iter().enumerate() {
            let part = pool.core(place, bits_left / (pools.len() - number) as f64);
            bits_left -= part.bits;
            let list = pool.list.pick(part.copies_of.clone());
            aim -= pool.signed(list.sum(0..part.total) * part.picks / part.total);
            let count = if pool.picks_left_out {
                part.total - part.picks
            } else {
                part.picks
            };
            classes.push(Class::plain(list, count));
            rests.push(pool.without(&part));
        }
        if rests.iter().all(|rest| rest.list.len() == 0) {
            return Core::Whole;
        }
        let mut bounds = self.bounds.clone();
        for (rest, picked) in rests.iter().zip(pick_near(&rests, &aim)) {
            let mut uses = Vec::from_iter(picked.into_iter().enumerate());
            for (index, times) in uses.iter_mut().filter(|_| rest.picks_left_out) {
                *times = rest.list.copies(*index) - *times;
            }
            let fixed = rest.list.pick(uses);
            bounds.force(fixed.clone(), fixed.total());
        }
        let rule = Rule {
            repeat: false,
            unique: true,
            ..self.rule
        };
        Core::Part(Equation::new(classes, bounds, rule, true).map(Box::new))
    }
}
