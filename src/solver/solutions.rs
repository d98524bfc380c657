//! Solutions as an iterator. The search runs on a thread of its own, a little ahead of the caller.

use crate::error::Error;
use crate::parallel::{Flow, GO_ON, Monitor};
use crate::problem::Solution;
use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::Poll;
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{fmt, iter::FusedIterator, panic};

/// Solutions that the search may be ahead by.
const LEAD: usize = 1024;

/// An iterator over solutions, from [`Solver::solutions`](crate::Solver::solutions).
///
/// An error is its last item. Dropping it stops the search and waits for its threads.
pub struct Solutions<T = Solution> {
    shared: Arc<Shared<T>>,
    /// Taken from the queue together, so that most items need no lock.
    taken: VecDeque<T>,
    stopper: Monitor,
    thread: Option<JoinHandle<Result<(), Error>>>,
}

struct Shared<T> {
    /// The items that wait, and whether either side has finished.
    queue: Mutex<(VecDeque<T>, bool)>,
    changed: Condvar,
}

impl<T> Shared<T> {
    fn lock(&self) -> MutexGuard<'_, (VecDeque<T>, bool)> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn push(&self, item: T) -> Flow {
        let is_full = |(items, is_over): &mut (VecDeque<T>, bool)| items.len() >= LEAD && !*is_over;
        let mut queue = self
            .changed
            .wait_while(self.lock(), is_full)
            .unwrap_or_else(PoisonError::into_inner);
        queue.0.push_back(item);
        if queue.0.len() == 1 {
            self.changed.notify_all();
        }
        if queue.1 { Flow::Break(()) } else { GO_ON }
    }

    fn finish(&self) {
        self.lock().1 = true;
        self.changed.notify_all();
    }
}

/// Tells the caller that the search is over, even if it panicked.
struct Finisher<T>(Arc<Shared<T>>);

impl<T> Drop for Finisher<T> {
    fn drop(&mut self) {
        self.0.finish();
    }
}

impl<T: Send + 'static> Solutions<T> {
    /// `search` must stop when `stopper` is cancelled.
    pub(crate) fn spawn(
        stopper: Monitor,
        search: impl FnOnce(&mut dyn FnMut(T) -> Flow) -> Result<(), Error> + Send + 'static,
    ) -> Self {
        let shared = Arc::new(Shared {
            queue: Mutex::new((VecDeque::new(), false)),
            changed: Condvar::new(),
        });
        let finisher = Finisher(Arc::clone(&shared));
        Solutions {
            shared,
            taken: VecDeque::new(),
            stopper,
            thread: Some(thread::spawn(move || {
                let finisher = finisher;
                search(&mut |item| finisher.0.push(item))
            })),
        }
    }
}

impl<T> Solutions<T> {
    /// Like `next`, but waits for at most `patience`, so that the caller can attend to other things.
    pub fn next_within(&mut self, patience: Duration) -> Poll<Option<Result<T, Error>>> {
        if self.taken.is_empty() {
            let is_idle =
                |(items, is_over): &mut (VecDeque<T>, bool)| items.is_empty() && !*is_over;
            let waited =
                self.shared
                    .changed
                    .wait_timeout_while(self.shared.lock(), patience, is_idle);
            let (items, is_over) = &mut *waited.unwrap_or_else(PoisonError::into_inner).0;
            if items.is_empty() && !*is_over {
                return Poll::Pending;
            }
            std::mem::swap(items, &mut self.taken);
            self.shared.changed.notify_all();
        }
        Poll::Ready(self.taken.pop_front().map(Ok).or_else(|| {
            let ended = self.thread.take()?.join();
            ended
                .unwrap_or_else(|panic| panic::resume_unwind(panic))
                .err()
                .map(Err)
        }))
    }
}

impl<T> Iterator for Solutions<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Poll::Ready(item) = self.next_within(Duration::from_secs(3600)) {
                return item;
            }
        }
    }
}

impl<T> FusedIterator for Solutions<T> {}

impl<T> Drop for Solutions<T> {
    fn drop(&mut self) {
        self.stopper.cancel();
        self.shared.finish();
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

impl<T> fmt::Debug for Solutions<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions").finish_non_exhaustive()
    }
}
