//! What the commands need of the program that runs them, and how they speak through it.

use super::printable::for_terminal;
use crate::input::ReadError;
use crate::{Error, Message, Monitor, Remedy};
use std::io::{self, Read};
use std::path::Path;

pub trait Host: Sync {
    /// A file's contents, and whether opening it again gives them again. `-` is standard input.
    fn open(&self, file: &Path) -> io::Result<(Box<dyn Read>, bool)>;

    /// Shows a line that is not part of the results, such as a note or an error.
    fn show(&self, line: &str);

    /// The name by which this host's user knows a setting, such as a flag on the command line.
    fn name(&self, remedy: Remedy) -> String;

    /// Whether a person reads the messages, and the results, as they come.
    fn are_messages_seen(&self) -> bool;
    fn is_output_seen(&self) -> bool;

    /// A monitor to [`watch`](Host::watch).
    fn monitor(&self) -> Monitor;

    /// Runs `work` once, and meanwhile runs `chore` now and then if the host can. The host shows the run's notes as
    /// they come, and also its progress if `wants_bar` is set.
    fn watch(
        &self,
        monitor: &Monitor,
        wants_bar: bool,
        chore: &mut (dyn FnMut() + Send),
        work: &mut dyn FnMut(),
    );
}

impl dyn Host + '_ {
    pub fn tell(&self, text: &str) {
        text.split('\n')
            .for_each(|line| self.show(&for_terminal(line)));
    }

    pub fn note(&self, message: &Message) {
        let kind = if message.is_warning() {
            "warning"
        } else {
            "note"
        };
        self.tell(&format!(
            "{kind}: {}",
            message.worded(|remedy| self.name(remedy))
        ));
    }

    pub fn fail(&self, error: &anyhow::Error) {
        let causes = error.chain().map(|cause| {
            let message = (cause.downcast_ref().map(ReadError::message))
                .or(cause.downcast_ref().map(Error::message));
            message.map_or(cause.to_string(), |message| {
                message.worded(|remedy| self.name(remedy))
            })
        });
        self.tell(&format!("error: {}", Vec::from_iter(causes).join(": ")));
    }

    /// What `work` gives, under [`Host::watch`].
    pub(super) fn watched<T>(
        &self,
        monitor: &Monitor,
        wants_bar: bool,
        mut chore: impl FnMut() + Send,
        work: impl FnOnce() -> T,
    ) -> T {
        let (mut work, mut result) = (Some(work), None);
        self.watch(monitor, wants_bar, &mut chore, &mut || {
            result = work.take().map(|work| work())
        });
        result.expect("a host runs the work once")
    }
}

/// The flag for a setting.
pub fn flag(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::Column => "--column",
        Remedy::MinusColumn => "--minus-column",
        Remedy::SignColumn => "--sign-column",
        Remedy::Sheet => "--sheet",
        Remedy::Cells => "--cells",
        Remedy::AsShown => "--as-shown",
        Remedy::SkipHidden => "--skip-hidden",
        Remedy::SkipLines => "--skip-lines",
        Remedy::SkipCount => "--skip-count",
        Remedy::KeepCount => "--keep-count",
        Remedy::NoComments => "--no-comments",
        Remedy::Delimiter => "--delimiter",
        Remedy::Encoding => "--encoding",
        Remedy::Layout => "--layout",
        Remedy::ListLayout => "--layout list",
        Remedy::LinesLayout => "--layout lines",
        Remedy::SkipTotals => "--skip-totals",
        Remedy::KeepTotals => "--keep-totals",
        Remedy::DecimalPoint => "--decimal-point",
        Remedy::DecimalComma => "--decimal-comma",
        Remedy::DayFirst => "--day-first",
        Remedy::MonthFirst => "--month-first",
        Remedy::YearFirst => "--year-first",
        Remedy::Target => "--target",
        Remedy::Tolerance => "--tolerance",
        Remedy::Closest => "--closest",
        Remedy::First => "--first",
        Remedy::MemoryLimit => "--memory-limit",
        Remedy::Likely => "--likely",
        Remedy::Opposite => "--opposite",
        Remedy::Groups => "--group-by",
        Remedy::Dates => "--date",
        Remedy::References => "--reference",
    }
}
