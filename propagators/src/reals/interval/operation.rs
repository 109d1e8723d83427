//! The operations of an equation, forward and in reverse.

use super::Interval;
use crate::{Binary, Contradiction, Unary};

impl Interval {
    /// Encloses the values of `operation`.
    #[inline]
    pub(crate) fn unary(operation: Unary, x: Self) -> Self {
        match operation {
            Unary::Power(exponent) => x.powi(exponent),
            Unary::Sqrt => x.sqrt(),
            Unary::Abs => x.abs(),
            Unary::Exp => x.exp(),
            Unary::Ln => x.ln(),
            Unary::Log10 => x.log10(),
            Unary::Sin => x.sin(),
            Unary::Cos => x.cos(),
            Unary::Tan => x.tan(),
            Unary::Asin => x.asin(),
            Unary::Acos => x.acos(),
            Unary::Atan => x.atan(),
        }
    }

    /// Encloses the members of `x` that `operation` takes into `result`.
    #[inline]
    pub(crate) fn unary_rev(operation: Unary, result: Self, x: Self) -> Self {
        match operation {
            Unary::Power(2) => result.sqr_rev(x),
            Unary::Power(exponent) => result.powi_rev(exponent, x),
            Unary::Sqrt => result.sqrt_rev(x),
            Unary::Abs => result.abs_rev(x),
            Unary::Exp => result.exp_rev(x),
            Unary::Ln => result.ln_rev(x),
            Unary::Log10 => result.log10_rev(x),
            Unary::Sin => result.sin_rev(x),
            Unary::Cos => result.cos_rev(x),
            Unary::Tan => result.tan_rev(x),
            Unary::Asin => result.asin_rev(x),
            Unary::Acos => result.acos_rev(x),
            Unary::Atan => result.atan_rev(x),
        }
    }

    /// Encloses the values of `operation`.
    #[inline]
    pub(crate) fn binary(operation: Binary, left: Self, right: Self) -> Self {
        match operation {
            Binary::Product => left * right,
            Binary::Quotient => left / right,
            Binary::Power => left.pow(right),
            Binary::Min => left.min(right),
            Binary::Max => left.max(right),
            Binary::DivFloor => left.div_floor(right),
            Binary::Remainder => left % right,
        }
    }

    /// Narrows `[left, right, result]`, where the result already lies within the operation's value.
    #[inline]
    pub(crate) fn binary_rev(operation: Binary, [left, right, result]: [Self; 3]) -> [Self; 3] {
        let symmetric = |reverse: fn(Self, Self, Self) -> Self| {
            let left = reverse(result, right, left);
            [left, reverse(result, left, right), result]
        };
        match operation {
            Binary::Product => symmetric(Self::mul_rev),
            Binary::Min => symmetric(Self::min_rev),
            Binary::Max => symmetric(Self::max_rev),
            Binary::Quotient => {
                let result = left.div_within(right, result);
                let right = left.mul_rev(result, right);
                [left.intersection(result * right), right, result]
            }
            Binary::Power => {
                let base = result.pow_rev_base(right, left);
                [base, result.pow_rev_exponent(base, right), result]
            }
            Binary::DivFloor => {
                let [left, right, quotient, _] =
                    Self::narrow_division([left, right, result, Self::ENTIRE]);
                [left, right, quotient]
            }
            Binary::Remainder => {
                let [left, right, _, remainder] =
                    Self::narrow_division([left, right, Self::ENTIRE, result]);
                [left, right, remainder]
            }
        }
    }

    /// As [`Self::unary`], with the cause if there is no value.
    #[inline]
    pub(super) fn defined_unary(operation: Unary, x: Self) -> Result<Self, Contradiction> {
        Self::unary(operation, x).or_because(match operation {
            Unary::Power(_) => DIVISION_BY_ZERO,
            Unary::Sqrt => "square root of a negative number",
            Unary::Ln | Unary::Log10 => "logarithm of a number that is not positive",
            Unary::Asin | Unary::Acos => "no sine or cosine is outside -1 to 1",
            _ => NO_VALUE,
        })
    }

    /// As [`Self::binary`], with the cause if there is no value.
    #[inline]
    pub(super) fn defined_binary(
        operation: Binary,
        left: Self,
        right: Self,
    ) -> Result<Self, Contradiction> {
        Self::binary(operation, left, right).or_because(match operation {
            Binary::Power if left.hi < 0.0 => "fractional power of a negative number",
            Binary::Power | Binary::Quotient | Binary::DivFloor | Binary::Remainder => {
                DIVISION_BY_ZERO
            }
            _ => NO_VALUE,
        })
    }

    #[inline]
    pub(super) fn or_because(self, cause: &'static str) -> Result<Self, Contradiction> {
        if self.is_empty() { Err(Contradiction::because(cause)) } else { Ok(self) }
    }
}

const DIVISION_BY_ZERO: &str = "division by zero";
pub(super) const NO_VALUE: &str = "no real number fits";
