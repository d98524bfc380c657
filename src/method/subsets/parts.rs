//! Finds choices of values from one list by meeting in the middle over two or four *parts* of it; with four, after
//! Schroeppel and Shamir.
//!
//! A *flip* takes or drops one value, as a change to the choice with the least or the largest sum. A choice's
//! *excess* is how far its flips move the sum. Each part's choices are listed with their excesses. A choice of the
//! whole list is one from each part, so this is a subproblem with a term for each. For n values it takes 2^(n/2)
//! steps, and with four parts memory for 2^(n/4) choices. Where a *class* of values must keep its number of terms, an
//! excess also carries how many terms were taken less how many were dropped, as a digit above all others.

use super::dealing::Dealing;
use crate::method::reduce::Chunk;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON};
use crate::subproblem::{Subproblem, Term};
use crate::task::{ChoiceVisitor, Flip, Flips, Rule, Use, Width};
use dashu_int::IBig;

/// Memory for one choice of a part, beside its sums.
pub(crate) const CHOICE_BYTES: usize = 100;
/// A choice's *weight* is the number of ways to give it positions. The engines can count with weights only if those
/// of each part add up to less than this.
const HEAVIEST: i128 = 1 << 59;

/// A choice from one part: an earlier choice, with one more value changed.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    flip: u32,
    change: i32,
    /// The terms that all its values together drop, and those that they take.
    exchanged: [u32; 2],
}

pub(crate) struct Parts<'a, W> {
    flips: &'a Flips,
    /// Each part's choices, and which of them make each of its distinct sums.
    parts: Vec<(Vec<Node>, Chunk<W>)>,
    pub subproblem: Subproblem<W>,
    /// Whether the terms' weights are the numbers of solutions. If not, those were too large.
    pub is_weighed: bool,
}

/// The ways to give positions to so many `uses` of a value, if they are few enough for a weight.
fn small_ways(rule: Rule, copies: u128, uses: u128) -> Option<i64> {
    if rule.unique {
        return Some(1);
    }
    let from = copies + if rule.repeat { uses } else { 1 } - 1;
    let grow = |ways: i64, taken| {
        i64::try_from((ways as u128).checked_mul(from - taken)? / (taken + 1)).ok()
    };
    (0..uses.min(from - uses)).try_fold(1, grow)
}

/// For each class, what one more term adds to a sum; and last a bound on all sums.
fn digits(flips: &Flips) -> Vec<IBig> {
    let mut digits = vec![4 * &flips.excess.high + 1];
    for _ in &flips.exchanges {
        digits.push(&digits[digits.len() - 1] * (IBig::from(flips.most_exchanges()) * 16 + 2));
    }
    digits
}

/// The width of integer that the sums of the `dealing`'s parts need.
pub(crate) fn parts_width(dealing: &Dealing) -> Width {
    let flips = &dealing.flips;
    Width::of(&digits(flips)[flips.exchanges.len()])
}

/// A part while it is listed.
struct Listing<W> {
    nodes: Vec<Node>,
    excesses: Vec<W>,
    /// Each choice's sum, with its place.
    sums: Vec<(W, i64)>,
    /// Each choice's weight. One that does not fit is the largest `i64`.
    weights: Vec<i64>,
}

impl<W: Word> Listing<W> {
    /// The choices of the flips at these places.
    fn of(flips: &Flips, places: &[usize]) -> Self {
        let mut listing = Listing {
            nodes: vec![Node::default()],
            excesses: vec![W::ZERO],
            sums: vec![(W::ZERO, 0)],
            weights: vec![1],
        };
        let digits = &digits(flips)[..flips.exchanges.len()];
        for &place in places {
            let digit = digits.get(flips.flips[place].class);
            listing.offer(flips, place, digit.unwrap_or(&IBig::ZERO));
        }
        listing
    }

    /// Adds each choice so far with each change of one more value.
    fn offer(&mut self, flips: &Flips, place: usize, digit: &IBig) {
        let narrow = |number: &IBig| W::from_big(number).expect("the width holds every sum");
        let flip: &Flip = &flips.flips[place];
        let uses = |change: i32| flip.uses.wrapping_add_signed(change.into());
        let ways = |change| small_ways(flips.rule, flip.copies, uses(change)).unwrap_or(i64::MAX);
        let earlier = self.nodes.len();
        let most = flips.most_exchanges();
        for change in (-(flip.fewer as i32)..=flip.more as i32).filter(|&change| change != 0) {
            let excess = &flip.distance * change.unsigned_abs();
            let room = narrow(&(&flips.excess.high - &excess));
            let added = narrow(&(&excess + digit * change));
            let excess = narrow(&excess);
            let ways = ways(change);
            let side = usize::from(change > 0);
            for parent in 0..earlier {
                let mut exchanged = self.nodes[parent].exchanged;
                exchanged[side] += change.unsigned_abs();
                if self.excesses[parent] > room || u128::from(exchanged[side]) > most {
                    continue;
                }
                let sum = self.sums[parent].0.plus(&added);
                self.sums.push((sum, self.nodes.len() as i64));
                self.nodes.push(Node {
                    parent: parent as u32,
                    flip: place as u32,
                    change,
                    exchanged,
                });
                self.excesses.push(self.excesses[parent].plus(&excess));
                self.weights.push(self.weights[parent].saturating_mul(ways));
            }
        }
        let unchanged = ways(0);
        for weight in self.weights[..earlier]
            .iter_mut()
            .filter(|_| unchanged != 1)
        {
            *weight = weight.saturating_mul(unchanged);
        }
    }
}

impl<'a, W: Word> Parts<'a, W> {
    /// Lists the choices of each part. Returns `None` if they plainly make no solution.
    pub fn list(dealing: &'a Dealing) -> Option<Self> {
        let flips = &*dealing.flips;
        let (mut parts, mut terms) = (Vec::new(), Vec::new());
        let mut is_weighed = true;
        for places in &dealing.parts {
            let mut listing = Listing::<W>::of(flips, places);
            let total: i128 = listing.weights.iter().copied().map(i128::from).sum();
            is_weighed &= total < HEAVIEST;
            let mut by_sum = Chunk::new(&mut listing.sums, false);
            let add =
                |total: i64, &node: &i64| total.saturating_add(listing.weights[node as usize]);
            let weight = |sum| by_sum.codes(sum as u32).iter().fold(0, add);
            terms.push(Term {
                live: 0..by_sum.values.len(),
                all_weights: (0..by_sum.values.len()).map(weight).collect(),
                all_values: std::mem::take(&mut by_sum.values).into(),
                is_linked: false,
                copies: None,
            });
            parts.push((listing.nodes, by_sum));
        }
        Some(Parts {
            flips,
            parts,
            subproblem: flips.excess.subproblem(terms)?,
            is_weighed,
        })
    }

    /// The number of choices that were listed, over all parts.
    pub fn listed(&self) -> usize {
        self.parts.iter().map(|(nodes, _)| nodes.len()).sum()
    }

    /// The ways to give positions to uses that [`Parts::expand`] has given.
    pub fn ways(&self, uses: &[Use]) -> IBig {
        let of_value = |(flip, used): (&Flip, &Use)| self.flips.rule.ways(flip.copies, used.times);
        self.flips.flips.iter().zip(uses).map(of_value).product()
    }

    /// Visits each choice that a hit stands for, as a use for each flip. Some of those are zero times.
    pub fn expand(&self, tuple: &[u32], visit: ChoiceVisitor) -> Flow {
        let extreme = |flip: &Flip| Use::plain(flip.value, flip.uses);
        let mut uses = Vec::from_iter(self.flips.flips.iter().map(extreme));
        self.expand_from(tuple, &mut uses, visit)
    }

    /// `rest` has the indices of the last parts, which are not yet applied to `uses`.
    fn expand_from(&self, rest: &[u32], uses: &mut [Use], visit: ChoiceVisitor) -> Flow {
        let Some((nodes, by_sum)) = self.parts.get(self.parts.len() - rest.len()) else {
            return visit(uses);
        };
        for &last in by_sum.codes(rest[0]) {
            let apply = |uses: &mut [Use], sign: i32| {
                let mut node = nodes[last as usize];
                while node.change != 0 {
                    let times = &mut uses[node.flip as usize].times;
                    *times = times.wrapping_add_signed((sign * node.change).into());
                    node = nodes[node.parent as usize];
                }
            };
            apply(uses, 1);
            self.expand_from(&rest[1..], uses, visit)?;
            apply(uses, -1);
        }
        GO_ON
    }
}
