use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::sync::Arc;

use super::decimal::Decimal;
use super::{Number, Ratio};
use crate::{IntoContent, InvalidValue};

/// A plain number in an equation, kept as it was written until a lattice reads it.
///
/// Making one never fails. One that is no number, such as NaN or `1/0`, is an error when it is
/// wired or told to a cell, so [`Number::constant`] only meets finite numbers.
///
/// ```
/// use propagators::Constant;
///
/// let tenth = Constant::decimal("0.1");
/// assert_eq!(tenth.as_ratio(), Some((1, 10)));
/// assert_eq!(tenth.nearest(), 0.1);
/// assert_eq!(tenth.enclosure(), (0.1_f64.next_down(), 0.1));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Constant(Repr);

#[derive(Clone, Debug, PartialEq)]
enum Repr {
    Ratio(Ratio),
    /// Too long for a `Ratio`.
    Decimal(Arc<Decimal>),
    /// A float that may be the rounding of the number that was meant.
    Float(f64),
    Invalid(InvalidValue),
}

impl Constant {
    /// Exactly `numerator / denominator`.
    #[must_use]
    pub fn ratio(numerator: i128, denominator: i128) -> Self {
        match (Ratio::new(numerator, denominator), denominator) {
            (Some(ratio), _) => ratio.into(),
            (None, 1) => Self::decimal(&numerator.to_string()),
            (None, 0) => Self::invalid(format!("{numerator}/0 is a division by zero")),
            (None, _) => Self::invalid(format!("{numerator}/{denominator} is past 127 bits")),
        }
    }

    /// Exactly the number that `text` spells, such as `"-273.15"` or `"6.674e-11"`.
    #[must_use]
    pub fn decimal(text: &str) -> Self {
        Self(match Decimal::parse_constant(text) {
            Ok(decimal) => {
                decimal.as_ratio().map_or_else(|| Repr::Decimal(Arc::new(decimal)), Repr::Ratio)
            }
            Err(cause) => Repr::Invalid(cause),
        })
    }

    /// The numerator and the positive denominator in lowest terms, if the number is exact and they
    /// fit. A float counts as exact when it is whole and at most 2^53, or as short as 0.375 is.
    #[must_use]
    pub fn as_ratio(&self) -> Option<(i128, i128)> {
        self.exact().map(|ratio| (ratio.numerator(), ratio.denominator()))
    }

    /// The number, if it is whole and fits.
    #[must_use]
    pub fn as_integer(&self) -> Option<i128> {
        match self.0 {
            Repr::Float(value) if value.fract() == 0.0 && value.abs() < i128::MAX as f64 => {
                Some(value as i128)
            }
            _ => self.exact()?.as_integer(),
        }
    }

    /// The nearest float: infinite past the largest, and NaN for what is no number.
    #[must_use]
    pub fn nearest(&self) -> f64 {
        self.rounded().0
    }

    /// The closest floats at or below the number and at or above it. A float encloses itself.
    #[must_use]
    pub fn enclosure(&self) -> (f64, f64) {
        match self.rounded() {
            (nearest, Ordering::Less) => (nearest.next_down(), nearest),
            (nearest, Ordering::Equal) => (nearest, nearest),
            (nearest, Ordering::Greater) => (nearest, nearest.next_up()),
        }
    }

    pub(crate) fn exact(&self) -> Option<Ratio> {
        match self.0 {
            Repr::Ratio(ratio) => Some(ratio),
            _ => None,
        }
    }

    /// The float that this was made from, unless that was an exact ratio.
    pub(crate) fn as_float(&self) -> Option<f64> {
        match self.0 {
            Repr::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The decimal that a float prints as, if that fits.
    pub(crate) fn as_printed(&self) -> Option<Ratio> {
        Self::decimal(&format!("{:e}", self.as_float()?)).exact()
    }

    /// The sign (true if negative), digits and power of ten of a decimal too long for a ratio.
    #[cfg(feature = "rational")]
    pub(crate) fn as_long_decimal(&self) -> Option<(bool, &str, i32)> {
        match &self.0 {
            Repr::Decimal(long) => {
                Some((long.is_negative, &long.digits, long.exponent().try_into().ok()?))
            }
            _ => None,
        }
    }

    /// What `N` says of this number, if it is one.
    pub(crate) fn content<N: Number>(&self) -> Result<N, InvalidValue> {
        self.check().and_then(|()| N::constant(self))
    }

    /// Fails unless this is a finite number.
    pub(crate) fn check(&self) -> Result<(), InvalidValue> {
        match &self.0 {
            Repr::Invalid(cause) => Err(cause.clone()),
            Repr::Float(value) if value.is_nan() => Err(InvalidValue::new("NaN is not a number")),
            Repr::Float(value) if value.is_infinite() => {
                Err(InvalidValue::new("infinity is not a finite number"))
            }
            _ => Ok(()),
        }
    }

    fn rounded(&self) -> (f64, Ordering) {
        match &self.0 {
            Repr::Ratio(ratio) => ratio.nearest(),
            Repr::Decimal(decimal) => decimal.nearest(),
            Repr::Float(value) => (*value, Ordering::Equal),
            Repr::Invalid(_) => (f64::NAN, Ordering::Equal),
        }
    }

    fn invalid(cause: String) -> Self {
        Self(Repr::Invalid(InvalidValue::new(cause)))
    }
}

/// Whether a finite float is surely the number that was meant: whole and at most 2^53, or with so
/// few binary digits that it is no rounding of a decimal.
#[inline]
pub(crate) fn is_short(value: f64) -> bool {
    const SPARE_BITS: u32 = 32;
    value.to_bits().trailing_zeros() >= SPARE_BITS
        || (value.abs() <= (1_u64 << 53) as f64 && (value as i64) as f64 == value)
}

impl From<Ratio> for Constant {
    fn from(ratio: Ratio) -> Self {
        Self(Repr::Ratio(ratio))
    }
}

impl From<f64> for Constant {
    fn from(value: f64) -> Self {
        if is_short(value) && value.abs() < i128::MAX as f64 {
            let mut doubled = value;
            for places in 0..64 {
                if doubled.fract() == 0.0 {
                    return Self::ratio(doubled as i128, 1 << places);
                }
                doubled *= 2.0;
            }
        }
        Self(Repr::Float(value))
    }
}

impl From<f32> for Constant {
    fn from(value: f32) -> Self {
        f64::from(value).into()
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Constant {
            fn from(value: $integer) -> Self {
                i128::try_from(value)
                    .map_or_else(|_| Self::decimal(&value.to_string()), |fits| Self::ratio(fits, 1))
            }
        }
    )*};
}
from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// Calls a macro with every primitive number type.
macro_rules! for_each_primitive {
    ($callback:ident) => {
        $callback!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64);
    };
}
pub(crate) use for_each_primitive;

impl<N: Number> IntoContent<N> for Constant {
    fn into_content(self) -> Result<N, InvalidValue> {
        self.content()
    }
}

impl Display for Constant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Ratio(ratio) => ratio.fmt(formatter),
            Repr::Decimal(decimal) => decimal.fmt(formatter),
            Repr::Float(value) => write!(formatter, "{value:?}"),
            Repr::Invalid(_) => formatter.write_str("NaN"),
        }
    }
}
