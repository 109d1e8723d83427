//! A search on `Real` ends by itself, with its roots or with those found and a limit error.

use propagators::prelude::*;
use propagators::{Error, ErrorKind};

/// A fiftieth of the default `Limits::roots`, to keep the tests short.
const LITTLE: u64 = 40_000;

/// The values of the first cell in order, the error that comes after them, and the firings.
fn list(net: &mut Network, cells: &[Cell<Real>]) -> (Vec<f64>, Option<Error>, u64) {
    let (mut roots, mut end, mut firings) = (Vec::new(), None, 0);
    for found in net.search(cells).on_progress(|now| firings = now.effort.firings).all() {
        assert!(end.is_none(), "{found:?} after {end:?}");
        match found {
            Ok(solution) => roots.push(solution.value(cells[0]).expect("a value")),
            Err(error) => end = Some(error),
        }
    }
    assert!(end.as_ref().is_none_or(|error| error.kind() == ErrorKind::Limit), "{end:?}");
    roots.sort_by(f64::total_cmp);
    (roots, end, firings)
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = |(one, other): (&f64, &f64)| (one - other).abs() < 1e-9;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

#[test]
fn a_difference_that_only_tends_to_zero_is_given_up() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x: Real;
        x >= 0;
        sqrt(x ^ 2 + 1) - x == 0;
    })?;
    let (roots, end, _) = list(&mut net, &[t.x]);
    assert!(roots.is_empty() && end.is_some_and(|end| end.to_string().contains("where x is")));

    net.limits_mut().roots = LITTLE;
    let t =
        network!(net, { let x, y: Real; x >= 0; sqrt(x^2 + y^2) == x; y^3 + y == 2 + 1/(1 + x); })?;
    let (roots, end, _) = list(&mut net, &[t.x, t.y]);
    assert!(roots.is_empty() && end.is_some());
    Ok(())
}

#[test]
fn an_expanded_quadruple_root_is_within_the_limit() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x: Real;
        x ^ 4 - 4 * x ^ 3 + 6 * x ^ 2 - 4 * x + 1 == 0;
    })?;
    let (roots, end, _) = list(&mut net, &[t.x]);
    assert!(roots == [1.0] && end.is_none(), "{roots:?}, {end:?}");
    Ok(())
}

#[test]
fn a_region_that_takes_all_the_work_hides_no_simple_root() -> Result<(), Error> {
    let mut net = Network::new();
    net.limits_mut().roots = LITTLE;
    let t = network!(net, {
        let x: Real;
        (x ^ 6 - 6 * x ^ 5 + 15 * x ^ 4 - 20 * x ^ 3 + 15 * x ^ 2 - 6 * x + 1)
            * (x + 2.1)
            * (x - 5.3)
            * (x - 70.7)
            == 0;
    })?;
    let (roots, end, _) = list(&mut net, &[t.x]);
    assert_near(&roots, &[-2.1, 5.3, 70.7]);
    assert!(end.is_some_and(|end| end.to_string().contains("Limits::roots")));
    Ok(())
}

#[test]
fn the_limit_is_not_spent_again_under_every_choice() -> Result<(), Error> {
    let mut net = Network::new();
    net.limits_mut().roots = LITTLE;
    let t = network!(net, {
        let n: Int in 1..=50;
        let x: Real;
        x >= 0;
        sqrt(x^2 + (n as Real)) - x == 0;
    })?;
    let mut firings = 0;
    let search = net.search(t.n).and(t.x).on_progress(|now| firings = now.effort.firings);
    assert_eq!(search.count().unwrap_err().kind(), ErrorKind::Limit);
    net.set(t.n, 1)?;
    let (.., for_one) = list(&mut net, &[t.x]);
    assert!(firings < 3 * for_one, "{firings} against {for_one}");
    Ok(())
}

#[test]
fn more_work_lists_more_roots() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x: Real in 1..=10_000; sin(x) == 0; })?;
    let all: Vec<_> = (1..=3183).map(|turn| f64::from(turn) * std::f64::consts::PI).collect();
    let (roots, end, _) = list(&mut net, &[t.x]);
    assert_near(&roots, &all);
    assert!(end.is_none());

    net.limits_mut().roots = 2_000;
    let (roots, end, _) = list(&mut net, &[t.x]);
    assert!(end.is_some() && (50..all.len()).contains(&roots.len()), "{}", roots.len());
    assert_near(&roots[..50], &all[..50]);
    Ok(())
}

#[test]
fn a_search_that_keeps_finding_roots_goes_on() -> Result<(), Error> {
    let (mut net, n) = (Network::new(), 6);
    let t = network!(net, {
        let v: [Real; n] in -10..=10;
        for i in 0..n { v[i]*v[(i + 1) % n] + sin(v[(7*i + 3) % n]) + 0.01*sum(v) == 1; }
    })?;
    let (all, ..) = list(&mut net, &t.v);
    // The whole list takes more than this allows without refunds.
    net.limits_mut().roots = 200_000;
    let (roots, end, _) = list(&mut net, &t.v);
    assert!(end.is_none() && roots.len() > 10 && roots == all, "{end:?}");
    Ok(())
}

#[test]
fn broyden_banded_is_far_within_the_limit() -> Result<(), Error> {
    let (mut net, n) = (Network::new(), 20_usize);
    net.limits_mut().roots /= 10;
    let t = network!(net, {
        let x: [Real; n] in -100..=100;
        for i in 0..n {
            1 + x[i]*(2 + 5*x[i]^2)
                == sum(x[j]*(1 + x[j]) for j in { (i.saturating_sub(5)..n.min(i + 2)).filter(|&j| j != i) });
        }
    })?;
    let (roots, end, _) = list(&mut net, &t.x);
    assert_near(&roots, &[-0.428_302_863_6]);
    assert!(end.is_none());
    Ok(())
}
