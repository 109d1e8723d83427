//! An interval as the content of a cell, and the plain values that a cell can be given.

use std::fmt;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use super::Interval;
use crate::model::wiring::expr::{self, Native, NumberSystem};
use crate::{Change, Contradiction, IntoContent, InvalidValue, Merge, Merged, Valued};

impl Merge for Interval {
    #[inline]
    fn nothing() -> Self {
        Self::ENTIRE
    }

    #[inline]
    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        match self.intersection(*other) {
            both if both.is_empty() => Err(Contradiction::new()),
            both if both == *self => Ok(Merged::Same),
            both => Ok(Merged::Refined(both)),
        }
    }

    #[inline]
    fn change(&self, earlier: &Self) -> Change {
        let kind = |applies: bool, kind: Change| if applies { kind } else { Change::NONE };
        kind(self.lo > earlier.lo, Change::LOWER)
            | kind(self.hi < earlier.hi, Change::UPPER)
            | kind(self.is_point(), Change::VALUE)
    }

    fn common(&self, other: &Self) -> Option<Self> {
        Some(self.hull(*other))
    }

    fn native_lowering() -> Option<&'static dyn std::any::Any> {
        Some(const { &Native::<Self>::new(expr::equate_numbers, NumberSystem::Interval) })
    }

    fn describe(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl Valued for Interval {
    type Value = f64;

    #[inline]
    fn value(&self) -> Option<f64> {
        self.is_point().then(|| self.lo())
    }
}

/// A primitive number as an end of a range.
trait End: Copy + PartialOrd + fmt::Debug {
    /// The nearest floats at or below it and at or above it, which may be NaN or infinite.
    fn floats(self) -> (f64, f64);
}

fn closed<T: End>(start: Option<T>, end: Option<T>) -> Result<Interval, InvalidValue> {
    if let (Some(start), Some(end)) = (start, end)
        && start > end
    {
        return Err(InvalidValue::new(format!("the range from {start:?} to {end:?} is reversed")));
    }
    Interval::new(
        start.map_or(f64::NEG_INFINITY, |start| start.floats().0),
        end.map_or(f64::INFINITY, |end| end.floats().1),
    )
}

/// An interval is closed, so it keeps the end that the range leaves out, and loses no real.
fn half_open<T: End>(Range { start, end }: Range<T>) -> Result<Interval, InvalidValue> {
    if start == end {
        return Err(InvalidValue::new(format!("the range {start:?}..{end:?} is empty")));
    }
    closed(Some(start), Some(end))
}

macro_rules! contents {
    ($($Number:ty),*) => {$(
        contents!(@one $Number, |value| closed(Some(value), Some(value)));
        contents!(@one RangeInclusive<$Number>, |range| closed(Some(*range.start()), Some(*range.end())));
        contents!(@one Range<$Number>, |range| half_open(range));
        contents!(@one RangeFrom<$Number>, |range| closed(Some(range.start), None));
        contents!(@one RangeTo<$Number>, |range| closed(None, Some(range.end)));
        contents!(@one RangeToInclusive<$Number>, |range| closed(None, Some(range.end)));
    )*};
    (@one $Source:ty, |$source:ident| $content:expr) => {
        impl IntoContent<Interval> for $Source {
            #[inline]
            fn into_content(self) -> Result<Interval, InvalidValue> {
                let $source = self;
                $content
            }
        }
    };
}

macro_rules! integers {
    ($($Integer:ty),*) => {$(
        /// The tightest interval around the integer: a point, if a float can hold it.
        impl From<$Integer> for Interval {
            fn from(value: $Integer) -> Self {
                let magnitude = Self::unsigned_ratio(value.abs_diff(0) as u128, 1);
                if value > 0 { magnitude } else { -magnitude }
            }
        }

        impl End for $Integer {
            fn floats(self) -> (f64, f64) {
                let Interval { lo, hi } = self.into();
                (lo, hi)
            }
        }

        contents!($Integer);
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
contents!(f32, f64);

impl End for f64 {
    #[inline]
    fn floats(self) -> (f64, f64) {
        (self, self)
    }
}

impl End for f32 {
    fn floats(self) -> (f64, f64) {
        f64::from(self).floats()
    }
}

impl IntoContent<Interval> for RangeFull {
    fn into_content(self) -> Result<Interval, InvalidValue> {
        Ok(Interval::ENTIRE)
    }
}
