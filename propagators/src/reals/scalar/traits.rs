use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::ops::Bound;

use super::{Derivation, Roots};
use crate::kernel::Shape;
use crate::{Cell, Contradiction, Firing, Number, Unary};

/// One finite number, perhaps with a bound on its error.
///
/// Every `Err` is a result too large to hold or an argument outside a domain. Every `Ok(None)` is
/// a result that the error bounds leave open, as when a divisor may be zero.
pub(crate) trait Point: Clone + Debug + Display + Send + Sync + 'static {
    /// An exact point in the least room.
    type Compact: Send + Sync + 'static;

    fn compact(&self) -> Option<Self::Compact>;
    fn expand(compact: &Self::Compact) -> Self;
    fn whole(value: i32) -> Self;

    /// How it compares with zero, if that is certain.
    fn sign(&self) -> Option<Ordering>;

    /// The error that `coefficient * self` has from this point; zero if it is exact.
    fn looseness(&self, coefficient: &Self) -> f64;

    fn negated(&self) -> Self;
    fn plus(&self, other: &Self) -> Result<Self, Contradiction>;
    fn times(&self, other: &Self) -> Result<Self, Contradiction>;

    /// `None` if the divisor is, or may be, zero.
    fn over(&self, divisor: &Self) -> Result<Option<Self>, Contradiction>;

    /// The `x` for which `self * x + sum(a * b for (a, b) in products) + constant` is zero.
    fn solve(
        &self,
        products: impl Iterator<Item = (Self, Self)>,
        constant: &Self,
    ) -> Result<Option<Self>, Contradiction>;

    /// A point that stands for both, if they may be the same number.
    fn hull(&self, other: &Self) -> Option<Self>;

    /// Whether the error of this sum of `products` is only their rounding, so that it counts as
    /// zero if it may be zero. `is_degraded` is whether any of them [is](Scalar::is_degraded).
    fn is_rounding_of(
        &self,
        _products: impl Iterator<Item = (Self, Self)>,
        _is_degraded: bool,
    ) -> bool {
        true
    }

    /// The nearest whole number, exactly, unless the error is too large to tell.
    fn nearest_whole(&self) -> Option<Self>;

    fn apply(&self, operation: Unary) -> Result<Option<Self>, Contradiction>;

    /// The arguments for which `operation` gives `self`.
    fn arguments(&self, operation: Unary) -> Result<Option<Roots<Self>>, Contradiction>;

    fn power(&self, exponent: &Self) -> Result<Option<Self>, Contradiction>;

    /// The bases whose power `exponent`, which is not zero, is `self`.
    fn bases(&self, exponent: &Self) -> Result<Option<Roots<Self>>, Contradiction>;

    /// The `y` for which `base^y` is `self`, where both are positive and the base is not 1.
    fn logarithm(&self, base: &Self) -> Result<Option<Roots<Self>>, Contradiction>;

    fn minus(&self, other: &Self) -> Result<Self, Contradiction> {
        self.plus(&other.negated())
    }

    fn magnitude(&self) -> Self {
        if self.sign() == Some(Ordering::Less) { self.negated() } else { self.clone() }
    }

    /// Whether it is certainly zero.
    fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    /// Whether it is certainly not zero.
    fn is_nonzero(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ne)
    }
}

/// A lattice that holds one [`Point`], or else a range.
pub(crate) trait Scalar: Number + Display {
    type Point: Point;

    fn point(&self) -> Option<Self::Point>;
    fn lower(&self) -> Bound<Self::Point>;
    fn upper(&self) -> Bound<Self::Point>;

    fn at(point: Self::Point) -> Self;
    fn above(point: Self::Point, is_strict: bool) -> Self;
    fn below(point: Self::Point, is_strict: bool) -> Self;

    /// As [`at`](Self::at), for the solution of several equations, which rounding may have swamped.
    fn solved(point: Self::Point) -> Self {
        Self::at(point)
    }

    /// Whether a known value stands although `point` was derived: the two agree, and `point` is
    /// not so much tighter as to be worth passing on.
    fn is_content_with(&self, point: &Self::Point) -> bool;

    /// Whether the error of its point has grown past what rounding accounts for.
    fn is_degraded(&self) -> bool {
        false
    }

    /// Whether all that is known is a range too far out to compute with; see `overflow`.
    fn is_vast(&self) -> bool {
        false
    }

    /// Tells `cell` a point that was worked out from other cells.
    fn tell_derived(
        firing: &mut Firing<'_>,
        cell: Cell<Self>,
        point: Self::Point,
        _derivation: impl FnOnce() -> Derivation<Self>,
    ) -> Result<(), Contradiction> {
        firing.tell(cell, Self::at(point))
    }

    /// Tells `cell` what can be said of a result that met a limit, or else fails with that `cause`.
    fn tell_overflow(
        _firing: &mut Firing<'_>,
        _cell: Cell<Self>,
        _derivation: &Derivation<Self>,
        cause: Contradiction,
    ) -> Result<(), Contradiction> {
        Err(cause)
    }

    fn allows(&self, point: &Self::Point) -> bool {
        self.merge(&Self::at(point.clone())).is_ok()
    }

    /// `above` for `Greater`, `below` for `Less`.
    fn beyond(point: Self::Point, side: Ordering, is_strict: bool) -> Self {
        if side.is_gt() { Self::above(point, is_strict) } else { Self::below(point, is_strict) }
    }
}

/// Tells a range, or only checks it if the cell has its value.
pub(super) fn restrict<N: Scalar>(
    firing: &mut Firing<'_>,
    cell: Cell<N>,
    range: N,
) -> Result<(), Contradiction> {
    let known = firing.content(cell);
    if known.point().is_some() && known.merge(&range).is_ok() {
        Ok(())
    } else {
        firing.tell(cell, range)
    }
}

/// Reports that the operation that is firing has stalled, if any of its cells has no value.
#[inline]
pub(super) fn stall_if_open<N: Scalar, const K: usize>(
    firing: &mut Firing<'_>,
    shape: Shape,
    cells: [Cell<N>; K],
) {
    if cells.iter().any(|&cell| firing.content(cell).point().is_none()) {
        firing.stalled(shape, cells);
    }
}

pub(crate) fn division_by_zero() -> Contradiction {
    Contradiction::because("division by zero")
}
