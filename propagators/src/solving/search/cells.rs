use crate::Cell;

/// Cells of one lattice: a cell, or slices, arrays and `Vec`s of them, nested to any depth.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of cells",
    note = "pass `&[a, b]` or `&cells`; add cells of another lattice with `.and(..)`"
)]
pub trait Cells {
    /// The lattice of every cell.
    type Lattice;

    /// Calls `visit` with each cell, in order.
    fn for_each_cell(&self, visit: &mut impl FnMut(Cell<Self::Lattice>));

    /// Clippy would call the `&` in `search(&[a, b])` needless, as an array is accepted too. It
    /// leaves alone a trait that has a method on `&mut self`.
    #[doc(hidden)]
    fn __may_be_borrowed(&mut self) {}
}

impl<L> Cells for Cell<L> {
    type Lattice = L;

    fn for_each_cell(&self, visit: &mut impl FnMut(Cell<L>)) {
        visit(*self);
    }
}

impl<C: Cells> Cells for [C] {
    type Lattice = C::Lattice;

    fn for_each_cell(&self, visit: &mut impl FnMut(Cell<C::Lattice>)) {
        self.iter().for_each(|cells| cells.for_each_cell(visit));
    }
}

impl<C: Cells, const N: usize> Cells for [C; N] {
    type Lattice = C::Lattice;

    fn for_each_cell(&self, visit: &mut impl FnMut(Cell<C::Lattice>)) {
        self.as_slice().for_each_cell(visit);
    }
}

impl<C: Cells> Cells for Vec<C> {
    type Lattice = C::Lattice;

    fn for_each_cell(&self, visit: &mut impl FnMut(Cell<C::Lattice>)) {
        self.as_slice().for_each_cell(visit);
    }
}

impl<C: Cells + ?Sized> Cells for &C {
    type Lattice = C::Lattice;

    fn for_each_cell(&self, visit: &mut impl FnMut(Cell<C::Lattice>)) {
        C::for_each_cell(self, visit);
    }
}
