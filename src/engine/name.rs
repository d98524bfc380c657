//! The engines, by name.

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
    /// The two-pointer walk, several side by side, eight values by eight at a step.
    Quadratic,
    /// Grønlund and Pettie's algorithm: each box's whole permutation, for g up to 4.
    GronlundPettie,
    /// Gold and Sharir's algorithm: each box's order, segment by segment.
    GoldSharir,
    /// Additive hashes in vector lanes, with every match checked exactly. For narrow windows.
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
