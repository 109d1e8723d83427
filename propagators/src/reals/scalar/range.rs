//! Reading and writing ranges.

use std::fmt::{self, Display};
use std::ops::Bound;

use super::Scalar;
use crate::{Constant, Contradiction, Extent, InvalidValue};

/// The content that allows the numbers between two bounds. An infinite end bounds nothing.
pub(crate) fn content_of_range<N: Scalar>(
    lower: Bound<Constant>,
    upper: Bound<Constant>,
) -> Result<N, InvalidValue> {
    let half = |bound: &Bound<Constant>, open_end: f64, build: fn(N::Point, bool) -> N| match bound
    {
        Bound::Included(end) | Bound::Excluded(end) if end.as_float() != Some(open_end) => {
            let point = end.content::<N>()?.point();
            Ok(point
                .map_or_else(N::nothing, |point| build(point, matches!(bound, Bound::Excluded(_)))))
        }
        _ => Ok::<_, InvalidValue>(N::nothing()),
    };
    let above = half(&lower, f64::NEG_INFINITY, N::above)?;
    let both =
        above.merge(&half(&upper, f64::INFINITY, N::below)?).map(|both| both.or_keep(&above));
    let (Bound::Included(start), Bound::Included(end) | Bound::Excluded(end)) = (&lower, &upper)
    else {
        return both.map_err(|_| InvalidValue::new("the range is empty"));
    };
    match both {
        _ if start == end && lower != upper => {
            Err(InvalidValue::new(format!("the range from {start} to just below {end} is empty")))
        }
        _ if start == end => start.content(),
        Ok(both) if start.nearest() <= end.nearest() => Ok(both),
        _ => Err(InvalidValue::new(format!("the range from {start} to {end} is reversed"))),
    }
}

/// The content for an extent, whose ends `exact` reads.
pub(crate) fn content_of_extent<N: Scalar>(
    extent: &Extent,
    exact: fn(f64) -> Option<N::Point>,
) -> Result<N, Contradiction> {
    if let Some(Ok(content)) = extent.constant().map(Constant::content) {
        return Ok(content);
    }
    let half = |bound: Bound<f64>, build: fn(N::Point, bool) -> N| match bound.map(exact) {
        Bound::Included(Some(end)) => build(end, false),
        Bound::Excluded(Some(end)) => build(end, true),
        _ => N::nothing(),
    };
    let above = half(extent.lower(), N::above);
    Ok(above.merge(&half(extent.upper(), N::below))?.or_keep(&above))
}

/// Lets a cell of a [`Scalar`] be told any of Rust's ranges of plain numbers.
macro_rules! impl_ranges {
    ($Lattice:ty) => {
        $crate::reals::scalar::impl_ranges!($Lattice: Range RangeInclusive RangeFrom RangeTo RangeToInclusive);
    };
    ($Lattice:ty: $($Range:ident)*) => {$(
        impl<T: Clone + Into<$crate::Constant>> $crate::IntoContent<$Lattice> for std::ops::$Range<T> {
            fn into_content(self) -> Result<$Lattice, $crate::InvalidValue> {
                use std::ops::RangeBounds;
                let [lower, upper] = [self.start_bound(), self.end_bound()]
                    .map(|bound| bound.map(|end: &T| end.clone().into()));
                $crate::reals::scalar::content_of_range(lower, upper)
            }
        }
    )*};
}
pub(crate) use impl_ranges;

/// The subject of a message that nothing in a range will do, as in `no number in [0, 1]`.
pub(crate) fn no_number(known: &impl Scalar) -> String {
    match (known.lower(), known.upper()) {
        (Bound::Unbounded, Bound::Unbounded) => "no number".to_owned(),
        (Bound::Unbounded, _) | (_, Bound::Unbounded) => format!("no number that is {known}"),
        _ => format!("no number in {known}"),
    }
}

/// Writes `unknown`, `at least 0` or `[0, 1)`, passing the formatter's options to the ends.
pub(crate) fn write_range(
    lower: Bound<impl Display>,
    upper: Bound<impl Display>,
    formatter: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut write = |before: &str, end: &dyn Display, after: &str| {
        formatter.write_str(before)?;
        end.fmt(formatter)?;
        formatter.write_str(after)
    };
    match (&lower, &upper) {
        (Bound::Unbounded, Bound::Unbounded) => formatter.write_str("unknown"),
        (Bound::Included(end), Bound::Unbounded) => write("at least ", end, ""),
        (Bound::Excluded(end), Bound::Unbounded) => write("more than ", end, ""),
        (Bound::Unbounded, Bound::Included(end)) => write("at most ", end, ""),
        (Bound::Unbounded, Bound::Excluded(end)) => write("less than ", end, ""),
        (
            Bound::Included(start) | Bound::Excluded(start),
            Bound::Included(end) | Bound::Excluded(end),
        ) => {
            write(if matches!(lower, Bound::Included(_)) { "[" } else { "(" }, start, ", ")?;
            write("", end, if matches!(upper, Bound::Included(_)) { "]" } else { ")" })
        }
    }
}
