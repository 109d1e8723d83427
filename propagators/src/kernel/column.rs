//! Typed storage behind untyped cells.
//!
//! A column holds every content of one lattice that the log refers to, in the log's order, after
//! one shared `nothing()`. A cell is an index into its column, so undoing and retracting move
//! indices and never need the type.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Listener, Propagator};
use crate::kernel::lattice::{Described, Merge};

/// The index of `nothing()` in every column.
pub(super) const NOTHING: u32 = 0;

pub(super) struct Column {
    lattice: TypeId,
    contents: Box<dyn AnyContents>,
    pub listeners: &'static [Listener],
    /// How many contents the log refers to, `nothing()` included.
    pub len: u32,
    /// Set while `contents` holds more than that.
    pub is_stale: bool,
    /// During compaction, the indices that survive.
    pub survivors: Vec<u32>,
    /// Boxes of forgotten inputs, kept so that the next edit need not allocate.
    pub spare_facts: Vec<Arc<dyn Propagator>>,
}

pub(super) struct Contents<L> {
    pub versions: Vec<L>,
    /// The content whose merge failed last.
    pub rejected: Option<L>,
}

impl Column {
    pub fn new<L: Merge>() -> Self {
        let contents = Contents { versions: vec![L::nothing()], rejected: None };
        Self::holding(TypeId::of::<L>(), Box::new(contents), 1)
    }

    fn holding(lattice: TypeId, contents: Box<dyn AnyContents>, len: u32) -> Self {
        let (survivors, spare_facts) = (Vec::new(), Vec::new());
        Self { lattice, contents, listeners: &[], len, is_stale: false, survivors, spare_facts }
    }

    pub fn fork(&self) -> Self {
        Self {
            listeners: self.listeners,
            ..Self::holding(self.lattice, self.contents.fork(), self.len)
        }
    }

    #[inline]
    pub fn lattice(&self) -> TypeId {
        self.lattice
    }

    /// `Any::downcast_ref` would make a virtual call on every read of a cell, across which the
    /// compiler can keep nothing in registers. This is the same check without the call.
    #[inline]
    #[expect(unsafe_code)]
    pub fn typed<L: Merge>(&self) -> &Contents<L> {
        assert!(self.lattice == TypeId::of::<L>(), "a stamp fixes its cell's type");
        // SAFETY: `contents` is a `Contents<L>` for the `L` that `lattice` identifies. Both fields
        // are private and never reassigned, `new` makes them from one `L`, and `fork` keeps it.
        unsafe { &*std::ptr::from_ref(&*self.contents).cast() }
    }

    #[inline]
    #[expect(unsafe_code)]
    pub fn typed_mut<L: Merge>(&mut self) -> &mut Contents<L> {
        assert!(self.lattice == TypeId::of::<L>(), "a stamp fixes its cell's type");
        // SAFETY: as in `typed`, and the borrow of `self` is exclusive.
        unsafe { &mut *std::ptr::from_mut(&mut *self.contents).cast() }
    }

    pub fn version(&self, index: u32) -> &dyn AnyContent {
        self.contents.version(index)
    }

    pub fn rejected(&self) -> Option<&dyn AnyContent> {
        self.contents.rejected()
    }

    #[inline]
    pub fn drop_undone(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            self.contents.truncate(self.len);
        }
    }

    pub fn keep_survivors(&mut self) {
        self.len = self.survivors.len() as u32 + 1;
        self.contents.keep(&self.survivors);
        self.survivors.clear();
    }

    pub fn shrink(&mut self) {
        self.contents.shrink();
    }
}

trait AnyContents: Send + Sync {
    fn version(&self, index: u32) -> &dyn AnyContent;
    fn rejected(&self) -> Option<&dyn AnyContent>;
    fn truncate(&mut self, len: u32);
    fn keep(&mut self, survivors: &[u32]);
    fn shrink(&mut self);
    fn fork(&self) -> Box<dyn AnyContents>;
}

impl<L: Merge> AnyContents for Contents<L> {
    fn version(&self, index: u32) -> &dyn AnyContent {
        &self.versions[index as usize]
    }

    fn rejected(&self) -> Option<&dyn AnyContent> {
        self.rejected.as_ref().map(|content| content as &dyn AnyContent)
    }

    fn truncate(&mut self, len: u32) {
        self.versions.truncate(len as usize);
    }

    fn keep(&mut self, survivors: &[u32]) {
        for (index, &survivor) in survivors.iter().enumerate() {
            self.versions.swap(index + 1, survivor as usize);
        }
        self.versions.truncate(survivors.len() + 1);
    }

    fn shrink(&mut self) {
        self.versions.shrink_to_fit();
    }

    fn fork(&self) -> Box<dyn AnyContents> {
        Box::new(Self { versions: self.versions.clone(), rejected: None })
    }
}

/// What can be done with a content without knowing its lattice.
pub(crate) trait AnyContent: Any + Send + Sync {
    fn text(&self) -> String;
    /// Its `Debug` form, which unlike `text` is taken to tell values apart.
    fn debug_text(&self) -> String;
    fn boxed(&self) -> Box<dyn AnyContent>;
    /// A source that tells it to `cell`, which is of this lattice.
    fn fact(&self, cell: super::RawCell) -> Arc<dyn Propagator>;
    /// [`Merge::implies`], and false for another lattice.
    fn implies_any(&self, other: &dyn AnyContent) -> bool;
    /// [`Merge::numbering`].
    fn numbering_any(&self) -> Option<&'static dyn Any>;
    /// Makes, in `store`, a cell of this lattice that answers to a handle of another network.
    fn make_alias(&self, store: &mut super::Store, cell: super::RawCell) -> super::CellId;
}

impl<L: Merge> AnyContent for L {
    fn text(&self) -> String {
        let mut text = String::new();
        // A user's `describe` may fail, which `to_string` would turn into a panic.
        let _ = fmt::write(&mut text, format_args!("{}", Described(self)));
        text
    }

    fn debug_text(&self) -> String {
        format!("{self:?}")
    }

    fn boxed(&self) -> Box<dyn AnyContent> {
        Box::new(self.clone())
    }

    fn fact(&self, cell: super::RawCell) -> Arc<dyn Propagator> {
        Arc::new(super::fact::Fact { cell: super::Cell::from_raw(cell), content: self.clone() })
    }

    fn implies_any(&self, other: &dyn AnyContent) -> bool {
        (other as &dyn Any).downcast_ref().is_some_and(|other| self.implies(other))
    }

    fn numbering_any(&self) -> Option<&'static dyn Any> {
        L::numbering()
    }

    fn make_alias(&self, store: &mut super::Store, cell: super::RawCell) -> super::CellId {
        store.add_alias::<L>(cell)
    }
}

/// What is known through a handle that is not valid here: nothing. One is leaked for each lattice.
#[cold]
pub(crate) fn nothing_known<L: Merge>() -> &'static L {
    type Leaked = &'static (dyn Any + Send + Sync);
    static NOTHINGS: Mutex<BTreeMap<TypeId, Leaked>> = Mutex::new(BTreeMap::new());
    let fresh = L::nothing();
    let mut nothings = NOTHINGS.lock().unwrap_or_else(PoisonError::into_inner);
    let leaked = *nothings.entry(TypeId::of::<L>()).or_insert_with(|| Box::leak(Box::new(fresh)));
    leaked.downcast_ref().expect("the key is the type")
}
