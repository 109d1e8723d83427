//! The cells that a search has to answer for.
//!
//! They are those asked for, and all that links lead to from there or from a branch that has not
//! been wired. A branch that is wired during the search brings more, which leave with it.

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};

use super::kind::{Kind, Part};
use super::pave::Numbers;
use crate::kernel::{CellId, Gate, Kernel, Savepoint, SourceId, Store};
use crate::model::explain::describe_growth;
use crate::solving::search::{Branching, Plan, Size};
use crate::{Error, ErrorKind};

/// A cell with more values than this is halved or left for later, not tried value by value.
pub(super) const FEW_VALUES: u64 = 64;

/// An index into the problem's variables. One that a branch brought is reused after it has gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct VariableId(pub(super) u32);

impl VariableId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a cell is decided, which is also the order in which cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Asked,
    /// The condition of a branch.
    Choice,
    Named,
    Hidden,
    Objective,
}

pub(super) const ROLES: usize = 5;

pub(super) struct Variable {
    pub cell: CellId,
    pub kind: Kind,
    pub role: Role,
    /// How many decisions stood when it was reached.
    pub birth: u32,
    /// It had at most [`FEW_VALUES`] values then.
    pub is_small: bool,
    /// Its last decision led straight to a dead end or a solution.
    pub is_stubborn: bool,
    /// The value to try first.
    pub phase: Option<i64>,
}

impl Variable {
    /// Whether that made an entry; `None` if it contradicts the cell.
    #[inline]
    pub fn narrow(&self, store: &mut Store, part: &Part) -> Option<bool> {
        match (part, self.kind) {
            (Part::Claim(claim), kind) => kind.apply(store, self.cell, *claim),
            (Part::Content(part), Kind::Opaque(lattice)) => lattice.tell(store, self.cell, &**part),
            (Part::Piece(piece), _) => piece.tell(store).then_some(true),
            (Part::Content(_), _) => unreachable!("only an opaque cell is split into contents"),
        }
    }

    #[inline]
    pub fn size(&self, store: &Store) -> Size {
        self.kind.size(store, self.cell)
    }
}

/// How far a problem had grown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Extent {
    pub variables: u32,
    sources: u32,
}

#[derive(Default)]
pub(super) struct Problem {
    pub variables: Vec<Variable>,
    /// By cell, one more than its variable. Untouched zeros cost nothing in a huge network.
    by_cell: Vec<u32>,
    sources: Vec<SourceId>,
    is_reached: Vec<bool>,
    /// The sources that were reached only through branches.
    reached_late: BTreeSet<SourceId>,
    /// By role, the variables that had several values when they were reached.
    pub open: [Vec<VariableId>; ROLES],
    /// By role, how many of the first of those are known to be decided.
    pub decided: [u32; ROLES],
    /// Those asked for, and the objective, if they are not numbered.
    pub unnumbered: Vec<VariableId>,
    /// One of those is divided to the precision, a decision for each step.
    pub is_continuous: bool,
    /// A relation may yet be wired on any cell.
    pub has_branches: bool,
    /// Some cell is a `Real`, or has been.
    pub has_reals: bool,
    pub objective: Option<VariableId>,
    /// Before any decision.
    initial: Option<Extent>,
}

impl Index<VariableId> for Problem {
    type Output = Variable;

    #[inline]
    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }
}

impl IndexMut<VariableId> for Problem {
    #[inline]
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.index()]
    }
}

impl Problem {
    pub fn is_gathered(&self) -> bool {
        self.initial.is_some()
    }

    pub fn gather(&mut self, kernel: &Kernel, plan: &Plan) {
        self.by_cell = vec![0; kernel.store.cell_bound()];
        self.is_reached = vec![false; kernel.source_bound()];
        // Deciding the objective early would leave no solution to show until the best one.
        let is_free = plan.branching == Branching::Automatic;
        let postponed = plan.objective.filter(|_| is_free).map(|(cell, _)| cell);
        for cell in plan.asked.iter().filter(|&&cell| Some(cell) != postponed) {
            self.add_cell(kernel, plan, cell.id, Some(Role::Asked), 0);
        }
        if let Some((cell, _)) = plan.objective {
            self.add_cell(kernel, plan, cell.id, Some(Role::Objective), 0);
            self.objective = self.variable(cell.id);
        }
        for source in kernel.pending_branches() {
            let is_open =
                |cell| Kind::of(&kernel.store, cell, plan).size(&kernel.store, cell).is_open();
            if kernel.rule(source).reads().any(is_open) {
                self.add_source(kernel, plan, source, 0);
            }
        }
        self.spread(kernel, plan, 0, 0);
        self.initial = Some(self.extent());
    }

    /// Takes in the sources added since a savepoint, under `depth` decisions.
    pub fn extend(
        &mut self,
        kernel: &Kernel,
        plan: &Plan,
        since: &Savepoint,
        depth: usize,
    ) -> Result<(), Error> {
        self.by_cell.resize(self.by_cell.len().max(kernel.store.cell_bound()), 0);
        self.is_reached.resize(self.is_reached.len().max(kernel.source_bound()), false);
        let before = self.extent();
        for source in kernel.store.sources_added_since(since) {
            self.add_source(kernel, plan, source, depth as u32);
        }
        self.spread(kernel, plan, before.variables as usize, depth as u32);
        self.reached_late.extend(&self.sources[before.sources as usize..]);

        let (now, initial) = (self.extent(), self.initial.unwrap_or_default());
        let growth = now.variables - initial.variables + now.sources - initial.sources;
        if u64::from(growth) <= kernel.limits.growth {
            return Ok(());
        }
        let branch = self.sources.iter().rev().find(|&&source| kernel.store.branches(source));
        let message = describe_growth(kernel, branch.copied().unwrap_or(SourceId::OUTSIDE));
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Follows links from the variables from `first` on, and from those that it adds.
    fn spread(&mut self, kernel: &Kernel, plan: &Plan, first: usize, birth: u32) {
        let store = &kernel.store;
        let mut next = first;
        while let Some(&Variable { cell, .. }) = self.variables.get(next) {
            next += 1;
            // Relations have nothing to do with each other just for sharing a premise.
            let is_open_gate = store.typed::<Gate>(cell).is_some() && store.head(cell).is_some();
            for link in store.links(cell).iter().rev() {
                if is_open_gate && !link.writes() {
                    break;
                }
                self.add_source(kernel, plan, link.target(), birth);
            }
        }
    }

    fn add_source(&mut self, kernel: &Kernel, plan: &Plan, source: SourceId, birth: u32) {
        // What stands under a retracted premise stays out of force for the whole search.
        if kernel.store.is_in_force(source)
            && !std::mem::replace(&mut self.is_reached[source.index()], true)
        {
            self.has_branches |= kernel.store.branches(source);
            self.sources.push(source);
            for link in kernel.rule(source).links.iter() {
                self.add_cell(kernel, plan, link.target(), None, birth);
            }
        }
    }

    #[inline]
    fn add_cell(
        &mut self,
        kernel: &Kernel,
        plan: &Plan,
        cell: CellId,
        role: Option<Role>,
        birth: u32,
    ) {
        if self.by_cell[cell.index()] != 0 {
            return;
        }
        let (store, id) = (&kernel.store, VariableId(self.variables.len() as u32));
        let role = role.unwrap_or_else(|| {
            if store.links(cell).iter().any(|link| store.branches(link.target())) {
                Role::Choice
            } else if store.is_hidden(cell) {
                Role::Hidden
            } else {
                Role::Named
            }
        });
        let kind = Kind::of(store, cell, plan);
        let size = kind.size(store, cell);
        self.has_reals |= !kind.is_numbered() && Numbers::of(store, cell) == Some(Numbers::Real);
        if size.is_open() {
            self.open[role as usize].push(id);
            if matches!(role, Role::Asked | Role::Objective) && !kind.is_numbered() {
                self.unnumbered.push(id);
                self.is_continuous |=
                    matches!(size, Size::Width(_)) && Numbers::of(store, cell).is_none();
            }
        }
        let is_small = matches!(size, Size::Values(..=FEW_VALUES));
        let (is_stubborn, phase) = (false, None);
        self.variables.push(Variable { cell, kind, role, birth, is_small, is_stubborn, phase });
        self.by_cell[cell.index()] = id.0 + 1;
    }

    #[inline]
    pub fn variable(&self, cell: CellId) -> Option<VariableId> {
        self.by_cell.get(cell.index())?.checked_sub(1).map(VariableId)
    }

    /// Whether `id` was there before any decision, and so means the same on every thread.
    #[inline]
    pub fn is_initial(&self, id: VariableId) -> bool {
        self.initial.is_some_and(|initial| id.0 < initial.variables)
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent { variables: self.variables.len() as u32, sources: self.sources.len() as u32 }
    }

    pub fn shrink_to(&mut self, extent: Extent) {
        for variable in self.variables.drain(extent.variables as usize..) {
            self.by_cell[variable.cell.index()] = 0;
        }
        for source in self.sources.drain(extent.sources as usize..) {
            self.is_reached[source.index()] = false;
        }
        for open in &mut self.open {
            while open.pop_if(|id| id.0 >= extent.variables).is_some() {}
        }
    }

    pub fn sources(&self) -> &[SourceId] {
        &self.sources
    }

    pub fn sources_met(&self) -> Vec<SourceId> {
        let met: BTreeSet<_> = self.sources.iter().chain(&self.reached_late).copied().collect();
        met.into_iter().collect()
    }
}
