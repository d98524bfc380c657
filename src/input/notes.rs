//! Keeps many notes of one kind short.

use crate::Message;

/// How many notes of one kind are shown in full.
const SHOWN: usize = 5;

#[derive(Default)]
pub(super) struct Examples {
    first: Vec<Message>,
    count: usize,
}

impl Examples {
    pub fn add<M: Into<Message>>(&mut self, note: impl FnOnce() -> M) {
        if self.count < SHOWN {
            self.first.push(note().into());
        }
        self.count += 1;
    }

    /// The first few, and then how many more `things` there are.
    pub fn notes(self, things: &str) -> impl Iterator<Item = Message> {
        let more = (self.count > SHOWN).then(|| format!("{} more {things}", self.count - SHOWN));
        self.first.into_iter().chain(more.map(Message::from))
    }
}
