//! One error, and no more, for a type that cannot be a cell's.

use std::marker::PhantomData;

use crate::{Cell, Merge, Name, Number, Wiring};

/// Proof that `L` is a lattice.
pub struct Vouched<L>(PhantomData<L>);

/// The bound is on the `impl`, not on the function: for the wrong type the function then does not
/// exist, and rustc says nothing more of the cells that come of it.
pub trait VouchMerge: Sized {
    /// For a lattice that is not used in arithmetic.
    #[must_use]
    fn as_cell_content() -> Vouched<Self> {
        Vouched(PhantomData)
    }
}

impl<L: Merge> VouchMerge for L {}

/// As [`VouchMerge`].
pub trait VouchNumber: Sized {
    /// For a lattice that is used in arithmetic.
    #[must_use]
    fn as_number_kind() -> Vouched<Self> {
        Vouched(PhantomData)
    }
}

impl<N: Number> VouchNumber for N {}

impl<L: Merge> Vouched<L> {
    /// [`Wiring::cell`].
    pub fn cell(self, wiring: &mut Wiring<'_>, name: impl Into<Name>) -> Cell<L> {
        wiring.cell(name)
    }

    /// [`Wiring::cells`].
    pub fn cells(self, wiring: &mut Wiring<'_>, name: impl Into<Name>, len: usize) -> Vec<Cell<L>> {
        wiring.cells(name, len)
    }

    /// Cells that were made elsewhere.
    pub fn accept<C>(self, cells: C) -> C {
        cells
    }
}
