//! Branch and bound on an `Interval`. Between the choices, a paver descends to each better solution.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use super::{Objective, title, unbounded};
use crate::reals::continuous::Precision;
use crate::solving::search::engine::{Engine, Goal, Part};
use crate::solving::search::monitor::Monitor;
use crate::solving::search::run::{Collector, Worker};
use crate::solving::search::task::Task;
use crate::solving::search::{Sense, Solution, lock};
use crate::{Cell, Error, ErrorKind, Interval};

/// An objective that gets this far is taken to go on without end.
const RUNAWAY: f64 = 1e300;

/// The best solution so far. A *cost* is the objective, negated if it is to be maximised.
struct Incumbent {
    objective: Cell<Interval>,
    sense: Sense,
    precision: Precision,
    best: Mutex<Option<Best>>,
}

struct Best {
    solution: Solution,
    /// Its cost, and down from that all that is too near to be worth looking for.
    cost: Interval,
}

impl Objective for Interval {
    fn optimise(
        task: Task<'_, '_>,
        objective: Cell<Self>,
        sense: Sense,
    ) -> Result<Solution, Error> {
        let (title, range) =
            (title(&task.network.kernel, objective), *task.network.content(objective));
        let (precision, best) = (task.plan.precision, Mutex::new(None));
        let incumbent = Incumbent { objective, sense, precision, best };
        task.conclude(Goal::Best, &incumbent, |outcome| {
            let Some(Best { solution, cost }) = lock(&incumbent.best).take() else {
                return Ok(None);
            };
            match outcome {
                Err(error) if error.kind() != ErrorKind::Limit => Err(error.clone()),
                Err(_) => Ok(Some(solution)),
                Ok(_) if has_run_away(cost) && incumbent.signed(range).lo().is_infinite() => {
                    Err(unbounded(&title, sense))
                }
                Ok(_) => {
                    let mut solution =
                        solution.with(objective, incumbent.signed(cost).intersection(range));
                    solution.is_optimal = true;
                    Ok(Some(solution))
                }
            }
        })
    }
}

fn has_run_away(cost: Interval) -> bool {
    cost.hi() <= -RUNAWAY
}

impl Incumbent {
    /// The cost of an objective, or the objective of a cost.
    fn signed(&self, range: Interval) -> Interval {
        if self.sense == Sense::Minimum { range } else { -range }
    }
}

impl Collector for Incumbent {
    fn collect(
        &self,
        worker: &mut Worker,
        monitor: &Monitor<'_>,
    ) -> Result<ControlFlow<()>, Error> {
        let mut cost = self.signed(*worker.engine.kernel.store.content(self.objective));
        let mut best = lock(&self.best);
        if best.as_ref().is_none_or(|best| cost.lo() < best.cost.lo()) {
            if let Some(blur) = worker.engine.blur_of_descent() {
                // No bound can be proved that is nearer than the rounding errors.
                let gap = (self.precision.at(cost.abs().lo()) / 2.0).max(blur);
                cost = cost.hull(Interval::or_empty(cost.hi() - gap, cost.hi()));
            }
            let solution = worker.solution(monitor);
            match &mut *best {
                // A box that could not be refuted may lie wholly below the optimum. So one just
                // below a proven solution only lowers the bound.
                Some(best)
                    if best.solution.is_proven()
                        && !solution.is_proven()
                        && best.cost.hi() - cost.lo()
                            <= 4.0 * self.precision.at(cost.abs().lo()) =>
                {
                    best.cost = best.cost.hull(cost);
                }
                best => {
                    monitor.report(Some(&solution));
                    *best = Some(Best { solution, cost });
                }
            }
        }
        let is_over = best.as_ref().is_some_and(|best| best.cost.lo() <= f64::MIN);
        drop(best);
        self.update(&mut worker.engine);
        Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn update(&self, engine: &mut Engine) {
        if let Some(best) = &mut *lock(&self.best) {
            if let Some(least) = engine.concession_of_descent(best.cost.hi()) {
                best.cost = best.cost.hull(Interval::or_empty(least, best.cost.hi()));
            }
            let cheaper = Interval::or_empty(f64::NEG_INFINITY, best.cost.lo().next_down());
            engine.tighten(Part::Content(Arc::new(self.signed(cheaper))));
        }
    }
}
