//! A filter that spares every part of a network without both a cycle and a nonlinear relation.
//!
//! It joins the cells of each relation as that is wired. It never forgets, so it may let through a
//! part that has since lost one of the two.

use crate::kernel::CellId;
use crate::math::union_find::{Mark, UnionFind};

#[derive(Clone, Default)]
pub(super) struct Filter(UnionFind<Part>);

#[derive(Clone, Copy)]
struct Part {
    is_cyclic: bool,
    is_nonlinear: bool,
}

impl Mark for Part {
    const BLANK: Self = Self { is_cyclic: false, is_nonlinear: false };

    fn to_bits(self) -> u32 {
        u32::from(self.is_cyclic) | u32::from(self.is_nonlinear) << 1
    }

    fn from_bits(bits: u32) -> Self {
        Self { is_cyclic: bits & 1 != 0, is_nonlinear: bits & 2 != 0 }
    }
}

impl Filter {
    /// Adds a relation among `cells`. One that is there twice is a cycle.
    pub fn join(&mut self, cells: &[CellId], is_nonlinear: bool) {
        let (mut joined, mut part) = (None, Part { is_cyclic: false, is_nonlinear });
        for cell in cells {
            let root = self.0.find(cell.index());
            part.is_cyclic |= self.0.mark(root).is_cyclic || joined == Some(root);
            part.is_nonlinear |= self.0.mark(root).is_nonlinear;
            joined = Some(self.0.union(joined.unwrap_or(root), root, part));
        }
    }

    /// Whether an unknown may occur twice in a nonlinear equation that has `cell`. In the replay of
    /// an explanation nothing is wired, and so every cell is let through.
    #[inline]
    pub fn may_repeat(&mut self, cell: CellId) -> bool {
        !self.0.covers(cell.index()) || {
            let root = self.0.find(cell.index());
            self.0.mark(root).is_cyclic && self.0.mark(root).is_nonlinear
        }
    }
}
