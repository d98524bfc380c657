//! Finds the rows that memos name, such as `INV-2` in "paying inv-2, thanks".

use super::entries::Entries;
use super::ledger::{Ledger, Rows};
use super::sides::{Side, Sides};
use crate::sorting::PlainSort;
use std::collections::{BTreeMap, HashMap};

/// Which rows name which.
pub(super) struct Memos {
    /// For each set of references that memos name, the rows that bear them and the rows with those memos.
    /// They are matched like small groups of their own, the smallest first.
    pub named: Vec<Rows>,
    /// For each row that is in any, its places in `named`, ascending.
    places: HashMap<usize, Vec<usize>>,
}

impl Memos {
    pub fn of(ledger: &Ledger, entries: Sides<&Entries>) -> Memos {
        let named = named(ledger, entries);
        let mut places: HashMap<usize, Vec<usize>> = HashMap::new();
        for (place, rows) in named.iter().enumerate() {
            rows.all()
                .for_each(|row| places.entry(row).or_default().push(place));
        }
        Memos { named, places }
    }

    /// Whether this `row` names another, or is named.
    pub fn concern(&self, row: usize) -> bool {
        self.places.contains_key(&row)
    }

    /// Whether a memo brings this `row` together with one of the `others`.
    fn link(&self, row: usize, others: &[usize]) -> bool {
        let places = |row: &usize| self.places.get(row).map_or(&[][..], Vec::as_slice);
        others
            .iter()
            .flat_map(places)
            .any(|place| places(&row).binary_search(place).is_ok())
    }

    /// Whether a memo in the match of these `rows` names one of them.
    pub fn name(&self, rows: &Rows) -> bool {
        rows.targets
            .iter()
            .any(|&target| self.link(target, &rows.values))
    }

    /// Whether a match of these `rows` overrules no memo: each row that names or is named has a partner in it.
    pub fn allow(&self, rows: Sides<&[usize]>) -> bool {
        let has_partner =
            |side: Side, row: usize| !self.concern(row) || self.link(row, rows[side.other()]);
        Side::BOTH
            .iter()
            .all(|&side| rows[side].iter().all(|&row| has_partner(side, row)))
    }
}

fn named(ledger: &Ledger, entries: Sides<&Entries>) -> Vec<Rows> {
    let (Some(references), Some(memos)) = (&entries.values.references, &entries.targets.memos)
    else {
        return Vec::new();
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
            bearers_of
                .entry(&references[ledger.rows[row].position])
                .or_default()
                .push(row);
        }
        let longest = bearers_of
            .keys()
            .map(|reference| reference.len())
            .max()
            .unwrap_or(0);
        let mut namers_of: BTreeMap<Vec<&str>, Vec<usize>> = BTreeMap::new();
        for &row in namers {
            let mut found = phrases(&memos[ledger.rows[row].position], longest);
            found.retain(|phrase| bearers_of.contains_key(phrase));
            found.plain_sort();
            found.dedup();
            namers_of.entry(found).or_default().push(row);
        }
        for (found, mut rows) in namers_of.into_iter().filter(|(found, _)| !found.is_empty()) {
            rows.extend(found.iter().flat_map(|reference| &bearers_of[reference]));
            rows.sort_unstable();
            rows.dedup();
            let on_side = |side| {
                rows.iter()
                    .copied()
                    .filter(|&row| ledger.rows[row].side == side)
                    .collect()
            };
            named.push(Sides::from_fn(on_side));
        }
    }
    named.retain(Rows::has_both_sides);
    named.plain_sort_by_key(|rows| rows.values.len());
    named
}

/// The parts of `text`, of up to so many bytes, that have no letter or digit next to them.
fn phrases(text: &str, longest: usize) -> Vec<&str> {
    let gaps = || text.match_indices(|c: char| !c.is_alphanumeric());
    let ends = Vec::from_iter(gaps().map(|(place, _)| place).chain([text.len()]));
    let starts = [0]
        .into_iter()
        .chain(gaps().map(|(place, gap)| place + gap.len()));
    let from = |start: usize| {
        let later = &ends[ends.partition_point(|&end| end <= start)..];
        later
            .iter()
            .take_while(move |&&end| end - start <= longest)
            .map(move |&end| &text[start..end])
    };
    starts.flat_map(from).collect()
}
