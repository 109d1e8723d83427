//! Intervals to and from text.

use std::cmp::Ordering;
use std::fmt::{self, Alignment, Debug, Display, Formatter, LowerExp};
use std::str::FromStr;

use super::{Interval, places};
use crate::InvalidValue;
use crate::model::wiring::number::{Decimal, split_sign};

/// Writes `[lo, hi]`, a point as one number, and `[empty]`.
///
/// With a precision, the bounds are rounded outward, so the text encloses the interval. Without
/// one, each bound is the shortest text that identifies its float.
///
/// ```
/// let third = propagators::Interval::ratio(1, 3)?;
/// assert_eq!(format!("{third:.3}"), "[0.333, 0.334]");
/// assert_eq!(format!("{third:.1e}"), "[3.3e-1, 3.4e-1]");
/// assert_eq!(format!("{third}"), "[0.3333333333333333, 0.33333333333333337]");
/// # Ok::<(), propagators::InvalidValue>(())
/// ```
impl Display for Interval {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.write(formatter, places::fixed, |magnitude| {
            let is_plain = magnitude == 0.0 || (1e-5..1e16).contains(&magnitude);
            if is_plain { format!("{magnitude}") } else { format!("{magnitude:e}") }
        })
    }
}

impl LowerExp for Interval {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.write(formatter, places::scientific, |magnitude| format!("{magnitude:e}"))
    }
}

impl Debug for Interval {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}

impl Interval {
    fn write(
        self,
        formatter: &mut Formatter<'_>,
        rounded: fn(f64, usize, bool) -> String,
        shortest: fn(f64) -> String,
    ) -> fmt::Result {
        let bound = |value: f64, is_upper: bool| {
            let magnitude = match formatter.precision() {
                Some(places) if value.is_finite() => {
                    rounded(value, places, is_upper == (value > 0.0))
                }
                _ => shortest(value.abs()),
            };
            let is_zero = Decimal::parse(&magnitude).is_some_and(|decimal| decimal.is_zero());
            let plus = if formatter.sign_plus() { "+" } else { "" };
            format!("{}{magnitude}", if value < 0.0 && !is_zero { "-" } else { plus })
        };
        let text = match (bound(self.lo, false), bound(self.hi, true)) {
            _ if self.is_empty() => "[empty]".to_owned(),
            (lo, hi) if lo == hi => lo,
            (lo, hi) => format!("[{lo}, {hi}]"),
        };
        // `Formatter::pad` would take the precision for a greatest length.
        let padding = formatter.width().unwrap_or(0).saturating_sub(text.len());
        let before = match formatter.align() {
            Some(Alignment::Left) => 0,
            Some(Alignment::Center) => padding / 2,
            Some(Alignment::Right) | None => padding,
        };
        let fill = formatter.fill().to_string();
        write!(formatter, "{}{text}{}", fill.repeat(before), fill.repeat(padding - before))
    }
}

/// Reads the tightest interval around decimal text of any length: `0.1`, `[2.9, 3.1]`,
/// `[-inf, 1e-9]`, `[empty]` or `[entire]`.
impl FromStr for Interval {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let text = text.trim();
        let (lo, hi) =
            match text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).map(str::trim) {
                Some("empty") => return Ok(Self::EMPTY),
                Some("entire") => return Ok(Self::ENTIRE),
                Some(inside) => inside.split_once(',').unwrap_or((inside, inside)),
                None => (text, text),
            };
        let (lower, upper) = (Bound::parse(lo)?, Bound::parse(hi)?);
        if lower.exceeds(&upper) {
            return Err(InvalidValue::new(format!("the range {text} is reversed")));
        }
        Self::new(lower.floats().lo, upper.floats().hi)
    }
}

/// A bound as it was written.
struct Bound {
    is_negative: bool,
    /// `None` for infinity.
    magnitude: Option<Decimal>,
}

impl Bound {
    fn parse(text: &str) -> Result<Self, InvalidValue> {
        let text = text.trim();
        let (is_negative, unsigned) = split_sign(text);
        if ["inf", "infinity"].iter().any(|name| unsigned.eq_ignore_ascii_case(name)) {
            return Ok(Self { is_negative, magnitude: None });
        }
        let decimal = Decimal::parse(text)
            .ok_or_else(|| InvalidValue::new(format!("{text:?} is not a decimal number")))?;
        let is_negative = decimal.is_negative;
        Ok(Self { is_negative, magnitude: Some(Decimal { is_negative: false, ..decimal }) })
    }

    /// Exact, so that it tells apart two decimals between the same floats.
    fn exceeds(&self, other: &Self) -> bool {
        let magnitudes = match (&self.magnitude, &other.magnitude) {
            (Some(this), Some(other)) => this.size().cmp(&other.size()),
            (this, other) => this.is_none().cmp(&other.is_none()),
        };
        match (self.is_negative, other.is_negative) {
            (false, false) => magnitudes.is_gt(),
            (true, true) => magnitudes.is_lt(),
            (_, is_other_negative) => is_other_negative,
        }
    }

    fn floats(&self) -> Interval {
        let magnitude = match self.magnitude.as_ref().map(Decimal::nearest) {
            None => Interval::exactly(f64::INFINITY),
            Some((nearest, Ordering::Less)) => Interval::between(nearest.next_down(), nearest),
            Some((nearest, Ordering::Equal)) => Interval::exactly(nearest),
            Some((nearest, Ordering::Greater)) => Interval::between(nearest, nearest.next_up()),
        };
        if self.is_negative { -magnitude } else { magnitude }
    }
}
