//! The commands' system in a browser: files in memory, and the page in place of a terminal.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

// SAFETY: the page provides these with these signatures, and they only read the bytes that they are given.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    safe fn output(start: *const u8, length: usize);
    safe fn message(start: *const u8, length: usize);
    pub safe fn progress(share: f64);
}

thread_local! {
    static FILES: RefCell<HashMap<PathBuf, Rc<[u8]>>> = RefCell::default();
}

pub fn store(name: &str, contents: Vec<u8>) {
    FILES.with_borrow_mut(|files| files.insert(name.into(), contents.into()));
}

/// Sends what a command has printed, and forgets its files.
pub fn finish(printed: &[u8]) {
    FILES.take();
    output(printed.as_ptr(), printed.len());
}

pub fn open(file: &Path) -> io::Result<(Box<dyn Read>, bool)> {
    let contents = FILES.with_borrow(|files| files.get(file).cloned());
    Ok((
        Box::new(Cursor::new(contents.ok_or(io::ErrorKind::NotFound)?)),
        true,
    ))
}

pub fn show_message(line: &str) {
    message(line.as_ptr(), line.len());
}

pub fn are_messages_seen() -> bool {
    false
}

pub fn is_output_seen() -> bool {
    false
}

/// There is no clock.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    (work(), Duration::ZERO)
}
