//! Makes a problem out of the flags and the lists that were read.

use crate::commands::Host;
use crate::commands::args::{EquationArgs, SolveArgs, TermsFlag, set};
use crate::commands::load::{self, Loaded};
use crate::input::read_number;
use crate::{Number, Problem, Remedy};
use anyhow::{Result, ensure};

/// The endings of a tolerance that is a fraction of the target.
const FRACTIONS: [(&str, &str); 4] = [
    ("%", "1e-2"),
    ("‰", "1e-3"),
    ("ppm", "1e-6"),
    ("ppb", "1e-9"),
];

fn number(flag: &str, text: Option<&String>, loaded: &[Loaded]) -> Result<Option<Number>> {
    text.map(|text| load::number(flag, text, loaded))
        .transpose()
}

pub(super) fn target(
    host: &dyn Host,
    args: &EquationArgs,
    loaded: &[Loaded],
) -> Result<Option<Number>> {
    number(&host.name(Remedy::Target), args.target.as_ref(), loaded)
}

pub fn equation(host: &dyn Host, args: &EquationArgs, loaded: &[Loaded]) -> Result<Problem> {
    let problem = Problem::from_lists(load::lists(loaded)).repeat(args.repeat);
    let problem = match args.terms {
        None => problem,
        Some(TermsFlag::Exactly(k)) => problem.terms(k),
        Some(TermsFlag::Between(fewest, Some(most))) => problem.term_range(fewest..=most),
        Some(TermsFlag::Between(fewest, None)) => problem.term_range(fewest..),
    };
    // Between semicolons, coefficients may have decimal commas. Between commas they have points.
    let coefficients = args.coefficients.as_ref().map(|all| {
        let (separator, style) = if all.contains(';') {
            (';', loaded)
        } else {
            (',', &[][..])
        };
        all.split(separator)
            .map(|one| load::number("--coefficients", one, style))
            .collect::<Result<Vec<_>>>()
    });
    let problem = set(problem, coefficients.transpose()?, Problem::coefficients);
    Ok(set(problem, target(host, args, loaded)?, Problem::target))
}

pub(super) fn whole(host: &dyn Host, args: &SolveArgs, loaded: &[Loaded]) -> Result<Problem> {
    let (min, max) = (
        number("--min", args.min.as_ref(), loaded)?,
        number("--max", args.max.as_ref(), loaded)?,
    );
    if let (Some(min), Some(max)) = (&min, &max) {
        ensure!(min <= max, "--min {min} is above --max {max}");
    }
    ensure!(
        args.closest
            || (min.is_none() && max.is_none())
            || (args.equation.target.is_none() && args.targets.is_none()),
        "--min and --max take the place of a target; they go with one only beside --closest"
    );
    let problem = equation(host, &args.equation, loaded)?
        .unique(args.unique)
        .nontrivial(args.nontrivial)
        .closest(args.closest);
    let problem = set(set(problem, min, Problem::min), max, Problem::max);
    let mut problem = set(
        problem,
        number("--modulus", args.modulus.as_ref(), loaded)?,
        Problem::modulus,
    );
    for (place, (_, sum)) in args.also.iter().enumerate() {
        let columns = Vec::from_iter(loaded.iter().map(|loaded| &loaded.further[place]));
        let lists = columns.iter().map(|column| column.list.clone());
        problem = problem.also(lists, read_number("--also", sum, &columns)?);
    }
    ensure!(
        args.quantity.is_none() || loaded.len() == 1,
        "--quantity is for one list"
    );
    let problem = set(
        problem,
        loaded[0].input.quantities.clone(),
        Problem::quantities,
    );
    Ok(
        match args
            .tolerance
            .as_ref()
            .map(|text| tolerance(host, text, loaded))
            .transpose()?
        {
            Some(Tolerance::Absolute(tolerance)) => problem.tolerance(tolerance),
            Some(Tolerance::Relative(fraction)) => problem.relative_tolerance(fraction),
            None => problem,
        },
    )
}

pub(super) enum Tolerance {
    Absolute(Number),
    Relative(Number),
}

pub(super) fn tolerance(host: &dyn Host, text: &str, loaded: &[Loaded]) -> Result<Tolerance> {
    let name = &host.name(Remedy::Tolerance);
    let fraction = FRACTIONS
        .iter()
        .find_map(|(ending, unit)| Some((text.trim().strip_suffix(ending)?, unit)));
    Ok(match fraction {
        Some((amount, unit)) => {
            Tolerance::Relative(&load::number(name, amount, loaded)? * &unit.parse()?)
        }
        None => Tolerance::Absolute(load::number(name, text, loaded)?),
    })
}
