//! Pairing values with targets.

use crate::numbers::{Ratio, Values, ratio};
use crate::running::wait_for;
use crate::settings::{Tolerance, set};
use pyo3::prelude::*;
use threesum::Monitor;
use threesum::matching::{Entries, Matcher};

/// One side's amounts and the columns beside them, as a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Side {
    amounts: Py<Values>,
    groups: Option<Vec<String>>,
    dates: Option<Vec<Option<i32>>>,
    references: Option<Vec<String>>,
    memos: Option<Vec<String>>,
}

impl Side {
    fn entries(self) -> Entries {
        let entries = Entries::new(self.amounts.get().0.clone());
        let entries = set(entries, self.groups, Entries::groups);
        let entries = set(entries, self.dates, Entries::dates);
        let entries = set(entries, self.references, Entries::references);
        set(entries, self.memos, Entries::memos)
    }
}

/// A dictionary that the Python half has checked and filled in. Ranges include both ends.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Rules {
    k: Option<(usize, usize)>,
    target_terms: Option<(usize, usize)>,
    tolerance: Option<Tolerance>,
    days: Option<(i64, i64)>,
    likely: bool,
    opposite: bool,
    threads: Option<usize>,
}

/// A match's values, targets, difference, ambiguity and chance, and whether it is tied and named.
type Match<'py> = (
    Vec<usize>,
    Vec<usize>,
    Ratio<'py>,
    bool,
    Option<f64>,
    bool,
    bool,
);
/// The matches, the unused values, the unmatched targets, whether that is proved best, and the warnings.
type Matching<'py> = (Vec<Match<'py>>, Vec<usize>, Vec<usize>, bool, Vec<String>);

#[pyfunction]
pub fn match_up<'py>(
    py: Python<'py>,
    values: Side,
    targets: Option<Side>,
    rules: Rules,
    progress: Option<Py<PyAny>>,
) -> PyResult<Matching<'py>> {
    let monitor = Monitor::new();
    let matcher = set(
        Matcher::new()
            .monitor(&monitor)
            .likely(rules.likely)
            .opposite(rules.opposite),
        rules.threads,
        Matcher::threads,
    );
    let matcher = set(
        matcher,
        rules.k.map(|(fewest, most)| fewest..=most),
        Matcher::terms,
    );
    let matcher = set(
        matcher,
        rules.target_terms.map(|(fewest, most)| fewest..=most),
        Matcher::target_terms,
    );
    let matcher = set(
        matcher,
        rules.days.map(|(least, most)| least..=most),
        Matcher::days,
    );
    let matcher = match rules.tolerance {
        Some(tolerance) => {
            tolerance.apply(matcher, Matcher::tolerance, Matcher::relative_tolerance)?
        }
        None => matcher,
    };
    let work = move || match targets {
        Some(targets) => matcher.run(&values.entries(), &targets.entries()),
        None => matcher.run_within(&values.entries()),
    };
    let matching = wait_for(py, (&monitor, progress.as_ref()), || monitor.cancel(), work)?;
    let matches = matching.matches.into_iter().map(|found| {
        (
            found.values,
            found.targets,
            ratio(py, &found.difference),
            found.is_ambiguous,
            found.chance,
            found.is_tied,
            found.is_named,
        )
    });
    Ok((
        matches.collect(),
        matching.unused_values,
        matching.unmatched_targets,
        matching.is_proven_best,
        matching
            .remarks
            .into_iter()
            .map(|remark| crate::worded(&remark.message()))
            .collect(),
    ))
}
