//! Solutions as an iterator. The search runs on another thread, a little ahead of the caller.

use crate::error::Error;
use crate::parallel::{Flow, GO_ON, Monitor};
use crate::problem::Solution;
use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::task::Poll;
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{fmt, iter::FusedIterator, panic};

/// The search may be ahead of the caller by this many solutions.
const LEAD: usize = 2048;
/// Waking a thread costs as much as handing over many solutions. So a caller that has caught up with the search
/// first sleeps this long, to let solutions collect.
const BATCH_WAIT: Duration = Duration::from_micros(50);

/// An iterator over solutions, from [`Solver::solutions`](crate::Solver::solutions).
///
/// An error is the iterator's last item. Dropping the iterator stops the search and waits for its threads.
pub struct Solutions<T = Solution> {
    /// The lock is never taken. The mutex makes the iterator `Sync`, and the box keeps it free of inner mutability.
    receiver: Box<Mutex<Receiver<T>>>,
    /// Solutions that were taken from the channel together, so that the search is woken once for all of them.
    taken: VecDeque<T>,
    stopper: Monitor,
    thread: Option<JoinHandle<Result<(), Error>>>,
}

impl<T: Send + 'static> Solutions<T> {
    /// `search` must stop when `stopper` is cancelled.
    pub(crate) fn spawn(
        stopper: Monitor,
        search: impl FnOnce(&mut dyn FnMut(T) -> Flow) -> Result<(), Error> + Send + 'static,
    ) -> Self {
        let (sender, receiver) = sync_channel(LEAD);
        let mut send = move |item| sender.send(item).map_or(Flow::Break(()), |()| GO_ON);
        Solutions {
            receiver: Mutex::new(receiver).into(),
            taken: VecDeque::new(),
            stopper,
            thread: Some(thread::spawn(move || search(&mut send))),
        }
    }
}

impl<T> Solutions<T> {
    /// Like `next`, but waits for at most `patience`, so that the caller can attend to other things.
    pub fn next_within(&mut self, patience: Duration) -> Poll<Option<Result<T, Error>>> {
        let receiver = self
            .receiver
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner);
        if self.taken.is_empty() {
            self.taken.extend(receiver.try_iter().take(LEAD));
        }
        if self.taken.is_empty() && self.thread.is_some() {
            thread::sleep(BATCH_WAIT.min(patience));
            match receiver.recv_timeout(patience.saturating_sub(BATCH_WAIT)) {
                Err(RecvTimeoutError::Timeout) => return Poll::Pending,
                received => self.taken.extend(received),
            }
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
        // Dropping the receiver wakes a search that waits for room in the channel.
        *self.receiver = Mutex::new(sync_channel(0).1);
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
