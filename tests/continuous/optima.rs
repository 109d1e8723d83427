//! Global minima and maxima.

use std::f64::consts::{E, SQRT_2};

use propagators::prelude::*;
use propagators::{Error, ErrorKind, Solution};

use crate::random::Random;
use crate::seeds;

/// The objective is proven to be `expected`, to the default precision.
#[track_caller]
fn assert_optimum(best: &Solution, objective: Cell<Interval>, expected: f64) {
    let range = *best.content(objective);
    assert!(best.is_optimal() && best.is_proven(), "{best:?}");
    assert!(
        (range - expected).abs().lo() <= 1e-13 && range.width() <= 1e-9,
        "{range} for {expected}"
    );
}

#[test]
fn the_objective_encloses_the_optimum_at_any_precision() -> Result<(), Error> {
    for (slope, precision) in
        [1e3, 70.0, 2.5].into_iter().flat_map(|it| [1e-3, 1e-6].map(|to| (it, to)))
    {
        let mut net = Network::new();
        let t = network!(net, { let x, z: Interval; x in 1e-6..=1; z == slope*x + 1/(slope*x); })?;
        let best = net.search(t.x).precision(precision).minimize(t.z)?;
        assert!(
            best.content(t.z).contains(2.0) && best.is_proven(),
            "{slope} {precision}: {best:?}"
        );
    }
    Ok(())
}

#[test]
fn a_parabola_needs_no_range() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x, y: Interval; y == x^2 - 2*x; })?;
    let best = net.search(t.x).minimize(t.y)?;
    assert_optimum(&best, t.y, -1.0);
    assert!((best.content(t.x).lo() - 1.0).abs() < 1e-4);
    let coarse = *net.search(t.x).precision(1e-3).minimize(t.y)?.content(t.y);
    assert!(coarse.contains(-1.0) && coarse.width() <= 1e-3);
    assert_eq!(net.search(t.x).maximize(t.y).unwrap_err().kind(), ErrorKind::Unbounded);
    assert_eq!(net.search(t.x).minimize(t.x).unwrap_err().kind(), ErrorKind::Unbounded);
    Ok(())
}

#[test]
fn the_classic_multimodal_functions() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x, y: Interval in -3..=3;
        let camel: Interval;
        camel == 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4;
    })?;
    let best = net.search([t.x, t.y]).minimize(t.camel)?;
    assert_optimum(&best, t.camel, -1.031_628_453_489_877_4);
    assert!((best.content(t.y).lo().abs() - 0.712_656).abs() < 1e-4);

    let t = network!(net, {
        let x: [Interval; 4] in -4..=5.12;
        let rastrigin: Interval;
        rastrigin == 40 + sum(x[i]^2 - 10*cos(6.283185307179586*x[i]) for i in 0..4);
    })?;
    assert_optimum(&net.search(&t.x).minimize(t.rastrigin)?, t.rastrigin, 0.0);

    let t = network!(net, { let x, y, banana: Interval; banana == 100*(y - x^2)^2 + (1 - x)^2; })?;
    assert_optimum(&net.search([t.x, t.y]).minimize(t.banana)?, t.banana, 0.0);
    Ok(())
}

#[test]
fn an_optimum_on_a_constraint() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x, y, z, s: Interval; x^2 + y^2 + z^2 <= 1; s == x + 2*y + 2*z; })?;
    let best = net.search([t.x, t.y, t.z]).maximize(t.s)?;
    assert_optimum(&best, t.s, 3.0);
    assert!(best.effort().decisions < 3_000, "{:?}", best.effort());

    let t = network!(net, { let x, y, s: Interval; x^2 + y^2 == 1; s == x + y; })?;
    assert_optimum(&net.search([t.x, t.y]).minimize(t.s)?, t.s, -SQRT_2);

    let t = network!(net, {
        let x, y: Interval in 0..=3;
        let profit: Interval;
        x + y <= 4; x + 3*y <= 6; profit == 3*x + 2*y;
    })?;
    assert_optimum(&net.search([t.x, t.y]).maximize(t.profit)?, t.profit, 11.0);

    let t = network!(net, {
        let x: Interval;
        x ^ 3 - 2 * x == 0;
    })?;
    assert_optimum(&net.search(t.x).maximize(t.x)?, t.x, SQRT_2);
    Ok(())
}

/// Problem 71 of Hock and Schittkowski has an active bound, an inequality and an equation.
#[test]
fn an_optimum_on_several_constraints() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let a, b, c, d: Interval in 1..=5;
        let cost: Interval;
        a*b*c*d >= 25;
        a^2 + b^2 + c^2 + d^2 == 40;
        cost == a*d*(a + b + c) + c;
    })?;
    let best = net.search([t.a, t.b, t.c, t.d]).dead_end_limit(3000).minimize(t.cost)?;
    assert!(best.is_optimal() && best.is_proven());
    assert!((best.content(t.cost).lo() - 17.014_017_29).abs() < 1e-7, "{best:?}");
    Ok(())
}

#[test]
fn kinks_and_the_edge_of_a_domain() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x: Interval in -5..=5; let y: Interval; y == abs(3*x - 1) + x; })?;
    assert_optimum(&net.search(t.x).minimize(t.y)?, t.y, 1.0 / 3.0);
    let t = network!(net, { let x: Interval in -5..=5; let y: Interval; y == sqrt(x - 1) + x; })?;
    assert_optimum(&net.search(t.x).minimize(t.y)?, t.y, 1.0);
    let t = network!(net, { let x: Interval in 0..=5; let y: Interval; y == x*ln(x); })?;
    assert!((net.search(t.x).minimize(t.y)?.content(t.y).lo() + 1.0 / E).abs() < 1e-9);
    Ok(())
}

#[test]
fn sums_of_waves_have_the_least_value_that_sampling_finds() -> Result<(), Error> {
    for seed in seeds(25) {
        let mut random = Random(seed);
        let waves = [(); 4].map(|()| [(); 3].map(|()| 1.0 + random.below(7) as f64));
        let f = |x: f64| waves.iter().map(|[a, b, c]| a * (b * x + c).sin()).sum::<f64>() + x / 4.0;
        let least_on = |from: f64, to: f64| {
            let samples = (0..=4000).map(|step| from + (to - from) * f64::from(step) / 4000.0);
            samples.min_by(|&one, &other| f(one).total_cmp(&f(other))).unwrap()
        };
        let rough = least_on(-5.0, 5.0);
        let expected = f(least_on((rough - 0.003).max(-5.0), (rough + 0.003).min(5.0)));

        let mut net = Network::new();
        let t = network!(net, {
            let x: Interval in -5..=5;
            let y: Interval;
            y == sum(waves[i][0]*sin(waves[i][1]*x + waves[i][2]) for i in 0..4) + x/4;
        })?;
        let best = net.search(t.x).minimize(t.y)?;
        let (range, reached) = (best.content(t.y), f(best.content(t.x).lo()));
        assert!(best.is_optimal() && best.is_proven() && range.width() <= 1e-9, "seed {seed}");
        assert!(range.lo() <= expected + 1e-13 && (reached - expected).abs() < 1e-8, "seed {seed}");
    }
    Ok(())
}

#[test]
fn a_limit_gives_the_best_so_far() -> Result<(), Error> {
    let mut net = Network::new();
    let t =
        network!(net, { let x: Interval in -50..=50; let y: Interval; y == x*sin(x) + sin(7*x); })?;
    let mut costs = Vec::new();
    let search = net.search(t.x).on_progress(|progress| {
        costs.extend(progress.improvement.map(|better| better.content(t.y).hi()));
    });
    let best = search.minimize(t.y)?;
    assert!(costs.len() > 1 && costs.is_sorted_by(|one, next| one > next));
    let early = net.search(t.x).dead_end_limit(1).minimize(t.y)?;
    assert!(!early.is_optimal() && early.content(t.y).hi() >= best.content(t.y).lo());
    Ok(())
}
