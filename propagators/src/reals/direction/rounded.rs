//! A float with what is known of its rounding, and the rule for when it is zero.

use crate::Interval;
use crate::model::wiring::number::is_short;
use crate::reals::real::MAGNIFIED_NOISE;

/// The most that one rounding changes a float by, relative to it.
pub(super) const ROUNDING: f64 = f64::EPSILON / 2.0;

/// A number must be this many times its error to have a correct digit. The same margin allows for
/// inputs that were themselves computed, and so are a few roundings from what was meant.
pub(super) const MARGIN: f64 = 8.0;

/// An error up to this share of the terms that it came from is rounding, and not a bound that grew.
pub(super) const SLIGHT: f64 = 1e-9;

/// An error above this share of a term may have swallowed that term.
const VISIBLE: f64 = 1e-2;

/// Below this, floats are about to run out.
pub(super) const VANISHING: f64 = 1e-280;

/// The real numbers within `error` of `value`.
///
/// An infinite value is some number too large for a float, which can still be divided by. NaN is
/// an overflow of which not even that is known.
#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    pub(super) value: f64,
    pub(super) error: f64,
    /// The smallest and the largest term that was summed on the way here, in the units of `value`.
    pub(super) least: f64,
    pub(super) most: f64,
    /// Its place in the log of sensitivities, if it has one.
    pub(super) entry: Option<u16>,
}

impl Rounded {
    /// A number that is no sum.
    pub(super) fn new(value: f64, error: f64) -> Self {
        let least = if value == 0.0 && error == 0.0 { f64::INFINITY } else { value.abs() };
        Self { value, error, least, most: value.abs(), entry: None }
    }

    pub(super) fn exact(value: f64) -> Self {
        Self::new(value, 0.0)
    }

    /// What a user means by a float.
    pub(super) fn given(value: f64) -> Self {
        Self::new(value, if is_short(value) { 0.0 } else { ROUNDING * value.abs() })
    }

    /// An unknown of a block, which counts for as much as a term of its equations at `scale`.
    pub(super) fn solved(value: f64, enclosure: Interval, scale: f64) -> Self {
        let error = (enclosure - value).abs().hi();
        let number = Self::new(value + 0.0, error);
        // As in the live network, a wide bound does not pass for zero.
        let least = if MARGIN * error < 0.5 { scale } else { 0.0 };
        if number.is_noise() { Self { least, most: scale, ..number } } else { number }
    }

    pub(super) fn is_exact(self) -> bool {
        self.error == 0.0 && self.value.is_finite()
    }

    /// Whether it has no correct digit, or is exactly zero.
    pub(super) fn is_noise(self) -> bool {
        self.value.abs() <= MARGIN * self.error
    }

    /// Whether its terms cancel, as in `9.2 - 5.8 - 3.4`. That is not so if the error could hide
    /// one of them, as in `1e20 + 0.1 - 1e20`, or has grown far past their rounding.
    pub(super) fn is_zero(self) -> bool {
        self.is_noise() && MARGIN * self.error <= (VISIBLE * self.least).min(SLIGHT * self.most)
    }

    /// As a multiple of `earlier`. Noise that is scaled up far enough to be an answer in its own
    /// right is no longer zero.
    pub(super) fn scaled_from(self, earlier: Self) -> Self {
        let is_magnified =
            self.is_noise() && MARGIN * self.error >= MAGNIFIED_NOISE.max(1e-6 * earlier.most);
        if is_magnified { Self { least: 0.0, ..self } } else { self }
    }

    /// Whether it is too small for a float.
    pub(super) fn is_vanishing(self) -> bool {
        self.value.abs() + self.error < VANISHING
    }

    /// With the value 0 if it is zero.
    pub(super) fn tidied(self) -> Self {
        if self.is_zero() { Self { value: 0.0, ..self } } else { self }
    }

    /// The numbers within `errors` times its error, or just 0 if it is zero.
    pub(super) fn enclosure(self, errors: f64) -> Interval {
        if self.is_zero() {
            Interval::ZERO
        } else if self.value.is_infinite() {
            Interval::between(f64::MAX, f64::INFINITY) * self.value.signum()
        } else if self.value.is_nan() {
            Interval::EMPTY
        } else {
            Interval::between(-errors * self.error, errors * self.error) + self.value
        }
    }
}
