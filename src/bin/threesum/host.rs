//! What the commands need of the system. The web page runs the same commands, with a host of its own.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

/// A file's contents, and whether opening it again gives them again. `-` is standard input.
pub fn open(file: &Path) -> io::Result<(Box<dyn Read>, bool)> {
    if file.as_os_str() == "-" {
        return Ok((Box::new(io::stdin().lock()), false));
    }
    let opened = File::open(file)?;
    // Opening `/dev/stdin` again may go on where the first reading ended.
    let is_regular = opened.metadata()?.is_file() && !file.starts_with("/dev");
    Ok((Box::new(opened), is_regular))
}

/// A closed standard error is no reason to fail.
pub fn show_message(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn are_messages_seen() -> bool {
    io::stderr().is_terminal()
}

pub fn is_output_seen() -> bool {
    io::stdout().is_terminal()
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let started = Instant::now();
    (work(), started.elapsed())
}
