//! Describes which units of a job are to be done, and by how many threads.
//!
//! A *job* is work cut into numbered *units*. A machine may do only some of the units, so those are numbered
//! again from zero, as *turns*.

use super::job::Job;
use super::monitor::Monitor;
use std::{panic, thread::ScopedJoinHandle};

pub(super) struct Turns<'a> {
    pub job: &'a dyn Job,
    /// The number of units to be done.
    pub turns: usize,
    pub threads: usize,
    pub monitor: &'a Monitor,
    /// Gives the number of the unit that a turn stands for.
    pub unit: &'a (dyn Fn(usize) -> usize + Sync),
    /// Reports progress, given the number of turns that are done so far.
    pub finished: &'a (dyn Fn(usize) + Sync),
}

pub(super) fn join_all<T>(workers: Vec<ScopedJoinHandle<T>>) -> impl Iterator<Item = T> {
    workers.into_iter().map(|worker| {
        worker
            .join()
            .unwrap_or_else(|panic| panic::resume_unwind(panic))
    })
}
