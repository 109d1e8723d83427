use super::Expr;
use super::tree::Node;
use crate::model::wiring::number::for_each_primitive;
use crate::{Bool, Cell, Constant, Merge, Number};

/// Something that can stand in an expression of the lattice `L`.
///
/// That is a cell, an expression or a content of `L`; for a [`Number`], also a [`Constant`] or any
/// primitive number; and for [`Bool`], a `bool`. A content stands for some value that it allows.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot stand in an expression of `{L}`",
    label = "expected a cell, an expression or a value of `{L}`",
    note = "two kinds of number are linked with `as`, as in `n as Real`, or with `expr::convert`"
)]
pub trait Operand<L: Merge> {
    /// Converts to an expression.
    fn into_expr(self) -> Expr<L>;
}

impl<L: Merge> Operand<L> for L {
    fn into_expr(self) -> Expr<L> {
        Expr(Node::Content(self))
    }
}

impl<L: Merge> Operand<L> for Cell<L> {
    fn into_expr(self) -> Expr<L> {
        Expr(Node::Cell(self))
    }
}

impl<L: Merge> Operand<L> for &Cell<L> {
    fn into_expr(self) -> Expr<L> {
        Expr(Node::Cell(*self))
    }
}

impl<L: Merge> Operand<L> for Expr<L> {
    fn into_expr(self) -> Expr<L> {
        self
    }
}

impl<L: Merge> Operand<L> for &Expr<L> {
    fn into_expr(self) -> Expr<L> {
        self.clone()
    }
}

impl Operand<Bool> for bool {
    fn into_expr(self) -> Expr<Bool> {
        Expr(Node::Content(self.into()))
    }
}

impl Operand<Bool> for &bool {
    fn into_expr(self) -> Expr<Bool> {
        Expr::of(*self)
    }
}

macro_rules! plain_operands {
    ($($plain:ty)*) => {$(
        impl<N: Number> Operand<N> for $plain {
            fn into_expr(self) -> Expr<N> {
                Expr::constant(self)
            }
        }

        impl<N: Number> Operand<N> for &$plain {
            fn into_expr(self) -> Expr<N> {
                Expr::constant(<$plain>::clone(self))
            }
        }
    )*};
}
for_each_primitive!(plain_operands);
plain_operands!(Constant);
