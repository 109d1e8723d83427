//! Decimal numbers held exactly, to read literals and to compare text with floats.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use super::Ratio;
use crate::InvalidValue;

/// The most significant digits in a constant, and the largest size of its exponent.
const MAX_DIGITS: usize = 10_000;
/// No float has more significant decimal digits than this.
const MOST_DIGITS_OF_A_FLOAT: usize = 767;
/// An exponent beyond this is out of a float's range whatever digits a text in memory has.
const LARGEST_EXPONENT: i64 = i64::MAX / 16;

/// The number `0.digits * 10^point`, held as text because it may be of any length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub is_negative: bool,
    /// With no zero at either end, so empty for zero.
    pub digits: String,
    pub point: i64,
}

impl Decimal {
    pub fn new(is_negative: bool, digits: &str, point: i64) -> Self {
        let significant = digits.trim_start_matches('0');
        let point = point - (digits.len() - significant.len()) as i64;
        match significant.trim_end_matches('0') {
            "" => Self { is_negative: false, digits: String::new(), point: 0 },
            digits => Self { is_negative, digits: digits.to_owned(), point },
        }
    }

    /// Reads a sign, digits with a point, and an exponent, each of any length.
    pub fn parse(text: &str) -> Option<Self> {
        let (is_negative, text) = split_sign(text);
        let (significand, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = significand.split_once('.').unwrap_or((significand, ""));
        let (is_small, exponent) = split_sign(exponent);
        let digits = [whole, fraction].concat();
        if !is_digits(&digits) || !is_digits(exponent) {
            return None;
        }
        let exponent = exponent.parse().unwrap_or(LARGEST_EXPONENT).min(LARGEST_EXPONENT);
        let point = whole.len() as i64 + if is_small { -exponent } else { exponent };
        Some(Self::new(is_negative, &digits, point))
    }

    /// Reads a constant: underscores are ignored, and it must be short enough for exact arithmetic.
    pub fn parse_constant(text: &str) -> Result<Self, InvalidValue> {
        let refuse = |why: &str| {
            let start: String = text.chars().take(40).collect();
            let rest = if start.len() < text.len() { "..." } else { "" };
            InvalidValue::new(format!("`{start}{rest}` {why}"))
        };
        let decimal = Self::parse(&text.trim().replace('_', ""))
            .ok_or_else(|| refuse("is not a decimal number"))?;
        if decimal.digits.len() > MAX_DIGITS || decimal.exponent().abs() > MAX_DIGITS as i64 {
            return Err(refuse(&format!("is past the limit of {MAX_DIGITS} digits")));
        }
        Ok(decimal)
    }

    /// The exact value of a finite float.
    pub fn of(value: f64) -> Self {
        Self::parse(&format!("{value:.MOST_DIGITS_OF_A_FLOAT$e}"))
            .expect("a finite float prints as a decimal")
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// The power of ten that multiplies the digits, read as a whole number.
    pub fn exponent(&self) -> i64 {
        self.point - self.digits.len() as i64
    }

    pub fn as_ratio(&self) -> Option<Ratio> {
        let digits: i128 = if self.is_zero() { 0 } else { self.digits.parse().ok()? };
        let signed = Ratio::new(if self.is_negative { -digits } else { digits }, 1)?;
        signed.times(Ratio::whole(10).power(self.exponent().try_into().ok()?)?)
    }

    /// The nearest float, which may be infinite, and how the decimal compares with it.
    pub fn nearest(&self) -> (f64, Ordering) {
        let text = format!("0.{}0e{}", self.digits, self.point.clamp(-999, 999));
        let magnitude: f64 = text.parse().unwrap_or(f64::INFINITY);
        let side = if magnitude.is_finite() {
            self.size().cmp(&Self::of(magnitude).size())
        } else {
            Ordering::Less
        };
        if self.is_negative { (-magnitude, side.reverse()) } else { (magnitude, side) }
    }

    /// A key that orders decimals by their absolute values.
    pub fn size(&self) -> Option<(i64, &str)> {
        (!self.is_zero()).then_some((self.point, &self.digits))
    }
}

impl Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((leading, digits)) = self.size() else { return formatter.write_str("0") };
        let (first, rest) = digits.split_at(1);
        let sign = if self.is_negative { "-" } else { "" };
        let point = if rest.is_empty() { "" } else { "." };
        write!(formatter, "{sign}{first}{point}{rest}e{}", leading - 1)
    }
}

/// Whether the text starts with a minus, and the text after any sign.
pub(crate) fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
