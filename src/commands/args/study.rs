//! Flags of the commands that study the algorithms.

use super::{EquationArgs, InputArgs, MAX_SIZE, named, set};
use crate::InstructionSet;
use crate::decision_tree::{DecisionTree, Tree};
use crate::generate::Kind;
use clap::{Args, value_parser};
use std::path::PathBuf;

#[derive(Args)]
pub struct ComparisonsArgs {
    /// The tree to run
    #[arg(long, default_value = "gold-sharir", value_parser = named(Tree::ALL, Tree::name))]
    pub tree: Tree,
    /// Seeds the sampling; the answer never depends on it
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The block size [default: the paper's choice]
    #[arg(long, value_name = "G")]
    box_size: Option<usize>,
    /// Sort the differences by a plain merge sort, without predicting
    #[arg(long)]
    plain_sort: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub equation: EquationArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

impl ComparisonsArgs {
    pub fn decision_tree(&self) -> DecisionTree {
        set(
            DecisionTree::new(self.tree)
                .seed(self.seed)
                .predict(!self.plain_sort),
            self.box_size,
            DecisionTree::box_size,
        )
    }
}

#[derive(Args)]
pub struct SweepArgs {
    /// The distribution to draw from; its values are made odd, so that there is no solution
    #[arg(long, value_name = "KIND", default_value = "no-solution", value_parser = named(Kind::ALL, Kind::name))]
    pub distribution: Kind,
    /// The first n; each next one is twice as large
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = value_parser!(u32).range(2..=MAX_SIZE))]
    pub from: u32,
    /// The largest n
    #[arg(long, value_name = "N", default_value_t = 4096, value_parser = value_parser!(u32).range(2..=MAX_SIZE))]
    pub to: u32,
    /// Seeds the inputs and the sampling
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Also plot tests / n^1.5 in this file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

#[derive(Args)]
pub struct TuneArgs {
    /// One list or three to measure on [default: a generated wide list]
    #[arg(value_name = "FILE", conflicts_with = "size")]
    pub files: Vec<PathBuf>,
    /// The length of the generated list
    #[arg(short = 'n', long, value_name = "N", default_value_t = 16384, value_parser = value_parser!(u32).range(3..=MAX_SIZE))]
    pub size: u32,
    /// Milliseconds for each measurement; a longer run is cut short and extrapolated
    #[arg(long, value_name = "MS", default_value_t = 300)]
    pub budget: u64,
    /// How often the settings are timed in turn; those far behind are timed only twice
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = value_parser!(u32).range(2..))]
    pub rounds: u32,
    /// The vector instructions to use
    #[arg(long, value_name = "S", default_value = "auto", value_parser = named(InstructionSet::ALL, InstructionSet::name))]
    pub instruction_set: InstructionSet,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Also plot the time against g in this file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
}

fn blocks(text: &str) -> Result<(usize, usize), &'static str> {
    let from_zero = |text: &str| text.trim().parse::<usize>().ok()?.checked_sub(1);
    let blocks = text
        .split_once(',')
        .and_then(|(row, column)| from_zero(row).zip(from_zero(column)));
    blocks.ok_or("expected a row and a column from 1, as in 2,3")
}

#[derive(Args)]
pub struct ExplainArgs {
    /// One list, or three: rows, columns and pivots. Integers, at most 48 different rows or columns
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The sum to reach
    #[arg(
        long,
        value_name = "T",
        default_value_t = 0,
        allow_hyphen_values = true
    )]
    pub target: i64,
    /// The third value, whose search is drawn [default: one that has a solution]
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub pivot: Option<i64>,
    /// The box size
    #[arg(long, value_name = "G", default_value_t = 4)]
    pub box_size: usize,
    /// The segment size
    #[arg(long, value_name = "S", default_value_t = 4)]
    pub segment_size: usize,
    /// The box to draw in detail, counted from 1 [default: one that has a hit]
    #[arg(long = "box", value_name = "ROW,COLUMN", value_parser = blocks)]
    pub focus: Option<(usize, usize)>,
    /// Print JSON: the pivots, the boxes along the contour, and the picture in two parts
    #[arg(long)]
    pub json: bool,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
}
