//! How shards divide an equation.
//!
//! The division depends on the problem alone: not on the question, the memory limit or the machine.
//! So a shard's count is the length of its list. There are three ways, tried in this order.
//!
//! 1. If visiting every solution costs little more than counting, shards take an engine's units
//!    in turn, and count by visiting.
//! 2. Otherwise the equation is cut into pieces, which are dealt out by their size.
//! 3. If even one shard's pieces would cost more than the whole, the first shard does it all.

use super::context::Work;
use super::{enumeration, whole};
use crate::error::Error;
use crate::number::Word;
use crate::plan::constants::PLANNING;
use crate::plan::{self, Approach, Question};
use crate::problem::{Equation, Piece};
use crate::settings::Settings;
use std::{cmp::Reverse, collections::BinaryHeap};

/// Nanoseconds that nobody notices. A shard may be slower than the whole job by this much.
const UNNOTICED: f64 = 2e6;
/// Pieces for each shard beyond which shards come out even enough.
const PIECES_PER_SHARD: usize = 16;
/// Pieces that are planned to estimate them all.
const SAMPLED_PIECES: usize = 6;
/// Steps that finding the pieces may take, and the nanoseconds for each.
const MOST_STEPS: usize = 1 << 21;
const CUTTING_STEP: f64 = 50.0;

const UNDIVIDED: &str =
    "shards cannot divide this job: the first does all of it, and the others nothing";
const POORLY_DIVIDED: &str =
    "this count gains little from shards: each takes far more than its share of the time";

pub(super) fn plan<W: Word>(
    equation: Equation,
    question: Question,
    settings: &Settings,
) -> Result<Work, Error> {
    let Some(subproblem) = equation.subproblem::<W>().trimmed() else {
        return Ok(Work::nothing());
    };
    let (usual, shards) = (settings.machine_independent(), settings.shard.count());
    let counting = whole(equation.clone(), Question::Weight, &usual.unsharded())?;
    let whole_cost = counting.cost + counting.planning;
    drop(counting);
    if !subproblem.terms.is_empty()
        && equation.idle_choices() == 1.0
        && usual.engine != crate::Engine::Convolution
    {
        let visiting = plan::choose_among(&subproblem, Question::Count, &usual, &|own| {
            own != Approach::Convolution
        })?;
        if visiting.cost <= 1.5 * whole_cost + UNNOTICED {
            let question = if question == Question::Weight {
                Question::Count
            } else {
                question
            };
            return enumeration::plan::<W>(equation, question, settings, Some(visiting.approach));
        }
    }
    drop(subproblem);
    let cuttings = cuttings(&equation, whole_cost, shards, &usual.unsharded())?;
    // The finest that is nearly the cheapest, since finer pieces divide a list more evenly.
    let cheapest = cuttings
        .iter()
        .map(|(cost, _)| *cost)
        .fold(f64::INFINITY, f64::min);
    let most = (1.3 * cheapest).min(whole_cost) + UNNOTICED;
    let Some((cost, pieces)) = cuttings.into_iter().rfind(|(cost, _)| *cost <= most) else {
        let own = match settings.shard.first_unit(0) {
            0 => whole(equation, question, &settings.unsharded())?,
            _ => Work::nothing(),
        };
        return Ok(own.noting(UNDIVIDED));
    };
    let own = deal(&pieces, settings)
        .into_iter()
        .map(|piece| equation.piece(piece));
    let work = in_turn(own.collect(), question, settings.unsharded())?;
    let is_poor = question == Question::Weight
        && cost > whole_cost * (3.0 / shards as f64).max(0.5) + 10.0 * UNNOTICED;
    Ok(if is_poor {
        work.noting(POORLY_DIVIDED)
    } else {
        work
    })
}

/// Ever finer ways to cut the equation, each with what counting one shard's pieces would cost.
/// Looking for them takes only a part of `whole_cost`, the cost of counting it uncut.
fn cuttings(
    equation: &Equation,
    whole_cost: f64,
    shards: usize,
    settings: &Settings,
) -> Result<Vec<(f64, Vec<Piece>)>, Error> {
    let (mut cuttings, mut budget) = (Vec::new(), whole_cost / 8.0 + UNNOTICED);
    let finer = |parts: &usize| Some(parts + parts.div_ceil(3));
    let longest = equation.longest_list();
    for parts in std::iter::successors(Some(2), finer).take_while(|&parts| parts <= 2 * longest) {
        let Some(pieces) = equation.pieces(parts, MOST_STEPS.min((budget / CUTTING_STEP) as usize))
        else {
            break;
        };
        // A piece wholly inside the window is counted by one multiplication.
        let crossed: Vec<&Piece> = pieces
            .iter()
            .filter(|piece| piece.window != [0.0, 1.0])
            .collect();
        if pieces.len() < shards && parts < longest.min(2 * shards) {
            continue;
        }
        let (mut costs, stride) = (Vec::new(), crossed.len().div_ceil(SAMPLED_PIECES).max(1));
        for piece in crossed.iter().skip(stride / 2).step_by(stride) {
            let work = whole(equation.piece(piece), Question::Weight, settings)?;
            // A piece is planned once to be priced, and again when its turn comes.
            costs.push(work.cost + 2.0 * work.planning);
            budget -= work.planning;
            if budget < 0.0 {
                break;
            }
        }
        let each = costs.iter().sum::<f64>() / costs.len().max(1) as f64;
        let cost = each * crossed.len().div_ceil(shards) as f64
            + PLANNING * (pieces.len() - crossed.len()) as f64 / shards as f64;
        let is_fine = crossed.len().max(pieces.len() / 8) >= PIECES_PER_SHARD * shards;
        cuttings.push((cost, pieces));
        if is_fine || budget < 0.0 {
            break;
        }
    }
    Ok(cuttings)
}

/// This shard's pieces. Each piece, from the largest down, goes to the shard that has least so far.
fn deal<'a>(pieces: &'a [Piece], settings: &Settings) -> Vec<&'a Piece> {
    // Sums crowd in the middle of a piece's range; this is the share of them below a point.
    let below = |point: f64| point * point * (3.0 - 2.0 * point);
    let solutions = |piece: &Piece| {
        let [low, high] = piece.window;
        let middle = low.midpoint(high);
        piece.tuples
            * (below(high) - below(low))
                .max(6.0 * middle * (1.0 - middle) * (high - low))
                .max(f64::MIN_POSITIVE)
    };
    // Counting costs most in the pieces that the window's ends cross, so those are dealt apart.
    let (inside, crossed): (Vec<&Piece>, Vec<&Piece>) =
        pieces.iter().partition(|piece| piece.window == [0.0, 1.0]);
    let mut own = Vec::new();
    for mut pieces in [crossed, inside] {
        pieces.sort_by(|one, other| solutions(other).total_cmp(&solutions(one)));
        let shards = 0..settings.shard.count().min(pieces.len());
        // The bits of positive floats order as the floats do.
        let mut loads: BinaryHeap<Reverse<(u64, usize)>> =
            shards.map(|shard| Reverse((0, shard))).collect();
        let floor = pieces
            .first()
            .map_or(0.0, |largest| solutions(largest) / 4.0);
        for piece in pieces {
            if let Some(Reverse((load, shard))) = loads.pop() {
                own.extend((shard == settings.shard.first_unit(0)).then_some(piece));
                loads.push(Reverse((
                    (f64::from_bits(load) + floor + solutions(piece)).to_bits(),
                    shard,
                )));
            }
        }
    }
    own
}

/// Each piece is planned again when its turn comes, so that only one holds memory.
fn in_turn(pieces: Vec<Equation>, question: Question, settings: Settings) -> Result<Work, Error> {
    let (mut costs, mut overhead, mut size) = (Vec::new(), 0.0, String::new());
    for piece in &pieces {
        let work = whole(piece.clone(), question, &settings)?;
        costs.push(work.cost);
        if work.overhead > overhead {
            size = format!("{} pieces such as {}", pieces.len(), work.size);
        }
        overhead += work.overhead;
    }
    let estimates = [costs.iter().sum(), overhead];
    let run = move |context: &mut super::Context, visit: super::SolutionVisitor| {
        context.in_steps(&costs, |context, index| {
            whole(pieces[index].clone(), question, &settings)?.run(context, visit)
        })
    };
    // A search may well end in the first piece.
    Ok(match question {
        Question::Find => Work::new(estimates, size, run),
        _ => Work::checked(estimates, size, run),
    })
}
