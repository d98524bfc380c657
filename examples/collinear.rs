//! Collinear points on the three parallel lines y = 0, y = 1 and y = 3.
//!
//! (a, 0), (b, 1) and (c, 3) are collinear when c - a = 3(b - a), that is, 2a - 3b + c = 0.

use std::ops::ControlFlow;
use threesum::{Error, List, Number, Problem, Solver};

fn line(xs: &[&str]) -> Result<List, Error> {
    List::from_numbers(
        xs.iter()
            .map(|x| x.parse())
            .collect::<Result<Vec<Number>, Error>>()?,
    )
}

fn main() -> Result<(), Error> {
    let lines = [
        line(&["0", "0.1", "2.5"])?,
        line(&["0.2", "1/3", "4"])?,
        line(&["0.4", "1", "6.9"])?,
    ];
    let problem = Problem::from_lists(lines).coefficients([2, -3, 1]);
    Solver::new().for_each(&problem, |points| {
        let xs = points.values();
        println!("({}, 0) ({}, 1) ({}, 3)", xs[0], xs[1], xs[2]);
        ControlFlow::Continue(())
    })
}
