use std::fmt;
use std::sync::Arc;

use super::log::is_since;
use super::{Cell, CellId, Position, SourceId, Store, Task};
use crate::kernel::lattice::{Contradiction, Merge, Merged};

/// A [`Propagator`](crate::Propagator)'s access to its cells, for one firing.
pub struct Firing<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) source: SourceId,
    pub(super) since: Position,
    pub(super) round: u32,
    /// The cell that refused a tell.
    pub(super) refused_by: Option<CellId>,
}

impl Firing<'_> {
    /// All that is known of `cell`.
    #[must_use]
    #[inline(always)]
    pub fn content<L: Merge>(&self, cell: Cell<L>) -> &L {
        self.store.content(cell)
    }

    /// Merges `content` into `cell`.
    ///
    /// # Errors
    ///
    /// When they contradict each other. Pass it on with `?`.
    #[inline]
    pub fn tell<L: Merge>(&mut self, cell: Cell<L>, content: L) -> Result<(), Contradiction> {
        let id = self.resolve(cell)?;
        self.store.tell(self.source, id, content).inspect_err(|_| self.refused_by = Some(id))?;
        Ok(())
    }

    /// As [`tell`](Self::tell), for a caller that does the merge itself. True if the cell changed.
    #[inline]
    pub(crate) fn refine<L: Merge>(
        &mut self,
        cell: Cell<L>,
        step: impl FnOnce(&L) -> Result<Merged<L>, Contradiction>,
    ) -> Result<bool, Contradiction> {
        let id = self.resolve(cell)?;
        self.store.refine(self.source, id, step).inspect_err(|_| self.refused_by = Some(id))
    }

    /// Whether `cell` may have changed since the last firing, in a way that wakes this propagator.
    /// It is true of every cell in a first firing, and after a retraction.
    #[must_use]
    #[inline]
    pub fn has_changed<L>(&self, cell: Cell<L>) -> bool {
        let is_newer = |id: CellId| is_since(self.store.slots[id.index()].head, self.since);
        self.since == 0 || self.store.resolve(cell.raw()).is_some_and(is_newer)
    }

    /// How often this propagator has already fired in this propagation. A domain that can narrow
    /// forever uses it to tell when to settle for less.
    #[must_use]
    #[inline]
    pub fn round(&self) -> u32 {
        self.round
    }

    /// The contents that `cell` has gone through, from the present one back to `nothing()`.
    pub(crate) fn history<L: Merge>(&self, cell: Cell<L>) -> impl Iterator<Item = &L> {
        let store = &*self.store;
        store.resolve(cell.raw()).into_iter().flat_map(move |id| {
            let earlier = |entry: &Option<Position>| Some(store.entry((*entry)?).earlier());
            std::iter::successors(Some(store.head(id)), earlier)
                .map(move |entry| store.content_of(id, entry))
        })
    }

    /// Whether this propagator has told `cell` any of what it holds.
    pub(crate) fn told<L>(&self, cell: Cell<L>) -> bool {
        self.store.resolve(cell.raw()).is_some_and(|id| self.store.has_told(self.source, id))
    }

    pub(crate) fn is_hidden<L>(&self, cell: Cell<L>) -> bool {
        self.store.resolve(cell.raw()).is_some_and(|id| self.store.is_hidden(id))
    }

    /// Has `task` run once no propagator is waiting.
    pub(crate) fn defer(&mut self, task: Arc<dyn Task>) {
        self.store.tasks.push_back((self.source, task));
    }

    #[inline]
    fn resolve<L>(&self, cell: Cell<L>) -> Result<CellId, Contradiction> {
        #[cold]
        fn undeclared() -> Contradiction {
            Contradiction::limit("a propagator told a cell that it did not declare in `connect`")
        }
        self.store.resolve(cell.raw()).ok_or_else(undeclared)
    }
}

impl fmt::Debug for Firing<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Firing").field("round", &self.round).finish_non_exhaustive()
    }
}
