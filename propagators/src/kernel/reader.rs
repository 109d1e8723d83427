//! Reading many cells of one lattice.

use std::any::TypeId;

use super::store::Slot;
use super::{Cell, Store};
use crate::kernel::lattice::Merge;

/// The present contents of one lattice's cells. It finds their column once, where
/// [`Store::content`] finds it for every read.
pub(crate) struct Reader<'a, L> {
    store: &'a Store,
    slots: &'a [Slot],
    versions: &'a [L],
}

impl Store {
    #[inline]
    pub fn reader<L: Merge>(&self) -> Reader<'_, L> {
        let column = self.columns.iter().find(|column| column.lattice() == TypeId::of::<L>());
        let versions = column.map_or(&[][..], |column| &column.typed().versions);
        Reader { store: self, slots: &self.slots, versions }
    }
}

impl<'a, L: Merge> Reader<'a, L> {
    /// As [`Store::content`].
    #[inline]
    pub fn content(&self, cell: Cell<L>) -> &'a L {
        match self.slots.get(cell.id().index()) {
            Some(slot) if slot.stamp == cell.raw().stamp => &self.versions[slot.version as usize],
            _ => content_of_stray(self.store, cell),
        }
    }
}

#[cold]
fn content_of_stray<L: Merge>(store: &Store, cell: Cell<L>) -> &L {
    store.content(cell)
}
