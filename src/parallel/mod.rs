//! Spreads work over threads, with progress and cancellation.
//!
//! A [`Job`] is work cut into *units* that can be done in any order, such as "values 32 to 47 of one list".
//! Threads take the units in turn. A *hit* is a combination of values that a unit finds. Hits are handed on in
//! the order of their units, so the output is the same at every thread count.

mod job;
mod monitor;
mod pool;
mod progress;
mod scheduler;
mod stream;
mod tally;
mod turns;

pub(crate) use job::{Flow, GO_ON, Inline, Interleaved, Job, Mapped, Sink, Stage, Worker};
pub use monitor::Monitor;
pub(crate) use pool::Pool;
pub(crate) use progress::Progress;
pub(crate) use scheduler::{Consumer, Scheduler, Share};
