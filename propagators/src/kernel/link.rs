use std::marker::PhantomData;
use std::ops::Deref;

use smallvec::SmallVec;

use super::handle::Id;
use super::{Cell, CellId, Cost, RawCell, Store};
use crate::kernel::lattice::Change;

/// One end of the connection between a cell and a source, in a word: the other end's index, the
/// changes that wake the source, and whether it reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link<I>(u32, PhantomData<I>);

pub(super) type LinkList<I> = SmallVec<[Link<I>; 4]>;

/// A source's links, which never change. It is a word smaller than a [`LinkList`].
#[derive(Clone)]
pub(crate) enum FixedLinks {
    Few(u8, [Link<CellId>; 3]),
    Many(Box<Box<[Link<CellId>]>>),
}

impl FixedLinks {
    pub(super) fn new(links: &[Link<CellId>]) -> Self {
        let mut few = [Link(0, PhantomData); 3];
        let Some(used) = few.get_mut(..links.len()) else {
            return Self::Many(Box::new(links.into()));
        };
        used.copy_from_slice(links);
        Self::Few(links.len() as u8, few)
    }
}

impl Deref for FixedLinks {
    type Target = [Link<CellId>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Few(len, links) => &links[..usize::from(*len)],
            Self::Many(links) => links,
        }
    }
}

const WAKES: u32 = 0b1111;
const READS: u32 = 1 << 4;
const WRITES: u32 = 1 << 5;
const FLAG_BITS: u32 = 6;

impl<I: Id> Link<I> {
    pub(super) fn new(target: I, wakes_on: Option<Change>, writes: bool) -> Self {
        let read = wakes_on.map_or(0, |change| READS | u32::from(change.bits()) & WAKES);
        Self(target.bits() << FLAG_BITS | read | if writes { WRITES } else { 0 }, PhantomData)
    }

    /// The same link as its target sees it.
    pub(super) fn back_to<J: Id>(self, origin: J) -> Link<J> {
        Link(origin.bits() << FLAG_BITS | self.0 & (WAKES | READS | WRITES), PhantomData)
    }

    #[inline]
    pub fn target(self) -> I {
        I::from_bits(self.0 >> FLAG_BITS)
    }

    #[inline]
    pub fn reads(self) -> bool {
        self.0 & READS != 0
    }

    #[inline]
    pub fn writes(self) -> bool {
        self.0 & WRITES != 0
    }

    #[inline]
    pub(super) fn wakes_on(self, change: Change) -> bool {
        self.0 & WAKES & u32::from(change.bits()) != 0
    }
}

/// Where a [`Propagator`](crate::Propagator) declares the cells that it uses.
///
/// A propagator must declare every cell that it reads or tells: the network takes these links as
/// the reason for all that it derives.
pub struct Links<'a> {
    store: &'a Store,
    pub(super) links: LinkList<CellId>,
    pub(super) cost: Cost,
    pub(super) branches: bool,
    /// The first handle that is not valid in this network.
    pub(super) stray: Option<RawCell>,
}

impl<'a> Links<'a> {
    pub(super) fn new(store: &'a Store) -> Self {
        Self { store, links: LinkList::new(), cost: Cost::Low, branches: false, stray: None }
    }

    /// The propagator reads `cell`, and fires whenever it changes.
    pub fn read<L>(&mut self, cell: Cell<L>) {
        self.add(cell.raw(), Some(Change::ANY), false);
    }

    /// The propagator reads `cell`, and fires only for these kinds of change.
    pub fn read_on<L>(&mut self, cell: Cell<L>, change: Change) {
        self.add(cell.raw(), Some(change), false);
    }

    /// The propagator tells `cell`, and never looks at it.
    pub fn write<L>(&mut self, cell: Cell<L>) {
        self.add(cell.raw(), None, true);
    }

    /// The propagator reads and tells `cell`, and fires whenever it changes.
    pub fn both<L>(&mut self, cell: Cell<L>) {
        self.add(cell.raw(), Some(Change::ANY), true);
    }

    /// The propagator reads and tells `cell`, and fires only for these kinds of change.
    pub fn both_on<L>(&mut self, cell: Cell<L>, change: Change) {
        self.add(cell.raw(), Some(change), true);
    }

    /// How dear a firing is. The default is [`Cost::Low`].
    pub fn cost(&mut self, cost: Cost) {
        self.cost = cost;
    }

    /// The propagator may have a branch wired, on cells that cannot be known until then.
    pub(crate) fn branches(&mut self) {
        self.branches = true;
    }

    fn add(&mut self, cell: RawCell, wakes_on: Option<Change>, writes: bool) {
        match self.store.resolve(cell) {
            Some(id) => self.links.push(Link::new(id, wakes_on, writes)),
            None => self.stray = self.stray.or(Some(cell)),
        }
    }
}

impl std::fmt::Debug for Links<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Links").field("cost", &self.cost).finish_non_exhaustive()
    }
}
