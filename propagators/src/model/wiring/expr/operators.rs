//! Rust's operators on cells and expressions.

use std::iter::Sum;
use std::ops::{Add, AddAssign, BitAnd, BitOr, Div, Mul, MulAssign, Neg, Not, Rem, Sub, SubAssign};

use super::arithmetic::{add, divide, multiply, negate, remainder, subtract};
use super::{Expr, Operand};
use crate::{Bool, Cell, Constant, Number};

macro_rules! arithmetic {
    ($($Trait:ident $method:ident $build:ident;)*) => {$(
        arithmetic!(@symbolic $Trait $method $build: Cell<N>, &Cell<N>, Expr<N>, &Expr<N>);
        // One type for each kind of literal, so that the type of `9 * c` is known at once.
        arithmetic!(@plain $Trait $method $build: i64, f64, Constant);
    )*};
    (@symbolic $Trait:ident $method:ident $build:ident: $($Left:ty),*) => {$(
        impl<N: Number, R: Operand<N>> $Trait<R> for $Left {
            type Output = Expr<N>;

            fn $method(self, right: R) -> Expr<N> {
                $build(Expr::of(self), right.into_expr())
            }
        }
    )*};
    (@plain $Trait:ident $method:ident $build:ident: $($Left:ty),*) => {$(
        arithmetic!(@right $Trait $method $build $Left: Cell<N>, &Cell<N>, Expr<N>, &Expr<N>);
    )*};
    (@right $Trait:ident $method:ident $build:ident $Left:ty: $($Right:ty),*) => {$(
        impl<N: Number> $Trait<$Right> for $Left {
            type Output = Expr<N>;

            fn $method(self, right: $Right) -> Expr<N> {
                $build(Expr::constant(self), Expr::of(right))
            }
        }
    )*};
}

arithmetic! {
    Add add add;
    Sub sub subtract;
    Mul mul multiply;
    Div div divide;
    Rem rem remainder;
}

macro_rules! assignments {
    ($($Trait:ident $method:ident $build:ident;)*) => {$(
        impl<N: Number, R: Operand<N>> $Trait<R> for Expr<N> {
            fn $method(&mut self, right: R) {
                *self = $build(self.clone(), right.into_expr());
            }
        }
    )*};
}

assignments! {
    AddAssign add_assign add;
    SubAssign sub_assign subtract;
    MulAssign mul_assign multiply;
}

macro_rules! signs_and_logic {
    ($($Number:ty, $Bool:ty;)*) => {$(
        impl<N: Number> Neg for $Number {
            type Output = Expr<N>;

            fn neg(self) -> Expr<N> {
                negate(Expr::of(self))
            }
        }

        impl Not for $Bool {
            type Output = Expr<Bool>;

            fn not(self) -> Expr<Bool> {
                super::not(self)
            }
        }

        impl<R: Operand<Bool>> BitAnd<R> for $Bool {
            type Output = Expr<Bool>;

            fn bitand(self, right: R) -> Expr<Bool> {
                super::all([Expr::of(self), right.into_expr()])
            }
        }

        impl<R: Operand<Bool>> BitOr<R> for $Bool {
            type Output = Expr<Bool>;

            fn bitor(self, right: R) -> Expr<Bool> {
                super::any([Expr::of(self), right.into_expr()])
            }
        }
    )*};
}

signs_and_logic! {
    Cell<N>, Cell<Bool>;
    &Cell<N>, &Cell<Bool>;
    Expr<N>, Expr<Bool>;
    &Expr<N>, &Expr<Bool>;
}

impl<N: Number, T: Operand<N>> Sum<T> for Expr<N> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        super::sum(terms)
    }
}
