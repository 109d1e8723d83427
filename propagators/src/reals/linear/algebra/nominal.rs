//! The nominal value of a rounded number: the fraction that it is taken to stand for.
//!
//! An input such as 0.1 stands for the decimal that was written. A derived number stands for none: 1
//! with an error may be `1 + 1e-17`, which does not cancel against 1. It gets an arbitrary residue,
//! so that it cancels only against itself.

use super::float::Float;
use super::{Field, Measured, Ordered, Reading, Residue, Solvable, scramble};
use crate::Contradiction;
use crate::model::wiring::number::is_short;
use crate::reals::real::Ball;

/// How far the end of a range is taken to have been moved by rounding, relative to its size.
const END_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The furthest that a float is taken to be from its nominal value, relative to its size.
const NOMINAL_REACH: f64 = 1e-13;

/// The most error that a coefficient gets from multiplying out an equation, relative to its size.
const WRITTEN_ERROR: f64 = 32.0 * f64::EPSILON;

/// A fraction is only taken for what was meant if one as simple comes so near by chance this rarely.
const COINCIDENCE: f64 = 1e-3;

/// Decimals of up to so many digits are likelier than other fractions, and longer ones less likely.
const FEW_DIGITS: i32 = 9;
const MOST_DIGITS: i32 = 12;

impl Float {
    /// A short decimal or a strikingly simple fraction within `error` of `value`.
    pub fn meant(value: f64, error: f64) -> Option<Self> {
        Self::decimal(value, error, FEW_DIGITS)
            .or_else(|| Self::simple_fraction(value, error))
            .or_else(|| Self::decimal(value, error, MOST_DIGITS))
    }

    /// One of at most so many digits.
    fn decimal(value: f64, error: f64, digits: i32) -> Option<Self> {
        let size = Some(value.abs()).filter(|size| (1e-280..1e280).contains(size))?;
        // The estimate of the logarithm may be one too low, which allows one more digit.
        let mut places = digits - 1 - (libm::ilogb(size) * 1233).div_euclid(4096);
        let shifted = |number: f64, places: i32| match 10_f64.powi(places.abs()) {
            power if places < 0 => number / power,
            power => number * power,
        };
        let scaled = shifted(size, places);
        let mut whole = (scaled + 0.5) as i64;
        let reach = (error / size).min(COINCIDENCE / scaled).min(NOMINAL_REACH);
        if (scaled - whole as f64).abs() > scaled * reach.max(2.0 * f64::EPSILON) {
            return None;
        }
        while whole % 10 == 0 {
            (whole, places) = (whole / 10, places - 1);
        }
        let whole = if value < 0.0 { -whole } else { whole };
        // Only with an exact power of ten is this the nearest float.
        let nearest = match places.abs() {
            ..=22 => shifted(whole as f64, -places),
            _ => format!("{whole}e{}", -places).parse().ok()?,
        };
        let nominal = Residue::whole(whole).times(&Residue::power_of_ten(-places));
        let is_near = (nearest - value).abs() <= error.max(size * f64::EPSILON);
        is_near.then_some(Self { value: nearest, nominal })
    }

    /// One such as 1/3.
    fn simple_fraction(value: f64, error: f64) -> Option<Self> {
        let size = value.abs();
        let reach = error.min(size * NOMINAL_REACH).max(size * f64::EPSILON);
        // The convergents of the continued fraction, as numerator and denominator.
        let (mut earlier, mut last, mut rest) = ((0.0, 1.0), (1.0, 0.0), size);
        loop {
            let whole = rest.floor();
            let next = (whole * last.0 + earlier.0, whole * last.1 + earlier.1);
            let is_striking = |distance: f64| next.1 * next.1 * distance <= COINCIDENCE;
            if !(is_striking(size * f64::EPSILON) && next.0.max(next.1) < 9e15) {
                return None;
            }
            let distance = (next.0 / next.1 - size).abs();
            if distance <= reach && is_striking(distance) {
                return Some(Self::dyadic(next.0.copysign(value)).exactly_over(next.1));
            }
            (earlier, last, rest) = (last, next, 1.0 / (rest - whole));
        }
    }

    fn exactly_over(self, divisor: f64) -> Self {
        Self {
            value: self.value / divisor,
            nominal: self.nominal.over(&Residue::of_float(divisor)),
        }
    }
}

impl Ball {
    /// With a nominal value that shares nothing with any but that of the same float and `origin`.
    fn opaque(self, origin: u64) -> Measured<Float> {
        let seed = scramble(self.value.abs().to_bits()) ^ origin;
        let size = Float { value: self.value.abs(), nominal: Residue::arbitrary(seed) };
        let value = if self.value.is_sign_negative() { size.negated() } else { size };
        Measured { value, error: self.error }
    }

    /// Whether it is no further than this from a float that an input could have been rounded to.
    fn is_rounded_by(self, relative: f64) -> bool {
        !is_short(self.value) && self.error <= relative * self.value.abs()
    }
}

impl Solvable for Ball {
    type Field = Float;

    fn measured(&self, reading: Reading) -> Measured<Float> {
        let Ball { value, error } = *self;
        let nominal = match reading {
            _ if error == 0.0 => None,
            Reading::Sum if value.abs() <= error => Some(Float::whole(0)),
            Reading::Sum => Float::meant(value, error),
            Reading::Written if self.is_rounded_by(WRITTEN_ERROR) => Float::meant(value, error),
            Reading::Factor(_) if self.is_rounded_by(f64::EPSILON) => Float::meant(value, error),
            Reading::Written => return self.opaque(0),
            Reading::Factor(origin) | Reading::Opaque(origin) => return self.opaque(origin),
        };
        let nominal = nominal.unwrap_or_else(|| Float::dyadic(value));
        Measured { value: nominal, error: error + (nominal.value - value).abs() }
    }

    fn measured_end(&self) -> Measured<Float> {
        if is_short(self.value) {
            return Measured::exact(Float::dyadic(self.value));
        }
        let nominal = Float::meant(self.value, f64::INFINITY);
        let value = nominal.unwrap_or_else(|| Float::dyadic(self.value));
        let shift = (value.value - self.value).abs();
        Measured { value, error: 2.0 * shift + END_ROUNDING * value.size() }
    }

    fn is_sharp(&self) -> bool {
        self.error == 0.0 || self.is_rounded_by(NOMINAL_REACH)
    }

    fn from_measured(Measured { value, error }: Measured<Float>) -> Result<Self, Contradiction> {
        if error == 0.0 { Ok(Ball::exact(value.value)) } else { Ball::rounded(value.value, error) }
    }
}
