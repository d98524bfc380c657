//! The keyword arguments, as a problem and a solver.

use crate::numbers::{Exact, Values};
use crate::raise;
use pyo3::prelude::*;
use threesum::{Number, Problem, Shard, Solver};

/// A dictionary that the Python half has checked and filled in.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    k: Option<usize>,
    /// The fewest terms, and the most unless any number will do.
    k_range: Option<(usize, Option<usize>)>,
    coefficients: Option<Vec<Exact>>,
    target: Option<Exact>,
    pub targets: Option<Py<Values>>,
    tolerance: Option<Tolerance>,
    min: Option<Exact>,
    max: Option<Exact>,
    closest: bool,
    repeat: bool,
    unique: bool,
    nontrivial: bool,
    first: bool,
    quantity: Option<Vec<u64>>,
    /// Each further column's lists, and its sum.
    also: Vec<(Vec<Py<Values>>, Exact)>,
    modulus: Option<Exact>,
    engine: String,
    instruction_set: String,
    box_size: Option<usize>,
    segment_size: Option<usize>,
    tile_size: Option<usize>,
    leaf_size: Option<usize>,
    threads: Option<usize>,
    memory_limit: Option<usize>,
    shard: Option<(u32, u32)>,
}

/// An amount and, if it is a share of the target, the share that one of it stands for.
#[derive(FromPyObject)]
pub struct Tolerance(Exact, Option<Exact>);

impl Tolerance {
    pub fn apply<B>(
        &self,
        builder: B,
        absolute: fn(B, Number) -> B,
        relative: fn(B, Number) -> B,
    ) -> PyResult<B> {
        let amount = self.0.number()?;
        Ok(match &self.1 {
            Some(unit) => relative(builder, &amount * &unit.number()?),
            None => absolute(builder, amount),
        })
    }
}

/// Applies a builder's `setter` if its argument was given.
pub fn set<B, T>(builder: B, given: Option<T>, setter: impl FnOnce(B, T) -> B) -> B {
    match given {
        Some(value) => setter(builder, value),
        None => builder,
    }
}

impl Settings {
    pub fn problem(&self, lists: &[Py<Values>]) -> PyResult<Problem> {
        let number = |exact: &Option<Exact>| exact.as_ref().map(Exact::number).transpose();
        let problem = Problem::from_lists(lists.iter().map(|list| list.get().0.clone()));
        let problem = problem
            .closest(self.closest)
            .repeat(self.repeat)
            .unique(self.unique)
            .nontrivial(self.nontrivial);
        let problem = match self.k_range {
            Some((fewest, Some(most))) => problem.term_range(fewest..=most),
            Some((fewest, None)) => problem.term_range(fewest..),
            None => set(problem, self.k, Problem::terms),
        };
        let coefficients = (self.coefficients.as_ref())
            .map(|all| all.iter().map(Exact::number).collect::<PyResult<Vec<_>>>());
        let problem = set(problem, coefficients.transpose()?, Problem::coefficients);
        let problem = set(problem, number(&self.target)?, Problem::target);
        let problem = match &self.tolerance {
            Some(tolerance) => {
                tolerance.apply(problem, Problem::tolerance, Problem::relative_tolerance)?
            }
            None => problem,
        };
        let mut problem = set(problem, number(&self.modulus)?, Problem::modulus);
        for (lists, sum) in &self.also {
            problem = problem.also(lists.iter().map(|list| list.get().0.clone()), sum.number()?);
        }
        let problem = set(problem, self.quantity.clone(), Problem::quantities);
        let problem = set(problem, number(&self.min)?, Problem::min);
        Ok(set(problem, number(&self.max)?, Problem::max))
    }

    pub fn solver(&self) -> PyResult<Solver> {
        let solver = Solver::new().engine(self.engine.parse().map_err(raise)?);
        let solver = solver.instruction_set(self.instruction_set.parse().map_err(raise)?);
        let solver = set(solver, self.box_size, Solver::box_size);
        let solver = set(solver, self.segment_size, Solver::segment_size);
        let solver = set(solver, self.tile_size, Solver::tile_size);
        let solver = set(solver.first(self.first), self.leaf_size, Solver::leaf_size);
        let solver = set(solver, self.threads, Solver::threads);
        let solver = set(solver, self.memory_limit, Solver::memory_limit);
        let shard = self
            .shard
            .map(|(index, count)| Shard::new(index, count))
            .transpose();
        Ok(set(solver, shard.map_err(raise)?, Solver::shard))
    }
}
