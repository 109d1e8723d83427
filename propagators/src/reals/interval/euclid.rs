//! Euclidean division: `dividend = divisor*quotient + remainder`, with a whole quotient and
//! `0 <= remainder < |divisor|`.

use std::ops::Rem;

use super::Interval;
use super::rounding::mul_up;

impl Interval {
    /// The Euclidean quotients: the whole numbers that leave a remainder from zero up to the
    /// magnitude of the divisor. The `%` operator gives those remainders.
    pub fn div_floor(self, divisor: Self) -> Self {
        let by_positive = |divisor: Self| {
            let exact = self / divisor.intersection(Self::NON_NEGATIVE);
            // A bound that was rounded up to a whole number is not reached.
            let is_short = exact.hi.fract() == 0.0 && self.stays_below(exact.hi, divisor);
            let hi = if is_short { (exact - 1.0).hi } else { exact.hi };
            Self::or_empty(exact.lo.floor(), hi.floor())
        };
        by_positive(divisor).hull(-by_positive(-divisor))
    }

    /// Whether every member over every positive member of `divisor` is less than `whole`.
    fn stays_below(self, whole: f64, divisor: Self) -> bool {
        let worst = if whole > 0.0 { divisor.lo.max(0.0) } else { divisor.hi };
        // A float is below a product exactly when it is below the product rounded up.
        self.hi < mul_up(worst, whole)
    }

    /// Narrows the four terms of a Euclidean division, in the order of the module's equation.
    pub(super) fn narrow_division(
        [dividend, divisor, quotient, remainder]: [Self; 4],
    ) -> [Self; 4] {
        let remainder = remainder.intersection(dividend % divisor);
        if remainder.lo >= divisor.abs().hi {
            return [Self::EMPTY; 4];
        }
        let divisor = Self::or_empty(remainder.lo, f64::INFINITY).abs_rev(divisor);
        let multiple = dividend - remainder;
        let quotient = quotient.intersection(dividend.div_floor(divisor));
        let quotient = multiple.div_within(divisor, quotient).integers();
        let divisor = multiple.mul_rev(quotient, divisor);

        // The exact quotient by the divisor's magnitude is less than one above the whole one.
        let [positive, negative] = [Self::ONE, -Self::ONE].map(|sign| {
            let exact = quotient * sign + Self::between(0.0, 1.0);
            let magnitude =
                dividend.mul_rev(exact, (divisor * sign).intersection(Self::NON_NEGATIVE));
            (dividend.intersection(magnitude * exact), magnitude * sign)
        });
        let divisor = positive.1.hull(negative.1);
        let dividend = positive.0.hull(negative.0).intersection(divisor * quotient + remainder);
        [dividend, divisor, quotient, remainder]
    }
}

/// The Euclidean remainders, which are never negative.
impl Rem for Interval {
    type Output = Self;

    fn rem(self, divisor: Self) -> Self {
        let divisor = divisor.abs();
        let quotient = self.div_floor(divisor);
        if quotient.is_empty() {
            return Self::EMPTY;
        }
        let possible = Self::between(0.0, divisor.hi);
        let is_one_tooth = self.is_point() || quotient.is_point();
        if divisor.is_point() && is_one_tooth {
            // The remainder of two floats is exact, however large their quotient.
            let at = |dividend: f64| match dividend % divisor.lo {
                negative if negative < 0.0 => divisor + negative,
                remainder => Self::exactly(remainder),
            };
            return at(self.lo).hull(at(self.hi));
        }
        let at_most_dividend = if self.lo >= 0.0 { Self::between(0.0, self.hi) } else { possible };
        possible.intersection(at_most_dividend).intersection(self - divisor * quotient)
    }
}
