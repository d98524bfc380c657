//! Three-term arithmetic progressions among the primes below 30: x + z - 2y = 0.

use std::ops::ControlFlow;
use threesum::{Error, Problem, Solver};

fn main() -> Result<(), Error> {
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];
    // The two ends have the same coefficient, so each progression counts once.
    let problem = Problem::new(primes).coefficients([1, -2, 1]);
    let solver = Solver::new();
    println!("{} progressions", solver.count(&problem)?);
    solver.for_each(&problem, |progression| {
        println!("{progression}");
        ControlFlow::Continue(())
    })
}
