//! Powers and roots. All are exact: `2^-1` and `sqrt(2)` have no whole value.

use super::Span;
use crate::Contradiction;
use crate::model::int::view::INFINITY;

/// From this exponent up, only -1, 0 and 1 have powers in `i64`, so only parity matters.
const LARGE: i128 = 64;

pub(in crate::model::int) fn square([base, square]: &mut [Span; 2]) -> Result<(), Contradiction> {
    fixed_power(base, 2, square)
}

pub(in crate::model::int) fn square_root(
    [square, root]: &mut [Span; 2],
) -> Result<(), Contradiction> {
    root.narrow(Span::at_least(0))?;
    fixed_power(root, 2, square)
}

/// Tries each exponent that behaves differently, and keeps what any of them allows.
pub(in crate::model::int) fn power(spans: &mut [Span; 3]) -> Result<(), Contradiction> {
    let [base, exponents, power] = *spans;
    let mut allowed = [Span::EMPTY; 3];
    let mut try_class = |class: Span, typical: i128, mut base: Span| {
        let (class, mut power) = (class.and(exponents), power);
        if !class.is_empty()
            && !base.is_empty()
            && fixed_power(&mut base, typical as u32, &mut power).is_ok()
        {
            allowed = [allowed[0].or(base), allowed[1].or(class), allowed[2].or(power)];
        }
    };
    for exponent in exponents.lo.max(0)..=exponents.hi.min(LARGE - 1) {
        try_class(Span::new(exponent, exponent), exponent, base);
    }
    let units = base.and(Span::new(1, 1).with_either_sign());
    for parity in 0..2 {
        try_class(with_parity(exponents.and(Span::at_most(-1)), parity), 2 + parity, units);
        try_class(with_parity(exponents.and(Span::at_least(LARGE)), parity), LARGE + parity, base);
    }
    if allowed[0].is_empty() && (base.lo, base.hi) == (0, 0) && exponents.hi < 0 {
        return Err(Contradiction::because("division by zero"));
    }
    spans.iter_mut().zip(allowed).try_for_each(|(span, allowed)| span.narrow(allowed))
}

fn with_parity(span: Span, parity: i128) -> Span {
    let step = |bound: i128| if bound.abs() == INFINITY { 0 } else { (bound ^ parity) & 1 };
    Span::new(span.lo + step(span.lo), span.hi - step(span.hi))
}

fn fixed_power(base: &mut Span, exponent: u32, power: &mut Span) -> Result<(), Contradiction> {
    if exponent == 0 {
        return power.narrow(Span::new(1, 1));
    }
    let raise =
        |span: Span| Span::new(span.lo.saturating_pow(exponent), span.hi.saturating_pow(exponent));
    let roots =
        |span: Span| Span::new(-floor_root(-span.lo, exponent), floor_root(span.hi, exponent));
    if exponent % 2 == 1 {
        power.narrow(raise(*base))?;
        base.narrow(roots(*power))
    } else {
        power.narrow(raise(base.sizes()))?;
        base.narrow(roots(*power).with_either_sign())
    }
}

/// The greatest number whose power, taken with its sign, is at most `value`.
fn floor_root(value: i128, exponent: u32) -> i128 {
    if value == INFINITY || value == 0 || exponent == 1 {
        return value;
    } else if value < 0 {
        return -floor_root(-value - 1, exponent) - 1;
    }
    // The estimate is below 2^50, so it is off by a few at most.
    let mut root = (value as f64).powf(f64::from(exponent).recip()) as i128;
    while root.saturating_pow(exponent) > value {
        root -= 1;
    }
    while (root + 1).saturating_pow(exponent) <= value {
        root += 1;
    }
    root
}
