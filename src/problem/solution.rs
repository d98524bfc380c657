//! Solutions: from a tuple of distinct values to every choice of positions that holds them.

use super::equation::Equation;
use crate::number::Number;
use crate::parallel::{Flow, GO_ON};
use dashu_int::IBig;
use std::fmt;

/// One solution, in term order, ascending among interchangeable terms.
///
/// It displays as its values, separated by single spaces.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution {
    pub(crate) values: Vec<Number>,
    pub(crate) positions: Vec<usize>,
}

impl Solution {
    /// Each term's value, before its coefficient is applied.
    pub fn values(&self) -> &[Number] {
        &self.values
    }

    /// Each value's zero-based position in its list.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        self.values
            .iter()
            .try_for_each(|value| write!(f, "{}{value}", std::mem::replace(&mut separator, " ")))
    }
}

pub(crate) struct Expander<'a> {
    equation: &'a Equation,
    /// For each slot, its term's place in the problem.
    terms: Vec<usize>,
    /// For each slot, its list and distinct value, ascending in each class.
    values: Vec<(usize, usize)>,
    /// For the slots so far, which of the value's positions was taken.
    taken: Vec<usize>,
    solution: Solution,
}

impl<'a> Expander<'a> {
    pub fn new(equation: &'a Equation) -> Self {
        let terms: Vec<usize> = equation
            .classes
            .iter()
            .flat_map(|class| class.terms.iter().copied())
            .collect();
        let solution = Solution {
            values: vec![Number::default(); terms.len()],
            positions: vec![0; terms.len()],
        };
        Expander {
            equation,
            terms,
            values: Vec::new(),
            taken: Vec::new(),
            solution,
        }
    }

    /// Visits the solutions that a full, admitted tuple stands for.
    pub fn expand(&mut self, tuple: &[u32], visit: &mut dyn FnMut(&Solution) -> Flow) -> Flow {
        let equation = self.equation;
        self.values.clear();
        self.values.extend(
            tuple
                .iter()
                .enumerate()
                .map(|(slot, &index)| equation.value(slot, index)),
        );
        let mut first_slot = 0;
        for class in &equation.classes {
            if class.factor < IBig::ZERO {
                self.values[first_slot..][..class.terms.len()].reverse();
            }
            first_slot += class.terms.len();
        }
        for (&term, &(list, value)) in self.terms.iter().zip(&self.values) {
            self.solution.values[term] = equation.lists[list].number(value);
        }
        self.taken.clear();
        self.place(visit)
    }

    fn place(&mut self, visit: &mut dyn FnMut(&Solution) -> Flow) -> Flow {
        let (equation, slot) = (self.equation, self.taken.len());
        let Some(&(list, value)) = self.values.get(slot) else {
            return visit(&self.solution);
        };
        let is_tied = equation.follows(slot) && self.values[slot - 1] == (list, value);
        let first = if is_tied { self.taken[slot - 1] } else { 0 };
        for (choice, &position) in equation.lists[list]
            .positions(value)
            .iter()
            .enumerate()
            .skip(first)
        {
            let is_taken = self
                .values
                .iter()
                .zip(&self.taken)
                .any(|taken| taken == (&(list, value), &choice));
            if is_taken && !equation.rule.repeat {
                continue;
            }
            self.solution.positions[self.terms[slot]] = position as usize;
            self.taken.push(choice);
            self.place(visit)?;
            self.taken.pop();
            if equation.rule.unique {
                break;
            }
        }
        GO_ON
    }
}
