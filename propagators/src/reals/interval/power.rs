//! Powers and roots.

use super::Interval;
use super::pow::pow;
use super::rounding::{sqrt_down, sqrt_up};

/// Up to this exponent, multiplying out is both faster and tighter than `libm`.
const LARGEST_MULTIPLIED_EXPONENT: f64 = 3.0;
/// Past this exponent no power of a float other than 0 and 1 is itself a float.
const LARGEST_EXACT_EXPONENT: f64 = 1074.0;

impl Interval {
    /// The powers with a whole exponent. Zero to the power zero is one.
    pub fn powi(self, exponent: i32) -> Self {
        self.whole_power(exponent.into())
    }

    /// Encloses the members of `x` whose power with a whole exponent is in `self`.
    pub fn powi_rev(self, exponent: i32, x: Self) -> Self {
        self.whole_power_rev(exponent.into(), x)
    }

    /// The powers as IEEE 1788's `pow` defines them: of positive bases, and of zero with a
    /// positive exponent. [`pow`](Self::pow) allows negative bases too.
    pub fn powf(self, exponent: Self) -> Self {
        let base = self.intersection(Self::NON_NEGATIVE);
        if base.is_empty() || exponent.is_empty() {
            return Self::EMPTY;
        }
        if base.hi == 0.0 {
            return if exponent.hi > 0.0 { Self::ZERO } else { Self::EMPTY };
        }
        // The power is monotone in each operand, so its extremes are at corners.
        let along = |base: f64| {
            let first = power(base, exponent.lo);
            if exponent.is_point() { first } else { first.hull(power(base, exponent.hi)) }
        };
        if base.is_point() { along(base.lo) } else { along(base.lo).hull(along(base.hi)) }
    }

    /// Every real power, as `^` means it in an equation: those of [`powf`](Self::powf), and those
    /// of any base with a whole exponent.
    ///
    /// ```
    /// use propagators::Interval;
    ///
    /// let cube = Interval::point(-2.0)?.pow(Interval::new(2.5, 3.5)?);
    /// assert_eq!(cube, Interval::point(-8.0)?);
    /// # Ok::<(), propagators::InvalidValue>(())
    /// ```
    pub fn pow(self, exponent: Self) -> Self {
        let whole = exponent.integers();
        if whole.is_point() && exponent.is_point() {
            return self.whole_power(whole.lo);
        }
        let rest = self.intersection(Self::NON_POSITIVE);
        let of_rest = if whole.is_point() {
            rest.whole_power(whole.lo)
        } else {
            let magnitude = (-rest).powf(whole);
            let of_zeroth = if whole.contains(0.0) { rest.whole_power(0.0) } else { Self::EMPTY };
            magnitude.hull(-magnitude).hull(of_zeroth)
        };
        self.powf(exponent).hull(of_rest)
    }

    /// Encloses the members of `base` that some member of `exponent` raises into `self`.
    pub fn pow_rev_base(self, exponent: Self, base: Self) -> Self {
        let whole = exponent.integers();
        if whole.is_point() && exponent.is_point() {
            return self.whole_power_rev(whole.lo, base);
        }
        if exponent.contains(0.0) && self.contains(1.0) {
            return base;
        }
        let roots = |powers: Self, exponent: Self, within: Self| {
            within
                .within_either(Self::ONE.mul_rev_pair(exponent).map(|inverse| powers.powf(inverse)))
        };
        let negative = if whole.is_point() {
            self.whole_power_rev(whole.lo, base.intersection(Self::NON_POSITIVE))
        } else {
            -roots(self.abs(), whole, -base)
        };
        roots(self, exponent, base).hull(negative)
    }

    /// Encloses the members of `exponent` that raise some member of `base` into `self`.
    pub fn pow_rev_exponent(self, base: Self, exponent: Self) -> Self {
        let of_positive = self.ln().mul_rev(base.ln(), exponent);
        let of_negative = self.abs().ln().mul_rev((-base).ln(), exponent).integers();
        let of_zero = |power: f64, exponents: Self| {
            if base.contains(0.0) && self.contains(power) { exponents } else { Self::EMPTY }
        };
        let of_zero = [of_zero(0.0, exponent.positive_part()), of_zero(1.0, Self::ZERO)];
        of_positive.hull(of_negative).hull(exponent.within_either(of_zero))
    }

    fn whole_power(self, exponent: f64) -> Self {
        if exponent == 2.0 {
            return self.sqr();
        }
        if exponent == 3.0 {
            return self.map_increasing(|base| {
                let base = Self::exactly(base);
                base.sqr() * base
            });
        }
        if exponent == 0.0 {
            return if self.is_empty() { self } else { Self::ONE };
        }
        let of_non_negative = |base: Self| {
            let base = if exponent < 0.0 {
                base.positive_part()
            } else {
                base.intersection(Self::NON_NEGATIVE)
            };
            if exponent < 0.0 {
                -base.map_increasing(|base| -power(base, exponent))
            } else {
                base.map_increasing(|base| power(base, exponent))
            }
        };
        if is_even(exponent) {
            of_non_negative(self.abs())
        } else {
            of_non_negative(self).hull(-of_non_negative(-self))
        }
    }

    fn whole_power_rev(self, exponent: f64, x: Self) -> Self {
        if exponent == 0.0 {
            return if self.contains(1.0) { x } else { Self::EMPTY };
        }
        let non_negative_roots = |powers: Self| {
            let roots = powers
                .intersection(Self::NON_NEGATIVE)
                .map_increasing(|power| root(power, exponent.abs()));
            if exponent < 0.0 { roots.recip() } else { roots }
        };
        let above = non_negative_roots(self);
        x.within_either([
            above,
            if is_even(exponent) { -above } else { -non_negative_roots(-self) },
        ])
    }
}

fn is_even(whole: f64) -> bool {
    is_whole(whole / 2.0)
}

fn is_whole(x: f64) -> bool {
    // Every float too large for the cast is whole.
    x.abs() >= i64::MAX as f64 || x as i64 as f64 == x
}

/// Bounds a power of a base that is not negative. At a base of zero and at an infinite operand
/// that is the limit, which may be infinite.
fn power(mut base: f64, mut exponent: f64) -> Interval {
    if base == 1.0 || exponent == 0.0 {
        return Interval::ONE;
    }
    let logarithm_sign = if (base > 1.0) == (exponent > 0.0) { 1.0 } else { -1.0 };
    if base == 0.0 || base.is_infinite() || exponent.is_infinite() {
        return Interval::exactly(if logarithm_sign > 0.0 { f64::INFINITY } else { 0.0 });
    }
    // A fractional power is a float only if exact square roots can clear the fraction.
    while !is_whole(exponent) && sqrt_down(base) == sqrt_up(base) {
        (base, exponent) = (base.sqrt(), 2.0 * exponent);
    }
    let from_libm = || Interval::around(pow(base, exponent)).on_side_of_one(logarithm_sign);
    if !is_whole(exponent) || exponent.abs() > LARGEST_EXACT_EXPONENT {
        return from_libm();
    }
    let factor =
        if exponent < 0.0 { Interval::exactly(base).recip() } else { Interval::exactly(base) };
    let product = multiply_out(factor, exponent.abs() as u32);
    if product.is_point() || (-1.0..=LARGEST_MULTIPLIED_EXPONENT).contains(&exponent) {
        product
    } else {
        product.intersection(from_libm())
    }
}

/// Squares and multiplies. The count is at least one.
fn multiply_out(factor: Interval, count: u32) -> Interval {
    (0..count.ilog2()).rev().fold(factor, |product, bit| {
        if count >> bit & 1 == 1 { product.sqr() * factor } else { product.sqr() }
    })
}

/// Bounds the root of a number that is not negative, for a whole and positive degree.
fn root(radicand: f64, degree: f64) -> Interval {
    if degree == 1.0 || radicand == 0.0 || radicand.is_infinite() {
        return Interval::exactly(radicand);
    }
    if degree == 2.0 {
        return Interval::exactly(radicand).sqrt();
    }
    if !(f64::MIN_POSITIVE..f64::MAX / 2.0).contains(&radicand) && degree < LARGEST_EXACT_EXPONENT {
        // Powers that are subnormal or overflow are too coarse to check a root against.
        let doublings = (f64::from(f64::MANTISSA_DIGITS) / degree).ceil().copysign(1.0 - radicand);
        let scaled = libm::scalbn(radicand, (doublings * degree) as i32);
        return root(scaled, degree) * libm::scalbn(1.0, -doublings as i32);
    }
    // A step of Newton's method makes up for the rounding of the exponent.
    let rough = pow(radicand, degree.recip());
    let correction = (radicand / pow(rough, degree) - 1.0) / degree;
    let guess = if correction.abs() < 1e-9 { rough + rough * correction } else { rough };

    // Nothing above is trusted: each bound moves out until its power is on the right side.
    let move_out = |direction: f64, is_bound: &dyn Fn(Interval) -> bool| {
        let (mut bound, mut step) = (guess, direction * (guess - guess.next_down()));
        while !is_bound(power(bound, degree)) {
            (bound, step) = ((guess + step).max(0.0), 2.0 * step);
        }
        bound
    };
    Interval::between(
        move_out(-1.0, &|power| power.hi <= radicand),
        move_out(1.0, &|power| power.lo >= radicand),
    )
}
