//! The greatest or least value seen so far.

use std::any::Any;
use std::fmt::{self, Debug, Formatter};
use std::time::Duration;

use ordered_float::{NotNan, OrderedFloat};

use super::field::Ordered;
use crate::{Contradiction, IntoContent, InvalidValue, Merge, Merged};

/// The greatest value told so far: a lower bound that only rises.
///
/// A later fact may always raise it, so it has no final `value`: read it with [`Max::get`]. For
/// floats use [`NotNan`] or [`OrderedFloat`]; a cell of either takes a plain float.
///
/// ```
/// use propagators::{Max, Merge, Merged};
///
/// assert_eq!(Max::new(3).merge(&Max::new(5)), Ok(Merged::Refined(Max::new(5))));
/// assert_eq!(Max::new(3).merge(&Max::new(2)), Ok(Merged::Same));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Max<T>(pub(super) Option<T>);

/// The least value told so far: an upper bound that only falls. The mirror image of [`Max`].
///
/// When `T` is a primitive number, an ordered float or a `Duration`, the network passes the least
/// contents on first, as Dijkstra's algorithm does.
///
/// ```
/// use propagators::{Merge, Min};
///
/// let best = Min::new(30).merge(&Min::new(25))?.or_keep(&Min::new(30));
/// assert_eq!(best.get(), Some(&25));
/// # Ok::<(), propagators::Contradiction>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Min<T>(pub(super) Option<T>);

macro_rules! extreme {
    ($name:ident, $is_max:literal) => {
        impl<T> $name<T> {
            /// The content after `value` alone has been told.
            #[must_use]
            pub const fn new(value: T) -> Self {
                Self(Some(value))
            }

            /// The best value so far, if any has been told.
            #[must_use]
            pub const fn get(&self) -> Option<&T> {
                self.0.as_ref()
            }
        }

        impl<T> Default for $name<T> {
            fn default() -> Self {
                Self(None)
            }
        }

        impl<T: Clone + Debug + Ord + Send + Sync + 'static> Merge for $name<T> {
            fn nothing() -> Self {
                Self(None)
            }

            fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
                Ok(Ordered::<$is_max>::merge(&self.0, &other.0)?.map(Self))
            }

            fn priority(&self) -> Option<f64> {
                Ordered::<$is_max>::priority(&self.0)
            }

            fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                Ordered::<$is_max>::describe(&self.0, formatter)
            }
        }

        impl<T: Ord> IntoContent<$name<T>> for T {
            fn into_content(self) -> Result<$name<T>, InvalidValue> {
                Ok($name::new(self))
            }
        }

        extreme!($name of f32);
        extreme!($name of f64);
    };
    ($name:ident of $float:ty) => {
        impl IntoContent<$name<NotNan<$float>>> for $float {
            fn into_content(self) -> Result<$name<NotNan<$float>>, InvalidValue> {
                let number = NotNan::new(self);
                number.map($name::new).map_err(|_| InvalidValue::new("NaN is not a number"))
            }
        }

        impl IntoContent<$name<OrderedFloat<$float>>> for $float {
            fn into_content(self) -> Result<$name<OrderedFloat<$float>>, InvalidValue> {
                let checked: $name<NotNan<$float>> = self.into_content()?;
                Ok($name(checked.0.map(|number| OrderedFloat(*number))))
            }
        }
    };
}

extreme!(Max, true);
extreme!(Min, false);

/// The size of a value of one of the usual number types. The type tests fold at compile time.
pub(super) fn magnitude(value: &dyn Any) -> Option<f64> {
    macro_rules! first_of {
        ($($types:ty),+ => |$number:ident| $size:expr) => {
            $(if let Some(&$number) = value.downcast_ref::<$types>() {
                return Some($size);
            })+
        };
    }
    first_of!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => |n| n as f64);
    first_of!(NotNan<f32>, OrderedFloat<f32> => |x| f64::from(*x));
    first_of!(NotNan<f64>, OrderedFloat<f64> => |x| *x);
    value.downcast_ref().map(Duration::as_secs_f64)
}
