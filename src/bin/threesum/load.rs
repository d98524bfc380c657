//! Reads the files that a command names.

use crate::args::InputArgs;
use crate::messages::tell;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use threesum::input::{Input, Reader, read_number};
use threesum::{List, Number};

/// One list, and the file that it came from.
pub struct Loaded {
    pub name: String,
    pub input: Input,
}

fn is_stdin(file: &Path) -> bool {
    file.as_os_str() == "-"
}

/// A file's name for messages, and its contents.
fn open(file: &Path) -> Result<(String, Box<dyn Read>)> {
    if is_stdin(file) {
        return Ok(("<stdin>".to_owned(), Box::new(io::stdin().lock())));
    }
    let name = file.display().to_string();
    let opened = File::open(file).with_context(|| name.clone())?;
    Ok((name, Box::new(opened)))
}

fn show(name: &str, note: &str) {
    let (kind, text) = note
        .strip_prefix("warning: ")
        .map_or(("note", note), |text| ("warning", text));
    tell(&format!("{kind}: {name}: {text}"));
}

/// Reads `file` with each of `readers`, and shows each of their notes once.
fn read_file(file: &Path, readers: &[Reader]) -> Result<Vec<Loaded>> {
    let ((name, mut source), mut kept) = (open(file)?, Vec::new());
    let mut loaded: Vec<Loaded> = Vec::new();
    for (place, reader) in readers.iter().enumerate() {
        // A pipe can be read only once, so what the first reader takes is kept for the others.
        let input = match (place, readers.len()) {
            (0, 1) => reader.read(&name, &mut source),
            (0, _) => reader.read(&name, Tee(&mut source, &mut kept)),
            _ => reader.read(&name, &kept[..]),
        }?;
        let is_new = |note: &&String| {
            !loaded
                .iter()
                .any(|earlier| earlier.input.notes.contains(note))
        };
        input
            .notes
            .iter()
            .filter(is_new)
            .for_each(|note| show(&name, note));
        loaded.push(Loaded {
            name: name.clone(),
            input,
        });
    }
    Ok(loaded)
}

/// A reader that keeps a copy of what is read from it.
struct Tee<'a, R>(R, &'a mut Vec<u8>);

impl<R: Read> Read for Tee<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.extend_from_slice(&buffer[..length]);
        Ok(length)
    }
}

/// A list for each file, or for each `--column` of one file.
pub fn read(files: &[PathBuf], args: &InputArgs) -> Result<Vec<Loaded>> {
    ensure!(
        files.iter().filter(|file| is_stdin(file)).count() <= 1,
        "standard input can be read only once, but `-` is given several times"
    );
    let readers = args.readers();
    ensure!(
        readers.len() == 1 || files.len() == 1,
        "--column can be given several times only for one file"
    );
    let loaded = files.iter().map(|file| read_file(file, &readers));
    Ok(loaded
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect())
}

pub fn lists(loaded: &[Loaded]) -> Vec<List> {
    loaded
        .iter()
        .map(|loaded| loaded.input.list.clone())
        .collect()
}

/// The value of `flag`, in the number style of the files.
pub fn number(flag: &str, text: &str, loaded: &[Loaded]) -> Result<Number> {
    let inputs: Vec<&Input> = loaded.iter().map(|loaded| &loaded.input).collect();
    Ok(read_number(flag, text, &inputs)?)
}

/// The targets in `file`. Where their own spelling leaves the number style open, the lists settle it.
pub fn targets(file: &Path, files: &[PathBuf], loaded: &[Loaded]) -> Result<Vec<Number>> {
    ensure!(
        !is_stdin(file) || !files.iter().any(|file| is_stdin(file)),
        "standard input can be read only once, but both the values and the targets are `-`"
    );
    let ((name, mut source), mut kept) = (open(file)?, Vec::new());
    let plain = Reader::new().has_count(false);
    let mark = loaded.iter().find_map(|loaded| loaded.input.decimal_mark);
    let in_style = mark.map(|mark| {
        plain
            .clone()
            .decimal_mark(mark)
            .read(&name, Tee(&mut source, &mut kept))
    });
    let input = match in_style {
        Some(Ok(input)) => input,
        // If the source itself failed, what was kept is only a part of it.
        _ => plain.read(&name, kept.as_slice().chain(source))?,
    };
    input.notes.iter().for_each(|note| show(&name, note));
    Ok(input.list.iter().collect())
}
