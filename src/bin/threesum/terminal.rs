//! The `Host` for a terminal. A *host* gives the commands their files, and shows their messages and progress.

use crate::progress;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use threesum::commands::{Host, flag};
use threesum::{Monitor, Remedy};

pub const TERMINAL: &dyn Host = &Terminal;

struct Terminal;

impl Host for Terminal {
    fn open(&self, file: &Path) -> io::Result<(Box<dyn Read>, bool)> {
        if file.as_os_str() == "-" {
            return Ok((Box::new(io::stdin().lock()), false));
        }
        let opened = File::open(file)?;
        // Opening `/dev/stdin` again may go on where the first reading ended.
        let is_regular = opened.metadata()?.is_file() && !file.starts_with("/dev");
        Ok((Box::new(opened), is_regular))
    }

    /// A closed standard error is no reason to fail.
    fn show(&self, line: &str) {
        let _ = writeln!(io::stderr(), "{line}");
    }

    fn name(&self, remedy: Remedy) -> String {
        flag(remedy).to_owned()
    }

    fn are_messages_seen(&self) -> bool {
        io::stderr().is_terminal()
    }

    fn is_output_seen(&self) -> bool {
        io::stdout().is_terminal()
    }

    fn monitor(&self) -> Monitor {
        Monitor::new()
    }

    fn watch(
        &self,
        monitor: &Monitor,
        wants_bar: bool,
        chore: &mut (dyn FnMut() + Send),
        work: &mut dyn FnMut(),
    ) {
        progress::watch(self, monitor, wants_bar, chore, work);
    }
}
