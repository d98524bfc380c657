//! Lists the choices of a fixed number of values from one list whose sums are in a *window*, from a table with a bit
//! for each number of terms and each sum. A sum is held as its *excess*, which is its distance from the least, or the
//! largest, sum of so many terms. A *rung* is one distinct value, and its copies are *offered* to the table one by
//! one.
//!
//! Adding a value to all choices of one size is a shift and an OR of that row into the next, 64
//! sums to a word. When a bit is first set, the table records how many copies had been offered by
//! then. A descent from the window then takes only values whose remainder earlier copies can make,
//! so it never meets a dead end.

use super::ladder::Ladder;
use crate::parallel::{Flow, GO_ON, Monitor, Progress};
use crate::task::{ChoiceVisitor, Use};
use std::ops::ControlFlow;

/// Bytes for each cell: its record, and its bit.
pub(crate) const CELL_BYTES: f64 = 4.125;

pub(crate) struct Reachable<'a> {
    ladder: &'a Ladder,
    repeats: bool,
    /// For each row and excess: zero if it is out of reach, else one more than the copies needed.
    records: Vec<u32>,
    /// The copies before each rung, and then all of them.
    starts: Vec<u32>,
}

/// ORs `from`, moved up by `shift` bits, into `into`, and calls `new` with each bit that was clear.
fn spread(from: &[u64], into: &mut [u64], shift: usize, mut new: impl FnMut(usize)) {
    let words = shift / 64;
    let bits = shift % 64;
    let mut carried = 0;
    for (place, (target, &source)) in (words..).zip(into[words..].iter_mut().zip(from)) {
        let mut fresh = (source << bits | carried) & !*target;
        carried = source >> 1 >> (63 - bits);
        if fresh != 0 {
            *target |= fresh;
            while fresh != 0 {
                new(64 * place + fresh.trailing_zeros() as usize);
                fresh &= fresh - 1;
            }
        }
    }
}

impl<'a> Reachable<'a> {
    /// Fills the table for a `ladder` that has one size and one window.
    pub fn fill(ladder: &'a Ladder, progress: &Progress) -> ControlFlow<(), Self> {
        let repeats = ladder.rule.repeat;
        let width = ladder.width;
        let words = width.div_ceil(64);
        let mut bits = vec![0_u64; (ladder.rows + 1) * words];
        let mut records = vec![0; (ladder.rows + 1) * width];
        bits[0] = 1;
        records[0] = 1;
        let mut starts = vec![0];
        let mut offered = 0;
        for (place, rung) in ladder.rungs.iter().enumerate() {
            for copy in 0..if repeats { 1 } else { rung.copies } {
                progress.reach(place as f64 / ladder.rungs.len() as f64)?;
                offered += 1;
                let mut rows = if repeats {
                    0..ladder.rows
                } else {
                    ladder.rows_below(rung, copy)
                };
                // Going through the rows upwards, each row passes on what it has just gained, so the value is used
                // again.
                while let Some(row) = if repeats {
                    rows.next()
                } else {
                    rows.next_back()
                } {
                    let Some(shift) = ladder.shift(rung, row) else {
                        continue;
                    };
                    let (from, into) = bits[row * words..][..2 * words].split_at_mut(words);
                    let records = &mut records[(row + 1) * width..][..width];
                    spread(from, into, shift, |excess| {
                        if let Some(record) = records.get_mut(excess) {
                            *record = offered + 1;
                        }
                    });
                }
            }
            starts.push(offered);
        }
        ControlFlow::Continue(Reachable {
            ladder,
            repeats,
            records,
            starts,
        })
    }

    /// If `copy` can be the last of `size` terms that have this `excess`, returns the excess of the other terms.
    fn remainder(&self, (rung, copy): (usize, u32), size: usize, excess: usize) -> Option<usize> {
        let rest = excess.checked_sub(self.ladder.shift(&self.ladder.rungs[rung], size - 1)?)?;
        let needed = self.records[(size - 1) * self.ladder.width + rest].checked_sub(1)?;
        (needed <= copy + u32::from(self.repeats)).then_some(rest)
    }

    /// The highest copy of each rung below `end` that comes before `limit`, from the top down.
    fn copies(&self, end: usize, limit: u32) -> impl Iterator<Item = (usize, u32)> {
        let highest =
            move |rung: usize| Some((rung, self.starts[rung + 1].min(limit).checked_sub(1)?));
        (0..end)
            .rev()
            .filter_map(highest)
            .filter(|&(rung, copy)| copy >= self.starts[rung])
    }

    /// Visits the uses of each choice in the window, in no order.
    pub fn list(&self, monitor: &Monitor, visit: ChoiceVisitor) -> Flow {
        let size = self.ladder.rows;
        let in_window = self.ladder.wanted[0].columns.clone();
        let rungs = self.ladder.rungs.len();
        let mut stack = Vec::new();
        let mut chosen = Vec::new();
        for excess in
            in_window.filter(|excess| self.records[size * self.ladder.width + excess] != 0)
        {
            stack.push((self.copies(rungs, u32::MAX), excess));
            while let Some((copies, excess)) = stack.last_mut() {
                let next = copies.find_map(|copy| {
                    Some((copy, self.remainder(copy, size - chosen.len(), *excess)?))
                });
                let Some(((rung, copy), rest)) = next else {
                    stack.pop();
                    chosen.pop();
                    monitor.poll()?;
                    continue;
                };
                chosen.push(Use::plain(self.ladder.rungs[rung].value, 1));
                if chosen.len() < size {
                    stack.push((self.copies(rung + 1, copy + u32::from(self.repeats)), rest));
                    continue;
                }
                visit(&chosen)?;
                chosen.pop();
            }
        }
        GO_ON
    }
}
