//! Ever larger cores of one piece, each planned when its turn comes.

use crate::plan::constants::{BEARABLE, CORE_VALUE, GAMBLE, PLANNING, UNNOTICED};
use crate::plan::{self, Plan, Question, Request};
use crate::task::{Core, Equation, Task};

/// The first core has 2^8 choices, and each next one 2^4 times as many, which takes four times as long.
const FIRST_BITS: f64 = 8.0;
const MORE_BITS: f64 = 4.0;
const MOST_BITS: f64 = 120.0;

pub(super) struct Cores {
    piece: Equation,
    /// The piece's place among those of its size, from 1 for the likeliest.
    place: f64,
    /// The next core that is made has 2^`bits` choices. Past `MOST_BITS` none is made.
    bits: f64,
    /// A core that has been planned and not run.
    planned: Option<(Equation, Plan)>,
    /// The estimated time of all its steps so far.
    spent: f64,
}

impl Cores {
    pub fn new(piece: Equation, place: usize, request: Request) -> Cores {
        Cores {
            piece,
            place: place as f64,
            // A test's lists are too short for larger ones.
            bits: if request.favours("cores") {
                1.0
            } else {
                FIRST_BITS
            },
            planned: None,
            spent: 0.0,
        }
    }

    pub fn size(&self) -> u128 {
        self.piece.size()
    }

    pub fn is_over(&self) -> bool {
        self.planned.is_none() && self.bits > MOST_BITS
    }

    /// What the next step takes: running the core that is planned, or else making and planning one.
    pub fn cost(&self) -> f64 {
        match &self.planned {
            Some((_, plan)) => plan.estimate.total(),
            None if self.piece.is_plain => PLANNING + CORE_VALUE * self.piece.values() as f64,
            None => PLANNING,
        }
    }

    /// The lowest goes first. So the second piece gets half the time of the first, and the third a third.
    pub fn turn(&self) -> f64 {
        self.place * (self.spent + self.cost())
    }

    /// Takes the next step, and returns the core if it is now to be run. The search has been `idle` for so
    /// long, and the whole size would take `whole` to its first solution.
    pub fn step(&mut self, whole: f64, idle: f64, request: Request) -> Option<(Equation, Plan)> {
        self.spent += self.cost();
        if self.planned.is_some() {
            return self.planned.take();
        }
        let core = self.piece.core(self.bits);
        self.bits += MORE_BITS;
        let core = match core {
            Core::Part(core) => *core?,
            Core::Whole => {
                self.bits = f64::INFINITY;
                self.piece.clone()
            }
        };
        let request = request.asking(Question::ONE);
        let patience = BEARABLE.max(if whole.is_finite() {
            GAMBLE * whole
        } else {
            0.0
        });
        let can_start =
            |plan: &Plan| plan.estimate.is_in_reach(request) && plan.estimate.setup <= patience;
        let plan = plan::plan_whole(&Task::Equation(core.clone()), request);
        let Some(plan) = plan.ok().filter(can_start) else {
            self.bits = f64::INFINITY;
            return None;
        };
        let wait = plan.estimate.total() / plan.estimate.solutions.max(1e-100);
        // A core that should have no solution only bets that the estimate is wrong, and gets less time still.
        let for_a_bet = UNNOTICED.min(GAMBLE * GAMBLE * whole);
        if wait > patience && idle + plan.estimate.total() > for_a_bet {
            // Four times the choices give four times the solutions in twice the time, and so halve the wait.
            self.bits += (2.0 * libm::log2(wait / patience) - MORE_BITS).max(0.0);
        } else {
            self.planned = Some((core, plan));
        }
        None
    }
}
