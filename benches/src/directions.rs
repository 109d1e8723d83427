//! Compiled directions, beside what a careful programmer would write by hand.

use std::hint::black_box;

use propagators::prelude::*;

use crate::measure::{Sample, time};
use crate::{Outcome, report};

const CALLS: usize = 1000;

network! {
    struct Lens(f: Real, near: Real, far: Real) {
        near > 0;
        1/f == 1/near + 1/far;
        fn far(f, near) -> far;
    }

    struct Loan(principal: Real, rate: Real, months: Real, payment: Real) {
        rate in 1e-9..=1;
        payment == principal*rate / (1 - (1 + rate)^-months);
        fn payment(principal, rate, months) -> payment;
        fn rate(principal, months, payment) -> rate;
    }

    struct Return(rate: Real, outlay: Real) {
        rate in -0.99..=10;
        outlay == 144/(1 + rate) + 371/(1 + rate)^2 + 200/(1 + rate)^3;
        fn rate(outlay) -> rate;
    }
}

fn require(holds: bool, cause: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(cause) }
}

/// Whether a number with this rounding error has a correct digit, which an infinite one has not.
fn has_digit(value: f64, error: f64) -> bool {
    8.0 * error < value.abs()
}

fn far(f: f64, near: f64) -> Result<f64, &'static str> {
    require(f.is_finite() && near.is_finite(), "not finite")?;
    require(near > 0.0, "out of range")?;
    let (total, part) = (1.0 / f, 1.0 / near);
    let (power, error) = (total - part, f64::EPSILON * (total.abs() + part));
    require(has_digit(power, error), "division by zero, or overflow")?;
    let far = 1.0 / power;
    require(far.is_finite(), "overflow").map(|()| far)
}

fn payment(principal: f64, rate: f64, months: f64) -> Result<f64, &'static str> {
    require(principal.is_finite() && rate.is_finite() && months.is_finite(), "not finite")?;
    require((1e-9..=1.0).contains(&rate), "out of range")?;
    let left = (1.0 + rate).powf(-months);
    let (repaid, error) = (1.0 - left, f64::EPSILON * left * (1.0 + months.abs()));
    require(has_digit(repaid, error), "division by zero, or overflow")?;
    let payment = principal * rate / repaid;
    require(payment.is_finite(), "overflow").map(|()| payment)
}

/// Newton's method inside a bracket, from the secant's guess.
fn rate(principal: f64, months: f64, payment: f64) -> Result<f64, &'static str> {
    require(principal.is_finite() && months.is_finite() && payment.is_finite(), "not finite")?;
    let excess = |rate: f64| {
        let left = (1.0 + rate).powf(-months);
        let due = principal * rate / (1.0 - left);
        (due - payment, due / rate - due * months * left / ((1.0 + rate) * (1.0 - left)))
    };
    let (mut low, mut high) = (1e-9, 1.0);
    let (at_low, at_high) = (excess(low).0, excess(high).0);
    require(at_low <= 0.0 && at_high >= 0.0, "no root")?;
    let mut rate = low + (high - low) * at_low / (at_low - at_high);
    for _ in 0..100 {
        let (value, slope) = excess(rate);
        let next = rate - value / slope;
        if (next - rate).abs() <= 1e-10 * rate {
            return Ok(next);
        }
        *(if value < 0.0 { &mut low } else { &mut high }) = rate;
        rate = if low < next && next < high { next } else { low.midpoint(high) };
    }
    Err("no convergence")
}

/// Every argument is hidden from the optimiser at each call, or it would work out once what
/// depends only on those that stay the same.
fn calls<const N: usize, E>(
    arguments: fn(f64) -> [f64; N],
    mut function: impl FnMut([f64; N]) -> Result<f64, E>,
) -> Outcome<Sample> {
    let inputs: Vec<_> =
        (0..CALLS).map(|call| arguments(1.0 + call as f64 / CALLS as f64)).collect();
    let mut all =
        || black_box(&inputs).iter().map(|&input| function(input).unwrap_or(f64::NAN)).sum();
    Ok(time(|| Ok(all()))?.per(CALLS))
}

pub fn run() -> Outcome {
    let lenses = |x| [0.05, x];
    let rates = |x| [200_000.0, x / 200.0, 360.0];
    let payments = |x| [200_000.0, 360.0, x * 1e3];
    let rows = [
        (
            "A closed-form direction: a lens",
            calls(lenses, |[f, near]| Lens::far(f, near))?,
            calls(lenses, |[f, near]| far(f, near))?,
            1.2,
        ),
        (
            "A closed-form direction: a payment",
            calls(rates, |[p, r, n]| Loan::payment(p, r, n))?,
            calls(rates, |[p, r, n]| payment(p, r, n))?,
            1.2,
        ),
        (
            "A Newton direction: a rate",
            calls(payments, |[p, n, m]| Loan::rate(p, n, m))?,
            calls(payments, |[p, n, m]| rate(p, n, m))?,
            1.5,
        ),
    ];
    rows.into_iter().try_for_each(|(work, ours, by_hand, most)| {
        report::compare(work, ours, "hand-written", by_hand, Some(most)).map(drop)
    })?;

    // Nobody would write the proof that the root is alone by hand.
    let mut net = Network::new();
    let cells = Return::new(&mut net)?;
    let outlays = |x| [300.0 * x];
    let live = calls(outlays, |[outlay]| {
        net.set(cells.outlay, outlay).map(|()| net.value(cells.rate).unwrap_or(f64::NAN))
    })?;
    let ours = calls(outlays, |[outlay]| Return::rate(outlay))?;
    let work = "A searching direction: a rate of return";
    report::compare(work, ours, "the live network", live, None).map(drop)
}
