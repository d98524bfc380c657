//! Problems from number theory, geometry and the sciences, each beside its plain method.

mod answers;
mod cases;
mod plain;

use crate::Result;
use crate::race::{Lab, PATIENCE, ROUNDS, THREESUM, estimate, read_integers, threesum, times_in};
use crate::table::{header, ratio, row, time};
use cases::{CASES, Case};
use std::{env, path::PathBuf, process::Command, time::Instant};

/// Makes this benchmark's own executable run a plain method. The case's number and its files follow.
pub const PLAIN_FLAG: &str = "--run-plain";
/// A case with random input is run on so many seeds, and its worst ratio to the plain method counts.
const SEEDS: u64 = 3;
/// Seconds below which a job is mostly planning, which its estimate leaves out.
const LEAST_JUDGED: f64 = 0.003;

pub fn run_plain(case: &str, files: &[String]) -> Result {
    let lists: Vec<Vec<i64>> = files
        .iter()
        .map(|file| read_integers(file))
        .collect::<Result<_>>()?;
    print!("{}", (CASES[case.parse::<usize>()?].plain)(&lists));
    Ok(())
}

struct Measured {
    answer: String,
    seconds: f64,
    plain_seconds: f64,
    /// The solver's own time, without reading, and what `--estimate` gives for that.
    solving: f64,
    estimate: f64,
}

fn measure(lab: &Lab, number: usize, case: &Case, lists: &[Vec<i64>]) -> Result<Measured> {
    let files: Vec<PathBuf> = lists
        .iter()
        .map(|list| lab.file(list))
        .collect::<Result<_>>()?;
    let mut ours = Command::new(THREESUM);
    for argument in case.command.split(' ').chain(["--threads", "1", "--stats"]) {
        match argument {
            "A" => ours.arg(&files[0]),
            "B" => ours.arg(&files[1]),
            _ => ours.arg(argument),
        };
    }
    let mut plain = Command::new(env::current_exe()?);
    plain.arg(PLAIN_FLAG).arg(number.to_string()).args(&files);
    let mut best = Measured {
        answer: String::new(),
        seconds: f64::INFINITY,
        plain_seconds: f64::INFINITY,
        solving: f64::INFINITY,
        estimate: 0.0,
    };
    let run = |command: &mut Command| -> Result<(f64, String, String)> {
        let started = Instant::now();
        let output = command.output()?;
        let seconds = started.elapsed().as_secs_f64();
        Ok((
            seconds,
            (case.digest)(&String::from_utf8(output.stdout)?),
            String::from_utf8(output.stderr)?,
        ))
    };
    let started = Instant::now();
    for _ in (0..ROUNDS).take_while(|_| started.elapsed().as_secs_f64() < PATIENCE) {
        let (seconds, answer, stats) = run(&mut ours)?;
        let (plain_seconds, plain_answer, _) = run(&mut plain)?;
        best.answer = answer.lines().next().unwrap_or_default().to_owned();
        if answer != plain_answer || case.known.is_some_and(|known| known != best.answer) {
            return Err(format!("{}: the answer {} is wrong", case.name, best.answer).into());
        }
        let [solving] = times_in(&stats, ["solve time"])?;
        best.seconds = best.seconds.min(seconds);
        best.plain_seconds = best.plain_seconds.min(plain_seconds);
        best.solving = best.solving.min(solving);
    }
    best.estimate = estimate(&mut ours)?;
    Ok(best)
}

pub fn problems(lab: &Lab) -> Result {
    let columns = [
        "problem",
        "answer",
        "time",
        "plain method",
        "speed",
        "solving over the estimate",
    ];
    header("Real problems, on the worst of three seeds", &columns);
    for (number, case) in CASES.iter().enumerate() {
        let mut inputs = Vec::from_iter((0..SEEDS).map(|seed| case.lists(seed)));
        inputs.dedup();
        let runs = inputs.iter().map(|lists| measure(lab, number, case, lists));
        let speed = |run: &Measured| run.plain_seconds / run.seconds;
        let runs = runs.collect::<Result<Vec<_>>>()?.into_iter();
        let worst = runs
            .min_by(|one, other| speed(one).total_cmp(&speed(other)))
            .ok_or("no seed")?;
        row([
            case.name.to_owned(),
            worst.answer,
            time(worst.seconds),
            time(worst.plain_seconds),
            ratio(worst.plain_seconds, worst.seconds),
            match worst.solving > LEAST_JUDGED {
                true => ratio(worst.solving, worst.estimate),
                false => String::new(),
            },
        ]);
    }
    inverse_squares(lab)
}

/// The plain method knows the primes in the denominators. The solver does not, and refuses.
fn inverse_squares(lab: &Lab) -> Result {
    let file = lab.file((2..=80).map(|root| format!("1/{}", root * root)))?;
    let refusal = threesum("count", &file, "-k any --target 1/2")
        .output()?
        .stderr;
    let started = Instant::now();
    let answer = plain::inverse_squares();
    let seconds = started.elapsed().as_secs_f64();
    if answer != "301" || !String::from_utf8(refusal)?.contains("the least that would do") {
        return Err("the inverse squares have neither their answer nor their refusal".into());
    }
    let name = "1/2 as a sum of different 1/n² up to n = 80".to_owned();
    row([
        name,
        answer,
        time(f64::INFINITY),
        time(seconds),
        String::new(),
        String::new(),
    ]);
    Ok(())
}
