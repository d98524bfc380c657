//! Pairing values with targets.

use crate::numbers::{Ratio, Values, ratio};
use crate::running::wait_for;
use crate::settings::{Tolerance, set};
use pyo3::prelude::*;
use threesum::Monitor;
use threesum::matching::{Entries, Matcher};

/// One side's amounts, groups and dates.
#[derive(FromPyObject)]
pub struct Side(Py<Values>, Option<Vec<String>>, Option<Vec<Option<i32>>>);

impl Side {
    fn entries(self) -> Entries {
        let Side(amounts, groups, dates) = self;
        let entries = set(
            Entries::new(amounts.get().0.clone()),
            groups,
            Entries::groups,
        );
        set(entries, dates, Entries::dates)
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
    threads: Option<usize>,
}

/// A match's values, targets, difference and ambiguity.
type Match<'py> = (Vec<usize>, Vec<usize>, Ratio<'py>, bool);
/// The matches, the unused values, the unmatched targets, and whether that is proved best.
type Matching<'py> = (Vec<Match<'py>>, Vec<usize>, Vec<usize>, bool);

#[pyfunction]
pub fn match_up<'py>(
    py: Python<'py>,
    values: Side,
    targets: Side,
    rules: Rules,
    progress: Option<Py<PyAny>>,
) -> PyResult<Matching<'py>> {
    let monitor = Monitor::new();
    let matcher = set(
        Matcher::new().monitor(&monitor),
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
    let work = move || matcher.run(&values.entries(), &targets.entries());
    let matching = wait_for(py, (&monitor, progress.as_ref()), || monitor.cancel(), work)?;
    let matches = matching.matches.into_iter().map(|found| {
        (
            found.values,
            found.targets,
            ratio(py, &found.difference),
            found.is_ambiguous,
        )
    });
    Ok((
        matches.collect(),
        matching.unused_values,
        matching.unmatched_targets,
        matching.is_proven_best,
    ))
}
