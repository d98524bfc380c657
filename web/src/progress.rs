//! Progress and notes, sent by the run itself, since there is no other thread to look from.

use crate::{host, messages::tell};
use std::cell::Cell;
use threesum::Monitor;

thread_local! {
    static SHOWN_NOTES: Cell<usize> = const { Cell::new(0) };
}

pub fn monitor() -> Monitor {
    SHOWN_NOTES.set(0);
    Monitor::with_listener(|monitor| {
        let notes = monitor.notes();
        for note in notes.iter().skip(SHOWN_NOTES.replace(notes.len())) {
            tell(&format!("note: {note}"));
        }
        host::progress(monitor.progress());
    })
}

pub fn watch<T>(_: &Monitor, _: bool, _: impl FnMut(), work: impl FnOnce() -> T) -> T {
    work()
}
