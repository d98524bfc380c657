//! The commands' host in a browser: files in memory, and the page in place of a terminal.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use threesum::commands::{Host, flag};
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

    /// The control for a setting. Some have none.
    fn name(&self, remedy: Remedy) -> String {
        let control = match remedy {
            Remedy::Column => "“Column”",
            Remedy::Sheet => "“Sheet”",
            Remedy::Cells => "“Cells”",
            Remedy::AsShown => "“As displayed”",
            Remedy::SkipHidden => "“Skip hidden rows”",
            Remedy::Layout => "“Layout”",
            Remedy::ListLayout => "the layout “Every number”",
            Remedy::LinesLayout => "the layout “One to a line”",
            Remedy::SkipTotals => "“Skip totals”",
            Remedy::DecimalPoint => "the number style “1,234.5”",
            Remedy::DecimalComma => "the number style “1.234,5”",
            Remedy::DayFirst => "“Day first”",
            Remedy::MonthFirst => "“Month first”",
            Remedy::YearFirst => "“Year first”",
            Remedy::Target => "“Target”",
            Remedy::Tolerance => "“Tolerance”",
            Remedy::Closest => "“Closest sum”",
            Remedy::First => "“Any solution will do”",
            Remedy::Likely => "“Only likely matches”",
            Remedy::Opposite => "“Opposite signs”",
            Remedy::Groups => "“Group by”",
            Remedy::Dates => "“Date”",
            Remedy::References => "“Reference”",
            _ => return format!("the command line's {}", flag(remedy)),
        };
        control.to_owned()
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
