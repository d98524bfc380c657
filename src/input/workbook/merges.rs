//! Merged cells. Only the top left one is shown, but the others may still hold values.

use crate::sorting::PlainSort;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Rows and columns count from zero.
pub(super) struct Merge {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

/// Returns those of the `cells` that the `merges` hide. Each cell is a row and a column, and the cells must ascend.
pub(super) fn covered(
    mut merges: Vec<Merge>,
    cells: impl Iterator<Item = (u32, u32)>,
) -> Vec<(u32, u32)> {
    merges.retain(|merge| !merge.columns.is_empty());
    merges.plain_sort_by_key(|merge| *merge.rows.start());
    let mut coming = merges.iter().peekable();
    // The latest merges, by their first columns. Merges do not overlap, so a new merge replaces the earlier ones that
    // start in its columns.
    let mut latest: BTreeMap<u32, &Merge> = BTreeMap::new();
    let is_covered = |&(row, column): &(u32, u32)| {
        while let Some(merge) = coming.next_if(|merge| *merge.rows.start() <= row) {
            while let Some((&ended, _)) = latest.range(merge.columns.clone()).next() {
                latest.remove(&ended);
            }
            latest.insert(*merge.columns.start(), merge);
        }
        latest
            .range(..=column)
            .next_back()
            .is_some_and(|(&first, merge)| {
                merge.rows.contains(&row)
                    && merge.columns.contains(&column)
                    && (row, column) != (*merge.rows.start(), first)
            })
    };
    cells.filter(is_covered).collect()
}
