//! A filter that lets a chain or a tree of equations stall for next to nothing.
//!
//! It joins the cells of each relation as that is wired. Relations can say more together than one
//! by one only in a part of the network that has a cycle, or two *anchors*: inequalities, or cells
//! that were seen with a range. The filter never forgets, and so may let through a part that has
//! since lost them; the search for cycles then finds none.

use crate::kernel::CellId;
use crate::math::union_find::{Mark, UnionFind};

#[derive(Clone, Default)]
pub(super) struct Filter(UnionFind<Anchors>);

/// The index of a part's one anchored cell, or else one of the constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Anchors(u32);

impl Anchors {
    pub const NONE: Self = Self(u32::MAX >> 1);
    pub const INEQUALITY: Self = Self(Self::NONE.0 - 1);
    /// A cycle, or two anchors, which a cycle through their bounds joins.
    const CYCLIC: Self = Self(Self::NONE.0 - 2);

    #[inline]
    pub fn at(cell: CellId) -> Self {
        Self(cell.index() as u32)
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::NONE, only) | (only, Self::NONE) => only,
            _ if self == other && self != Self::INEQUALITY => self,
            _ => Self::CYCLIC,
        }
    }
}

impl Mark for Anchors {
    const BLANK: Self = Self::NONE;

    fn to_bits(self) -> u32 {
        self.0
    }

    fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

impl Filter {
    /// Adds a relation among `cells`.
    pub fn join(&mut self, cells: &[CellId], mut anchors: Anchors) {
        let mut joined = None;
        for cell in cells {
            let root = self.0.find(cell.index());
            anchors =
                if joined == Some(root) { Anchors::CYCLIC } else { anchors.and(self.0.mark(root)) };
            joined = Some(self.0.union(joined.unwrap_or(root), root, anchors));
        }
    }

    /// Adds anchors to the part that has `cell`, and says whether that may have a cycle. So may a
    /// cell that was never joined, as in the replay of an explanation.
    #[inline]
    pub fn may_be_cyclic(&mut self, cell: CellId, anchors: Anchors) -> bool {
        if !self.0.covers(cell.index()) {
            return true;
        }
        let root = self.0.find(cell.index());
        let anchors = anchors.and(self.0.mark(root));
        self.0.set_mark(root, anchors);
        anchors == Anchors::CYCLIC
    }
}
