//! What a run did.

use crate::number::Number;
use std::{fmt, ops::AddAssign, time::Duration};

/// The work of a run, summed over threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Boxes put in order by dominance reporting.
    pub boxes_built: u64,
    /// Pairs of a row block and a column block that passed a certificate. It is ⌈g²/s⌉ times the number of
    /// boxes that were seen to pass one in every segment, so it would not show a box that passed two.
    pub dominating_pairs: u64,
    /// Tests that certificates stand for: each box that reached a leaf, times the tests of the certificates
    /// that were tried there. One instruction makes a test for hundreds of boxes, and a compiled table
    /// makes a test that certificates share only once.
    pub certificate_tests: u64,
    /// Median splits in Chan's recursion.
    pub splits: u64,
    /// Searches for one target in one box.
    pub box_visits: u64,
    /// Cells that those searches compared with their targets. The vector search has no branch, so each of
    /// its visits adds the same number: 3 + ⌈g²/8⌉, and at least five. Searches that are finished on exact
    /// sums add theirs.
    pub probes: u64,
    /// Matches of a 16-bit key or a fingerprint, each then checked exactly.
    pub candidates: u64,
    /// Partial sums, prefixes and tuples that were formed one by one.
    pub enumerated: u64,
    /// Sizes, pieces and cores that were made while planning and searching.
    pub tasks: u64,
    /// Time spent putting boxes in order.
    pub dominance_time: Duration,
    /// Time spent searching boxes.
    pub search_time: Duration,
}

impl AddAssign for Counters {
    fn add_assign(&mut self, other: Counters) {
        self.boxes_built += other.boxes_built;
        self.dominating_pairs += other.dominating_pairs;
        self.certificate_tests += other.certificate_tests;
        self.splits += other.splits;
        self.box_visits += other.box_visits;
        self.probes += other.probes;
        self.candidates += other.candidates;
        self.enumerated += other.enumerated;
        self.tasks += other.tasks;
        self.dominance_time += other.dominance_time;
        self.search_time += other.search_time;
    }
}

/// The plan, phases and counters of one run. It displays as `name: value` lines.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stats {
    /// The name of the engine that did the main work; `none` if the lists' extremes settled it.
    pub engine: &'static str,
    /// Why that engine, and how the terms were reduced.
    pub reason: String,
    /// The box size and segment size, for the engines that use a table.
    pub table: Option<(usize, usize)>,
    /// The integer type the sums were formed in.
    pub integer_type: &'static str,
    /// The instruction set of the kernels.
    pub instruction_set: &'static str,
    /// The most threads the run could use. It is one if none were set and the work was too short to count the cores.
    pub threads: usize,
    /// Time spent sorting the input and merging duplicates.
    pub prepare_time: Duration,
    /// Time spent after that.
    pub solve_time: Duration,
    /// The planner's estimate of the work, as time on one core. It leaves out writing the solutions.
    pub estimate: Duration,
    /// For a search for the closest sum, that sum, if there is any.
    pub closest: Option<Number>,
    /// What the user should know about the run, such as that shards cannot divide it.
    pub notes: Vec<String>,
    /// The estimate of the work that `engine` and `reason` tell of, in nanoseconds.
    pub(crate) main_cost: f64,
    /// The longest estimate for one plan without its output, in nanoseconds. It decides whether the job is refused.
    pub(crate) longest_overhead: f64,
    /// The most memory that any of the plans expects one thread to hold.
    pub(crate) bytes: f64,
    /// The engines' counters.
    pub counters: Counters,
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counters = &self.counters;
        writeln!(f, "engine: {}\nreason: {}", self.engine, self.reason)?;
        writeln!(
            f,
            "integer type: {}\ninstruction set: {}",
            self.integer_type, self.instruction_set
        )?;
        writeln!(f, "threads: {}", self.threads)?;
        writeln!(
            f,
            "prepare time: {:.3?}\nsolve time: {:.3?}",
            self.prepare_time, self.solve_time
        )?;
        writeln!(f, "estimate: {:.3?}", self.estimate)?;
        writeln!(f, "tasks made: {}", counters.tasks)?;
        writeln!(f, "enumerated: {}", counters.enumerated)?;
        if let Some((g, s)) = self.table {
            let ratio = |part: u64, whole: u64| part as f64 / whole.max(1) as f64;
            writeln!(f, "box size: {g}\nsegment size: {s}")?;
            writeln!(f, "dominance time: {:.3?}", counters.dominance_time)?;
            writeln!(f, "search time: {:.3?}", counters.search_time)?;
            writeln!(
                f,
                "median splits: {}\nboxes built: {}",
                counters.splits, counters.boxes_built
            )?;
            writeln!(f, "dominating pairs: {}", counters.dominating_pairs)?;
            writeln!(
                f,
                "pairs per box: {}",
                ratio(counters.dominating_pairs, counters.boxes_built)
            )?;
            writeln!(
                f,
                "certificate tests per box: {:.1}",
                ratio(counters.certificate_tests, counters.boxes_built)
            )?;
            writeln!(
                f,
                "box visits: {}\nprobes: {}",
                counters.box_visits, counters.probes
            )?;
            writeln!(
                f,
                "probes per visit: {:.2}",
                ratio(counters.probes, counters.box_visits)
            )?;
        }
        write!(f, "candidates checked: {}", counters.candidates)
    }
}
