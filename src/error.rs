//! The library's error type.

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
    /// [`Monitor::cancel`](crate::Monitor::cancel) stopped the run.
    #[error("cancelled")]
    Cancelled,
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
