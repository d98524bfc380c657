//! A *puzzle* holds possible matches (*candidates*, or *options*) that compete for the same *classes* of equal rows,
//! in a form that is quick to search.

use crate::List;
use crate::matching::most::candidates::Candidate;
use crate::matching::most::classes::Classes;
use crate::number::Values;
use crate::sorting::PlainSort;
use std::cmp::Reverse;
use std::ops::{Add, Range, Sub};

/// A target, a match or a value scores this many parts, so that a score divides evenly among up to sixteen targets.
const PARTS: i64 = 720_720;
/// Differences with more bits could overflow when they are added up.
const DIFFERENCE_BITS: u32 = 96;

/// What a matching is judged by, in this order. More is better, so the last two are negative.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub targets: i64,
    matches: i64,
    values: i64,
    difference: i128,
}

impl Score {
    pub fn times(self, factor: i64) -> Score {
        Score {
            targets: self.targets * factor,
            matches: self.matches * factor,
            values: self.values * factor,
            difference: self.difference * i128::from(factor),
        }
    }

    /// This score divided among a match's `targets`, rounded up so that it is an upper bound.
    fn for_each_of(self, targets: i64) -> Score {
        let rounded_up = |total: i64| -(-total).div_euclid(targets);
        Score {
            targets: rounded_up(self.targets),
            matches: rounded_up(self.matches),
            values: rounded_up(self.values),
            difference: -(-self.difference).div_euclid(targets.into()),
        }
    }
}

impl Add for Score {
    type Output = Score;

    fn add(self, other: Score) -> Score {
        Score {
            targets: self.targets + other.targets,
            matches: self.matches + other.matches,
            values: self.values + other.values,
            difference: self.difference + other.difference,
        }
    }
}

impl Sub for Score {
    type Output = Score;

    fn sub(self, other: Score) -> Score {
        self + other.times(-1)
    }
}

/// So many rows of one of the puzzle's classes.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub class: u32,
    pub rows: u32,
}

/// A candidate within a puzzle.
pub(super) struct Choice {
    pub candidate: u32,
    pub score: Score,
    pub per_target: Score,
}

#[derive(Default)]
pub(super) struct Puzzle {
    /// The options, in descending order of their score for each target.
    pub options: Vec<Choice>,
    /// All options' needs, those for targets first; and where each option's are.
    needs: Vec<Need>,
    spans: Vec<Range<u32>>,
    /// The number of rows in each class.
    pub rows: Vec<u32>,
    /// For each class of targets, its options in order. A class of values has none.
    pub options_of: Vec<Vec<u32>>,
    pub targets: Vec<u32>,
}

/// Each candidate's difference as an integer, or `None` if they have no short common unit.
fn differences(candidates: &[Candidate]) -> Option<Vec<i128>> {
    let list = List::from_iter(candidates.iter().map(|one| one.difference.abs()));
    let Values::Scaled(scaled) = &list.0 else {
        return None;
    };
    let short = |place| {
        i128::try_from(scaled.numerators.get(place)?)
            .ok()
            .filter(|difference| difference >> DIFFERENCE_BITS == 0)
    };
    (0..candidates.len()).map(short).collect()
}

/// The class that stands for all that are joined with `class`.
fn root(parents: &mut [usize], mut class: usize) -> usize {
    while parents[class] != class {
        parents[class] = parents[parents[class]];
        class = parents[class];
    }
    class
}

impl Puzzle {
    /// The separate puzzles, the smallest first; and whether their scores hold the differences.
    pub fn all(
        classes: &Classes,
        candidates: &[Candidate],
        is_one_list: bool,
    ) -> (Vec<Puzzle>, bool) {
        let first_value = classes.targets.len();
        let used = |place: usize| {
            let picks = &candidates[place].picks;
            let targets = picks.targets.iter().map(|&pick| pick as usize);
            let values = picks.values.iter();
            targets.chain(values.map(move |&pick| first_value + pick as usize))
        };
        let all_classes = classes.targets.iter().chain(&classes.values);
        let rows = Vec::from_iter(all_classes.map(|class| class.free.len() as u32));
        let mut parents = Vec::from_iter(0..rows.len());
        for (place, candidate) in candidates.iter().enumerate() {
            for class in used(place) {
                let joined = root(&mut parents, class);
                parents[joined] = root(&mut parents, candidate.picks.targets[0] as usize);
            }
        }
        let differences = differences(candidates);
        let score = |place: usize| {
            let picks = &candidates[place].picks;
            let (values, targets) = (picks.values.len() as i64, picks.targets.len() as i64);
            // Within one list all rows are values, and what counts first is the match itself.
            let (values, targets) = if is_one_list {
                (values + targets, 1)
            } else {
                (values, targets)
            };
            Score {
                targets: PARTS * targets,
                matches: PARTS,
                values: -PARTS * values,
                difference: differences.as_ref().map_or(0, |all| -all[place]),
            }
        };
        let per_target =
            |place: usize| score(place).for_each_of(candidates[place].picks.targets.len() as i64);
        let mut order = Vec::from_iter(0..candidates.len());
        order.plain_sort_by_key(|&place| Reverse(per_target(place)));
        // For each class, its puzzle if it is a root, and its place in its puzzle.
        let mut puzzle_of = vec![None; rows.len()];
        let mut places = vec![None; rows.len()];
        let mut puzzles: Vec<Puzzle> = Vec::new();
        for place in order {
            let root = root(&mut parents, candidates[place].picks.targets[0] as usize);
            let number = *puzzle_of[root].get_or_insert(puzzles.len());
            puzzles.resize_with(puzzles.len().max(number + 1), Puzzle::default);
            let puzzle = &mut puzzles[number];
            let start = puzzle.needs.len() as u32;
            for same in Vec::from_iter(used(place)).chunk_by(usize::eq) {
                let is_target = same[0] < first_value;
                let class = *places[same[0]]
                    .get_or_insert_with(|| puzzle.add_class(rows[same[0]], is_target));
                puzzle.needs.push(Need {
                    class,
                    rows: same.len() as u32,
                });
                puzzle.options_of[class as usize]
                    .extend(is_target.then_some(puzzle.options.len() as u32));
            }
            puzzle.spans.push(start..puzzle.needs.len() as u32);
            puzzle.options.push(Choice {
                candidate: place as u32,
                score: score(place),
                per_target: per_target(place),
            });
        }
        puzzles.plain_sort_by_key(|puzzle| puzzle.options.len());
        (puzzles, differences.is_some())
    }

    fn add_class(&mut self, rows: u32, is_target: bool) -> u32 {
        let class = self.rows.len() as u32;
        self.rows.push(rows);
        self.options_of.push(Vec::new());
        self.targets.extend(is_target.then_some(class));
        class
    }

    #[inline]
    pub fn needs(&self, option: u32) -> &[Need] {
        let Range { start, end } = self.spans[option as usize];
        &self.needs[start as usize..end as usize]
    }

    #[inline]
    pub fn fits(&self, option: u32, free: &[u32]) -> bool {
        self.needs(option)
            .iter()
            .all(|need| free[need.class as usize] >= need.rows)
    }

    pub fn take(&self, option: u32, free: &mut [u32]) {
        self.needs(option)
            .iter()
            .for_each(|need| free[need.class as usize] -= need.rows);
    }

    pub fn give_back(&self, option: u32, free: &mut [u32]) {
        self.needs(option)
            .iter()
            .for_each(|need| free[need.class as usize] += need.rows);
    }

    pub fn score(&self, chosen: &[u32]) -> Score {
        chosen.iter().fold(Score::default(), |total, &option| {
            total + self.options[option as usize].score
        })
    }

    /// Adds each of `options` in turn to the `chosen`, as often as it fits.
    pub fn fill(
        &self,
        options: impl Iterator<Item = u32>,
        free: &mut [u32],
        chosen: &mut Vec<u32>,
    ) {
        for option in options {
            while self.fits(option, free) {
                self.take(option, free);
                chosen.push(option);
            }
        }
    }

    pub fn greedy(&self) -> Vec<u32> {
        let (mut chosen, mut free) = (Vec::new(), self.rows.clone());
        self.fill(0..self.options.len() as u32, &mut free, &mut chosen);
        chosen
    }
}
