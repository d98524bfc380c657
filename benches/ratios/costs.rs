//! Measures the planner's constants again: jobs that a few of them dominate, against their estimates.

use crate::Result;
use crate::race::{Lab, estimate, least, stats, threesum};
use crate::sections::uniform;
use crate::table::{header, ratio, row, time};
use threesum::generate::Kind;

pub fn costs(lab: &Lab) -> Result {
    let wide = |n| Kind::Wide.values(n, 0);
    let amounts = |n| {
        uniform(n, 50_000)
            .iter()
            .map(|value| value + 50_001)
            .collect()
    };
    let jobs: [(&str, Vec<i64>, &str); 15] = [
        ("HASHED_WALK", wide(1 << 15), "count --engine quadratic"),
        (
            "LEADING_WALK",
            wide(1 << 15),
            "count --engine quadratic --max 0",
        ),
        (
            "WALK_HIT",
            Kind::Dense.values(1 << 13, 0),
            "count --engine quadratic",
        ),
        (
            "GALLOP, WALK_START",
            wide(1 << 20),
            "count -k 2 --engine quadratic",
        ),
        (
            "SIEVE_PASS, SIEVE_BUCKET, SIEVE_FIELD",
            wide(1 << 17),
            "count --engine fingerprint",
        ),
        (
            "FINGERPRINT_VALUE, FINGERPRINT_SETUP",
            wide(1 << 11),
            "count --engine fingerprint",
        ),
        (
            "SIEVE_MATCH",
            Kind::Dense.values(1 << 13, 0),
            "count --engine fingerprint",
        ),
        (
            "BOX_CELL, BOX_WALK",
            wide(1 << 15),
            "count --engine gold-sharir",
        ),
        ("MET_SUM, MET_RUN", wide(8000), "count -k 4"),
        ("SORTED_SUM, RUN_START", wide(2000), "count -k 4 --max 0"),
        (
            "PREFIX, TUPLE",
            wide(11),
            "count --coefficients 1,2,3,4,5,6,7,8,9,10 --max -5000000000000000000",
        ),
        (
            "TRANSFORM_SETUP, TRANSFORM_POINT, TRANSFORM_LEVEL",
            uniform(1 << 14, 1 << 20),
            "count --engine convolution",
        ),
        ("COUNT_CELL", amounts(100), "count -k any --target 2000000"),
        (
            "CORE_VALUE, PART_CHOICE, DEALT_VALUE",
            amounts(1000),
            "find -k any --target 20000000",
        ),
        ("PLANNING", wide(8), "count --coefficients 1,2,3,4,5,6,7"),
    ];
    header(
        "Measured time over the planner's estimate",
        &["constants", "estimate", "measured", "factor"],
    );
    for (constants, values, job) in jobs {
        let (verb, options) = job.split_once(' ').unwrap_or((job, ""));
        let mut command = threesum(verb, &lab.file(values)?, &format!("{options} --stats"));

        let measured = least(|| Ok(stats(&mut command, ["solve time"])?[0]))?;
        let estimate = estimate(&mut command)?;
        row([
            constants.to_owned(),
            time(estimate),
            time(measured),
            ratio(measured, estimate),
        ]);
    }
    Ok(())
}
