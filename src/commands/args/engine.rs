//! Flags that say how to solve.

use super::{named, set};
use crate::{Engine, InstructionSet, Shard, Solver};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Engine")]
pub struct EngineArgs {
    /// A named engine does the work or refuses; only `auto` chooses
    #[arg(long, value_name = "E", default_value = "auto", value_parser = named(Engine::ALL, Engine::name))]
    engine: Engine,
    /// The box size, among the compiled tables; with `auto` it selects gold-sharir
    #[arg(long, value_name = "G")]
    box_size: Option<usize>,
    /// The segment size, among the compiled tables
    #[arg(long, value_name = "S")]
    segment_size: Option<usize>,
    /// Blocks on a side of a tile, 1 to 1024
    #[arg(long, value_name = "BLOCKS")]
    tile_size: Option<usize>,
    /// Blocks at which Chan's recursion stops splitting, 1 to 1024
    #[arg(long, value_name = "BLOCKS")]
    leaf_size: Option<usize>,
    /// The most threads to use [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Do part I of N; the parts are disjoint and their counts add up
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Memory for partial sums and tables, such as 512MiB [default: 1GiB]
    #[arg(long, value_name = "BYTES", value_parser = |text: &str| parse_size::parse_size(text))]
    memory_limit: Option<u64>,
    /// The vector instructions to use
    #[arg(long, value_name = "S", default_value = "auto", value_parser = named(InstructionSet::ALL, InstructionSet::name))]
    instruction_set: InstructionSet,
    /// Short for --instruction-set portable
    #[arg(long, conflicts_with = "instruction_set")]
    portable: bool,
}

impl EngineArgs {
    pub fn solver(&self) -> Solver {
        let solver = Solver::new()
            .engine(self.engine)
            .instruction_set(self.instruction_set);
        let solver = set(solver, self.portable.then_some(false), Solver::simd);
        let solver = set(solver, self.box_size, Solver::box_size);
        let solver = set(solver, self.segment_size, Solver::segment_size);
        let solver = set(solver, self.tile_size, Solver::tile_size);
        let solver = set(solver, self.leaf_size, Solver::leaf_size);
        let solver = set(solver, self.threads, Solver::threads);
        let solver = set(solver, self.shard, Solver::shard);
        set(
            solver,
            self.memory_limit
                .map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX)),
            Solver::memory_limit,
        )
    }
}
