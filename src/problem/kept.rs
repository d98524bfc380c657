//! What a solver keeps in a problem, so that the next question about it need not sort its lists again.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// A slot that a problem shares with its clones. It holds a value of any type, because the solver's types are defined
/// in a higher layer that this module does not import.
#[derive(Clone, Default)]
pub(crate) struct Kept(Arc<Mutex<Option<Arc<dyn Any + Send + Sync>>>>);

impl Kept {
    /// Returns the kept value if `is_usable` accepts it. Otherwise keeps and returns the result of `make`.
    pub fn get_or_make<T: Send + Sync + 'static, E>(
        &self,
        is_usable: impl Fn(&T) -> bool,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = slot.clone().and_then(|kept| kept.downcast::<T>().ok());
        if let Some(kept) = kept.filter(|kept| is_usable(kept)) {
            return Ok(kept);
        }
        let made = Arc::new(make()?);
        *slot = Some(made.clone());
        Ok(made)
    }
}

impl fmt::Debug for Kept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
