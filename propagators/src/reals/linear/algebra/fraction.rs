//! Exact fractions, for which solving is plain substitution.

use std::cmp::Ordering;

use dashu_base::{BitTest, Inverse, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::residue::MODULUS;
use super::system::Solution;
use super::{
    Budget, Exhausted, Factors, Field, Measured, Ordered, Reading, Residue, Solvable, System,
};
use crate::{Contradiction, Fraction};

/// What an operation on the smallest fractions costs, beside one on floats.
const LEAST_COST: u64 = 8;

impl Field for RBig {
    fn whole(value: i64) -> Self {
        value.into()
    }

    fn is_zero(&self) -> bool {
        RBig::is_zero(self)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn reciprocal(&self) -> Self {
        self.inv()
    }

    /// Keeping to lowest terms takes quadratic time.
    fn cost(&self) -> u64 {
        let words = (self.numerator().bit_len() + self.denominator().bit_len()) as u64 / 64;
        LEAST_COST * (1 + words) + words * words / 16
    }
}

impl Ordered for RBig {
    const EPSILON: f64 = 0.0;

    fn dyadic(value: f64) -> Self {
        RBig::try_from(value).unwrap_or_default()
    }

    fn estimate(&self) -> f64 {
        self.to_f64_fast()
    }

    fn sign(&self) -> Ordering {
        self.numerator().cmp(&IBig::ZERO)
    }

    fn residue(&self) -> Residue {
        let of = |size: &UBig| Residue::whole((size % MODULUS) as i64);
        let size = of(&self.numerator().unsigned_abs()).over(&of(self.denominator()));
        if Ordered::sign(self).is_lt() { size.negated() } else { size }
    }

    fn solve(
        system: &System<Self>,
        factors: &Factors<Self>,
        budget: &mut Budget,
    ) -> Result<Option<Solution<Self>>, Exhausted> {
        system.solve_plainly(factors, budget).map(Some)
    }

    fn dot(pairs: &mut dyn Iterator<Item = (&Measured<Self>, &Measured<Self>)>) -> Measured<Self> {
        Measured::exact(pairs.fold(Self::ZERO, |sum, (a, b)| sum + &a.value * &b.value))
    }

    fn exponent(&self) -> i32 {
        self.numerator().bit_len() as i32 - self.denominator().bit_len() as i32
    }
}

impl Solvable for Fraction {
    type Field = RBig;

    fn measured(&self, _: Reading) -> Measured<RBig> {
        Measured::exact(self.0.clone())
    }

    fn from_measured(number: Measured<RBig>) -> Result<Self, Contradiction> {
        Fraction::checked(number.value)
    }
}
