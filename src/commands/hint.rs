//! Hints that tell the user what to try after a search or a matching.

use crate::commands::args::{MatchArgs, SolveArgs};
use crate::commands::load::Loaded;
use crate::matching::Matching;
use crate::message::{Message, Remedy, message};
use crate::{Number, Solution};
use chrono::NaiveDate;
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// How many values of each list are checked for being rounded floats.
const SAMPLE: usize = 1000;
/// Nobody types this many digits; a program that prints a float does.
const FLOAT_DIGITS: usize = 15;

fn is_rounded_float(value: Number) -> bool {
    let text = value.to_string();
    let digits = text
        .trim_start_matches(['-', '0', '.'])
        .bytes()
        .filter(u8::is_ascii_digit)
        .count();
    text.contains('.') && digits >= FLOAT_DIGITS
}

fn has_floats(loaded: &Loaded) -> bool {
    loaded.input.list.iter().take(SAMPLE).any(is_rounded_float)
}

fn on_floats() -> Message {
    message![
        "the values look like rounded floats, whose sums are rarely exact; try ",
        Remedy::Tolerance
    ]
}

/// A note if rows of these `lists` are left over, and floats may be why.
pub fn after_matching<'a>(
    args: &MatchArgs,
    matching: &Matching,
    mut lists: impl Iterator<Item = &'a Loaded>,
) -> Option<Message> {
    let left = if args.targets.is_some() {
        &matching.unmatched_targets
    } else {
        &matching.unused_values
    };
    (args.tolerance.is_none() && !left.is_empty() && lists.any(has_floats)).then(on_floats)
}

/// A warning if the `dates` of the values and of the targets lie too far apart for any match within these `days`.
pub fn on_dates(days: &RangeInclusive<i64>, dates: [&[Option<i32>]; 2]) -> Option<Message> {
    let [values, targets] = dates.map(|dates| {
        Some([
            *dates.iter().flatten().min()?,
            *dates.iter().flatten().max()?,
        ])
    });
    let (values, targets) = (values?, targets?);
    let is_apart = i64::from(targets[0] - values[1]) > *days.end()
        || i64::from(targets[1] - values[0]) < *days.start();
    let span = |ends: [i32; 2]| {
        ends.map(|day| {
            NaiveDate::from_num_days_from_ce_opt(day)
                .unwrap_or_default()
                .to_string()
        })
        .join(" to ")
    };
    is_apart.then(|| {
        message![
            "the dates of the two lists lie too far apart for any match: ",
            span(values),
            ", and ",
            span(targets),
            "; if one list is misread, try ",
            Remedy::YearFirst,
            ", ",
            Remedy::DayFirst,
            " or ",
            Remedy::MonthFirst
        ]
        .warning()
    })
}

/// Notices if one row serves two targets, which whoever pairs up payments does not want.
#[derive(Default)]
pub struct Reuse {
    used: HashSet<usize>,
    has_happened: bool,
}

impl Reuse {
    /// Takes one target's solution.
    pub fn add(&mut self, solution: &Solution) {
        let mut positions = solution.positions().iter();
        self.has_happened =
            self.has_happened || positions.any(|&position| !self.used.insert(position));
    }

    pub fn hint(&self, args: &SolveArgs) -> Option<Message> {
        let is_one_list = args.equation.files.len() == 1 && args.input.column.len() <= 1;
        let has_single_rows = is_one_list && !args.equation.repeat && args.quantity.is_none();
        (has_single_rows && self.has_happened).then(|| {
            "a value is used for more than one target; `threesum match` uses each only once".into()
        })
    }
}

/// A note on the likely reason why no solution was found, or `None` if no usual reason applies.
pub fn after_no_solution(args: &SolveArgs, loaded: &[Loaded]) -> Option<Message> {
    let equation = &args.equation;
    let is_exact =
        args.tolerance.is_none() && args.min.is_none() && args.max.is_none() && !args.closest;
    // Three terms that sum to zero are the classic question, and "no solution" is a fair answer that needs no hint.
    let has_own_target = equation.target.is_some() || args.targets.is_some();
    let has_default_k =
        loaded.len() == 1 && equation.terms.is_none() && equation.coefficients.is_none();
    if args.engine.shard.is_some() {
        None
    } else if is_exact && loaded.iter().any(has_floats) {
        Some(on_floats().and(" or ").and(Remedy::Closest))
    } else if has_default_k && has_own_target {
        Some("only sums of three terms were tried; -k any tries every number of terms".into())
    } else {
        None
    }
}
