//! Very small and very large quantities, and very large systems.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use propagators::prelude::*;
use propagators::{Error, ErrorKind};

use crate::all;
use crate::counting::bytes_allocated_by;

#[test]
fn two_capacitors_have_two_solutions() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let a, b: Real;
        a > 0; b > 0;
        a + b == 100e-12;
        a*b/(a + b) == 21e-12;
    })?;
    let found = all(net.search([t.a, t.b]))?;
    let mut pairs: Vec<_> = found.iter().filter_map(|one| one.values(&[t.a, t.b])).collect();
    pairs.sort_by(|one, other| one[0].total_cmp(&other[0]));
    let expected = [30e-12, 70e-12, 70e-12, 30e-12];
    assert!(found.len() == 2 && pairs.len() == 2, "{found:?}");
    assert!(pairs.concat().iter().zip(expected).all(|(one, other)| (one - other).abs() < 1e-24));
    Ok(())
}

#[test]
fn a_tiny_minimum_is_found_in_any_range() -> Result<(), Error> {
    for range in [1e-16..=1e-12, 0.0..=1.0, f64::NEG_INFINITY..=f64::INFINITY] {
        let mut net = Network::new();
        let s = net.cell::<Interval>("s");
        net.tell(s, range)?;
        let best = net.search(s).minimize(propagators::expr::pow(s - 1e-14, 2))?;
        assert!(best.is_optimal() && (best.content(s).lo() - 1e-14).abs() < 1e-20, "{best:?}");
    }
    Ok(())
}

#[test]
fn a_well_in_metres_and_joules_has_its_depth() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let r: Interval in 1e-10..=1e-8;
        let energy: Interval;
        energy == 4*1.65e-21*((3.4e-10/r)^12 - (3.4e-10/r)^6);
    })?;
    let best = net.search(t.r).minimize(t.energy)?;
    let depth = best.content(t.energy);
    assert!(best.is_optimal() && depth.contains(-1.65e-21) && depth.width() < 2e-30, "{depth}");
    let coarse = net.search(t.r).precision(1e-22).minimize(t.energy)?;
    let depth = coarse.content(t.energy);
    assert!(depth.contains(-1.65e-21) && (1e-23..=1e-22).contains(&depth.width()), "{depth}");
    Ok(())
}

#[test]
fn an_optimum_of_zero_ends_the_search() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x, y, z: Interval in -1..=2;
        let bowl: Interval;
        bowl == x^2 - x*y + y^2 - y*z + z^2;
    })?;
    let best = net.search([t.x, t.y, t.z]).dead_end_limit(100_000).minimize(t.bowl)?;
    let least = best.content(t.bowl);
    assert!(best.is_optimal() && least.contains(0.0) && least.width() <= 1e-9, "{least}");
    Ok(())
}

#[test]
fn a_large_system_stops_within_its_first_box() -> Result<(), Error> {
    let (mut net, n) = (Network::new(), 200);
    let t = network!(net, {
        let v: [Interval; n] in -10..=10;
        for i in 0..n { v[i]*v[(i + 1) % n] + sin(v[(7*i + 3) % n]) + 0.01*sum(v) == 1; }
    })?;
    let mut firings = 0;
    let search = net.search(&t.v).on_progress(|progress| firings = progress.effort.firings);
    let error = search.time_limit(Duration::from_millis(200)).first().unwrap_err();
    // One round of shaving on the first box takes more.
    assert!(error.kind() == ErrorKind::Limit && firings < 5_000_000, "{error} after {firings}");

    let flag = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(20));
            flag.store(true, Ordering::Relaxed);
        });
        let error = net.search(&t.v).cancel_on(&flag).minimize(t.v[0]).unwrap_err();
        assert_eq!(error.to_string(), "the search was cancelled");
    });
    Ok(())
}

#[test]
fn a_large_system_is_not_read_once_the_search_has_to_stop() -> Result<(), Error> {
    let (mut net, n) = (Network::new(), 200);
    let t = network!(net, {
        let v: [Interval; n] in -10..=10;
        for i in 0..n { v[i]*v[(i + 1) % n] + sin(v[(7*i + 3) % n]) + 0.01*sum(v) == 1; }
    })?;
    let flag = AtomicBool::new(true);
    for is_timed in [false, true] {
        let bytes = bytes_allocated_by(|| {
            let search = net.search(&t.v);
            let search =
                if is_timed { search.time_limit(Duration::ZERO) } else { search.cancel_on(&flag) };
            assert_eq!(search.first().unwrap_err().kind(), ErrorKind::Limit);
        });
        // One copy of the coefficients takes more.
        assert!(bytes < n * n * size_of::<Interval>(), "{bytes} bytes");
    }
    Ok(())
}
