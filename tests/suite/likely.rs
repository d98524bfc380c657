//! Likely matches: on ledgers whose truth is known, and on lists that have nothing in common.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use rand_distr::LogNormal;
use threesum::matching::{Entries, Match, Matcher, Matching, Remark};
use threesum::{List, Number};

type Rng = Xoshiro256PlusPlus;
type Amounts = fn(&mut Rng) -> i64;

fn skewed(median: f64, rng: &mut Rng) -> i64 {
    1 + rng.sample(LogNormal::new(median.ln(), 0.9).unwrap()) as i64
}

const CENTS: Amounts = |rng| skewed(30_000.0, rng);
const WHOLE: Amounts = |rng| 100 * skewed(300.0, rng);
const KINDS: [(&str, Amounts); 8] = [
    ("cents", CENTS),
    ("whole", WHOLE),
    ("small", |rng| skewed(40.0, rng)),
    ("prices", |rng| WHOLE(rng) + 99),
    ("partly round", |rng| {
        if rng.random_bool(0.3) {
            5000 * skewed(10.0, rng)
        } else {
            CENTS(rng)
        }
    }),
    ("clusters", |rng| {
        20_000 * rng.random_range(3..9) + rng.random_range(0..400)
    }),
    ("signed", |rng| {
        CENTS(rng) * [1, -1, -1][rng.random_range(0..3)]
    }),
    ("outlying", |rng| {
        CENTS(rng)
            * if rng.random_bool(0.05) {
                1_000_000_000
            } else {
                1
            }
    }),
];

/// A group, a day and an amount.
type Row = (usize, i32, i64);

fn entries(rows: &[Row], has_dates: bool) -> Entries {
    let entries = Entries::new(Vec::from_iter(rows.iter().map(|row| row.2)))
        .groups(rows.iter().map(|row| row.0.to_string()));
    if has_dates {
        entries.dates(rows.iter().map(|row| Some(row.1)))
    } else {
        entries
    }
}

fn strangers(amounts: Amounts, groups: usize, rows: usize, rng: &mut Rng) -> Vec<Row> {
    (0..groups * rows)
        .map(|row| (row % groups, rng.random_range(0..20), amounts(rng)))
        .collect()
}

fn likely() -> Matcher {
    Matcher::new().likely(true)
}

#[test]
fn about_one_match_in_twenty_is_false_at_most_and_a_chance_of_c_comes_once_in_one_over_c() {
    const TARGETS: usize = 1500;
    let rng = &mut Rng::seed_from_u64(1);
    let mut lucky_in_all = 0;
    for (name, amounts) in KINDS {
        for (matcher, has_dates, rows) in [
            (likely(), false, 3),
            (likely(), false, 100),
            (likely().tolerance(3), false, 10),
            (
                likely().relative_tolerance("1/100".parse::<Number>().unwrap()),
                false,
                10,
            ),
            (likely().target_terms(..=3).days(-3..=3), true, 15),
        ] {
            let [mut values, mut targets] =
                [0; 2].map(|_| strangers(amounts, TARGETS / rows, rows, rng));
            // True matches beside them, each in a group of its own, make the rule let some lucky ones through.
            for group in TARGETS..2 * TARGETS {
                let row = (group, 0, amounts(rng));
                values.push(row);
                targets.push(row);
            }
            let matching = matcher
                .run(&entries(&values, has_dates), &entries(&targets, has_dates))
                .unwrap();
            let lucky = matching
                .matches
                .iter()
                .filter(|found| found.targets[0] < TARGETS)
                .count();
            assert!(
                lucky <= matching.matches.len() / 16,
                "{name}, {matcher:?}: {lucky} of {}",
                matching.matches.len()
            );
            for c in [0.002, 0.01, 0.03, 0.1] {
                let sure = matching
                    .matches
                    .iter()
                    .filter(|found| found.chance.unwrap() <= c);
                let lucky = sure
                    .flat_map(|found| &found.targets)
                    .filter(|&&target| target < TARGETS)
                    .count();
                let expected = c * TARGETS as f64;
                assert!(
                    lucky as f64 <= 1.25 * expected + 3.0 * expected.sqrt(),
                    "{name}, {matcher:?}: {lucky} up to {c}"
                );
                lucky_in_all += lucky;
            }
        }
    }
    assert!(
        lucky_in_all > 500,
        "luck gave only {lucky_in_all}, too few to tell"
    );
}

#[test]
fn lists_with_nothing_in_common_have_hardly_a_match_and_the_default_says_so() {
    let rng = &mut Rng::seed_from_u64(2);
    for amounts in [CENTS, WHOLE] {
        let [values, targets] =
            [200, 100].map(|rows| entries(&strangers(amounts, 1, rows, rng), false));
        let sure = likely().run(&values, &targets).unwrap();
        assert!(
            sure.matches.len() <= 2 && sure.remarks == [Remark::TooMuchLuck],
            "{sure:?}"
        );
        let most = Matcher::new().terms(..=3).run(&values, &targets).unwrap();
        assert!(
            matches!(most.remarks[..], [Remark::LuckyMatches(lucky)] if lucky + 2 >= most.matches.len() && lucky > 40),
            "{:?}",
            most.remarks
        );
    }
}

/// Values and targets, and for each target the positions of its true values.
#[derive(Default)]
struct Books {
    values: Vec<Row>,
    targets: Vec<Row>,
    truth: Vec<Vec<usize>>,
}

impl Books {
    fn pay(&mut self, mut paid: Vec<usize>, short_by: i64) {
        paid.sort_unstable();
        let (group, day, _) = self.values[paid[paid.len() - 1]];
        let sum: i64 = paid.iter().map(|&position| self.values[position].2).sum();
        self.targets.push((group, day + 2, sum - short_by));
        self.truth.push(paid);
    }

    /// Tenants settle their oldest bills, up to twelve at a time, and then any one or two of the last four.
    fn of_tenants(amounts: Amounts, most_short: i64, rng: &mut Rng) -> Books {
        let mut books = Books::default();
        for tenant in 0..30 {
            for payments in 0..4 {
                let first = books.values.len();
                let bills = if payments < 3 {
                    rng.random_range(1..=12)
                } else {
                    4
                };
                books
                    .values
                    .extend((0..bills).map(|bill| (tenant, 20 * payments + bill, amounts(rng))));
                let mut paid = Vec::from_iter(first..books.values.len());
                if payments == 3 {
                    paid.shuffle(rng);
                    paid.truncate(rng.random_range(1..=2));
                }
                books.pay(paid, rng.random_range(0..=most_short));
            }
        }
        books
    }

    /// Each payout is all the sales of a day.
    fn of_a_shop(amounts: Amounts, rng: &mut Rng) -> Books {
        let mut books = Books::default();
        for day in 0..30 {
            let first = books.values.len();
            books
                .values
                .extend((0..rng.random_range(30..150)).map(|_| (0, day, amounts(rng))));
            // The payouts of some days are missing.
            if day % 7 != 0 {
                books.pay(Vec::from_iter(first..books.values.len()), 0);
            }
        }
        books
    }

    /// How many matches have the true amounts, and how many have not.
    fn score(&self, matching: &Matching) -> (usize, usize) {
        let amounts = |positions: &[usize]| {
            let mut amounts =
                Vec::from_iter(positions.iter().map(|&position| self.values[position].2));
            amounts.sort_unstable();
            amounts
        };
        let is_true =
            |found: &&Match| amounts(&found.values) == amounts(&self.truth[found.targets[0]]);
        let found = matching.matches.iter().filter(is_true).count();
        (found, matching.matches.len() - found)
    }
}

#[test]
fn payments_on_account_are_found_and_hardly_any_is_invented() {
    for seed in 0..3 {
        let rng = &mut Rng::seed_from_u64(seed);
        for (amounts, short_by, has_dates) in [
            (CENTS, 0, false),
            (CENTS, 0, true),
            (CENTS, 5, true),
            (WHOLE, 0, false),
            (WHOLE, 0, true),
        ] {
            let books = Books::of_tenants(amounts, short_by, rng);
            let matcher = likely().tolerance(short_by);
            let matcher = if has_dates {
                matcher.days(0..=30)
            } else {
                matcher
            };
            let matching = matcher
                .run(
                    &entries(&books.values, has_dates),
                    &entries(&books.targets, has_dates),
                )
                .unwrap();
            let (found, invented) = books.score(&matching);
            assert!(
                found >= 112 && invented <= 2 && matching.remarks.is_empty(),
                "{found} and {invented} of 120"
            );
        }
    }
}

#[test]
fn whole_days_are_found_on_either_side_and_in_either_order() {
    for amounts in [CENTS, WHOLE] {
        let mut books = Books::of_a_shop(amounts, &mut Rng::seed_from_u64(3));
        let [sales, payouts] = [&books.values, &books.targets].map(|rows| entries(rows, true));
        let matching = likely().days(0..=4).run(&sales, &payouts).unwrap();
        assert_eq!(books.score(&matching), (25, 0));
        let swapped = likely()
            .target_terms(..)
            .days(-4..=0)
            .run(&payouts, &sales)
            .unwrap();
        assert_eq!(
            Vec::from_iter(swapped.matches.into_iter().map(|found| found.targets)),
            books.truth
        );
        let lines = books.values.len();
        books.values.reverse();
        books
            .truth
            .iter_mut()
            .flatten()
            .for_each(|position| *position = lines - 1 - *position);
        let newest_first = likely()
            .days(0..=4)
            .run(&entries(&books.values, true), &payouts)
            .unwrap();
        assert_eq!(books.score(&newest_first), (25, 0));
    }
}

#[test]
fn the_default_is_silent_where_its_matches_are_sure() {
    let rng = &mut Rng::seed_from_u64(4);
    let mut books = Books {
        values: strangers(CENTS, 50, 6, rng),
        ..Books::default()
    };
    (0..50).for_each(|group| books.pay(vec![group, group + 100, group + 250], 0));
    let matching = Matcher::new()
        .run(
            &entries(&books.values, false),
            &entries(&books.targets, false),
        )
        .unwrap();
    assert_eq!(
        (books.score(&matching), matching.remarks),
        ((50, 0), vec![])
    );
}

#[test]
fn floats_fractions_and_huge_amounts_are_matched_exactly() {
    let list = |text: &str| {
        Entries::new(
            text.split(' ')
                .map(|word| word.parse::<Number>().unwrap())
                .collect::<List>(),
        )
    };
    let values_of = |matcher: Matcher, values: &Entries, targets: &Entries| {
        Vec::from_iter(
            matcher
                .run(values, targets)
                .unwrap()
                .matches
                .into_iter()
                .map(|found| found.values),
        )
    };
    assert_eq!(
        values_of(
            likely(),
            &list("1/3 5/11 1/7 9/13"),
            &list("10/21 0.6923076923076923")
        ),
        [[0, 2]]
    );
    assert_eq!(
        values_of(
            likely(),
            &list("12.34 1e400 7.01 56.78 2e400"),
            &list("69.12 2e400 1e401")
        ),
        [vec![0, 3], vec![4]]
    );
    // 1e40 + 2e40 would do as well, though they are too large for the search to add.
    let outlying = likely().run(&list("1.5 2.25 7.1 9.3 11.7 1e40 2e40 3e40"), &list("3e40"));
    assert!(outlying.unwrap().matches[0].is_ambiguous);
    let nearly = "100000000000000000001 300000000000000000007 500000000000000000002";
    assert_eq!(
        values_of(
            likely(),
            &list(nearly),
            &list("600000000000000000004 800000000000000000009")
        ),
        [[1, 2]]
    );
    let floats = |floats: &[f64]| Entries::new(List::from_floats(floats).unwrap());
    let (values, targets) = (floats(&[10.1, 77.7, 20.2]), floats(&[30.3]));
    assert!(values_of(likely(), &values, &targets).is_empty());
    let tolerant = likely().tolerance("1e-9".parse::<Number>().unwrap());
    // Floats that stand for cents are as lucky as cents.
    let chances = [
        tolerant.run(&values, &targets),
        likely().run(&list("10.1 77.7 20.2"), &list("30.3")),
    ]
    .map(|matching| matching.unwrap().matches[0].chance);
    assert_eq!(chances[0], chances[1]);
}

#[test]
fn equal_rows_are_tied_and_go_in_order() {
    let matching = likely()
        .run(
            &Entries::new(vec![4900; 3000]),
            &Entries::new(vec![4900; 2000]),
        )
        .unwrap();
    assert_eq!(matching.matches.len(), 2000);
    assert!(
        matching
            .matches
            .iter()
            .all(|found| found.values == found.targets && found.is_tied && found.is_ambiguous)
    );
}

fn matched(values: &[i64], targets: &[i64]) -> Vec<Match> {
    let [values, targets] = [values, targets].map(|amounts| Entries::new(amounts.to_vec()));
    likely().run(&values, &targets).unwrap().matches
}

fn drawn(rows: usize, rng: &mut Rng, amount: impl Fn(&mut Rng) -> i64) -> Vec<i64> {
    (0..rows).map(|_| amount(rng)).collect()
}

#[test]
fn small_files_of_unrelated_amounts_are_seldom_matched() {
    let rng = &mut Rng::seed_from_u64(5);
    let hundreds: Amounts = |rng| 10_000 * rng.random_range(1..=30);
    let hours: Amounts = |rng| 4_250 * rng.random_range(1..=160);
    for (amounts, [values, targets], odd_ones, percent) in [
        (CENTS, [25, 10], 0, 2),
        (hundreds, [7, 3], 0, 10),
        (hours, [80, 40], 2, 2),
        (KINDS[5].1, [80, 40], 0, 2),
    ] {
        let files = 1200 / targets;
        let mut in_one_file = |_| {
            let values = [drawn(values, rng, amounts), drawn(odd_ones, rng, CENTS)].concat();
            matched(&values, &drawn(targets, rng, amounts)).len()
        };
        let lucky: usize = (0..files).map(&mut in_one_file).sum();
        assert!(
            100 * lucky <= percent * files * targets,
            "{lucky} among {values} values"
        );
    }
    for scale in [1, 100] {
        let values = [1, 3, 4, 7, 11, 16, 22].map(|amount| scale * amount);
        assert_eq!(matched(&values, &[18 * scale]), []);
    }
    assert_eq!(matched(&[100_000], &[100_000]).len(), 1);
}

#[test]
fn matches_that_could_each_be_luck_stand_together() {
    for seed in 0..5 {
        let rng = &mut Rng::seed_from_u64(seed);
        let values = drawn(400, rng, |rng| rng.random_range(3000..5000));
        let mut targets = values.clone();
        targets.shuffle(rng);
        let matches = matched(&values, &targets);
        assert!(matches.len() == 400 && matches.iter().all(|found| found.values.len() == 1));
        assert!(matches.iter().any(|found| found.chance > Some(0.1)));
    }
}

#[test]
fn the_currency_does_not_change_the_matches() {
    for (seed, (name, amounts)) in (0..).zip(KINDS) {
        let rng = &mut Rng::seed_from_u64(seed);
        let values = drawn(60, rng, amounts);
        let mut targets = drawn(5, rng, amounts);
        targets.extend(&values[..25]);
        targets.extend((25..35).map(|first| values[first] + values[first + 20]));
        let [plain, sevenfold, hundredfold] = [1, 7, 100].map(|factor| {
            let [values, targets] = [&values, &targets]
                .map(|list| Vec::from_iter(list.iter().map(|amount| factor * amount)));
            Vec::from_iter(
                matched(&values, &targets)
                    .into_iter()
                    .map(|found| (found.values, found.targets)),
            )
        });
        assert!(name != "cents" || plain.len() >= 33, "{}", plain.len());
        for scaled in [sevenfold, hundredfold] {
            let shared = scaled.iter().filter(|found| plain.contains(found)).count();
            assert!(
                shared + 1 >= plain.len().max(scaled.len()),
                "{name}: {plain:?}, {scaled:?}"
            );
        }
    }
}

#[test]
fn targets_that_compete_for_a_value_are_tied() {
    let ties = |values: &[i64], targets: &[i64]| {
        Vec::from_iter(matched(values, targets).iter().map(|found| found.is_tied))
    };
    assert_eq!(
        ties(&[14_935, 8_021], &[14_935, 14_935, 8_021]),
        [true, false]
    );
    assert_eq!(ties(&[14_935; 2], &[14_935; 3]), [true, true]);
    assert_eq!(ties(&[10_007, 20_011, 45_013], &[30_018, 30_018]), [true]);
    assert_eq!(
        ties(&[10_007, 3_001, 20_011, 45_013], &[30_018, 55_020]),
        [true]
    );
    // One row is a simpler match than two.
    assert_eq!(ties(&[10_007, 20_011, 45_013], &[30_018, 10_007]), [false]);
}

#[test]
fn a_memo_is_never_overruled() {
    let values = Entries::new([50_000, 48_000, 7_735, 50_000, 1_207, 3_391])
        .references(["a-1", "a-2", "a-3", "a-4", "a-5", "a-6"]);
    let targets = Entries::new([48_000, 7_735, 7_735, 50_000, 4_598]).memos([
        "a-1 less 20",
        "thanks",
        "a-3",
        "",
        "a-6 and a",
    ]);
    let matching = likely().run(&values, &targets).unwrap();
    let found = matching.matches.iter().map(|found| {
        (
            found.targets[0],
            &found.values[..],
            found.is_named,
            found.is_tied,
        )
    });
    assert_eq!(
        Vec::from_iter(found),
        [
            (2, &[2][..], true, false),
            (3, &[3], false, false),
            (4, &[4, 5], true, false)
        ]
    );
    assert!(
        matches!(
            matching.remarks[..],
            [Remark::NamedInVain {
                targets: 1,
                first: 0,
                ..
            }]
        ),
        "{:?}",
        matching.remarks
    );
}

#[test]
fn an_exact_pair_goes_before_one_row_that_is_near() {
    let matcher = likely().relative_tolerance("1/100".parse::<Number>().unwrap());
    let matching = matcher
        .run(
            &Entries::new([6_013, 10_002, 3_987, 77_701]),
            &Entries::new([10_000, 77_703]),
        )
        .unwrap();
    assert_eq!(
        Vec::from_iter(matching.matches.iter().map(|found| &found.values[..])),
        [&[0, 2][..], &[3]]
    );
}
