//! The units of one job that are to be done.

use super::job::Job;
use super::monitor::Monitor;
use std::{panic, thread::ScopedJoinHandle};

pub(super) struct Turns<'a> {
    pub job: &'a dyn Job,
    /// The number of units to be done.
    pub turns: usize,
    pub threads: usize,
    pub monitor: &'a Monitor,
    /// The unit of a turn.
    pub unit: &'a (dyn Fn(usize) -> usize + Sync),
    /// Takes the number of turns that are done.
    pub finished: &'a (dyn Fn(usize) + Sync),
}

pub(super) fn join_all<T>(workers: Vec<ScopedJoinHandle<T>>) -> impl Iterator<Item = T> {
    workers.into_iter().map(|worker| {
        worker
            .join()
            .unwrap_or_else(|panic| panic::resume_unwind(panic))
    })
}
