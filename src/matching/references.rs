//! Finds the values whose *reference*, such as `INV-2`, is named in a target's *memo*, such as "paying inv-2,
//! thanks".

use super::entries::Entries;
use super::ledger::{Ledger, Rows};
use super::sides::{Side, Sides};
use crate::sorting::PlainSort;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// Which rows name which.
#[derive(Default)]
pub(super) struct Memos {
    /// For each set of references that memos name, the rows that bear them and the rows with those memos.
    /// They are matched like small groups of their own, the smallest first.
    pub named: Vec<Rows>,
    /// For each row that names any of the other side, its place in `named`.
    pub namers: HashMap<usize, usize>,
    /// All rows that name or are named.
    pub bound: HashSet<usize>,
}

impl Memos {
    /// For each of a match's `rows` that names others, whether the match has one of those.
    pub fn followed(&self, rows: Sides<&[usize]>) -> impl Iterator<Item = bool> {
        Side::BOTH.into_iter().flat_map(move |side| {
            let places = rows[side].iter().flat_map(|row| self.namers.get(row));
            let named = places.map(move |&place| &self.named[place][side.other()]);
            named.map(move |named| {
                rows[side.other()]
                    .iter()
                    .any(|row| named.binary_search(row).is_ok())
            })
        })
    }
}

pub(super) fn memos(ledger: &Ledger, entries: Sides<&Entries>) -> Memos {
    let (Some(references), Some(memos)) = (&entries.values.references, &entries.targets.memos)
    else {
        return Memos::default();
    };
    let mut named = Vec::new();
    for group in &ledger.groups {
        // Within one list, any row may name any other.
        let everything = Vec::from_iter(group.all());
        let (bearers, namers) = match ledger.rules.is_one_list {
            true => (&everything, &everything),
            false => (&group.values, &group.targets),
        };
        let mut bearers_of: HashMap<&str, Vec<usize>> = HashMap::new();
        for &row in bearers {
            let reference = &references[ledger.rows[row].position];
            bearers_of.entry(reference).or_default().push(row);
        }
        let longest = bearers_of.keys().map(|text| text.len()).max().unwrap_or(0);
        let mut namers_of: BTreeMap<Vec<&str>, Vec<usize>> = BTreeMap::new();
        for &row in namers {
            let mut found = phrases(&memos[ledger.rows[row].position], longest);
            found.retain(|phrase| bearers_of.contains_key(phrase));
            found.plain_sort();
            found.dedup();
            namers_of.entry(found).or_default().push(row);
        }
        for (found, namers) in namers_of {
            let bearers = found.iter().flat_map(|reference| &bearers_of[reference]);
            let mut rows = Rows::default();
            for &row in BTreeSet::from_iter(bearers.chain(&namers)) {
                rows[ledger.rows[row].side].push(row);
            }
            named.extend(rows.has_both_sides().then_some((rows, namers)));
        }
    }
    named.plain_sort_by_key(|(rows, _): &(Rows, _)| rows.values.len());
    let mut memos = Memos::default();
    for (place, (rows, namers)) in named.into_iter().enumerate() {
        memos.namers.extend(namers.iter().map(|&row| (row, place)));
        memos.bound.extend(rows.all());
        memos.named.push(rows);
    }
    memos
}

/// The parts of `text`, of up to so many bytes, that have no letter or digit next to them.
fn phrases(text: &str, longest: usize) -> Vec<&str> {
    let gaps = || text.match_indices(|c: char| !c.is_alphanumeric());
    let ends = Vec::from_iter(gaps().map(|(place, _)| place).chain([text.len()]));
    let starts = gaps().map(|(place, gap)| place + gap.len()).chain([0]);
    let from = |start: usize| {
        let later = &ends[ends.partition_point(|&end| end <= start)..];
        let near = later.iter().take_while(move |&&end| end - start <= longest);
        near.map(move |&end| &text[start..end])
    };
    starts.flat_map(from).collect()
}
