//! The engines, which find or count the ways to take one value from each list so that the sum is in a *window*, the
//! range of accepted sums. Each engine takes sorted, duplicate-free lists. It offers its work as a *job* of numbered
//! *units*, which can be done in any order.
//!
//! Duplicate values, positions, decimals and the number of terms are handled once, by the code that calls the
//! engines. Convolution takes any number of lists; the other engines take three.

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
    /// Gold and Sharir's engine. With a table that orders a whole box of sums at once, it is Grønlund and Pettie's.
    Boxes(gold_sharir::Parameters),
    /// This engine only reports the triples in a window. It cannot count the triples up to a bound.
    Fingerprint(fingerprint::Parameters),
}

impl Kernel {
    /// Makes the job that solves `three`. An engine that can choose its number of units aims for at least
    /// `least_units`.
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
