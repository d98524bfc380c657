//! `find`, `count` and `list`.

use crate::args::SolveArgs;
use crate::load;
use crate::messages::tell;
use crate::output::Printer;
use crate::progress::{TICK, every, with_bar};
use crate::{hint, problem};
use anyhow::{Result, anyhow};
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::{ops::ControlFlow, process::ExitCode, time::Instant};
use threesum::{Error, Monitor, Number, Problem, Solution, Solver};

struct Run<'a> {
    problem: &'a Problem,
    targets: Option<&'a [Number]>,
    solver: &'a Solver,
    monitor: &'a Monitor,
    printer: Printer<'a>,
}

/// Reads the files and lets `answer` solve, which says whether there was a solution. Then prints
/// the notes and the statistics.
fn with_problem(args: &SolveArgs, answer: impl FnOnce(&Run) -> Result<bool>) -> Result<ExitCode> {
    let started = Instant::now();
    let loaded = load::read(&args.equation.files, &args.input)?;
    let targets =
        (args.targets.as_ref()).map(|file| load::targets(file, &args.equation.files, &loaded));
    let (targets, read_time) = (targets.transpose()?, started.elapsed());
    let monitor = &Monitor::new();
    let has_solution = answer(&Run {
        problem: &problem::whole(args, &loaded)?,
        targets: targets.as_deref(),
        solver: &args.engine.solver().monitor(monitor),
        monitor,
        printer: Printer {
            lists: &loaded,
            json: args.json,
            has_labels: args.input.label.is_some(),
        },
    });
    let has_solution = has_solution.map_err(|error| match error.downcast_ref() {
        Some(Error::MemoryLimit { .. }) => anyhow!("{error}; --memory-limit sets it"),
        _ => error,
    })?;
    let stats = monitor.stats();
    stats
        .notes
        .iter()
        .for_each(|note| tell(&format!("note: {note}")));
    if let (Some(closest), None) = (&stats.closest, &targets) {
        let distance =
            (closest - &problem::target(&args.equation, &loaded)?.unwrap_or_default()).abs();
        tell(&format!(
            "note: the closest sum is {closest}, at a distance of {distance}"
        ));
    }
    if let Some(hint) = (!has_solution)
        .then(|| hint::after_no_solution(args, &loaded))
        .flatten()
    {
        tell(&format!("note: {hint}"));
    }
    if args.stats {
        tell(&format!("read time: {read_time:.3?}\n{stats}"));
    }
    Ok(ExitCode::from(u8::from(!has_solution)))
}

impl Run<'_> {
    fn target(&self, place: usize) -> Option<&Number> {
        self.targets?.get(place)
    }
}

pub fn count(args: &SolveArgs, out: &mut impl Write) -> Result<()> {
    let answer = |run: &Run| {
        let counts = with_bar(run.monitor, || match run.targets {
            Some(targets) => run.solver.count_targets(run.problem, targets),
            None => run.solver.count(run.problem).map(|count| vec![count]),
        })?;
        for (place, count) in counts.iter().enumerate() {
            run.printer.count(run.target(place), count, out)?;
        }
        out.flush()?;
        Ok(counts.iter().any(|count| *count != 0))
    };
    with_problem(args, answer).map(drop)
}

pub fn find(args: &SolveArgs, out: &mut impl Write) -> Result<ExitCode> {
    with_problem(args, |run| {
        let found = with_bar(run.monitor, || match run.targets {
            Some(targets) => run.solver.find_targets(run.problem, targets),
            None => run.solver.find(run.problem).map(|found| vec![found]),
        })?;
        for (place, found) in found.iter().enumerate() {
            match found {
                Some(solution) => run.printer.solution(run.target(place), solution, out)?,
                None if run.targets.is_some() => {}
                None if args.json => writeln!(out, "null")?,
                None if io::stderr().is_terminal() => tell("no solution"),
                None => {}
            }
        }
        out.flush()?;
        Ok(found.iter().any(Option::is_some))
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
        let mut print = |place: usize, solution: &Solution| {
            found += 1;
            if found <= limit {
                write(&|out| run.printer.solution(run.target(place), solution, out));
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
                || match run.targets {
                    Some(targets) => run.solver.for_each_target(run.problem, targets, print),
                    None => run
                        .solver
                        .for_each(run.problem, |solution| print(0, solution)),
                },
            )
        };
        let solved = if io::stdout().is_terminal() {
            stream()
        } else {
            with_bar(run.monitor, stream)
        };
        write(&|out| out.flush());
        shared
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .1?;
        solved?;
        Ok(found > 0)
    })
}
