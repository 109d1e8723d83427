//! Telling a cell from a plain value by its type, where the macro sees only a name.
//!
//! A method call prefers the methods of [`Probe`], which exist only for cells and expressions, to
//! those of the [`Otherwise`] that it dereferences to.

use std::ops::Deref;

use super::compute::Fixed;
use super::number::{OrInt, Summand};
use crate::model::wiring::expr;
use crate::{Bool, Cell, Comparable, Expr, Int, Merge, Number, Operand, Wiring};

/// Asks what `value` is.
pub fn probe<T>(value: &T) -> Probe<'_, T> {
    Probe(Otherwise(value))
}

pub struct Probe<'a, T>(Otherwise<'a, T>);

pub struct Otherwise<'a, T>(&'a T);

impl<'a, T> Deref for Probe<'a, T> {
    type Target = Otherwise<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// Something whose value a network decides.
pub trait Symbolic {}

impl<L> Symbolic for Cell<L> {}
impl<L: Merge> Symbolic for Expr<L> {}
impl<T> Symbolic for Element<T> {}
impl<S: Symbolic> Symbolic for &S {}

/// The item that a cell chooses. Plain items have no lattice until it is used.
#[derive(Clone)]
pub struct Element<T> {
    index: Expr<Int>,
    items: Vec<T>,
}

impl<L: Merge, T: Operand<L>> Operand<L> for Element<T> {
    fn into_expr(self) -> Expr<L> {
        crate::model::int::element::element(self.index, self.items)
    }
}

/// Something symbolic, or an array of such, to any depth.
pub trait Wirable {
    type Cells;

    fn cells(&self, wiring: &mut Wiring<'_>) -> Self::Cells;
}

macro_rules! wirable {
    (one: $($One:ty),*; many: $([$($parameters:tt)*] $Many:ty),*) => {
        $(impl<L: Merge> Wirable for $One {
            type Cells = Cell<L>;

            fn cells(&self, wiring: &mut Wiring<'_>) -> Cell<L> {
                wiring.cell_for::<L>(self.clone())
            }
        })*
        $(impl<W: Wirable, $($parameters)*> Wirable for $Many {
            type Cells = Vec<W::Cells>;

            fn cells(&self, wiring: &mut Wiring<'_>) -> Self::Cells {
                self.iter().map(|item| item.cells(wiring)).collect()
            }
        })*
    };
}

wirable!(one: Cell<L>, Expr<L>, Element<Cell<L>>; many: [] Vec<W>, [] &[W], [const N: usize] [W; N]);

impl<W: Wirable> Probe<'_, W> {
    /// An argument of `:=`.
    pub fn input(&self, wiring: &mut Wiring<'_>) -> W::Cells {
        self.0.0.cells(wiring)
    }
}

impl<S: Symbolic> Probe<'_, S> {
    /// How to compare it. `literal` must be `0`; see [`OrInt`].
    pub fn kind<I>(&self, literal: I) -> Cells<I> {
        Cells(literal)
    }

    /// The element that it chooses.
    pub fn index<T>(&self, item: impl Fn(usize) -> T, len: impl FnOnce() -> usize) -> Element<T>
    where
        S: Operand<Int> + Clone,
    {
        Element { index: self.0.0.clone().into_expr(), items: (0..len()).map(item).collect() }
    }
}

impl<T> Otherwise<'_, T> {
    pub fn input(&self, _: &mut Wiring<'_>) -> Fixed<T>
    where
        T: Clone,
    {
        Fixed(self.0.clone())
    }

    pub fn kind(&self, _: i32) -> Plain {
        Plain
    }

    pub fn index<E>(&self, element: impl Fn(T) -> E, _: impl FnOnce() -> usize) -> E
    where
        T: Clone,
    {
        element(self.0.clone())
    }
}

/// A comparison with no cell in it, which is Rust's own.
pub struct Plain;

/// A comparison with a cell in it.
pub struct Cells<I>(I);

impl Plain {
    /// The kind of a comparison with another operand in it.
    pub fn or<K>(self, other: K) -> K {
        other
    }

    /// An operand of arithmetic.
    pub fn number<T>(&self, value: T) -> T {
        value
    }

    /// A literal, as Rust reads it and as equations do.
    pub fn literal<T, C>(&self, rounded: T, _exact: C) -> T {
        rounded
    }
}

impl<I> Cells<I> {
    #[must_use]
    pub fn or<K>(self, _: K) -> Self {
        self
    }

    pub fn number<N: Number, How>(&self, value: impl Summand<N, How>) -> Expr<N>
    where
        (I, N): OrInt,
    {
        value.into_number()
    }

    pub fn literal<N: Number, T>(&self, _rounded: T, exact: impl Operand<N>) -> Expr<N> {
        exact.into_expr()
    }
}

macro_rules! relations {
    ($($name:ident $symbol:tt $Plain:ident $Lattice:ident;)*) => {
        impl Plain {$(
            /// Rust's own comparison.
            pub fn $name<A: $Plain<B>, B>(&self, left: &A, right: &B) -> bool {
                left $symbol right
            }
        )*}

        impl<I> Cells<I> {$(
            pub fn $name<L: $Lattice>(&self, left: &(impl Operand<L> + Clone), right: &(impl Operand<L> + Clone)) -> Expr<Bool> {
                expr::$name(left.clone(), right.clone())
            }
        )*}
    };
}

relations! {
    equal == PartialEq Comparable;
    not_equal != PartialEq Comparable;
    less < PartialOrd Number;
    at_most <= PartialOrd Number;
    greater > PartialOrd Number;
    at_least >= PartialOrd Number;
}
