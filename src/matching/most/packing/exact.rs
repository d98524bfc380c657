//! Finds the best matching by branch and bound. A *puzzle* is a set of possible matches (*options*) that compete for
//! rows. The target with the fewest options takes each of them in turn, or is left out.

use super::puzzle::{Puzzle, Score};

/// A deeper search would never end, and could overflow the stack.
const MOST_DEPTH: usize = 1000;
/// Steps that any search may take: enough for a puzzle that is small, whatever work is left.
const FREE_STEPS: u64 = 2000;

pub(super) struct Outcome {
    pub chosen: Vec<u32>,
    pub is_proven: bool,
    pub steps: u64,
}

struct BranchAndBound<'a> {
    puzzle: &'a Puzzle,
    free: Vec<u32>,
    /// For each option, whether all matchings that use it have been seen on this branch.
    is_done: Vec<bool>,
    chosen: Vec<u32>,
    best: Outcome,
    best_score: Score,
    most_steps: u64,
}

/// The best matching that is found within `steps`, or else the `known` one.
pub(super) fn search(puzzle: &Puzzle, known: Vec<u32>, steps: u64) -> Outcome {
    let mut search = BranchAndBound {
        puzzle,
        free: puzzle.rows.clone(),
        is_done: vec![false; puzzle.options.len()],
        chosen: Vec::new(),
        best_score: puzzle.score(&known),
        best: Outcome {
            chosen: known,
            is_proven: false,
            steps: 0,
        },
        most_steps: steps + FREE_STEPS,
    };
    search.best.is_proven = search.descend(Score::default(), 0).is_some();
    search.best
}

impl BranchAndBound<'_> {
    fn open_options(&self, target: u32) -> impl Iterator<Item = u32> {
        let is_open =
            |&option: &u32| !self.is_done[option as usize] && self.puzzle.fits(option, &self.free);
        self.puzzle.options_of[target as usize]
            .iter()
            .copied()
            .filter(is_open)
    }

    /// Searches all ways to extend the `chosen` options, which have this `score`. Returns `None` if it gives up.
    fn descend(&mut self, score: Score, depth: usize) -> Option<()> {
        if score > self.best_score {
            self.best_score = score;
            self.best.chosen.clone_from(&self.chosen);
        }
        // No matching is better than one in which each target has its best open option.
        let mut bound = score;
        let mut tightest = None;
        for &target in &self.puzzle.targets {
            let rows = self.free[target as usize];
            self.best.steps += 1;
            if rows == 0 {
                continue;
            }
            self.best.steps += 2 * self.puzzle.options_of[target as usize].len() as u64;
            let mut open = self.open_options(target);
            if let Some(first) = open.next() {
                bound = bound
                    + self.puzzle.options[first as usize]
                        .per_target
                        .times(rows.into());
                let tightness = (open.count(), target);
                tightest = Some(tightest.map_or(tightness, |other| tightness.min(other)));
            }
        }
        let Some((_, target)) = tightest.filter(|_| bound > self.best_score) else {
            return Some(());
        };
        if self.best.steps > self.most_steps || depth > MOST_DEPTH {
            return None;
        }
        let options: Vec<u32> = self.open_options(target).collect();
        for &option in &options {
            self.puzzle.take(option, &mut self.free);
            self.chosen.push(option);
            self.descend(
                score + self.puzzle.options[option as usize].score,
                depth + 1,
            )?;
            self.chosen.pop();
            self.puzzle.give_back(option, &mut self.free);
            self.is_done[option as usize] = true;
        }
        self.descend(score, depth + 1)?;
        options
            .iter()
            .for_each(|&option| self.is_done[option as usize] = false);
        Some(())
    }
}
