//! Meeting in the middle over the choices of two or four parts; with four, after Schroeppel and Shamir.
//!
//! Each part's choices are listed with their excesses. A choice of the whole list is one from each part,
//! so this is a subproblem with a term for each. For n values it takes 2^(n/2) steps, and with four parts
//! memory for 2^(n/4) choices. To keep a group's number of terms, an excess also carries how many terms
//! were taken less how many were dropped, as a digit above all others.

use super::dealing::Dealing;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON};
use crate::subproblem::{Subproblem, Term};
use crate::task::{ChoiceVisitor, Flip, Flips, Rule, Use, Width};
use dashu_int::IBig;

/// Memory for one choice of a part, beside its sums.
pub(crate) const CHOICE_BYTES: usize = 100;
/// The total weight of a part that the engines can take.
const HEAVIEST: i64 = 1 << 59;

/// A choice from one part: an earlier choice, with one more value changed.
#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    flip: u32,
    change: i32,
    /// The terms that all its values together drop, and those that they take.
    exchanged: [u32; 2],
}

/// A part's choices, and which of them make each of its distinct sums.
struct Part {
    nodes: Vec<Node>,
    by_sum: Vec<u32>,
    starts: Vec<u32>,
}

pub(crate) struct Parts<'a> {
    flips: &'a Flips,
    parts: Vec<Part>,
    /// Whether the terms' weights are the numbers of solutions. If not, those were too large.
    pub is_weighed: bool,
}

/// The ways to give positions to so many `uses` of a value, if they are few enough for a weight.
fn small_ways(rule: Rule, copies: u128, uses: u128) -> Option<i64> {
    let from = if rule.repeat {
        copies + uses - 1
    } else {
        copies
    };
    let chosen = if rule.unique {
        0
    } else {
        uses.min(from - uses)
    };
    let grow = |ways: i64, taken| {
        i64::try_from((ways as u128).checked_mul(from - taken)? / (taken + 1)).ok()
    };
    (0..chosen).try_fold(1, grow)
}

/// For each group, what one more term adds to a sum; and last a bound on all sums.
fn digits(flips: &Flips) -> Vec<IBig> {
    let mut digits = vec![4 * &flips.excess.high + 1];
    for _ in &flips.exchanges {
        digits.push(&digits[digits.len() - 1] * (IBig::from(flips.most_exchanges()) * 16 + 2));
    }
    digits
}

/// A part while it is listed.
struct Listing<W> {
    nodes: Vec<Node>,
    excesses: Vec<W>,
    sums: Vec<W>,
    /// `None` once one of them does not fit.
    weights: Option<Vec<i64>>,
}

impl<W: Word> Listing<W> {
    /// Adds each choice so far with each change of one more value.
    fn offer(&mut self, flips: &Flips, place: usize, digit: &IBig) {
        let narrow = |number: &IBig| W::from_big(number).expect("the width holds every sum");
        let flip: &Flip = &flips.flips[place];
        let ways = |change: i32| {
            small_ways(
                flips.rule,
                flip.copies,
                flip.uses.wrapping_add_signed(change.into()),
            )
        };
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
                self.nodes.push(Node {
                    parent: parent as u32,
                    flip: place as u32,
                    change,
                    exchanged,
                });
                self.excesses.push(self.excesses[parent].plus(&excess));
                self.sums.push(self.sums[parent].plus(&added));
                self.weights = self.weights.take().and_then(|mut weights| {
                    weights.push(weights[parent].checked_mul(ways?)?);
                    Some(weights)
                });
            }
        }
        if ways(0) != Some(1) {
            self.weights = self.weights.take().and_then(|mut weights| {
                for weight in &mut weights[..earlier] {
                    *weight = weight.checked_mul(ways(0)?)?;
                }
                Some(weights)
            });
        }
    }

    /// The part, and its term. The term has no weights if they are too heavy.
    fn finish(self) -> (Part, Term<W>) {
        let total = |weights: &Vec<i64>| {
            weights
                .iter()
                .try_fold(0_i64, |total, &weight| total.checked_add(weight))
        };
        let weights = self
            .weights
            .filter(|weights| total(weights).is_some_and(|total| total < HEAVIEST));
        let mut sorted: Vec<(W, u32)> = self.sums.into_iter().zip(0..).collect();
        sorted.sort_unstable();
        let mut starts = vec![0];
        let mut values = Vec::new();
        let mut totals = Vec::new();
        for equal in sorted.chunk_by(|one, other| one.0 == other.0) {
            starts.push(starts[starts.len() - 1] + equal.len() as u32);
            values.push(equal[0].0.clone());
            let weight =
                |weights: &Vec<i64>| equal.iter().map(|&(_, node)| weights[node as usize]).sum();
            totals.push(weights.as_ref().map_or(0, weight));
        }
        let part = Part {
            nodes: self.nodes,
            by_sum: sorted.into_iter().map(|(_, node)| node).collect(),
            starts,
        };
        let term = Term {
            live: 0..values.len(),
            all_values: values.into(),
            all_weights: totals.into(),
            is_linked: false,
            copies: None,
        };
        (part, term)
    }
}

impl<'a> Parts<'a> {
    pub fn width(flips: &Flips) -> Width {
        Width::of(&digits(flips)[flips.exchanges.len()])
    }

    /// The parts, and their subproblem unless it plainly has no hit.
    pub fn list<W: Word>(
        flips: &'a Flips,
        dealing: &Dealing,
    ) -> (Parts<'a>, Option<Subproblem<W>>) {
        let digits = digits(flips);
        let list = |places: &Vec<usize>| {
            let root = Node {
                parent: 0,
                flip: 0,
                change: 0,
                exchanged: [0; 2],
            };
            let mut listing = Listing {
                nodes: vec![root],
                excesses: vec![W::ZERO],
                sums: vec![W::ZERO],
                weights: Some(vec![1]),
            };
            for &place in places {
                let digit = digits[..flips.exchanges.len()].get(flips.flips[place].group);
                listing.offer(flips, place, digit.unwrap_or(&IBig::ZERO));
            }
            listing.finish()
        };
        let (parts, terms): (Vec<Part>, Vec<Term<W>>) = dealing.parts.iter().map(list).unzip();
        let parts = Parts {
            flips,
            parts,
            is_weighed: terms.iter().all(|term| term.all_weights[0] > 0),
        };
        let narrow = |end| W::from_big(end).expect("the width holds every sum");
        let subproblem = Subproblem {
            terms,
            low: narrow(&flips.excess.low),
            high: narrow(&flips.excess.high),
        };
        (parts, subproblem.trimmed())
    }

    /// About the memory that they take.
    pub fn bytes(&self) -> usize {
        CHOICE_BYTES * self.listed()
    }

    /// The choices that were listed.
    pub fn listed(&self) -> usize {
        self.parts.iter().map(|part| part.nodes.len()).sum()
    }

    /// The ways to give positions to uses that [`Parts::expand`] has given.
    pub fn ways(&self, uses: &[Use]) -> IBig {
        let of_value = |(flip, used): (&Flip, &Use)| self.flips.rule.ways(flip.copies, used.times);
        self.flips.flips.iter().zip(uses).map(of_value).product()
    }

    /// Visits each choice that a hit stands for, as a use for each flip. Some of those are zero times.
    pub fn expand(&self, tuple: &[u32], visit: ChoiceVisitor) -> Flow {
        let extreme = self
            .flips
            .flips
            .iter()
            .map(|flip| Use::plain(flip.value, flip.uses));
        self.expand_from(0, tuple, &mut extreme.collect(), visit)
    }

    fn expand_from(
        &self,
        number: usize,
        tuple: &[u32],
        uses: &mut Vec<Use>,
        visit: ChoiceVisitor,
    ) -> Flow {
        let Some(part) = self.parts.get(number) else {
            return visit(uses);
        };
        let sum = tuple[number] as usize;
        for &last in &part.by_sum[part.starts[sum] as usize..part.starts[sum + 1] as usize] {
            let apply = |uses: &mut Vec<Use>, sign: i32| {
                let chain = std::iter::successors(Some(part.nodes[last as usize]), |node| {
                    Some(part.nodes[node.parent as usize])
                });
                for node in chain.take_while(|node| node.change != 0) {
                    let times = &mut uses[node.flip as usize].times;
                    *times = times.wrapping_add_signed((sign * node.change).into());
                }
            };
            apply(uses, 1);
            self.expand_from(number + 1, tuple, uses, visit)?;
            apply(uses, -1);
        }
        GO_ON
    }
}
