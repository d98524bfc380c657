//! Meeting in the middle by residues, for an exact target or a narrow window.
//!
//! A slice is the left sums with one residue modulo a prime. Only the right sums with the residue that is
//! left of the target can match them, and on any input the slices are about equally large. No sum of a
//! slice is formed: a `side` adds 30-bit keys in vectors, and a `filter` drops the keys that have no
//! partner. The few that remain are turned back into sums and matched exactly.
//!
//! For a window, sums first lose the low bits that it does not tell apart. Four such quotients add up to
//! one of a few neighbouring totals, so a slice is then a run of residues, and a little wider on the right.

mod layout;
mod side;

pub(crate) use layout::MeetingLayout;

use super::chunk::Chunk;
use super::engine_call::EngineSetup;
use super::filter::Filter;
use super::halves::Halves;
use super::partial_sums::PartialSums;
use crate::number::{Word, spreading_prime};
use crate::parallel::{Flow, GO_ON, Inline, Job, Scheduler, Stage, Worker};
use crate::simd::Backend;
use crate::subproblem::{Subproblem, Term, Want};
use layout::WINDOW_SLICE;
use side::{Keys, Residues, Side};

struct Meeting<'a, W> {
    left: Side,
    right: Side,
    layout: &'a MeetingLayout,
    slices: u32,
    /// Residues in a left slice.
    width: u32,
    /// By how much the totals of a solution's quotients can differ.
    spread: u32,
    /// If the halves are alike, the slice that is the mirror image of itself. Each other slice then has the
    /// same solutions as its image with the halves exchanged, and only one of the two is made.
    axis: Option<u32>,
    halves: &'a Halves<'a, W>,
}

pub(super) fn run<W: Word>(
    subproblem: &Subproblem<W>,
    layout: &MeetingLayout,
    want: Want,
    backend: Backend,
    scheduler: &mut Scheduler,
) -> Flow {
    let walk = EngineSetup::WALK;
    let halves = Halves::new(subproblem, layout.halving, &walk, want, backend);
    // Sums lose so many low bits that the window spans at most five quotients. A total is made of four
    // rounded parts, so it can be up to three below the quotient of the true sum.
    let Subproblem { low, high, .. } = subproblem;
    let shift = high.minus(low).bits().saturating_sub(2);
    let lost = W::from_i128(if shift == 0 { 0 } else { 3 }).expect("every type holds it");
    let least_total = low.shifted_down(shift).minus(&lost);
    let spread = high.shifted_down(shift).minus(&least_total).coarse(0) as u32;
    let longest = subproblem.terms.iter().max_by_key(|term| term.len());
    let values = longest.map_or(&[][..], Term::values);
    let quotients = values.iter().map(|value| value.shifted_down(shift));
    let slices = spreading_prime(&Vec::from_iter(quotients), layout.slices.max(3));
    let width = if spread == 0 { 1 } else { WINDOW_SLICE };
    let residues = Residues {
        modulus: slices * width,
        longest_run: width + spread,
        shift,
    };
    let are_alike =
        spread == 0 && subproblem.is_symmetric() && subproblem.terms.len().is_multiple_of(2);
    let half_total = u64::from(least_total.residue(slices)) * u64::from(slices.div_ceil(2));
    let meeting = Meeting {
        left: Side::new(halves.left.terms, residues, None, scheduler)?,
        right: Side::new(halves.right.terms, residues, Some(&least_total), scheduler)?,
        layout,
        slices,
        width,
        spread,
        axis: are_alike.then_some((half_total % u64::from(slices)) as u32),
        halves: &halves,
    };
    scheduler.run(&meeting)
}

#[derive(Default)]
struct Buffers {
    left: Keys,
    right: Keys,
    filter: Filter,
}

impl<W: Word> Meeting<'_, W> {
    fn meet(&self, unit: u32, buffers: &mut Buffers, stage: &mut dyn Stage) -> Flow {
        let (backend, most) = (self.halves.backend, self.layout.keys);
        let slice = (self.axis.unwrap_or(0) + unit) % self.slices;
        let modulus = self.slices * self.width;
        let first = slice * self.width;
        let first_on_right = (first + modulus - self.spread) % modulus;
        buffers.left.start(first, self.width);
        while self.left.make_more(backend, most, &mut buffers.left) {
            stage.made(buffers.left.made().len())?;
            let width = self.width + self.spread;
            buffers.right.start(first_on_right, width);
            while self.right.make_more(backend, most, &mut buffers.right) {
                stage.made(buffers.right.made().len())?;
                self.match_keys(buffers, self.axis.is_some() && unit > 0, stage)?;
            }
        }
        GO_ON
    }

    /// Matches the sums whose keys may have a partner, and if `is_mirrored` also with the halves exchanged.
    fn match_keys(&self, buffers: &mut Buffers, is_mirrored: bool, stage: &mut dyn Stage) -> Flow {
        let halves = self.halves;
        let sorted = |half: &PartialSums<W>, codes: Vec<i64>| {
            let entries = codes.into_iter().map(|code| half.entry(code));
            Chunk::new(&mut Vec::from_iter(entries), half.is_weighed)
        };
        let keys = [buffers.left.made(), buffers.right.made()];
        let [left, right] = buffers.filter.partners(halves.backend, keys, self.spread);
        for left in left.chunks(self.layout.chunk) {
            let left = sorted(&halves.left, self.left.codes(&buffers.left, left));
            for right in right.chunks(self.layout.chunk) {
                let right = sorted(&halves.right, self.right.codes(&buffers.right, right));
                halves.match_sums(&left, &right, stage)?;
                if is_mirrored {
                    halves.match_sums(&right, &left, stage)?;
                }
            }
        }
        GO_ON
    }
}

impl<W: Word> Job for Meeting<'_, W> {
    fn units(&self) -> usize {
        self.slices
            .div_ceil(if self.axis.is_some() { 2 } else { 1 }) as usize
    }

    fn worker(&self) -> Worker<'_> {
        let mut buffers = Buffers::default();
        Box::new(move |unit, sink| self.meet(unit as u32, &mut buffers, &mut Inline(sink)))
    }

    fn max_workers(&self) -> usize {
        self.layout.max_workers
    }
}
