//! Cells, propagators, the scheduler and the log. Knows [`Merge`](crate::Merge), and no
//! particular lattice.
//!
//! Everything that can tell a cell something is a *source*: a propagator, an input, a fact. Each
//! refinement appends an entry to the *log*, so a position in the log is a moment in time. An
//! entry's reason is implicit: its source, and what the cells that the source reads held at that
//! moment. That one record serves four jobs:
//!
//! - popping its tail is rollback and backtracking (`undo`),
//! - following reasons forward is retraction (`retract`),
//! - following them backward is explanation,
//! - cutting them at a conflict is learning (`reason`).
//!
//! A change happens between [`Kernel::begin`] and [`Kernel::keep`] or [`Kernel::roll_back`], and
//! ends with [`Kernel::propagate`]. That terminates because contents only rise and a source fires
//! only after something that it reads has risen; where they can rise forever, [`Limits`] stop it.

mod agenda;
mod claim;
mod column;
mod extension;
mod fact;
mod failure;
mod firing;
mod gate;
mod group;
mod handle;
mod interrupt;
pub(crate) mod lattice;
mod lenient;
mod limits;
mod link;
mod listener;
mod log;
mod name;
mod origin;
mod premise;
mod propagator;
mod reader;
mod reason;
mod relation;
mod retract;
mod run;
mod store;
mod structure;
mod undo;
mod worklist;

use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) use claim::Claim;
pub(crate) use column::{AnyContent, nothing_known};
pub(crate) use extension::{Extension, Task};
pub use failure::ErrorKind;
pub(crate) use failure::{Clash, Failure, Refusal};
pub use firing::Firing;
pub(crate) use gate::Gate;
pub(crate) use group::GroupId;
pub use handle::{AnyCell, Cell};
pub(crate) use handle::{CellId, RawCell, SourceId, Stamp};
pub(crate) use interrupt::Interrupt;
pub(crate) use lenient::{Lenient, Need};
pub use limits::Limits;
pub(crate) use link::Link;
pub use link::Links;
pub(crate) use listener::{Audience, Event, Listener, Shape};
pub(crate) use log::{Entry, Position};
pub use name::Name;
pub(crate) use origin::{Age, Origin, Statement};
pub use premise::Premise;
pub use propagator::{Cost, Propagator, Status};
pub(crate) use reader::Reader;
pub(crate) use reason::{Ground, Reason};
pub(crate) use relation::Question;
pub(crate) use store::Store;
pub(crate) use structure::Scope;
pub(crate) use undo::Savepoint;

/// A network without its user interface.
pub(crate) struct Kernel {
    /// All that a firing may change.
    pub store: Store,
    /// By source; apart from the store, so that a propagator is borrowed while it changes that.
    rules: Vec<Rule>,
    free_sources: Vec<SourceId>,
    /// The sources that may have a branch wired, which no search can find by following links.
    branching: BTreeSet<SourceId>,
    groups: group::Groups,
    pub statements: origin::Statements,
    pub limits: Limits,
}

/// The part of a source that never changes.
#[derive(Clone)]
pub(crate) struct Rule {
    /// `None` in a free slot, and for [`SourceId::OUTSIDE`].
    pub propagator: Option<Arc<dyn Propagator>>,
    pub origin: Origin,
    /// To cells, the gate among them.
    pub links: link::FixedLinks,
}

impl Rule {
    fn vacant() -> Self {
        Self { propagator: None, origin: Origin::Internal, links: link::FixedLinks::new(&[]) }
    }

    /// The propagator, if it is a `P`. For its meaning, ask for its [`relation`](Self::relation).
    pub fn downcast<P: Propagator>(&self) -> Option<&P> {
        (self.propagator.as_deref()? as &dyn std::any::Any).downcast_ref()
    }

    /// The cells on which its tells depend.
    pub fn reads(&self) -> impl Iterator<Item = CellId> {
        self.links.iter().filter(|link| link.reads()).map(|link| link.target())
    }
}

impl Kernel {
    pub fn new(audiences: &'static [Audience]) -> Self {
        Self {
            store: Store::new(audiences),
            rules: vec![Rule::vacant()],
            free_sources: Vec::new(),
            branching: BTreeSet::new(),
            groups: group::Groups::default(),
            statements: origin::Statements::default(),
            limits: Limits::default(),
        }
    }

    /// An independent copy of a quiescent kernel, in which the same handles are valid. What is
    /// done so far cannot be rolled back in it.
    pub fn fork(&self) -> Self {
        Self {
            store: self.store.fork(),
            rules: self.rules.clone(),
            free_sources: self.free_sources.clone(),
            branching: self.branching.clone(),
            groups: self.groups.clone(),
            statements: self.statements.clone(),
            limits: self.limits,
        }
    }

    #[inline]
    pub fn rule(&self, source: SourceId) -> &Rule {
        &self.rules[source.index()]
    }

    /// How many cells and sources there are. What a savepoint could bring back still counts.
    pub fn size(&self) -> (usize, usize) {
        let cells = self.store.slots.len() - self.store.free_cells.len();
        (cells, self.rules.len() - 1 - self.free_sources.len())
    }

    /// The sources that have yet to have their branch wired.
    pub fn pending_branches(&self) -> impl Iterator<Item = SourceId> {
        self.branching.iter().copied().filter(|&source| !self.store.is_finished(source))
    }

    /// One more than the largest index of a source.
    pub fn source_bound(&self) -> usize {
        self.rules.len()
    }

    /// Every source that has not been removed.
    pub fn sources(&self) -> impl Iterator<Item = SourceId> {
        (1..self.rules.len()).map(SourceId::new).filter(|&source| self.store.is_live(source))
    }
}
