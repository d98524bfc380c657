//! The ways to answer for one number of terms or for several, and what each would cost.

use super::by_sum::SumLine;
use super::items::Items;
use super::ladder::Ladder;
use super::quarters::Quarters;
use super::{Subsets, reachable, residues};
use crate::engine::Engine;
use crate::error::Error;
use crate::plan::Question;
use crate::plan::constants::*;
use crate::settings::Settings;
use crate::subproblem::MAX_TERMS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Route {
    /// An equation of at most twelve terms: those of a solution, or those that it leaves out.
    Reduction,
    Complement,
    Quarters,
    /// A table by size and sum, filled from the smallest value or, mirrored, from the largest.
    BySize {
        is_mirrored: bool,
    },
    /// A table by sum alone.
    BySum,
}

#[derive(Clone)]
pub(super) struct Priced {
    pub route: Route,
    /// Estimated nanoseconds without the output.
    pub cost: f64,
    /// The memory that its own tables take.
    pub bytes: f64,
    pub size: String,
}

/// The cheapest of `routes` that fits in `memory`, or else the one that needs least.
pub(super) fn best(routes: impl IntoIterator<Item = Priced>, memory: usize) -> Option<Priced> {
    let rank = |priced: &Priced| {
        let is_hopeless = priced.cost > HOPELESS;
        let lacking = if priced.bytes > memory as f64 {
            priced.bytes
        } else {
            0.0
        };
        (
            is_hopeless || lacking > 1e13,
            if is_hopeless { 0.0 } else { lacking },
            priced.cost,
        )
    };
    routes.into_iter().min_by(|one, other| {
        rank(one)
            .partial_cmp(&rank(other))
            .unwrap_or(std::cmp::Ordering::Equal)
    })
}

impl Subsets<'_> {
    /// The primes that a count over `sizes` needs.
    pub(super) fn primes(&self, sizes: &[usize]) -> usize {
        let largest = sizes
            .iter()
            .map(|&size| self.items.log_choices(size))
            .fold(0.0, f64::max);
        let all = largest + (sizes.len() as f64).ln();
        let positions = self.items.list.total() as f64 * std::f64::consts::LN_2;
        residues::primes_for(if self.items.rule.repeat {
            all
        } else {
            all.min(positions)
        })
    }

    /// A table for `sizes`, ascending, in both directions.
    pub(super) fn by_size(
        &self,
        sizes: &[usize],
        question: Question,
    ) -> impl Iterator<Item = Priced> {
        let (items, goals) = (&self.items, self.goals(sizes));
        let (range, primes) = (
            [sizes[0], sizes[sizes.len() - 1]],
            self.primes(sizes) as f64,
        );
        [false, true].into_iter().filter_map(move |is_mirrored| {
            let width = Some(Ladder::width(items, &goals, is_mirrored))
                .filter(|width| width.is_finite())?;
            let ((touched, rows), cells) = (
                Ladder::effort(items, range, width),
                (range[1] + 1) as f64 * width,
            );
            let (cost, bytes) = match question {
                Question::Weight => {
                    let passes = if items.rule.repeat {
                        items.list.total() as f64 / items.values.len() as f64
                    } else {
                        1.0
                    };
                    (
                        primes * (passes * (COUNT_CELL * touched + TABLE_ROW * rows) + cells),
                        4.0 * cells,
                    )
                }
                _ => (
                    BIT_CELL * touched + TABLE_ROW * rows + FIRST_REACH * cells,
                    reachable::CELL_BYTES * cells,
                ),
            };
            Some(Priced {
                route: Route::BySize { is_mirrored },
                cost: cost + 4.0 * TABLE_ROW * items.values.len() as f64,
                bytes,
                size: format!("a table of {} sizes by {width} sums", range[1]),
            })
        })
    }

    /// A table by sum alone: to count choices of every size, or else to find the fewest terms.
    pub(super) fn by_sum(&self, question: Question) -> Option<Priced> {
        let items: &Items = &self.items;
        let length = SumLine::new(items, &self.window[1])
            .filter(|_| !items.rule.repeat)?
            .length as f64;
        let (per_cell, bytes, passes) = match question {
            Question::Weight => (
                COUNT_CELL,
                if items.rule.unique { 8.0 } else { 4.0 },
                self.primes(&self.sizes) as f64,
            ),
            _ => (BYTE_CELL, 1.0, 1.0),
        };
        Some(Priced {
            route: Route::BySum,
            cost: passes * items.list.total() as f64 * (per_cell * length + 10.0 * TABLE_ROW),
            bytes: bytes * length,
            size: format!("a table of {length} sums"),
        })
    }

    pub(super) fn quarters(&self, most: usize) -> Option<Priced> {
        Quarters::new(&self.items, most).map(|quarters| Priced {
            route: Route::Quarters,
            cost: quarters.cost(),
            bytes: quarters.bytes(&self.items),
            size: format!(
                "{} values in quarters make {:.1e} partial sums",
                self.items.list.total(),
                quarters.sums()
            ),
        })
    }

    /// The best route for one number of terms.
    pub(super) fn for_size(
        &self,
        size: usize,
        question: Question,
        settings: &Settings,
    ) -> Result<Priced, Error> {
        let mut routes: Vec<Priced> = Vec::new();
        if settings.engine == Engine::Auto {
            routes.extend(self.by_size(&[size], question).chain(self.quarters(size)));
        }
        let left_out = (self.items.list.total().checked_sub(size))
            .filter(|&rest| rest < size && !self.items.rule.repeat);
        let (route, terms) =
            left_out.map_or((Route::Reduction, size), |rest| (Route::Complement, rest));
        let so_far = best(routes.clone(), settings.memory_limit)
            .filter(|best| best.bytes <= settings.memory_limit as f64);
        // Planning an equation takes longer than a small table does.
        if terms <= MAX_TERMS
            && so_far
                .as_ref()
                .is_none_or(|best| best.cost > PLANNING * terms as f64)
        {
            match self.reduction(route, size, question, settings) {
                Ok(work) => routes.push(Priced {
                    route,
                    cost: work.overhead + PLANNING * terms as f64,
                    bytes: 0.0,
                    size: work.size,
                }),
                Err(error) if so_far.is_none() => return Err(error),
                Err(_) => {}
            }
        }
        match best(routes, settings.memory_limit) {
            Some(priced) => Ok(priced),
            None if settings.engine != Engine::Auto => Err(settings.engine.refuse(format!(
                "takes at most {MAX_TERMS} terms, or all but {MAX_TERMS}, not {size}"
            ))),
            None => Ok(Priced {
                route: Route::Quarters,
                cost: f64::INFINITY,
                bytes: 0.0,
                size: format!(
                    "{} values make about 1e{:.0} choices",
                    self.items.list.total(),
                    self.items.log_choices(size) / std::f64::consts::LN_10
                ),
            }),
        }
    }
}
