//! Where rounding ends and lost precision begins.
//!
//! An error bound is always true, but a wide one proves nothing. These thresholds say when a bound
//! is still small enough for numbers that it cannot tell apart to count as equal.

use super::Ball;

const fn two_to_the_minus(exponent: u32) -> f64 {
    1.0 / (1_u64 << exponent) as f64
}

/// Up to this relative error, a few hundred units in the last place, a bound is not worth
/// sharpening.
const TIGHT: f64 = two_to_the_minus(44);

/// Up to this relative error, half the digits of a float, a bound is rounding whatever its history.
pub(super) const ROUNDING_AT_MOST: f64 = two_to_the_minus(27);

/// Up to this relative error a bound is rounding if it comes of cancellation, and not of growth.
const CANCELLATION_AT_MOST: f64 = two_to_the_minus(20);

/// From this size on, what cancellation has left does not pass for zero once it has been scaled up.
pub(crate) const MAGNIFIED_NOISE: f64 = 1e-3;

/// Errors below this are those of underflow, which is rounding too.
const UNDERFLOW: f64 = 1e-270;

impl Ball {
    #[inline]
    pub(super) fn is_tight(self) -> bool {
        self.error <= TIGHT * self.value.abs()
    }

    /// Whether its error is more than that of an input or of one operation.
    #[inline]
    pub(super) fn has_inherited_error(self) -> bool {
        self.error > 8.0 * f64::EPSILON * self.value.abs()
    }

    /// Whether the error is more than rounding numbers of the size `scale` accounts for.
    pub(super) fn exceeds_rounding(self, scale: f64) -> bool {
        self.error > (ROUNDING_AT_MOST * scale).max(UNDERFLOW)
    }

    /// Whether not even the sign is known.
    pub(super) fn has_no_digit(self) -> bool {
        self.error >= self.value.abs() && !self.is_exact()
    }

    /// What is left when equal numbers cancel passes for zero, but only while zero is the one whole
    /// number that it could be. In `(1e17 + 100) - 1e17` nothing says that the answer is small.
    pub fn is_too_wide_for_zero(self) -> bool {
        self.has_no_digit() && self.error >= 0.5
    }

    /// Whether it is what cancellation left of numbers of the size `peak`, but has since been scaled
    /// up so far that it could be an answer in its own right.
    pub(super) fn is_magnified_noise(self, peak: f64) -> bool {
        let has_cancelled = self.has_no_digit() && peak > 2.0 * self.value.abs();
        has_cancelled && self.error >= MAGNIFIED_NOISE.max(CANCELLATION_AT_MOST * peak)
    }

    /// Whether a reader who saw the value without its bound would be misled.
    pub(super) fn is_rough(self) -> bool {
        self.error > CANCELLATION_AT_MOST * self.value.abs() && self.error >= 1e-9
    }

    /// See `Point::is_rounding_of`.
    pub(super) fn is_within_rounding(
        self,
        products: impl Iterator<Item = (Self, Self)>,
        is_degraded: bool,
    ) -> bool {
        let (mut scale, mut are_all_zero) = (0.0_f64, true);
        for factors in products.map(<[Self; 2]>::from) {
            scale = scale.max((factors[0].value * factors[1].value).abs());
            are_all_zero &= factors.iter().any(|factor| factor.error >= factor.value.abs());
        }
        let is_cancellation = self.error <= CANCELLATION_AT_MOST * scale
            || (are_all_zero && !self.is_too_wide_for_zero());
        // Bounds are cautious. Numbers that are really equal differ by a small part of theirs.
        let is_well_inside = self.value.abs() <= self.error / 3.0;
        !self.exceeds_rounding(scale) || (is_cancellation && is_well_inside && !is_degraded)
    }
}
