//! Divides an equation among shards by pieces.
//!
//! Finer pieces can be dealt out more evenly, but together they cost more than the whole. So ever
//! finer cuttings are priced, both by their slowest shard's count and by their longest shard's list.

use super::context::{Context, SolutionVisitor, Work};
use super::weighing::CountPlanner;
use super::whole;
use crate::error::Error;
use crate::number::Word;
use crate::plan::Question;
use crate::plan::constants::{PLANNING, SOLUTION, UNNOTICED};
use crate::problem::{Equation, Piece};
use crate::settings::Settings;
use std::{cmp::Reverse, collections::BinaryHeap};

/// Pieces for each shard beyond which shards come out even enough.
const PIECES_PER_SHARD: usize = 16;
/// The most pieces of a cutting that are planned. The others are taken to cost their average.
const PRICED_PIECES: usize = 12;
/// Steps that finding one cutting's pieces may take, which bounds their memory.
const MOST_STEPS: usize = 1 << 22;
/// Nanoseconds for each step.
const STEP: f64 = 50.0;

struct Dealt {
    piece: Piece,
    /// Zero-based.
    shard: usize,
    /// Estimated nanoseconds to plan and count it.
    cost: f64,
}

pub(super) struct Cutting {
    pieces: Vec<Dealt>,
    /// What the slowest shard's count takes.
    pub cost: f64,
    /// The largest share of the solutions that any shard has.
    share: f64,
}

impl Cutting {
    fn of(pieces: Vec<Dealt>, shards: usize) -> Cutting {
        let largest = |load: fn(&Dealt) -> f64| {
            let mut loads = vec![0.0; shards.min(pieces.len())];
            pieces.iter().for_each(|own| loads[own.shard] += load(own));
            loads.into_iter().fold(0.0, f64::max)
        };
        let all: f64 = pieces.iter().map(|own| own.piece.solutions()).sum();
        Cutting {
            cost: largest(|own| own.cost),
            share: largest(|own| own.piece.solutions()) / all.max(f64::MIN_POSITIVE),
            pieces,
        }
    }

    /// The best that costs at most `most`, of those found in about `budget` nanoseconds.
    pub fn best<W: Word>(
        equation: &Equation,
        planner: &mut CountPlanner<W>,
        usual: &Settings,
        budget: f64,
        most: f64,
    ) -> Result<Option<Cutting>, Error> {
        let (shards, longest) = (usual.shard.count(), equation.longest_list());
        let (mut cuttings, deadline) = (Vec::new(), planner.spent + budget);
        let finer = |parts: &usize| Some(parts + parts.div_ceil(3));
        for parts in std::iter::successors(Some(2), finer).take_while(|&parts| parts <= 2 * longest)
        {
            let allowed = MOST_STEPS.min(((deadline - planner.spent) / STEP) as usize);
            let mut left = allowed;
            let Some(pieces) = equation.pieces(parts, &mut left) else {
                break;
            };
            planner.spent += STEP * (allowed - left) as f64;
            if pieces.len() < shards && parts < longest.min(2 * shards) {
                continue;
            }
            let crossed = pieces.iter().filter(|piece| piece.is_crossed()).count();
            let is_fine = crossed.max(pieces.len() / 8) >= PIECES_PER_SHARD * shards;
            let mut pieces = deal(pieces, shards);
            price(
                &mut pieces,
                equation,
                (planner, deadline),
                &usual.unsharded(),
            )?;
            cuttings.push(Cutting::of(pieces, shards));
            if is_fine {
                break;
            }
        }
        // Halving the list's time is worth as much as halving the count's.
        let score = |cutting: &Cutting| (cutting.cost + UNNOTICED) * cutting.share;
        cuttings.retain(|cutting| cutting.cost <= most);
        Ok(cuttings
            .into_iter()
            .min_by(|one, other| score(one).total_cmp(&score(other))))
    }

    /// This shard's part of the equation of that `size`. Each piece is planned only when its turn
    /// comes, so that one at a time holds memory.
    pub fn plan<W: Word>(
        mut self,
        (equation, size): (Equation, String),
        mut planner: CountPlanner<W>,
        question: Question,
        settings: &Settings,
    ) -> Work {
        self.pieces
            .retain(|own| own.shard == settings.shard.first_unit(0));
        let cost: f64 = self.pieces.iter().map(|own| own.cost).sum();
        let length = |own: &Dealt| match question {
            Question::Weight => own.cost,
            _ => own.cost + SOLUTION * own.piece.solutions(),
        };
        let (lengths, settings): (Vec<f64>, _) = (
            self.pieces.iter().map(length).collect(),
            settings.unsharded(),
        );
        let run = move |context: &mut Context, visit: SolutionVisitor| {
            context.in_steps(&lengths, |context, index| {
                let piece = equation.piece(&self.pieces[index].piece);
                let work = match question {
                    Question::Weight => planner.plan(&piece, &settings),
                    _ => whole(piece, question, &settings),
                };
                work?.run(context, visit)
            })
        };
        let size = format!("one shard's pieces of {size}");
        match question {
            Question::Weight => Work::checked([cost; 2], size, run),
            // A search may end in the first piece, and a list's work may all be put down to its output.
            _ => Work::new([cost, 0.0], size, run),
        }
    }
}

/// Each piece, from the most solutions down, goes to the shard that has fewest so far.
fn deal(pieces: Vec<Piece>, shards: usize) -> Vec<Dealt> {
    let mut dealt = Vec::with_capacity(pieces.len());
    // Counting costs most in the pieces that the window's ends cross, so those are dealt apart.
    let (crossed, inside): (Vec<Piece>, Vec<Piece>) =
        pieces.into_iter().partition(Piece::is_crossed);
    for mut pieces in [crossed, inside] {
        pieces.sort_by(|one, other| other.solutions().total_cmp(&one.solutions()));
        // The bits of positive floats order as the floats do.
        let mut loads: BinaryHeap<Reverse<(u64, usize)>> = (0..shards.min(pieces.len()))
            .map(|shard| Reverse((0, shard)))
            .collect();
        // Even a piece with few solutions takes time to count.
        let floor = pieces
            .first()
            .map_or(0.0, |largest| largest.solutions() / 4.0);
        for piece in pieces {
            let Reverse((load, shard)) = loads.pop().expect("each load is put back");
            let load = f64::from_bits(load) + floor + piece.solutions();
            loads.push(Reverse((load.to_bits(), shard)));
            dealt.push(Dealt {
                piece,
                shard,
                cost: PLANNING,
            });
        }
    }
    dealt
}

/// Sets the costs of the crossed pieces from the plans of a few: at least one, whatever the `deadline`.
fn price<W: Word>(
    pieces: &mut [Dealt],
    equation: &Equation,
    (planner, deadline): (&mut CountPlanner<W>, f64),
    settings: &Settings,
) -> Result<(), Error> {
    let crossed = pieces.partition_point(|own| own.piece.is_crossed());
    let (mut priced, stride) = (Vec::new(), crossed.div_ceil(PRICED_PIECES).max(1));
    for place in (stride / 2..crossed).step_by(stride) {
        let before = planner.spent;
        let work = planner.plan(&equation.piece(&pieces[place].piece), settings)?;
        priced.push((place, work.cost + planner.spent - before));
        if planner.spent > deadline {
            break;
        }
    }
    let average = priced.iter().map(|(_, cost)| cost).sum::<f64>() / priced.len() as f64;
    pieces[..crossed]
        .iter_mut()
        .for_each(|own| own.cost = average);
    priced
        .into_iter()
        .for_each(|(place, cost)| pieces[place].cost = cost);
    Ok(())
}
