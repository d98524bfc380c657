//! Solutions as text or JSON.
//!
//! A long list of solutions names the same values again and again. So the texts for each input position (its value,
//! label and so on) are formatted once, and a line is assembled by copying them. Lines are made in batches, since their
//! texts are seldom in the cache and the processor can then wait for many at once.

use crate::commands::load::Loaded;
use crate::commands::printable::{for_terminal, printable};
use crate::{Count, Number, Shard, Solution};
use bitvec::prelude::*;
use serde_json::Value;
use std::fmt::Write as _;
use std::io::{self, Write};

/// Texts are copied in blocks of this many bytes, since a copy of a fixed length needs no call.
const BLOCK: usize = 16;
/// When the texts take this many bytes, they are forgotten and made anew.
const MOST_BYTES: usize = 64 << 20;
/// An upper bound on a line's bytes apart from its prefix and its terms' texts: the JSON keys and the punctuation.
const FIXED_BYTES: usize = 80;
/// A batch of solutions is written once it has this many terms.
const BATCH: usize = 512;

pub fn json_string(text: &str) -> String {
    printable(&Value::from(text).to_string(), |c| {
        format!("\\u{:04x}", u32::from(c))
    })
}

/// Records which positions of one list have had their texts formatted.
#[derive(Default)]
struct Known {
    /// Whether each position has its texts. These bits are far smaller than `starts`, and so stay in the cache.
    is_made: BitVec,
    /// Where each position's texts start in the printer's `store`.
    starts: Vec<u32>,
}

pub struct Printer<'a> {
    lists: &'a [Loaded],
    json: bool,
    has_labels: bool,
    known: Vec<Known>,
    /// Each position's texts in the order in which a line needs them, each after its length; and always a
    /// spare block at the end.
    store: Vec<u8>,
    /// The most bytes that one position's texts take in `store`.
    longest: usize,
    /// The solutions not yet written: each term's list and position, and where each solution's terms end.
    terms: Vec<(usize, usize)>,
    ends: Vec<usize>,
    /// While a batch is written, this holds where each term's next text starts in `store`.
    starts: Vec<u32>,
    lines: Vec<u8>,
    /// The target of the solutions not yet written, and the prefix of their lines.
    target: Option<Number>,
    start: String,
}

/// Writes into a buffer that has room for all of the output, and for `BLOCK` spare bytes after it.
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

    /// Appends the next text of each term and moves the term on, with `end` in place of the last one's separator.
    #[inline(always)]
    fn push_texts(&mut self, terms: &mut [u32], end: &[u8]) {
        for start in terms {
            let (length, from) = self.store[*start as usize..]
                .split_first_chunk()
                .expect("a text follows its length");
            let length = u32::from_ne_bytes(*length) as usize;
            *start += (size_of::<u32>() + length) as u32;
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
            store: Vec::new(),
            longest: 0,
            terms: Vec::new(),
            ends: Vec::new(),
            starts: Vec::new(),
            lines: Vec::new(),
            target: None,
            start: if json { "{" } else { "" }.to_owned(),
        }
    }

    /// Switches to the next `target`. With `--targets`, each line starts with its target, in JSON as the first member.
    fn turn_to(&mut self, target: Option<&Number>, out: &mut impl Write) -> io::Result<()> {
        if let Some(target) = target.filter(|&target| self.target.as_ref() != Some(target)) {
            self.write_batch(out)?;
            self.target = Some(target.clone());
            self.start.clear();
            let written = match self.json {
                true => write!(self.start, "{{\"target\":\"{target}\","),
                false => write!(self.start, "{target}\t"),
            };
            written.map_err(io::Error::other)?;
        }
        Ok(())
    }

    pub fn count(
        &mut self,
        target: Option<&Number>,
        count: &Count,
        shard: Option<Shard>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.turn_to(target, out)?;
        if self.json {
            let shard = shard.map_or(String::new(), |shard| format!(",\"shard\":\"{shard}\""));
            writeln!(out, "{}\"count\":\"{count}\"{shard}}}", self.start)
        } else {
            writeln!(out, "{}{count}", self.start)
        }
    }

    /// Makes a position's texts, each with the separator that follows it.
    #[cold]
    fn make_texts(&mut self, list: usize, position: usize, value: &Number) {
        let Loaded { name, input, .. } = &self.lists[list];
        let label = input.origins.label(position).unwrap_or_default();
        let mut texts = if self.json {
            let line = Value::from(input.origins.line(position));
            // Values are strings: most JSON readers would round a long number.
            vec![
                format!("\"{value}\","),
                format!("{},", position + 1),
                json_string(name) + ",",
                format!("{line},"),
            ]
        } else {
            vec![format!("{value} ")]
        };
        texts.extend(self.has_labels.then(|| {
            if self.json {
                json_string(label) + ","
            } else {
                for_terminal(label) + "\t"
            }
        }));
        let start = self.store.len() - BLOCK;
        self.store.truncate(start);
        for text in texts {
            self.store.extend((text.len() as u32).to_ne_bytes());
            self.store.extend_from_slice(text.as_bytes());
        }
        self.longest = self.longest.max(self.store.len() - start);
        self.store.extend([0; BLOCK]);
        self.known[list].is_made.set(position, true);
        self.known[list].starts[position] = start as u32;
    }

    fn forget_texts(&mut self) {
        let nothing_known = |list: &Loaded| Known {
            is_made: bitvec![0; list.input.list.len()],
            starts: vec![0; list.input.list.len()],
        };
        self.known = self.lists.iter().map(nothing_known).collect();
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
        if self.terms.len() >= BATCH || self.terms.len() * self.longest > MOST_BYTES {
            self.write_batch(out)?;
        }
        Ok(())
    }

    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.write_batch(out)?;
        out.flush()
    }

    fn write_batch(&mut self, out: &mut impl Write) -> io::Result<()> {
        let start_of = |(list, position): (usize, usize)| self.known[list].starts[position];
        self.starts.clear();
        self.starts.extend(self.terms.drain(..).map(start_of));
        let starts = &mut self.starts;
        // This fetches the texts into the cache, many at a time.
        std::hint::black_box(starts.iter().fold(0, |bits, &start| {
            bits | self.store[start as usize + size_of::<u32>()]
        }));
        let room = starts.len() * self.longest
            + self.ends.len() * (self.start.len() + FIXED_BYTES)
            + BLOCK;
        self.lines.resize(room.max(self.lines.len()), 0);
        let mut cursor = Cursor {
            buffer: &mut self.lines,
            end: 0,
            store: &self.store,
        };
        let mut first = 0;
        for end in self.ends.drain(..) {
            let terms = &mut starts[std::mem::replace(&mut first, end)..end];
            if !self.start.is_empty() {
                cursor.push(self.start.as_bytes());
            }
            if self.json {
                cursor.push(b"\"values\":[");
                cursor.push_texts(terms, b"],\"positions\":[");
                cursor.push_texts(terms, b"],\"files\":[");
                cursor.push_texts(terms, b"],\"lines\":[");
            }
            match (self.json, self.has_labels) {
                (true, true) => {
                    cursor.push_texts(terms, b"],\"labels\":[");
                    cursor.push_texts(terms, b"]}\n");
                }
                (true, false) => cursor.push_texts(terms, b"]}\n"),
                (false, true) => {
                    cursor.push_texts(terms, b"\t");
                    cursor.push_texts(terms, b"\n");
                }
                (false, false) => cursor.push_texts(terms, b"\n"),
            }
        }
        out.write_all(&cursor.buffer[..cursor.end])
    }
}
