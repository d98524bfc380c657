//! A matching for a person, a program or a spreadsheet.

use crate::load::Loaded;
use crate::messages::for_terminal;
use serde_json::json;
use std::io::{self, Write};
use threesum::Number;
use threesum::matching::{Match, Matching};

pub struct Report<'a> {
    pub matching: &'a Matching,
    pub values: &'a Loaded,
    pub targets: &'a Loaded,
}

/// A row's amount, and its label or else its line.
fn row(Loaded { input, .. }: &Loaded, position: usize) -> String {
    let amount = input.list.get(position).unwrap_or_default();
    match (
        input
            .origins
            .label(position)
            .filter(|label| !label.is_empty()),
        input.origins.line(position),
    ) {
        (Some(label), _) => format!("{amount} ({})", for_terminal(label)),
        (None, Some(line)) => format!("{amount} (line {line})"),
        (None, None) => format!("{amount} (position {})", position + 1),
    }
}

fn sum(loaded: &Loaded, positions: &[usize]) -> String {
    Vec::from_iter(positions.iter().map(|&position| row(loaded, position))).join(" + ")
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn as_text(text: Option<&str>) -> String {
    let text = for_terminal(text.unwrap_or_default());
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

impl Report<'_> {
    pub fn lines(&self, out: &mut impl Write) -> io::Result<()> {
        for found in &self.matching.matches {
            write!(
                out,
                "{} = {}",
                sum(self.targets, &found.targets),
                sum(self.values, &found.values)
            )?;
            if found.difference != Number::default() {
                write!(out, ", with a difference of {}", found.difference)?;
            }
            writeln!(
                out,
                "{}",
                if found.is_ambiguous {
                    ", ambiguous"
                } else {
                    ""
                }
            )?;
        }
        for &position in &self.matching.unmatched_targets {
            writeln!(out, "unmatched target: {}", row(self.targets, position))?;
        }
        for &position in &self.matching.unused_values {
            writeln!(out, "unused value: {}", row(self.values, position))?;
        }
        Ok(())
    }

    pub fn json(&self, out: &mut impl Write) -> io::Result<()> {
        let from_one =
            |positions: &[usize]| Vec::from_iter(positions.iter().map(|position| position + 1));
        let object = |found: &Match| {
            json!({
                "values": from_one(&found.values),
                "targets": from_one(&found.targets),
                "difference": found.difference.to_string(),
                "ambiguous": found.is_ambiguous,
            })
        };
        let whole = json!({
            "matches": Vec::from_iter(self.matching.matches.iter().map(object)),
            "unused_values": from_one(&self.matching.unused_values),
            "unmatched_targets": from_one(&self.matching.unmatched_targets),
            "proven_best": self.matching.is_proven_best,
        });
        writeln!(out, "{whole}")
    }

    pub fn csv(&self, out: &mut impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record([
            "match",
            "side",
            "line",
            "amount",
            "label",
            "group",
            "date",
            "difference",
            "ambiguous",
        ])?;
        let mut write = |found: Option<(usize, &Match)>, targets: &[usize], values: &[usize]| {
            let targets = targets
                .iter()
                .map(|&position| ("target", &self.targets.input, position));
            let values = values
                .iter()
                .map(|&position| ("value", &self.values.input, position));
            targets
                .chain(values)
                .try_for_each(|(side, input, position)| {
                    let origins = &input.origins;
                    table.write_record([
                        found
                            .map(|(number, _)| number.to_string())
                            .unwrap_or_default(),
                        side.to_owned(),
                        origins
                            .line(position)
                            .map_or(position + 1, |line| line as usize)
                            .to_string(),
                        input.list.get(position).unwrap_or_default().to_string(),
                        as_text(origins.label(position)),
                        as_text(origins.group(position)),
                        as_text(origins.date(position)),
                        found
                            .map(|(_, found)| found.difference.to_string())
                            .unwrap_or_default(),
                        found
                            .map_or(
                                "",
                                |(_, found)| if found.is_ambiguous { "yes" } else { "no" },
                            )
                            .to_owned(),
                    ])
                })
        };
        for (number, found) in (1..).zip(&self.matching.matches) {
            write(Some((number, found)), &found.targets, &found.values)?;
        }
        write(
            None,
            &self.matching.unmatched_targets,
            &self.matching.unused_values,
        )?;
        out.write_all(&table.into_inner().map_err(|error| error.into_error())?)
    }

    pub fn summary(&self) -> String {
        let Matching {
            matches,
            unused_values,
            unmatched_targets,
            is_proven_best,
            ..
        } = self.matching;
        let targets = self.targets.input.list.len();
        format!(
            "matched {} of {} in {}, {} ambiguous; {} left over; {}",
            targets - unmatched_targets.len(),
            counted(targets, "target", "targets"),
            counted(matches.len(), "match", "matches"),
            matches.iter().filter(|found| found.is_ambiguous).count(),
            counted(unused_values.len(), "value", "values"),
            if *is_proven_best {
                "proved best"
            } else {
                "not proved best"
            }
        )
    }
}
