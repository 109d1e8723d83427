//! The value-level methods of [`Number`](crate::Number), for contents that are points.

use super::{Point, Scalar};
use crate::{Comparison, Contradiction};

/// `combine` of two points, or nothing unless both contents have one.
pub(crate) fn on_points<N: Scalar>(
    left: &N,
    right: &N,
    combine: impl FnOnce(&N::Point, &N::Point) -> Result<Option<N::Point>, Contradiction>,
) -> Result<N, Contradiction> {
    let Some((left, right)) = left.point().zip(right.point()) else { return Ok(N::nothing()) };
    Ok(combine(&left, &right)?.map_or_else(N::nothing, N::at))
}

pub(crate) fn narrow_relation<N: Scalar>(
    content: &N,
    relation: Comparison,
) -> Result<N, Contradiction> {
    let zero = N::Point::whole(0);
    match relation {
        Comparison::Equal => Ok(N::at(zero)),
        Comparison::Less | Comparison::AtMost => Ok(N::below(zero, relation == Comparison::Less)),
        Comparison::NotEqual if content.point().is_some_and(|point| point.is_zero()) => {
            Err(Contradiction::new())
        }
        Comparison::NotEqual => Ok(N::nothing()),
    }
}

/// Expands to those methods, inside `impl Number`.
macro_rules! point_arithmetic {
    () => {
        fn sum(&self, other: &Self) -> Result<Self, Contradiction> {
            $crate::reals::scalar::on_points(self, other, |a, b| {
                $crate::reals::scalar::Point::plus(a, b).map(Some)
            })
        }

        fn negation(&self) -> Result<Self, Contradiction> {
            $crate::reals::scalar::on_points(self, self, |a, _| {
                Ok(Some($crate::reals::scalar::Point::negated(a)))
            })
        }

        fn product(&self, other: &Self) -> Result<Self, Contradiction> {
            $crate::reals::scalar::on_points(self, other, |a, b| {
                $crate::reals::scalar::Point::times(a, b).map(Some)
            })
        }

        fn other_factor(&self, factor: &Self) -> Result<Self, Contradiction> {
            $crate::reals::scalar::on_points(self, factor, $crate::reals::scalar::Point::over)
        }

        fn narrow_relation(&self, relation: $crate::Comparison) -> Result<Self, Contradiction> {
            $crate::reals::scalar::narrow_relation(self, relation)
        }

        fn narrow_unary(
            operation: $crate::Unary,
            operand: &Self,
            _result: &Self,
        ) -> Result<[Self; 2], Contradiction> {
            let apply = |a: &_, _: &_| $crate::reals::scalar::Point::apply(a, operation);
            Ok([
                $crate::Merge::nothing(),
                $crate::reals::scalar::on_points(operand, operand, apply)?,
            ])
        }
    };
}
pub(crate) use point_arithmetic;
