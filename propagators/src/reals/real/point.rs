use std::cmp::Ordering;

use super::{Ball, elementary, power};
use crate::reals::scalar::{Point, Roots};
use crate::{Contradiction, Unary};

impl Point for Ball {
    type Compact = f64;

    fn compact(&self) -> Option<f64> {
        self.is_exact().then_some(self.value)
    }

    #[inline]
    fn expand(compact: &f64) -> Self {
        Self::exact(*compact)
    }

    #[inline]
    fn whole(value: i32) -> Self {
        Self::exact(value.into())
    }

    #[inline]
    fn sign(&self) -> Option<Ordering> {
        let is_certain = self.is_exact() || self.value.abs() > self.error;
        self.value.partial_cmp(&0.0).filter(|_| is_certain)
    }

    #[inline]
    fn looseness(&self, coefficient: &Self) -> f64 {
        self.error * coefficient.value.abs()
    }

    #[inline]
    fn negated(&self) -> Self {
        Self { value: -self.value, ..*self }
    }

    fn plus(&self, other: &Self) -> Result<Self, Contradiction> {
        let sum = Self::whole(-1).root(std::iter::once((Self::whole(1), *other)), *self)?;
        Ok(sum.expect("-1 is not zero"))
    }

    fn times(&self, other: &Self) -> Result<Self, Contradiction> {
        self.product(*other)
    }

    fn over(&self, divisor: &Self) -> Result<Option<Self>, Contradiction> {
        self.quotient(*divisor)
    }

    #[inline(always)]
    fn solve(
        &self,
        products: impl Iterator<Item = (Self, Self)>,
        constant: &Self,
    ) -> Result<Option<Self>, Contradiction> {
        self.root(products, *constant)
    }

    fn hull(&self, other: &Self) -> Option<Self> {
        if self == other {
            return Some(*self);
        }
        let reach = (self.value - other.value).abs() + other.error;
        let may_be_equal = self.minus(other).is_ok_and(|difference| !difference.is_nonzero());
        may_be_equal.then(|| Self { value: self.value, error: self.error.max(reach).next_up() })
    }

    fn is_rounding_of(
        &self,
        products: impl Iterator<Item = (Self, Self)>,
        is_degraded: bool,
    ) -> bool {
        self.is_within_rounding(products, is_degraded)
    }

    fn nearest_whole(&self) -> Option<Self> {
        (self.error <= 0.25).then(|| Self::exact(self.value.round()))
    }

    fn magnitude(&self) -> Self {
        Self { value: self.value.abs(), ..*self }
    }

    fn apply(&self, operation: Unary) -> Result<Option<Self>, Contradiction> {
        elementary::apply(operation, *self)
    }

    fn arguments(&self, operation: Unary) -> Result<Option<Roots<Self>>, Contradiction> {
        elementary::arguments(operation, *self)
    }

    fn power(&self, exponent: &Self) -> Result<Option<Self>, Contradiction> {
        power::power(*self, *exponent)
    }

    fn bases(&self, exponent: &Self) -> Result<Option<Roots<Self>>, Contradiction> {
        power::bases(*exponent, *self)
    }

    fn logarithm(&self, base: &Self) -> Result<Option<Roots<Self>>, Contradiction> {
        Ok(power::logarithm(*base, *self)?.map(|root| Roots::of([root])))
    }
}
