//! Declares the subcommands of `threesum`, with their arguments and help text.

use clap::{Parser, Subcommand, value_parser};
use threesum::commands::args::{
    ComparisonsArgs, ExplainArgs, MAX_SIZE, MatchArgs, SolveArgs, SweepArgs, TuneArgs, named,
};
use threesum::generate::Kind;

const EXAMPLES: &str = "\
Examples:
  threesum count numbers.txt                       triples that sum to 0
  threesum find --target 12.50 ledger.csv          three amounts that make 12.50
  threesum find -k any --target 12.50 ledger.csv   the fewest amounts that make it
  threesum find --closest --target 3.14 data.npy   the three that come nearest
  threesum list -k 4 --limit 10 numbers.txt        ten quadruples
  threesum count --coefficients 1,1,-2 set.txt     three-term progressions
  threesum count a.txt b.txt c.txt                 one value from each list
  threesum match --likely bills.csv paid.csv       pair them up, each used once
  threesum generate wide -n 100000 | threesum count --stats -

Exit status: 0 done, 1 `find`, `list` or `match` found none, 2 an error.";

/// Exact, deterministic 3SUM, k-SUM and linear degeneracy testing
#[derive(Parser)]
#[command(name = "threesum", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print one solution
    #[command(after_help = EXAMPLES)]
    Find(SolveArgs),
    /// Print the number of solutions
    #[command(after_help = EXAMPLES)]
    Count(SolveArgs),
    /// Print every solution, one to a line, as it is found
    #[command(after_help = EXAMPLES)]
    List {
        /// Stop after N solutions
        #[arg(long, value_name = "N")]
        limit: Option<u64>,
        #[command(flatten)]
        solve: SolveArgs,
    },
    /// Pair values with targets, such as invoices with payments, each used once
    #[command(
        after_help = "Example:\n  threesum match --likely --column amount --group-by customer invoices.csv payments.csv"
    )]
    Match(MatchArgs),
    /// Run one of the paper's decision trees and count its sign tests
    #[command(after_help = "Example:\n  threesum comparisons --tree gold-sharir a.txt b.txt c.txt")]
    Comparisons(ComparisonsArgs),
    /// Count the three trees' sign tests over a range of n, as CSV and a plot
    #[command(after_help = "Example:\n  threesum sweep --to 4096 --svg trees.svg > trees.csv")]
    Sweep(SweepArgs),
    /// Show the lookup tables compiled into this build
    Tables {
        /// Print a JSON array
        #[arg(long)]
        json: bool,
    },
    /// Print a seeded test input
    #[command(
        after_help = "Example:\n  threesum generate planted -n 100000 --seed 7 > planted.txt"
    )]
    Generate {
        /// The family of inputs
        #[arg(default_value = "wide", value_parser = named(Kind::ALL, Kind::name))]
        kind: Kind,
        /// The number of values
        #[arg(short = 'n', long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(..=MAX_SIZE))]
        size: u32,
        /// The same seed gives the same values
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
    /// Measure every compiled table, tile size and leaf size on this machine
    #[command(after_help = "Examples:\n  threesum tune -n 32768\n  threesum tune numbers.txt")]
    Tune(TuneArgs),
    /// Draw the boxes, a contour and one box's packed words for a small input, as SVG
    #[command(after_help = "Example:\n  threesum explain small.txt > search.svg")]
    Explain(ExplainArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(threesum completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
