//! How a [`Real`] is given, and how it takes part in equations.

use super::{Ball, Real};
use crate::reals::scalar::{self, Scalar};
use crate::{
    Constant, Contradiction, Convert, Extent, IntoContent, InvalidValue, Number, Primitive,
    Transcendental, Wiring,
};

impl Number for Real {
    fn constant(constant: &Constant) -> Result<Self, InvalidValue> {
        let (value, (lo, hi)) = (constant.nearest(), constant.enclosure());
        Ok(Self::at(match constant.as_float() {
            _ if !value.is_finite() => {
                return Err(InvalidValue::new(format!("{constant} is too large for a Real")));
            }
            Some(_) => Ball::input(value),
            None if lo == hi => Ball::exact(value),
            None => Ball::nearest(value),
        }))
    }

    scalar::point_arithmetic!();

    fn wire(primitive: Primitive<Self>, wiring: &mut Wiring<'_>) {
        scalar::wire(primitive, wiring);
    }
}

impl Transcendental for Real {}

impl Convert for Real {
    fn extent(&self) -> Extent {
        let [lower, upper] = [self.lower(), self.upper()].map(|bound| bound.map(|end| end.value));
        Extent::between(lower, upper)
    }

    fn within(extent: &Extent) -> Result<Self, Contradiction> {
        scalar::content_of_extent(extent, |end| Some(Ball::exact(end)))
    }
}

impl IntoContent<Real> for f64 {
    #[inline]
    fn into_content(self) -> Result<Real, InvalidValue> {
        if self.is_finite() {
            Ok(Real::at(Ball::input(self)))
        } else {
            Constant::from(self).content()
        }
    }
}

macro_rules! widening_contents {
    ($($plain:ty)*) => {$(
        impl IntoContent<Real> for $plain {
            #[inline]
            fn into_content(self) -> Result<Real, InvalidValue> {
                f64::from(self).into_content()
            }
        }
    )*};
}
widening_contents!(i8 i16 i32 u8 u16 u32 f32);

macro_rules! wide_contents {
    ($($plain:ty)*) => {$(
        impl IntoContent<Real> for $plain {
            #[inline]
            fn into_content(self) -> Result<Real, InvalidValue> {
                i32::try_from(self).map_or_else(|_| Constant::from(self).content(), IntoContent::into_content)
            }
        }
    )*};
}
wide_contents!(i64 i128 isize u64 u128 usize);

scalar::impl_ranges!(Real);
