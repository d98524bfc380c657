//! Runs jobs: numbered work units that threads and shards divide.

mod job;
mod monitor;
mod runner;
mod schedule;
mod shard;
mod stream;
mod tally;

pub(crate) use job::{Flow, GO_ON, Inline, Interleaved, Job, Mapped, Sink, Stage, Worker};
pub use monitor::Monitor;
pub(crate) use runner::{Consumer, Runner};
pub use shard::Shard;
