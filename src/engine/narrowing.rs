//! A window around a target that all threads narrow as they find nearer sums.

use crate::number::Word;
use dashu_int::IBig;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) struct NarrowingWindow {
    target: IBig,
    ends: Mutex<[IBig; 2]>,
}

impl NarrowingWindow {
    /// `target` is within one of `ends`, and all three fit the integer type of the search.
    pub fn new(target: IBig, ends: [IBig; 2]) -> Self {
        let ends = Mutex::new(ends);
        NarrowingWindow { target, ends }
    }

    fn ends(&self) -> MutexGuard<'_, [IBig; 2]> {
        self.ends.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The low end, the target and the high end.
    pub fn now<W: Word>(&self) -> [W; 3] {
        let [low, high] = &*self.ends();
        [low, &self.target, high].map(|sum| W::from_big(sum).expect("the window only narrows"))
    }

    pub fn narrow_to(&self, [new_low, new_high]: [IBig; 2]) {
        let [low, high] = &mut *self.ends();
        *low = new_low.max(low.clone());
        *high = new_high.min(high.clone());
    }
}
