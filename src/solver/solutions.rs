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
/// Waking a thread costs as much as many solutions. So the caller first waits this long for a batch.
const BATCH_WAIT: Duration = Duration::from_micros(200);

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

struct Queue<T> {
    items: VecDeque<T>,
    /// The number of items that the caller last waited for.
    awaited: usize,
    /// Whether either side has finished.
    is_over: bool,
}

struct Shared<T> {
    queue: Mutex<Queue<T>>,
    changed: Condvar,
}

impl<T> Shared<T> {
    fn lock(&self) -> MutexGuard<'_, Queue<T>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn push(&self, item: T) -> Flow {
        let is_full = |queue: &mut Queue<T>| queue.items.len() >= LEAD && !queue.is_over;
        let mut queue = self
            .changed
            .wait_while(self.lock(), is_full)
            .unwrap_or_else(PoisonError::into_inner);
        queue.items.push_back(item);
        if queue.items.len() == queue.awaited {
            self.changed.notify_all();
        }
        if queue.is_over {
            Flow::Break(())
        } else {
            GO_ON
        }
    }

    /// Waits for so many items, or for the end, but for at most `patience`.
    fn wait_for(&self, items: usize, patience: Duration) -> MutexGuard<'_, Queue<T>> {
        let mut queue = self.lock();
        queue.awaited = items;
        let is_short = |queue: &mut Queue<T>| queue.items.len() < items && !queue.is_over;
        let waited = self.changed.wait_timeout_while(queue, patience, is_short);
        waited.unwrap_or_else(PoisonError::into_inner).0
    }

    fn finish(&self) {
        self.lock().is_over = true;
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
            queue: Mutex::new(Queue {
                items: VecDeque::new(),
                awaited: 1,
                is_over: false,
            }),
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
            drop(self.shared.wait_for(LEAD / 2, BATCH_WAIT.min(patience)));
            let mut queue = self.shared.wait_for(1, patience.saturating_sub(BATCH_WAIT));
            if queue.items.is_empty() && !queue.is_over {
                return Poll::Pending;
            }
            std::mem::swap(&mut queue.items, &mut self.taken);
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
