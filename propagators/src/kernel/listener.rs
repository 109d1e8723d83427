//! How solvers hear of relations, without a propagator having to name any of them.

use std::any::TypeId;

use smallvec::SmallVec;

use super::{Cell, CellId, Firing, SourceId, Store};

/// What kind of relation an [`Event`] is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A linear equation or disequation.
    Equation,
    /// A linear inequality, or a comparison that may become one.
    Inequality,
    /// A product or a quotient, which is linear once a factor is known.
    Bilinear,
    Nonlinear,
}

/// News of a relation among some cells of one lattice.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// It is being wired.
    Wired(Shape),
    /// Its propagator can do no more, and some cell has no value. Every change to the value or the
    /// range of a cell must wake that propagator.
    Stalled(SourceId, Shape),
    /// It is an equation, and all its cells had their values before it fired.
    Redundant,
    /// Its propagator has told the cell a value that rounding errors have swamped.
    Swamped(SourceId),
    /// Its propagator has told the second cell the content of the first.
    Copied(SourceId),
}

pub(crate) type Listener = fn(&mut Store, Event, &[CellId]);

/// Who listens to the events of one lattice.
pub(crate) struct Audience {
    pub lattice: fn() -> TypeId,
    pub listeners: &'static [Listener],
}

impl Store {
    /// Passes an event to the listeners of `L`.
    #[inline]
    pub fn report<L>(&mut self, event: Event, cells: impl IntoIterator<Item = Cell<L>>) {
        let (mut ids, mut listeners) = (SmallVec::<[CellId; 8]>::new(), &[][..]);
        for cell in cells {
            let Some(id) = self.resolve(cell.raw()) else { continue };
            listeners = self.column(id).listeners;
            if listeners.is_empty() {
                return;
            }
            ids.push(id);
        }
        for listener in listeners {
            listener(self, event, &ids);
        }
    }
}

impl Firing<'_> {
    /// Reports [`Event::Stalled`].
    #[inline]
    pub(crate) fn stalled<L>(&mut self, shape: Shape, cells: impl IntoIterator<Item = Cell<L>>) {
        self.store.report(Event::Stalled(self.source, shape), cells);
    }
}
