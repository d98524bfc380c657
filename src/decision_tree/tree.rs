//! Sets up and runs one of the three decision trees, which solve a problem by counted sign tests on hidden values.
//!
//! The problem becomes three sorted lists: *rows*, *columns* and *pivots*. A *block* is g neighbouring values of one
//! list, and a *box* holds the sums of a row block and a column block. A *witness* is the positions of a solution.

use super::binary;
use super::blocks::{Block, sort_differences};
use super::cascade::Cascade;
use super::lists::HiddenLists;
use super::oracle::{Comparisons, Counted, Oracle};
use super::walk::Matrix;
use crate::error::Error;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

/// Which tree. The bounds are for three lists of n values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tree {
    /// The two-pointer walk: O(n²) tests of 3 terms.
    Quadratic,
    /// Sorted differences, then binary search in each box: O(n^1.5 · √log n) tests of 4 terms.
    GronlundPettie,
    /// Sorted differences, then randomized fractional cascading: O(n^1.5) expected tests of 4 terms.
    GoldSharir,
}

impl Tree {
    /// Every tree.
    pub const ALL: &[Tree] = &[Tree::Quadratic, Tree::GronlundPettie, Tree::GoldSharir];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Tree::Quadratic => "quadratic",
            Tree::GronlundPettie => "gronlund-pettie",
            Tree::GoldSharir => "gold-sharir",
        }
    }
}

/// What a tree found, and what that took.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// A solution's zero-based position for each term, if there is a solution.
    pub witness: Option<Vec<usize>>,
    /// The block size; 1 for the quadratic tree.
    pub g: usize,
    /// The most values in any test.
    pub max_terms: usize,
    /// How many differences were sorted.
    pub differences: usize,
    /// How many times a box was searched for one target.
    pub box_visits: u64,
    /// The sign tests.
    pub comparisons: Comparisons,
}

/// A tree with its settings.
#[derive(Clone, Debug)]
#[must_use]
pub struct DecisionTree {
    tree: Tree,
    seed: u64,
    g: Option<usize>,
    predicts: bool,
}

impl DecisionTree {
    /// The tree with seed 0 and the paper's block size.
    pub fn new(tree: Tree) -> DecisionTree {
        DecisionTree {
            tree,
            seed: 0,
            g: None,
            predicts: true,
        }
    }

    /// Seeds the sampling. The counts and the witness depend on it; whether there is one never does.
    pub fn seed(self, seed: u64) -> DecisionTree {
        DecisionTree { seed, ..self }
    }

    /// Sets g, in place of √(n log₂ n) for Grønlund and Pettie's tree and √n for Gold and Sharir's.
    pub fn box_size(self, g: usize) -> DecisionTree {
        DecisionTree { g: Some(g), ..self }
    }

    /// With `false`, sorts the differences by a plain merge sort, for comparison.
    pub fn predict(self, predicts: bool) -> DecisionTree {
        DecisionTree { predicts, ..self }
    }

    /// Decides whether the oracle's problem has a solution.
    ///
    /// # Errors
    /// If the number of terms is not odd and at least 3, g is zero, or there are too many partial
    /// sums or differences to hold.
    pub fn run(&self, oracle: &mut impl Oracle) -> Result<Outcome, Error> {
        if self.g == Some(0) {
            return Err(Error::InvalidSetting(
                "the box size must be at least 1".to_owned(),
            ));
        }
        let terms = oracle.terms();
        let oracle = &mut Counted::new(oracle);
        let lists = HiddenLists::sort(&terms, oracle)?;
        let n = terms.lengths[terms.lengths.len() - 1].max(2);
        let g = match self.tree {
            Tree::Quadratic => 1,
            Tree::GronlundPettie => self
                .g
                .unwrap_or((n as f64 * (n as f64).log2()).sqrt().round() as usize),
            Tree::GoldSharir => self.g.unwrap_or(n.isqrt()),
        };
        let outcome = match self.tree {
            _ if lists.ranges.iter().any(|list| list.is_empty()) => Outcome::default(),
            Tree::Quadratic => Outcome {
                witness: two_pointers(&lists, oracle),
                ..Outcome::default()
            },
            _ => self.search_boxes(&lists, g, oracle)?,
        };
        let (comparisons, max_terms) = oracle.counts();
        Ok(Outcome {
            g,
            max_terms,
            comparisons,
            ..outcome
        })
    }

    fn search_boxes(
        &self,
        lists: &HiddenLists,
        g: usize,
        oracle: &mut Counted,
    ) -> Result<Outcome, Error> {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let [mut rows, mut columns, mut pivots] =
            lists.ranges.each_ref().map(|list| Block::cut(list, g));
        let cascades = self.tree == Tree::GoldSharir;
        if cascades {
            // The searches go down and to the left. Each block passes its sample the other way, so that a search
            // meets some of a box's rows or columns in the box before it.
            Block::augment(rows.iter_mut().rev(), rng);
            Block::augment(columns.iter_mut(), rng);
        } else {
            pivots.clear();
        }
        let mut blocks: Vec<&mut Block> = rows
            .iter_mut()
            .chain(&mut columns)
            .chain(&mut pivots)
            .collect();
        let differences = sort_differences(&mut blocks, lists, self.predicts, rng, oracle)?;
        let matrix = Matrix {
            lists,
            rows: &rows,
            columns: &columns,
        };
        let cascade = Cascade {
            matrix: &matrix,
            pivots: &pivots,
        };
        let (witness, box_visits) = if cascades {
            matrix.walk(
                &|blocks, arrivals, oracle| cascade.locate(blocks, arrivals, oracle),
                oracle,
            )
        } else {
            matrix.walk(
                &|blocks, arrivals, oracle| {
                    binary::locate(matrix.sums(blocks), lists, arrivals, oracle)
                },
                oracle,
            )
        };
        Ok(Outcome {
            witness,
            differences,
            box_visits,
            ..Outcome::default()
        })
    }
}

fn two_pointers(lists: &HiddenLists, oracle: &mut Counted) -> Option<Vec<usize>> {
    lists.ranges[2].clone().find_map(|pivot| {
        let (mut rows, mut columns) = (lists.ranges[0].clone(), lists.ranges[1].clone());
        while !rows.is_empty() && !columns.is_empty() {
            let triple = [rows.start, columns.end - 1, pivot];
            let relation = lists.test(triple, oracle);
            if let Some(witness) = relation.is_eq().then(|| lists.witness(triple)).flatten() {
                return Some(witness);
            }
            rows.start += u32::from(relation.is_le());
            columns.end -= u32::from(relation.is_ge());
        }
        None
    })
}
