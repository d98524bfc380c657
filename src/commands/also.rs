//! `--also COLUMN=SUM`: a further column of the rows that were read.

use crate::input::Input;
use crate::{List, Number};
use anyhow::{Context, Result, ensure};

/// Narrows `further`, which holds the `column` of the file with this `name`, to the rows in which `main` has values.
pub(super) fn in_rows_of(main: &Input, further: Input, name: &str, column: &str) -> Result<Input> {
    let lines = |input: &Input| {
        Vec::from_iter((0..input.list.len()).map(|position| input.origins.line(position)))
    };
    let (wanted, given) = (lines(main), lines(&further));
    if wanted == given {
        return Ok(further);
    }
    let has_own_lines =
        given.is_sorted_by(|one, next| one < next) && wanted.is_sorted_by(|one, next| one < next);
    ensure!(
        has_own_lines,
        "{name}: some rows have no value in column `{column}`, or have one only there"
    );
    let value = |line: &Option<u32>| {
        let found = given
            .binary_search(line)
            .ok()
            .and_then(|position| further.list.get(position));
        found.with_context(|| {
            format!(
                "{name}: line {}: column `{column}` has no value; write 0 if that is meant",
                line.unwrap_or_default()
            )
        })
    };
    let values: Vec<Number> = wanted.iter().map(value).collect::<Result<_>>()?;
    Ok(Input {
        list: List::from_numbers(values)?,
        ..further
    })
}
