//! How a [`Rational`] is given, and how it takes part in equations.

use std::cmp::Ordering;
use std::ops::Bound;

use super::{Fraction, Rational};
use crate::model::wiring::number::for_each_primitive;
use crate::reals::scalar;
use crate::{
    Constant, Contradiction, Convert, Expr, Extent, IntoContent, InvalidValue, Number, Operand,
    Primitive, Wiring,
};

impl Number for Rational {
    fn constant(constant: &Constant) -> Result<Self, InvalidValue> {
        Fraction::from_constant(constant).map(Self::from)
    }

    scalar::point_arithmetic!();

    fn wire(primitive: Primitive<Self>, wiring: &mut Wiring<'_>) {
        scalar::wire(primitive, wiring);
    }
}

impl Convert for Rational {
    fn extent(&self) -> Extent {
        if let Some((numerator, denominator)) = self.value().and_then(|value| value.as_ratio()) {
            return Extent::exactly(numerator, denominator);
        }
        let rounded = |bound: Bound<&Fraction>, outward: Ordering| {
            bound.map(|end| {
                let nearest = end.to_f64().clamp(f64::MIN, f64::MAX);
                match Fraction::from_float(nearest).map(|float| end.cmp(&float)) {
                    Some(side) if side != outward => nearest,
                    _ if outward.is_lt() => nearest.next_down(),
                    _ => nearest.next_up(),
                }
            })
        };
        let (lower, upper) = self.bounds();
        Extent::between(rounded(lower, Ordering::Less), rounded(upper, Ordering::Greater))
    }

    fn within(extent: &Extent) -> Result<Self, Contradiction> {
        scalar::content_of_extent(extent, Fraction::from_float)
    }
}

impl IntoContent<Rational> for Fraction {
    fn into_content(self) -> Result<Rational, InvalidValue> {
        Ok(self.into())
    }
}

impl Operand<Rational> for &Fraction {
    fn into_expr(self) -> Expr<Rational> {
        match self.as_ratio() {
            Some((numerator, denominator)) if numerator != i128::MIN => {
                Expr::of(Constant::ratio(numerator, denominator))
            }
            _ => Expr::of(Rational::from(self.clone())),
        }
    }
}

impl Operand<Rational> for Fraction {
    fn into_expr(self) -> Expr<Rational> {
        Expr::of(&self)
    }
}

macro_rules! plain_contents {
    ($($plain:ty)*) => {$(
        impl IntoContent<Rational> for $plain {
            fn into_content(self) -> Result<Rational, InvalidValue> {
                Constant::from(self).content()
            }
        }
    )*};
}
for_each_primitive!(plain_contents);

scalar::impl_ranges!(Rational);
