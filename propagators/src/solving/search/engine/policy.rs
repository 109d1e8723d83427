//! When to learn, and when to restart.
//!
//! Learning pays when a dead end is due to few of the decisions before it. When it is due to nearly
//! all of them, as among queens, its nogood never applies again and only costs time. So a search
//! starts plain, analyses a dead end now and then to measure that share, and learns while it is
//! low. Only counts enter into it, so the course of a search is the same on every run.

use super::problem::Problem;
use crate::solving::search::{Branching, Plan};

/// A search that ends within this many dead ends analyses none.
const FIRST_SAMPLE: u64 = 24;

/// After a verdict against learning, the next waits for this many times as many dead ends.
const BACK_OFF: u64 = 3;

/// The gap between samples is this fraction of the dead ends so far.
const SAMPLE_SPACING: u64 = 32;
const SAMPLES_PER_VERDICT: u32 = 10;

/// Learning starts below the first share, and stops above the second.
const WORTH_STARTING: f64 = 0.5;
const WORTH_STOPPING: f64 = 0.9;

/// The least number of dead ends for which learning is given a chance.
const SHORTEST_TRIAL: u64 = 256;

/// The dead ends between restarts are this times a term of Luby's sequence.
const RESTART_UNIT: u64 = 50;

#[derive(Default)]
pub(super) struct Policy {
    is_learning: bool,
    is_adaptive: bool,
    /// The user has left the order of decisions open.
    is_free: bool,
    may_restart: bool,
    share_sum: f64,
    samples: u32,
    /// Counts of dead ends. A switch undoes work, so each waits for twice as many as the last.
    next_sample: u64,
    next_switch: u64,
    next_restart: u64,
    /// Luby's sequence by Knuth's reluctant doubling: the run, and the term in it.
    luby: (u64, u64),
    is_switching: bool,
    is_restart_due: bool,
}

impl Policy {
    pub fn new(plan: &Plan, problem: &Problem) -> Self {
        let is_free = plan.branching == Branching::Automatic;
        Self {
            is_learning: plan.learning.unwrap_or(false),
            // Narrowing a range takes many steps, each of which rests on all before it.
            is_adaptive: plan.learning.is_none() && !problem.is_continuous,
            is_free,
            // What is known of the parts of an opaque cell goes with its level.
            may_restart: is_free && problem.unnumbered.is_empty(),
            next_sample: FIRST_SAMPLE,
            next_restart: RESTART_UNIT,
            luby: (1, 1),
            ..Self::default()
        }
    }

    #[inline]
    pub fn is_learning(&self) -> bool {
        self.is_learning
    }

    #[inline]
    pub fn follows_activity(&self) -> bool {
        self.is_learning && self.is_free
    }

    #[inline]
    pub fn wants_sample(&self, dead_ends: u64) -> bool {
        self.is_adaptive && dead_ends >= self.next_sample
    }

    /// Takes the share of the decisions that a dead end involved.
    pub fn observe(&mut self, share: f64, dead_ends: u64) {
        self.is_restart_due |=
            self.is_learning && self.may_restart && dead_ends >= self.next_restart;
        self.next_sample = dead_ends + 1 + dead_ends / SAMPLE_SPACING;
        self.share_sum += share;
        self.samples += 1;
        if self.is_adaptive && self.samples >= SAMPLES_PER_VERDICT && dead_ends >= self.next_switch
        {
            let share =
                std::mem::take(&mut self.share_sum) / f64::from(std::mem::take(&mut self.samples));
            self.is_switching =
                if self.is_learning { share > WORTH_STOPPING } else { share < WORTH_STARTING };
            if self.is_learning || self.is_switching {
                self.next_switch = dead_ends + dead_ends.max(SHORTEST_TRIAL);
            } else {
                self.next_sample = BACK_OFF * dead_ends;
            }
        }
    }

    #[inline]
    pub fn wants_restart(&self) -> bool {
        self.is_restart_due || self.is_switching
    }

    pub fn restarted(&mut self, dead_ends: u64) {
        self.is_learning ^= std::mem::take(&mut self.is_switching);
        self.is_restart_due = false;
        let (run, term) = self.luby;
        self.luby = if run & run.wrapping_neg() == term { (run + 1, 1) } else { (run, 2 * term) };
        self.next_restart = dead_ends + RESTART_UNIT * self.luby.1;
    }
}
