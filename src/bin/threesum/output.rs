//! Solutions as text or JSON.
//!
//! A long list names the same values again and again. So each position's texts are made once, and a line
//! is only copied together.

use crate::load::Loaded;
use crate::messages::{for_terminal, printable};
use serde_json::Value;
use std::io::{self, Write};
use threesum::{Count, Number, Solution};

/// The texts of one position, in this order. JSON has them all, and a line only the first two.
const VALUE: usize = 0;
const LABEL: usize = 1;
const POSITION: usize = 2;
const FILE: usize = 3;
const LINE: usize = 4;
const TEXTS: usize = 5;
/// Texts are copied in blocks of this many bytes, since a copy of a fixed length needs no call.
const BLOCK: usize = 16;
/// When the texts take this many bytes, they are forgotten and made anew.
const MOST_BYTES: usize = 64 << 20;

pub fn json_string(text: &str) -> String {
    printable(&Value::from(text).to_string(), |c| {
        format!("\\u{:04x}", u32::from(c))
    })
}

/// Where each text of one position starts in the store, and where the last ends.
type Bounds = [u32; TEXTS + 1];

pub struct Printer<'a> {
    lists: &'a [Loaded],
    json: bool,
    has_labels: bool,
    /// For each list and position: zero, or one more than the place of its bounds.
    places: Vec<Vec<u32>>,
    bounds: Vec<Bounds>,
    /// The texts, and always a spare block after them.
    store: Vec<u8>,
    /// The bounds of each term of the solution in hand, and its line.
    terms: Vec<Bounds>,
    line: Vec<u8>,
    /// The last target, and how its lines start.
    target: Option<Number>,
    start: String,
}

impl<'a> Printer<'a> {
    pub fn new(lists: &'a [Loaded], json: bool, has_labels: bool) -> Self {
        Printer {
            lists,
            json,
            has_labels,
            places: Vec::new(),
            bounds: Vec::new(),
            store: Vec::new(),
            terms: Vec::new(),
            line: Vec::new(),
            target: None,
            start: if json { "{" } else { "" }.to_owned(),
        }
    }

    /// With `--targets`, a line starts with its target. A JSON object holds it instead.
    fn start_line(&mut self, target: Option<&Number>) {
        if let Some(target) = target.filter(|&target| self.target.as_ref() != Some(target)) {
            self.target = Some(target.clone());
            self.start = if self.json {
                format!("{{\"target\":\"{target}\",")
            } else {
                format!("{target}\t")
            };
        }
        self.line.clear();
        self.line.extend_from_slice(self.start.as_bytes());
    }

    pub fn count(
        &mut self,
        target: Option<&Number>,
        count: &Count,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.start_line(target);
        out.write_all(&self.line)?;
        if self.json {
            writeln!(out, "\"count\":\"{count}\"}}")
        } else {
            writeln!(out, "{count}")
        }
    }

    /// Makes a position's texts, each with the separator that follows it.
    #[cold]
    fn make_texts(&mut self, list: usize, position: usize, value: &Number) {
        let Loaded { name, input } = &self.lists[list];
        let label = input.origins.label(position).unwrap_or_default();
        let mut texts: [String; TEXTS] = Default::default();
        if self.json {
            // Values are strings: most JSON readers would round a long number.
            texts[VALUE] = format!("\"{value}\",");
            texts[LABEL] = json_string(label) + ",";
            texts[POSITION] = format!("{},", position + 1);
            texts[FILE] = json_string(name) + ",";
            texts[LINE] = format!("{},", Value::from(input.origins.line(position)));
        } else {
            texts[VALUE] = format!("{value} ");
            texts[LABEL] = for_terminal(label) + "\t";
        }
        self.store.truncate(self.store.len() - BLOCK);
        let mut bounds = [self.store.len() as u32; TEXTS + 1];
        for (end, text) in bounds[1..].iter_mut().zip(texts) {
            self.store.extend_from_slice(text.as_bytes());
            *end = self.store.len() as u32;
        }
        self.store.extend([0; BLOCK]);
        self.bounds.push(bounds);
        self.places[list][position] = self.bounds.len() as u32;
    }

    fn look_up(&mut self, solution: &Solution) {
        if self.places.is_empty() || self.store.len() > MOST_BYTES {
            self.places = self
                .lists
                .iter()
                .map(|list| vec![0; list.input.list.len()])
                .collect();
            self.bounds.clear();
            self.store = vec![0; BLOCK];
        }
        self.terms.clear();
        for (term, (&position, value)) in solution
            .positions()
            .iter()
            .zip(solution.values())
            .enumerate()
        {
            let list = term.min(self.lists.len() - 1);
            if self.places[list][position] == 0 {
                self.make_texts(list, position, value);
            }
            self.terms
                .push(self.bounds[self.places[list][position] as usize - 1]);
        }
    }

    /// Appends one text of each term, with `end` in place of the last one's separator.
    #[inline(always)]
    fn append(&mut self, text: usize, end: &[u8]) {
        for bounds in &self.terms {
            let start = bounds[text] as usize;
            let length = bounds[text + 1] as usize - start;
            let line_length = self.line.len() + length;
            if length <= BLOCK {
                self.line.extend_from_slice(&self.store[start..][..BLOCK]);
                self.line.truncate(line_length);
            } else {
                self.line.extend_from_slice(&self.store[start..][..length]);
            }
        }
        self.line.pop();
        self.line.extend_from_slice(end);
    }

    pub fn solution(
        &mut self,
        target: Option<&Number>,
        solution: &Solution,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.start_line(target);
        self.look_up(solution);
        if self.json {
            self.line.extend_from_slice(b"\"values\":[");
            self.append(VALUE, b"],\"positions\":[");
            self.append(POSITION, b"],\"files\":[");
            self.append(FILE, b"],\"lines\":[");
        }
        match (self.json, self.has_labels) {
            (true, true) => {
                self.append(LINE, b"],\"labels\":[");
                self.append(LABEL, b"]}\n");
            }
            (true, false) => self.append(LINE, b"]}\n"),
            (false, true) => {
                self.append(VALUE, b"\t");
                self.append(LABEL, b"\n");
            }
            (false, false) => self.append(VALUE, b"\n"),
        }
        out.write_all(&self.line)
    }
}
