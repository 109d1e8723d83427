//! Sources that read nothing: inputs, and what was told or assumed.

use std::any::Any;
use std::sync::Arc;

use super::handle::Maybe;
use super::undo::Undo;
use super::{
    Cell, CellId, Firing, Kernel, Links, Origin, Propagator, Refusal, Scope, SourceId, Status,
};
use crate::kernel::lattice::{Contradiction, Merge, Merged};

pub(super) struct Fact<L> {
    pub cell: Cell<L>,
    pub content: L,
}

impl<L: Merge> Propagator for Fact<L> {
    fn connect(&self, links: &mut Links<'_>) {
        links.write(self.cell);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        firing.tell(self.cell, self.content.clone())?;
        Ok(Status::AtFixpoint)
    }
}

/// How many boxes of forgotten inputs are kept for each lattice.
const SPARE_FACTS: usize = 64;

/// How many of a cell's newest facts are checked for one that makes a new fact needless.
const RECENT_FACTS: usize = 4;

impl Kernel {
    pub fn add_fact<L: Merge>(
        &mut self,
        cell: Cell<L>,
        content: L,
        origin: Origin,
        scope: Scope,
    ) -> Result<SourceId, Refusal> {
        let id = self.store.check(cell.raw(), "cell")?;
        let fact = Fact { cell, content };
        let column = usize::from(self.store.slots[id.index()].column);
        let mut spare = self.store.columns[column].spare_facts.pop();
        let reusable = spare.as_mut().and_then(Arc::get_mut);
        match reusable.and_then(|old| (old as &mut dyn Any).downcast_mut()) {
            Some(old) => *old = fact,
            None => spare = Some(Arc::new(fact)),
        }
        self.add_source(spare.expect("reused or just made"), origin, scope)
    }

    /// Whether a recent fact that holds wherever `gate` does already says all of `content`. It
    /// keeps a program that repeats itself from growing the network.
    pub fn is_on_record<L: Merge>(&self, cell: CellId, content: &L, gate: Option<CellId>) -> bool {
        self.store.links(cell).iter().rev().take(RECENT_FACTS).any(|link| {
            let rule = self.rule(link.target());
            matches!(rule.origin, Origin::Told(_) | Origin::Assumed(_))
                && self.store.gate(link.target()).is_none_or(|own| Some(own) == gate)
                && rule
                    .downcast::<Fact<L>>()
                    .is_some_and(|fact| matches!(fact.content.merge(content), Ok(Merged::Same)))
        })
    }

    /// Replaces the input of `cell`.
    pub fn set_input<L: Merge>(
        &mut self,
        cell: Cell<L>,
        content: L,
        origin: Origin,
    ) -> Result<(), Refusal> {
        let id = self.store.check(cell.raw(), "cell")?;
        // Added first, so that it fires before the propagators that the retraction restarts, and
        // each of those fires once.
        let input = self.add_fact(cell, content, origin, Scope::default())?;
        self.replace_input(id, Some(input));
        Ok(())
    }

    pub fn forget_input(&mut self, cell: CellId) {
        self.replace_input(cell, None);
    }

    /// Makes a fact that is already a source the input of `cell`, or leaves it with none.
    pub fn replace_input(&mut self, cell: CellId, input: Option<SourceId>) {
        let slot = &mut self.store.slots[cell.index()];
        let earlier = std::mem::replace(&mut slot.input, Maybe::new(input));
        self.store.record(Undo::Input(cell, earlier));
        if let Some(earlier) = earlier.get() {
            self.remove_source(earlier);
        }
    }

    /// Keeps the box of an input on `cell` that is gone for good.
    pub(super) fn recycle_fact(&mut self, cell: CellId, fact: Arc<dyn Propagator>) {
        let column = usize::from(self.store.slots[cell.index()].column);
        let spares = &mut self.store.columns[column].spare_facts;
        if spares.len() < SPARE_FACTS {
            spares.push(fact);
        }
    }
}
