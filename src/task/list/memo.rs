//! A cache for results about a list, so that the many tasks that share the list do not work them out again.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher, Hash};
use std::sync::{Mutex, PoisonError};

/// The most entries in a cache. Further results are made anew each time, so that many targets cannot fill the memory.
const MOST_KEPT: usize = 1 << 16;

/// The hasher has no random seed, since getting one is a system call.
pub(super) struct Memo<K, V>(Mutex<HashMap<K, V, BuildHasherDefault<DefaultHasher>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// Returns the cached result for `key`, or else makes it. `make` runs without the lock, so it may ask for other
    /// keys.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = kept().get(&key) {
            return known.clone();
        }
        let made = make();
        if kept().len() < MOST_KEPT {
            kept().insert(key, made.clone());
        }
        made
    }
}
