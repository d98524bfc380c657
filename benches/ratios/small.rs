//! Small and repeated questions, within one process.

use crate::Result;
use crate::race::least;
use crate::table::{header, row};
use std::time::Instant;
use threesum::{Problem, Solver, generate::Kind};

/// The microseconds that one call of `ask` takes, if it is made so many `times` in a row.
fn microseconds(times: u32, mut ask: impl FnMut() -> Result) -> Result<String> {
    let seconds = least(|| {
        let started = Instant::now();
        (0..times).try_for_each(|_| ask())?;
        Ok(started.elapsed().as_secs_f64())
    })?;
    Ok(format!("{:.0} µs", seconds * 1e6 / f64::from(times)))
}

pub fn small(_: &crate::race::Lab) -> Result {
    let solver = Solver::new().threads(1);
    let count = |problem: Problem| Ok(solver.count(&problem).map(drop)?);
    let ten = Kind::Wide.values(10, 0);
    let million = Kind::Wide.values(1_000_000, 0);
    let asked = Problem::new(&million[..]).terms(2);
    header(
        "One call of `Solver::count` on wide values",
        &["question", "time"],
    );
    for (question, time) in [
        (
            "ten values",
            microseconds(1000, || count(Problem::new(&ten[..])))?,
        ),
        (
            "a million values, k = 2",
            microseconds(1, || count(Problem::new(&million[..]).terms(2)))?,
        ),
        (
            "another target for that problem",
            microseconds(1, || count(asked.clone().target(1)))?,
        ),
    ] {
        row([question.to_owned(), time]);
    }
    Ok(())
}
