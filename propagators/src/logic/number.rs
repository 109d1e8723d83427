//! Known numbers: exact while they are whole, and otherwise rounded just as [`Real`] rounds.

use std::cmp::Ordering;
use std::fmt;

use super::fault::{self, Stop};
use super::operator::Operator;
use crate::reals::real::Ball;
use crate::reals::scalar::{Point, Scalar, divide};
use crate::{Constant, Contradiction, Real, Unary};

#[derive(Clone, Copy, Debug)]
pub(super) enum Number {
    Integer(i64),
    /// Any other: a [`Ball`], whose error is zero if it is exact.
    Float {
        value: f64,
        error: f64,
    },
}

/// Whole floats of a smaller magnitude than this fit an `i64`.
const INTEGER_LIMIT: f64 = 9_223_372_036_854_775_808.0;

impl Number {
    pub const ZERO: Self = Number::Integer(0);
    pub const ONE: Self = Number::Integer(1);
    pub const MINUS_ONE: Self = Number::Integer(-1);

    /// What a user means by a float, if it is finite.
    pub fn from_float(value: f64) -> Option<Self> {
        value.is_finite().then(|| Ball::input(value).into())
    }

    /// Any number that rounds to the finite `value`.
    pub fn nearest(value: f64) -> Self {
        Ball::nearest(value).into()
    }

    /// The number, unless it is too large for a float.
    pub fn from_constant(constant: &Constant) -> Option<Self> {
        match constant.as_integer().and_then(|whole| whole.try_into().ok()) {
            Some(whole) => Some(Number::Integer(whole)),
            None => Number::from_real(&crate::Number::constant(constant).ok()?),
        }
    }

    pub fn from_real(real: &Real) -> Option<Self> {
        real.point().map(Number::from)
    }

    pub fn to_real(self) -> Real {
        Real::at(self.ball())
    }

    pub fn value(self) -> f64 {
        self.ball().value
    }

    /// The one integer that it may be equal to, if there is just one.
    pub fn whole(self) -> Option<i64> {
        match self {
            Number::Integer(whole) => Some(whole),
            Number::Float { .. } => match self.ball().nearest_whole()?.into() {
                nearest @ Number::Integer(whole) if nearest.compare(self).is_eq() => Some(whole),
                _ => None,
            },
        }
    }

    /// Whether the two have the same value, whatever their errors.
    pub fn has_value_of(self, other: Self) -> bool {
        let exact = |number| match number {
            Number::Float { value, .. } => Number::from(Ball::exact(value)),
            integer => integer,
        };
        match (exact(self), exact(other)) {
            (Number::Integer(left), Number::Integer(right)) => left == right,
            (Number::Float { value: left, .. }, Number::Float { value: right, .. }) => {
                left == right
            }
            _ => false,
        }
    }

    /// Numbers are equal when their error bounds overlap.
    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        match (self, other) {
            (Number::Integer(left), Number::Integer(right)) => left.cmp(&right),
            _ => match (self.ball(), other.ball()) {
                (left, right) if left.hi() < right.lo() => Ordering::Less,
                (left, right) if left.lo() > right.hi() => Ordering::Greater,
                _ => Ordering::Equal,
            },
        }
    }

    /// As [`compare`](Self::compare), for a decision: it gives up if the bounds overlap only because
    /// they have grown wide.
    #[inline]
    pub fn order(self, other: Self) -> Result<Ordering, Stop> {
        let order = self.compare(other);
        if order.is_ne() || matches!((self, other), (Number::Integer(_), Number::Integer(_))) {
            return Ok(order);
        }
        let (left, right) = (self.ball(), other.ball());
        let difference = Ball { value: left.value - right.value, error: left.error + right.error };
        let terms = [left, right].into_iter().map(|ball| (Ball::whole(1), ball));
        if difference.is_rounding_of(terms, false) {
            return Ok(order);
        }
        let error = difference.error;
        let message = format!("precision was lost: {self} and {other} are in doubt by {error:.1e}");
        Err(fault::limit(message).into())
    }

    /// Whether it differs from zero only by rounding.
    #[inline]
    pub fn is_zero(self) -> bool {
        match self {
            Number::Integer(whole) => whole == 0,
            Number::Float { value, error } => {
                value.abs() <= error && !Ball { value, error }.is_too_wide_for_zero()
            }
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Number::Integer(whole) if whole != i64::MIN => Number::Integer(-whole),
            _ => self.ball().negated().into(),
        }
    }

    /// A sum. Adding zero, as forms often do, adds no error.
    #[inline]
    pub fn plus(self, other: Self) -> Result<Self, Stop> {
        match (self, other) {
            (Number::Integer(0), number) | (number, Number::Integer(0)) => Ok(number),
            _ => Number::apply(Operator::Add, self, other),
        }
    }

    /// A product. A factor of one or minus one adds no error.
    #[inline]
    pub fn times(self, other: Self) -> Result<Self, Stop> {
        match (self, other) {
            (Number::Integer(1), number) | (number, Number::Integer(1)) => Ok(number),
            (Number::Integer(-1), number) | (number, Number::Integer(-1)) => Ok(number.negated()),
            _ => Number::apply(Operator::Multiply, self, other),
        }
    }

    /// The result of an operation, which fails where it is undefined. One that takes one operand
    /// ignores `right`.
    #[inline]
    pub fn apply(operator: Operator, left: Self, right: Self) -> Result<Self, Stop> {
        if let (Number::Integer(left), Number::Integer(right)) = (left, right)
            && let Some(result) = on_integers(operator, left, right)
        {
            return Ok(Number::Integer(result));
        }
        on_floats(operator, left, right)
    }

    /// The shortest decimal that is well within its error, or else the nearest of `most` digits.
    pub fn rounded(self, most: usize) -> Self {
        let Number::Float { value, error } = self else { return self };
        let to = |digits: usize| format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
        let is_near = |short: &f64| (short - value).abs() <= (error / 8.0).min(value.abs() * 1e-11);
        let short = (1..most).map(to).find(is_near).unwrap_or_else(|| to(most));
        let is_noise = self.is_zero() && error < 1e-6;
        Number::Float { value: if is_noise { 0.0 } else { short }, error }
    }

    #[inline]
    fn ball(self) -> Ball {
        match self {
            Number::Integer(whole) if whole.unsigned_abs() <= 1 << 53 => Ball::exact(whole as f64),
            Number::Integer(whole) => Ball::nearest(whole as f64),
            Number::Float { value, error } => Ball { value, error },
        }
    }
}

impl From<Ball> for Number {
    #[inline]
    fn from(Ball { value, error }: Ball) -> Self {
        if error == 0.0 && value.abs() < INTEGER_LIMIT && value as i64 as f64 == value {
            Number::Integer(value as i64)
        } else {
            Number::Float { value, error }
        }
    }
}

/// The result, if it is an `i64`.
#[inline(always)]
pub(super) fn on_integers(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => (left.checked_rem(right)? == 0).then(|| left / right),
        Operator::Remainder => left.checked_rem_euclid(right),
        Operator::DivFloor => left.checked_div_euclid(right),
        Operator::Power => left.checked_pow(right.try_into().ok()?),
        Operator::Min => Some(left.min(right)),
        Operator::Max => Some(left.max(right)),
        Operator::Negate => left.checked_neg(),
        Operator::Function(Unary::Abs) => left.checked_abs(),
        Operator::Function(Unary::Sqrt) => left.checked_isqrt().filter(|root| root * root == left),
        _ => None,
    }
}

#[inline(never)]
fn on_floats(operator: Operator, left: Number, right: Number) -> Result<Number, Stop> {
    let (a, b) = (left.ball(), right.ball());
    let result = match operator {
        Operator::Negate => return Ok(left.negated()),
        Operator::Add => a.plus(&b).map(Some),
        Operator::Subtract => a.minus(&b).map(Some),
        Operator::Multiply => a.times(&b).map(Some),
        Operator::Divide | Operator::Remainder | Operator::DivFloor if right.is_zero() => {
            return Err(Stop::Fail);
        }
        Operator::Divide => a.over(&b),
        Operator::Remainder => divide(&a, &b.magnitude()).map(|parts| Some(parts?.1)),
        Operator::DivFloor => divide(&a, &b.magnitude()).map(|parts| {
            parts.map(|(count, _)| if b.value < 0.0 { count.negated() } else { count })
        }),
        Operator::Power => a.power(&b),
        Operator::Min | Operator::Max => match left.compare(right) {
            Ordering::Equal => Ok(a.hull(&b).or(Some(a))),
            order => {
                return Ok(if order.is_lt() == (operator == Operator::Min) { left } else { right });
            }
        },
        Operator::Function(function) => a.apply(function),
    };
    match result {
        Ok(Some(ball)) if ball.error.is_finite() => Ok(ball.into()),
        Ok(_) => {
            let name = operator.name();
            Err(fault::limit(format!(
                "rounding errors leave the result of `{name}` on {left} open"
            ))
            .into())
        }
        Err(contradiction) => Err(contradiction.into()),
    }
}

impl From<Contradiction> for Stop {
    fn from(contradiction: Contradiction) -> Self {
        if contradiction.is_limit() {
            fault::limit(contradiction.to_string()).into()
        } else {
            Stop::Fail
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Integer(whole) => whole.fmt(formatter),
            Number::Float { .. } => self.ball().fmt(formatter),
        }
    }
}
