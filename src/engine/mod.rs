//! The engines. Each takes sorted, duplicate-free lists and offers numbered work units.
//!
//! Multiplicities, positions, decimals and k are handled once, above them. Convolution takes any
//! number of lists; the others take three.

pub(crate) mod convolution;
pub(crate) mod fingerprint;
pub(crate) mod gold_sharir;
mod name;
pub(crate) mod quadratic;
mod strips;
mod three_lists;
mod tiles;

pub use name::Engine;
pub(crate) use three_lists::{Goal, ThreeLists};

use crate::number::Word;
use crate::parallel::Job;
use crate::simd::Backend;

/// A three-list engine with its parameters.
#[derive(Clone)]
pub(crate) enum Kernel {
    Quadratic,
    /// Gold and Sharir's engine; with a whole-box table, Grønlund and Pettie's.
    Boxes(gold_sharir::Parameters),
    /// Only for a window, never for a rank.
    Fingerprint(fingerprint::Parameters),
}

impl Kernel {
    /// The job should have at least `least_units`, where its engine can choose.
    pub fn job<'a, W: Word>(
        &'a self,
        backend: Backend,
        three: ThreeLists<'a, W>,
        least_units: usize,
    ) -> Box<dyn Job + 'a> {
        match (self, three.goal.clone()) {
            (Kernel::Boxes(parameters), _) => {
                Box::new(gold_sharir::job(backend, three, parameters, least_units))
            }
            (Kernel::Fingerprint(parameters), Goal::Window { low, high }) => {
                fingerprint::job(backend, three, [low, high], *parameters)
            }
            (Kernel::Fingerprint(_), _) => unreachable!("the planner asks this engine for no rank"),
            (Kernel::Quadratic, _) => quadratic::job(backend, three, least_units),
        }
    }
}
