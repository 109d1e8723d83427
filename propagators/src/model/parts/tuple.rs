use std::fmt::{self, Formatter};

use super::field::in_part;
use super::listing::Shown;
use super::{Part, Shape};
use crate::{Contradiction, Merge, Merged, PathSegment, Valued};

/// The lattice with one content, for a generic parameter that is not needed.
impl Merge for () {
    fn nothing() {}

    fn merge(&self, (): &()) -> Result<Merged<()>, Contradiction> {
        Ok(Merged::Same)
    }
}

macro_rules! tuple {
    ($($index:tt $part:ident)+) => {
        /// Merges field by field.
        impl<$($part: Merge),+> Merge for ($($part,)+) {
            fn nothing() -> Self {
                ($($part::nothing(),)+)
            }

            fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
                let merged = ($(self.$index.merge(&other.$index).map_err(|clash| {
                    let path = [PathSegment::Field(stringify!($index))];
                    in_part(clash, [&self.$index, &other.$index], $part::describe, path)
                })?,)+);
                if $(matches!(merged.$index, Merged::Same))&&+ {
                    return Ok(Merged::Same);
                }
                Ok(Merged::Refined(($(merged.$index.or_keep(&self.$index),)+)))
            }

            fn priority(&self) -> Option<f64> {
                None$(.or_else(|| self.$index.priority()))+
            }

            fn implies(&self, other: &Self) -> bool {
                $(self.$index.implies(&other.$index))&&+
            }

            fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                formatter.debug_tuple("")$(.field(&Shown::content(&self.$index)))+.finish()
            }
        }

        impl<$($part: Valued),+> Valued for ($($part,)+) {
            type Value = ($($part::Value,)+);

            fn value(&self) -> Option<Self::Value> {
                Some(($(self.$index.value()?,)+))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($part: Merge),+> Shape<0> for ($($part,)+) {
            fn blank() -> Self {
                Self::nothing()
            }
        }

        tuple!(@parts [$($part)+] $($index $part)+);
    };
    (@parts $all:tt $($index:tt $part:ident)+) => {
        $(tuple!(@part $all $index $part);)+
    };
    (@part [$($all:ident)+] $index:tt $part:ident) => {
        #[diagnostic::do_not_recommend]
        impl<$($all: Merge),+> Part<0, $index, $part> for ($($all,)+) {
            fn get(&self) -> Option<$part> {
                Some(self.$index.clone())
            }

            fn put(part: $part) -> Self {
                let mut whole = Self::nothing();
                whole.$index = part;
                whole
            }
        }
    };
}

tuple!(0 A);
tuple!(0 A 1 B);
tuple!(0 A 1 B 2 C);
tuple!(0 A 1 B 2 C 3 D);
tuple!(0 A 1 B 2 C 3 D 4 E);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G);
tuple!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H);
