//! Why an input was not read.

use super::options::Column;
use crate::message::Message;
use std::fmt;

/// An input that cannot be read, or only by guessing. It displays as file, line and cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub(super) name: String,
    pub(super) fault: Fault,
}

impl ReadError {
    /// The input's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The line at fault, from 1, if one is.
    pub fn line(&self) -> Option<u32> {
        self.fault.line
    }

    /// What is wrong and, for an ambiguity, the option of the [`Reader`](super::Reader) that settles it.
    pub fn cause(&self) -> &str {
        self.fault.cause.text()
    }

    /// The whole error, for a program that has its own names for the reader's options.
    pub fn message(&self) -> Message {
        let line = self.line().map(|line| format!("line {line}: "));
        Message::from(format!("{}: {}", self.name, line.unwrap_or_default()))
            .and(*self.fault.cause.clone())
    }

    /// What the user has to choose, if that is all that is wrong.
    pub fn choice(&self) -> Option<&Choice> {
        self.fault.choice.as_deref()
    }

    /// The column or sheet that was asked for and is not there, if that is the cause.
    pub fn missing(&self) -> Option<&Column> {
        self.fault.missing()
    }
}

/// What an input leaves open.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// One of these columns, each with its number and its header.
    Column(Vec<(usize, String)>),
    /// One of the sheets or arrays with these names.
    Sheet(Vec<String>),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for ReadError {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    pub line: Option<u32>,
    cause: Box<Message>,
    choice: Option<Box<Choice>>,
    missing: Option<Box<Column>>,
}

pub(super) type Result<T = ()> = std::result::Result<T, Fault>;

impl Fault {
    pub fn new(cause: impl Into<Message>) -> Fault {
        Fault {
            line: None,
            cause: Box::new(cause.into()),
            choice: None,
            missing: None,
        }
    }

    /// Makes a fault from the text of another type of error.
    pub fn of(error: impl fmt::Display) -> Fault {
        Fault::new(error.to_string())
    }

    pub fn offering(self, choice: Choice) -> Fault {
        Fault {
            choice: Some(Box::new(choice)),
            ..self
        }
    }

    pub fn lacking(self, wanted: &Column) -> Fault {
        Fault {
            missing: Some(Box::new(wanted.clone())),
            ..self
        }
    }

    pub fn missing(&self) -> Option<&Column> {
        self.missing.as_deref()
    }

    /// Appends `more` to the cause.
    #[cfg(feature = "workbooks")]
    pub fn and(self, more: Message) -> Fault {
        Fault {
            cause: Box::new(self.cause.and("; ").and(more)),
            ..self
        }
    }

    pub fn at(line: u32, cause: impl Into<Message>) -> Fault {
        Fault::new(cause).on(line)
    }

    pub fn on(self, line: u32) -> Fault {
        Fault {
            line: Some(line),
            ..self
        }
    }
}

/// The number of the line that holds the first byte after the bytes `before`.
pub(super) fn line_after(before: &[u8]) -> u32 {
    memchr::memchr_iter(b'\n', before).count() as u32 + 1
}
