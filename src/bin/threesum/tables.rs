//! The `tables` command. It lists the lookup tables that are compiled into this build, as text or JSON.

use anyhow::Result;
use serde_json::Value;
use std::io::Write;
use threesum::tables::{Table, compiled};

type Field = fn(&Table) -> usize;

const FIELDS: [(&str, Field); 5] = [
    ("g", Table::box_size),
    ("s", Table::segment_size),
    ("contours", Table::contours),
    ("certificates", Table::certificates),
    ("bytes", Table::bytes),
];

pub fn run(json: bool, out: &mut impl Write) -> Result<()> {
    if json {
        let object = |table: &Table| {
            FIELDS
                .iter()
                .map(|(name, field)| (*name, field(table)))
                .collect::<Value>()
        };
        return Ok(writeln!(
            out,
            "{}",
            compiled().iter().map(object).collect::<Value>()
        )?);
    }
    let line = |cells: [String; 5]| {
        format!(
            "{:>2} {:>3} {:>9} {:>13} {:>8}",
            cells[0], cells[1], cells[2], cells[3], cells[4]
        )
    };
    writeln!(out, "{}", line(FIELDS.map(|(name, _)| name.to_owned())))?;
    for table in compiled() {
        writeln!(
            out,
            "{}",
            line(FIELDS.map(|(_, field)| field(table).to_string()))
        )?;
    }
    Ok(())
}
