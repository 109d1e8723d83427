//! Solutions one at a time, and their count.

use std::collections::VecDeque;
use std::fmt;
use std::iter::FusedIterator;
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::monitor::Monitor;
use super::run::{Collector, Run, Worker};
use super::{Effort, Solution, lock};
use crate::Error;

/// Several threads gather up to this many solutions ahead of the caller.
const LARGEST_BATCH: usize = 1024;

/// Keeps solutions, and halts when it has enough.
pub(super) struct Batch {
    found: Mutex<VecDeque<Solution>>,
    size: usize,
}

impl Batch {
    pub fn of_one() -> Self {
        Self { found: Mutex::default(), size: 1 }
    }

    pub fn pop(&self) -> Option<Solution> {
        lock(&self.found).pop_front()
    }
}

impl Collector for Batch {
    fn collect(
        &self,
        worker: &mut Worker,
        monitor: &Monitor<'_>,
    ) -> Result<ControlFlow<()>, Error> {
        let solution = worker.solution(monitor);
        let mut found = lock(&self.found);
        found.push_back(solution);
        Ok(if found.len() < self.size { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    }
}

/// Keeps nothing, as the engines count their leaves anyway.
pub(super) struct Tally;

impl Collector for Tally {
    fn collect(&self, _: &mut Worker, _: &Monitor<'_>) -> Result<ControlFlow<()>, Error> {
        Ok(ControlFlow::Continue(()))
    }
}

/// The iterator of [`Search::all`](crate::search::Search::all). It ends after an error.
#[must_use = "nothing is searched until a solution is asked for"]
pub struct Solutions<'n> {
    run: Option<Run<'n>>,
    monitor: Monitor<'n>,
    batch: Batch,
    /// Comes after the solutions that were found before it.
    error: Option<Error>,
}

impl<'n> Solutions<'n> {
    pub(super) fn new(run: Result<Run<'n>, Error>, monitor: Monitor<'n>) -> Self {
        let error = run.as_ref().err().cloned();
        Self { run: run.ok(), monitor, batch: Batch::of_one(), error }
    }

    /// The work so far.
    #[must_use]
    pub fn effort(&self) -> Effort {
        self.monitor.total()
    }

    fn fill(&mut self) {
        // Taken out, so that a panic ends the run.
        let Some(mut run) = self.run.take() else { return };
        match run.drive(&self.monitor, &self.batch) {
            Ok(false) => {
                if run.is_parallel() {
                    self.batch.size = (2 * self.batch.size).min(LARGEST_BATCH);
                }
                self.run = Some(run);
            }
            outcome => {
                self.error = outcome.err();
                self.monitor.report(None);
            }
        }
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let solution = self.batch.pop().or_else(|| {
            self.fill();
            self.batch.pop()
        });
        solution.map(Ok).or_else(|| self.error.take().map(Err))
    }
}

impl FusedIterator for Solutions<'_> {}

impl fmt::Debug for Solutions<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solutions").field("effort", &self.effort()).finish_non_exhaustive()
    }
}
