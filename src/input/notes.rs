//! Keeps many notes of one kind short.

/// Notes of one kind that are shown in full.
const SHOWN: usize = 5;

#[derive(Default)]
pub(super) struct Examples {
    first: Vec<String>,
    count: usize,
}

impl Examples {
    pub fn add(&mut self, note: impl FnOnce() -> String) {
        if self.count < SHOWN {
            self.first.push(note());
        }
        self.count += 1;
    }

    /// The first few, and then how many more `things` there are. Each starts with `prefix`.
    pub fn notes(self, prefix: &str, things: &str) -> Vec<String> {
        let more = (self.count > SHOWN).then(|| format!("{} more {things}", self.count - SHOWN));
        self.first
            .into_iter()
            .chain(more)
            .map(|note| format!("{prefix}{note}"))
            .collect()
    }
}
