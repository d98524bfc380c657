//! The library's error type.

use crate::message::{Message, Remedy, message};

/// Why a problem was not solved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text or a float that is no exact number, or one past the limits on size.
    #[error("`{text}` {cause}")]
    #[non_exhaustive]
    Number {
        /// The offending value, shortened if it is long.
        text: String,
        /// What is wrong with it.
        cause: String,
    },
    /// Lists, terms, coefficients or tolerance that do not fit together.
    #[error("{0}")]
    InvalidProblem(String),
    /// A setting outside its range.
    #[error("{0}")]
    InvalidSetting(String),
    /// A box size or segment size that this build has no table for.
    #[error(
        "no table for {wanted} is compiled (compiled (g, s): {compiled}); \
         the Cargo features g2 to g6, s1, s3 and s4 add tables"
    )]
    #[non_exhaustive]
    MissingTable {
        /// The table asked for.
        wanted: String,
        /// The tables there are.
        compiled: String,
    },
    /// The engine that was named cannot do this job.
    #[error("the {engine} engine {reason}")]
    #[non_exhaustive]
    Refused {
        /// The engine's name.
        engine: &'static str,
        /// Why not.
        reason: String,
    },
    /// The job would not finish in any reasonable time or memory; the text gives its size.
    #[error("the job is too large: {0}")]
    TooLarge(String),
    /// The memory limit is too small for the job.
    #[error(
        "the memory limit of {} is too small, and the least that would do is {}: {job}",
        bytes(*limit as f64),
        bytes(*least as f64)
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// The limit that was set, in bytes.
        limit: usize,
        /// A limit under which the job would run, within an eighth of the least.
        least: usize,
        /// The job's size, in words.
        job: String,
    },
    /// [`Monitor::cancel`](crate::Monitor::cancel) stopped the run.
    #[error("cancelled")]
    Cancelled,
}

/// What sort of thing went wrong, for a caller that reacts to the sort and not to the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is no exact number.
    BadNumber,
    /// The parts of the problem contradict each other.
    BadProblem,
    /// A setting is outside its range, or asks for what this build or processor lacks.
    BadSetting,
    /// The engine that was named cannot do the job; [`Engine::Auto`](crate::Engine::Auto) may.
    EngineRefused,
    /// The job needs too much time or memory.
    TooLarge,
    /// The run was cancelled.
    Cancelled,
}

/// How a refusal ends if a solution is in hand, though not one with the fewest terms.
pub(crate) fn with_first() -> Message {
    message![", and ", Remedy::First, " gives one at once"]
}

impl Error {
    /// The error with the setting that would mend it, if there is one.
    pub fn message(&self) -> Message {
        let text = self.to_string();
        // The variants are released with bare texts, so this remedy can only be told by the ending.
        let message = match (self.kind(), text.strip_suffix(&with_first().to_string())) {
            (ErrorKind::TooLarge, Some(cause)) => message![cause, with_first()],
            _ => text.into(),
        };
        match self {
            Error::MemoryLimit { .. } => message![message, "; ", Remedy::MemoryLimit, " sets it"],
            _ => message,
        }
    }

    /// The sort of this error.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Error::Number { .. } => ErrorKind::BadNumber,
            Error::InvalidProblem(_) => ErrorKind::BadProblem,
            Error::InvalidSetting(_) | Error::MissingTable { .. } => ErrorKind::BadSetting,
            Error::Refused { .. } => ErrorKind::EngineRefused,
            Error::TooLarge(_) | Error::MemoryLimit { .. } => ErrorKind::TooLarge,
            Error::Cancelled => ErrorKind::Cancelled,
        }
    }
}

/// A number of bytes in words, rounded up.
pub(crate) fn bytes(count: f64) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.iter().find(|(bits, _)| count >= f64::from(1 << bits)) {
        _ if count >= 1e18 => format!("{:.1e} bytes", count.min(f64::MAX)),
        Some((bits, unit)) => format!(
            "{} {unit}",
            (10.0 * count / f64::from(1 << bits)).ceil() / 10.0
        ),
        None => format!("{count} bytes"),
    }
}

/// `text` made fit for a message: short, and with control characters escaped.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::new();
    for character in text.chars().take(LONGEST) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    shown
}
