//! Takes only the matches that luck would seldom give, the simplest first.
//!
//! In a *round*, a `survey` of each group asks its open targets for a match of one stage of simplicity
//! (`explain`), and for their `luck`. One `rule` then weighs the answers of all groups together, and the matches
//! that stand take their rows out. Fewer rows make fewer sums, so each match makes the others surer. When a
//! round brings nothing, the next stage begins.

mod explain;
mod habits;
mod luck;
mod rule;
mod survey;

use super::budget::Budget;
use super::ledger::{Ledger, Outcome, Pairing, Rows};
use super::references::Memos;

use super::sides::Side;
use crate::Error;
use crate::sorting::PlainSort;
use explain::{Answer, Stage};
use habits::Habits;
use rule::{FALSE_SHARE, Rule, Trial};
use std::collections::HashMap;
use survey::Surveyor;

/// The tolerance is opened in stages, each so many times as wide as the last. A match that misses by a cent
/// then need not bear the luck of a wide tolerance.
const WIDENING: f64 = 16.0;
/// Each wider tolerance starts so many shapes after the last, so that an exact pair goes before one row that is near.
const SHAPES_AHEAD: usize = 4;

/// One group's answers, which hold for as long as its rows and its stage stay.
#[derive(Default)]
struct Survey {
    rows: usize,
    shapes: usize,
    answers: Vec<Answer>,
}

impl Survey {
    fn may_find_more(&self) -> bool {
        self.answers.iter().any(|answer| answer.may_find_more)
    }
}

struct Rounds<'a> {
    surveyor: Surveyor<'a>,
    budget: Budget<'a>,
    rule: Rule,
    is_open: Vec<bool>,
    outcome: Outcome,
    /// The widest slack and the most shapes at which a match stood.
    furthest: Stage,
}

/// The likely matches within these `groups`.
pub(super) fn settle(
    ledger: &Ledger,
    memos: &Memos,
    groups: &[Rows],
    budget: Budget,
) -> Result<Outcome, Error> {
    let habits = &Habits::of(ledger);
    let mut rounds = Rounds {
        surveyor: Surveyor {
            ledger,
            habits,
            memos,
        },
        budget,
        is_open: vec![false; ledger.rows.len()],
        outcome: Outcome::default(),
        rule: Rule::default(),
        furthest: Stage::default(),
    };
    groups
        .iter()
        .flat_map(Rows::all)
        .for_each(|row| rounds.is_open[row] = true);
    rounds.all_stages(memos.named.clone(), true)?;
    // The rows that memos bring together wait until the end, so that no other match takes them.
    let unnamed = groups
        .iter()
        .map(|group| group.only(|row| !memos.concern(row)));
    rounds.all_stages(unnamed.collect(), false)?;
    // A memo may name only some of its rows.
    let is_wanted = |row: usize| {
        ledger.rules.is_one_list || ledger.rows[row].side == Side::Values || memos.concern(row)
    };
    let with_memos = groups.iter().filter(|group| {
        group
            .all()
            .any(|row| rounds.is_open[row] && memos.concern(row))
    });
    rounds.all_stages(
        with_memos.map(|group| group.only(is_wanted)).collect(),
        false,
    )?;

    rounds.mark_ties(groups)?;
    rounds
        .outcome
        .left_to_luck
        .retain(|&target| rounds.is_open[target]);
    Ok(rounds.outcome)
}

impl Rounds<'_> {
    /// Goes through the stages, until no target can get further.
    fn all_stages(&mut self, mut groups: Vec<Rows>, are_named: bool) -> Result<(), Error> {
        let ledger = self.surveyor.ledger;
        let leeway = |&target: &usize| ledger.leeway(ledger.units[target], 0);
        let widest = groups
            .iter()
            .flat_map(|group| &group.targets)
            .map(leeway)
            .fold(0.0, f64::max);
        let step = self.surveyor.habits.step as f64;
        let wider = |&slack: &f64| {
            (slack + 1.0 <= widest).then(|| (slack * WIDENING).max(WIDENING.sqrt() * step))
        };
        let slacks = Vec::from_iter(std::iter::successors(Some(0.0), wider));
        let mut surveys = Vec::from_iter(
            slacks
                .iter()
                .map(|_| Vec::from_iter(groups.iter().map(|_| Survey::default()))),
        );
        for progress in 1_usize.. {
            let mut may_find_more = false;
            for (place, (&slack, surveys)) in slacks.iter().zip(&mut surveys).enumerate() {
                let shapes = progress.saturating_sub(SHAPES_AHEAD * place);
                let stage = Stage {
                    shapes,
                    slack,
                    are_named,
                };
                while shapes > 0 && self.round(&mut groups, surveys, stage)? {}
                may_find_more |= shapes == 0 || surveys.iter().any(Survey::may_find_more);
            }
            if !may_find_more {
                break;
            }
        }
        Ok(())
    }

    /// Takes the matches of this `stage` that stand, and says whether another round may bring more.
    fn round(
        &mut self,
        groups: &mut [Rows],
        surveys: &mut [Survey],
        stage: Stage,
    ) -> Result<bool, Error> {
        let mut waiting = 0;
        for group in &mut *groups {
            for side in Side::BOTH {
                group[side].retain(|&row| self.is_open[row]);
            }
            waiting += group.targets.len();
        }
        for (group, survey) in groups.iter().zip(&mut *surveys) {
            let is_unchanged = survey.rows == group.len();

            let is_current =
                is_unchanged && (survey.shapes == stage.shapes || !survey.may_find_more());
            if !is_current {
                // A hit that would stand alone holds its rows, and so does one row, which only an equal target wants.
                let holds = |answer: &Answer| {
                    answer.luck <= FALSE_SHARE || answer.hit.iter().all(|hit| hit.rows.len() == 2)
                };
                let mut known = std::mem::take(&mut survey.answers);
                known
                    .retain(|answer| is_unchanged && !answer.may_find_more && answer.hit.is_none());
                // Most of the work is kept for the rounds that follow.
                let share = 0.25 / waiting as f64;
                *survey = Survey {
                    rows: group.len(),
                    shapes: stage.shapes,
                    answers: self.surveyor.survey(
                        group,
                        stage,
                        &known,
                        holds,
                        share,
                        &mut self.budget,
                    )?,
                };
            }
        }
        let answers = || surveys.iter().flat_map(|survey| &survey.answers);
        let trial = |answer: &Answer| Trial {
            luck: answer.luck,
            matched: answer.hit.as_ref().map_or(0, |hit| hit.rows.targets.len()),
        };
        let most_luck = self.rule.most_luck(
            answers()
                .filter(|answer| answer.luck < 1.0)
                .map(trial)
                .collect(),
        );
        let doubtful = answers().filter(|answer| {
            answer.luck > most_luck && (answer.luck > FALSE_SHARE || answer.hit.is_some())
        });
        self.outcome
            .left_to_luck
            .extend(doubtful.map(|answer| answer.target));
        let mut standing = Vec::from_iter(
            answers().filter(|answer| answer.hit.is_some() && answer.luck <= most_luck),
        );
        standing.plain_sort_by(|one, other| one.luck.total_cmp(&other.luck));
        for hit in standing.iter().flat_map(|answer| &answer.hit) {
            if hit.rows.all().all(|row| self.is_open[row]) {
                hit.rows.all().for_each(|row| self.is_open[row] = false);
                self.outcome.pairings.push(hit.clone());
                self.furthest.shapes = self.furthest.shapes.max(stage.shapes);
                self.furthest.slack = self.furthest.slack.max(stage.slack);
            }
        }
        Ok(!standing.is_empty() && self.budget.left > 0.0)
    }

    /// Marks a match as tied if a target that is left over could have had one of its values, or a twin of it,
    /// in a match that is as good: no larger, no further off, and named if this one is.
    fn mark_ties(&mut self, groups: &[Rows]) -> Result<(), Error> {
        let (ledger, memos) = (self.surveyor.ledger, self.surveyor.memos);
        let amount = |&row: &usize| (ledger.rows[row].group, ledger.rows[row].rank);
        let is_asked = |row: usize| ledger.rows[row].side == Side::Values || self.is_open[row];
        let groups = Vec::from_iter(groups.iter().map(|group| group.only(is_asked)));
        let share = 1.0
            / groups
                .iter()
                .map(|group| group.targets.len())
                .sum::<usize>() as f64;
        let mut answers = Vec::new();
        for group in &groups {
            answers.extend(self.surveyor.survey(
                group,
                self.furthest,
                &[],
                |_| false,
                share,
                &mut self.budget,
            )?);
        }
        let mut rivals: HashMap<_, Vec<&Pairing>> = HashMap::new();
        for rival in answers.iter().flat_map(|answer| &answer.hit) {
            rival
                .rows
                .values
                .iter()
                .for_each(|row| rivals.entry(amount(row)).or_default().push(rival));
        }
        for pairing in &mut self.outcome.pairings {
            let competes = |rival: &Pairing, value: usize| {
                let dates = ledger
                    .rules
                    .dates_of(Side::Values, &ledger.span(&rival.rows.targets));
                dates.contains(&ledger.rows[value].date)
                    && rival.rows.len() <= pairing.rows.len()
                    && rival.difference.abs() <= pairing.difference.abs()
                    && (!memos.name(&pairing.rows)
                        || (memos.name(&rival.rows) && rival.rows.values.contains(&value)))
            };
            let is_contested = |value: &usize| {
                rivals
                    .get(&amount(value))
                    .into_iter()
                    .flatten()
                    .any(|rival| competes(rival, *value))
            };
            pairing.is_tied |= pairing.rows.values.iter().any(is_contested);
        }
        Ok(())
    }
}
