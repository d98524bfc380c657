//! Takes only the matches that luck would seldom give, the simplest first.
//!
//! In a *round*, a `survey` of each group asks its unmatched targets for a match (`explain`), and for the `luck` of
//! finding one by chance. The *stage* says how many *shapes*, or ways to choose rows, are tried. One `rule` then
//! weighs the answers of all groups together, and the matches that it accepts (that *stand*) take their rows out.
//! Fewer rows make fewer sums, so each match makes the others surer. When a round brings nothing, the next stage
//! begins.

mod explain;
mod habits;
mod luck;
mod rule;
mod survey;

use super::budget::Budget;
use super::ledger::{Ledger, Outcome, Rows};
use super::references::Memos;
use super::sides::Side;
use crate::{Error, sorting::PlainSort};
use explain::{Answer, Stage};
use habits::Habits;
use rule::{FALSE_SHARE, Rule};
use survey::Survey;

/// The tolerance opens in steps, each so many times as wide as the last. A match that misses by a cent then
/// need not bear the luck of a wide tolerance.
const WIDENING: f64 = 16.0;
/// Each wider tolerance lags this many shapes behind, so that a simple exact match goes before a near one.
const SHAPES_AHEAD: usize = 4;

struct Rounds<'a> {
    budget: Budget<'a>,
    rule: Rule,
    /// For each row that is taken, the place of its match in the `outcome`.
    owners: Vec<Option<usize>>,
    outcome: Outcome,
}

/// The likely matches among the rows that `memos` bring together, and then within these `groups`.
pub(super) fn settle(
    ledger: &Ledger,
    memos: &Memos,
    groups: &[Rows],
    budget: Budget,
) -> Result<Outcome, Error> {
    let habits = &Habits::of(ledger);
    let mut rounds = Rounds {
        budget,
        rule: Rule::default(),
        owners: vec![None; ledger.rows.len()],
        outcome: Outcome::default(),
    };
    let leeways = ledger.units.iter().map(|&units| ledger.leeway(units, 0));
    let (widest, narrowest) = (leeways.fold(0.0, f64::max), 4.0 * habits.step as f64);
    let wider = |&slack: &f64| (slack + 1.0 <= widest).then(|| narrowest.max(slack * WIDENING));
    // No other match may take the rows that memos bring together. In the end further values may join them,
    // since a memo may name only some.
    let is_bound = |row: usize| memos.bound.contains(&row);
    let unbound = groups.iter().map(|group| group.only(|row| !is_bound(row)));
    let may_join = |row: usize| is_bound(row) || ledger.rows[row].side == Side::Values;
    let joined = groups.iter().map(|group| group.only(may_join));
    for (groups, are_named) in [
        (memos.named.clone(), true),
        (unbound.collect(), false),
        (joined.collect(), false),
    ] {
        let mut surveys = Vec::from_iter(groups.into_iter().map(Survey::of));
        let (mut progress, mut may_find_more) = (0_usize, true);
        while std::mem::take(&mut may_find_more) {
            // Each stage scans the simpler shapes again, so the late ones add several at a time.
            progress += 1 + progress / 6;
            for (place, slack) in std::iter::successors(Some(0.0), wider).enumerate() {
                let shapes = progress.saturating_sub(SHAPES_AHEAD * place);
                let stage = Stage {
                    ledger,
                    habits,
                    memos,
                    shapes,
                    slack,
                    are_named,
                };
                while shapes > 0 && rounds.round(&mut surveys, &stage)? {}
                may_find_more |= shapes == 0 || answers(&surveys).any(|one| one.may_find_more);
            }
        }
    }
    let is_open = |&target: &usize| rounds.owners[target].is_none();
    rounds.outcome.left_to_luck.retain(is_open);
    Ok(rounds.outcome)
}

fn answers(surveys: &[Survey]) -> impl Iterator<Item = &Answer> {
    surveys.iter().flat_map(|survey| &survey.answers)
}

impl Rounds<'_> {
    /// Takes the matches of this `stage` that stand, and says whether another round may bring more.
    fn round(&mut self, surveys: &mut [Survey], stage: &Stage) -> Result<bool, Error> {
        let waiting = surveys.iter().map(|survey| survey.rows.targets.len()).sum();
        for survey in &mut *surveys {
            survey.update(stage, &self.owners, waiting, &mut self.budget)?;
        }
        let mut answers = Vec::from_iter(answers(surveys));
        answers.plain_sort_by(|one, other| one.luck.total_cmp(&other.luck));
        let (standing, doubted) = answers.split_at(self.rule.standing(&answers));
        for answer in doubted {
            if answer.luck > FALSE_SHARE || answer.hit.is_some() {
                self.outcome.left_to_luck.insert(answer.target);
            }
        }
        let pairings = &mut self.outcome.pairings;
        let earlier = pairings.len();
        for hit in standing.iter().flat_map(|answer| &answer.hit) {
            // If another match of this round has taken a row, the two have competed for it.
            match hit.rows.all().find_map(|row| self.owners[row]) {
                Some(owner) => pairings[owner].is_tied |= pairings[owner].rows != hit.rows,
                None => {
                    for row in hit.rows.all() {
                        self.owners[row] = Some(pairings.len());
                    }
                    pairings.push(hit.clone());
                }
            }
        }
        Ok(pairings.len() > earlier && self.budget.left > 0.0)
    }
}
