//! Arithmetic modulo a large prime.
//!
//! Every fraction has a residue, and sums and products carry over. So elimination on residues shows
//! exactly which coefficients cancel, in one word each, with neither rounding nor growth. One that
//! does not cancel passes for zero once in 2^61 times.

use super::Field;
use crate::math::hashing;

const BITS: u32 = 61;

/// The modulus is this far below 2^61: little, so that reducing takes no division, but no number
/// that a program is likely to hold.
const OFFSET: u64 = 7_349_049;
pub(super) const MODULUS: u64 = (1 << BITS) - OFFSET;

const TENTH: u64 = (3 * MODULUS + 1) / 10;
const _: () = assert!(TENTH * 5 % MODULUS * 2 % MODULUS == 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Residue(u64);

/// The finaliser of SplitMix64, which turns a count into bits that look random.
pub(crate) fn scramble(count: u64) -> u64 {
    hashing::scramble(count.wrapping_mul(hashing::SPLITMIX_STEP))
}

impl Residue {
    pub const ZERO: Self = Self(0);

    /// A residue that bears no relation to that of any other seed.
    pub fn arbitrary(seed: u64) -> Self {
        Self(scramble(seed) % MODULUS)
    }

    pub fn power_of_ten(exponent: i32) -> Self {
        Self(if exponent < 0 { TENTH } else { 10 }).power(exponent.unsigned_abs())
    }

    /// That of a finite float.
    pub fn of_float(value: f64) -> Self {
        if value.abs() < 9e15 && value == value as i64 as f64 {
            return Self::whole(value as i64);
        }
        let (fraction, exponent) = libm::frexp(value);
        let significand = Self::whole(libm::ldexp(fraction, 53) as i64);
        let base = Self(if exponent < 53 { MODULUS.div_ceil(2) } else { 2 });
        significand.times(&base.power(exponent.abs_diff(53)))
    }

    fn power(mut self, mut exponent: u32) -> Self {
        let mut result = Self(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = result.times(&self);
            }
            (self, exponent) = (self.times(&self), exponent >> 1);
        }
        result
    }

    /// Of a number below twice the modulus.
    #[inline]
    fn reduced(number: u64) -> Self {
        Self(if number >= MODULUS { number - MODULUS } else { number })
    }
}

impl Field for Residue {
    fn whole(value: i64) -> Self {
        Self(value.rem_euclid(MODULUS as i64) as u64)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn negated(&self) -> Self {
        Self::reduced(MODULUS - self.0)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self::reduced(self.0 + other.0)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        const LOW: u128 = (1 << BITS) - 1;
        let product = self.0 as u128 * other.0 as u128;
        let folded = (product >> BITS) * OFFSET as u128 + (product & LOW);
        Self::reduced((folded >> BITS) as u64 * OFFSET + (folded & LOW) as u64)
    }

    /// By Euclid's algorithm, which is quick on the small numbers that are commonest.
    fn reciprocal(&self) -> Self {
        let (mut larger, mut smaller) = ((MODULUS, 0_i64), (self.0, 1_i64));
        while smaller.0 != 0 {
            let count = larger.0 / smaller.0;
            let rest = (larger.0 - count * smaller.0, larger.1 - count as i64 * smaller.1);
            (larger, smaller) = (smaller, rest);
        }
        Self::whole(larger.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_wide_arithmetic() {
        let edges = [1, 2, MODULUS - 2, MODULUS - 1].map(Residue);
        let samples: Vec<_> = (0..40).map(Residue::arbitrary).chain(edges).collect();
        for left in &samples {
            assert_eq!(left.times(&left.reciprocal()), Residue(1));
            for right in &samples {
                let product = u128::from(left.0) * u128::from(right.0) % u128::from(MODULUS);
                assert_eq!(u128::from(left.times(right).0), product);
                assert_eq!(left.plus(right).minus(right), *left);
            }
        }
    }

    #[test]
    fn exact_products_of_floats_carry_over() {
        for (left, right) in [(0.375, -12.0), (0.1, 1024.0), (1e300, 0.5), (5e-324, 3e18)] {
            let product = Residue::of_float(left).times(&Residue::of_float(right));
            assert_eq!(product, Residue::of_float(left * right), "{left} * {right}");
        }
    }
}
