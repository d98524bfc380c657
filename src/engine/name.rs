//! The public choice of engine (the algorithm that finds the solutions), and each engine's name as text.

use crate::error::{Error, excerpt};
use std::{fmt, str::FromStr};

/// A way to solve a problem. All give the same solutions. A named engine does the work or refuses
/// with the reason; only [`Engine::Auto`] chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The cheapest engine by a cost model over sizes, range and the question asked.
    #[default]
    Auto,
    /// The classic quadratic search, with many sums compared at once in vectors.
    Quadratic,
    /// Grønlund and Pettie's algorithm. It cuts the sums of two lists into boxes of g × g, for g up to 4, and finds
    /// each box's whole sorted order at once.
    GronlundPettie,
    /// Gold and Sharir's algorithm. It cuts the sums of two lists into boxes, and finds each box's sorted order a few
    /// consecutive places at a time.
    GoldSharir,
    /// Compares the values' remainders in vectors, and checks every match exactly. It suits an exact target or a
    /// narrow range of accepted sums.
    Fingerprint,
    /// Exact convolution of histograms, for small ranges.
    Convolution,
}

impl Engine {
    /// Every engine, [`Engine::Auto`] first.
    pub const ALL: &[Engine] = &[
        Engine::Auto,
        Engine::Quadratic,
        Engine::GronlundPettie,
        Engine::GoldSharir,
        Engine::Fingerprint,
        Engine::Convolution,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Auto => "auto",
            Engine::Quadratic => "quadratic",
            Engine::GronlundPettie => "gronlund-pettie",
            Engine::GoldSharir => "gold-sharir",
            Engine::Fingerprint => "fingerprint",
            Engine::Convolution => "convolution",
        }
    }

    pub(crate) fn refuse(self, reason: impl Into<String>) -> Error {
        Error::Refused {
            engine: self.name(),
            reason: reason.into(),
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Engine, Error> {
        let found = Engine::ALL
            .iter()
            .copied()
            .find(|engine| engine.name() == name);
        found.ok_or_else(|| {
            Error::InvalidSetting(format!("there is no engine named `{}`", excerpt(name)))
        })
    }
}
