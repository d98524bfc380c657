//! Flags of `find`, `count` and `list`.

use super::{InputArgs, named, set};
use clap::Args;
use std::path::PathBuf;
use threesum::{Engine, List, Number, Problem, Shard, Solver};

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct EquationArgs {
    /// One list, or one list for each term; `-` is standard input
    #[arg(value_name = "FILE", required = true, help_heading = None)]
    pub files: Vec<PathBuf>,
    /// The sum to reach: an integer, a decimal or a fraction
    #[arg(
        long,
        value_name = "T",
        default_value = "0",
        allow_hyphen_values = true
    )]
    target: Number,
    /// The number of terms [default: 3, or as many as the files or coefficients]
    #[arg(short = 'k', long, value_name = "K")]
    terms: Option<usize>,
    /// A coefficient for each term [default: all 1]
    #[arg(long, value_name = "C1,C2,…", value_delimiter = ',', allow_hyphen_values = true, action = clap::ArgAction::Set, value_parser = |text: &str| text.trim().parse::<Number>())]
    coefficients: Option<Vec<Number>>,
    /// A position of the one list may be used again
    #[arg(long)]
    repeat: bool,
}

impl EquationArgs {
    pub fn problem(&self, lists: Vec<List>) -> Problem {
        let problem = Problem::from_lists(lists)
            .target(self.target.clone())
            .repeat(self.repeat);
        set(
            set(problem, self.terms, Problem::terms),
            self.coefficients.clone(),
            Problem::coefficients,
        )
    }
}

#[derive(Args)]
pub struct SolveArgs {
    /// Print JSON; `list` prints JSON Lines
    #[arg(long)]
    pub json: bool,
    /// Print the engine, phases and counters on standard error
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub equation: EquationArgs,
    /// Accept a sum within E of the target, ends included
    #[arg(
        long,
        value_name = "E",
        default_value = "0",
        allow_hyphen_values = true
    )]
    tolerance: Number,
    /// Solutions with the same values count once
    #[arg(long)]
    unique: bool,
    #[command(flatten)]
    pub engine: EngineArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

impl SolveArgs {
    pub fn problem(&self, lists: Vec<List>) -> Problem {
        self.equation
            .problem(lists)
            .tolerance(self.tolerance.clone())
            .unique(self.unique)
    }
}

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
    /// The most threads to use [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Do part I of N; the parts are disjoint and their counts add up
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Memory for partial sums and convolution, such as 512MiB [default: 1GiB]
    #[arg(long, value_name = "BYTES", value_parser = |text: &str| parse_size::parse_size(text))]
    memory_limit: Option<u64>,
    /// Use the portable kernels, even where the processor has faster ones
    #[arg(long)]
    portable: bool,
}

impl EngineArgs {
    pub fn solver(&self) -> Solver {
        let solver = Solver::new().engine(self.engine).simd(!self.portable);
        let solver = set(solver, self.box_size, Solver::box_size);
        let solver = set(solver, self.segment_size, Solver::segment_size);
        let solver = set(solver, self.tile_size, Solver::tile_size);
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
