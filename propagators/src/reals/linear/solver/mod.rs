//! The kernel extension that solves the stalled relations of one lattice.

mod cycles;
mod echelon;
mod equations;
mod filter;
mod inequalities;
mod members;
mod region;
mod undoable;

use std::collections::BTreeSet;

pub(super) use members::conclude;
pub(super) use region::Region;

use self::cycles::Cycles;
use self::echelon::Echelon;
use self::filter::{Anchors, Filter};
use self::members::Members;
use self::undoable::{Trailed, Undoable};
use super::algebra::{Budget, Exhausted};
use super::relation::{FieldOf, Relation, is_ranged};
use crate::kernel::{
    CellId, ErrorKind, Event, Extension, Failure, Interrupt, Kernel, Refusal, Shape, SourceId,
    Store,
};
use crate::reals::linear::LinearScalar;

#[derive(Clone)]
struct Solver<N: LinearScalar> {
    filter: Filter,
    cycles: Cycles,
    members: Members,
    echelon: Echelon,
    witness: Undoable<CellId, FieldOf<N>>,
    /// Where the three stood before each run that may yet be undone.
    marks: Vec<([usize; 3], [usize; 2], usize)>,
    /// Sources that must be read again, with repeats.
    touched: Vec<SourceId>,
    /// Members that the witness may not satisfy.
    unchecked: BTreeSet<SourceId>,
}

/// Asks for a run when a relation that may be linear stalls where there may be a cycle.
pub(crate) fn listen<N: LinearScalar>(store: &mut Store, event: Event, cells: &[CellId]) {
    match event {
        Event::Wired(shape) if shape != Shape::Nonlinear && cells.len() > 1 => {
            let anchors =
                if shape == Shape::Inequality { Anchors::INEQUALITY } else { Anchors::NONE };
            store.extension_mut::<Solver<N>>().filter.join(cells, anchors);
        }
        Event::Stalled(source, shape) if shape != Shape::Nonlinear => {
            let mut anchors = Anchors::NONE;
            for &cell in cells {
                if store.head(cell).is_some() && is_ranged(store.present::<N>(cell)) {
                    anchors = anchors.and(Anchors::at(cell));
                }
            }
            if store.extension_mut::<Solver<N>>().filter.may_be_cyclic(cells[0], anchors) {
                store.request::<Solver<N>>().touched.push(source);
            }
        }
        _ => {}
    }
}

pub(super) fn examined<N: LinearScalar>(store: &Store) -> u64 {
    store.extension::<Solver<N>>().map_or(0, |solver| solver.cycles.examined)
}

/// The linear program that `cell` is part of.
pub(super) fn program_around<N: LinearScalar>(kernel: &Kernel, cell: CellId) -> Region<N> {
    let none = Members::default();
    let solver = kernel.store.extension::<Solver<N>>();
    Region::around(kernel, solver.map_or(&none, |solver| &solver.members), cell)
}

/// The error for having run out of `budget` near `cells`.
pub(super) fn gave_up(
    kernel: &Kernel,
    budget: &Budget,
    cells: impl IntoIterator<Item = CellId>,
) -> Failure {
    const MOST_NAMED: usize = 3;
    if let Some(interruption) = &budget.interruption {
        return interruption.clone().into();
    }
    let mut names = Vec::new();
    for cell in cells.into_iter().filter(|&cell| !kernel.store.is_hidden(cell)) {
        let name = kernel.store.name(cell).to_string();
        names.extend((!names.contains(&name)).then_some(name));
        if names.len() == MOST_NAMED {
            break;
        }
    }
    let place = if names.is_empty() { "" } else { " around " };
    let message = format!(
        "gave up solving the linear relations{place}{} together after {} steps; \
         raise `Limits::algebra` to go on",
        crate::model::explain::list(&names),
        kernel.limits.algebra,
    );
    Refusal::new(ErrorKind::Limit, message).into()
}

/// One run, with the solver taken out of the kernel so that both can be changed.
struct Work<'a, 'i, N: LinearScalar> {
    kernel: &'a mut Kernel,
    state: &'a mut Solver<N>,
    budget: Budget<'i>,
    /// Propagation has something new, and goes first.
    has_concluded: bool,
}

enum Stop {
    Failed(Failure),
    Exhausted,
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Stop::Failed(failure)
    }
}

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Stop::Exhausted
    }
}

impl<N: LinearScalar> Work<'_, '_, N> {
    fn run(&mut self, touched: &[SourceId]) -> Result<(), Stop> {
        let mut equations = Vec::new();
        for relation in self.admit(touched)? {
            self.budget.spend(relation.cells().len() as u64)?;
            if self.needs_witness(&relation) {
                self.state.unchecked.insert(relation.source);
            }
            if !relation.is_inequality() {
                equations.push((relation.source, self.state.members.residues(&relation)));
            }
        }
        self.state.echelon.rebuild_if_due(touched.len(), &mut self.budget)?;
        let news = self.state.echelon.update(touched, equations, &mut self.budget)?;
        if !news.is_empty() {
            self.solve_equations(&self.state.echelon.grounds(news))?;
        }
        while !self.has_concluded
            && let Some(&member) = self.state.unchecked.first()
        {
            self.mend_witness(member)?;
        }
        Ok(())
    }

    /// Reads the sources again, and returns the members that are new or have changed.
    fn admit(&mut self, touched: &[SourceId]) -> Result<Vec<Relation<N>>, Failure> {
        let members = &mut self.state.members;
        let (mut admitted, mut fresh) = (Vec::new(), Vec::new());
        for &source in touched {
            match members.stalled::<N>(self.kernel, source) {
                Some(relation) if members.contains(source) => {
                    members.enter(self.kernel, &relation)?;
                    admitted.push(relation);
                }
                other => {
                    members.leave(self.kernel, source);
                    fresh.extend(other);
                }
            }
        }
        for relation in self.state.cycles.find(self.kernel, members, fresh) {
            members.enter(self.kernel, &relation)?;
            admitted.push(relation);
        }
        Ok(admitted)
    }
}

impl<N: LinearScalar> Extension for Solver<N> {
    fn run(kernel: &mut Kernel, interrupt: Interrupt<'_>) -> Result<(), Failure> {
        kernel.store.record_step::<Self>();
        let mut state = std::mem::take(kernel.store.extension_mut::<Self>());
        state.marks.push((state.members.mark(), state.echelon.mark(), state.witness.mark()));
        let mut touched = std::mem::take(&mut state.touched);
        touched.sort_unstable();
        touched.dedup();

        let examined = state.cycles.examined;
        let budget = Budget::new(kernel.limits.algebra, interrupt);
        let mut work = Work { kernel, state: &mut state, budget, has_concluded: false };
        let outcome = work.run(&touched);
        let budget = work.budget;
        kernel.store.solver_steps += budget.spent();
        kernel.store.survey_steps += state.cycles.examined - examined;
        let outcome = outcome.map_err(|stop| match stop {
            Stop::Failed(failure) => failure,
            Stop::Exhausted => {
                let sources = touched.iter().chain(&state.unchecked);
                let cells = sources.flat_map(|&source| kernel.rule(source).reads());
                gave_up(kernel, &budget, cells)
            }
        });
        if !(state.touched.is_empty() && state.unchecked.is_empty()) {
            kernel.store.request::<Self>();
        }
        *kernel.store.extension_mut() = state;
        outcome
    }

    fn weakened(&mut self, cell: CellId) -> bool {
        self.members.owner(cell).map(|source| self.touched.push(source)).is_some()
    }

    fn undo(&mut self) {
        if let Some((members, echelon, witness)) = self.marks.pop() {
            self.members.rewind(members);
            self.echelon.rewind(echelon);
            self.witness.rewind(witness);
        }
    }

    fn commit(&mut self) {
        if !self.marks.is_empty() {
            self.marks.clear();
            self.members.commit();
            self.echelon.commit();
            self.witness.commit();
        }
    }

    fn abandon(&mut self) {
        self.touched.clear();
        self.unchecked.clear();
    }

    fn fork(&self) -> Box<dyn Extension> {
        let mut copy = self.clone();
        copy.commit();
        Box::new(copy)
    }
}

impl<N: LinearScalar> Default for Solver<N> {
    fn default() -> Self {
        Self {
            filter: Filter::default(),
            cycles: Cycles::default(),
            members: Members::default(),
            echelon: Echelon::default(),
            witness: Undoable::default(),
            marks: Vec::new(),
            touched: Vec::new(),
            unchecked: BTreeSet::new(),
        }
    }
}
