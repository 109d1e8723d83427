//! Powers, roots and logarithms of [`Ball`]s.

use std::cmp::Ordering;

use super::Ball;
use super::elementary::{NOT_NEGATIVE, apply};
use crate::reals::interval::pow::pow;
use crate::reals::scalar::{Point, Roots, division_by_zero};
use crate::{Contradiction, Unary};

/// The whole number in a ball, if it has just one.
fn whole_in(ball: Ball) -> Option<f64> {
    Some(ball.nearest_whole()?.value).filter(|whole| (whole - ball.value).abs() <= ball.error)
}

fn is_odd(whole: f64) -> bool {
    whole % 2.0 != 0.0
}

/// `base^exponent` for a whole exponent, if that is a float.
fn exact_power(base: f64, exponent: f64) -> Option<f64> {
    let count = Some(exponent.abs()).filter(|&count| count <= 1100.0)? as u32;
    let step = |left: Ball, right: Ball| left.product(right).ok().filter(|ball| ball.is_exact());
    let mut power = Ball::whole(1);
    for bit in (0..u32::BITS - count.leading_zeros()).rev() {
        power = step(power, power)?;
        if count >> bit & 1 == 1 {
            power = step(power, Ball::exact(base))?;
        }
    }
    if exponent < 0.0 { Ball::whole(1).quotient(power).ok()??.compact() } else { Some(power.value) }
}

/// `base^exponent` for a whole exponent.
pub(super) fn whole_power(base: Ball, exponent: f64) -> Result<Option<Ball>, Contradiction> {
    if let Some(power) = base.compact().and_then(|base| exact_power(base, exponent)) {
        return Ok(Some(Ball::exact(power)));
    }
    let wide = base.widened();
    let at = |argument| {
        if exponent == 2.0 { argument * argument } else { pow(argument, exponent) }
    };
    match wide.sign() {
        _ if exponent == 0.0 => Ok(Some(Ball::whole(1))),
        Some(Ordering::Equal) if exponent < 0.0 => Err(division_by_zero()),
        Some(Ordering::Equal) => Ok(Some(base)),
        None if exponent < 0.0 => Ok(None),
        None => Ball::spanning(at(base.value), [at(wide.lo()), 0.0, at(wide.hi())]).map(Some),
        Some(_) => base.mapped(f64::MIN..=f64::MAX, at).map(Some),
    }
}

pub(super) fn power(base: Ball, exponent: Ball) -> Result<Option<Ball>, Contradiction> {
    match (base.sign(), whole_in(exponent)) {
        (Some(Ordering::Less), Some(whole)) => whole_power(base, whole),
        (_, Some(whole)) if exponent.is_exact() => whole_power(base, whole),
        (Some(Ordering::Less), None) if exponent.nearest_whole().is_none() => Ok(None),
        (Some(Ordering::Less), None) => {
            Err(Contradiction::because(format!("({base})^{exponent} is undefined")))
        }
        (Some(Ordering::Equal), _) => match exponent.sign() {
            Some(Ordering::Less) => Err(division_by_zero()),
            sign => Ok(sign.map(|_| base)),
        },
        _ if exponent == Ball::exact(0.5) => apply(Unary::Sqrt, base),
        _ => real_power(base, exponent),
    }
}

/// `base^exponent` for a base that is not negative. It is monotone in each argument.
fn real_power(base: Ball, exponent: Ball) -> Result<Option<Ball>, Contradiction> {
    let (x, y) = (base.widened(), exponent.widened());
    if base == Ball::whole(1) {
        return Ok(Some(base));
    }
    if x.lo() <= 0.0 && y.lo() <= 0.0 {
        return Ok(None);
    }
    let at = |(x, y): (f64, f64)| pow(x.max(0.0), y);
    let corners = [(x.lo(), y.lo()), (x.lo(), y.hi()), (x.hi(), y.lo()), (x.hi(), y.hi())];
    Ball::spanning(at((x.value, y.value)), corners.map(at)).map(Some)
}

/// The root of the whole, positive `degree` of a ball that is not negative.
fn whole_root(ball: Ball, degree: f64) -> Result<Ball, Contradiction> {
    let at = |argument: f64| {
        if degree == 2.0 {
            return argument.sqrt();
        }
        // A Newton step takes out the error of rounding `1/degree`.
        let guess = pow(argument, degree.recip());
        let step = guess * (pow(guess, degree) / argument - 1.0) / degree;
        if step.is_finite() { guess - step } else { guess }
    };
    match ball.compact().map(at).filter(|&root| exact_power(root, degree) == Some(ball.value)) {
        Some(root) => Ok(Ball::exact(root)),
        None => ball.mapped(NOT_NEGATIVE, at),
    }
}

pub(super) fn bases(exponent: Ball, result: Ball) -> Result<Option<Roots<Ball>>, Contradiction> {
    let (whole, one) = (whole_in(exponent), Ball::whole(1));
    let is_negative = result.sign() == Some(Ordering::Less);
    let has_no_root = is_negative && !whole.is_some_and(is_odd);
    if exponent.nearest_whole().is_none() {
        return Ok(None);
    } else if result.is_zero() {
        return Ok(Some(Roots::of((exponent.value > 0.0).then_some(result))));
    } else if has_no_root {
        return Ok(Some(Roots::of([])));
    }
    let size = match whole.filter(|_| exponent.is_exact()) {
        Some(degree) if degree > 0.0 => Some(whole_root(result.magnitude(), degree)?),
        Some(degree) => one.quotient(whole_root(result.magnitude(), -degree)?)?,
        None => one
            .quotient(exponent)?
            .map_or(Ok(None), |inverse| power(result.magnitude(), inverse))?,
    };
    Ok(size.map(|size| match whole {
        // The result may have either sign, and so may its root.
        Some(_) if result.sign().is_none() => Roots::of([Ball { value: 0.0, error: size.hi() }]),
        Some(whole) if !is_odd(whole) => Roots::plus_or_minus(size),
        _ => Roots::of([if is_negative { size.negated() } else { size }]),
    }))
}

/// The `y` with `base^y == result`, both being positive.
pub(super) fn logarithm(base: Ball, result: Ball) -> Result<Option<Ball>, Contradiction> {
    let (Some(top), Some(bottom)) = (apply(Unary::Ln, result)?, apply(Unary::Ln, base)?) else {
        return Ok(None);
    };
    let is_exact = |whole: &f64| {
        base.is_exact()
            && result.is_exact()
            && exact_power(base.value, *whole) == Some(result.value)
    };
    Ok(top
        .quotient(bottom)?
        .map(|ratio| whole_in(ratio).filter(is_exact).map_or(ratio, Ball::exact)))
}
