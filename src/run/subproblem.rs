//! Runs one method on one subproblem.
//!
//! A *subproblem* has a list of distinct integers for each term, and a range of accepted sums. A *tuple* picks
//! one value for each term. A *hit* is a tuple whose sum is in that range, and its *weight* is the number of
//! solutions that it stands for. A *shard* is one machine's part of a problem.

use super::context::{Context, Outcome};
use crate::engine::gold_sharir::{Parameters, SMALLEST_TILE};
use crate::error::Error;
use crate::method::reduce::Method;
use crate::number::Word;
use crate::parallel::Consumer;
use crate::subproblem::{Admits, Subproblem};
use dashu_int::IBig;
use std::ops::ControlFlow;

/// The consumer for work that only adds up weights, and so reports no tuples.
pub(super) const NO_TUPLES: Consumer = Consumer::Tally(&|_, _| ());

/// If `tuples` is given, sends the hits to its consumer and returns what the consumer has tallied.
/// Otherwise returns the total weight of the hits.
pub(super) fn run<W: Word>(
    subproblem: &Subproblem<W>,
    method: &Method,
    tuples: Option<(Admits, Consumer)>,
    context: &mut Context,
) -> Outcome<IBig> {
    // All shards plan for the default memory limit so that they agree, and this machine may have another
    // limit.
    let limit = context.machine.memory_limit;
    let method = method.within(subproblem, limit).ok_or_else(|| {
        let mut larger =
            std::iter::successors(Some(limit), |limit| limit.checked_add(1 + limit / 8));
        let least = larger.find(|&limit| method.within(subproblem, limit).is_some());
        Error::MemoryLimit {
            limit,
            least: least.unwrap_or(usize::MAX),
            job: format!("the partial sums of {} terms", subproblem.terms.len()),
        }
    })?;
    context.stats.integer_type = W::NAME;
    let boxes = method.boxes();
    context.stats.table = boxes.map(|boxes| (boxes.table.box_size(), boxes.table.segment_size()));
    let context = &mut context.inner();
    context.thread_bytes = boxes.map_or(0, Parameters::tile_bytes);
    if let Some(blocks) = boxes.and_then(|boxes| boxes.tile)
        && blocks > SMALLEST_TILE
        && context.thread_bytes > limit
    {
        let (least, job) = (
            context.thread_bytes,
            format!("a tile of {blocks} blocks a side"),
        );
        return Err(Error::MemoryLimit { limit, least, job }.into());
    }
    let backend = context.machine.backend;
    match tuples {
        None => context.schedule(NO_TUPLES, |scheduler| {
            method.weigh(subproblem, backend, scheduler)
        }),
        Some((admits, consumer)) => context.schedule(consumer, |scheduler| {
            method.enumerate(subproblem, admits, backend, scheduler)?;
            ControlFlow::Continue(std::mem::take(&mut scheduler.totals.tally).total())
        }),
    }
}
