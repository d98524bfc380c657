//! Reduces a problem of k terms to three sorted lists, whose values stay hidden. The *rows* and the *columns* are
//! sums of (k - 1)/2 terms each, and the *pivots* are the last term's values. This is the unbalanced reduction.
//!
//! A *tuple* is a position for each term of a sum. An *element* is one value of such a list, and stands for all the
//! tuples that have this sum. Elements are numbered through all three lists, and lists that are the same share their
//! numbers.

use super::merge;
use super::oracle::{Counted, Operand, Phase, Terms};
use crate::error::Error;
use crate::sorting::PlainSort;
use std::{cmp::Ordering, ops::Range};

/// The most sums that one list may have.
const MAX_TUPLES: f64 = 3e7;

pub(super) type Element = u32;

pub(super) struct HiddenLists {
    /// The elements of the rows, of the columns and of the pivots, each ascending.
    pub ranges: [Range<Element>; 3],
    operands: Vec<Operand>,
    /// For each element, where its tuples lie in `operands`, and the length of one tuple. Comparisons use only the
    /// first tuple, since all have the same sum.
    elements: Vec<(Range<usize>, usize)>,
    needs_distinct_positions: bool,
}

/// Appends every tuple of the `group` of terms to `all`. Interchangeable terms take their positions in ascending
/// order only.
fn tuples(terms: &Terms, group: Range<usize>, prefix: &mut Vec<Operand>, all: &mut Vec<Operand>) {
    let term = group.start + prefix.len();
    if term == group.end {
        return all.extend(prefix.iter());
    }
    let first = prefix
        .iter()
        .rfind(|earlier| terms.classes[earlier.term] == terms.classes[term])
        .map_or(0, |earlier| earlier.position);
    for position in first..terms.lengths[term] {
        if !(terms.needs_distinct_positions
            && prefix.iter().any(|earlier| earlier.position == position))
        {
            prefix.push(Operand { term, position });
            tuples(terms, group.clone(), prefix, all);
            prefix.pop();
        }
    }
}

impl HiddenLists {
    pub fn sort(terms: &Terms, oracle: &mut Counted) -> Result<HiddenLists, Error> {
        let k = terms.lengths.len();
        if k < 3 || k.is_multiple_of(2) {
            return Err(Error::InvalidProblem(format!(
                "the decision trees expect an odd number of terms, 3 or more, got {k}"
            )));
        }
        let groups = [0..k / 2, k / 2..k - 1, k - 1..k];
        let size = |group: &Range<usize>| {
            terms.lengths[group.clone()]
                .iter()
                .map(|&length| length as f64)
                .product::<f64>()
        };
        if let Some(size) = groups.iter().map(size).find(|&size| size > MAX_TUPLES) {
            return Err(Error::TooLarge(format!(
                "a decision tree would sort {size:.1e} sums, and the limit is {MAX_TUPLES:.0e}"
            )));
        }
        let needs_distinct_positions = terms.needs_distinct_positions;
        let mut lists = HiddenLists {
            ranges: Default::default(),
            operands: Vec::new(),
            elements: Vec::new(),
            needs_distinct_positions,
        };
        for (place, group) in groups.iter().enumerate() {
            let twin = groups[..place]
                .iter()
                .position(|earlier| terms.classes[earlier.clone()] == terms.classes[group.clone()]);
            lists.ranges[place] = match twin {
                Some(twin) => lists.ranges[twin].clone(),
                None => lists.add(terms, group.clone(), oracle),
            };
        }
        Ok(lists)
    }

    fn add(&mut self, terms: &Terms, group: Range<usize>, oracle: &mut Counted) -> Range<Element> {
        let (mut all, mut ties, width) = (Vec::new(), Vec::new(), group.len());
        tuples(terms, group, &mut Vec::new(), &mut all);
        let tuple = |number: u32| &all[number as usize * width..][..width];
        let mut numbers: Vec<u32> = (0..(all.len() / width) as u32).collect();
        let mut compare =
            |one, other| oracle.test(Phase::SortInput, &[tuple(one)], &[tuple(other)]);
        let sorted = merge::sort(&numbers, &mut compare, &mut |kept, dropped| {
            ties.push((kept, dropped))
        });
        let ranks = merge::ranks(&sorted, &ties);
        numbers.plain_sort_by_key(|&number| ranks[number as usize]);
        let first = self.len();
        for equal in numbers.chunk_by(|&one, &other| ranks[one as usize] == ranks[other as usize]) {
            let start = self.operands.len();
            self.operands
                .extend(equal.iter().flat_map(|&number| tuple(number)));
            self.elements.push((start..self.operands.len(), width));
        }
        first..self.len()
    }

    pub fn len(&self) -> Element {
        self.elements.len() as Element
    }

    fn tuples(&self, element: Element) -> std::slice::Chunks<'_, Operand> {
        let (operands, width) = &self.elements[element as usize];
        self.operands[operands.clone()].chunks(*width)
    }

    pub fn operands(&self, element: Element) -> &[Operand] {
        let (operands, width) = &self.elements[element as usize];
        &self.operands[operands.start..][..*width]
    }

    /// How the sum of a row, a column and a pivot compares with the target. This costs one counted test.
    pub fn test(&self, triple: [Element; 3], oracle: &mut Counted) -> Ordering {
        oracle.test(
            Phase::Search,
            &triple.map(|element| self.operands(element)),
            &[],
        )
    }

    /// Positions for a triple that hits the target, if its tuples can avoid sharing one.
    pub fn witness(&self, [row, column, pivot]: [Element; 3]) -> Option<Vec<usize>> {
        let fits = |one: &[Operand], other: &[Operand]| {
            !self.needs_distinct_positions
                || one
                    .iter()
                    .all(|x| other.iter().all(|y| x.position != y.position))
        };
        self.tuples(pivot).find_map(|last| {
            self.tuples(row)
                .filter(|left| fits(left, last))
                .find_map(|left| {
                    let right = self
                        .tuples(column)
                        .find(|right| fits(right, left) && fits(right, last))?;
                    Some(
                        [left, right, last]
                            .concat()
                            .iter()
                            .map(|operand| operand.position)
                            .collect(),
                    )
                })
        })
    }
}
