//! What can be told to an `Int` cell: whole numbers, and ranges and lists of them.

use std::ops::{
    Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};

use super::Int;
use crate::{IntoContent, InvalidValue, Merge};

/// A primitive number that may turn out to be whole. Public only so that it can bound impls.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a primitive number, which an `Int` needs"
)]
pub trait Whole: Copy {
    /// The number, exactly.
    fn whole(self) -> Result<i128, InvalidValue>;
}

fn too_large(value: impl std::fmt::Debug) -> InvalidValue {
    InvalidValue::new(format!("{value:?} does not fit in a 64-bit integer"))
}

pub(crate) fn to_i64(number: impl Whole) -> Result<i64, InvalidValue> {
    let value = number.whole()?;
    i64::try_from(value).map_err(|_| too_large(value))
}

impl<T: Whole> Whole for &T {
    fn whole(self) -> Result<i128, InvalidValue> {
        (*self).whole()
    }
}

impl Whole for f64 {
    fn whole(self) -> Result<i128, InvalidValue> {
        if self.is_nan() {
            Err(InvalidValue::new("NaN is not a number"))
        } else if self.abs() > u64::MAX as f64 {
            Err(too_large(self))
        } else if self.fract() != 0.0 {
            Err(InvalidValue::new(format!("{self:?} is not a whole number")))
        } else {
            Ok(self as i128)
        }
    }
}

impl Whole for f32 {
    fn whole(self) -> Result<i128, InvalidValue> {
        f64::from(self).whole()
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Whole for $integer {
            fn whole(self) -> Result<i128, InvalidValue> {
                i128::try_from(self).map_err(|_| too_large(self))
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! values {
    ($($number:ty)*) => {$(
        impl IntoContent<Int> for $number {
            #[inline]
            fn into_content(self) -> Result<Int, InvalidValue> {
                to_i64(self).map(Int::from)
            }
        }
    )*};
}
values!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64);

fn range<T: Whole>(range: &impl RangeBounds<T>) -> Result<Int, InvalidValue> {
    let min = match range.start_bound() {
        Bound::Included(start) => to_i64(start)?,
        _ => i64::MIN,
    };
    let (end, max) = match range.end_bound() {
        Bound::Included(end) => (end.whole()?, end.whole()?),
        Bound::Excluded(end) => (end.whole()?, end.whole()?.saturating_sub(1)),
        Bound::Unbounded => return Ok(Int::between(min, i64::MAX)),
    };
    if max >= min.into() {
        return Ok(Int::between(min, to_i64(max)?));
    }
    let fault = if end < min.into() { "reversed" } else { "empty" };
    let dots = if end == max { "..=" } else { ".." };
    Err(InvalidValue::new(format!("the range {min}{dots}{end} is {fault}")))
}

macro_rules! ranges {
    ($($range:ident)*) => {$(
        impl<T: Whole> IntoContent<Int> for $range<T> {
            fn into_content(self) -> Result<Int, InvalidValue> {
                range::<T>(&self)
            }
        }
    )*};
}
ranges!(Range RangeInclusive RangeFrom RangeTo RangeToInclusive);

impl IntoContent<Int> for RangeFull {
    fn into_content(self) -> Result<Int, InvalidValue> {
        Ok(Int::nothing())
    }
}

impl Int {
    /// The set of these values, in any order, or `None` if there are none.
    pub(crate) fn from_values(mut values: Vec<i64>) -> Option<Self> {
        values.sort_unstable();
        Self::from_sorted_runs(values.into_iter().map(|value| (value, value)))
    }
}

macro_rules! lists {
    ($($list:ty $([$length:ident])?),*) => {$(
        impl<T: Whole $(, const $length: usize)?> IntoContent<Int> for $list {
            fn into_content(self) -> Result<Int, InvalidValue> {
                Int::from_values(self.iter().map(to_i64).collect::<Result<_, _>>()?)
                    .ok_or_else(|| InvalidValue::new("the list of values is empty"))
            }
        }
    )*};
}
lists!([T; N][N], &[T; N][N], &[T], Vec<T>, &Vec<T>);
