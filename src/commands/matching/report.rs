//! Prints a matching as lines for a person, or as JSON for a program.

use crate::Number;
use crate::commands::args::MatchArgs;
use crate::commands::load::Loaded;
use crate::commands::printable::for_terminal;
use crate::input::Origins;
use crate::matching::{Match, Matching};
use serde_json::json;
use std::io::{self, Write};

pub struct Report<'a> {
    pub args: &'a MatchArgs,
    pub matching: &'a Matching,
    pub values: &'a Loaded,
    pub targets: Option<&'a Loaded>,
}

/// A row's label, or else its reference.
pub fn label(origins: &Origins, position: usize) -> Option<&str> {
    let texts = [origins.label(position), origins.reference(position)];
    texts.into_iter().flatten().find(|text| !text.is_empty())
}

/// A row's amount, and its label or else its line.
pub fn row(Loaded { input, .. }: &Loaded, position: usize) -> String {
    let amount = input.list.get(position).unwrap_or_default();
    match (
        label(&input.origins, position),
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

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Rounds a match's `chance` to two significant digits, since it is only an estimate.
pub fn rounded(chance: f64) -> f64 {
    format!("{chance:.1e}").parse().unwrap_or(chance)
}

impl Report<'_> {
    pub fn lines(&self, out: &mut impl Write) -> io::Result<()> {
        for found in &self.matching.matches {
            let values = sum(self.values, &found.values);
            match self.targets.map(|targets| sum(targets, &found.targets)) {
                Some(targets) if self.args.opposite => write!(out, "{targets} offsets {values}")?,
                Some(targets) => write!(out, "{targets} = {values}")?,
                None => write!(out, "0 = {values}")?,
            }
            if found.difference != Number::default() {
                write!(out, ", with a difference of {}", found.difference)?;
            }
            // With any number of values nearly every match is ambiguous, and the chance says more.
            match found.chance.map(rounded) {
                Some(chance) => writeln!(
                    out,
                    ", chance {chance}{}{}",
                    if found.is_named { ", named" } else { "" },
                    if found.is_tied { ", tied" } else { "" }
                )?,
                None => writeln!(
                    out,
                    "{}",
                    if found.is_ambiguous {
                        ", ambiguous"
                    } else {
                        ""
                    }
                )?,
            }
        }
        if let Some(targets) = self.targets {
            for &position in &self.matching.unmatched_targets {
                writeln!(out, "unmatched target: {}", row(targets, position))?;
            }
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
            let mut object = json!({
                "values": from_one(&found.values),
                "targets": from_one(&found.targets),
                "difference": found.difference.to_string(),
                "ambiguous": found.is_ambiguous,
            });
            if let Some(chance) = found.chance {
                object["chance"] = rounded(chance).into();
                object["tied"] = found.is_tied.into();
            }
            if self.args.likely || self.args.has_references() {
                object["named"] = found.is_named.into();
            }
            object
        };
        let whole = json!({
            "matches": Vec::from_iter(self.matching.matches.iter().map(object)),
            "unused_values": from_one(&self.matching.unused_values),
            "unmatched_targets": from_one(&self.matching.unmatched_targets),
            "proven_best": self.matching.is_proven_best,
        });
        writeln!(out, "{whole}")
    }

    pub fn summary(&self) -> String {
        let Matching {
            matches,
            unused_values,
            unmatched_targets,
            is_proven_best,
            ..
        } = self.matching;
        let (all, left, one, many) = match self.targets {
            Some(targets) => (
                targets.input.list.len(),
                unmatched_targets.len(),
                "target",
                "targets",
            ),
            None => (
                self.values.input.list.len(),
                unused_values.len(),
                "row",
                "rows",
            ),
        };
        let having = |has: fn(&&Match) -> bool| matches.iter().filter(has).count();
        let (doubts, proof) = match (self.args.likely, is_proven_best) {
            (true, _) => (format!("{} tied", having(|found| found.is_tied)), ""),
            (false, is_proven) => (
                format!("{} ambiguous", having(|found| found.is_ambiguous)),
                if *is_proven {
                    "; proved best"
                } else {
                    "; not proved best"
                },
            ),
        };
        format!(
            "matched {} of {} in {}, {doubts}; {} left over{proof}",
            all - left,
            counted(all, one, many),
            counted(matches.len(), "match", "matches"),
            counted(unused_values.len(), "value", "values"),
        )
    }
}
