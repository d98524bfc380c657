//! Why an input was not read.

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
        &self.fault.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fault.line {
            Some(line) => write!(f, "{}: line {line}: {}", self.name, self.fault.cause),
            None => write!(f, "{}: {}", self.name, self.fault.cause),
        }
    }
}

impl std::error::Error for ReadError {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    line: Option<u32>,
    cause: String,
}

pub(super) type Result<T = ()> = std::result::Result<T, Fault>;

impl Fault {
    pub fn new(cause: impl ToString) -> Fault {
        Fault {
            line: None,
            cause: cause.to_string(),
        }
    }

    pub fn at(line: u32, cause: impl ToString) -> Fault {
        Fault::new(cause).on(line)
    }

    pub fn on(self, line: u32) -> Fault {
        Fault {
            line: Some(line),
            ..self
        }
    }
}

/// The line that follows `before`.
pub(super) fn line_after(before: &[u8]) -> u32 {
    memchr::memchr_iter(b'\n', before).count() as u32 + 1
}
