//! Branch and bound on an `Int`.

use std::ops::ControlFlow;
use std::sync::Mutex;

use super::{Objective, title, unbounded};
use crate::kernel::Claim;
use crate::solving::search::engine::{Engine, Goal, Part};
use crate::solving::search::monitor::Monitor;
use crate::solving::search::run::{Collector, Worker};
use crate::solving::search::task::Task;
use crate::solving::search::{Sense, Solution, lock};
use crate::{Cell, Error, ErrorKind, Int};

/// A better solution that took no more dead ends than this came cheap.
const CHEAP_DEAD_ENDS: u64 = 16;

/// After this many cheap ones in a row, the search aims further and further ahead.
const CHEAP_STREAK: u32 = 4;

/// The longest stride toward an objective that has no bound.
const LONGEST_STRIDE: i128 = 1 << 61;

/// Such an objective is unbounded if it takes strides this long, and then runs out of `i64`.
const RUNAWAY_STRIDE: i128 = 1 << 40;

/// The best solution so far. A *cost* is the objective, negated if it is to be maximised.
struct Incumbent {
    objective: Cell<Int>,
    sense: Sense,
    /// What propagation alone says, if it says anything.
    least_cost: Option<i128>,
    best: Mutex<Option<Best>>,
}

struct Best {
    cost: i128,
    solution: Solution,
    aim: Aim,
}

/// Keeps a search from improving by one at a time over a huge range. While better solutions come
/// cheap, it aims twice as far ahead each time, and after a miss halfway to that.
#[derive(Clone, Copy, Default)]
struct Aim {
    dead_ends: u64,
    streak: u32,
    stride: i128,
    target: Option<i128>,
    missed: Option<i128>,
    has_run_away: bool,
}

impl Aim {
    /// The cost to try for after a solution.
    fn next(&mut self, cost: i128, dead_ends: u64, least_cost: Option<i128>) -> Option<i128> {
        let spent = dead_ends.saturating_sub(std::mem::replace(&mut self.dead_ends, dead_ends));
        self.streak = if spent <= CHEAP_DEAD_ENDS { self.streak + 1 } else { 0 };
        self.missed = self.target.take().filter(|&target| target < cost).or(self.missed);
        self.missed.take_if(|missed| *missed >= cost);
        if self.streak > CHEAP_STREAK {
            let room = self.missed.or(least_cost).map_or(LONGEST_STRIDE, |out| (cost - out) / 2);
            self.stride = (2 * self.stride).max(2).min(room);
            self.has_run_away |= least_cost.is_none() && self.stride >= RUNAWAY_STRIDE;
            self.target = (self.stride > 1).then_some(cost - self.stride);
        }
        self.target
    }
}

impl Objective for Int {
    fn optimise(
        task: Task<'_, '_>,
        objective: Cell<Self>,
        sense: Sense,
    ) -> Result<Solution, Error> {
        let range = task.network.content(objective);
        let least_cost = match sense {
            Sense::Minimum => {
                (range.is_fixed() || range.min() != i64::MIN).then(|| range.min().into())
            }
            Sense::Maximum => {
                (range.is_fixed() || range.max() != i64::MAX).then(|| -i128::from(range.max()))
            }
        };
        let title = title(&task.network.kernel, objective);
        let incumbent = Incumbent { objective, sense, least_cost, best: Mutex::new(None) };
        task.conclude(Goal::Best, &incumbent, |outcome| {
            let Some(Best { cost, mut solution, aim }) = lock(&incumbent.best).take() else {
                return Ok(None);
            };
            match outcome {
                Err(error) if error.kind() != ErrorKind::Limit => return Err(error.clone()),
                _ if aim.has_run_away && (outcome.is_err() || incumbent.is_extreme(cost)) => {
                    return Err(unbounded(&title, sense));
                }
                _ => solution.is_optimal = outcome.is_ok(),
            }
            Ok(Some(solution))
        })
    }
}

impl Incumbent {
    /// That the cost is at most this, if an `i64` can have such a cost.
    fn costing_at_most(&self, cost: i128) -> Option<Part> {
        Some(Part::Claim(match self.sense {
            Sense::Minimum => Claim::AtMost(cost.try_into().ok()?),
            Sense::Maximum => Claim::AtLeast((-cost).try_into().ok()?),
        }))
    }

    fn is_extreme(&self, cost: i128) -> bool {
        self.costing_at_most(cost - 1).is_none()
    }
}

impl Collector for Incumbent {
    fn collect(
        &self,
        worker: &mut Worker,
        monitor: &Monitor<'_>,
    ) -> Result<ControlFlow<()>, Error> {
        let value = i128::from(worker.engine.kernel.store.content(self.objective).min());
        let cost = if self.sense == Sense::Minimum { value } else { -value };
        let mut best = lock(&self.best);
        if best.as_ref().is_none_or(|best| cost < best.cost) {
            let solution = worker.solution(monitor);
            monitor.report(Some(&solution));
            let mut aim = best.as_ref().map_or_else(Aim::default, |best| best.aim);
            let target = aim.next(cost, solution.effort.dead_ends, self.least_cost);
            if let Some(probe) = target.and_then(|target| self.costing_at_most(target)) {
                worker.engine.aim_at(probe);
            }
            *best = Some(Best { cost, solution, aim });
        }
        drop(best);
        self.update(&mut worker.engine);
        let is_over = self.least_cost == Some(cost) || self.is_extreme(cost);
        Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn update(&self, engine: &mut Engine) {
        if let Some(bound) =
            lock(&self.best).as_ref().and_then(|best| self.costing_at_most(best.cost - 1))
        {
            engine.tighten(bound);
        }
    }
}
