//! Makes ever larger cores of one equation, and plans each when its turn comes.
//!
//! A *core* is the equation with most of its values fixed or left out, so that it is quick to search. Where
//! solutions are many, even a small core has some. The equation asks for one *size*, which is a number of terms. It is
//! called the *piece* here, since it may be one of several that the work for that size was cut into.

use crate::plan::constants::{BEARABLE, CORE_VALUE, GAMBLE, PLANNING, UNNOTICED};
use crate::plan::{self, Plan, Question, Request};
use crate::task::{Core, Equation, Task};

/// The first core has 2^8 choices, and each next one 2^4 times as many, which takes four times as long.
const FIRST_BITS: f64 = 8.0;
const MORE_BITS: f64 = 4.0;
const MOST_BITS: f64 = 120.0;

pub(super) struct Cores {
    piece: Equation,
    /// The piece's place among the pieces of its size. The one that is likeliest to have a solution has
    /// place 1.
    place: f64,
    /// The next core will have 2^`bits` choices. Once this is past `MOST_BITS`, no more are made.
    bits: f64,
    /// A core that has been planned and not run.
    planned: Option<(Equation, Plan)>,
    /// The estimated time of making, planning and running all cores of this piece so far.
    spent: f64,
}

impl Cores {
    pub fn new(piece: Equation, place: usize, request: Request) -> Cores {
        Cores {
            piece,
            place: place as f64,
            // Tests that favour cores have lists so short that the usual first core would be the whole
            // list.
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

    /// The time of the next step, which runs the planned core or, if there is none, makes and plans one.
    pub fn cost(&self) -> f64 {
        match &self.planned {
            Some((_, plan)) => plan.estimate.total(),
            None if self.piece.is_plain => PLANNING + CORE_VALUE * self.piece.values() as f64,
            None => PLANNING,
        }
    }

    /// The priority of this piece: the piece with the lowest value takes the next step. So the second piece
    /// gets half as much time as the first, and the third piece a third.
    pub fn turn(&self) -> f64 {
        self.place * (self.spent + self.cost())
    }

    /// Takes the next step. If a core was planned, it is returned for the caller to run. Otherwise the next
    /// core is made and planned. `idle` is the time since the search last had a solution, and `whole` is
    /// the time that searching the whole size would take to its first solution.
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
        // The longest that a core may take to its first solution.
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
        // `wait` is the time per expected solution. A core with too long a wait is only worth running in
        // case the estimate is wrong, and such bets get no more time than this.
        let for_a_bet = UNNOTICED.min(GAMBLE * GAMBLE * whole);
        if wait > patience && idle + plan.estimate.total() > for_a_bet {
            // The core is skipped for a larger one. Four times the choices give four times the solutions in
            // twice the time, so each two more bits halve the wait.
            self.bits += (2.0 * libm::log2(wait / patience) - MORE_BITS).max(0.0);
        } else {
            self.planned = Some((core, plan));
        }
        None
    }
}
