//! Packed boxes against sorting, and the counters that show how they were made.

use proptest::{collection::vec, prelude::*};
use threesum::{Engine, Monitor, Problem, Solver, boxes::Boxes, generate::Kind, tables};

fn ascending(longest: usize) -> impl Strategy<Value = Vec<i64>> {
    let spread = prop::sample::select(vec![3, 200, 100_000, (1 << 62) - 1]);
    spread
        .prop_flat_map(move |spread: i64| vec(-spread..=spread, 1..longest))
        .prop_map(|mut values| {
            values.sort_unstable();
            values
        })
}

proptest! {
    #![proptest_config(crate::common::seeded(8))]

    #[test]
    fn orders_are_those_of_sorting(rows in ascending(900), columns in ascending(900), leaf in prop::sample::select(vec![20, 70, 1024])) {
        for table in tables::compiled() {
            let (boxes, g) = (Boxes::build_with_leaves(table, &rows, &columns, leaf)?, table.box_size());
            let (row_blocks, column_blocks) = boxes.blocks();
            prop_assert_eq!(boxes.counters().dominating_pairs as usize, row_blocks * column_blocks * table.segments());
            prop_assert_eq!(boxes.counters().splits > 0, row_blocks.min(column_blocks) > leaf);
            let targets: Vec<i64> = std::iter::once(i64::MIN).chain(rows.iter().zip(&columns).step_by(9).map(|(row, column)| row + column)).chain([i64::MAX]).collect();
            let mut hits = 0;
            boxes.search(&targets, |row, column, target| hits += usize::from(rows[row] + columns[column] == targets[target]) + 1)?;
            let cells = |target: &i64| rows.iter().filter_map(|row| target.checked_sub(*row)).map(|rest| columns.partition_point(|column| *column <= rest) - columns.partition_point(|column| *column < rest)).sum::<usize>();
            prop_assert_eq!(hits, 2 * targets.iter().map(cells).sum::<usize>());
            for (i, j) in (0..row_blocks * column_blocks).step_by(7).map(|number| (number / column_blocks, number % column_blocks)) {
                let sum = |&(row, column): &(usize, usize)| rows[(i * g + row).min(rows.len() - 1)] + columns[(j * g + column).min(columns.len() - 1)];
                let mut sorted: Vec<(usize, usize)> = (0..g * g).map(|cell| (cell / g, cell % g)).collect();
                sorted.sort_by_key(sum);
                prop_assert_eq!(&boxes.order(i, j), &sorted, "{:?}", table);
                let target = sum(&sorted[(i + j) % (g * g)]);
                prop_assert_eq!(boxes.rank(i, j, target), sorted.partition_point(|cell| sum(cell) < target));
                prop_assert_eq!(boxes.rank(i, j, i64::MAX), g * g);
            }
        }
    }
}

#[test]
fn a_solve_reports_one_pair_for_each_segment_and_takes_few_probes() {
    let problem = Problem::new(Kind::Wide.values(1500, 1));
    for (solver, set) in crate::common::box_solvers().flat_map(|solver| {
        crate::common::instruction_sets()
            .into_iter()
            .map(move |set| (solver.clone(), set))
    }) {
        let monitor = Monitor::new();
        assert_eq!(
            solver
                .instruction_set(set)
                .monitor(&monitor)
                .count(&problem)
                .unwrap(),
            4
        );
        let stats = monitor.stats();
        let ((g, s), counters) = (stats.table.unwrap(), stats.counters);
        assert!(counters.boxes_built > 0, "{stats}");
        assert_eq!(
            counters.dominating_pairs,
            counters.boxes_built * (g * g).div_ceil(s) as u64,
            "{stats}"
        );
        // No search among g² + 1 ranks takes fewer than their logarithm. This one's probes grow linearly in
        // g², but for the sizes that have tables they stay within a few of that.
        let probes = counters.probes as f64 / counters.box_visits as f64;
        let least = ((g * g + 1) as f64).log2();
        assert!(least <= probes && probes < least + 3.0, "{stats}");
        // No box is tested on more than the table holds, and each needs a test for each unknown.
        let tests = counters.certificate_tests / counters.boxes_built;
        let table = tables::get(g, s).unwrap();
        assert!(
            tests as usize >= g - 1 && tests as usize <= table.bytes() / 2,
            "{stats}"
        );
    }
}

#[test]
#[cfg(all(feature = "g2", feature = "g3", feature = "g4"))]
fn the_box_size_grows_with_n() {
    let shape = |n| {
        let monitor = Monitor::new();
        let problem = Problem::new(Kind::Wide.values(n, 1));
        assert_eq!(
            Solver::new()
                .engine(Engine::GoldSharir)
                .monitor(&monitor)
                .count(&problem)
                .unwrap(),
            4
        );
        monitor.stats().table.unwrap()
    };
    assert_eq!([50, 1000, 5000].map(shape), [(2, 2), (3, 2), (4, 2)]);
}

#[test]
fn a_missing_table_and_bad_blocks_are_refused() {
    let solver = Solver::new().engine(Engine::GronlundPettie).box_size(5);
    assert!(matches!(
        solver.count(&Problem::new([1, 2, 3])),
        Err(threesum::Error::MissingTable { .. })
    ));
    for table in tables::compiled() {
        for rows in [&[][..], &[2, 1], &[i64::MAX], &[0; 7000]] {
            assert!(Boxes::build(table, rows, &[0]).is_err());
        }
    }
}

#[test]
#[cfg(feature = "g4")]
fn skewed_values_are_seldom_searched_again_on_exact_sums() {
    for kind in [
        Kind::Wide,
        Kind::Stragglers,
        Kind::Normal,
        Kind::LogNormal,
        Kind::Cauchy,
    ] {
        let monitor = Monitor::new();
        let solver = threesum::Solver::new().box_size(4).monitor(&monitor);
        solver
            .count(&Problem::new(kind.values(4096, 2)))
            .map(drop)
            .unwrap();
        let counters = monitor.stats().counters;
        assert!(
            50 * counters.candidates < counters.box_visits,
            "{kind:?}: {}",
            monitor.stats()
        );
    }
}

#[test]
#[cfg(feature = "g4")]
fn ranks_on_one_list_build_no_more_than_an_exact_search_and_small_leaves_split() {
    let problem = Problem::new(Kind::Wide.values(4096, 2));
    let counters = |solver: threesum::Solver, problem: &Problem| {
        let monitor = Monitor::new();
        (
            solver
                .box_size(4)
                .tile_size(32)
                .monitor(&monitor)
                .count(problem)
                .unwrap(),
            monitor.stats().counters,
        )
    };
    let (count, exact) = counters(threesum::Solver::new(), &problem);
    let (_, ranks) = counters(threesum::Solver::new(), &problem.clone().max(0));
    assert!(4 * ranks.boxes_built <= 5 * exact.boxes_built);
    let (again, split) = counters(threesum::Solver::new().leaf_size(8), &problem);
    assert!(again == count && exact.splits == 0 && split.splits > 0);
}

#[test]
#[cfg(feature = "g4")]
fn the_two_shorter_lists_make_the_boxes_unless_contours_are_few() {
    for (lengths, most_boxes) in [
        ([3000, 40, 2000], 10 * 500),
        ([40, 40, 3000], 10 * 10),
        ([9000, 2, 9000], 2250 * 2250 / 6),
    ] {
        let lists = [0, 1, 2].map(|list| Kind::Dense.values(lengths[list], list as u64));
        for problem in [
            Problem::from_lists(lists.clone()),
            Problem::from_lists(lists).max(7),
        ] {
            let monitor = Monitor::new();
            let count = Solver::new().box_size(4).monitor(&monitor).count(&problem);
            assert_eq!(
                count,
                Solver::new().engine(Engine::Quadratic).count(&problem)
            );
            assert!(
                monitor.stats().counters.boxes_built <= 2 * most_boxes,
                "{}",
                monitor.stats()
            );
        }
    }
}

#[test]
#[cfg(feature = "g4")]
fn a_tile_keeps_to_the_memory_limit_or_is_refused() {
    let problem = Problem::new(Kind::Wide.values(5000, 1));
    let solver = Solver::new().box_size(4).memory_limit(1 << 16);
    assert!(
        solver.estimate(&problem).unwrap().bytes
            < Solver::new().box_size(4).estimate(&problem).unwrap().bytes
    );
    assert_eq!(solver.count(&problem).unwrap(), 4);
    assert!(matches!(
        solver.tile_size(1024).count(&problem),
        Err(threesum::Error::MemoryLimit {
            least: 8_388_608,
            ..
        })
    ));
}

#[test]
fn the_parts_are_timed_on_every_instruction_set() {
    let values = Vec::from_iter((0..500).map(|root| root * root));
    for table in tables::compiled() {
        for set in crate::common::instruction_sets() {
            let boxes = threesum::boxes::BoxBuilder::new(table)
                .instruction_set(set)
                .build(&values, &values)
                .unwrap();
            let mut hits = 0;
            let counters = boxes.search(&[25], |_, _, _| hits += 1).unwrap();
            assert!(
                hits == 4
                    && !counters.search_time.is_zero()
                    && !boxes.counters().dominance_time.is_zero()
            );
        }
    }
}
