//! A search that has been set up, and is to give one solution.

use super::blame::blame;
use super::engine::Goal;
use super::monitor::Monitor;
use super::run::{Collector, Run};
use super::solutions::Batch;
use super::{Objective, Plan, Sense, Solution};
use crate::kernel::Scope;
use crate::{Error, Network, Operand, Wiring};

/// Public only so that [`Objective`] can name it; nobody outside can.
pub struct Task<'a, 'n> {
    pub(super) network: &'a mut Network,
    pub(super) plan: Plan,
    pub(super) monitor: Monitor<'n>,
}

impl Task<'_, '_> {
    pub(super) fn first(self) -> Result<Solution, Error> {
        let batch = Batch::of_one();
        self.conclude(Goal::Best, &batch, |_| Ok(batch.pop()))
    }

    /// Gives the objective a cell for the time of the search.
    #[track_caller]
    pub(super) fn optimise<L: Objective>(
        self,
        objective: impl Operand<L>,
        sense: Sense,
    ) -> Result<Solution, Error> {
        let Self { network, mut plan, monitor } = self;
        let at = std::panic::Location::caller();
        network.what_if(|network| {
            let kernel = &mut network.kernel;
            let cell = Wiring::run(kernel, Scope::default(), |w| {
                w.statement_at("the objective".into(), at);
                w.cell_for(objective)
            })?;
            kernel.store.check(cell.raw(), "cell")?;
            kernel
                .propagate_until(monitor.interrupt())
                .map_err(|failure| Error::from_failure(kernel, failure))?;
            plan.objective = Some((cell.raw(), sense));
            L::optimise(Task { network, plan, monitor }, cell, sense)
        })
    }

    /// Runs the search, and has `answer` make a solution of how it ended: done, halted or with an
    /// error. With none, the result is that error, or else what is to blame.
    pub(super) fn conclude(
        self,
        goal: Goal,
        collector: &impl Collector,
        answer: impl FnOnce(&Result<bool, Error>) -> Result<Option<Solution>, Error>,
    ) -> Result<Solution, Error> {
        let mut run = Run::new(&mut self.network.kernel, self.plan.clone(), goal);
        let outcome = run.drive(&self.monitor, collector);
        self.monitor.report(None);
        if let Some(mut solution) = answer(&outcome)? {
            solution.effort = self.monitor.total();
            return Ok(solution);
        }
        outcome?;
        let sources = run.into_sources();
        Err(blame(self, &sources))
    }
}
