//! Describes for the user what makes a subproblem so much work.
//!
//! A *subproblem* has a list of distinct integers for each term, and a range of accepted sums.

use super::profile::Profile;
use crate::method::reduce::Method;
use crate::subproblem::tuples;

pub(super) fn describe(profile: &Profile, method: Option<&Method>) -> String {
    let mut lengths: Vec<String> = profile
        .terms
        .iter()
        .map(|term| term.values.to_string())
        .collect();
    if lengths.iter().all(|length| *length == lengths[0]) {
        lengths.truncate(1);
    }
    let window = if profile.is_exact { "" } else { " in a window" };
    let terms = format!(
        "{} terms of {} usable distinct values{window}",
        profile.terms.len(),
        lengths.join(", ")
    );
    if let (Some(Method::Convolution), Ok(grid)) = (method, &profile.grid) {
        return format!(
            "{terms}, whose sums take {} values after shifting and dividing by the gcd",
            grid.sums
        );
    }
    let Some(halving) = method.and_then(Method::halving) else {
        return terms;
    };
    let [left, _, right] = halving.parts(&profile.terms).map(tuples);
    let reduction = if halving.has_middle {
        "around a middle term"
    } else {
        "met in the middle"
    };
    format!("{terms} make {left:.1e} and {right:.1e} partial sums, {reduction}")
}
