//! Exponentials and logarithms, and the margin that makes `libm`'s results rigorous.

use super::Interval;

/// How many floats a bound lies from `libm`'s result.
///
/// `libm` tests each function used here to be within one float of MPFR's correctly rounded result
/// (`libm-test/src/precision.rs` in rust-lang/compiler-builtins), and the true value is less than
/// one float from that.
const MARGIN: u64 = 2;

impl Interval {
    /// Encloses a true value of the same sign as `libm`'s result, which may have overflowed or
    /// underflowed.
    #[inline]
    pub(super) fn around(result: f64) -> Self {
        let bits = result.abs().to_bits();
        let magnitude = Self::between(
            f64::from_bits(bits.saturating_sub(MARGIN)),
            f64::from_bits((bits + MARGIN).min(f64::INFINITY.to_bits())),
        );
        if result.is_sign_negative() { -magnitude } else { magnitude }
    }

    /// As [`Self::around`], for a function that returns zero only where it is zero.
    #[inline]
    pub(super) fn around_nonzero(result: f64) -> Self {
        if result == 0.0 { Self::ZERO } else { Self::around(result) }
    }

    /// The image under an increasing function, given an enclosure of it at each bound.
    #[inline]
    pub(super) fn map_increasing(self, at: impl Fn(f64) -> Self) -> Self {
        if self.is_empty() {
            self
        } else if self.is_point() {
            at(self.lo)
        } else {
            Self::between(at(self.lo).lo, at(self.hi).hi)
        }
    }

    /// The exponentials.
    #[inline]
    pub fn exp(self) -> Self {
        self.map_increasing(|x| Self::around(libm::exp(x)).on_side_of_one(x))
    }

    /// Clips an enclosure of a positive number to the side of one where its logarithm puts it.
    #[inline]
    pub(super) fn on_side_of_one(self, logarithm_sign: f64) -> Self {
        Self::between(
            if logarithm_sign >= 0.0 { self.lo.max(1.0) } else { self.lo },
            if logarithm_sign <= 0.0 { self.hi.min(1.0) } else { self.hi },
        )
    }

    /// Encloses the members of `x` whose exponential is in `self`.
    pub fn exp_rev(self, x: Self) -> Self {
        x.intersection(self.ln())
    }

    /// The natural logarithms of the positive members.
    pub fn ln(self) -> Self {
        self.positive_part().map_increasing(|x| Self::around_nonzero(libm::log(x)))
    }

    /// Encloses the members of `x` whose natural logarithm is in `self`.
    pub fn ln_rev(self, x: Self) -> Self {
        x.intersection(self.exp()).positive_part()
    }

    /// The decimal logarithms of the positive members.
    pub fn log10(self) -> Self {
        self.positive_part().map_increasing(|x| {
            let logarithm = libm::log10(x);
            let whole = logarithm.round();
            // 10^22 is the last power of ten that a float holds.
            let is_exact = (0.0..=22.0).contains(&whole) && 10_u128.pow(whole as u32) as f64 == x;
            if is_exact { Self::exactly(whole) } else { Self::around(logarithm) }
        })
    }

    /// Encloses the members of `x` whose decimal logarithm is in `self`.
    pub fn log10_rev(self, x: Self) -> Self {
        x.intersection(Self::exactly(10.0).powf(self)).positive_part()
    }

    /// The least interval that holds the positive members.
    pub(super) fn positive_part(self) -> Self {
        if self.hi > 0.0 { self.intersection(Self::NON_NEGATIVE) } else { Self::EMPTY }
    }
}
