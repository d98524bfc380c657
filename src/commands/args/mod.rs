//! The commands' flags.

mod columns;
mod engine;
mod input;
mod matching;
mod solve;
mod study;

pub use columns::{ColumnFlag, Role};
pub use engine::EngineArgs;
pub use input::InputArgs;
pub use matching::{DateArgs, MatchArgs};
pub use solve::{EquationArgs, SolveArgs, TermsFlag};
pub use study::{ComparisonsArgs, ExplainArgs, SweepArgs, TuneArgs};

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// The most values that `generate` and `tune` make: the most that can be read back.
pub const MAX_SIZE: i64 = 100_000_000;

/// Parses one of `all` by its name, and offers the names in help and completions.
pub fn named<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |text: String| {
        all.iter()
            .copied()
            .find(|&value| name(value) == text)
            .ok_or("unknown name")
    };
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(find)
}

/// Applies a builder's `setter` if its flag was given.
pub fn set<B, T>(builder: B, flag: Option<T>, setter: impl FnOnce(B, T) -> B) -> B {
    match flag {
        Some(value) => setter(builder, value),
        None => builder,
    }
}
