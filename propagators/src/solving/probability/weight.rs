use std::f64::consts::LN_2;
use std::ops::{Add, Mul};

/// A probability with an exponent of its own, so that no product of them underflows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Weight {
    /// Zero, or in `0.5..1.0`.
    mantissa: f64,
    exponent: i64,
}

impl Weight {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    pub const ONE: Self = Self { mantissa: 0.5, exponent: 1 };

    /// Of a finite number that is not negative.
    pub fn new(value: f64) -> Self {
        Self::scaled(value, 0)
    }

    fn scaled(value: f64, exponent: i64) -> Self {
        let (mantissa, shift) = libm::frexp(value);
        if value == 0.0 {
            Self::ZERO
        } else {
            Self { mantissa, exponent: exponent + i64::from(shift) }
        }
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// For a divisor that is not zero.
    pub fn over(self, divisor: Self) -> Self {
        Self::scaled(self.mantissa / divisor.mantissa, self.exponent - divisor.exponent)
    }

    pub fn to_f64(self) -> f64 {
        libm::ldexp(self.mantissa, self.exponent.clamp(i16::MIN.into(), i16::MAX.into()) as i32)
    }

    pub fn ln(self) -> f64 {
        (2.0 * self.mantissa).ln() + (self.exponent - 1) as f64 * LN_2
    }
}

impl Mul for Weight {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::scaled(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let rank = |weight: Self| (!weight.is_zero(), weight.exponent);
        let (large, small) = if rank(self) >= rank(other) { (self, other) } else { (other, self) };
        let aligned = Self { exponent: small.exponent - large.exponent, ..small };
        Self::scaled(large.mantissa + aligned.to_f64(), large.exponent)
    }
}
