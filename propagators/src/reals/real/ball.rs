//! A float with a running error bound, and its four operations.
//!
//! A result is exact when its operands are and nothing was rounded. Any other gets a rounding term
//! that is the same whichever cell of the relation is solved for, and that covers the rounding of
//! two directions. So setting a cell to the value that it shows is never a conflict.

use crate::model::wiring::number::is_short;
use crate::reals::scalar::overflow;
use crate::{Contradiction, Interval};

/// The rounding term of a sum, relative to the total size of its terms.
const SUM_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// The rounding term of any other operation, relative to its result. It allows for library
/// functions that are wrong by up to two units in the last place.
pub(super) const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Makes up for rounding in the arithmetic on error bounds themselves.
pub(super) const SLACK: f64 = 1.0 + 1e-10;

/// The least error of an inexact result, which makes up for underflow.
pub(super) const LEAST_ERROR: f64 = 1e-320;

/// Below this, the test for an exact product can itself underflow.
const LEAST_EXACT: f64 = 1e-290;

/// The real numbers within `error` of `value`. The value is finite. An infinite error is no
/// overflow: it says only that nothing is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ball {
    pub value: f64,
    pub error: f64,
}

impl Ball {
    #[inline]
    pub const fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    /// Any number to which `value` is the nearest float.
    #[inline]
    pub fn nearest(value: f64) -> Self {
        let binade = f64::from_bits(value.to_bits() & f64::INFINITY.to_bits());
        Self { value, error: (binade * (f64::EPSILON / 2.0)).max(f64::from_bits(1)) }
    }

    /// The least ball about `value` that holds `range`.
    pub fn covering(value: f64, range: Interval) -> Self {
        Self { value, error: (range - value).abs().hi() }
    }

    /// What a user means by a finite float.
    #[inline]
    pub fn input(value: f64) -> Self {
        if is_short(value) { Self::exact(value) } else { Self::nearest(value) }
    }

    /// An inexact result. One well within its error of a whole number other than zero is moved
    /// there, so that `1/49*49` is 1.
    #[inline]
    pub fn rounded(value: f64, error: f64) -> Result<Self, Contradiction> {
        Self::rounded_unless(value, error, |_| false)
    }

    /// As [`Self::rounded`], but the result stays where it is if it `is_leaving` the whole number.
    #[inline(always)]
    fn rounded_unless(
        value: f64,
        error: f64,
        is_leaving: impl FnOnce(f64) -> bool,
    ) -> Result<Self, Contradiction> {
        if !(value.is_finite() && error < f64::MAX / 2.0) {
            let unknown = Self { value, error: f64::INFINITY };
            return if value.is_finite() { Ok(unknown) } else { Err(overflow()) };
        }
        let error = (error * SLACK).max(LEAST_ERROR);
        let whole = (value + 0.5_f64.copysign(value)) as i64 as f64;
        let shift = (whole - value).abs();
        Ok(if shift <= error / 4.0 && error < 1e-3 && whole != 0.0 && !is_leaving(whole) {
            Self { value: whole, error: error + shift }
        } else {
            Self { value, error }
        })
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.error == 0.0
    }

    /// A float at or below every number in the ball; it may be infinite.
    #[inline]
    pub fn lo(self) -> f64 {
        let end = self.value - self.error;
        if self.value - end < self.error { end.next_down() } else { end }
    }

    /// A float at or above every number in the ball; it may be infinite.
    #[inline]
    pub fn hi(self) -> f64 {
        let end = self.value + self.error;
        if end - self.value < self.error { end.next_up() } else { end }
    }

    pub fn interval(self) -> Interval {
        Interval::or_empty(self.lo(), self.hi())
    }

    pub fn product(self, other: Self) -> Result<Self, Contradiction> {
        let value = self.value * other.value;
        if self == Self::exact(0.0) || other == Self::exact(0.0) {
            Ok(Self::exact(0.0))
        } else if !(self.is_exact() && other.is_exact() && value.is_finite()) {
            Self::rounded(value, self.product_error(other) + ROUNDING * value.abs())
        } else if product_residual(self.value, other.value) == Some(0.0) {
            Ok(Self::exact(value))
        } else {
            Ok(Self::nearest(value))
        }
    }

    /// `None` if the divisor may be zero.
    #[inline]
    pub fn quotient(self, divisor: Self) -> Result<Option<Self>, Contradiction> {
        self.divided(divisor, ROUNDING * self.value.abs())
    }

    /// See `Point::solve`. The sum is compensated and the division comes last, so that the answer
    /// is exact whenever it can be.
    #[inline(always)]
    pub fn root(
        self,
        products: impl Iterator<Item = (Self, Self)>,
        constant: Self,
    ) -> Result<Option<Self>, Contradiction> {
        let (mut sum, mut carry, mut error) = (constant.value, 0.0, constant.error);
        let mut rounding = SUM_ROUNDING * sum.abs();
        let (mut is_exact, mut is_empty) = (constant.is_exact(), true);
        let mut largest = constant;
        for (left, right) in products {
            let term = left.value * right.value;
            let residual = if left.is_exact() && right.is_exact() {
                product_residual(left.value, right.value)
            } else if left == Self::exact(0.0) || right == Self::exact(0.0) {
                Some(0.0)
            } else {
                let term_error = left.product_error(right);
                error += term_error;
                if term.abs() > largest.value.abs() {
                    largest = Self { value: term, error: term_error };
                }
                None
            };
            let next = sum + term;
            let added = next - sum;
            let lost = (sum - (next - added)) + (term - added);
            is_exact &= residual == Some(0.0) && lost == 0.0;
            carry += lost + residual.unwrap_or(0.0);
            rounding += SUM_ROUNDING * term.abs();
            (sum, is_empty) = (next, false);
        }
        let value = -(sum + carry);
        if !value.is_finite() {
            return Err(overflow());
        }
        let rounding = rounding + SUM_ROUNDING * value.abs();
        if self.is_exact() && self.value.abs() == 1.0 {
            let value = value * self.value;
            let is_unrounded = is_exact || is_empty;
            return if is_unrounded {
                Ok(Self { value, error })
            } else {
                // A total that starts at a whole number must be able to leave it by small steps.
                let start = -largest.value * self.value;
                Self::rounded_unless(value, error + rounding, |whole| {
                    (value - whole).abs() > (start - whole).abs() + (error - largest.error)
                })
            }
            .map(Some);
        }
        let error = if is_exact { 0.0 } else { error.max(LEAST_ERROR) };
        Self { value, error }.divided(self, rounding)
    }

    /// `rounding` is added to the error of `self` unless both operands are exact.
    #[inline]
    fn divided(self, divisor: Self, rounding: f64) -> Result<Option<Self>, Contradiction> {
        let least = divisor.value.abs() - divisor.error;
        if least <= 0.0 {
            return Ok(None);
        }
        let value = self.value / divisor.value;
        Ok(Some(if self == Self::exact(0.0) {
            Self::exact(0.0)
        } else if !(self.is_exact() && divisor.is_exact() && value.is_finite()) {
            Self::rounded(value, (self.error + rounding + value.abs() * divisor.error) / least)?
        } else if value * divisor.value == self.value
            && product_residual(value, divisor.value) == Some(0.0)
        {
            Self::exact(value)
        } else {
            Self::nearest(value)
        }))
    }

    /// The error that a product has from its operands.
    #[inline]
    fn product_error(self, other: Self) -> f64 {
        self.value.abs() * other.error + other.value.abs() * self.error + self.error * other.error
    }
}

/// Exactly what rounding takes from `left * right`, unless underflow hides it.
#[inline]
pub(super) fn product_residual(left: f64, right: f64) -> Option<f64> {
    if left.abs() == 1.0 {
        return Some(0.0);
    }
    let product = left * right;
    if product.abs() < LEAST_EXACT {
        return (left == 0.0 || right == 0.0).then_some(0.0);
    }
    // Short factors are the usual case, and a fused multiply-add may be a call to a library.
    let is_short = left.to_bits().trailing_zeros() + right.to_bits().trailing_zeros() >= 53;
    Some(if is_short { 0.0 } else { left.mul_add(right, -product) })
}
