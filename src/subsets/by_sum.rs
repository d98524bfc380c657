//! Tables with one cell for each sum, whatever the number of terms.
//!
//! Offering a value combines the table with a copy of itself shifted by that value. Adding the two
//! counts the choices; taking the smaller, plus one term, finds the fewest terms for each sum.

use super::items::Items;
use super::residues::Residues;
use crate::number::common_divisor;
use crate::parallel::{Flow, Monitor, Shard};
use crate::simd::{Backend, with_simd};
use dashu_base::DivEuclid;
use dashu_int::IBig;
use std::ops::{ControlFlow, Range};

/// A byte's value for a sum that no choice makes. The one below it stands for that many or more.
const UNREACHED: u8 = u8::MAX;

/// The sums from the least of all up to the windows, in multiples of the values' common divisor.
pub(super) struct SumLine {
    unit: IBig,
    /// The place of the sum zero.
    origin: usize,
    pub length: usize,
}

impl SumLine {
    /// For sums up to `high`, without repeats; `None` if they are absurdly many.
    pub fn new(items: &Items, high: &IBig) -> Option<SumLine> {
        let unit = common_divisor(items.values.iter().cloned());
        let (mut negative, mut positive) = (IBig::ZERO, IBig::ZERO);
        for (place, value) in items.values.iter().enumerate() {
            *(if *value < IBig::ZERO {
                &mut negative
            } else {
                &mut positive
            }) += value * items.list.multiplicity(place);
        }
        let cells = |sum: IBig| u32::try_from(sum / &unit).ok().map(|cells| cells as usize);
        let origin = cells(-negative)?;
        let length = origin + cells(positive.min(high.clone()).max(IBig::ZERO))? + 1;
        Some(SumLine {
            unit,
            origin,
            length,
        })
    }

    fn cells(&self, [low, high]: &[IBig; 2]) -> Range<usize> {
        let place = |sum: IBig| {
            usize::try_from((sum + self.origin).max(IBig::ZERO))
                .map_or(self.length, |place| place.min(self.length))
        };
        let (start, end) = (
            place(-(-low).div_euclid(&self.unit)),
            place(high.div_euclid(&self.unit) + 1),
        );
        start..end.max(start)
    }

    /// The cells that `times` a value moves, and where to, among the `reached` ones.
    fn moved(
        &self,
        value: &IBig,
        times: usize,
        reached: &Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        let shift = isize::try_from(value / &self.unit * times).ok()?;
        let start = reached
            .start
            .checked_add_signed(shift)
            .filter(|&start| start < self.length)?;
        Some((
            reached.start..reached.end.min(reached.start + self.length - start),
            start,
        ))
    }

    /// For each window, the choices whose largest value falls to `shard`, modulo the prime.
    pub fn count(
        &self,
        items: &Items,
        windows: &[[IBig; 2]],
        shard: Shard,
        residues: Residues,
        monitor: &Monitor,
    ) -> Vec<i64> {
        let (mut table, mut before) = (vec![0; self.length], Vec::new());
        table[self.origin] = 1;
        let (mut reached, mut counts) = (self.origin..self.origin + 1, vec![0; windows.len()]);
        let (windows, mut is_counting): (Vec<_>, _) = (
            windows.iter().map(|window| self.cells(window)).collect(),
            false,
        );
        for place in 0..=items.values.len() {
            // What the windows gain while this shard's values are offered is its own.
            let is_own = place < items.values.len() && place % shard.count() == shard.first_unit(0);
            if is_own != std::mem::replace(&mut is_counting, is_own) {
                for (count, cells) in counts.iter_mut().zip(&windows) {
                    *count += residues.total(&table[cells.clone()]) * if is_own { -1 } else { 1 };
                }
            }
            let Some(value) = items.values.get(place) else {
                break;
            };
            let copies = items.list.multiplicity(place) as usize;
            if items.rule.unique && copies > 1 {
                // Each number of copies counts once, whichever positions hold them.
                let earlier = reached.clone();
                table[earlier.clone()].clone_into(&mut before);
                for (from, start) in
                    (1..=copies).map_while(|times| self.moved(value, times, &earlier))
                {
                    residues.add(&mut table[start..], &before[..from.len()]);
                    reached = reached.start.min(start)..reached.end.max(start + from.len());
                }
                continue;
            }
            for _ in (0..copies).take_while(|_| monitor.poll().is_continue()) {
                self.offer(value, &mut table, &mut reached, |into, from| {
                    residues.add(into, from)
                });
            }
        }
        counts
    }

    /// Combines the reached cells with those that `value` moves onto them, in place.
    fn offer<T: Copy + Default>(
        &self,
        value: &IBig,
        table: &mut [T],
        reached: &mut Range<usize>,
        combine: impl Fn(&mut [T], &[T]),
    ) {
        /// Cells set aside at a time; they stay in the first cache.
        const CHUNK: usize = 2048;
        let Some((from, start)) = self.moved(value, 1, reached) else {
            return;
        };
        let (mut aside, mut chunks) = (
            Vec::with_capacity(CHUNK.min(from.len())),
            (0..from.len()).step_by(CHUNK),
        );
        // Cells are read before the move overwrites them: from the top when it goes up.
        while let Some(offset) = if start > from.start {
            chunks.next_back()
        } else {
            chunks.next()
        } {
            table[from.start + offset..from.end.min(from.start + offset + CHUNK)]
                .clone_into(&mut aside);
            combine(&mut table[start + offset..][..aside.len()], &aside);
        }
        *reached = reached.start.min(start)..reached.end.max(start + from.len());
    }

    /// A lower bound on the terms of a choice in the window, which is exact below 254; `None` if
    /// there is no choice at all. The empty choice counts.
    pub fn fewest(
        &self,
        items: &Items,
        window: &[IBig; 2],
        backend: Backend,
        progress: &dyn Fn(f64) -> Flow,
    ) -> ControlFlow<(), Option<usize>> {
        let mut table = vec![UNREACHED; self.length];
        table[self.origin] = 0;
        let mut reached = self.origin..self.origin + 1;
        let keep_fewer = |into: &mut [u8], from: &[u8]| {
            with_simd!(backend, _simd => for (into, &from) in into.iter_mut().zip(from) {
                *into = (*into).min(from.max(from.saturating_add(1).min(UNREACHED - 1)));
            });
        };
        for (place, value) in items.values.iter().enumerate() {
            for _ in 0..items.copies(place) {
                progress(place as f64 / items.values.len() as f64)?;
                self.offer(value, &mut table, &mut reached, keep_fewer);
            }
        }
        let fewest = table[self.cells(window)].iter().copied().min();
        ControlFlow::Continue(
            fewest
                .filter(|&fewest| fewest != UNREACHED)
                .map(usize::from),
        )
    }
}
