//! The functions of one [`Ball`], forward and backward.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::RangeInclusive;

use super::ball::{ROUNDING, product_residual};
use super::{Ball, power};
use crate::reals::scalar::{Point, Roots};
use crate::{Contradiction, Unary};

impl Ball {
    /// With room for the rounding of the inverse function that an inexact argument came from.
    pub(super) fn widened(self) -> Self {
        if self.is_exact() {
            self
        } else {
            Self { error: self.error + ROUNDING * self.value.abs(), ..self }
        }
    }

    /// The least ball about `value` that holds the `extremes` of a library function.
    pub(super) fn spanning(
        value: f64,
        extremes: impl IntoIterator<Item = f64>,
    ) -> Result<Self, Contradiction> {
        let reach = |extreme: f64| (extreme - value).abs() + ROUNDING * extreme.abs();
        Self::rounded(value, extremes.into_iter().map(reach).fold(ROUNDING * value.abs(), f64::max))
    }

    /// The image of the part of the ball inside `domain`, under a function monotone there.
    pub(super) fn mapped(
        self,
        domain: RangeInclusive<f64>,
        function: impl Fn(f64) -> f64,
    ) -> Result<Self, Contradiction> {
        let at = |argument: f64| function(argument.clamp(*domain.start(), *domain.end()));
        let wide = self.widened();
        let ends = (!self.is_exact()).then(|| [at(wide.lo()), at(wide.hi())]);
        Self::spanning(at(self.value), ends.into_iter().flatten())
    }

    fn meets(self, range: RangeInclusive<f64>) -> bool {
        self.hi() >= *range.start() && self.lo() <= *range.end()
    }
}

const ALL: RangeInclusive<f64> = f64::MIN..=f64::MAX;
pub(super) const NOT_NEGATIVE: RangeInclusive<f64> = 0.0..=f64::MAX;
const UNIT: RangeInclusive<f64> = -1.0..=1.0;

/// The result at the arguments where it is a float.
fn exactly(operation: Unary, argument: f64) -> Option<f64> {
    match operation {
        Unary::Exp | Unary::Cos => (argument == 0.0).then_some(1.0),
        Unary::Sin | Unary::Tan | Unary::Asin | Unary::Atan => (argument == 0.0).then_some(0.0),
        Unary::Ln | Unary::Acos => (argument == 1.0).then_some(0.0),
        Unary::Log10 => {
            let places = libm::log10(argument).round();
            ((0.0..=22.0).contains(&places) && 10_u128.pow(places as u32) as f64 == argument)
                .then_some(places)
        }
        Unary::Sqrt => Some(argument.sqrt())
            .filter(|&root| root * root == argument && product_residual(root, root) == Some(0.0)),
        Unary::Abs | Unary::Power(_) => None,
    }
}

pub(super) fn apply(operation: Unary, x: Ball) -> Result<Option<Ball>, Contradiction> {
    if let Some(value) = x.compact().and_then(|argument| exactly(operation, argument)) {
        return Ok(Some(Ball::exact(value)));
    }
    let undefined = || Err(Contradiction::because(format!("{operation}({x}) is undefined")));
    let wide = x.widened();
    Ok(Some(match operation {
        Unary::Power(exponent) => return power::whole_power(x, exponent.into()),
        Unary::Abs => x.magnitude(),
        Unary::Sqrt if !x.meets(NOT_NEGATIVE) => return undefined(),
        Unary::Sqrt => x.mapped(NOT_NEGATIVE, f64::sqrt)?,
        Unary::Exp => x.mapped(ALL, libm::exp)?,
        Unary::Ln | Unary::Log10 if x.hi() <= 0.0 => return undefined(),
        Unary::Ln | Unary::Log10 if wide.lo() <= 0.0 => return Ok(None),
        Unary::Ln => x.mapped(NOT_NEGATIVE, libm::log)?,
        Unary::Log10 => x.mapped(NOT_NEGATIVE, libm::log10)?,
        Unary::Sin | Unary::Cos => {
            let (sine, cosine) = libm::sincos(x.value);
            let (value, slope) =
                if operation == Unary::Sin { (sine, cosine) } else { (cosine, sine) };
            let spread = (wide.error * (slope.abs() + wide.error)).min(2.0);
            Ball::rounded(value, spread + ROUNDING * value.abs())?
        }
        // The cosine changes no faster than its argument, so this finds every ball with a pole.
        Unary::Tan if libm::cos(x.value).abs() <= 2.0 * wide.error => return Ok(None),
        Unary::Tan => x.mapped(ALL, libm::tan)?,
        Unary::Asin | Unary::Acos if !x.meets(UNIT) => return undefined(),
        Unary::Asin => x.mapped(UNIT, libm::asin)?,
        Unary::Acos => x.mapped(UNIT, libm::acos)?,
        Unary::Atan => x.mapped(ALL, libm::atan)?,
    }))
}

pub(super) fn arguments(operation: Unary, y: Ball) -> Result<Option<Roots<Ball>>, Contradiction> {
    let by = |inverse, roots: &dyn Fn(Ball) -> Result<Roots<Ball>, Contradiction>| {
        apply(inverse, y)?.map(roots).transpose()
    };
    let only = |root| Ok(Roots::of([root]));
    let right_angle = FRAC_PI_2.next_up();
    let is_possible = match operation {
        Unary::Sqrt | Unary::Abs => y.sign() != Some(Ordering::Less),
        Unary::Exp => y.hi() > 0.0,
        Unary::Sin | Unary::Cos => y.meets(UNIT),
        Unary::Asin | Unary::Atan => y.meets(-right_angle..=right_angle),
        Unary::Acos => y.meets(0.0..=2.0 * right_angle),
        Unary::Power(_) | Unary::Ln | Unary::Log10 | Unary::Tan => true,
    };
    match operation {
        _ if !is_possible => Ok(Some(Roots::of([]))),
        Unary::Power(exponent) => power::bases(Ball::whole(exponent), y),
        Unary::Abs => Ok(Some(Roots::plus_or_minus(y))),
        Unary::Sqrt => by(Unary::Power(2), &only),
        Unary::Exp => by(Unary::Ln, &only),
        Unary::Ln => by(Unary::Exp, &only),
        Unary::Log10 => power::power(Ball::whole(10), y)?.map(only).transpose(),
        Unary::Asin => by(Unary::Sin, &only),
        Unary::Acos => by(Unary::Cos, &only),
        Unary::Atan => by(Unary::Tan, &only),
        Unary::Sin => by(Unary::Asin, &|angle| {
            Ok(Roots::of([angle, Ball::nearest(PI).minus(&angle)?]).repeating(Ball::nearest(TAU)))
        }),
        Unary::Cos => {
            by(Unary::Acos, &|angle| Ok(Roots::plus_or_minus(angle).repeating(Ball::nearest(TAU))))
        }
        Unary::Tan => by(Unary::Atan, &|angle| Ok(Roots::of([angle]).repeating(Ball::nearest(PI)))),
    }
}
