//! Cuts the sorted lists into *blocks* of g neighbouring elements, and ranks the differences within all blocks.
//!
//! A *box* holds the sums (*cells*) of a block of rows and a block of columns. By Fredman's trick, a + b < a' + b'
//! exactly if a − a' < b' − b. So the ranks order any box without another *test*, or counted comparison of values.

use super::fit::Difference;
use super::fredman;
use super::lists::{Element, HiddenLists};
use super::oracle::{Counted, Phase};
use crate::error::Error;
use rand::{Rng, RngExt, seq::SliceRandom};
use std::{cmp::Ordering, ops::Range};

/// The most differences that a tree may sort. Each takes about 100 bytes during the sort.
const MAX_DIFFERENCES: usize = 40_000_000;

/// A row and a column of a box, as places in their blocks.
pub(super) type Cell = (usize, usize);

pub(super) struct Block {
    /// The block's elements, in ascending order.
    pub elements: Vec<Element>,
    /// The places of the block's own elements; the others were sampled from a neighbour.
    pub unsampled: Range<usize>,
    /// Entry `(i, j)` is the rank of the difference element i − element j, with the sign of that difference.
    ranks: Vec<i32>,
}

impl Block {
    /// A list cut into blocks of `g`.
    pub fn cut(list: &Range<Element>, g: usize) -> Vec<Block> {
        let elements: Vec<Element> = list.clone().collect();
        elements
            .chunks(g)
            .map(|run| Block {
                elements: run.to_vec(),
                unsampled: 0..run.len(),
                ranks: Vec::new(),
            })
            .collect()
    }

    /// Gives each block, in the order given, a random quarter of the elements of the block before it, including those
    /// that the earlier block was itself given.
    pub fn augment<'a>(blocks: impl Iterator<Item = &'a mut Block>, rng: &mut impl Rng) {
        let mut sampled: Vec<Element> = Vec::new();
        for block in blocks {
            let smaller = sampled
                .iter()
                .filter(|&&element| element < block.elements[0])
                .count();
            block.unsampled = smaller..smaller + block.len();
            block.elements.append(&mut sampled);
            block.elements.sort_unstable();
            sampled.extend(block.elements.iter().filter(|_| rng.random_ratio(1, 4)));
        }
    }

    pub fn len(&self) -> usize {
        self.elements.len()
    }

    fn differences(&self) -> impl Iterator<Item = Difference> {
        (0..self.len()).flat_map(move |high| {
            self.elements[..high]
                .iter()
                .map(move |&low| (self.elements[high], low))
        })
    }

    fn rank(&self, from: usize, less: usize) -> i32 {
        self.ranks[from * self.len() + less]
    }
}

/// Sorts the differences of all `blocks` together, and returns how many there are.
pub(super) fn sort_differences(
    blocks: &mut [&mut Block],
    lists: &HiddenLists,
    predicts: bool,
    rng: &mut impl Rng,
    oracle: &mut Counted,
) -> Result<usize, Error> {
    let size: usize = blocks
        .iter()
        .map(|block| block.len() * (block.len() - 1) / 2)
        .sum();
    if size > MAX_DIFFERENCES {
        return Err(Error::TooLarge(format!(
            "a decision tree would sort {size} differences, and the limit is {MAX_DIFFERENCES}"
        )));
    }
    let mut differences: Vec<Difference> = blocks
        .iter()
        .flat_map(|block| block.differences())
        .collect();
    differences.sort_unstable();
    differences.dedup();
    differences.shuffle(rng);
    let ranks = fredman::ranks(&differences, lists.len(), predicts, |(a, b), (c, d)| {
        oracle.test(
            Phase::SortDifferences,
            &[lists.operands(a), lists.operands(d)],
            &[lists.operands(b), lists.operands(c)],
        )
    });
    let mut ranked: Vec<(Difference, u32)> = differences.into_iter().zip(ranks).collect();
    ranked.sort_unstable();
    let rank = |larger, smaller| {
        ranked[ranked.partition_point(|&(difference, _)| difference < (larger, smaller))].1 as i32
            + 1
    };
    let signed = |from: Element, less: Element| match from.cmp(&less) {
        Ordering::Greater => rank(from, less),
        Ordering::Equal => 0,
        Ordering::Less => -rank(less, from),
    };
    for block in blocks {
        block.ranks = block
            .elements
            .iter()
            .flat_map(|&from| block.elements.iter().map(move |&less| signed(from, less)))
            .collect();
    }
    Ok(ranked.len())
}

/// The box of two blocks.
#[derive(Clone, Copy)]
pub(super) struct SumBox<'a> {
    pub rows: &'a Block,
    pub columns: &'a Block,
}

impl SumBox<'_> {
    /// Compares two cells' sums without a test.
    pub fn compare(self, one: Cell, other: Cell) -> Ordering {
        self.rows
            .rank(one.0, other.0)
            .cmp(&self.columns.rank(other.1, one.1))
    }

    pub fn transposed(self) -> Self {
        SumBox {
            rows: self.columns,
            columns: self.rows,
        }
    }

    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (0..self.rows.len())
            .flat_map(move |row| (0..self.columns.len()).map(move |column| (row, column)))
    }

    pub fn triple(self, (row, column): Cell, pivot: Element) -> [Element; 3] {
        [
            self.rows.elements[row],
            self.columns.elements[column],
            pivot,
        ]
    }
}
