//! A file that can be read several times, even if it is a pipe.

use crate::commands::Host;
use crate::input::{Input, ReadError, Reader};
use anyhow::{Context, Result};
use std::io::{self, Read};
use std::path::Path;

pub struct Source<'a> {
    host: &'a dyn Host,
    file: &'a Path,
    /// The file's name, as messages show it.
    pub name: String,
    /// Only for a pipe, once it is open: what has been taken from it, and the rest.
    pipe: Option<(Vec<u8>, Box<dyn Read>)>,
}

/// A reader that keeps a copy of what is read from it.
struct Tee<'a>(&'a mut dyn Read, &'a mut Vec<u8>);

impl Read for Tee<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.extend_from_slice(&buffer[..length]);
        Ok(length)
    }
}

pub fn is_stdin(file: &Path) -> bool {
    file.as_os_str() == "-"
}

impl<'a> Source<'a> {
    pub fn new(host: &'a dyn Host, file: &'a Path) -> Source<'a> {
        let name = if is_stdin(file) {
            "<stdin>".to_owned()
        } else {
            file.display().to_string()
        };
        Source {
            host,
            file,
            name,
            pipe: None,
        }
    }

    /// Fails if the file cannot be opened. With `is_last`, a pipe's contents are not kept.
    pub fn read(&mut self, reader: &Reader, is_last: bool) -> Result<Result<Input, ReadError>> {
        let (mut taken, mut rest) = match self.pipe.take() {
            Some(pipe) => pipe,
            None => match self
                .host
                .open(self.file)
                .with_context(|| self.name.clone())?
            {
                (file, true) => return Ok(reader.read(&self.name, file)),
                (pipe, false) => (Vec::new(), pipe),
            },
        };
        if is_last {
            return Ok(reader.read(&self.name, taken.as_slice().chain(rest)));
        }
        let mut more = Vec::new();
        let input = reader.read(
            &self.name,
            taken.as_slice().chain(Tee(&mut rest, &mut more)),
        );
        taken.append(&mut more);
        self.pipe = Some((taken, rest));
        Ok(input)
    }
}
