//! Both sweeping engines on lists that are long enough for many boxes, and of every spacing and weight.

use crate::common::{instruction_sets, list, seeded};
use proptest::{prelude::*, sample::select};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use threesum::{Engine, Monitor, Problem, Solver, generate::Kind};

/// How a list's values are drawn.
#[derive(Clone, Copy, Debug)]
struct Spacing {
    /// They lie around so many centres, or all apart.
    centres: Option<usize>,
    /// The bits in the range of the centres, and of the values around each.
    bits: (u32, u32),
    /// One in so many is a copy of an earlier one.
    copies: u32,
    /// Every value is there so many times.
    times: usize,
}

fn spacings() -> impl Strategy<Value = Spacing> {
    let centres = select(vec![None, None, Some(1), Some(3), Some(40)]);
    let bits = (select(vec![9, 14, 30, 50]), select(vec![3, 10, 24]));
    (
        centres,
        bits,
        select(vec![2, 30, u32::MAX]),
        select(vec![1, 1, 3]),
    )
        .prop_map(|(centres, bits, copies, times)| Spacing {
            centres,
            bits,
            copies,
            times,
        })
}

/// The centres are moved up by `shift` bits, which takes the sums to wider number types.
fn draw(spacing: Spacing, length: usize, shift: u32, rng: &mut Xoshiro256PlusPlus) -> Vec<i128> {
    let within =
        |bits: u32, rng: &mut Xoshiro256PlusPlus| rng.random_range(-1_i128 << bits..1 << bits);
    let centres =
        Vec::from_iter((0..spacing.centres.unwrap_or(length)).map(|_| within(spacing.bits.0, rng)));
    let mut values = Vec::new();
    for place in 0..length {
        values.push(if place > 0 && rng.random_ratio(1, spacing.copies) {
            values[rng.random_range(0..place)]
        } else {
            (centres[place % centres.len()] << shift) + within(spacing.bits.1, rng)
        });
    }
    values.repeat(spacing.times)
}

/// The triples with a sum in `low..=high`, by two searches for each pair. With one list they are of
/// different positions, in no order.
fn triples(lists: &[Vec<i128>], low: i128, high: i128) -> u128 {
    let mut lists = lists.to_vec();
    lists.iter_mut().for_each(|list| list.sort_unstable());
    let later = |list: usize, place: usize| match &lists[..] {
        [only] => &only[place + 1..],
        _ => &lists[list][..],
    };
    let mut count = 0;
    for (i, a) in lists[0].iter().enumerate() {
        for (j, b) in later(1, i).iter().enumerate() {
            let last = later(2, i + 1 + j);
            count += last.partition_point(|c| a + b + c <= high)
                - last.partition_point(|c| a + b + c < low);
        }
    }
    count as u128
}

fn sweepers() -> Vec<Solver> {
    let boxes = threesum::tables::compiled()
        .iter()
        .filter(|table| table.segment_size() == 2);
    let boxes = boxes.map(|table| Solver::new().box_size(table.box_size()));
    boxes
        .chain([Solver::new().engine(Engine::Quadratic)])
        .collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn sweeps_count_and_list_what_brute_force_does(
        lengths in select(vec![vec![260], vec![90], vec![150, 150, 150], vec![9, 200, 700], vec![40, 60, 2500]]),
        spacings in [spacings(), spacings(), spacings()],
        width in select(vec![0, 0, 1, 40, 1 << 12, 1 << 27, 1 << 48, 1 << 55, 1 << 112]),
        shift in select(vec![0, 0, 0, 10, 60, 75]),
        seed: u64,
    ) {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let lists = Vec::from_iter(lengths.iter().zip(spacings).map(|(&length, spacing)| draw(spacing, length, shift, rng)));
        let high: i128 = (0..3).map(|term| lists[term % lists.len()][term]).sum();
        let expected = triples(&lists, high - width, high);
        let problem = Problem::from_lists(lists).min(high - width).max(high);
        for solver in sweepers() {
            let mut listed = Vec::new();
            for set in instruction_sets() {
                let solver = solver.clone().instruction_set(set).threads(1);
                prop_assert_eq!(solver.count(&problem)?, expected, "{:?}", solver);
                listed.extend((expected < 3000).then(|| list(&solver, &problem)));
            }
            listed.dedup();
            prop_assert!(listed.len() <= 1 && listed.iter().all(|all| expected == all.len() as u128), "{:?}", solver);
        }
    }
}

#[test]
fn a_tile_takes_more_targets_than_one_sweep() {
    // The sums of the outliers span the whole middle list.
    let crowd = |seed| Kind::Dense.values(70_000, seed);
    let ends = |seed| [crowd(seed), vec![200_000, 400_000]].concat();
    let problem = Problem::from_lists([ends(1), crowd(2), ends(3)]);
    let far = problem.max(600_000);
    let expected = Solver::new()
        .engine(Engine::Convolution)
        .count(&far)
        .unwrap();
    assert_ne!(expected, 0);
    for solver in sweepers() {
        assert_eq!(solver.count(&far).unwrap(), expected, "{solver:?}");
    }
    for table in threesum::tables::compiled().iter().take(1) {
        let boxes = threesum::boxes::Boxes::build(table, &[0, 70_000], &[5, 9]).unwrap();
        let mut hits = Vec::new();
        boxes
            .search(&Vec::from_iter(0..80_000), |_, _, target| hits.push(target))
            .unwrap();
        assert_eq!(hits, [5, 9, 70_005, 70_009]);
    }
}

#[test]
fn the_quadratic_sweep_meets_few_targets_whatever_the_spacing() {
    const N: u32 = 6000;
    for kind in [
        Kind::Wide,
        Kind::Stragglers,
        Kind::Normal,
        Kind::LogNormal,
        Kind::Cauchy,
    ] {
        let exact = Problem::new(kind.values(N, 3));
        for problem in [exact.clone(), exact.max(0)] {
            let monitor = Monitor::new();
            let solver = Solver::new().engine(Engine::Quadratic).monitor(&monitor);
            solver.count(&problem).unwrap();
            let counters = monitor.stats().counters;
            // One visit stands for four or more steps of the textbook loop, which takes about n²/2.
            assert!(
                (1..u64::from(N * N / 8)).contains(&counters.box_visits),
                "{kind:?}: {counters:?}"
            );
            assert!(
                50 * counters.candidates < counters.box_visits,
                "{kind:?}: {counters:?}"
            );
        }
    }
}
