//! `find`, `count` and `list`.

use crate::clock::Stopwatch;
use crate::commands::Host;
use crate::commands::args::{SolveArgs, set};
use crate::commands::load::{self, Loaded};
use crate::commands::output::Printer;
use crate::commands::ticker::ticker;
use crate::commands::{hint, problem};
use crate::{Error, Monitor, Number, Problem, Solution, Solver};
use anyhow::Result;
use serde_json::json;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::{ops::ControlFlow, process::ExitCode};

struct Run<'a> {
    problem: &'a Problem,
    targets: Option<&'a [Number]>,
    solver: Solver,
    monitor: &'a Monitor,
    printer: Printer<'a>,
}

/// The lists, and the targets if there is a file of them.
pub fn read(
    host: &dyn Host,
    args: &SolveArgs,
    keeps_rows: bool,
) -> Result<(Vec<Loaded>, Option<Loaded>)> {
    let files = &args.equation.files;
    let mut flags = args.column_flags();
    let loaded = load::values(
        host,
        files,
        &args.input.reader().keep_rows(keeps_rows),
        &mut flags,
    )?;
    let base = args.input.reader_of_targets();
    let targets = args
        .targets
        .as_ref()
        .map(|file| load::targets(host, file, files, &base, &flags, &loaded));
    let targets = targets.transpose()?;
    Ok((loaded, targets))
}

/// Reads the files and calls `answer`, which solves the problem and says whether there was a solution. Then prints the
/// last notes and the statistics.
fn with_problem(
    host: &dyn Host,
    args: &SolveArgs,
    answer: impl FnOnce(Run) -> Result<bool>,
) -> Result<ExitCode> {
    let reading = Stopwatch::start();
    let (loaded, targets) = read(host, args, false)?;
    let read_time = reading.elapsed();
    let targets: Option<Vec<Number>> = targets.map(|targets| targets.input.list.iter().collect());
    let monitor = &host.monitor();
    let has_solution = answer(Run {
        problem: &problem::whole(host, args, &loaded)?,
        targets: targets.as_deref(),
        solver: args.engine.solver().first(args.first).monitor(monitor),
        monitor,
        printer: Printer::new(&loaded, args.json, args.input.label.is_some()),
    })?;
    let stats = monitor.stats();
    if let (Some(closest), None, false) = (&stats.closest, &targets, args.estimate) {
        let distance =
            (closest - &problem::target(host, &args.equation, &loaded)?.unwrap_or_default()).abs();
        host.tell(&format!(
            "note: the closest sum is {closest}, at a distance of {distance}"
        ));
    }
    if let Some(hint) = (!has_solution)
        .then(|| hint::after_no_solution(args, &loaded))
        .flatten()
    {
        host.note(&hint);
    }
    if args.stats {
        host.tell(&format!("read time: {read_time:.3?}\n{stats}"));
    }
    Ok(ExitCode::from(u8::from(!has_solution)))
}

/// `--estimate`: prints the estimated time and memory for the question that `ask` puts to a solver.
fn estimate(
    host: &dyn Host,
    args: &SolveArgs,
    out: &mut impl Write,
    ask: impl FnOnce(&Solver, &Run) -> Result<(), Error>,
) -> Result<ExitCode> {
    with_problem(host, args, |run| {
        let estimate = run.solver.estimate_of(|dry| ask(dry, &run))?;
        let object = json!({
            "seconds": estimate.time.as_secs_f64(),
            "engine": estimate.engine,
            "reason": estimate.reason,
            "threads": estimate.threads,
            "core_seconds": estimate.core_time.as_secs_f64(),
            "bytes": estimate.bytes,
            "in_reach": estimate.is_in_reach,
        });
        match args.json {
            true => writeln!(out, "{object}")?,
            false => writeln!(out, "{estimate}")?,
        }
        out.flush()?;
        if !estimate.is_in_reach {
            host.tell(
                "note: a job this long is refused; --shard divides it into parts that are not",
            );
        }
        Ok(true)
    })
}

fn target(targets: Option<&[Number]>, place: usize) -> Option<&Number> {
    targets?.get(place)
}

pub fn count(host: &dyn Host, args: &SolveArgs, out: &mut impl Write) -> Result<()> {
    if args.estimate {
        return estimate(host, args, out, |dry, run| {
            dry.counts(run.problem, run.targets).map(drop)
        })
        .map(drop);
    }
    let answer = |mut run: Run| {
        let counts = host.watched(
            run.monitor,
            true,
            ticker(host, run.monitor, args.progress),
            || run.solver.counts(run.problem, run.targets),
        )?;
        for (place, count) in counts.iter().enumerate() {
            run.printer
                .count(target(run.targets, place), count, args.engine.shard, out)?;
        }
        out.flush()?;
        Ok(counts.iter().any(|count| *count != 0))
    };
    with_problem(host, args, answer).map(drop)
}

pub fn find(host: &dyn Host, args: &SolveArgs, out: &mut impl Write) -> Result<ExitCode> {
    if args.estimate {
        return estimate(host, args, out, |dry, run| {
            dry.find_each(run.problem, run.targets, &mut |_, _| ())
        });
    }
    with_problem(host, args, |mut run| {
        // The lines wait here, so that an error prints none of them.
        let mut lines = Vec::new();
        let mut written = Ok(());
        let mut has_solution = false;
        let mut reuse = hint::Reuse::default();
        let mut print = |place: usize, solution: &Solution| {
            has_solution = true;
            reuse.add(solution);
            if written.is_ok() {
                written = run
                    .printer
                    .solution(target(run.targets, place), solution, &mut lines);
            }
        };
        host.watched(
            run.monitor,
            true,
            ticker(host, run.monitor, args.progress),
            || run.solver.find_each(run.problem, run.targets, &mut print),
        )?;
        written?;
        run.printer.flush(&mut lines)?;
        out.write_all(&lines)?;
        if !has_solution && run.targets.is_none() {
            if args.json {
                writeln!(out, "null")?;
            } else if host.are_messages_seen() {
                host.tell("no solution");
            }
        }
        out.flush()?;
        if let Some(hint) = reuse.hint(args) {
            host.note(&hint);
        }
        Ok(has_solution)
    })
}

pub fn list(
    host: &dyn Host,
    args: &SolveArgs,
    limit: Option<u64>,
    out: &mut (impl Write + Send),
) -> Result<ExitCode> {
    if args.estimate {
        return estimate(host, args, out, |dry, run| {
            let dry = set(dry.clone(), limit, Solver::limit);
            dry.list(run.problem, run.targets, &mut |_, _| {
                ControlFlow::Continue(())
            })
        });
    }
    with_problem(host, args, |run| {
        let shared = Mutex::new(Output {
            printer: run.printer,
            out,
            outcome: Ok(()),
        });
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        // Even with a limit of zero, the exit status says whether there is a solution.
        let solver = set(run.solver, limit.map(|limit| limit.max(1)), Solver::limit);
        let mut has_solution = false;
        let mut print = |place: usize, solution: &Solution| {
            has_solution = true;
            if limit == Some(0) {
                return ControlFlow::Break(());
            }
            lock().write(|printer, out| printer.solution(target(run.targets, place), solution, out))
        };
        // Output is buffered for speed, and flushed on a timer so that rare solutions show at once.
        let flush = || {
            if lock().write(Printer::flush).is_break() {
                run.monitor.cancel();
            }
        };
        let mut tick = ticker(host, run.monitor, args.progress);
        let chore = || {
            flush();
            tick();
        };
        let solved = host.watched(run.monitor, !host.is_output_seen(), chore, || {
            solver.list(run.problem, run.targets, &mut print)
        });
        flush();
        std::mem::replace(&mut lock().outcome, Ok(()))?;
        solved?;
        Ok(has_solution)
    })
}

/// Where the lines of `list` are written, and whether every write so far has succeeded.
struct Output<'a, W> {
    printer: Printer<'a>,
    out: &'a mut W,
    outcome: io::Result<()>,
}

impl<'a, W> Output<'a, W> {
    /// Breaks once any write has failed.
    fn write(
        &mut self,
        write: impl FnOnce(&mut Printer<'a>, &mut W) -> io::Result<()>,
    ) -> ControlFlow<()> {
        if self.outcome.is_ok() {
            self.outcome = write(&mut self.printer, self.out);
        }
        if self.outcome.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}
