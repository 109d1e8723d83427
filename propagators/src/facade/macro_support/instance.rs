//! Passing arguments to a named network, and results from any.

use crate::{Cell, Error, Expr, InvalidValue, Merge, Operand, Wiring};

/// The result of wiring code that returns `None` only once the wiring has failed.
pub fn finish<T>(outcome: Result<Option<T>, Error>) -> Result<T, Error> {
    outcome.map(|cells| cells.expect("a wiring that has failed is an error"))
}

/// Runs a piece of a long expansion in a stack frame of its own.
#[inline(never)]
pub fn apart<T>(piece: impl FnOnce() -> T) -> T {
    piece()
}

/// An argument for a cell. Unlike [`Operand`], it can be named for a type that is no lattice, and so
/// does not repeat the error about that.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be passed for a cell of `{L}`",
    label = "expected a cell, an expression or a value of `{L}`",
    note = "two kinds of number are linked with `as`, as in `n as Real`"
)]
pub trait Argument<L> {
    /// The cell itself, or a hidden one that equals the operand.
    fn into_cell(self, wiring: &mut Wiring<'_>) -> Cell<L>;
}

#[diagnostic::do_not_recommend]
impl<L: Merge, T: Operand<L>> Argument<L> for T {
    fn into_cell(self, wiring: &mut Wiring<'_>) -> Cell<L> {
        wiring.cell_for(self)
    }
}

/// One dimension of the argument for the array `name`, which must have `len` elements.
pub fn array<'a, I: IntoIterator, T>(
    wiring: &mut Wiring<'a>,
    name: &str,
    len: usize,
    items: I,
    mut convert: impl FnMut(&mut Wiring<'a>, I::Item) -> T,
) -> Vec<T> {
    let mut items = items.into_iter();
    let cells: Vec<T> = items.by_ref().take(len).map(|item| convert(wiring, item)).collect();
    let given = match items.next() {
        Some(_) => "more".to_owned(),
        None if cells.len() < len => cells.len().to_string(),
        None => return cells,
    };
    wiring.fail(InvalidValue::new(format!(
        "the array {name} takes {len} elements, and was given {given}"
    )));
    cells
}

/// A cell for each operand.
pub fn cells_for<L: Merge>(
    operands: impl IntoIterator<Item: Operand<L>>,
    wiring: &mut Wiring<'_>,
) -> Vec<Cell<L>> {
    operands.into_iter().map(|operand| wiring.cell_for(operand)).collect()
}

/// A sequence as a type that any other sequence can have too.
pub fn row<L: Merge>(operands: impl IntoIterator<Item: Operand<L>>) -> Vec<Expr<L>> {
    operands.into_iter().map(Expr::of).collect()
}
