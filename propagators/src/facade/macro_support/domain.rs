//! `x in domain`, where the domain is a Rust value.

use std::collections::{BTreeSet, HashSet};
use std::ops::{Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use crate::model::wiring::expr::logic::each_of;
use crate::model::wiring::expr::{all, at_most, less, one_of};
use crate::{Bool, Comparable, Expr, Finite, Interval, Merge, Number, Operand, Set};

/// `value in domain`.
pub fn within<L: Merge>(value: impl Operand<L>, domain: impl Domain<L>) -> Expr<Bool> {
    domain.has(value.into_expr())
}

/// What may follow `in`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` is not a range or a collection of values of `{L}`",
    note = "`in` takes a range, an array, a slice, a `Vec`, a set or an `Interval`; for one value, write `==`"
)]
pub trait Domain<L: Merge> {
    /// Whether `value` is a member.
    fn has(&self, value: Expr<L>) -> Expr<Bool>;
}

impl<L: Merge, D: Domain<L> + ?Sized> Domain<L> for &D {
    fn has(&self, value: Expr<L>) -> Expr<Bool> {
        D::has(self, value)
    }
}

macro_rules! ranges {
    ($($Range:ident: |$range:ident, $value:ident| $test:expr;)*) => {$(
        impl<N: Number, T: Operand<N> + Clone> Domain<N> for $Range<T> {
            fn has(&self, $value: Expr<N>) -> Expr<Bool> {
                let $range = self.clone();
                $test
            }
        }
    )*};
}

ranges! {
    Range: |range, value| each_of([at_most(range.start, &value), less(value, range.end)]);
    RangeFrom: |range, value| at_most(range.start, value);
    RangeTo: |range, value| less(value, range.end);
    RangeToInclusive: |range, value| at_most(value, range.end);
    RangeInclusive: |range, value| {
        let (start, end) = range.into_inner();
        each_of([at_most(start, &value), at_most(value, end)])
    };
}

macro_rules! collections {
    ($([$($parameters:tt)*] $Collection:ty;)*) => {$(
        impl<L: Comparable, T: Operand<L> + Clone, $($parameters)*> Domain<L> for $Collection {
            fn has(&self, value: Expr<L>) -> Expr<Bool> {
                one_of(value, self.iter().cloned())
            }
        }
    )*};
}

collections! {
    [] [T];
    [const N: usize] [T; N];
    [] Vec<T>;
    [] BTreeSet<T>;
    [S] HashSet<T, S>;
}

impl<E: Finite> Domain<Set<E>> for Set<E> {
    fn has(&self, value: Expr<Self>) -> Expr<Bool> {
        one_of(value, self.iter())
    }
}

impl<N: Number> Domain<N> for Interval {
    fn has(&self, value: Expr<N>) -> Expr<Bool> {
        if self.is_empty() {
            return Expr::of(false);
        }
        let above = self.lo().is_finite().then(|| at_most(self.lo(), &value));
        let below = self.hi().is_finite().then(|| at_most(&value, self.hi()));
        all(above.into_iter().chain(below))
    }
}
