//! A job's size in words, and the refusal of jobs that could never finish.

use crate::error::Error;
use crate::join::{Join, tuples};
use crate::number::Word;
use crate::reduce::{MAX_HALF, Method, Slicing};

/// Nanoseconds on one core, for one shard: over eleven days.
pub(super) const HOPELESS: f64 = 1e15;

/// Refuses a method that takes hopelessly long, or whose halves have too many tuples to number.
pub(crate) fn check_feasible<W: Word>(
    join: &Join<W>,
    method: &Method<W>,
    nanoseconds: f64,
) -> Result<(), Error> {
    let slicing = if let Method::Halves(_, slicing) = method {
        Some(slicing)
    } else {
        None
    };
    let mut lengths: Vec<usize> = join.terms.iter().map(|term| term.len()).collect();
    lengths.sort_unstable();
    let largest_half: f64 = lengths[lengths.len() / 2..]
        .iter()
        .map(|&length| length as f64)
        .product();
    if nanoseconds > HOPELESS || (slicing.is_some() && largest_half >= MAX_HALF) {
        let (size, time) = (describe(join, slicing), time(nanoseconds));
        return Err(Error::TooLarge(format!(
            "{size}: an estimated {time} on one core"
        )));
    }
    Ok(())
}

pub(super) fn describe<W: Word>(join: &Join<W>, slicing: Option<&Slicing>) -> String {
    let mut lengths: Vec<String> = join
        .terms
        .iter()
        .map(|term| term.len().to_string())
        .collect();
    if lengths.iter().all(|length| *length == lengths[0]) {
        lengths.truncate(1);
    }
    let terms = format!(
        "{} terms of {} usable distinct values",
        join.terms.len(),
        lengths.join(", ")
    );
    let Some(slicing) = slicing else { return terms };
    let [left, _, right] = slicing.parts(join);
    let reduction = if slicing.has_middle {
        "around a middle term"
    } else {
        "met in the middle"
    };
    format!(
        "{terms} make {:.1e} and {:.1e} partial sums, {reduction}",
        tuples(left),
        tuples(right)
    )
}

pub(super) fn too_wide(bytes: f64, limit: usize) -> String {
    let mebibytes = |bytes: f64| match bytes / f64::from(1 << 20) {
        size if size < 1e9 => format!("{size:.1} MiB"),
        size => format!("{:.1e} MiB", size.min(f64::MAX)),
    };
    format!(
        "needs at least {} for this range of values, past the memory limit of {}",
        mebibytes(bytes),
        mebibytes(limit as f64)
    )
}

pub(super) fn time(nanoseconds: f64) -> String {
    let units = [
        (3.156e16, "years"),
        (8.64e13, "days"),
        (3.6e12, "hours"),
        (1e9, "s"),
        (1e6, "ms"),
    ];
    let (size, unit) = units
        .into_iter()
        .find(|&(size, _)| nanoseconds >= size)
        .unwrap_or((1e3, "µs"));
    match nanoseconds / size {
        amount if amount < 1e6 => format!("{amount:.1} {unit}"),
        amount => format!("{amount:.1e} {unit}"),
    }
}
