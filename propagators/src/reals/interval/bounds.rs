//! The type itself: construction, and intervals as sets.

use super::rounding::add_up;
use crate::InvalidValue;

/// A range of reals that is certain to hold the true value.
///
/// An interval is closed, and may be unbounded or empty. Every operation rounds outward, so its
/// result holds the exact result for every choice of operands. Operands outside a function's domain
/// are ignored, as in IEEE 1788: the square root of `[-4, 9]` is `[0, 3]`. No bound is ever NaN.
///
/// ```
/// use propagators::Interval;
///
/// let g: Interval = "[9.789, 9.832]".parse()?;
/// let t: Interval = "[2.9, 3.1]".parse()?;
/// let height = g * t.sqr() / 2.0;
/// assert_eq!(format!("{height:.2}"), "[41.16, 47.25]");
/// # Ok::<(), propagators::InvalidValue>(())
/// ```
///
/// # What a float means
///
/// An `f64` stands for exactly itself, and the float `2.9` is a little less than 29/10. To enclose
/// a decimal, parse it, use [`Interval::ratio`], or write it as a literal in `network!`.
///
/// # Accuracy
///
/// `+ - * /`, [`sqr`](Self::sqr) and [`sqrt`](Self::sqrt) give the tightest bounds that floats
/// allow. The elementary functions take the `libm` crate's result and move each bound out by two
/// floats. That relies on `libm` being within one float of the correctly rounded result, the
/// tolerance to which its own tests hold it against MPFR. Exact results stay exact.
///
/// # Reverse operations
///
/// A method whose name ends in `_rev` runs a function backward: `y.sin_rev(x)` encloses those
/// members of `x` whose sine is in `y`, over every branch of the inverse.
#[derive(Clone, Copy, PartialEq)]
#[must_use]
pub struct Interval {
    // Either `lo <= hi`, `lo < inf` and `hi > -inf`, or the two are those of `EMPTY`.
    pub(super) lo: f64,
    pub(super) hi: f64,
}

impl Eq for Interval {}

impl Interval {
    /// Every real.
    pub const ENTIRE: Self = Self::between(f64::NEG_INFINITY, f64::INFINITY);
    /// No real. Telling it to a cell is a conflict.
    pub const EMPTY: Self = Self::between(f64::INFINITY, f64::NEG_INFINITY);
    /// The two floats on either side of π.
    pub const PI: Self = Self::between(std::f64::consts::PI, std::f64::consts::PI.next_up());

    pub(crate) const ZERO: Self = Self::exactly(0.0);
    pub(crate) const ONE: Self = Self::exactly(1.0);
    pub(crate) const NON_NEGATIVE: Self = Self::between(0.0, f64::INFINITY);
    pub(crate) const NON_POSITIVE: Self = Self::between(f64::NEG_INFINITY, 0.0);
    pub(crate) const UNIT: Self = Self::between(-1.0, 1.0);

    /// The reals from `lo` to `hi`. An infinite bound leaves that side open.
    ///
    /// # Errors
    ///
    /// When a bound is NaN, or no real lies between the two.
    #[inline]
    pub fn new(lo: f64, hi: f64) -> Result<Self, InvalidValue> {
        let interval = Self::or_empty(lo, hi);
        if interval.is_empty() { Err(why_invalid(lo, hi)) } else { Ok(interval) }
    }

    /// The one real that the float `value` is.
    ///
    /// # Errors
    ///
    /// When it is NaN or infinite.
    #[inline]
    pub fn point(value: f64) -> Result<Self, InvalidValue> {
        Self::new(value, value)
    }

    /// The tightest interval around a fraction.
    ///
    /// ```
    /// let tenth = propagators::Interval::ratio(1, 10)?;
    /// assert_eq!((tenth.lo(), tenth.hi()), (0.1_f64.next_down(), 0.1));
    /// # Ok::<(), propagators::InvalidValue>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the denominator is zero.
    pub fn ratio(numerator: i128, denominator: i128) -> Result<Self, InvalidValue> {
        if denominator == 0 {
            return Err(InvalidValue::new("division by zero"));
        }
        let magnitude = Self::unsigned_ratio(numerator.unsigned_abs(), denominator.unsigned_abs());
        Ok(if (numerator < 0) == (denominator < 0) { magnitude } else { -magnitude })
    }

    /// Long division to the 53 bits of a float. The denominator is from 1 to 2^127.
    pub(super) fn unsigned_ratio(numerator: u128, denominator: u128) -> Self {
        let (mut quotient, mut remainder) = (numerator / denominator, numerator % denominator);
        let mut exponent = 0;
        while remainder != 0 && quotient >> (f64::MANTISSA_DIGITS - 1) == 0 {
            let bit = u128::from(2 * remainder >= denominator);
            (quotient, remainder) = (2 * quotient + bit, 2 * remainder - bit * denominator);
            exponent -= 1;
        }
        let surplus = (u128::BITS - quotient.leading_zeros()).saturating_sub(f64::MANTISSA_DIGITS);
        let kept = quotient >> surplus << surplus;
        let lo = libm::scalbn(kept as f64, exponent);
        Self::between(lo, if kept == quotient && remainder == 0 { lo } else { lo.next_up() })
    }

    /// Trusts that the bounds are valid.
    #[inline]
    pub(crate) const fn between(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    /// Trusts that the value is finite.
    #[inline]
    pub(crate) const fn exactly(value: f64) -> Self {
        Self::between(value, value)
    }

    /// The reals from `lo` to `hi`, of which there may be none.
    #[inline]
    pub(crate) fn or_empty(lo: f64, hi: f64) -> Self {
        // The difference is NaN for two infinities of one sign.
        if hi - lo >= 0.0 { Self::between(lo, hi) } else { Self::EMPTY }
    }

    /// The lower bound: minus infinity if there is none, plus infinity for the empty interval.
    #[must_use]
    #[inline]
    pub fn lo(self) -> f64 {
        // Adding zero turns a negative zero into a plain one.
        self.lo + 0.0
    }

    /// The upper bound: plus infinity if there is none, minus infinity for the empty interval.
    #[must_use]
    #[inline]
    pub fn hi(self) -> f64 {
        self.hi + 0.0
    }

    /// The distance between the bounds, rounded up. Zero for the empty interval.
    #[must_use]
    #[inline]
    pub fn width(self) -> f64 {
        if self.is_empty() { 0.0 } else { add_up(self.hi, -self.lo) + 0.0 }
    }

    /// A finite member at the middle, unless the interval is empty.
    ///
    /// As in IEEE 1788, that is zero for every real, and the largest float for a half-line.
    #[must_use]
    pub fn midpoint(self) -> Option<f64> {
        let middle = if self == Self::ENTIRE { 0.0 } else { self.lo.midpoint(self.hi) };
        (!self.is_empty()).then(|| middle.clamp(f64::MIN, f64::MAX) + 0.0)
    }

    /// Whether it holds no real.
    #[must_use]
    #[inline]
    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Whether it holds exactly one real.
    #[must_use]
    #[inline]
    pub fn is_point(self) -> bool {
        self.lo == self.hi
    }

    /// Whether `value` is a member. NaN and the infinities never are.
    #[must_use]
    #[inline]
    pub fn contains(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi && value.is_finite()
    }

    /// Whether every member of `other` is a member.
    #[must_use]
    #[inline]
    pub fn encloses(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// The reals in both.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self::or_empty(greater(self.lo, other.lo), lesser(self.hi, other.hi))
    }

    /// The least interval that encloses both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self::between(lesser(self.lo, other.lo), greater(self.hi, other.hi))
    }

    /// The hull of its whole numbers.
    pub(crate) fn integers(self) -> Self {
        Self::or_empty(self.lo.ceil(), self.hi.floor())
    }
}

/// Every real: nothing is known.
impl Default for Interval {
    fn default() -> Self {
        Self::ENTIRE
    }
}

/// `f64::min` without its care for NaN, so that it is one instruction.
#[inline]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `f64::max` without its care for NaN.
#[inline]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[cold]
fn why_invalid(lo: f64, hi: f64) -> InvalidValue {
    if lo.is_nan() || hi.is_nan() {
        InvalidValue::new("NaN is not a number")
    } else if lo > hi {
        InvalidValue::new(format!("the range from {lo:?} to {hi:?} is reversed"))
    } else {
        InvalidValue::new("infinity is not a real number")
    }
}
