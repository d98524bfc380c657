//! What was read, as JSON for the page's table and its controls.

use serde_json::{Value, json};
use threesum::commands::load::Loaded;
use threesum::input::{Choice, ReadError, read_number};

pub fn table(Loaded { input, .. }: &Loaded, target: Option<&str>) -> anyhow::Result<Value> {
    let target = read_number("the target", target.unwrap_or("0"), &[input])?;
    let row = |(position, value): (usize, threesum::Number)| {
        let cells = Vec::from_iter(input.origins.row(position).into_iter().flatten());
        json!([input.origins.line(position), value.to_string(), cells])
    };
    Ok(
        json!({ "target": target.to_string(), "columns": input.columns,
        "amountColumns": input.amount_columns,
        "decimals": input.decimals,
        "rows": Vec::from_iter(input.list.iter().enumerate().map(row)), }),
    )
}

pub fn choice(error: &anyhow::Error) -> Value {
    match error.downcast_ref().and_then(ReadError::choice) {
        Some(Choice::Column(columns)) => json!({ "columns": columns }),
        Some(Choice::Sheet(sheets)) => json!({ "sheets": sheets }),
        _ => json!({}),
    }
}
