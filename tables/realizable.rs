//! Whether any box passes a set of tests, decided exactly.
//!
//! The tests are strict inequalities `A·x > 0` in the positive gaps `x` between neighbouring rows
//! and columns. By Ville's theorem they have no solution exactly when some `y ≥ 0`, not zero, has
//! `Aᵀ·y ≤ 0`: when the sum of `y` is unbounded on that cone. The simplex method settles it, in
//! integers (every division is exact) and with Bland's rule (every pivot is degenerate).

use super::layout::{Test, pairs};

pub fn is_realizable(g: u8, tests: &[Test]) -> bool {
    let mut tableau = starting_tableau(g, tests);
    let objective = tableau.len() - 1;
    let mut basis: Vec<usize> = (tests.len()..tests.len() + objective).collect();
    let mut previous_pivot = 1;
    while let Some(entering) = tableau[objective].iter().position(|&cost| cost < 0) {
        let blocking = (0..objective).filter(|&row| tableau[row][entering] > 0);
        let Some(leaving) = blocking.min_by_key(|&row| basis[row]) else {
            return false;
        };
        let pivot_row = tableau[leaving].clone();
        let pivot = pivot_row[entering];
        for (_, row) in tableau
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| *index != leaving)
        {
            let factor = row[entering];
            for (entry, pivot_entry) in row.iter_mut().zip(&pivot_row) {
                *entry = (*entry * pivot - factor * pivot_entry) / previous_pivot;
            }
        }
        basis[leaving] = entering;
        previous_pivot = pivot;
    }
    true
}

/// A row for each gap, then the objective; a column for each test, then the slack variables.
///
/// Later entries are minors of this matrix, of order at most 11 over {-1, 0, 1}: below 2^20.
fn starting_tableau(g: u8, tests: &[Test]) -> Vec<Vec<i64>> {
    let spans: Vec<(u8, u8)> = pairs(g).collect();
    let gaps = usize::from(g - 1);
    let mut tableau = vec![vec![0; tests.len() + 2 * gaps]; 2 * gaps + 1];
    for (column, test) in tests.iter().enumerate() {
        let sign = if test.row_wins { 1 } else { -1 };
        for (pair, first_row, entry) in [(test.row_pair, 0, sign), (test.column_pair, gaps, -sign)]
        {
            let (low, high) = spans[usize::from(pair)];
            for gap in low..high {
                tableau[first_row + usize::from(gap)][column] = entry;
            }
        }
        tableau[2 * gaps][column] = -1;
    }
    for (gap, row) in tableau.iter_mut().take(2 * gaps).enumerate() {
        row[tests.len() + gap] = 1;
    }
    tableau
}
