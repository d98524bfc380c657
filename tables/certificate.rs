//! Certificates: a contour, and the next segment's cells in order.
//!
//! One holds when the contour's inner corners lie below the chain, the chain ascends, and it ends
//! below the outer corners of the grown contour. Each box passes exactly one for each segment.

use super::contour::Contour;
use super::layout::{Cell, Certificate, Test};
use super::realizable::is_realizable;

/// The certificates for segments of `s` cells that some g × g box passes.
pub fn realizable(g: u8, s: u8) -> Vec<Certificate> {
    let mut all = candidates(g, s);
    all.retain(|certificate| is_realizable(g, &certificate.tests));
    all
}

/// Every certificate that row and column order allow, by ascending first rank.
pub fn candidates(g: u8, s: u8) -> Vec<Certificate> {
    let mut contours = Contour::all(g);
    contours.retain(|contour| contour.size() % s == 0 && contour.size() < g * g);
    contours.sort_by_key(Contour::size);
    let mut all = Vec::new();
    for contour in &contours {
        let length = s.min(g * g - contour.size());
        for_each_chain(contour, length, &mut Vec::new(), &mut |chain| {
            all.push(certify(contour, chain));
        });
    }
    all
}

fn for_each_chain(
    grown: &Contour,
    missing: u8,
    chain: &mut Vec<Cell>,
    visit: &mut impl FnMut(&[Cell]),
) {
    if missing == 0 {
        return visit(chain);
    }
    for cell in grown.addable() {
        chain.push(cell);
        for_each_chain(&grown.with(cell), missing - 1, chain, visit);
        chain.pop();
    }
}

/// The tests which prove that `chain`, not empty, comes right after `contour`.
pub fn certify(contour: &Contour, chain: &[Cell]) -> Certificate {
    let grown = chain
        .iter()
        .fold(contour.clone(), |grown, &cell| grown.with(cell));
    let (first, last) = (chain[0], chain[chain.len() - 1]);
    let before = contour
        .removable()
        .into_iter()
        .map(|corner| (corner, first));
    let along = chain.windows(2).map(|step| (step[0], step[1]));
    let after = grown.addable().into_iter().map(|corner| (last, corner));
    let mut tests: Vec<Test> = before
        .chain(along)
        .chain(after)
        .filter_map(fredman_test)
        .collect();
    tests.sort_unstable();
    tests.dedup();
    Certificate {
        first_rank: contour.size(),
        chain: chain.to_vec(),
        tests,
    }
}

/// The test for `smaller < larger`, unless sorted rows and columns already imply it.
fn fredman_test((smaller, larger): (Cell, Cell)) -> Option<Test> {
    let pair_index = |one: u8, other: u8| {
        let high = one.max(other);
        high * (high - 1) / 2 + one.min(other)
    };
    let is_implied = smaller.row <= larger.row && smaller.column <= larger.column;
    (!is_implied).then(|| Test {
        row_pair: pair_index(smaller.row, larger.row),
        column_pair: pair_index(smaller.column, larger.column),
        row_wins: smaller.row < larger.row,
    })
}
