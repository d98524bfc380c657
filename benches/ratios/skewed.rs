//! The paper's engine and the quadratic one on values that are not uniform.

use crate::Result;
use crate::race::{Lab, count, race_questions, textbook};
use crate::table::{header, ratio, row, time};
use threesum::{InstructionSet, generate::Kind};

const SEEDS: u64 = 5;

pub fn skewed(lab: &Lab) -> Result {
    let set = if InstructionSet::Avx2.is_available() {
        "avx2"
    } else {
        "auto"
    };
    header(
        &format!(
            "n = 2^15 on {set}, the worst of {SEEDS} seeds: speed over the textbook loop on the same input"
        ),
        &[
            "values",
            "gold-sharir",
            "quadratic",
            "quadratic, `--max 0`",
            "gold-sharir's time with `--max 0`, over quadratic's",
        ],
    );
    for kind in [Kind::Wide, Kind::Stragglers, Kind::Normal, Kind::LogNormal] {
        let mut worst = [f64::INFINITY; 4];
        for seed in 0..SEEDS {
            let file = lab.file(kind.values(1 << 15, seed))?;
            let jobs = [
                (0, "gold-sharir"),
                (0, "quadratic"),
                (1, "quadratic --max 0"),
                (1, "gold-sharir --max 0"),
            ];
            let jobs = jobs.map(|(question, job)| {
                (
                    question,
                    count(&file, &format!("--instruction-set {set} --engine {job}")),
                )
            });
            let times = race_questions([(0, textbook(&file, 3)?)].into_iter().chain(jobs))?;
            let speeds = [
                times[0] / times[1],
                times[0] / times[2],
                times[0] / times[3],
                times[3] / times[4],
            ];
            worst = std::array::from_fn(|place| worst[place].min(speeds[place]));
        }
        let speeds = worst[..3].iter().map(|&speed| ratio(speed, 1.0));
        row([kind.name().to_owned()]
            .into_iter()
            .chain(speeds)
            .chain([ratio(1.0, worst[3])]));
    }
    let file = lab.file(Kind::Wide.values(600, 0))?;
    let times = race_questions(
        ["gold-sharir", "quadratic"]
            .map(|engine| (0, count(&file, &format!("-k 5 --engine {engine}")))),
    )?;
    header(
        "Wide, k = 5, n = 600",
        &["gold-sharir", "quadratic", "slower by"],
    );
    row([time(times[0]), time(times[1]), ratio(times[0], times[1])]);
    Ok(())
}
