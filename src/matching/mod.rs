//! Pairs values with targets, such as invoices with payments, so that none is used twice.
//!
//! ```
//! use threesum::matching::{Entries, Matcher};
//! let invoices = Entries::new([100, 50, 20, 45, 25]);
//! let payments = Entries::new([150, 90, 7]);
//! let matching = Matcher::new().run(&invoices, &payments)?;
//! assert_eq!(matching.matches[0].values, [0, 1]);
//! assert_eq!(matching.unmatched_targets, [2]);
//! assert!(matching.is_proven_best && !matching.matches[0].is_ambiguous);
//! # Ok::<(), threesum::Error>(())
//! ```
//!
//! The most matches are not always the true ones, since sums often agree by luck. [`Matcher::likely`] takes
//! only those that luck would seldom give, and tells each one's [`chance`](Match::chance).
//!
//! The rows of both sides form one `ledger`. The rows that `references` name are matched first, and then
//! each group: by a `search` for the `most` matches, or for the `likely` ones. Afterwards `twins` chooses
//! among equal amounts by date, `ambiguity` looks for rivals, and `remarks` for what may have gone wrong.

mod ambiguity;
mod budget;
mod entries;
mod ledger;
mod likely;
mod matcher;
mod most;
mod outcome;
mod pool;
mod references;
mod remarks;
mod rules;
mod run;
mod scale;
mod search;
mod sides;
mod twins;

pub use entries::Entries;
pub use matcher::Matcher;
pub use outcome::{Match, Matching, Remark};
