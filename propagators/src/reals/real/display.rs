//! How a [`Real`] is written.

use std::fmt::{self, Debug, Display};

use super::{Ball, Real};
use crate::reals::scalar::{Scalar, write_range};

/// The shortest digits that give the value back, with an exponent if it is very large or small.
impl Display for Ball {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.value + 0.0;
        let is_moderate = value == 0.0 || (1e-5..1e16).contains(&value.abs());
        if is_moderate || formatter.precision().is_some() {
            Display::fmt(&value, formatter)
        } else {
            fmt::LowerExp::fmt(&value, formatter)
        }
    }
}

/// The value, or else the range: `77`, `[0, 1)`, `at least 0.1`, `unknown`. A value that has lost
/// precision comes with its error bound: `112 ± 1.2e5`.
impl Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(ball) = self.point() {
            Display::fmt(&ball, formatter)?;
            let reaches_digits = |places| ball.error >= 0.5 * 0.1_f64.powi(places as i32);
            let is_shown = self.is_rough()
                && (self.is_lost() || formatter.precision().is_none_or(reaches_digits));
            // The margin keeps the two digits shown from rounding down.
            return if is_shown {
                write!(formatter, " ± {:.1e}", ball.error * 1.05)
            } else {
                Ok(())
            };
        }
        // An end given as 0.1 is kept one float further out, and is shown as it was given.
        let as_given = |inward: fn(f64) -> f64| {
            move |end: Ball| {
                let length = |value: f64| format!("{value:e}").len();
                let inner = inward(end.value);
                if length(inner) + 2 < length(end.value) { Ball::exact(inner) } else { end }
            }
        };
        write_range(
            self.lower().map(as_given(f64::next_up)),
            self.upper().map(as_given(f64::next_down)),
            formatter,
        )
    }
}

/// As `Display`; `{:#?}` always gives the error bound, and the exact range.
impl Debug for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.point().filter(|_| formatter.alternate()) {
            Some(ball) => {
                Display::fmt(&ball, formatter)?;
                write!(formatter, " ± {:e} in [{:?}, {:?}]", ball.error, self.lo(), self.hi())
            }
            None => Display::fmt(self, formatter),
        }
    }
}
