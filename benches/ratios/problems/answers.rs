//! Turns the lines that a command prints into what two right answers to a problem must have in common.

use dashu_base::Gcd;

pub type Digest = fn(&str) -> String;

fn numbers(line: &str) -> Vec<i64> {
    let number = |text: &str| text.parse().expect("the commands print integers");
    line.split_whitespace().map(number).collect()
}

pub fn count(output: &str) -> String {
    output.trim().to_owned()
}

/// The total of the targets' counts, and after a line break all of them.
pub fn counts(output: &str) -> String {
    let total: i64 = output.lines().map(|line| numbers(line)[1]).sum();
    format!("{total} in all\n{output}")
}

/// The lines whose values add up to their target.
pub fn sums_found(output: &str) -> String {
    let is_right = |line: &Vec<i64>| line[1..].iter().sum::<i64>() == line[0];
    format!(
        "{} found",
        output.lines().map(numbers).filter(is_right).count()
    )
}

pub fn terms(output: &str) -> String {
    format!("{} terms", numbers(output).len() - 1)
}

/// The sum a + b − c − d of the one line.
pub fn difference(output: &str) -> String {
    let line = numbers(output);
    (line[0] + line[1] - line[2] - line[3]).to_string()
}

/// The solutions of 5a + 6b = 7c + 8d whose sides are positive and whose values have no common factor.
pub fn primitive(output: &str) -> String {
    let gcd = |divisor: u64, value: &i64| match divisor {
        0 => value.unsigned_abs(),
        _ => divisor.gcd(value.unsigned_abs()),
    };
    let is_primitive =
        |line: &Vec<i64>| 5 * line[0] + 6 * line[1] > 0 && line.iter().fold(0, gcd) == 1;
    output
        .lines()
        .map(numbers)
        .filter(is_primitive)
        .count()
        .to_string()
}
