//! The kinds of number that the algorithms run on.

use std::cmp::Ordering;
use std::fmt::Debug;

use super::system::Solution;
use super::{Budget, Exhausted, Factors, Residue, System};
use crate::Contradiction;
use crate::reals::scalar::Scalar;

/// Numbers in which a sum that cancels is recognised as zero.
pub(crate) trait Field: Clone + Debug + Send + Sync + 'static {
    fn whole(value: i64) -> Self;
    fn is_zero(&self) -> bool;
    fn negated(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    /// Of a number that is not zero.
    fn reciprocal(&self) -> Self;

    /// How safe it is to divide by, beside others. Where nothing is rounded, all are alike.
    fn size(&self) -> f64 {
        1.0
    }

    /// The steps that an operation on it counts for.
    fn cost(&self) -> u64 {
        1
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn over(&self, divisor: &Self) -> Self {
        self.times(&divisor.reciprocal())
    }
}

/// A field that stands for the real numbers.
pub(crate) trait Ordered: Field {
    /// The most that one operation is rounded by, relative to its result.
    const EPSILON: f64;

    /// A finite float, exactly.
    fn dyadic(value: f64) -> Self;

    /// A float nearby, for choosing pivots and comparing with error bounds.
    fn estimate(&self) -> f64;

    fn sign(&self) -> Ordering;
    fn residue(&self) -> Residue;

    /// Solves the pivot rows of a system, with its free columns at zero. `None` if the system is
    /// too ill-conditioned for any bound on the error.
    fn solve(
        system: &System<Self>,
        factors: &Factors<Self>,
        budget: &mut Budget,
    ) -> Result<Option<Solution<Self>>, Exhausted>;

    /// The sum of the products, with no error if there is none in them and nothing is rounded.
    fn dot(pairs: &mut dyn Iterator<Item = (&Measured<Self>, &Measured<Self>)>) -> Measured<Self>;

    /// The binary logarithm of the size of a number that is not zero, to within 1.
    fn exponent(&self) -> i32;

    fn power_of_two(exponent: i32) -> Self {
        const MOST: i32 = 1000;
        let part = |exponent| Self::dyadic(libm::ldexp(1.0, exponent));
        let parts = (0..(exponent / MOST).abs()).map(|_| part(MOST * exponent.signum()));
        parts.fold(part(exponent % MOST), |product, part| product.times(&part))
    }
}

/// A number, and how far the true one may be from it.
#[derive(Clone, Debug)]
pub(crate) struct Measured<F> {
    pub value: F,
    pub error: f64,
}

impl<F: Ordered> Measured<F> {
    pub fn exact(value: F) -> Self {
        Self { value, error: 0.0 }
    }

    pub fn negated(&self) -> Self {
        Self { value: self.value.negated(), error: self.error }
    }

    pub fn minus(&self, other: &Self) -> Self {
        let [one, minus_one] = [1, -1].map(|sign| Self::exact(F::whole(sign)));
        F::dot(&mut [(self, &one), (other, &minus_one)].into_iter())
    }

    /// The most that its size may be.
    pub fn reach(&self) -> f64 {
        self.value.estimate().abs() + self.error
    }

    /// `Equal` unless the true number is certainly on one side of zero.
    pub fn certain_sign(&self) -> Ordering {
        let is_certain = self.error == 0.0 || self.value.estimate().abs() > self.error;
        if is_certain { self.value.sign() } else { Ordering::Equal }
    }

    /// Whether it is zero by the numbers as they were meant, and not merely too close to tell.
    pub fn is_zero(&self) -> bool {
        self.value.is_zero() && self.certain_sign().is_eq()
    }
}

/// Where a rounded number comes from, which decides what it can cancel against.
#[derive(Clone, Copy)]
pub(crate) enum Reading {
    /// A coefficient as it stands in a relation.
    Written,
    /// A coefficient that is the value of the cell with this index.
    Factor(u64),
    /// The sum of a relation's known terms.
    Sum,
    /// It cancels only against the same number with the same origin.
    Opaque(u64),
}

/// The point of a lattice whose relations can be solved together.
pub(crate) trait Solvable: Sized {
    type Field: Ordered;

    fn measured(&self, reading: Reading) -> Measured<Self::Field>;

    /// For the end of a range, which may have been rounded outward.
    fn measured_end(&self) -> Measured<Self::Field> {
        self.measured(Reading::Sum)
    }

    /// Whether it has enough correct digits to tell what fraction it stands for.
    fn is_sharp(&self) -> bool {
        true
    }

    /// Fails if the lattice cannot hold it.
    fn from_measured(number: Measured<Self::Field>) -> Result<Self, Contradiction>;
}

/// A lattice whose linear relations can be solved together.
pub(crate) trait LinearScalar: Scalar<Point: Solvable> {}

impl<N: Scalar<Point: Solvable>> LinearScalar for N {}
