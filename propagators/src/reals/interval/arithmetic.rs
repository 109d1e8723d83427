//! The operations whose bounds are the tightest possible, and their reverses.

use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::Interval;
use super::bounds::{greater, lesser};
use super::rounding::{add_down, add_up, div_down, div_up, mul_down, mul_up, sqrt_down, sqrt_up};

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::between(-self.hi, -self.lo)
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        // An empty operand leaves the bounds reversed or NaN.
        Self::or_empty(add_down(self.lo, other.lo), add_up(self.hi, other.hi))
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(product) = super::sse2::product(self, other) {
            return product;
        }
        self.multiply_by_cases(other)
    }
}

/// Encloses the quotients by every divisor but zero, so dividing by exactly zero leaves nothing.
impl Div for Interval {
    type Output = Self;

    #[inline]
    fn div(self, divisor: Self) -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(quotient) = super::sse2::quotient(self, divisor) {
            return quotient;
        }
        self.divide_by_cases(divisor)
    }
}

impl Interval {
    #[inline(never)]
    pub(super) fn multiply_by_cases(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let greatest = |a: f64| mul_up(a, if a > 0.0 { other.hi } else { other.lo });
        Self::between(
            -greater(greatest(-self.lo), greatest(-self.hi)),
            greater(greatest(self.lo), greatest(self.hi)),
        )
    }

    #[inline(never)]
    pub(super) fn divide_by_cases(self, divisor: Self) -> Self {
        if divisor.straddles_zero() && self.abs().hi > 0.0 {
            return Self::ENTIRE;
        }
        let [below, above] = self.divide_around_zero(divisor);
        below.hull(above)
    }

    #[inline]
    fn straddles_zero(self) -> bool {
        (self.lo < 0.0) & (self.hi > 0.0)
    }

    /// Neither is empty, and the divisor's lower bound is positive, or a zero of positive sign.
    #[inline]
    fn divide_by_positive(self, divisor: Self) -> Self {
        Self::between(
            div_down(self.lo, if self.lo >= 0.0 { divisor.hi } else { divisor.lo }),
            div_up(self.hi, if self.hi <= 0.0 { divisor.hi } else { divisor.lo }),
        )
    }

    /// The quotients by the negative and by the positive members of the divisor.
    fn divide_around_zero(self, divisor: Self) -> [Self; 2] {
        let by_positive = |dividend: Self, divisor: Self| {
            if dividend.is_empty() || divisor.hi <= 0.0 {
                return Self::EMPTY;
            }
            dividend.divide_by_positive(Self::between(greater(divisor.lo, 0.0), divisor.hi))
        };
        [by_positive(-self, -divisor), by_positive(self, divisor)]
    }

    /// Extended division: the reals that, times some member of `factor`, give a member of `self`.
    ///
    /// They form up to two pieces, given in ascending order, with any empty piece last. Unlike `/`,
    /// this allows for a zero factor, which turns every real into zero.
    ///
    /// ```
    /// use propagators::Interval;
    ///
    /// let [below, above] = Interval::point(1.0)?.mul_rev_pair(Interval::new(-2.0, 4.0)?);
    /// assert_eq!(format!("{below} {above}"), "[-inf, -0.5] [0.25, inf]");
    /// # Ok::<(), propagators::InvalidValue>(())
    /// ```
    #[inline]
    pub fn mul_rev_pair(self, factor: Self) -> [Self; 2] {
        if !factor.contains(0.0) {
            return [self / factor, Self::EMPTY];
        }
        if self.contains(0.0) {
            return [Self::ENTIRE, Self::EMPTY];
        }
        let [a, b] = self.divide_around_zero(factor);
        if a.lo <= b.lo { [a, b] } else { [b, a] }
    }

    /// Encloses the members of `x` that, times some member of `factor`, give a member of `self`.
    #[inline]
    pub fn mul_rev(self, factor: Self, x: Self) -> Self {
        x.within_either(self.mul_rev_pair(factor))
    }

    /// Encloses the members of `quotient` that are a member of `self` over one of `divisor`.
    pub(crate) fn div_within(self, divisor: Self, quotient: Self) -> Self {
        if divisor.straddles_zero() {
            quotient.within_either(self.divide_around_zero(divisor))
        } else {
            quotient.intersection(self / divisor)
        }
    }

    /// The hull of its members that lie in one of the pieces.
    #[inline]
    pub(crate) fn within_either(self, [a, b]: [Self; 2]) -> Self {
        self.intersection(a).hull(self.intersection(b))
    }

    /// One over each member but zero.
    #[inline]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// The squares. Tighter than `x * x`, which lets the two factors differ.
    #[inline]
    pub fn sqr(self) -> Self {
        if self.is_empty() {
            return self;
        }
        let Self { lo, hi } = self.abs();
        Self::between(mul_down(lo, lo), mul_up(hi, hi))
    }

    /// Encloses the members of `x` whose square is in `self`.
    #[inline]
    pub fn sqr_rev(self, x: Self) -> Self {
        self.sqrt().abs_rev(x)
    }

    /// The square roots of the members that are not negative.
    #[inline]
    pub fn sqrt(self) -> Self {
        if self.hi < 0.0 {
            return Self::EMPTY;
        }
        Self::between(sqrt_down(greater(self.lo, 0.0)), sqrt_up(self.hi))
    }

    /// Encloses the members of `x` whose square root is in `self`.
    pub fn sqrt_rev(self, x: Self) -> Self {
        x.intersection(self.intersection(Self::NON_NEGATIVE).sqr())
    }

    /// The magnitudes.
    #[inline]
    pub fn abs(self) -> Self {
        Self::between(greater(greater(self.lo, -self.hi), 0.0), greater(-self.lo, self.hi))
    }

    /// Encloses the members of `x` whose magnitude is in `self`.
    #[inline]
    pub fn abs_rev(self, x: Self) -> Self {
        let magnitude = self.intersection(Self::NON_NEGATIVE);
        x.within_either([-magnitude, magnitude])
    }

    /// The lesser of a member of each.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self::or_empty(lesser(self.lo, other.lo), lesser(self.hi, other.hi))
    }

    /// Encloses the members of `x` whose minimum with some member of `other` is in `self`.
    pub fn min_rev(self, other: Self, x: Self) -> Self {
        let as_the_lesser = Self::or_empty(self.lo, lesser(self.hi, other.hi));
        let as_the_greater = Self::or_empty(self.intersection(other).lo, f64::INFINITY);
        x.within_either([as_the_lesser, as_the_greater])
    }

    /// The greater of a member of each.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        -(-self).min(-other)
    }

    /// Encloses the members of `x` whose maximum with some member of `other` is in `self`.
    pub fn max_rev(self, other: Self, x: Self) -> Self {
        -(-self).min_rev(-other, -x)
    }
}

/// Derives an operator's assigning form, and its forms with a float on either side.
macro_rules! mixed_operators {
    ($($Operator:ident $method:ident $Assign:ident $assign:ident),*) => {$(
        /// A float that is NaN or infinite is no real, and gives the empty interval.
        impl $Operator<f64> for Interval {
            type Output = Self;

            #[inline]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::or_empty(other, other))
            }
        }

        impl $Operator<Interval> for f64 {
            type Output = Interval;

            #[inline]
            fn $method(self, other: Interval) -> Interval {
                Interval::or_empty(self, self).$method(other)
            }
        }

        impl<T> $Assign<T> for Interval
        where
            Self: $Operator<T, Output = Self>,
        {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = (*self).$method(other);
            }
        }
    )*};
}

mixed_operators!(
    Add add AddAssign add_assign,
    Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign,
    Rem rem RemAssign rem_assign
);

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Product for Interval {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}
