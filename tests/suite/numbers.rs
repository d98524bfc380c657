//! Exact numbers in the library.

use proptest::prelude::*;
use threesum::{Error, List, Monitor, Number, Problem, Solver};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn list(text: &str) -> List {
    List::from_numbers(text.split(' ').map(number)).unwrap()
}

fn count(problem: &Problem) -> u128 {
    Solver::new().count(problem).unwrap().to_u128().unwrap()
}

#[test]
fn numbers_print_plainly() {
    for (text, plain) in [
        ("+12.50", "12.5"),
        ("-.05", "-0.05"),
        ("1e3", "1000"),
        ("25E-4", "0.0025"),
        ("−4/6", "-2/3"),
        ("3/8", "0.375"),
        ("-0.0", "0"),
        ("7.", "7"),
    ] {
        assert_eq!(number(text).to_string(), plain);
    }
}

#[test]
fn what_is_no_number_or_past_a_limit_is_refused() {
    for text in [
        "",
        "-",
        ".",
        "1e",
        "e5",
        "1/0",
        "1/-2",
        "1.5/2",
        "--1",
        "1_000",
        "0x10",
        "nan",
        "1e2001",
        "1e-99999999999999999999",
        &"9".repeat(2001),
    ] {
        assert!(
            matches!(text.parse::<Number>(), Err(Error::Number { .. })),
            "{text}"
        );
    }
}

#[test]
fn fractions_need_no_common_denominator() {
    let reciprocals: List = (1..=20_000)
        .map(|denominator| number(&format!("1/{denominator}")))
        .collect();
    // 1/a + 1/b = 1/12 means (a - 12)(b - 12) = 144, which has seven pairs of different divisors.
    assert_eq!(
        count(&Problem::new(reciprocals).terms(2).target(number("1/12"))),
        7
    );
}

#[test]
fn floats_are_their_binary_values() {
    assert_eq!(
        count(&Problem::new(List::from_floats(&[0.1, 0.2, -0.3]).unwrap())),
        0
    );
    assert_eq!(
        count(
            &Problem::new(List::from_floats(&[0.1, 0.2, -0.3]).unwrap()).tolerance(number("1e-16"))
        ),
        1
    );
    assert_eq!(
        count(
            &Problem::new(List::from_floats(&[f64::MAX, 5e-324, -f64::MAX]).unwrap())
                .target(Number::try_from(5e-324).unwrap())
        ),
        1
    );
    for float in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert!(List::from_floats(&[1.0, float]).is_err());
    }
}

#[test]
fn fractions_mix_in_values_coefficients_and_targets() {
    assert_eq!(count(&Problem::new(list("1/3 1/6 -0.5 0.333333333333"))), 1);
    assert_eq!(
        count(
            &Problem::from_lists([list("1/7 2"), list("0.25 1e-30"), list("3 4")])
                .coefficients(["7", "-4", "1/3"].map(number))
                .target(number("4/3"))
        ),
        1
    );
    assert_eq!(count(&Problem::new([1, 2, 3]).target(number("6.5"))), 0);
    assert_eq!(
        count(
            &Problem::new([1, 2, 3])
                .target(number("6.5"))
                .tolerance(number("0.5"))
        ),
        1
    );
    assert_eq!(
        count(
            &Problem::new([1, 2, 3])
                .target(number("6.5"))
                .tolerance(number("0.49"))
        ),
        0
    );
    assert_eq!(
        count(
            &Problem::new([1, 2, 3, 4])
                .target(number("1e99"))
                .tolerance(number("1e99"))
        ),
        4
    );
}

#[test]
fn the_ends_of_the_integer_types_do_not_wrap() {
    assert_eq!(
        count(&Problem::new([i64::MIN, i64::MAX, 1, i64::MIN, 0])),
        2
    );
    assert_eq!(count(&Problem::new([i128::MAX, i128::MAX, 2])), 0);
    assert_eq!(count(&Problem::new([i128::MIN, i128::MAX, 1])), 1);
}

#[test]
fn sums_are_formed_in_the_narrowest_safe_type() {
    for (values, integer_type) in [
        ("0.01 12.50 -12.51 3 -4 1", "i64"),
        ("1e-20 1 -1 3 -4 -2", "i128"),
        ("1e-40 1 -1 3 -4 -2", "big integer"),
    ] {
        let monitor = Monitor::new();
        let _ = Solver::new()
            .monitor(&monitor)
            .count(&Problem::new(list(values)))
            .unwrap();
        assert_eq!(monitor.stats().integer_type, integer_type);
    }
}

proptest! {
    #![proptest_config(crate::common::seeded(500))]

    #[test]
    fn printed_numbers_read_back(numerator: i128, denominator in 1..u64::MAX, float in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL) {
        for value in [number(&format!("{numerator}/{denominator}")), Number::try_from(float)?] {
            prop_assert_eq!(number(&value.to_string()), value);
        }
        prop_assert_eq!(Number::try_from(float)?.to_f64(), float);
    }
}
