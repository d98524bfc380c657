//! A job's size in words.

use crate::error::bytes;
use crate::number::Word;
use crate::reduce::{MAX_HALF, Method};
use crate::subproblem::{Subproblem, tuples};

/// Whether the method has halves with too many tuples to number in an `i64`.
pub(crate) fn has_too_many_sums<W: Word>(subproblem: &Subproblem<W>, method: &Method<W>) -> bool {
    let mut lengths: Vec<usize> = subproblem.terms.iter().map(|term| term.len()).collect();
    lengths.sort_unstable();
    let largest_half = lengths[lengths.len() / 2..]
        .iter()
        .map(|&length| length as f64);
    matches!(method, Method::Halves(..)) && largest_half.product::<f64>() >= MAX_HALF
}

pub(crate) fn describe<W: Word>(subproblem: &Subproblem<W>, method: Option<&Method<W>>) -> String {
    let mut lengths: Vec<String> = subproblem
        .terms
        .iter()
        .map(|term| term.len().to_string())
        .collect();
    if lengths.iter().all(|length| *length == lengths[0]) {
        lengths.truncate(1);
    }
    let terms = format!(
        "{} terms of {} usable distinct values{}",
        subproblem.terms.len(),
        lengths.join(", "),
        if subproblem.is_exact() {
            ""
        } else {
            " in a window"
        }
    );
    let sizes = match method {
        Some(Method::Halves(_, sizes)) => sizes,
        Some(Method::Convolution(grid)) => {
            return format!(
                "{terms}, whose sums take {} values after shifting and dividing by the gcd",
                grid.sums()
            );
        }
        _ => return terms,
    };
    let [left, _, right] = sizes.parts(subproblem);
    let reduction = if sizes.has_middle {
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

pub(super) fn too_wide(needed: f64, limit: usize) -> String {
    format!(
        "needs at least {} for this range of values, past the memory limit of {}",
        bytes(needed),
        bytes(limit as f64)
    )
}

pub(crate) fn time(nanoseconds: f64) -> String {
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
        amount => format!("{:.1e} {unit}", amount.min(f64::MAX)),
    }
}
