//! The commands' host in a browser: files in memory, and the page in place of a terminal.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use threesum::commands::Host;
use threesum::{Monitor, Remedy};

// SAFETY: the page provides these with these signatures, and they only read the bytes that they are given.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    safe fn output(start: *const u8, length: usize);
    safe fn message(start: *const u8, length: usize);
    safe fn progress(share: f64);
}

thread_local! {
    static FILES: RefCell<HashMap<PathBuf, Rc<[u8]>>> = RefCell::default();
    static SHOWN_NOTES: Cell<usize> = const { Cell::new(0) };
}

pub const PAGE: &dyn Host = &Page;

pub fn store(name: &str, contents: Vec<u8>) {
    FILES.with_borrow_mut(|files| files.insert(name.into(), contents.into()));
}

/// Sends what a command has printed, and forgets its files.
pub fn finish(printed: &[u8]) {
    FILES.take();
    output(printed.as_ptr(), printed.len());
}

struct Page;

impl Host for Page {
    fn open(&self, file: &Path) -> io::Result<(Box<dyn Read>, bool)> {
        let contents = FILES.with_borrow(|files| files.get(file).cloned());
        Ok((
            Box::new(Cursor::new(contents.ok_or(io::ErrorKind::NotFound)?)),
            true,
        ))
    }

    fn show(&self, line: &str) {
        message(line.as_ptr(), line.len());
    }

    /// The page puts its own control in the place of this mark.
    fn name(&self, remedy: Remedy) -> String {
        format!("⟦{remedy:?}⟧")
    }

    fn are_messages_seen(&self) -> bool {
        false
    }

    fn is_output_seen(&self) -> bool {
        false
    }

    /// The run itself sends its progress and notes, since there is no other thread to look from.
    fn monitor(&self) -> Monitor {
        SHOWN_NOTES.set(0);
        Monitor::with_listener(|monitor| {
            let notes = monitor.messages();
            notes
                .iter()
                .skip(SHOWN_NOTES.replace(notes.len()))
                .for_each(|note| PAGE.note(note));
            progress(monitor.progress());
        })
    }

    fn watch(&self, _: &Monitor, _: bool, _: &mut (dyn FnMut() + Send), work: &mut dyn FnMut()) {
        work();
    }
}
