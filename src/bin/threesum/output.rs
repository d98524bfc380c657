//! Solutions as text or JSON.

use crate::load::Loaded;
use crate::messages::{for_terminal, printable};
use serde_json::{Value, json};
use std::io::{self, Write};
use threesum::{Count, Number, Solution};

pub struct Printer<'a> {
    pub lists: &'a [Loaded],
    pub json: bool,
    pub has_labels: bool,
}

impl Printer<'_> {
    /// With `--targets`, a line starts with its target. A JSON object holds it instead.
    fn start(&self, target: Option<&Number>, out: &mut impl Write) -> io::Result<Value> {
        match target {
            Some(target) if self.json => Ok(json!({ "target": target.to_string() })),
            Some(target) => write!(out, "{target}\t").map(|()| Value::Null),
            None => Ok(Value::Null),
        }
    }

    pub fn count(
        &self,
        target: Option<&Number>,
        count: &Count,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut object = self.start(target, out)?;
        if !self.json {
            return writeln!(out, "{count}");
        }
        object["count"] = count.to_string().into();
        writeln!(out, "{object}")
    }

    pub fn solution(
        &self,
        target: Option<&Number>,
        solution: &Solution,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut object = self.start(target, out)?;
        let places = || self.lists.iter().cycle().zip(solution.positions());
        let labels = || {
            places().map(|(list, &position)| list.input.origins.label(position).unwrap_or_default())
        };
        if !self.json {
            write!(out, "{solution}")?;
            labels()
                .filter(|_| self.has_labels)
                .try_for_each(|label| write!(out, "\t{}", for_terminal(label)))?;
            return writeln!(out);
        }
        // Values are strings: most JSON readers would round a long number.
        object["values"] = solution.values().iter().map(ToString::to_string).collect();
        object["positions"] = solution
            .positions()
            .iter()
            .map(|position| position + 1)
            .collect();
        object["files"] = places().map(|(list, _)| &list.name[..]).collect();
        object["lines"] = places()
            .map(|(list, &position)| list.input.origins.line(position))
            .collect();
        if !self.has_labels {
            return writeln!(out, "{object}");
        }
        object["labels"] = labels().collect();
        writeln!(
            out,
            "{}",
            printable(&object.to_string(), |c| format!("\\u{:04x}", u32::from(c)))
        )
    }
}
