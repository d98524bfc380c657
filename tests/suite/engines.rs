//! Every engine, table and instruction set against brute force.

use crate::common::{
    Expected, Values, box_solvers, cases, instruction_sets, memory_limits, seeded, solvers,
};
use proptest::prelude::*;
use threesum::{Engine, Solver};

fn three_ones() -> impl Strategy<Value = Vec<i64>> {
    Just(vec![1; 3])
}

fn up_to_six_terms() -> impl Strategy<Value = Vec<i64>> {
    let plain = (1..=6_usize).prop_map(|k| vec![1; k]);
    prop_oneof![
        plain,
        prop::collection::vec(-2..=2_i64, 1..=6),
        prop::collection::vec(prop_oneof![Just(1), Just(-3)], 1..=6)
    ]
}

fn short(k: usize) -> usize {
    [0, 30, 30, 16, 10, 7, 6, 4, 4][k]
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn three_terms_on_every_engine(case in cases(Values::any(), three_ones(), |_| 36, false), shards in 1..3_u32) {
        let expected = Expected::of(&case);
        for (solver, set) in solvers().flat_map(|solver| instruction_sets().into_iter().map(move |set| (solver.clone(), set))) {
            expected.check(&solver.instruction_set(set), shards);
        }
    }

    #[test]
    fn three_terms_on_every_table(
        case in any::<bool>().prop_flat_map(|has_tolerance| cases(Values::any(), three_ones(), |_| 22, has_tolerance)),
        tile in prop_oneof![Just(1), Just(2), Just(256)],
        first_set in 0..12_usize,
    ) {
        let expected = Expected::of(&case);
        for (solver, set) in box_solvers().zip(instruction_sets().into_iter().cycle().skip(first_set)) {
            expected.check(&solver.tile_size(tile).instruction_set(set).threads(1), 1);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_terms_on_every_engine(
        case in cases(Values::any(), up_to_six_terms(), short, false),
        set in prop::sample::select(instruction_sets()),
        shards in 1..4_u32,
        threads in 1..3_usize,
        memory in memory_limits(),
    ) {
        let expected = Expected::of(&case);
        for solver in solvers() {
            expected.check(&solver.instruction_set(set).threads(threads).memory_limit(memory), shards);
        }
    }

    #[test]
    fn any_terms_with_a_tolerance(
        case in cases(Values::any(), up_to_six_terms(), short, true),
        set in prop::sample::select(instruction_sets()),
        shards in 1..4_u32,
        memory in memory_limits(),
    ) {
        let expected = Expected::of(&case);
        for solver in solvers() {
            expected.check(&solver.instruction_set(set).memory_limit(memory), shards);
        }
    }

    #[test]
    fn any_terms_by_convolution(
        mut case in any::<bool>().prop_flat_map(|has_tolerance| cases(Values::small(), up_to_six_terms(), short, has_tolerance)),
        scale in prop_oneof![Just(1), Just(6), Just(i128::MAX)],
        shards in 1..4_u32,
    ) {
        case.lists.iter_mut().flatten().chain([&mut case.target, &mut case.tolerance]).for_each(|value| *value *= scale);
        Expected::of(&case).check(&Solver::new().engine(Engine::Convolution), shards);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn seven_and_eight_terms(
        case in cases(Values::small(), prop::collection::vec(prop_oneof![Just(1), Just(-1)], 7..=8), short, false),
        engine in prop::sample::select(vec![Engine::Auto, Engine::Fingerprint, Engine::Convolution]),
    ) {
        Expected::of(&case).check(&Solver::new().engine(engine), 1);
    }
}
