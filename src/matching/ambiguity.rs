//! Proves, where that is quick, that a match is not *ambiguous*: that no other rows of its group would do for it.

use super::ledger::{Ledger, Pairing, Rows};
use super::pool::{Pattern, Pool, Scan, Steps, Stop, Sums};
use super::sides::{Side, Sides};
use crate::sorting::PlainSort;
use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};

/// The steps that one proof may take. They are enough for every set of a dozen rows.
const PROOF_STEPS: usize = 1 << 14;

/// Decides the ambiguity of each of a `group`'s `pairings` for which it is still unknown. Within one list neither
/// side is the target, so each side must be the only choice for the other.
pub(super) fn settle(ledger: &Ledger, group: &Rows, pairings: &mut [Pairing]) {
    let mut open = Vec::from_iter(pairings);
    open.retain(|pairing| pairing.is_ambiguous.is_none());
    let (rules, both) = (&ledger.rules, Side::BOTH.into_iter());
    for side in both.filter(|&side| side == Side::Values || rules.is_one_list) {
        let dates = |one: &Pairing| rules.dates_of(side, &ledger.span(&one.rows[side.other()]));
        open.plain_sort_by_key(|pairing| dates(pairing).into_inner());
        for alike in open.chunk_by_mut(|one, other| dates(one) == dates(other)) {
            let rows = ledger.within(&group[side], &dates(alike[0]));
            let pool = Pool::new(ledger, rows.to_vec());
            for pairing in alike {
                let is_ambiguous = pairing.is_ambiguous == Some(true)
                    || !is_only_choice(ledger, &pool, side, &pairing.rows);
                pairing.is_ambiguous = Some(is_ambiguous);
            }
        }
    }
}

/// Whether it is proved that no rows of the `pool` but the `rows` on this `side` add up to the other side's sum.
fn is_only_choice(ledger: &Ledger, pool: &Pool, side: Side, rows: &Rows) -> bool {
    let given = &rows[side.other()][..];
    let total = ledger.total(given);
    let steps = Steps(Cell::new(PROOF_STEPS));
    let mut choices = 0;
    let has_rival = |size: usize| {
        let sizes = Sides::from_fn(|of| if of == side { size } else { given.len() });
        // A relative tolerance is a fraction of the targets' sum. If targets are sought, their largest sum is used.
        let targets = if side == Side::Targets {
            pool.bounds(Pattern::Set(size)).high
        } else {
            total
        };
        let leeway = ledger.leeway(targets, size + given.len());
        let mut scan = Scan {
            sums: Sums::around(total, (leeway as i128).min(i128::MAX / 2)),
            minds_dates: false,
            steps: &steps,
            visit: &mut |_, chosen, _| {
                let rows = Sides::from_fn(|of| if of == side { chosen } else { given });
                choices += usize::from(ledger.difference(rows).is_some());
                if choices > 1 {
                    Break(Stop::SeenEnough)
                } else {
                    Continue(())
                }
            },
        };
        ledger.rules.allows_sizes(sizes) && pool.scan(Pattern::Set(size), &mut scan).is_break()
    };
    ledger.scale.holds_all
        && !pool.has_spare_twin(&rows[side])
        && !(1..=pool.len().min(*ledger.rules.sizes[side].end())).any(has_rival)
}
