//! Branch and bound on a `Real` or a `Rational`, with the simplex method at each leaf.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use super::Objective;
use crate::kernel::{Kernel, RawCell, Refusal};
use crate::reals::linear::LinearScalar;
use crate::reals::linear::{Optimum, complete, optimise};
use crate::reals::scalar::Point;
use crate::solving::search::engine::{Engine, Goal, Part};
use crate::solving::search::monitor::Monitor;
use crate::solving::search::run::{Collector, Worker};
use crate::solving::search::task::Task;
use crate::solving::search::{Sense, Solution, lock};
use crate::{Cell, Error, ErrorKind};

struct Incumbent<N: LinearScalar> {
    objective: Cell<N>,
    /// The cells that were searched.
    asked: Vec<RawCell>,
    /// How a better value compares with a worse one.
    better: Ordering,
    best: Mutex<Best<N>>,
}

struct Best<N: LinearScalar> {
    /// The best value that has been attained or approached.
    value: Option<N::Point>,
    /// Why that value is no answer, if it has only been approached.
    refusal: Option<Refusal>,
    solution: Option<Solution>,
}

macro_rules! impl_objective {
    ($Lattice:ty) => {
        impl Objective for $Lattice {
            fn optimise(
                task: Task<'_, '_>,
                cell: Cell<Self>,
                sense: Sense,
            ) -> Result<Solution, Error> {
                search(task, cell, sense)
            }
        }
    };
}
impl_objective!(crate::Real);
#[cfg(feature = "rational")]
impl_objective!(crate::Rational);

fn search<N: LinearScalar>(
    task: Task<'_, '_>,
    objective: Cell<N>,
    sense: Sense,
) -> Result<Solution, Error> {
    let better = if sense == Sense::Minimum { Ordering::Less } else { Ordering::Greater };
    let best = Mutex::new(Best { value: None, refusal: None, solution: None });
    let incumbent = Incumbent { objective, asked: task.plan.asked.clone(), better, best };
    // Rounding may let a leaf through the bound that it set itself, so none is visited twice.
    task.conclude(Goal::Cases, &incumbent, |outcome| {
        let mut best = lock(&incumbent.best);
        match (outcome, best.refusal.take()) {
            (Err(error), _) if error.kind() != ErrorKind::Limit => Err(error.clone()),
            (Ok(_), Some(refusal)) => Err(refusal.into()),
            _ => Ok(best.solution.take().map(|mut solution| {
                solution.is_optimal = outcome.is_ok();
                solution
            })),
        }
    })
}

impl<N: LinearScalar> Incumbent<N> {
    fn optimum(&self, kernel: &mut Kernel, monitor: &Monitor<'_>) -> Result<Optimum<N>, Error> {
        let interrupt = monitor.interrupt();
        let optimum =
            optimise(kernel, self.objective, self.better, interrupt).and_then(|optimum| {
                if optimum.refusal.is_none() {
                    complete(kernel, &self.asked, interrupt)?;
                }
                Ok(optimum)
            });
        optimum.map_err(|failure| Error::from_failure(kernel, failure))
    }

    fn consider(&self, optimum: Optimum<N>, worker: &mut Worker, monitor: &Monitor<'_>) {
        let Optimum { value, refusal } = optimum;
        let mut best = lock(&self.best);
        let is_better = best.value.as_ref().is_none_or(|known| {
            // A difference too large to hold is between numbers of opposite signs.
            match value.minus(known).map_or_else(|_| value.sign(), |gain| gain.sign()) {
                Some(order) if order.is_ne() => order == self.better,
                _ => refusal.is_none() && best.refusal.is_some(),
            }
        });
        if is_better {
            if refusal.is_none() {
                monitor.report(Some(best.solution.insert(worker.solution(monitor))));
            }
            (best.value, best.refusal) = (Some(value), refusal);
        }
    }
}

impl<N: LinearScalar> Collector for Incumbent<N> {
    fn collect(
        &self,
        worker: &mut Worker,
        monitor: &Monitor<'_>,
    ) -> Result<ControlFlow<()>, Error> {
        let leaf = worker.engine.kernel.begin();
        let optimum = self.optimum(&mut worker.engine.kernel, monitor);
        let outcome = optimum.map(|optimum| self.consider(optimum, worker, monitor));
        worker.engine.kernel.roll_back(leaf);
        self.update(&mut worker.engine);
        outcome.map(ControlFlow::Continue)
    }

    fn update(&self, engine: &mut Engine) {
        let best = lock(&self.best);
        if let Some(value) = &best.value {
            let bound = N::beyond(value.clone(), self.better, best.refusal.is_none());
            engine.tighten(Part::Content(Arc::new(bound)));
        }
    }
}
