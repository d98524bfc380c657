//! Inputs long enough for many units, tiles, buckets and slices, and counts past 128 bits.

use crate::common::{engines, instruction_sets, list};
use dashu_int::IBig;
use std::collections::HashMap;
use std::ops::ControlFlow;
use threesum::{
    Count, Engine, Error, List, Monitor, Number, Problem, Shard, Solver, generate::Kind,
};

fn histogram(values: impl Iterator<Item = i64>) -> HashMap<i64, u128> {
    let mut counts = HashMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts
}

/// Triples of positions i < j < k, by looking each pair's complement up among the earlier values.
fn triples(values: &[i64]) -> u128 {
    let (mut earlier, mut count) = (HashMap::<i64, u128>::new(), 0);
    for (middle, &b) in values.iter().enumerate() {
        count += values[middle + 1..]
            .iter()
            .filter_map(|c| earlier.get(&(-b - c)))
            .sum::<u128>();
        *earlier.entry(b).or_default() += 1;
    }
    count
}

fn solvers() -> impl Iterator<Item = Solver> {
    engines().into_iter().flat_map(|engine| {
        instruction_sets()
            .into_iter()
            .map(move |set| Solver::new().engine(engine).instruction_set(set))
    })
}

#[test]
fn every_kind_of_input_on_every_engine() {
    for kind in Kind::ALL {
        let values = kind.values(1800, 5);
        let (expected, problem) = (triples(&values), Problem::new(values));
        let is_drawn = [
            Kind::Stragglers,
            Kind::Normal,
            Kind::LogNormal,
            Kind::WideLogNormal,
            Kind::Cauchy,
        ]
        .contains(kind);
        assert!(is_drawn || (expected == 0) == (*kind == Kind::NoSolution));
        for solver in solvers() {
            assert_eq!(
                solver.count(&problem).unwrap(),
                expected,
                "{kind:?} {solver:?}"
            );
        }
    }
}

#[test]
fn wider_types_give_the_same_count() {
    let values = Kind::Clusters.values(700, 2);
    let expected = triples(&values);
    for factor in [IBig::ONE << 60, (IBig::ONE << 140) + 1] {
        let numbers = values
            .iter()
            .map(|&value| (&factor * value).to_string().parse::<Number>().unwrap());
        let problem = Problem::new(List::from_numbers(numbers).unwrap());
        solvers()
            .for_each(|solver| assert_eq!(solver.count(&problem).unwrap(), expected, "{solver:?}"));
    }
}

#[test]
fn very_unbalanced_lists() {
    for sizes in [
        [3, 40, 20_000],
        [9000, 2, 8000],
        [30_000, 1, 1],
        [700, 30, 900],
    ] {
        let lists = sizes.map(|size| Kind::Dense.values(30_000, size)[..size as usize].to_vec());
        let target = lists.iter().map(|list| list[0]).sum::<i64>();
        let thirds = histogram(lists[2].iter().copied());
        let pairs = lists[0]
            .iter()
            .flat_map(|a| lists[1].iter().map(move |b| a + b));
        let expected: u128 = pairs.filter_map(|pair| thirds.get(&(target - pair))).sum();
        let problem = Problem::from_lists(lists).target(target);
        for solver in solvers().chain([Solver::new().engine(Engine::Convolution)]) {
            assert_eq!(
                solver.count(&problem).unwrap(),
                expected,
                "{sizes:?} {solver:?}"
            );
        }
    }
}

#[test]
fn a_long_convolution_agrees_with_a_walk() {
    // So wide a range takes several turns of each thread to fill, multiply and read.
    let values = Kind::Dense.values(300_000, 1)[..4000].to_vec();
    let walk = Solver::new().engine(Engine::Quadratic);
    let convolution = Solver::new().engine(Engine::Convolution).threads(2);
    for tolerance in [0, 2] {
        let problem = Problem::new(values.clone()).target(7).tolerance(tolerance);
        let expected = walk.count(&problem).unwrap();
        assert_ne!(expected, 0);
        assert_eq!(convolution.count(&problem).unwrap(), expected);
        assert_eq!(expected, list(&convolution, &problem).len() as u128);
    }
}

#[test]
fn a_tolerance_counts_the_sum_of_its_targets() {
    let problem = Problem::new(
        Kind::Dense
            .values(2500, 1)
            .iter()
            .map(|value| value / 2)
            .collect::<Vec<i64>>(),
    );
    let exact = |target: i64| {
        Solver::new()
            .engine(Engine::Convolution)
            .count(&problem.clone().target(target))
            .unwrap()
    };
    let expected: Count = (96..=104).map(exact).sum();
    for engine in engines() {
        assert_eq!(
            Solver::new()
                .engine(engine)
                .count(&problem.clone().target(100).tolerance(4))
                .unwrap(),
            expected,
            "{engine}"
        );
    }
}

#[test]
fn slices_agree_with_convolution() {
    for (k, n) in [(4, 500), (5, 90), (6, 60), (7, 28), (8, 24)] {
        let problem = Problem::new(Kind::Dense.values(20_000, 3)[..n].to_vec()).terms(k);
        let expected = Solver::new()
            .engine(Engine::Convolution)
            .count(&problem)
            .unwrap();
        assert_ne!(expected, 0);
        for (engine, memory) in engines()
            .into_iter()
            .flat_map(|engine| [(engine, 1 << 30), (engine, 1 << 18)])
        {
            let solver = Solver::new().engine(engine).memory_limit(memory);
            assert_eq!(
                solver.count(&problem).unwrap(),
                expected,
                "k = {k}, {solver:?}"
            );
        }
        for engine in [Engine::Auto, Engine::Convolution] {
            assert_eq!(
                expected,
                list(&Solver::new().engine(engine), &problem).len() as u128,
                "k = {k}, {engine}"
            );
        }
    }
}

fn binomial(n: u64, k: u64) -> IBig {
    (0..k).fold(IBig::ONE, |ways, taken| ways * (n - taken) / (taken + 1))
}

#[test]
fn counts_widen_past_128_bits() {
    assert_eq!(
        Solver::new()
            .count(&Problem::new(vec![0; 1_000_000]))
            .unwrap(),
        166_666_166_667_000_000
    );
    let signs = [vec![-1; 100_000], vec![1; 100_000]].concat();
    for engine in [Engine::Auto, Engine::Quadratic, Engine::Convolution] {
        let count = |problem: Problem| {
            Solver::new()
                .engine(engine)
                .count(&problem)
                .unwrap()
                .to_string()
        };
        assert_eq!(
            count(Problem::new(vec![7; 100_000]).terms(4).target(28)),
            binomial(100_000, 4).to_string()
        );
        assert_eq!(
            count(Problem::new(&signs[..]).terms(10)),
            binomial(100_000, 5).pow(2).to_string()
        );
    }
}

#[test]
fn many_different_coefficients_are_counted_by_enumeration() {
    // By the rearrangement inequality only the ascending order of 1..=10 makes the sum of squares.
    let problem = Problem::new((1..=10).collect::<Vec<i64>>()).coefficients(1..=10);
    assert_eq!(
        Solver::new().count(&problem.clone().target(385)).unwrap(),
        1
    );
    assert_eq!(Solver::new().count(&problem.target(384)).unwrap(), 9);
}

#[test]
fn lists_and_shards_agree_across_threads_and_instruction_sets() {
    let three = Problem::new(Kind::Dense.values(40_000, 1)[..1500].to_vec());
    let few = Problem::new(Kind::Dense.values(40_000, 1)[..400].to_vec());
    let cases = [three.clone(), few.clone().tolerance(20), few.terms(4)];
    for (problem, engine) in cases
        .iter()
        .flat_map(|problem| Engine::ALL.iter().map(move |&engine| (problem, engine)))
    {
        let solver = Solver::new().engine(engine);
        let total = match solver.count(problem) {
            Err(Error::MissingTable { .. }) if !engines().contains(&engine) => continue,
            counted => counted.unwrap(),
        };
        let mut all = std::collections::HashSet::new();
        for index in 1..=3 {
            let solver = solver.clone().shard(Shard::new(index, 3).unwrap());
            let part = list(&solver.clone().threads(1), problem);
            for set in instruction_sets() {
                assert!(
                    part == list(&solver.clone().threads(3).instruction_set(set), problem),
                    "{set} {solver:?}"
                );
            }
            assert_eq!(solver.count(problem).unwrap(), part.len() as u128);
            assert!(
                !part.is_empty()
                    && part
                        .into_iter()
                        .all(|solution| all.insert(solution.positions().to_vec())),
                "{solver:?}"
            );
        }
        assert_eq!(total, all.len() as u128, "{engine}");
    }
}

#[test]
fn the_planner_follows_range_size_and_question() {
    let chosen = |kind: Kind, n, finds: bool| {
        let (monitor, problem) = (Monitor::new(), Problem::new(kind.values(n, 1)));
        let solver = Solver::new().monitor(&monitor);
        assert!(if finds {
            solver.find(&problem).unwrap().is_some()
        } else {
            solver.count(&problem).unwrap() != 0
        });
        monitor.stats().engine
    };
    assert_eq!(chosen(Kind::Wide, 20_000, false), "fingerprint");
    assert_eq!(chosen(Kind::Wide, 20, false), "quadratic");
    for kind in [Kind::Dense, Kind::Progression, Kind::Outlier] {
        assert_eq!(chosen(kind, 20_000, false), "convolution");
    }
    assert_ne!(chosen(Kind::Dense, 20_000, true), "convolution");
}

#[test]
fn a_hopeless_job_is_refused_with_its_size_unless_a_solution_is_at_hand() {
    let problem = Problem::new(Kind::NoSolution.values(50_000, 1)).terms(8);
    let refusal = Solver::new().count(&problem).unwrap_err();
    assert!(
        matches!(&refusal, Error::TooLarge(size) if size.contains("2.6e17") && size.contains("years")),
        "{refusal}"
    );
    let crowded = Problem::new(
        Kind::NoSolution
            .values(50_000, 1)
            .iter()
            .map(|value| value >> 28)
            .collect::<Vec<i64>>(),
    )
    .terms(8);
    let found = Solver::new().find(&crowded).unwrap().unwrap();
    assert_eq!(
        found
            .values()
            .iter()
            .map(|value| value.to_i128().unwrap())
            .sum::<i128>(),
        0
    );
}

#[test]
fn engines_refuse_what_they_cannot_do() {
    let wide = Problem::new(Kind::Wide.values(100, 1));
    let refusal = |engine, problem: &Problem| {
        Solver::new()
            .engine(engine)
            .count(problem)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(Engine::Convolution, &wide).contains("memory limit"));
    assert!(refusal(Engine::Quadratic, &wide.terms(20)).contains("at most 12 terms"));
}

#[test]
fn a_list_of_countless_solutions_starts_without_making_partial_sums() {
    let dense = Problem::new(Kind::Dense.values(20_000, 1));
    for k in 4..=7 {
        let (monitor, mut sums) = (Monitor::new(), Vec::new());
        let first = |solution: &threesum::Solution| {
            sums.push(
                solution
                    .values()
                    .iter()
                    .map(|value| value.to_i128().unwrap())
                    .sum::<i128>(),
            );
            ControlFlow::Break(())
        };
        // Further threads would work ahead, for as long as the system lets them.
        Solver::new()
            .threads(1)
            .monitor(&monitor)
            .for_each(&dense.clone().terms(k), first)
            .unwrap();
        assert_eq!(sums, [0]);
        assert!(
            monitor.stats().counters.enumerated < 100_000,
            "{}",
            monitor.stats()
        );
    }
}

#[test]
fn a_list_for_any_k_starts_though_its_last_sizes_would_not_fit() {
    let amounts: Vec<i64> = Kind::Dense
        .values(400, 1)
        .iter()
        .map(|value| value + 500)
        .collect();
    let problem = Problem::new(amounts).term_range(..).target(40_000);
    let solver = Solver::new().memory_limit(4 << 20);
    let first = solver.solutions(&problem).next().unwrap().unwrap();
    assert_eq!(
        first.values().len(),
        solver.find(&problem).unwrap().unwrap().values().len()
    );
}

#[test]
fn any_number_of_many_equal_values() {
    let count = Solver::new()
        .count(&Problem::new(vec![0; 10_000]).term_range(..))
        .unwrap();
    assert_eq!(
        count.to_string(),
        ((dashu_int::IBig::ONE << 10_000) - 1_u8).to_string()
    );
}

/// Triples of positions with a sum of at most `bound`, by two pointers.
fn triples_up_to(sorted: &[i128], bound: i128) -> u128 {
    let mut count = 0;
    for first in 0..sorted.len() {
        let mut end = sorted.len();
        for second in first + 1..sorted.len() {
            while end > second + 1 && sorted[first] + sorted[second] + sorted[end - 1] > bound {
                end -= 1;
            }
            count += end.saturating_sub(second + 1) as u128;
        }
    }
    count
}

/// Long enough for whole blocks, with both ends of each window on a sum or one beside it.
#[test]
fn windows_of_every_width_in_every_vector_kernel() {
    for (kind, factor) in [
        (Kind::Wide, 1),
        (Kind::Wide, 1 << 40),
        (Kind::Squares, 1),
        (Kind::Clusters, 1),
        (Kind::Duplicates, 1),
        (Kind::Stragglers, 1),
        (Kind::LogNormal, 1),
        (Kind::WideLogNormal, 1 << 20),
        (Kind::Cauchy, 1),
    ] {
        let mut values: Vec<i128> = kind
            .values(600, 4)
            .into_iter()
            .map(|value| i128::from(value) * factor)
            .collect();
        if kind == Kind::Duplicates {
            values.extend(Kind::Wide.values(300, 5).into_iter().map(i128::from));
        }
        values.sort_unstable();
        let mut sums: Vec<i128> = (0..200)
            .map(|step| values[step] + values[300 + step] + values[599 - step])
            .collect();
        sums.sort_unstable();
        let narrow = (sums[101] - sums[100]) >> 8;
        for (low, high) in [
            (sums[100], sums[100] + 2),
            (sums[100] - narrow, sums[100]),
            (sums[100] + 1, sums[100] + 1 + narrow),
            (sums[20], sums[190] - 1),
        ] {
            let expected = triples_up_to(&values, high) - triples_up_to(&values, low - 1);
            let problem = Problem::new(&values[..]).min(low).max(high);
            for solver in solvers().filter(|solver| {
                expected < 100_000 || !format!("{solver:?}").contains("Fingerprint")
            }) {
                assert_eq!(
                    solver.count(&problem).unwrap(),
                    expected,
                    "{kind:?} {low}..={high} {solver:?}"
                );
                if expected < 20_000 {
                    assert_eq!(
                        list(&solver, &problem).len() as u128,
                        expected,
                        "{kind:?} {low}..={high} {solver:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_closest_sum_is_found_where_sums_avoid_the_target() {
    // Every sum is within 3000 of a multiple of 10^12, and the target lies between two.
    let values: Vec<i64> = (0..3000)
        .map(|place| (place % 3 - 1) * 1_000_000_000_000 + place / 3)
        .collect();
    for (k, values) in [(3, &values[..]), (4, &values[..300]), (5, &values[..90])] {
        let largest: i64 = (0..k)
            .map(|term| (values.len() as i64 - 1 - term) / 3)
            .sum();
        let monitor = Monitor::new();
        let problem = Problem::new(values)
            .terms(k as usize)
            .target(400_000_000_000_i64);
        let found = Solver::new()
            .threads(1)
            .monitor(&monitor)
            .closest_sum(&problem)
            .unwrap()
            .unwrap();
        assert_eq!(found, largest.into(), "k = {k}");
        assert!(
            monitor.stats().counters.enumerated < 5_000_000,
            "k = {k}: {}",
            monitor.stats()
        );
    }
}

#[test]
fn thousands_of_different_denominators_are_exact() {
    let wide = Kind::NoSolution.values(6000, 9);
    let fraction = |pair: &[i64]| {
        format!(
            "{}/{}",
            pair[0] % 1_000_000,
            1 + pair[1].unsigned_abs() % 1_000_000
        )
    };
    // 1/999983 + 1/999979 - 1999962/999962000357 is zero, and the last is off by a hair.
    let planted = [
        "1/999983",
        "1/999979",
        "-1999962/999962000357",
        "-1999962/999962000358",
    ]
    .map(str::to_owned);
    let numbers = wide
        .chunks(2)
        .map(fraction)
        .chain(planted)
        .map(|text| text.parse::<Number>().unwrap());
    let problem = Problem::new(List::from_numbers(numbers).unwrap());
    for engine in engines() {
        let found = list(&Solver::new().engine(engine), &problem);
        assert_eq!(
            found
                .iter()
                .map(|solution| solution.positions())
                .collect::<Vec<_>>(),
            [[3002, 3000, 3001]],
            "{engine}"
        );
    }
}

#[test]
fn an_iterator_gives_the_list_and_stops_when_dropped() {
    let problem = Problem::new(Kind::Dense.values(300, 1));
    let solutions: Result<Vec<_>, _> = Solver::new().solutions(&problem).collect();
    assert!(solutions.unwrap() == list(&Solver::new(), &problem));
    let monitor = Monitor::new();
    let solver = Solver::new().monitor(&monitor);
    assert!(
        solver
            .solutions(&Problem::new(vec![0; 100_000]))
            .next()
            .is_some()
    );
    drop(solver.solutions(&Problem::new(Kind::NoSolution.values(2_000_000, 1)).target(1)));
    assert_eq!(
        solver.count(&Problem::new([1, 2, -3])).unwrap(),
        1,
        "the caller's monitor is not cancelled"
    );
    let errors: Vec<_> = solver
        .solutions(&problem.terms(0))
        .map(|item| item.unwrap_err().kind())
        .collect();
    assert_eq!(errors, [threesum::ErrorKind::BadProblem]);
}

#[test]
fn generated_values_are_pinned() {
    let digest = |values: Vec<i64>| {
        values.into_iter().fold(0_i64, |digest, value| {
            digest.wrapping_mul(31).wrapping_add(value)
        })
    };
    let digests: Vec<i64> = Kind::ALL
        .iter()
        .map(|kind| {
            digest(
                [0, 1, 13, 5000]
                    .into_iter()
                    .flat_map(|n| kind.values(n, 7))
                    .collect(),
            )
        })
        .collect();
    assert_eq!(
        digests,
        [
            -7147266703085107901,
            1474905512100331522,
            4671727886138367063,
            -1782995672128450544,
            -1804581361609080832,
            -1435402177424462118,
            4598113911518174388,
            -4902880944866717933,
            -3979230458006969380,
            -7480563652553545347,
            -7551453628196616318,
            -2511038557339841244,
            -585035682380795738,
            -3559782451643140962,
            9204917699569692962,
            -8747601874204221225
        ]
    );
}
