//! The *oracle* is a decision tree's only way to the values. It answers *sign tests*, which ask how a sum or
//! difference of some values compares with zero or with the target. This file defines the oracle and counts its
//! tests.

use std::cmp::Ordering;

/// Hides the values of a problem c₁·x₁ + … + cₖ·xₖ = target, for odd k ≥ 3.
///
/// The answers must be those of some real values. If they contradict each other, the outcome means
/// nothing and a tree may panic.
///
/// ```
/// use std::cmp::Ordering;
/// use threesum::decision_tree::{DecisionTree, Form, Oracle, Terms, Tree};
///
/// /// Do three different squares up to 9² add up to 101?
/// struct Squares;
/// impl Oracle for Squares {
///     fn terms(&self) -> Terms {
///         Terms::one_list(10, &[0, 0, 0], false)
///     }
///     fn sign(&mut self, form: &Form) -> Ordering {
///         let square = |position: usize| (position * position) as i64;
///         let added: i64 = form.added.iter().map(|x| square(x.position)).sum();
///         let taken: i64 = form.subtracted.iter().map(|x| square(x.position)).sum();
///         (added - taken).cmp(if form.has_target { &101 } else { &0 })
///     }
/// }
/// assert!(DecisionTree::new(Tree::GronlundPettie).run(&mut Squares)?.witness.is_some());
/// # Ok::<(), threesum::Error>(())
/// ```
pub trait Oracle {
    /// What may be known for free: the terms and the lengths of their lists.
    fn terms(&self) -> Terms;
    /// How `form` compares with zero.
    fn sign(&mut self, form: &Form) -> Ordering;
}

/// The terms of a hidden problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terms {
    pub(super) lengths: Vec<usize>,
    /// Terms of the same class have the same list and coefficient.
    pub(super) classes: Vec<usize>,
    pub(super) needs_distinct_positions: bool,
}

impl Terms {
    /// A list for each term, of these lengths.
    pub fn separate_lists(lengths: &[usize]) -> Terms {
        Terms {
            lengths: lengths.to_vec(),
            classes: (0..lengths.len()).collect(),
            needs_distinct_positions: false,
        }
    }

    /// One list for all terms. `classes` has a number for each term, equal only where the
    /// coefficients are. With `repeat`, a solution may use a position again.
    pub fn one_list(length: usize, classes: &[usize], repeat: bool) -> Terms {
        Terms {
            lengths: vec![length; classes.len()],
            classes: classes.to_vec(),
            needs_distinct_positions: !repeat,
        }
    }
}

/// The value at `position` of a term's list, times that term's coefficient. Both are zero-based.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operand {
    /// Which term.
    pub term: usize,
    /// Which value of its list.
    pub position: usize,
}

/// The sum of `added`, less the sum of `subtracted`, less the target if it `has_target`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Form<'a> {
    /// Operands with a plus.
    pub added: &'a [Operand],
    /// Operands with a minus.
    pub subtracted: &'a [Operand],
    /// Whether the target is subtracted too. The target is a constant, so it does not count as one of the test's
    /// terms.
    pub has_target: bool,
}

/// Sign tests, by phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparisons {
    /// The tests that sort the lists. For k > 3, those are lists of partial sums.
    pub sort_input: u64,
    /// The tests that sort the differences within blocks of neighbouring values.
    pub sort_differences: u64,
    /// The tests that compare a sum with the target, in the search for a solution.
    pub search: u64,
}

impl Comparisons {
    /// All three phases.
    pub fn total(&self) -> u64 {
        self.sort_input + self.sort_differences + self.search
    }
}

#[derive(Clone, Copy)]
pub(super) enum Phase {
    SortInput,
    SortDifferences,
    Search,
}

/// An oracle that the trees can reach only by a counted test: its fields are private to this file.
pub(super) struct Counted<'a> {
    oracle: &'a mut dyn Oracle,
    comparisons: Comparisons,
    max_terms: usize,
    operands: Vec<Operand>,
}

impl<'a> Counted<'a> {
    pub fn new(oracle: &'a mut dyn Oracle) -> Self {
        Counted {
            oracle,
            comparisons: Comparisons::default(),
            max_terms: 0,
            operands: Vec::new(),
        }
    }

    /// Compares one sum with another or, in the search, with the target.
    pub fn test(
        &mut self,
        phase: Phase,
        added: &[&[Operand]],
        subtracted: &[&[Operand]],
    ) -> Ordering {
        *match phase {
            Phase::SortInput => &mut self.comparisons.sort_input,
            Phase::SortDifferences => &mut self.comparisons.sort_differences,
            Phase::Search => &mut self.comparisons.search,
        } += 1;
        self.operands.clear();
        self.operands.extend(added.iter().copied().flatten());
        let boundary = self.operands.len();
        self.operands.extend(subtracted.iter().copied().flatten());
        self.max_terms = self.max_terms.max(self.operands.len());
        let (added, subtracted) = self.operands.split_at(boundary);
        self.oracle.sign(&Form {
            added,
            subtracted,
            has_target: matches!(phase, Phase::Search),
        })
    }

    /// The tests so far, and the most operands in any.
    pub fn counts(&self) -> (Comparisons, usize) {
        (self.comparisons, self.max_terms)
    }
}
