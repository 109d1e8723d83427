use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::{Fraction, power};
use crate::reals::scalar::{Point, Roots};
use crate::{Contradiction, Unary};

impl Point for Fraction {
    type Compact = Self;

    fn compact(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn expand(compact: &Self) -> Self {
        compact.clone()
    }

    fn whole(value: i32) -> Self {
        value.into()
    }

    fn sign(&self) -> Option<Ordering> {
        Some(self.0.numerator().cmp(&dashu_int::IBig::ZERO))
    }

    fn looseness(&self, _coefficient: &Self) -> f64 {
        0.0
    }

    fn negated(&self) -> Self {
        Self(-&self.0)
    }

    fn plus(&self, other: &Self) -> Result<Self, Contradiction> {
        Self::checked(&self.0 + &other.0)
    }

    fn times(&self, other: &Self) -> Result<Self, Contradiction> {
        Self::checked(&self.0 * &other.0)
    }

    fn over(&self, divisor: &Self) -> Result<Option<Self>, Contradiction> {
        (!divisor.is_zero()).then(|| Self::checked(&self.0 / &divisor.0)).transpose()
    }

    fn solve(
        &self,
        mut products: impl Iterator<Item = (Self, Self)>,
        constant: &Self,
    ) -> Result<Option<Self>, Contradiction> {
        let add = |sum: Self, (left, right): (Self, Self)| Self::checked(sum.0 + left.0 * right.0);
        Self(-products.try_fold(constant.clone(), add)?.0).over(self)
    }

    fn hull(&self, other: &Self) -> Option<Self> {
        (self == other).then(|| self.clone())
    }

    fn nearest_whole(&self) -> Option<Self> {
        Some(Self(RBig::from(self.0.round())))
    }

    fn apply(&self, operation: Unary) -> Result<Option<Self>, Contradiction> {
        match operation {
            Unary::Power(exponent) => self.power(&exponent.into()),
            Unary::Abs => Ok(Some(self.magnitude())),
            Unary::Sqrt if self.0 < RBig::ZERO => {
                Err(Contradiction::because(format!("sqrt({self}) is undefined")))
            }
            Unary::Sqrt => power::root(self, &2_u8.into())
                .map(Some)
                .ok_or_else(|| Contradiction::because(format!("sqrt({self}) is not a fraction"))),
            _ => Err(lacking(operation)),
        }
    }

    fn arguments(&self, operation: Unary) -> Result<Option<Roots<Self>>, Contradiction> {
        Ok(Some(match operation {
            Unary::Power(exponent) => return self.bases(&exponent.into()),
            Unary::Abs | Unary::Sqrt if self.0 < RBig::ZERO => Roots::of([]),
            Unary::Abs => Roots::plus_or_minus(self.clone()),
            Unary::Sqrt => Roots::of([self.times(self)?]),
            _ => return Err(lacking(operation)),
        }))
    }

    fn power(&self, exponent: &Self) -> Result<Option<Self>, Contradiction> {
        let cause = || Contradiction::because(format!("({self})^({exponent}) is not a fraction"));
        power::power(self, exponent)?.map(Some).ok_or_else(cause)
    }

    fn bases(&self, exponent: &Self) -> Result<Option<Roots<Self>>, Contradiction> {
        power::bases(exponent, self).map(Some)
    }

    fn logarithm(&self, base: &Self) -> Result<Option<Roots<Self>>, Contradiction> {
        Ok(Some(Roots::of(power::logarithm(base, self))))
    }
}

fn lacking(operation: Unary) -> Contradiction {
    Contradiction::limit(format!("`Rational` has no `{operation}`"))
}
