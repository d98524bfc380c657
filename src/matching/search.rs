//! Makes as many matches as possible in each group of rows in turn, and shares the budget of work among the groups.

use super::budget::Budget;
use super::ledger::{Ledger, Outcome, Rows};
use super::most;
use crate::sorting::PlainSort;
use crate::{Error, Solver};

/// Matches the rows that memos have `named` together, and then what is left of the `groups`.
pub(super) fn most_matches(
    ledger: &Ledger,
    named: &[Rows],
    groups: &[Rows],
    solver: &Solver,
    whole: &mut Budget,
) -> Result<Outcome, Error> {
    // The smallest groups come first, so that the work that they do not use goes to the larger ones.
    let mut groups = Vec::from_iter(groups.iter().map(|group| (group, false)));
    groups.plain_sort_by_key(|(group, _)| group.len());
    let turns = named.iter().map(|rows| (rows, true)).chain(groups);
    let all_rows: usize = turns.clone().map(|(rows, _)| rows.len()).sum();
    let progress = whole.covered.clone();
    let reached = |rows_left: usize| {
        progress.end - (progress.end - progress.start) * rows_left as f64 / all_rows as f64
    };
    let mut rows_left = all_rows;
    let mut is_open = vec![true; ledger.rows.len()];
    let mut outcome = Outcome {
        is_proven_best: true,
        ..Outcome::default()
    };
    for (rows, is_named) in turns {
        let allowance = whole.left * rows.len() as f64 / rows_left as f64;
        let mut budget = Budget::new(
            allowance,
            whole.monitor,
            reached(rows_left)..reached(rows_left - rows.len()),
        );
        let open = rows.only(|row| is_open[row]);
        let (pairings, is_proven) = most::settle(ledger, &open, solver, &mut budget)?;
        outcome.is_proven_best &= is_proven;
        // A search proves a match unambiguous only if it saw the whole group and every rival choice of rows.
        let saw_all = !is_named && open.len() == rows.len() && !ledger.rules.is_one_list;
        for mut pairing in pairings {
            pairing.rows.all().for_each(|row| is_open[row] = false);
            pairing.is_ambiguous = pairing
                .is_ambiguous
                .filter(|&is_ambiguous| is_ambiguous || saw_all);
            outcome.pairings.push(pairing);
        }
        whole.left -= allowance - budget.left.max(0.0);
        rows_left -= rows.len();
    }
    Ok(outcome)
}
