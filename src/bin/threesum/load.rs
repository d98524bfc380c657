//! Reads the files that a command names.

use crate::args::InputArgs;
use crate::output::tell;
use anyhow::{Result, ensure};
use std::{io, path::PathBuf};
use threesum::List;
use threesum::input::Origins;

/// Where one list came from.
pub struct Source {
    pub name: String,
    pub origins: Origins,
}

pub fn read(files: &[PathBuf], args: &InputArgs) -> Result<(Vec<List>, Vec<Source>)> {
    let is_stdin = |file: &PathBuf| file.as_os_str() == "-";
    ensure!(
        files.iter().filter(|file| is_stdin(file)).count() <= 1,
        "standard input can be read only once, but `-` is given several times"
    );
    let reader = args.reader();
    let read_one = |file: &PathBuf| {
        let name = if is_stdin(file) {
            "<stdin>".to_owned()
        } else {
            file.display().to_string()
        };
        let input = if is_stdin(file) {
            reader.read(&name, io::stdin().lock())
        } else {
            reader.read_path(file)
        }?;
        for note in &input.notes {
            let (kind, text) = note
                .strip_prefix("warning: ")
                .map_or(("note", &note[..]), |text| ("warning", text));
            tell(&format!("{kind}: {name}: {text}"));
        }
        Ok((
            input.list,
            Source {
                name,
                origins: input.origins,
            },
        ))
    };
    files.iter().map(read_one).collect()
}
