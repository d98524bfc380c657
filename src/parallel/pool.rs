//! Applies a function to several inputs on several threads. It suits a few large tasks that return their results.

use super::job::Flow;
use super::monitor::Monitor;
use super::turns::join_all;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

#[derive(Clone)]
pub(crate) struct Pool {
    pub threads: usize,
    pub monitor: Monitor,
}

fn lock<T>(slot: &Mutex<T>) -> MutexGuard<'_, T> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    /// Applies `task` to each input, and returns the results in the order of the inputs. Returns a break if the
    /// run was cancelled.
    pub fn map<T: Send, R: Send>(
        &self,
        inputs: impl Iterator<Item = T>,
        task: impl Fn(T) -> R + Sync,
    ) -> ControlFlow<(), Vec<R>> {
        let slots: Vec<_> = inputs
            .map(|input| Mutex::new((Some(input), None)))
            .collect();
        self.for_each(slots.len(), &|place| {
            let (input, result) = &mut *lock(&slots[place]);
            *result = input.take().map(&task);
        })?;
        ControlFlow::Continue(
            slots
                .iter()
                .filter_map(|slot| lock(slot).1.take())
                .collect(),
        )
    }

    fn for_each(&self, count: usize, task: &(dyn Fn(usize) + Sync)) -> Flow {
        let next = AtomicUsize::new(0);
        let work = || {
            while self.monitor.poll().is_continue() {
                let place = next.fetch_add(1, Ordering::Relaxed);
                if place >= count {
                    break;
                }
                task(place);
            }
        };
        let helpers = self.threads.min(count).saturating_sub(1);
        thread::scope(|scope| {
            let helpers = (0..helpers).map(|_| scope.spawn(work)).collect();
            work();
            join_all(helpers).for_each(drop);
        });
        self.monitor.poll()
    }
}
