//! `find`, `count` and `list`.

use crate::args::SolveArgs;
use crate::load;
use crate::output::{Printer, tell};
use crate::progress::{TICK, every, with_bar};
use anyhow::Result;
use serde_json::json;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::{ops::ControlFlow, process::ExitCode, time::Instant};
use threesum::{Monitor, Problem, Solution, Solver};

struct Loaded<'a> {
    problem: &'a Problem,
    solver: &'a Solver,
    monitor: &'a Monitor,
    printer: Printer<'a>,
}

/// Reads the files, lets `answer` solve, and prints the statistics.
fn with_problem<T>(args: &SolveArgs, answer: impl FnOnce(&Loaded) -> Result<T>) -> Result<T> {
    let started = Instant::now();
    let (lists, sources) = load::read(&args.equation.files, &args.input)?;
    let read_time = started.elapsed();
    let monitor = &Monitor::new();
    let printer = Printer {
        sources: &sources,
        json: args.json,
        has_labels: args.input.label.is_some(),
    };
    let answer = answer(&Loaded {
        problem: &args.problem(lists),
        solver: &args.engine.solver().monitor(monitor),
        monitor,
        printer,
    })?;
    if args.stats {
        tell(&format!("read time: {read_time:.3?}\n{}", monitor.stats()));
    }
    Ok(answer)
}

fn exit_code(has_solution: bool) -> ExitCode {
    ExitCode::from(u8::from(!has_solution))
}

pub fn count(args: &SolveArgs, out: &mut impl Write) -> Result<()> {
    let count = with_problem(args, |run| {
        Ok(with_bar(run.monitor, || run.solver.count(run.problem))?)
    })?;
    if args.json {
        writeln!(out, "{}", json!({ "count": count.to_string() }))?
    } else {
        writeln!(out, "{count}")?
    }
    Ok(())
}

pub fn find(args: &SolveArgs, out: &mut impl Write) -> Result<ExitCode> {
    with_problem(args, |run| {
        let found = with_bar(run.monitor, || run.solver.find(run.problem))?;
        match &found {
            Some(solution) => run.printer.print(solution, out)?,
            None if args.json => writeln!(out, "null")?,
            None if io::stderr().is_terminal() => tell("no solution"),
            None => {}
        }
        Ok(exit_code(found.is_some()))
    })
}

pub fn list(
    args: &SolveArgs,
    limit: Option<u64>,
    out: &mut (impl Write + Send),
) -> Result<ExitCode> {
    with_problem(args, |run| {
        let shared = Mutex::new((out, Ok(())));
        let write = |action: &dyn Fn(&mut &mut _) -> io::Result<()>| {
            let (out, outcome) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            if outcome.is_ok() {
                *outcome = action(out);
            }
            if outcome.is_err() {
                run.monitor.cancel();
            }
        };
        let (mut found, limit) = (0, limit.unwrap_or(u64::MAX));
        let print = |solution: &Solution| {
            found += 1;
            if found <= limit {
                write(&|out| run.printer.print(solution, out));
            }
            if found < limit {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        // Output is buffered for speed, and flushed on a timer so that rare solutions show at once.
        let stream = || {
            every(
                TICK,
                || write(&|out| out.flush()),
                || run.solver.for_each(run.problem, print),
            )
        };
        let solved = if io::stdout().is_terminal() {
            stream()
        } else {
            with_bar(run.monitor, stream)
        };
        shared
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .1?;
        solved?;
        Ok(exit_code(found > 0))
    })
}
