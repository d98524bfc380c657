//! The table generator, and the tables it put into this build.

#[path = "../../tables/mod.rs"]
#[allow(dead_code, reason = "only the build script writes source")]
mod generator;

use generator::certificate::{candidates, certify, realizable};
use generator::contour::Contour;
use generator::layout::{Cell, Test, pairs};
use generator::realizable::is_realizable;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::collections::BTreeSet;

fn passes(tests: &[Test], rows: &[i64], columns: &[i64]) -> bool {
    let difference = |block: &[i64], pair: u8| {
        let (low, high) = pairs(block.len() as u8).nth(pair.into()).unwrap();
        block[usize::from(high)] - block[usize::from(low)]
    };
    tests.iter().all(|test| {
        (difference(rows, test.row_pair) >= difference(columns, test.column_pair)) == test.row_wins
    })
}

#[test]
fn contours_number_2g_choose_g() {
    assert_eq!(
        [2, 3, 4, 5, 6].map(|g| Contour::all(g).len()),
        [6, 20, 70, 252, 924]
    );
}

/// Young tableaux of a square, and Mallows and Vanderbei's counts of those that are sums.
#[test]
fn whole_box_orders_match_the_published_counts() {
    assert_eq!(
        [2, 3, 4].map(|g| candidates(g, g * g).len()),
        [2, 42, 24024]
    );
    assert_eq!([2, 3, 4].map(|g| realizable(g, g * g).len()), [2, 36, 6660]);
}

#[test]
fn compiled_tables_hold_what_the_generator_makes() {
    for table in threesum::tables::compiled() {
        let (g, s) = (table.box_size() as u8, table.segment_size() as u8);
        assert_eq!(table.certificates(), realizable(g, s).len(), "{table:?}");
        assert_eq!(table.contours(), Contour::all(g).len());
    }
}

/// The words are read here by the layout's description alone, and held to the generator.
#[test]
fn packed_words_hold_every_certificate() {
    for table in threesum::tables::compiled() {
        let mut fields = table
            .words()
            .iter()
            .flat_map(|word| [0, 16, 32, 48].map(|shift| (word >> shift) as u16));
        for certificate in realizable(table.box_size() as u8, table.segment_size() as u8) {
            let header = [
                certificate.first_rank.into(),
                certificate.chain.len() as u16,
                certificate.tests.len() as u16,
            ];
            let cells = certificate
                .chain
                .iter()
                .map(|cell| u16::from(cell.row) + 256 * u16::from(cell.column));
            let tests = (certificate.tests.iter()).map(|test| {
                u16::from(test.row_wins)
                    + 2 * u16::from(test.row_pair)
                    + 256 * u16::from(test.column_pair)
            });
            let expected: Vec<u16> = header.into_iter().chain(cells).chain(tests).collect();
            assert_eq!(
                fields.by_ref().take(expected.len()).collect::<Vec<_>>(),
                expected,
                "{table:?}"
            );
        }
        assert!(fields.all(|padding| padding == 0), "{table:?}");
    }
}

/// Worked out by hand. A 2 × 2 box has one open question: which of the two middle cells is less.
#[test]
#[cfg(feature = "g2")]
fn the_smallest_table_and_box_word_for_word() {
    let table = threesum::tables::get(2, 4).unwrap();
    let expected = [
        0x0000_0001_0004_0000,
        0x0001_0101_0001_0100,
        0x0000_0001_0004_0000,
        0x0000_0101_0100_0001,
    ];
    assert_eq!(table.words(), expected);
    // The sums 1, 4, 11, 14 lie in the cells (0, 0), (0, 1), (1, 0), (1, 1).
    let boxes = threesum::boxes::Boxes::build(table, &[0, 10], &[1, 4]).unwrap();
    assert_eq!(boxes.words(0, 0), [0b0101_0100_0001_0000]);
}

#[test]
fn contradictory_tests_are_not_realizable() {
    // Each row gap is above a column gap, yet both together are below both column gaps.
    let test = |pair, row_wins| Test {
        row_pair: pair,
        column_pair: pair,
        row_wins,
    };
    assert!(is_realizable(
        3,
        &[test(0, true), test(2, true), test(1, true)]
    ));
    assert!(!is_realizable(
        3,
        &[test(0, true), test(2, true), test(1, false)]
    ));
}

#[test]
fn random_boxes_reach_every_order_of_size_three_and_pass_one_each() {
    let (orders, mut reached) = (realizable(3, 9), BTreeSet::new());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..5000 {
        let [rows, columns] = [(); 2].map(|()| {
            let mut block = [(); 3].map(|()| rng.random_range(0..30));
            block.sort_unstable();
            block
        });
        let passed: Vec<usize> = (0..orders.len())
            .filter(|&order| passes(&orders[order].tests, &rows, &columns))
            .collect();
        assert_eq!(passed.len(), 1, "{rows:?} {columns:?}");
        reached.insert(passed[0]);
    }
    assert_eq!(reached.len(), orders.len());
}

/// The writer ORs the segments together, so two for the same ranks would spoil a box's order.
#[test]
fn a_box_passes_exactly_one_certificate_for_each_segment() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for table in threesum::tables::compiled() {
        let (g, s) = (table.box_size(), table.segment_size());
        let certificates = realizable(g as u8, s as u8);
        for spread in [2, 5, 30, 1000].repeat(25) {
            let [rows, columns] = [(); 2].map(|()| {
                let mut block = Vec::from_iter((0..g).map(|_| rng.random_range(0..spread)));
                block.sort_unstable();
                block
            });
            let passed = certificates
                .iter()
                .filter(|one| passes(&one.tests, &rows, &columns));
            let mut first_ranks = Vec::from_iter(passed.map(|one| usize::from(one.first_rank)));
            first_ranks.sort_unstable();
            assert_eq!(
                first_ranks,
                Vec::from_iter((0..g * g).step_by(s)),
                "{rows:?} {columns:?}"
            );
        }
    }
}

/// The 10 × 10 box that Gold and Sharir draw, with the contours of two of its cells.
#[test]
fn the_papers_figure_passes_exactly_its_own_contours() {
    let columns = [372, 389, 407, 439, 454, 480, 534, 609, 635, 655].map(|sum| sum - 372);
    let rows = [372, 397, 420, 442, 478, 500, 523, 548, 594, 627];
    let all = Contour::all(10);
    for (sum, pivot, drawn) in [
        (
            558,
            Cell { row: 6, column: 2 },
            [7, 6, 6, 6, 4, 3, 2, 1, 0, 0],
        ),
        (
            710,
            Cell { row: 7, column: 6 },
            [10, 10, 10, 9, 7, 7, 7, 6, 6, 5],
        ),
    ] {
        assert_eq!(
            rows[usize::from(pivot.row)] + columns[usize::from(pivot.column)],
            sum
        );
        let fits = |contour: &&Contour| {
            contour.addable().contains(&pivot)
                && passes(&certify(contour, &[pivot]).tests, &rows, &columns)
        };
        assert_eq!(
            all.iter()
                .filter(fits)
                .map(|contour| &contour.row_lengths[..])
                .collect::<Vec<_>>(),
            [drawn]
        );
    }
}
