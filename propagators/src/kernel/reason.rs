//! Lazy reasons, for a search that learns.

use super::{Cell, CellId, Claim, Kernel, Position, Rule, SourceId, Store};
use crate::kernel::lattice::Merge;

/// One part of a reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    Claim(CellId, Claim),
    /// All that the cell held at the time.
    Content(CellId),
}

/// A propagator's view of a past moment, and its account of what it did then.
pub struct Reason<'a> {
    store: &'a Store,
    rule: &'a Rule,
    moment: Position,
    goal: Option<(CellId, Claim)>,
    grounds: &'a mut Vec<Ground>,
}

impl<'a> Reason<'a> {
    /// What is to be explained, which may be weaker than what was told; `None` for a failure.
    #[inline]
    pub(crate) fn goal(&self) -> Option<(CellId, Claim)> {
        self.goal
    }

    /// The content just before the tell, or at the failure.
    #[inline]
    pub(crate) fn content<L: Merge>(&self, cell: Cell<L>) -> &'a L {
        self.store.content_before(cell, self.moment)
    }

    /// Cites a claim that held at the time.
    #[inline]
    pub(crate) fn push<L>(&mut self, cell: Cell<L>, claim: Claim) {
        self.grounds.push(Ground::Claim(cell.id(), claim));
    }

    /// Cites all that `cell` held at the time.
    #[inline]
    pub(crate) fn all_of<L>(&mut self, cell: Cell<L>) {
        self.grounds.push(Ground::Content(cell.id()));
    }

    /// Cites every cell that the propagator uses, which is always enough.
    pub(crate) fn everything(&mut self) {
        self.grounds.extend(self.rule.links.iter().map(|link| Ground::Content(link.target())));
    }
}

impl Kernel {
    /// Appends why `source` established `goal` in the entry at `moment`; or, with no goal and
    /// [`Store::now`], why it just failed. The source's gate is included. Explicit
    /// [`Store::supports`] are not.
    pub fn explain(
        &self,
        source: SourceId,
        moment: Position,
        goal: Option<(CellId, Claim)>,
        grounds: &mut Vec<Ground>,
    ) {
        let rule = self.rule(source);
        grounds.extend(self.store.gate(source).map(Ground::Content));
        if let Some(propagator) = &rule.propagator {
            propagator.explain(&mut Reason { store: &self.store, rule, moment, goal, grounds });
        }
    }
}
