//! Floats that know when they have cancelled.
//!
//! Elimination must tell a zero from a small number, which no epsilon can. So each float travels
//! with the residue of the fraction that it stands for, its *nominal* value, and is zero just when
//! that is.

use std::cmp::Ordering;

use super::sum::Sum;
use super::system::Solution;
use super::{Budget, Exhausted, Factors, Field, Measured, Ordered, Residue, System};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Float {
    pub value: f64,
    pub nominal: Residue,
}

impl Field for Float {
    fn whole(value: i64) -> Self {
        Self { value: value as f64, nominal: Residue::whole(value) }
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.nominal.is_zero()
    }

    #[inline]
    fn negated(&self) -> Self {
        Self { value: -self.value, nominal: self.nominal.negated() }
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let nominal = self.nominal.plus(&other.nominal);
        Self { value: if nominal.is_zero() { 0.0 } else { self.value + other.value }, nominal }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self { value: self.value * other.value, nominal: self.nominal.times(&other.nominal) }
    }

    fn reciprocal(&self) -> Self {
        Self { value: 1.0 / self.value, nominal: self.nominal.reciprocal() }
    }

    #[inline]
    fn size(&self) -> f64 {
        self.value.abs()
    }
}

impl Ordered for Float {
    const EPSILON: f64 = f64::EPSILON;

    fn dyadic(value: f64) -> Self {
        Self { value, nominal: Residue::of_float(value) }
    }

    fn estimate(&self) -> f64 {
        self.value
    }

    #[inline]
    fn sign(&self) -> Ordering {
        self.value.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }

    fn residue(&self) -> Residue {
        self.nominal
    }

    fn solve(
        system: &System<Self>,
        factors: &Factors<Self>,
        budget: &mut Budget,
    ) -> Result<Option<Solution<Self>>, Exhausted> {
        super::refinement::solve(system, factors, budget)
    }

    fn dot(pairs: &mut dyn Iterator<Item = (&Measured<Self>, &Measured<Self>)>) -> Measured<Self> {
        let (mut sum, mut nominal) = (Sum::default(), Residue::ZERO);
        for (left, right) in pairs {
            nominal = nominal.plus(&left.value.nominal.times(&right.value.nominal));
            sum.add_product(left.value.value, right.value.value);
            sum.doubt += left.error * right.reach() + right.error * left.value.size();
        }
        let (value, error) = sum.total();
        if nominal.is_zero() {
            Measured { value: Self::whole(0), error: error + value.abs() }
        } else {
            Measured { value: Self { value, nominal }, error }
        }
    }

    fn exponent(&self) -> i32 {
        libm::frexp(self.value).1
    }
}
