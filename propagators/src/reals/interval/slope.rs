//! Derivative enclosures, for the mean value theorem and interval Newton.

use super::Interval;
use crate::{Binary, Unary};

impl Interval {
    /// Encloses `(f(a) - f(b)) / (a - b)` for all `a` and `b` in `x`, and so the derivative.
    ///
    /// `None` unless the operation is defined and continuous on all of `x`: only then may a caller
    /// conclude that a root exists, or is alone. A kink is allowed, and so is an unbounded slope.
    pub(crate) fn unary_slope(operation: Unary, x: Self) -> Option<Self> {
        let arcsine = || Self::UNIT.encloses(x).then(|| ((1.0 - x) * (1.0 + x)).sqrt().recip());
        let logarithm = || (x.lo > 0.0).then(|| x.recip());
        let slope = match operation {
            Unary::Power(exponent) => x.whole_power_slope(exponent.into())?,
            Unary::Sqrt => (x.lo >= 0.0).then(|| 0.5 / x.sqrt())?,
            Unary::Abs if x.lo >= 0.0 => Self::ONE,
            Unary::Abs if x.hi <= 0.0 => -Self::ONE,
            Unary::Abs => Self::UNIT,
            Unary::Exp => x.exp(),
            Unary::Ln => logarithm()?,
            Unary::Log10 => logarithm()? / Self::exactly(10.0).ln(),
            Unary::Sin => x.cos(),
            Unary::Cos => -x.sin(),
            Unary::Tan => Some(x.tan()).filter(|&tangent| tangent != Self::ENTIRE)?.sqr() + 1.0,
            Unary::Asin => arcsine()?,
            Unary::Acos => -arcsine()?,
            Unary::Atan => (x.sqr() + 1.0).recip(),
        };
        (!slope.is_empty()).then_some(slope)
    }

    /// As [`Self::unary_slope`], in the left and in the right operand.
    pub(crate) fn binary_slopes(operation: Binary, left: Self, right: Self) -> Option<[Self; 2]> {
        let steady_quotient = || {
            Some(left.div_floor(right))
                .filter(|quotient| quotient.is_point() && !right.contains(0.0))
        };
        Some(match operation {
            Binary::Product => [right, left],
            Binary::Quotient if right.contains(0.0) => return None,
            Binary::Quotient => [right.recip(), -left / right.sqr()],
            Binary::Power if left.lo > 0.0 => {
                [right * left.powf(right - 1.0), left.powf(right) * left.ln()]
            }
            // An exponent that is one number cannot move, so any slope in it will do.
            Binary::Power if !right.is_point() => return None,
            Binary::Power if right.integers() == right => {
                [left.whole_power_slope(right.lo)?, Self::ZERO]
            }
            Binary::Power if left.lo < 0.0 || left.hi == 0.0 || right.lo < 0.0 => return None,
            Binary::Power => [right * left.powf(right - 1.0), Self::ZERO],
            Binary::Min if left.hi < right.lo => [Self::ONE, Self::ZERO],
            Binary::Min if right.hi < left.lo => [Self::ZERO, Self::ONE],
            Binary::Min => [Self::between(0.0, 1.0); 2],
            Binary::Max => Self::binary_slopes(Binary::Min, -left, -right)?,
            Binary::DivFloor => steady_quotient().map(|_| [Self::ZERO; 2])?,
            Binary::Remainder => [Self::ONE, -steady_quotient()?],
        })
    }

    fn whole_power_slope(self, exponent: f64) -> Option<Self> {
        if exponent == 0.0 {
            return Some(Self::ZERO);
        }
        (exponent > 0.0 || !self.contains(0.0))
            .then(|| exponent * self.pow(Self::exactly(exponent) - 1.0))
    }
}
