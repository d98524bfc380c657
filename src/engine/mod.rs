//! The engines. Each takes sorted, duplicate-free lists and offers numbered work units.
//!
//! Multiplicities, positions, decimals and k are handled once, above them. Convolution takes any
//! number of lists; the others take three.

pub(crate) mod convolution;
pub(crate) mod fingerprint;
pub(crate) mod gold_sharir;
mod instance;
mod name;
pub(crate) mod quadratic;

pub(crate) use instance::{Goal, Instance, running_totals};
pub use name::Engine;

use crate::number::Word;
use crate::run::Job;
use crate::simd::Isa;

/// A three-list engine with its parameters.
#[derive(Clone)]
pub(crate) enum Kernel {
    Quadratic,
    /// Gold and Sharir's engine; with a whole-box table, Grønlund and Pettie's.
    Boxes(gold_sharir::Parameters),
    /// Only for a window of one value.
    Fingerprint,
}

impl Kernel {
    pub fn job<'a, W: Word>(&self, isa: Isa, instance: Instance<'a, W>) -> Box<dyn Job + 'a> {
        match (self, instance.goal.clone()) {
            (Kernel::Boxes(parameters), _) => {
                Box::new(gold_sharir::Tiles::new(isa, instance, parameters))
            }
            (Kernel::Fingerprint, Goal::Window { low, high }) if low == high => {
                fingerprint::job(isa, instance, low)
            }
            (Kernel::Fingerprint, _) => unreachable!("the planner gives this engine no tolerance"),
            (Kernel::Quadratic, _) => quadratic::job(isa, instance),
        }
    }
}
