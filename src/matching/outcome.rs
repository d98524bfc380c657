//! What a matcher gives back: the matches, the rows that are left over, and remarks on what may have gone wrong.

use crate::Number;
use crate::message::{Message, Remedy, message};

/// Some values that add up to some targets. Both are positions from zero, ascending.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// Its values.
    pub values: Vec<usize>,
    /// Its targets. A match within one list has none.
    pub targets: Vec<usize>,
    /// The values' sum less the targets'. If the targets have the opposite sign, the two are added.
    pub difference: Number,
    /// False only if it is proved that no other choice of values makes these targets.
    pub is_ambiguous: bool,
    /// For a [likely](super::Matcher::likely) match, an estimate of how many matches, no more complex than this one,
    /// its targets would have had by luck alone. It is not the probability that this match is false.
    pub chance: Option<f64>,
    /// For a likely match, whether other rows that were still open would have done just as well, or a
    /// target that is left over could as well have had one of its values.
    pub is_tied: bool,
    /// Whether a [memo](super::Entries::memos) in it names one of its rows.
    pub is_named: bool,
}

/// A chance is never NaN.
impl Eq for Match {}

/// The outcome of a [`Matcher`](super::Matcher).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matching {
    /// In the order of their first targets; within one list, of their first values.
    pub matches: Vec<Match>,
    /// The positions of the values that are in no match.
    pub unused_values: Vec<usize>,
    /// The same for the targets.
    pub unmatched_targets: Vec<usize>,
    /// Whether it is proved that no matching is better. Likely matches do not aim at that.
    pub is_proven_best: bool,
    /// Why this may not be what was wanted. Show these to the user.
    pub remarks: Vec<Remark>,
}

/// A doubt about a [`Matching`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// So many of the matches are no better than luck. [`likely`](super::Matcher::likely) leaves those out.
    /// Among many groups, the number is estimated from a sample.
    LuckyMatches(usize),
    /// Most targets are unmatched because luck would too often make their sums. Groups, dates and
    /// references make that rarer.
    TooMuchLuck,
    /// The targets seem to have the [`opposite`](super::Matcher::opposite) sign.
    OtherSign,
    /// The targets were said to have the opposite sign, but seem not to.
    SameSign,
    /// No group has both values and targets.
    NoSharedGroup,
    /// Some targets are in a group that has no values, perhaps because it is spelled otherwise there.
    UnsharedGroups,
    /// The memos of some targets name values that do not make them, or that are taken. A likely match takes no others in their place.
    #[non_exhaustive]
    NamedInVain {
        /// How many targets.
        targets: usize,
        /// The position of the first.
        first: usize,
    },
}

impl Remark {
    /// The remark in words.
    pub fn message(self) -> Message {
        match self {
            Remark::LuckyMatches(lucky) => message![
                "{lucky} of the matches could well be luck, since so many sums lie near; ",
                Remedy::Likely,
                " leaves those out"
            ]
            .warning(),
            Remark::TooMuchLuck => message![
                "most rows are left over because luck would too often make their sums; ",
                Remedy::Groups,
                ", ",
                Remedy::Dates,
                " and ",
                Remedy::References,
                " make that rarer, and without ",
                Remedy::Likely,
                " any sum counts"
            ],
            Remark::OtherSign => message![
                "the targets seem to have the other sign; try ",
                Remedy::Opposite
            ],
            Remark::SameSign => message![
                "the targets seem to have the values' sign; try it without ",
                Remedy::Opposite
            ],
            Remark::NoSharedGroup => message!["the two lists share no group"].warning(),
            Remark::UnsharedGroups => message!["some targets are in groups that have no values"],
            Remark::NamedInVain { targets, .. } => message![
                "rows are left over whose memos name values that do not add up to them, or are taken: {targets} in all"
            ],
        }
    }
}
