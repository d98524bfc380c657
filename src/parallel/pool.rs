//! A parallel map, for a few large tasks that return their results.

use super::monitor::Monitor;
use super::turns::join_all;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::thread;

#[derive(Clone)]
pub(crate) struct Pool {
    pub threads: usize,
    pub monitor: Monitor,
}

impl Pool {
    /// `task` of each input, in order; or a break if the run was cancelled.
    pub fn map<T: Send, R: Send>(
        &self,
        inputs: impl ExactSizeIterator<Item = T> + Send,
        task: impl Fn(T) -> R + Sync,
    ) -> ControlFlow<(), Vec<R>> {
        let threads = self.threads.min(inputs.len());
        let inputs = Mutex::new(inputs.enumerate());
        let next = || inputs.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || -> Vec<(usize, R)> {
            let own = std::iter::from_fn(next).take_while(|_| self.monitor.poll().is_continue());
            own.map(|(place, input)| (place, task(input))).collect()
        };
        let mut results = if threads <= 1 {
            work()
        } else {
            thread::scope(|scope| {
                join_all((0..threads).map(|_| scope.spawn(work)).collect())
                    .flatten()
                    .collect()
            })
        };
        self.monitor.poll()?;
        results.sort_by_key(|(place, _)| *place);
        ControlFlow::Continue(results.into_iter().map(|(_, result)| result).collect())
    }
}
