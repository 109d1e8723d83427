use std::cmp::Ordering;
use std::fmt::{self, Display};

/// A fraction in lowest terms, for exact work while wiring. Arithmetic gives `None` on overflow.
///
/// The denominator is positive, and the numerator is never `i128::MIN`, so negation is safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    numerator: i128,
    denominator: i128,
}

impl Ratio {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);
    pub const MINUS_ONE: Self = Self::whole(-1);

    pub const fn whole(value: i64) -> Self {
        Self { numerator: value as i128, denominator: 1 }
    }

    pub fn new(numerator: i128, denominator: i128) -> Option<Self> {
        match denominator {
            0 => return None,
            1 => return (numerator != i128::MIN).then_some(Self { numerator, denominator }),
            _ => {}
        }
        let (top, bottom) = (numerator.unsigned_abs(), denominator.unsigned_abs());
        let common = gcd(top, bottom);
        Some(Self {
            numerator: i128::try_from(top / common).ok()?
                * numerator.signum()
                * denominator.signum(),
            denominator: i128::try_from(bottom / common).ok()?,
        })
    }

    pub const fn numerator(self) -> i128 {
        self.numerator
    }

    pub const fn denominator(self) -> i128 {
        self.denominator
    }

    pub fn as_integer(self) -> Option<i128> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub const fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    pub fn reciprocal(self) -> Option<Self> {
        Self::new(self.denominator, self.numerator)
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let denominator = other.common_denominator(self.denominator)?;
        let scaled = |ratio: Self| ratio.numerator.checked_mul(denominator / ratio.denominator);
        Self::new(scaled(self)?.checked_add(scaled(other)?)?, denominator)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        // Cancelling across first keeps the products small.
        let first = Self::new(self.numerator, other.denominator)?;
        let second = Self::new(other.numerator, self.denominator)?;
        Self::new(
            first.numerator.checked_mul(second.numerator)?,
            first.denominator.checked_mul(second.denominator)?,
        )
    }

    pub fn power(self, exponent: i32) -> Option<Self> {
        let base = if exponent < 0 { self.reciprocal()? } else { self };
        let raise = |part: i128| part.checked_pow(exponent.unsigned_abs());
        Self::new(raise(base.numerator)?, raise(base.denominator)?)
    }

    /// The least common multiple of this denominator and the positive number `other`.
    pub fn common_denominator(self, other: i128) -> Option<i128> {
        if self.denominator == 1 {
            return Some(other);
        }
        let common = gcd(self.denominator.unsigned_abs(), other.unsigned_abs()).cast_signed();
        (self.denominator / common).checked_mul(other)
    }

    /// The nearest float, and how the fraction compares with it.
    pub fn nearest(self) -> (f64, Ordering) {
        let (top, bottom) = (self.numerator.unsigned_abs(), self.denominator.unsigned_abs());
        // Long division to 64 bits or more, with a last bit that stands for all the rest.
        let (mut quotient, mut rest, mut shift) = (top / bottom, top % bottom, 0);
        while rest != 0 && quotient >> 64 == 0 {
            let bit = rest << 1 >= bottom;
            quotient = quotient << 1 | u128::from(bit);
            rest = (rest << 1) - if bit { bottom } else { 0 };
            shift += 1;
        }
        quotient |= u128::from(rest != 0);
        let rounded = quotient as f64;
        let (magnitude, side) = (libm::scalbn(rounded, -shift), quotient.cmp(&(rounded as u128)));
        if self.numerator < 0 { (-magnitude, side.reverse()) } else { (magnitude, side) }
    }

    /// The digits and the number of decimal places, if the decimal ends and fits.
    fn as_decimal(self) -> Option<(u128, usize)> {
        let denominator = self.denominator.unsigned_abs();
        let places = (0..=38).find(|&places| 10_u128.pow(places).is_multiple_of(denominator))?;
        let digits =
            self.numerator.unsigned_abs().checked_mul(10_u128.pow(places) / denominator)?;
        Some((digits, places as usize))
    }
}

impl Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_decimal() {
            None => write!(formatter, "{}/{}", self.numerator, self.denominator),
            Some((_, 0)) => write!(formatter, "{}", self.numerator),
            Some((digits, places)) => {
                let digits = format!("{digits:0width$}", width = places + 1);
                let (whole, fraction) = digits.split_at(digits.len() - places);
                let sign = if self.numerator < 0 { "-" } else { "" };
                write!(formatter, "{sign}{whole}.{fraction}")
            }
        }
    }
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
