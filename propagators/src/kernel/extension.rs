//! Work that needs the whole kernel, and so waits until no propagator has anything to say.

use std::any::Any;

use super::undo::Undo;
use super::{CellId, Failure, Interrupt, Kernel, Store};

/// Something done once, such as wiring a branch.
pub(crate) trait Task: Send + Sync {
    fn run(&self, kernel: &mut Kernel) -> Result<(), Failure>;
}

/// A solver that looks at many relations together.
///
/// A kernel makes one on first use, so a network that never needs it never pays for it. What it
/// derives goes in the log, through [`Store::tell`] and [`Store::rest_on`], and is retracted and
/// explained like the rest. State of its own follows rollbacks through [`Store::record_step`].
pub(crate) trait Extension: Any + Send + Sync {
    /// Called after [`Store::request`], once the agenda is empty, and before any task. Long work
    /// must look at `interrupt`.
    fn run(kernel: &mut Kernel, interrupt: Interrupt<'_>) -> Result<(), Failure>
    where
        Self: Sized;

    /// Whether it waits for the others, since they may leave it nothing to do.
    fn is_last_resort(&self) -> bool {
        false
    }

    /// A cell given to [`Store::observe`] has lost information, by retraction. True asks for a run.
    fn weakened(&mut self, _cell: CellId) -> bool {
        false
    }

    /// Undoes the newest step announced with [`Store::record_step`].
    fn undo(&mut self) {}

    /// The steps so far will never be undone. Cells and sources removed so far may be reused.
    fn commit(&mut self) {}

    /// A rollback begins, so pending work is void.
    fn abandon(&mut self);

    fn fork(&self) -> Box<dyn Extension>;
}

type Run = fn(&mut Kernel, Interrupt<'_>) -> Result<(), Failure>;

struct Installed {
    state: Box<dyn Extension>,
    run: Run,
    is_due: bool,
}

#[derive(Default)]
pub(super) struct Extensions(Vec<Installed>);

impl Extensions {
    pub fn fork(&self) -> Self {
        Self(self.0.iter().map(|one| Installed { state: one.state.fork(), ..*one }).collect())
    }

    #[inline]
    pub fn next_due(&mut self) -> Option<Run> {
        let due = self.0.iter_mut().filter(|one| one.is_due);
        let next = due.min_by_key(|one| one.state.is_last_resort())?;
        next.is_due = false;
        Some(next.run)
    }

    pub fn weakened(&mut self, cell: CellId) {
        self.0.iter_mut().for_each(|one| one.is_due |= one.state.weakened(cell));
    }

    pub fn undo(&mut self, index: u32) {
        self.0[index as usize].state.undo();
    }

    pub fn commit(&mut self) {
        self.0.iter_mut().for_each(|one| one.state.commit());
    }

    #[inline]
    pub fn abandon(&mut self) {
        for one in &mut self.0 {
            one.is_due = false;
            one.state.abandon();
        }
    }

    fn install<E: Extension + Default>(&mut self) -> usize {
        self.0.iter().position(|one| (&*one.state as &dyn Any).is::<E>()).unwrap_or_else(|| {
            self.0.push(Installed { state: Box::new(E::default()), run: E::run, is_due: false });
            self.0.len() - 1
        })
    }
}

impl Store {
    /// The extension, if it has ever been used.
    pub fn extension<E: Extension>(&self) -> Option<&E> {
        self.extensions.0.iter().find_map(|one| (&*one.state as &dyn Any).downcast_ref())
    }

    pub fn extension_mut<E: Extension + Default>(&mut self) -> &mut E {
        let index = self.extensions.install::<E>();
        let state: &mut dyn Any = &mut *self.extensions.0[index].state;
        state.downcast_mut().expect("found by its type")
    }

    /// Has [`Extension::run`] called before this propagation ends.
    pub fn request<E: Extension + Default>(&mut self) -> &mut E {
        let index = self.extensions.install::<E>();
        self.extensions.0[index].is_due = true;
        self.extension_mut()
    }

    /// Has [`Extension::undo`] called once, if a rollback passes this moment.
    pub fn record_step<E: Extension + Default>(&mut self) {
        let index = self.extensions.install::<E>();
        self.record(Undo::Extension(index as u32));
    }

    /// Has [`Extension::weakened`] called for `cell`, as long as it exists.
    pub fn observe(&mut self, cell: CellId) {
        self.slots[cell.index()].is_observed = true;
    }
}
