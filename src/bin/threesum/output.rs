//! Solutions as text or JSON.
//!
//! A long list names the same values again and again. So each position's texts are made once, and a line
//! is only copied together. Lines are made in batches, since their texts are seldom in the cache and
//! the processor can then wait for many at once.

use crate::load::Loaded;
use crate::messages::{for_terminal, printable};
use bitvec::prelude::*;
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
/// More than a line has beside its start and its texts.
const FIXED_BYTES: usize = 80;
/// Terms in a batch.
const BATCH: usize = 512;

pub fn json_string(text: &str) -> String {
    printable(&Value::from(text).to_string(), |c| {
        format!("\\u{:04x}", u32::from(c))
    })
}

/// Where each text of one position starts in the store, and where the last ends.
type Bounds = [u32; TEXTS + 1];

/// Which positions of one list have their texts.
#[derive(Default)]
struct Known {
    /// Far smaller than `places`, and so in the cache.
    is_made: BitVec,
    places: Vec<u32>,
}

pub struct Printer<'a> {
    lists: &'a [Loaded],
    json: bool,
    has_labels: bool,
    known: Vec<Known>,
    bounds: Vec<Bounds>,
    /// The texts, and always a spare block after them.
    store: Vec<u8>,
    /// The solutions that wait: each term's list and position, and where each solution's terms end.
    terms: Vec<(usize, usize)>,
    ends: Vec<usize>,
    lines: Vec<u8>,
    /// Their target, and how their lines start.
    target: Option<Number>,
    start: String,
}

/// Writes into a buffer that has room, and a spare block.
struct Cursor<'a> {
    buffer: &'a mut [u8],
    end: usize,
    store: &'a [u8],
}

impl Cursor<'_> {
    #[inline(always)]
    fn push(&mut self, bytes: &[u8]) {
        self.buffer[self.end..][..bytes.len()].copy_from_slice(bytes);
        self.end += bytes.len();
    }

    /// Appends one text of each term, with `end` in place of the last one's separator.
    #[inline(always)]
    fn push_texts(&mut self, terms: &[Bounds], text: usize, end: &[u8]) {
        for bounds in terms {
            let from = &self.store[bounds[text] as usize..];
            let length = (bounds[text + 1] - bounds[text]) as usize;
            if length <= BLOCK {
                self.buffer[self.end..][..BLOCK].copy_from_slice(&from[..BLOCK]);
                self.end += length;
            } else {
                self.push(&from[..length]);
            }
        }
        self.end -= 1;
        self.push(end);
    }
}

impl<'a> Printer<'a> {
    pub fn new(lists: &'a [Loaded], json: bool, has_labels: bool) -> Self {
        Printer {
            lists,
            json,
            has_labels,
            known: Vec::new(),
            bounds: Vec::new(),
            store: Vec::new(),
            terms: Vec::new(),
            ends: Vec::new(),
            lines: Vec::new(),
            target: None,
            start: if json { "{" } else { "" }.to_owned(),
        }
    }

    /// With `--targets`, a line starts with its target. A JSON object holds it instead.
    fn turn_to(&mut self, target: Option<&Number>, out: &mut impl Write) -> io::Result<()> {
        if let Some(target) = target.filter(|&target| self.target.as_ref() != Some(target)) {
            self.write_batch(out)?;
            self.target = Some(target.clone());
            self.start = if self.json {
                format!("{{\"target\":\"{target}\",")
            } else {
                format!("{target}\t")
            };
        }
        Ok(())
    }

    pub fn count(
        &mut self,
        target: Option<&Number>,
        count: &Count,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.turn_to(target, out)?;
        if self.json {
            writeln!(out, "{}\"count\":\"{count}\"}}", self.start)
        } else {
            writeln!(out, "{}{count}", self.start)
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
        self.known[list].is_made.set(position, true);
        self.known[list].places[position] = self.bounds.len() as u32;
        self.bounds.push(bounds);
    }

    fn forget_texts(&mut self) {
        let nothing_known = |list: &Loaded| Known {
            is_made: bitvec![0; list.input.list.len()],
            places: vec![0; list.input.list.len()],
        };
        self.known = self.lists.iter().map(nothing_known).collect();
        self.bounds.clear();
        self.store = vec![0; BLOCK];
    }

    /// The line may wait until [`Printer::flush`].
    pub fn solution(
        &mut self,
        target: Option<&Number>,
        solution: &Solution,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.turn_to(target, out)?;
        if self.known.is_empty() || self.store.len() > MOST_BYTES {
            self.write_batch(out)?;
            self.forget_texts();
        }
        for (term, &position) in solution.positions().iter().enumerate() {
            let list = term.min(self.lists.len() - 1);
            if !self.known[list].is_made[position] {
                self.make_texts(list, position, &solution.values()[term]);
            }
            self.terms.push((list, position));
        }
        self.ends.push(self.terms.len());
        if self.terms.len() >= BATCH {
            self.write_batch(out)?;
        }
        Ok(())
    }

    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.write_batch(out)?;
        out.flush()
    }

    fn write_batch(&mut self, out: &mut impl Write) -> io::Result<()> {
        let bounds_of = |(list, position): (usize, usize)| {
            self.bounds[self.known[list].places[position] as usize]
        };
        let bounds: Vec<Bounds> = self.terms.drain(..).map(bounds_of).collect();
        let texts: usize = bounds
            .iter()
            .map(|own| (own[TEXTS] - own[0]) as usize)
            .sum();
        let room = texts + self.ends.len() * (self.start.len() + FIXED_BYTES) + BLOCK;
        self.lines.resize(room.max(self.lines.len()), 0);
        let mut cursor = Cursor {
            buffer: &mut self.lines,
            end: 0,
            store: &self.store,
        };
        let mut first = 0;
        for end in self.ends.drain(..) {
            let terms = &bounds[std::mem::replace(&mut first, end)..end];
            if !self.start.is_empty() {
                cursor.push(self.start.as_bytes());
            }
            if self.json {
                cursor.push(b"\"values\":[");
                cursor.push_texts(terms, VALUE, b"],\"positions\":[");
                cursor.push_texts(terms, POSITION, b"],\"files\":[");
                cursor.push_texts(terms, FILE, b"],\"lines\":[");
            }
            match (self.json, self.has_labels) {
                (true, true) => {
                    cursor.push_texts(terms, LINE, b"],\"labels\":[");
                    cursor.push_texts(terms, LABEL, b"]}\n");
                }
                (true, false) => cursor.push_texts(terms, LINE, b"]}\n"),
                (false, true) => {
                    cursor.push_texts(terms, VALUE, b"\t");
                    cursor.push_texts(terms, LABEL, b"\n");
                }
                (false, false) => cursor.push_texts(terms, VALUE, b"\n"),
            }
        }
        out.write_all(&cursor.buffer[..cursor.end])
    }
}
