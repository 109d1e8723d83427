//! The solver: a [`Network`] of [`Real`] cells that backtracks in step with the engine.
//!
//! Most choice points never see the solver, so a checkpoint is made only when it is touched under
//! a choice point that has none. The choice points above the newest checkpoint are *idle*: to push,
//! cut or backtrack to one changes a count and no more. When a choice point with a checkpoint is
//! cut, the checkpoint passes to the choice point below if that one is idle, and is otherwise
//! merged into its checkpoint.

mod constraint;
mod project;
mod redundancy;
mod wiring;

pub(super) use constraint::Constraint;
pub(super) use project::project;
pub(super) use redundancy::without_redundant;

use super::fault::{self, Stop};
use super::form::Form;
use super::limits::Statistics;
use super::number::Number;
use super::operator::Relation;
use crate::kernel::Savepoint;
use crate::reals::solvers::SOLVERS;
use crate::{Cell, Error, Network, Real};

#[derive(Default)]
pub(super) struct Solver {
    /// Made on first use.
    network: Option<Box<Network>>,
    cells: Vec<Cell<Real>>,
    /// All that was posted, from which an answer is projected.
    posted: Vec<Constraint>,
    /// Where the oldest delayed operation was posted.
    first_delayed: Option<usize>,
    checkpoints: Vec<Checkpoint>,
    /// How many choice points the engine has.
    choices: usize,
    /// How many constraints were left by the last attempt to drop those of dead unknowns.
    survivors: usize,
    counts: Statistics,
}

struct Checkpoint {
    /// The choice point that it serves, counted from one.
    choice: usize,
    savepoint: Savepoint,
    cells: usize,
    posted: usize,
}

/// An estimate of what one constraint takes, with its cells, propagator, log and tableau row.
const CONSTRAINT_BYTES: usize = 1024;
/// With fewer new constraints than this, it is not worth looking for dead ones.
const NURSERY: usize = 256;

impl Solver {
    #[inline]
    pub fn push_choice(&mut self) {
        self.choices += 1;
    }

    /// Undoes what was posted under the newest choice point.
    #[inline]
    pub fn backtrack(&mut self) {
        if let Some(checkpoint) = self.checkpoints.pop_if(|it| it.choice == self.choices) {
            self.cells.truncate(checkpoint.cells);
            self.posted.truncate(checkpoint.posted);
            self.first_delayed.take_if(|position| *position >= checkpoint.posted);
            self.network().kernel.roll_back(checkpoint.savepoint);
        }
    }

    /// Follows a cut that leaves `height` choice points.
    #[inline]
    pub fn cut(&mut self, height: usize) {
        self.choices = height;
        while let Some(checkpoint) = self.checkpoints.pop_if(|it| it.choice > height) {
            if self.idle_choices() > 0 {
                self.checkpoints.push(Checkpoint { choice: height, ..checkpoint });
            } else {
                self.network().kernel.keep(checkpoint.savepoint);
            }
        }
    }

    pub fn new_cell(&mut self) -> usize {
        let cell = self.touch().cell("a variable");
        self.cells.push(cell);
        self.cells.len() - 1
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub fn value(&self, cell: usize) -> Option<Number> {
        Number::from_real(self.network.as_ref()?.content(self.cells[cell]))
    }

    /// Adds a constraint, and fails if that leaves no solution.
    pub fn post(&mut self, constraint: Constraint) -> Result<(), Stop> {
        self.counts.solver_constraints += 1;
        self.touch();
        wiring::post(
            self.network.get_or_insert_with(|| Box::new(Network::with_solvers(SOLVERS))),
            &self.cells,
            &constraint,
        )?;
        if matches!(constraint, Constraint::Delayed { .. }) {
            self.first_delayed.get_or_insert(self.posted.len());
        }
        self.posted.push(constraint);
        Ok(())
    }

    /// The constraints in force, with each cell that has a value replaced by that, and each other
    /// by its `column`.
    pub fn constraints(&self, column: impl Fn(usize) -> usize) -> Result<Vec<Constraint>, Stop> {
        let form = |cell| self.value(cell).map_or(Form::unknown(column(cell)), Form::constant);
        self.posted.iter().map(|constraint| constraint.map(form)).collect()
    }

    /// Whether an operation may still be waiting for its operands.
    pub fn has_delayed(&self) -> bool {
        self.first_delayed.is_some()
    }

    pub fn bytes(&self) -> usize {
        self.posted.len() * CONSTRAINT_BYTES
    }

    /// Whether enough has been posted to pay for collecting a heap of this many words.
    pub fn has_grown(&self, heap: usize) -> bool {
        self.posted.len() > 2 * self.survivors + NURSERY + heap / 64
    }

    /// Starts afresh with what the constraints say of the cells `live`, which become the first
    /// cells, unless that would save little. There must be no choice point.
    pub fn keep_only(&mut self, live: &[usize]) -> Result<bool, Error> {
        self.survivors = self.posted.len();
        let Some(Some(smaller)) = fault::caught(self.projected(live))? else { return Ok(false) };
        *self = Solver { survivors: smaller.posted.len(), counts: self.counts, ..smaller };
        Ok(true)
    }

    /// Adds the solver's counters to the engine's.
    pub fn count_into(&self, mut statistics: Statistics) -> Statistics {
        let own = self.counts;
        statistics.solver_constraints += own.solver_constraints;
        statistics.solver_checkpoints += own.solver_checkpoints;
        statistics.peak_solver_checkpoints += own.peak_solver_checkpoints;
        statistics
    }

    fn projected(&self, live: &[usize]) -> Result<Option<Solver>, Stop> {
        let mut columns: Vec<usize> = (live.len()..).take(self.cells.len()).collect();
        for (column, &cell) in live.iter().enumerate() {
            columns[cell] = column;
        }
        let mut rows = project(self.constraints(|cell| columns[cell])?, live.len())?;
        for (column, &cell) in live.iter().enumerate() {
            if let Some(value) = self.value(cell) {
                let form = Form::unknown(column).minus(&Form::constant(value))?;
                rows.push(Constraint::Linear(form, Relation::Equal));
            }
        }
        if 2 * rows.len() > self.posted.len() {
            return Ok(None);
        }
        let mut smaller = Solver::default();
        let mut cells = (0..live.len()).map(|column| (column, smaller.new_cell())).collect();
        for row in &rows {
            smaller.post_renumbered(row, &mut cells)?;
        }
        Ok(Some(smaller))
    }

    /// Posts a constraint from elsewhere, with `cells` for its unknowns, or new ones.
    fn post_renumbered(
        &mut self,
        constraint: &Constraint,
        cells: &mut crate::math::hashing::HashMap<usize, usize>,
    ) -> Result<(), Stop> {
        let cell =
            |unknown| Form::unknown(*cells.entry(unknown).or_insert_with(|| self.new_cell()));
        let renumbered = constraint.map(cell)?;
        self.post(renumbered)
    }

    /// The choice points above the one that has the newest checkpoint.
    #[inline]
    fn idle_choices(&self) -> usize {
        self.choices.saturating_sub(self.checkpoints.last().map_or(0, |it| it.choice))
    }

    /// The network, ready to be changed under the newest choice point.
    fn touch(&mut self) -> &mut Network {
        if self.idle_choices() > 0 {
            let savepoint = self.network().kernel.begin();
            let (cells, posted) = (self.cells.len(), self.posted.len());
            self.checkpoints.push(Checkpoint { choice: self.choices, savepoint, cells, posted });
            self.counts.solver_checkpoints += 1;
            let peak = &mut self.counts.peak_solver_checkpoints;
            *peak = self.checkpoints.len().max(*peak);
        }
        self.network()
    }

    fn network(&mut self) -> &mut Network {
        self.network.get_or_insert_with(|| Box::new(Network::with_solvers(SOLVERS)))
    }
}
