//! Improves a matching by local search, where an exact search would take too long. A *puzzle* is a set of possible
//! matches (*options*) that compete for rows, and a *class* is a set of interchangeable rows.
//!
//! An unmatched target takes the option that evicts, or undoes, matches of the least weight. A target gains weight
//! each time that it is placed, so those that are hard to place come to stay, and the easy ones make room. A class
//! gains a toll each time that it causes an eviction, so options come to prefer the values that nobody else wants.

use super::puzzle::{Puzzle, Score};
use crate::Error;
use crate::random::Draws;

/// Steps between two reports of the work.
const REPORTED_STEPS: u64 = 1 << 20;

/// The search ends when it has gone on for this many times the steps that it took to reach its last gain.
/// `STEPS_PER_TARGET` for each target are added to those steps first.
const PATIENCE: u64 = 50;
const STEPS_PER_TARGET: u64 = 2000;

/// A change to the matching, kept so that it can be undone.
enum Change {
    Placed(u32),
    Evicted(u32),
}

/// An option in the matching, with the weight that its targets had when it was placed.
#[derive(Clone, Copy)]
struct Holder {
    option: u32,
    weight: u32,
}

struct LocalSearch<'a> {
    puzzle: &'a Puzzle,
    free: Vec<u32>,
    /// For each class, an entry for each match that uses it; and the least weight among those.
    holders: Vec<Vec<Holder>>,
    lightest: Vec<u32>,
    weights: Vec<u32>,
    tolls: Vec<u64>,
    /// Holds every target with free rows, and perhaps others.
    waiting: Vec<u32>,
    is_waiting: Vec<bool>,
    score: Score,
    /// What was done since the best matching.
    changes: Vec<Change>,
    steps: u64,
}

/// Improves on the `known` matching for about `most_steps` steps, which it reports to `spend`.
pub(super) fn search(
    puzzle: &Puzzle,
    known: Vec<u32>,
    most_steps: u64,
    spend: &mut dyn FnMut(u64) -> Result<(), Error>,
) -> Result<Vec<u32>, Error> {
    let classes = puzzle.rows.len();
    let mut search = LocalSearch {
        puzzle,
        free: puzzle.rows.clone(),
        holders: vec![Vec::new(); classes],
        lightest: vec![0; classes],
        weights: vec![1; classes],
        tolls: vec![0; classes],
        waiting: puzzle.targets.clone(),
        is_waiting: vec![true; classes],
        score: Score::default(),
        changes: Vec::new(),
        steps: 0,
    };
    known.into_iter().for_each(|option| search.place(option));
    let mut draws = Draws::new(0);
    let mut best = search.score;
    search.changes.clear();
    let mut reported = 0;
    let after_gain = |steps: u64| {
        most_steps.min(PATIENCE * (steps + STEPS_PER_TARGET * puzzle.targets.len() as u64))
    };
    let mut last_step = after_gain(0);
    while search.steps < last_step && !search.waiting.is_empty() {
        search.step(&mut draws);
        if search.score.targets > best.targets {
            last_step = after_gain(search.steps);
        }
        if search.score > best
            || (search.score == best && search.changes.len() > puzzle.options.len())
        {
            best = search.score;
            search.changes.clear();
        }
        if search.steps >= reported + REPORTED_STEPS {
            spend(search.steps - std::mem::replace(&mut reported, search.steps))?;
        }
    }
    for change in std::mem::take(&mut search.changes).into_iter().rev() {
        match change {
            Change::Placed(option) => search.evict(option),
            Change::Evicted(option) => search.place(option),
        }
    }
    spend(search.steps - reported)?;
    Ok(search.polished())
}

impl LocalSearch<'_> {
    fn is_target(&self, class: u32) -> bool {
        !self.puzzle.options_of[class as usize].is_empty()
    }

    fn place(&mut self, option: u32) {
        let needs = self.puzzle.needs(option);
        let targets = needs.iter().filter(|need| self.is_target(need.class));
        let weight = targets.fold(0_u32, |total, need| {
            total.saturating_add(self.weights[need.class as usize])
        });
        for need in needs {
            let class = need.class as usize;
            self.lightest[class] = if self.holders[class].is_empty() {
                weight
            } else {
                weight.min(self.lightest[class])
            };
            self.holders[class].push(Holder { option, weight });
        }
        self.puzzle.take(option, &mut self.free);
        self.score = self.score + self.puzzle.options[option as usize].score;
        self.changes.push(Change::Placed(option));
    }

    fn evict(&mut self, option: u32) {
        for need in self.puzzle.needs(option) {
            let class = need.class as usize;
            let holders = &mut self.holders[class];
            self.steps += 8 + holders.len() as u64;
            if let Some(place) = holders.iter().position(|holder| holder.option == option) {
                holders.remove(place);
            }
            let weights = holders.iter().map(|holder| holder.weight);
            self.lightest[class] = weights.min().unwrap_or(0);
            if self.is_target(need.class) && !std::mem::replace(&mut self.is_waiting[class], true) {
                self.waiting.push(need.class);
            }
        }
        self.puzzle.give_back(option, &mut self.free);
        self.score = self.score - self.puzzle.options[option as usize].score;
        self.changes.push(Change::Evicted(option));
    }

    fn step(&mut self, draws: &mut Draws) {
        let place = draws.index(self.waiting.len());
        let target = self.waiting[place] as usize;
        if self.free[target] == 0 {
            self.waiting.swap_remove(place);
            self.is_waiting[target] = false;
            return;
        }
        let options = &self.puzzle.options_of[target];
        // Of equally good options, the first from a random place on is taken.
        let (front, back) = options.split_at(draws.index(options.len()));
        let mut cheapest = (u64::MAX, back[0]);
        for &option in back.iter().chain(front) {
            let needs = self.puzzle.needs(option);
            self.steps += needs.len() as u64;
            let costs = needs.iter().map(|need| {
                let class = need.class as usize;
                let missing = need.rows.saturating_sub(self.free[class]);
                u64::from(missing) * u64::from(self.lightest[class])
                    + u64::from(need.rows) * self.tolls[class]
            });
            let cost = costs.sum();
            if cost < cheapest.0 {
                cheapest = (cost, option);
            }
        }
        for need in self.puzzle.needs(cheapest.1) {
            while self.free[need.class as usize] < need.rows {
                let holders = self.holders[need.class as usize].iter();
                let lightest = holders
                    .min_by_key(|holder| holder.weight)
                    .expect("rows that are not free are held");
                self.evict(lightest.option);
                self.tolls[need.class as usize] += 1;
            }
        }
        self.weights[target] = self.weights[target].saturating_add(1);
        self.place(cheapest.1);
    }

    /// The matching, after each match has given way to any better use of its targets and the free rows.
    fn polished(mut self) -> Vec<u32> {
        let puzzle = self.puzzle;
        let mut chosen = Vec::new();
        for &target in &puzzle.targets {
            let holders = self.holders[target as usize]
                .iter()
                .map(|holder| holder.option);
            for option in holders.filter(|&option| puzzle.needs(option)[0].class == target) {
                puzzle.give_back(option, &mut self.free);
                let needs = puzzle.needs(option).iter();
                let options = needs.flat_map(|need| &puzzle.options_of[need.class as usize]);
                let mut others = Vec::new();
                puzzle.fill(options.copied(), &mut self.free, &mut others);
                if puzzle.score(&others) < puzzle.score(&[option]) {
                    others
                        .drain(..)
                        .for_each(|other| puzzle.give_back(other, &mut self.free));
                    puzzle.fill([option].into_iter(), &mut self.free, &mut others);
                }
                chosen.append(&mut others);
            }
        }
        puzzle.fill(0..puzzle.options.len() as u32, &mut self.free, &mut chosen);
        chosen
    }
}
