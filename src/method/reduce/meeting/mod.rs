//! Meeting in the middle by residues, for an exact target or a narrow *window* of accepted sums.
//!
//! To solve left + right = target, sort all sums into *slices* by their residue modulo a prime. With the
//! prime 7 and the target 10, a left sum of residue 1 can only meet a right sum of residue 2. So each
//! slice is searched by itself, in the cache, and on any input the slices are about equally large.
//!
//! No sum of a slice is formed. A `side` makes their 31-bit keys in vectors, and the `filter` drops the keys that
//! have no partner in the other half. The few that remain are turned back into sums and compared exactly.
//!
//! For a window, each part of a sum is first divided by a power of two near the window's width, and
//! rounded down. The quotients of a solution's left and right then agree up to a `slack` of at most 5.
//! A slice is 32 neighbouring residues, and its right sums reach that slack further at each end.
//!
//! A *tuple* is an index for each term, and its *code* is those indices as the digits of one number. An equation such
//! as a + b = c + d in one list has *equal sides*, and a tuple with the same values on both is *trivial*.

mod layout;
mod parts;
mod side;

pub(crate) use layout::MeetingLayout;

use super::chunk::Chunk;
use super::engine_call::EngineSetup;
use super::equal_sides::EqualSides;
use super::filter::Filter;
use super::halves::Halves;
use super::partial_sums::PartialSums;
use crate::number::{Tally, Word, spreading_prime};
use crate::parallel::{Flow, GO_ON, Inline, Job, Scheduler, Stage, Worker};
use crate::simd::Backend;
use crate::subproblem::{Subproblem, Term, Want};
use layout::WINDOW_SLICE;
use parts::Residues;
use side::{Keys, Side};

struct Meeting<'a, W> {
    left: Side,
    /// With equal sides, the left side serves as the right one too.
    right: Option<Side>,
    layout: &'a MeetingLayout,
    slices: u32,
    /// The residues in a slice, without the slack.
    width: u32,
    slack: u32,
    /// If all terms draw on one list, exchanging a solution's halves gives a solution in another slice, its *image*.
    /// Only one of each two such slices is then made. Slices are numbered from this one, which is its own image.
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
    let mut halves = Halves::new(subproblem, layout.halving, &walk, want, backend);
    halves.equal_sides = EqualSides::of(subproblem, want);
    let has_equal_sides = halves.equal_sides.is_some();
    let shift = subproblem
        .high
        .minus(&subproblem.low)
        .bits()
        .saturating_sub(2);
    let (total, slack) = rounded_window(subproblem, shift, has_equal_sides);

    let longest = subproblem.terms.iter().max_by_key(|term| term.len());
    let values = longest.map_or(&[][..], Term::values);
    let quotients = values.iter().map(|value| value.shifted_down(shift));
    let slices = spreading_prime(&Vec::from_iter(quotients), layout.slices.max(3));
    let width = if slack == 0 { 1 } else { WINDOW_SLICE };
    let residues = Residues {
        modulus: slices * width,
        widest_slice: width + 2 * slack,
        shift,
    };
    let are_alike =
        slack == 0 && subproblem.is_symmetric() && subproblem.terms.len().is_multiple_of(2);
    let half_total = u64::from(total.residue(slices)) * u64::from(slices.div_ceil(2));
    let meeting = Meeting {
        left: Side::new(halves.left.terms, residues, None, scheduler)?,
        right: match has_equal_sides {
            true => None,
            false => Some(Side::new(
                halves.right.terms,
                residues,
                Some(&total),
                scheduler,
            )?),
        },
        layout,
        slices,
        width,
        slack,
        axis: are_alike.then_some((half_total % u64::from(slices)) as u32),
        halves: &halves,
    };
    if let Some(sides) = halves
        .equal_sides
        .as_ref()
        .filter(|_| halves.left.is_weighed)
    {
        scheduler.add(sides.trivial_weight());
    }
    scheduler.run(&meeting)
}

/// The total that the quotients of a solution's four parts add up to, and the slack by which they may miss it.
/// Each quotient has lost `shift` bits, and so up to one unit.
fn rounded_window<W: Word>(
    subproblem: &Subproblem<W>,
    shift: usize,
    has_equal_sides: bool,
) -> (W, u32) {
    let Subproblem { low, high, .. } = subproblem;
    let small = |number: u32| W::from_i128(number.into()).expect("every type holds it");
    let is_rounded = u32::from(shift > 0);
    if has_equal_sides {
        // The right parts are rounded like the left ones and then subtracted, so two units may be lost or won.
        let farthest = W::ZERO.minus(low).max(high.clone());
        return (W::ZERO, farthest.coarse(shift) as u32 + 2 * is_rounded);
    }
    let least = low.shifted_down(shift).minus(&small(3 * is_rounded));
    let slack = (high.shifted_down(shift).minus(&least).coarse(0) as u32).div_ceil(2);
    (least.plus(&small(slack)), slack)
}

#[derive(Default)]
struct Buffers {
    left: Keys,
    right: Keys,
    filter: Filter,
}

impl<W: Word> Meeting<'_, W> {
    /// The units that list the trivial tuples of equal sides. They come before the slices.
    fn trivial_units(&self) -> usize {
        (self.halves.equal_sides.as_ref()).map_or(0, EqualSides::units)
    }

    /// The residues at each end of the left keys that belong to neighbouring slices. With equal sides the left
    /// keys serve as the right ones too, so they must reach as far.
    fn left_margin(&self) -> u32 {
        if self.right.is_none() { self.slack } else { 0 }
    }

    /// Searches the slice with this `number`. If its keys do not fit in memory, each batch of left keys
    /// meets each batch of right keys.
    fn meet(&self, number: u32, buffers: &mut Buffers, stage: &mut dyn Stage) -> Flow {
        let Buffers {
            left,
            right,
            filter,
        } = buffers;
        let backend = self.halves.backend;
        let right_side = self.right.as_ref().unwrap_or(&self.left);
        let has_image = self.axis.is_some() && number > 0;
        let first = i64::from((self.axis.unwrap_or(0) + number) % self.slices * self.width);
        let residues =
            |margin: u32| first - i64::from(margin)..first + i64::from(self.width + margin);
        self.left.start(residues(self.left_margin()), left);
        while self.left.make_more(backend, self.layout.keys, left) {
            stage.made(left.made().len())?;
            right_side.start(residues(self.slack), right);
            loop {
                let is_same_batch = self.right.is_none() && right.runs.end == left.runs.start;
                let (right_keys, places) = if is_same_batch {
                    right.runs = left.runs.clone();
                    let places = filter.partners_within(backend, left.made(), self.slack);
                    (&*left, [places; 2])
                } else if right_side.make_more(backend, self.layout.keys, right) {
                    stage.made(right.made().len())?;
                    let keys = [left.made(), right.made()];
                    (&*right, filter.partners(backend, keys, self.slack))
                } else {
                    break;
                };
                let left_codes = self
                    .left
                    .codes(left, places[0], self.left_margin() as usize);
                if is_same_batch {
                    self.take_back_trivial_weight(&left_codes, stage);
                }
                let right_codes = match is_same_batch && self.slack == 0 {
                    true => left_codes.clone(),
                    false => right_side.codes(right_keys, places[1], 0),
                };
                self.match_codes([left_codes, right_codes], has_image, stage)?;
            }
        }
        GO_ON
    }

    /// The weight of all trivial tuples was added at the start. Matching is about to weigh those of these
    /// left `codes` again, since each of them is among the right codes too.
    fn take_back_trivial_weight(&self, codes: &[i64], stage: &mut dyn Stage) {
        let Halves { left, right, .. } = self.halves;
        if let Some(sides) = self.halves.equal_sides.as_ref().filter(|_| left.is_weighed) {
            let mut weight = Tally::default();
            for &code in codes {
                let opposite = sides.opposite_code(left, code);
                weight.add_product(left.entry(code).1.into(), right.entry(opposite).1);
            }
            stage.add(-weight.total());
        }
    }

    /// Compares the sums of the left and the right tuples with these codes. If the slice `has_image`, each
    /// solution is also reported with its halves exchanged.
    fn match_codes(
        &self,
        [left, mut right]: [Vec<i64>; 2],
        has_image: bool,
        stage: &mut dyn Stage,
    ) -> Flow {
        let halves = self.halves;
        if let Some(sides) = &halves.equal_sides {
            let turn = |code: &mut i64| *code = sides.opposite_code(&halves.left, *code);
            right.iter_mut().for_each(turn);
        }
        let sorted = |half: &PartialSums<W>, codes: &[i64]| {
            let entries = codes.iter().map(|&code| half.entry(code));
            Chunk::new(&mut Vec::from_iter(entries), half.is_weighed)
        };
        for left in left.chunks(self.layout.chunk) {
            let left = sorted(&halves.left, left);
            for right in right.chunks(self.layout.chunk) {
                let right = sorted(&halves.right, right);
                halves.match_sums(&left, &right, stage)?;
                if has_image {
                    halves.match_sums(&right, &left, stage)?;
                }
            }
        }
        GO_ON
    }
}

impl<W: Word> Job for Meeting<'_, W> {
    fn units(&self) -> usize {
        let slices_per_unit = if self.axis.is_some() { 2 } else { 1 };
        self.trivial_units() + self.slices.div_ceil(slices_per_unit) as usize
    }

    fn worker(&self) -> Worker<'_> {
        let mut buffers = Buffers::default();
        Box::new(move |unit, sink| match &self.halves.equal_sides {
            Some(sides) if unit < sides.units() => sides.list_trivial(unit, sink),
            _ => {
                let slice = (unit - self.trivial_units()) as u32;
                self.meet(slice, &mut buffers, &mut Inline(sink))
            }
        })
    }

    fn max_workers(&self) -> usize {
        self.layout.max_workers
    }
}
