//! The operations that the body of a direction is written in.

use super::{Block, Fault, Place};
use crate::{Binary, Comparison, Unary};

/// Linear forms, each its coefficients and its constant term.
pub(super) type Rows<T, const N: usize> = [([T; N], T); N];

/// A way to compute with floats that knows of their rounding.
pub trait Arithmetic: Copy {
    type Number: Copy;
    type Failure;

    /// The same arithmetic, with errors that name `place`.
    fn step(self, place: &'static Place) -> Self;
    fn failure(self, fault: Fault) -> Self::Failure;

    fn constant(self, value: f64) -> Self::Number;
    /// A float that the direction is given, which fails with `fault` unless it is finite.
    fn input(self, value: f64, fault: Fault) -> Result<Self::Number, Self::Failure>;
    /// The float to hand out, which has at least one correct digit or is zero.
    fn output(self, x: Self::Number) -> Result<f64, Self::Failure>;
    /// Fails if `x` is too large for a cell.
    fn finite(self, x: Self::Number) -> Result<Self::Number, Self::Failure>;
    /// The whole number that `x` is, but for rounding.
    fn whole(self, x: Self::Number) -> Result<Self::Number, Self::Failure>;

    fn negate(self, x: Self::Number) -> Self::Number;
    /// An overflow here or in a product fails where the result is used.
    fn add(self, x: Self::Number, y: Self::Number) -> Self::Number;
    /// A sum of three terms or more, in which large terms that cancel do not swallow small ones.
    fn total(self, terms: &[Self::Number]) -> Result<Self::Number, Self::Failure>;
    fn multiply(self, x: Self::Number, y: Self::Number) -> Self::Number;
    fn divide(self, x: Self::Number, y: Self::Number) -> Result<Self::Number, Self::Failure>;
    fn power(self, x: Self::Number, y: Self::Number) -> Result<Self::Number, Self::Failure>;
    fn unary(self, operation: Unary, x: Self::Number) -> Result<Self::Number, Self::Failure>;
    fn binary(
        self,
        operation: Binary,
        x: Self::Number,
        y: Self::Number,
    ) -> Result<Self::Number, Self::Failure>;
    /// The real root of an odd degree, which keeps the sign.
    fn odd_root(self, x: Self::Number, degree: f64) -> Result<Self::Number, Self::Failure>;

    /// A comparison as a truth value. Numbers that differ only by rounding are equal.
    fn test(
        self,
        relation: Comparison,
        x: Self::Number,
        y: Self::Number,
    ) -> Result<bool, Self::Failure>;

    /// A comparison that a relation asserts, and which so has the benefit of a small doubt.
    #[inline]
    fn check(
        self,
        relation: Comparison,
        x: Self::Number,
        y: Self::Number,
    ) -> Result<bool, Self::Failure> {
        self.test(relation, x, y)
    }

    /// The point at which every row is zero.
    fn linear<const N: usize>(
        self,
        rows: Rows<Self::Number, N>,
    ) -> Result<[Self::Number; N], Self::Failure>;

    /// Steps that solve for a cell on which nothing else rests, only to see that it has a value.
    #[inline]
    fn aside(self, steps: impl FnOnce() -> Result<(), Self::Failure>) -> Result<(), Self::Failure> {
        steps()
    }

    /// A number in an arm of a block that may not be chosen, and so need not be defined.
    #[inline]
    fn guarded(
        self,
        number: impl FnOnce() -> Result<Self::Number, Self::Failure>,
    ) -> Result<Self::Number, Self::Failure> {
        number()
    }

    /// The only root of `block`, which has `SLOTS` operations.
    fn root<const N: usize, const KNOWN: usize, const SLOTS: usize>(
        self,
        block: &Block<N, SLOTS>,
        known: [Self::Number; KNOWN],
    ) -> Result<[Self::Number; N], Self::Failure>;

    /// A short cut to the root of one equation, for which the macro has shown that a change of sign
    /// between `ends` means just one. `equation` gives the residual, its slope, and its divisor.
    /// With `None`, it takes [`Self::root`].
    #[inline]
    fn crossing(
        self,
        _ends: [Self::Number; 2],
        _equation: impl Fn(Self::Number) -> Result<[Self::Number; 3], Self::Failure>,
    ) -> Option<[Self::Number; 1]> {
        None
    }

    #[inline]
    fn subtract(self, x: Self::Number, y: Self::Number) -> Self::Number {
        self.add(x, self.negate(y))
    }

    /// A plain sum of one term or more.
    #[inline]
    fn add_all(self, terms: &[Self::Number]) -> Self::Number {
        terms[1..].iter().fold(terms[0], |sum, &term| self.add(sum, term))
    }

    #[inline]
    fn require(self, holds: bool, fault: Fault) -> Result<(), Self::Failure> {
        if holds { Ok(()) } else { Err(self.failure(fault)) }
    }

    /// The result of a `:=`.
    #[inline]
    fn computed(self, value: f64) -> Result<Self::Number, Self::Failure> {
        self.require(value.is_finite(), Fault::Undefined)?;
        self.input(value, Fault::Undefined)
    }

    /// An input of an `Int` cell, in which no fraction is put down to rounding.
    #[inline]
    fn whole_input(self, value: f64) -> Result<Self::Number, Self::Failure> {
        let number = self.input(value, Fault::NotFinite)?;
        self.require(value.abs() <= LARGEST_WHOLE, Fault::PastWhole)?;
        self.require(value as i64 as f64 == value, Fault::Fraction).map(|()| number)
    }
}

/// Up to here, a float holds a whole number with room to show that it is not a half.
pub(super) const LARGEST_WHOLE: f64 = (1_u64 << 52) as f64;

/// The float function of `operation`.
#[inline]
pub(super) fn apply(operation: Unary, x: f64) -> f64 {
    match operation {
        Unary::Power(exponent) => x.powi(exponent),
        Unary::Sqrt => x.sqrt(),
        Unary::Abs => x.abs(),
        Unary::Exp => x.exp(),
        Unary::Ln => x.ln(),
        Unary::Log10 => x.log10(),
        Unary::Sin => x.sin(),
        Unary::Cos => x.cos(),
        Unary::Tan => x.tan(),
        Unary::Asin => x.asin(),
        Unary::Acos => x.acos(),
        Unary::Atan => x.atan(),
    }
}

#[inline]
pub(super) fn odd_root(value: f64, degree: f64) -> f64 {
    if degree == 3.0 { value.cbrt() } else { value.abs().powf(degree.recip()).copysign(value) }
}
