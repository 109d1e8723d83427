//! Intervals as a kind of number in equations.

use std::ops::Bound;

use super::Interval;
use super::function::{BinaryRelation, UnaryRelation};
use super::linear::LinearRelation;
use super::operation::NO_VALUE;
use crate::{
    Binary, Comparison, Constant, Contradiction, Convert, Extent, InvalidValue, Number, Primitive,
    Transcendental, Unary, Wiring,
};

impl Number for Interval {
    fn constant(value: &Constant) -> Result<Self, InvalidValue> {
        let (lo, hi) = value.enclosure();
        Self::new(lo, hi)
    }

    fn sum(&self, other: &Self) -> Result<Self, Contradiction> {
        Ok(*self + *other)
    }

    fn negation(&self) -> Result<Self, Contradiction> {
        Ok(-*self)
    }

    fn product(&self, other: &Self) -> Result<Self, Contradiction> {
        Ok(*self * *other)
    }

    fn other_factor(&self, factor: &Self) -> Result<Self, Contradiction> {
        self.mul_rev(*factor, Self::ENTIRE).or_because(NO_VALUE)
    }

    fn narrow_relation(&self, relation: Comparison) -> Result<Self, Contradiction> {
        match self.decides(relation) {
            Some(false) => Err(Contradiction::new()),
            _ => Ok(Self::closure_of(relation)),
        }
    }

    fn narrow_unary(
        operation: Unary,
        operand: &Self,
        result: &Self,
    ) -> Result<[Self; 2], Contradiction> {
        let result = Self::defined_unary(operation, *operand)?.intersection(*result);
        Ok([Self::unary_rev(operation, result, *operand).or_because(NO_VALUE)?, result])
    }

    fn narrow_binary(
        operation: Binary,
        left: &Self,
        right: &Self,
        result: &Self,
    ) -> Result<[Self; 3], Contradiction> {
        let result = Self::defined_binary(operation, *left, *right)?.intersection(*result);
        let narrowed = Self::binary_rev(operation, [*left, *right, result]);
        narrowed.iter().try_for_each(|content| content.or_because(NO_VALUE).map(drop))?;
        Ok(narrowed)
    }

    fn wire(primitive: Primitive<Self>, wiring: &mut Wiring<'_>) {
        match primitive {
            Primitive::Linear(linear) => wiring.add(LinearRelation::new(&linear)),
            Primitive::Unary { operation, operand, result } => {
                wiring.add(UnaryRelation { operation, operand, result });
            }
            Primitive::Binary { operation: Binary::Product, left, right, result }
                if left == right =>
            {
                wiring.add(UnaryRelation { operation: Unary::Power(2), operand: left, result });
            }
            Primitive::Binary { operation, left, right, result } => {
                wiring.add(BinaryRelation { operation, left, right, result });
            }
        }
    }
}

impl Transcendental for Interval {}

impl Convert for Interval {
    fn extent(&self) -> Extent {
        Extent::between(Bound::Included(self.lo()), Bound::Included(self.hi()))
    }

    fn within(extent: &Extent) -> Result<Self, Contradiction> {
        let closed = |bound, absent| match bound {
            Bound::Included(end) | Bound::Excluded(end) => end,
            Bound::Unbounded => absent,
        };
        Self::or_empty(
            closed(extent.lower(), f64::NEG_INFINITY),
            closed(extent.upper(), f64::INFINITY),
        )
        .or_because(NO_VALUE)
    }
}

impl Interval {
    /// The least interval that holds every number in `relation` to zero.
    #[inline]
    pub(crate) fn closure_of(relation: Comparison) -> Self {
        match relation {
            Comparison::Equal => Self::ZERO,
            Comparison::NotEqual => Self::ENTIRE,
            Comparison::Less | Comparison::AtMost => Self::NON_POSITIVE,
        }
    }

    /// Whether the members stand in `relation` to zero, if they all agree.
    #[inline]
    pub(crate) fn decides(self, relation: Comparison) -> Option<bool> {
        let (always, never) = match relation {
            Comparison::Equal => (self == Self::ZERO, !self.contains(0.0)),
            Comparison::NotEqual => (!self.contains(0.0), self == Self::ZERO),
            Comparison::Less => (self.hi < 0.0, self.lo >= 0.0),
            Comparison::AtMost => (self.hi <= 0.0, self.lo > 0.0),
        };
        (always || never).then_some(!never)
    }
}
