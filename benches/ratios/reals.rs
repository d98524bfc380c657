//! Windows, floats, fractions and the closest sum.

use crate::Result;
use crate::race::{Lab, count, race_questions, textbook, threesum};
use crate::sections::uniform;
use crate::table::{header, ratio, row, time};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use threesum::generate::Kind;

const N: u32 = 1 << 15;
/// Wide values have about 1.8 · 10^-6 sums for each integer near zero, so this admits about n of them.
const NARROW: &str = "--tolerance 4300000000";

pub fn reals(lab: &Lab) -> Result {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    let mut normal = || rng.sample::<f64, _>(StandardNormal);
    let wide = lab.file(Kind::Wide.values(N, 0))?;
    let normals = lab.floats((0..N).map(|_| normal()))?;
    let log_normals = lab.floats((0..N).map(|_| normal().exp()))?;
    let questions = [
        ("wide, exact", "count", &wide, String::new()),
        (
            "wide, a tolerance that admits a few solutions",
            "count",
            &wide,
            "--tolerance 1000000".into(),
        ),
        (
            "wide, a tolerance that admits about n solutions",
            "count",
            &wide,
            NARROW.into(),
        ),
        (
            "normal `float64`, tolerance 1e-9",
            "count",
            &normals,
            "--tolerance 1e-9".into(),
        ),
        (
            "log-normal `float64`, target 3, tolerance 1e-9",
            "count",
            &log_normals,
            "--target 3 --tolerance 1e-9".into(),
        ),
        (
            "`find --closest`, wide",
            "find",
            &wide,
            "--closest --target 123456789012345".into(),
        ),
        (
            "wide, a window with a third of all triples",
            "count",
            &wide,
            "--tolerance 270000000000000000".into(),
        ),
        (
            "`gold-sharir`, a tolerance that admits about n",
            "count",
            &wide,
            format!("{NARROW} --engine gold-sharir"),
        ),
    ];
    let commands = questions
        .iter()
        .map(|(_, verb, file, options)| threesum(verb, file, options));
    // The first answers the textbook's question, and the last the same as the third.
    let numbers = [0, 1, 2, 3, 4, 5, 6, 2];
    let times = race_questions(
        [(0, textbook(&wide, 3)?)]
            .into_iter()
            .chain(numbers.into_iter().zip(commands)),
    )?;
    header(
        &format!(
            "n = 2^15: speed over the exact textbook loop on wide input, which takes {}",
            time(times[0])
        ),
        &["question", "time", "speed"],
    );
    for ((name, ..), &seconds) in questions.iter().zip(&times[1..]) {
        row([name.to_string(), time(seconds), ratio(times[0], seconds)]);
    }

    let fraction = |_| {
        format!(
            "{}/{}",
            rng.random_range(-1_000_000..=1_000_000),
            rng.random_range(1..=1_000_000)
        )
    };
    let (fractions, wide) = (
        lab.file((0..1 << 13).map(fraction))?,
        lab.file(Kind::Wide.values(1 << 13, 0))?,
    );
    let times = race_questions([(0, textbook(&wide, 3)?), (1, count(&fractions, ""))])?;
    header(
        "2^13 fractions with denominators up to 10^6, exact",
        &["textbook loop on wide input", "auto", "speed"],
    );
    row([time(times[0]), time(times[1]), ratio(times[0], times[1])]);

    let dense = lab.file(uniform(1_000_000, 1_000_000))?;
    let options = [(0, ""), (1, "--tolerance 5"), (0, "--threads 2")];
    let times =
        race_questions(options.map(|(question, options)| (question, count(&dense, options))))?;
    header(
        "A million distinct values in ±10^6",
        &["exact", "tolerance 5", "slower by", "exact, two threads"],
    );
    row([
        time(times[0]),
        time(times[1]),
        ratio(times[1], times[0]),
        time(times[2]),
    ]);
    Ok(())
}
