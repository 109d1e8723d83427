//! Callbacks that see a network only at rest.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{Error, Network};
use crate::kernel::lattice::{Merge, Merged};
use crate::kernel::{Cell, CellId, Savepoint, Stamp, Store};
use crate::math::hashing::HashMap;

/// A handle to a watcher or a decider, with which to [remove](Network::unwatch) it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Watcher(Stamp);

/// Looks at the store, and says whether it wants to look again.
type Callback = Box<dyn FnMut(&Store) -> bool + Send>;

struct Watch {
    cell: CellId,
    callback: Callback,
    is_due: bool,
}

enum Edit {
    Added(Stamp),
    Removed(Stamp, Watch),
}

#[derive(Default)]
pub(super) struct Watchers {
    all: BTreeMap<Stamp, Watch>,
    by_cell: HashMap<CellId, SmallVec<[Stamp; 1]>>,
    /// Since the outermost savepoint.
    edits: Vec<Edit>,
    due: std::collections::VecDeque<Stamp>,
}

impl Watchers {
    #[inline]
    pub fn mark(&self) -> usize {
        self.edits.len()
    }

    pub fn roll_back(&mut self, mark: usize) {
        for edit in self.edits.split_off(mark).into_iter().rev() {
            match edit {
                Edit::Added(stamp) => drop(self.remove(stamp)),
                Edit::Removed(stamp, watch) => self.insert(stamp, watch),
            }
        }
    }

    /// Lists the watchers to call: the new ones, and then in the order in which cells changed.
    #[inline]
    pub fn note_changes(&mut self, store: &Store, savepoint: &Savepoint) {
        if self.all.is_empty() {
            return self.edits.clear();
        }
        let added = self.edits.drain(..).filter_map(|edit| match edit {
            Edit::Added(stamp) => Some(stamp),
            Edit::Removed(..) => None,
        });
        let touched = store.touched_since(savepoint).filter_map(|cell| self.by_cell.get(&cell));
        for stamp in added.chain(touched.flatten().copied()) {
            if let Some(watch) = self.all.get_mut(&stamp)
                && !std::mem::replace(&mut watch.is_due, true)
            {
                self.due.push_back(stamp);
            }
        }
    }

    #[inline]
    pub fn notify(&mut self, store: &Store) {
        while let Some(stamp) = self.due.pop_front() {
            if let Some(watch) = self.all.get_mut(&stamp) {
                watch.is_due = false;
                if !(watch.callback)(store) {
                    self.remove(stamp);
                }
            }
        }
    }

    fn insert(&mut self, stamp: Stamp, watch: Watch) {
        self.by_cell.entry(watch.cell).or_default().push(stamp);
        self.all.insert(stamp, watch);
    }

    fn remove(&mut self, stamp: Stamp) -> Option<Watch> {
        let watch = self.all.remove(&stamp)?;
        let stamps = self.by_cell.get_mut(&watch.cell)?;
        stamps.retain(|other| *other != stamp);
        if stamps.is_empty() {
            self.by_cell.remove(&watch.cell);
        }
        Some(watch)
    }
}

fn is_same<L: Merge>(left: &L, right: &L) -> bool {
    let adds_nothing = |known: &L, other| matches!(known.merge(other), Ok(Merged::Same));
    adds_nothing(left, right) && adds_nothing(right, left)
}

impl Network {
    /// Calls `callback` once after each call or transaction that leaves `cell` with a different
    /// content. It never sees a half-propagated state, nor one that is rolled back.
    ///
    /// A watcher ends with its cell. One on a cell that the network does not
    /// [contain](Self::contains) never starts, which [`is_watching`](Self::is_watching) shows.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let (sender, seen) = std::sync::mpsc::channel();
    /// let level = net.cell::<Option<u8>>("level");
    /// net.watch(level, move |content| sender.send(*content).unwrap());
    /// net.set(level, Some(3))?;
    /// net.set(level, Some(3))?;
    /// net.forget(level)?;
    /// assert_eq!(seen.try_iter().collect::<Vec<_>>(), [Some(3), None]);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    pub fn watch<L: Merge>(
        &mut self,
        cell: Cell<L>,
        mut callback: impl FnMut(&L) + Send + 'static,
    ) -> Watcher {
        let mut seen = self.content(cell).clone();
        self.add_watcher(cell, move |content| {
            if !is_same(&seen, content) {
                seen.clone_from(content);
                callback(content);
            }
            true
        })
    }

    /// Runs `action` exactly once: the first time that the network is at rest with a content of
    /// `cell` that passes `test`, which may be now. Retracting that content does not undo it.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let (sender, orders) = std::sync::mpsc::channel();
    /// let size = net.cell::<Option<u8>>("size");
    /// net.decide(size, Option::is_some, move |size| sender.send(*size).unwrap());
    /// net.set(size, Some(42))?;
    /// net.set(size, Some(43))?;
    /// assert_eq!(orders.try_iter().collect::<Vec<_>>(), [Some(42)]);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    pub fn decide<L: Merge>(
        &mut self,
        cell: Cell<L>,
        test: impl Fn(&L) -> bool + Send + 'static,
        action: impl FnOnce(&L) + Send + 'static,
    ) -> Watcher {
        let mut action = Some(action);
        self.add_watcher(cell, move |content| {
            if let Some(action) = action.take_if(|_| test(content)) {
                action(content);
            }
            action.is_some()
        })
    }

    /// Removes a watcher or a decider. False if it had ended already, or is another network's.
    pub fn unwatch(&mut self, watcher: Watcher) -> bool {
        let Some(watch) = self.watchers.remove(watcher.0) else { return false };
        self.edit_watchers(Edit::Removed(watcher.0, watch));
        true
    }

    /// Whether a watcher or a decider may still be called.
    #[must_use]
    pub fn is_watching(&self, watcher: Watcher) -> bool {
        self.watchers.all.contains_key(&watcher.0)
    }

    fn add_watcher<L: Merge>(
        &mut self,
        cell: Cell<L>,
        mut look: impl FnMut(&L) -> bool + Send + 'static,
    ) -> Watcher {
        let stamp = self.kernel.store.fresh_stamp();
        if self.contains(cell) {
            let callback = move |store: &Store| {
                store.resolve(cell.raw()).is_some() && look(store.content(cell))
            };
            let watch = Watch { cell: cell.id(), callback: Box::new(callback), is_due: false };
            self.watchers.insert(stamp, watch);
            self.edit_watchers(Edit::Added(stamp));
        }
        Watcher(stamp)
    }

    /// Makes the edit a step, so that it belongs to the transaction around it, if there is one.
    fn edit_watchers(&mut self, edit: Edit) {
        self.watchers.edits.push(edit);
        // A poisoned network refuses the step, and the edit waits for the next.
        let _: Result<(), Error> = self.transaction(|_| Ok(()));
    }
}
