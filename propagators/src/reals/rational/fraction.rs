use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::model::wiring::number::is_short;
use crate::{Constant, Contradiction, InvalidValue};

/// The most bits in a numerator or a denominator: about 79,000 decimal digits.
pub(super) const MAX_BITS: usize = 1 << 18;

/// An exact fraction in lowest terms: the value of a [`Rational`](crate::Rational).
///
/// ```
/// use propagators::Fraction;
///
/// let volts: Fraction = "408/62".parse()?;
/// assert_eq!(volts.to_string(), "204/31");
/// assert_eq!(format!("{volts:.3}"), "6.581");
/// assert_eq!(volts.as_ratio(), Some((204, 31)));
/// assert!(volts > Fraction::from(6));
/// # Ok::<(), propagators::InvalidValue>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(pub(crate) RBig);

impl Fraction {
    /// `numerator / denominator`, unless the denominator is zero.
    #[must_use]
    pub fn new(numerator: i128, denominator: i128) -> Option<Self> {
        (denominator != 0)
            .then(|| Self(RBig::from_parts_signed(numerator.into(), denominator.into())))
    }

    /// The numerator and the positive denominator, if they fit. `Display` gives any in full.
    #[must_use]
    pub fn as_ratio(&self) -> Option<(i128, i128)> {
        Some((self.0.numerator().try_into().ok()?, self.0.denominator().try_into().ok()?))
    }

    /// The nearest float, which is infinite past the largest.
    #[must_use]
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    /// Exactly the float, if it is finite.
    pub(crate) fn from_float(value: f64) -> Option<Self> {
        RBig::try_from(value).ok().map(Self)
    }

    /// A long float is read as its shortest decimal, which is what was written: 0.1 is one tenth.
    pub(super) fn from_constant(constant: &Constant) -> Result<Self, InvalidValue> {
        constant.check()?;
        if let Some((is_negative, digits, exponent)) = constant.as_long_decimal() {
            let digits = RBig::from(whole(digits)?);
            let size = digits * RBig::from(10).pow(exponent as isize);
            return Ok(Self(if is_negative { -size } else { size }));
        }
        let exact = match constant.as_float() {
            Some(value) if is_short(value) => Self::from_float(value),
            Some(value) => return Self::from_constant(&Constant::decimal(&format!("{value:e}"))),
            None => constant.as_ratio().and_then(|(top, bottom)| Self::new(top, bottom)),
        };
        exact.ok_or_else(|| InvalidValue::new(format!("{constant} is not a fraction")))
    }

    /// Keeps a result within the limit on size.
    pub(crate) fn checked(value: RBig) -> Result<Self, Contradiction> {
        Some(Self(value)).filter(|fraction| fraction.bits() <= MAX_BITS).ok_or_else(too_large)
    }

    pub(super) fn bits(&self) -> usize {
        self.0.numerator().bit_len().max(self.0.denominator().bit_len())
    }

    /// The sizes of the numerator and the denominator.
    pub(super) fn parts(&self) -> [UBig; 2] {
        [self.0.numerator().unsigned_abs(), self.0.denominator().clone()]
    }
}

#[cold]
pub(super) fn too_large() -> Contradiction {
    Contradiction::limit(format!("overflow: a fraction would have more than {MAX_BITS} bits"))
}

fn whole(text: &str) -> Result<IBig, InvalidValue> {
    // Each digit takes over three bits, so this only spares the work of reading a longer text.
    if text.len() > MAX_BITS / 3 {
        return Err(InvalidValue::new(too_large().to_string()));
    }
    let cause = || InvalidValue::new("each side of the `/` of a fraction must be a whole number");
    text.trim().parse().map_err(|_| cause())
}

/// Reads `204/31`, `-7` or `0.125`.
impl FromStr for Fraction {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let value = match text.split_once('/') {
            Some((top, bottom)) => {
                let bottom = Some(whole(bottom)?).filter(|bottom| !bottom.is_zero());
                let bottom = bottom.ok_or(InvalidValue::new("a denominator cannot be zero"))?;
                RBig::from_parts_signed(whole(top)?, bottom)
            }
            None => match whole(text) {
                Ok(whole) => whole.into(),
                Err(_) => return Self::from_constant(&Constant::decimal(text)),
            },
        };
        Self::checked(value).map_err(|cause| InvalidValue::new(cause.to_string()))
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Fraction {
            fn from(value: $integer) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// `204/31` or `77`; with a precision, the decimal rounded to that many places.
impl Display for Fraction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [top, bottom] = self.parts();
        let size = match formatter.precision() {
            None if bottom.is_one() => top.to_string(),
            None => format!("{top}/{bottom}"),
            Some(places) => {
                let scaled = RBig::from_parts((top * UBig::from(10_u8).pow(places)).into(), bottom);
                let mut digits = scaled.round().to_string();
                digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
                digits.insert_str(digits.len() - places, if places == 0 { "" } else { "." });
                digits
            }
        };
        formatter.pad_integral(self.0 >= RBig::ZERO, "", &size)
    }
}

impl Debug for Fraction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}
