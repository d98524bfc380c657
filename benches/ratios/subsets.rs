//! Any number of terms, and many targets.

use crate::Result;
use crate::race::{Lab, count, least, peak, python, race, race_questions, reported_time, threesum};
use crate::sections::uniform;
use crate::table::{header, ratio, row, time};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use threesum::generate::Kind;

/// Amounts below 1000.00, in cents.
fn amounts(n: usize) -> Vec<i64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..n).map(|_| rng.random_range(1..100_000)).collect()
}

fn sum_of_first(values: &[i64], terms: usize) -> i128 {
    values[..terms].iter().map(|&value| i128::from(value)).sum()
}

pub fn subsets(lab: &Lab) -> Result {
    let values = Kind::NoSolution.values(56, 0);
    let options = format!(
        "-k any --target {} --memory-limit 192MiB",
        sum_of_first(&values, 27)
    );
    let (seconds, mebibytes) = peak(&threesum("find", &lab.file(values)?, &options))?;
    header(
        "`find -k any --memory-limit 192MiB` on 56 wide values, 27 of which make the target",
        &["time", "peak memory"],
    );
    row([time(seconds), format!("{mebibytes:.0} MiB")]);

    let values = amounts(1000);
    let (file, target) = (lab.file(&values)?, sum_of_first(&values, 60));
    let ours = race([threesum(
        "find",
        &file,
        &format!("-k any --target {target}"),
    )])?[0];
    header(
        &format!(
            "1000 amounts, 60 of which make the target: `find -k any` gives the fewest terms in {}",
            time(ours)
        ),
        &[
            "Python's bit set, which only decides",
            "time without start-up",
            "slower by",
        ],
    );
    for (name, option) in [
        ("as usually written", ""),
        ("cut off at the target", "--cut"),
    ] {
        let seconds = least(|| {
            reported_time(&mut python(
                "bit_set.py",
                &file,
                &format!("{target} {option}"),
            ))
        })?;
        row([name.to_owned(), time(seconds), ratio(seconds, ours)]);
    }

    let values = amounts(50);
    let (file, target) = (lab.file(&values)?, sum_of_first(&values, 5));
    let script = || python("dpss_list.py", &file, &format!("{target} 5"));
    let ours = race([
        script(),
        threesum("list", &file, &format!("-k ..5 --target {target}")),
    ])?[1];
    let theirs = reported_time(&mut script())?;
    header(
        "Listing the subsets of up to five among 50 amounts",
        &["dpss, without start-up", "`list -k ..5`", "speed"],
    );
    row([time(theirs), time(ours), ratio(theirs, ours)]);
    Ok(())
}

pub fn targets(lab: &Lab) -> Result {
    let file = lab.file(uniform(1_000_000, 100_000_000_000))?;
    let mut many = count(&file, "-k 2");
    many.arg("--targets").arg(lab.file(-10_000..=10_000)?);
    let times = race_questions([(0, count(&file, "-k 2")), (1, many)])?;
    header(
        "`count -k 2` on 10^6 values in ±10^11",
        &["one target", "20,001 consecutive targets", "slower by"],
    );
    row([time(times[0]), time(times[1]), ratio(times[1], times[0])]);
    Ok(())
}
