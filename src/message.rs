//! Notes and causes of errors, with the settings that they name kept apart from the words.

use std::fmt;
use std::ops::Range;

macro_rules! remedies {
    ($($remedy:ident = $name:literal,)*) => {
        /// A setting that a [`Message`] names, since it would settle the matter. It displays as its name in Rust.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Remedy {$(
            #[doc = concat!("`", $name, "`")]
            $remedy,
        )*}

        impl fmt::Display for Remedy {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {$(Remedy::$remedy => $name,)*})
            }
        }
    };
}

remedies! {
    Column = "Reader::column",
    MinusColumn = "Reader::minus_column",
    SignColumn = "Reader::sign_column",
    Sheet = "Reader::sheet",
    Cells = "Reader::cells",
    AsShown = "Reader::as_shown",
    SkipHidden = "Reader::skip_hidden",
    SkipLines = "Reader::skip_lines",
    SkipCount = "Reader::has_count(true)",
    KeepCount = "Reader::has_count(false)",
    NoComments = "Reader::comments(false)",
    Delimiter = "Reader::delimiter",
    Encoding = "Reader::encoding",
    Layout = "Reader::layout",
    ListLayout = "Layout::List",
    LinesLayout = "Layout::Lines",
    SkipTotals = "Totals::Skip",
    KeepTotals = "Totals::Keep",
    DecimalPoint = "DecimalMark::Point",
    DecimalComma = "DecimalMark::Comma",
    DayFirst = "DateOrder::DayFirst",
    MonthFirst = "DateOrder::MonthFirst",
    YearFirst = "DateOrder::YearFirst",
    Target = "Problem::target",
    Tolerance = "Problem::tolerance",
    Closest = "Problem::closest",
    First = "Solver::first",
    MemoryLimit = "Solver::memory_limit",
    Likely = "Matcher::likely",
    Opposite = "Matcher::opposite",
    Groups = "Entries::groups",
    Dates = "Entries::dates",
    References = "Entries::references",
}

/// Words for a person, which a program can show with its own names for the settings in them.
///
/// ```
/// use threesum::{Problem, Remedy, Solver};
/// let wide: threesum::List = (1..3000_i64).map(|root| root.pow(5)).collect();
/// let error = Solver::new().memory_limit(1).count(&Problem::new(wide).terms(6).target(1_i64 << 58)).unwrap_err();
/// assert!(error.message().remedies().eq([Remedy::MemoryLimit]));
/// assert!(error.message().worded(|_| "the slider".to_owned()).ends_with("; the slider sets it"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    /// With each remedy's name in Rust, at its place.
    text: String,
    remedies: Vec<(Range<usize>, Remedy)>,
    is_warning: bool,
}

impl Message {
    /// Whether it says that the result may be wrong, and not just what was done.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    /// The settings that it names, in order.
    pub fn remedies(&self) -> impl Iterator<Item = Remedy> {
        self.remedies.iter().map(|&(_, remedy)| remedy)
    }

    /// Its text, with the `name` of each remedy.
    pub fn worded(&self, name: impl Fn(Remedy) -> String) -> String {
        let mut text = self.text.clone();
        for (place, remedy) in self.remedies.iter().rev() {
            text.replace_range(place.clone(), &name(*remedy));
        }
        text
    }

    #[cfg(feature = "input")]
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn warning(self) -> Message {
        Message {
            is_warning: true,
            ..self
        }
    }

    pub(crate) fn and(mut self, more: impl Into<Message>) -> Message {
        let (more, start) = (more.into(), self.text.len());
        let moved = |(place, remedy): (Range<usize>, Remedy)| {
            (start + place.start..start + place.end, remedy)
        };
        self.remedies.extend(more.remedies.into_iter().map(moved));
        self.text += &more.text;
        self.is_warning |= more.is_warning;
        self
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = if self.is_warning { "warning: " } else { "" };
        write!(f, "{start}{}", self.text)
    }
}

impl From<String> for Message {
    fn from(text: String) -> Message {
        Message {
            text,
            ..Message::default()
        }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Message {
        text.to_owned().into()
    }
}

impl From<Remedy> for Message {
    fn from(remedy: Remedy) -> Message {
        let text = remedy.to_string();
        Message {
            remedies: vec![(0..text.len(), remedy)],
            ..text.into()
        }
    }
}

/// Joins format strings, remedies and other messages: `message!["line {line} is odd; ", Remedy::SkipLines, " skips it"]`.
macro_rules! message {
    (@after $before:expr;) => { $before };
    (@after $before:expr; $text:literal $(, $($rest:tt)*)?) => {
        $crate::message::message!(@after $before.and(format!($text)); $($($rest)*)?)
    };
    (@after $before:expr; $part:expr $(, $($rest:tt)*)?) => {
        $crate::message::message!(@after $before.and($part); $($($rest)*)?)
    };
    ($($parts:tt)*) => { $crate::message::message!(@after $crate::Message::default(); $($parts)*) };
}
pub(crate) use message;
