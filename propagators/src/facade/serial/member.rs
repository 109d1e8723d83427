//! A value of the user's type inside one of the library's lattices.
//!
//! It is stored as its own implementation has it, unless it is one of the ordered floats. Those
//! write a bare float, so JSON would turn an infinite distance in a `Min` into `null`.

use std::any::Any;

use ordered_float::{NotNan, OrderedFloat};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::float::Float;

pub(super) struct Member<T>(pub T);

macro_rules! ordered_floats {
    ($($wrapper:ident<$float:ty> by $wrap:expr),+ $(,)?) => {
        impl<T: Serialize + 'static> Serialize for Member<&T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let member: &dyn Any = self.0;
                $(if let Some(float) = member.downcast_ref::<$wrapper<$float>>() {
                    return Float(float.into_inner().into()).serialize(serializer);
                })+
                self.0.serialize(serializer)
            }
        }

        impl<'de, T: Deserialize<'de> + 'static> Deserialize<'de> for Member<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let mut member = None::<T>;
                let place: &mut dyn Any = &mut member;
                $(if let Some(slot) = place.downcast_mut::<Option<$wrapper<$float>>>() {
                    let Float(wide) = Float::deserialize(deserializer)?;
                    let narrow = wide as $float;
                    if narrow.is_finite() == wide.is_finite() {
                        *slot = $wrap(narrow);
                    }
                    let cause = || D::Error::custom(format!("{wide:?} is too large for an f32"));
                    return member.map(Self).ok_or_else(cause);
                })+
                T::deserialize(deserializer).map(Self)
            }
        }
    };
}

ordered_floats! {
    NotNan<f64> by |float| NotNan::new(float).ok(),
    NotNan<f32> by |float| NotNan::new(float).ok(),
    OrderedFloat<f64> by |float| Some(OrderedFloat(float)),
    OrderedFloat<f32> by |float| Some(OrderedFloat(float)),
}
