//! Each unknown of a block has its own scale, and only the roots that every relation allows count.

use std::f64::consts::PI;

use propagators::prelude::*;

use crate::{assert_close, assert_several};

network! {
    struct Mixed(x: Real, y: Real, p: Real, q: Real) {
        x in 0..=1e12; y in 0..=1;
        x + y^3 == p;
        y*exp(y) + 1e-12*x == q;
        fn solve(p, q) -> (x, y);
    }

    struct Twice(x: Real, y: Real, p: Real, q: Real) {
        x in 0..=1e12; y in -3..=3;
        x + y == p;
        y^2 + 1e-12*x == q;
        fn solve(p, q) -> (x, y);
    }

    struct Lines(a: Real, b: Real, c: Real, d: Real, e: Real, f: Real, x: Real, y: Real) {
        a*x + b*y == e;
        c*x + d*y == f;
        fn meet(a, b, c, d, e, f) -> (x, y);
    }

    struct Quadratic(a: Real, b: Real, c: Real, x: Real) {
        x >= 0;
        a*x^2 + b*x + c == 0;
        fn x(a, b, c) -> x;
    }

    struct Return(r: Real, a: Real, b: Real, c: Real, d: Real) {
        r in -0.99..=10;
        a + b/(1 + r) + c/(1 + r)^2 + d/(1 + r)^3 == 0;
        fn r(a, b, c, d) -> r;
    }

    struct Pole(r: Real, a: Real, b: Real, c: Real) {
        r > -1;
        a + b/(1 + r) + c/(1 + r)^2 == 0;
        fn r(a, b, c) -> r;
    }

    struct LogMean(a: Real, b: Real, mean: Real) {
        a in 1..=100;
        (a - b)/ln(a/b) == mean;
        fn a(b, mean) -> a;
    }

    struct Annuity(r: Real, debt: Real, pay: Real, n: Real) {
        r in -0.99..=10;
        debt == if r == 0 { pay*n } else { pay*(1 - (1 + r)^-n)/r };
        fn r(debt, pay, n) -> r;
    }

    struct Interest(r: Real, debt: Real, pay: Real, n: Real) {
        r in 0..=1;
        pay == debt*r/(1 - (1 + r)^-n);
        fn r(debt, pay, n) -> r;
    }

    struct Capacitors(a: Real, b: Real, parallel: Real, series: Real) {
        a >= b; b > 0;
        a + b == parallel;
        a*b/(a + b) == series;
        fn parts(parallel, series) -> (a, b);
    }

    struct Pipe(q: Real, d: Real, l: Real, rho: Real, mu: Real, dp: Real) {
        let v, re, f: Real;
        q in 1e-6..=10; f in 0.005..=0.1;
        q == v*PI*d^2/4;
        re == rho*v*d/mu;
        1/sqrt(f) == -2*log10(4.5e-5/(3.7*d) + 2.51/(re*sqrt(f)));
        dp == f*l/d*rho*v^2/2;
        fn q(d, l, rho, mu, dp) -> q;
    }

    struct Bump(x: Real, y: Real) {
        x in 0..=100;
        y == x + 5*exp(-1e6*(x - 37.3)^2);
        fn x(y) -> x;
    }

    struct Beside(x: Real, k: Real) { x > 0; k/(x - 7.3) + x == 1; fn x(k) -> x; }
    struct Excluded(x: Real, k: Real) { x > 0; x*(x - k) == 0; fn x(k) -> x; }
    struct Tail(x: Real, y: Real) { x >= 0; sqrt(x^2 + 1) - x == y; fn x(y) -> x; }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} is not {expected}");
}

#[test]
fn a_large_unknown_does_not_hide_a_small_one() {
    let (x, y) = Mixed::solve(897_000_000.017_576, 0.338_098_822_533_100_7).unwrap();
    assert_close(x, 897e6);
    assert_close(y, 0.26);
    assert_several(Twice::solve(1e9, 4.001));
    let (a, b) = Capacitors::parts(100e-12, 21e-12).unwrap();
    assert_near(a, 70e-12, 1e-13);
    assert_near(b, 30e-12, 1e-13);
}

#[test]
fn a_linear_block_is_right_in_every_unknown() {
    let (x, y) = Lines::meet(2.03e11, 2e-11, 0.00157, 6.06e-6, 24.0, 365.0).unwrap();
    assert_near(x, 1.182_206_67e-10, 1e-8);
    assert_near(y, 365.0 / 6.06e-6, 1e-13);
    assert_eq!(Lines::meet(0.1, 0.7, 0.3, 0.2, 0.03, 0.09).unwrap().1, 0.0);
    assert!(Lines::meet(0.1, 0.7, 0.3, 2.1, 1.0, 2.0).is_err());
}

#[test]
fn roots_are_counted_at_every_scale() {
    assert_several(Quadratic::x(-1.49e-9, 1.4e11, -2970.0));
    assert_near(Quadratic::x(1.05e-10, -1.19e8, -25000.0).unwrap(), 1.19e8 / 1.05e-10, 1e-13);
    assert_several(Bump::x(40.0));
    assert_close(Bump::x(50.0).unwrap(), 50.0);
    assert_close(Tail::x(0.1).unwrap(), 4.95);
}

#[test]
fn a_root_at_zero_is_one_root() {
    assert_eq!(Return::r(-517.0, 144.0, 371.0, 2.0).unwrap(), 0.0);
    assert_eq!(Return::r(-5.17, 1.44, 3.71, 0.02).unwrap(), 0.0);
    assert_eq!(Quadratic::x(0.1, 0.0, 0.0).unwrap(), 0.0);
    assert_eq!(Annuity::r(100.0, 10.0, 10.0).unwrap(), 0.0);
    assert_close(Annuity::r(100.0, 121.0 / 2.1, 2.0).unwrap(), 0.1);
}

#[test]
fn a_double_root_is_one_root() {
    assert_near(Quadratic::x(1.0, -0.2, 0.01).unwrap(), 0.1, 1e-7);
    assert_near(Quadratic::x(3.0, -4.2e-11, 1.47e-22).unwrap(), 7e-12, 1e-7);
}

#[test]
fn a_point_that_is_undefined_or_excluded_is_no_root() {
    assert_close(Pole::r(-100.0, -50.0, 200.0).unwrap(), 0.186_140_661_634_507);
    assert!(Pole::r(-100.0, 50.0, -100.0).is_err());
    assert_close(LogMean::a(8.19, 13.491_946_534_719_942).unwrap(), 20.7);
    // The second root is nearer the pole than rounding can tell.
    assert_several(Beside::x(-1e-20));
    // The equation tends to hold as the rate goes to zero, where it is undefined.
    assert!(Interest::r(1000.0, 100.0, 10.0).is_err());
    assert_close(Interest::r(100.0, 121.0 / 2.1, 2.0).unwrap(), 0.1);
    assert_eq!(Excluded::x(2.0).unwrap(), 2.0);
    assert!(Excluded::x(-2.0).is_err());
}

#[test]
fn a_range_on_a_later_cell_chooses_the_root() {
    assert_near(Pipe::q(0.1, 100.0, 998.0, 1e-3, 5e4).unwrap(), 0.018_380_705_327_6, 1e-11);
}
