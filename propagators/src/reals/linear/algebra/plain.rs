//! Plain floats, for choosing pivots. Nothing that is worked out in them is trusted.

use super::Field;

/// A sum this much smaller than its terms is taken to have cancelled.
const CANCELLED: f64 = 1e-13;

impl Field for f64 {
    fn whole(value: i64) -> Self {
        value as f64
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let sum = self + other;
        if sum.abs() < CANCELLED * self.abs() { 0.0 } else { sum }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn reciprocal(&self) -> Self {
        1.0 / self
    }

    #[inline]
    fn size(&self) -> f64 {
        self.abs()
    }
}
