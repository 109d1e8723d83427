//! Divisors, domains, comparisons and results are judged against their rounding error.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::atomic::{AtomicU32, Ordering};

use propagators::prelude::*;
use propagators::{Error, ErrorKind};

use crate::{assert_close, assert_refused};

static CALLS: AtomicU32 = AtomicU32::new(0);

fn counted(value: f64) -> f64 {
    CALLS.fetch_add(1, Ordering::Relaxed);
    value
}

network! {
    struct BreakEven(n: Real, price: Real, fixed: Real, cost: Real, fee: Real) {
        n*price == fixed + n*cost + n*fee;
        fn n(fixed, price, cost, fee) -> n;
    }

    struct Loan(debt: Real, r: Real, n: Real, pay: Real) {
        pay == debt*r / (1 - (1 + r)^-n);
        fn months(debt, r, pay) -> n;
    }

    struct Balance(debt: Real, r: Real, n: Real, pay: Real, left: Real, owing: Real) {
        left == debt*(1 + r)^n - pay*((1 + r)^n - 1)/r;
        owing == if left > 50 { 1 } else { 0 };
        fn owing(debt, r, n, pay) -> owing;
    }

    struct Left(debt: Real, r: Real, n: Real, pay: Real, left: Real) {
        left == debt*(1 + r)^n - pay*((1 + r)^n - 1)/r;
        fn left(debt, r, n, pay) -> left;
    }

    struct Kinetic(v: Real, rest: Real, energy: Real) {
        energy == rest/sqrt(1 - (v/299792458)^2) - rest;
        fn energy(v, rest) -> energy;
    }

    struct Rest(a: Real, b: Real, c: Real, rest: Real, root: Real, is_none: Real) {
        rest == a - b - c;
        root == sqrt(rest);
        is_none == if a == b + c { 1 } else { 0 };
        fn all(a, b, c) -> (rest, root, is_none);
    }

    struct Whole(a: Real, b: Real, count: Real, rest: Real) {
        count == div_floor(a, b);
        rest == a % b;
        fn divide(a, b) -> (count, rest);
    }

    struct Logistic(x: Real, y: Real) { y == 1/(1 + exp(-x)); y >= 0; fn y(x) -> y; }
    struct Shrunk(k: Real, x: Real, y: Real) { y == k/exp(x); fn y(k, x) -> y; }
    struct Shunt(u: Real, v: Real, i: Real, r: Real) { u == v + i*r; fn r(u, v, i) -> r; }
    struct Tangent(x: Real, y: Real) { y == tan(x); fn y(x) -> y; }
    struct Cosecant(x: Real, y: Real) { y == 1/sin(x); fn y(x) -> y; }
    struct Angle(a: Real, b: Real, c: Real, y: Real) { y == acos((a + b)/c); fn y(a, b, c) -> y; }

    struct Guarded(x: Real, y: Real, z: Real) {
        y == 0 || x/y > 1;
        implies(x > 0, ln(x) < 5);
        z == if x != 0 && y/x < 0.25 { 1 } else { 2 };
        fn z(x, y) -> z;
    }

    struct Counted(a: Real, b: Real, copy: Real, rest: Real) {
        copy := counted(a);
        rest == copy - b;
        fn rest(a, b) -> rest;
    }

    struct Step(k: Real, a: Real, b: Real, c: Real) { c == 1.8*b - k*a + 0.02; }
    struct Steps4(k: Real, a: Real, b: Real, y: Real, z: Real) {
        let c, d: Real;
        Step(k, a, b, c); Step(k, b, c, d); Step(k, c, d, y); Step(k, d, y, z);
    }
    struct Steps16(k: Real, a: Real, b: Real, y: Real, z: Real) {
        let c, d, e, f, g, h: Real;
        Steps4(k, a, b, c, d); Steps4(k, c, d, e, f); Steps4(k, e, f, g, h); Steps4(k, g, h, y, z);
    }
    struct Filter(k: Real, start: Real, z: Real) {
        let c, d, e, f, g, h, y: Real;
        Steps16(k, start, start, c, d); Steps16(k, c, d, e, f);
        Steps16(k, e, f, g, h); Steps16(k, g, h, y, z);
        z > 0.5;
        fn z(k, start) -> z;
    }
}

#[track_caller]
fn assert_imprecise<T: std::fmt::Debug>(outcome: Result<T, Error>) {
    let error = outcome.unwrap_err();
    assert!(error.to_string().contains("rounding leaves no correct digit"), "{error}");
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn terms_that_cancel_are_no_divisor() {
    assert_refused(
        BreakEven::n(1000.0, 17.99, 17.98, 0.01),
        "BreakEven::n: division by zero in n*price == fixed + n*cost + n*fee",
    );
    assert_close(BreakEven::n(1000.0, 17.99, 17.48, 0.01).unwrap(), 2000.0);
    assert_eq!(Loan::months(11300.0, 0.00104, 11.752).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn what_cancels_is_no_longer_zero_once_it_is_magnified() {
    for (v, r) in [(230.1, 100.0), (3.3, 0.5), (0.0033, 0.0005)] {
        assert_imprecise(Shunt::r(v + 1e-15 * r, v, 1e-15));
    }
    assert_eq!(Shunt::r(0.1 + 0.2, 0.3, 1e-3).unwrap(), 0.0);
}

#[test]
fn exact_numbers_differ_however_close_they_are() {
    assert_eq!(BreakEven::n(3.0, 4e15 + 2.0, 4e15, 1.0).unwrap(), 3.0);
    assert_eq!(BreakEven::n(1.0, 6.5e15, 0.25, 6.5e15).unwrap(), -4.0);
    assert_eq!(Rest::all(4e15 + 1.0, 4e15, 0.0).unwrap(), (1.0, 1.0, 0.0));
}

#[test]
fn terms_that_cancel_are_zero() {
    assert_eq!(Rest::all(9.2, 5.8, 3.4).unwrap(), (0.0, 0.0, 1.0));
    assert_eq!(Rest::all(0.3, 0.1, 0.2).unwrap(), (0.0, 0.0, 1.0));
    assert_eq!(Rest::all(1e6 + 0.01, 1e6, 0.01).unwrap(), (0.0, 0.0, 1.0));
    assert_eq!(Rest::all(9.2e-15, 5.8e-15, 3.4e-15).unwrap(), (0.0, 0.0, 1.0));
    assert!(Rest::all(9.2, 5.8, 3.400_000_001).is_err());
    assert_eq!(Angle::y(0.1, 0.2, 0.3).unwrap(), 0.0);
}

#[test]
fn a_dividend_within_rounding_of_a_multiple_is_that_multiple() {
    assert_eq!(Whole::divide(17.9, 0.1).unwrap(), (179.0, 0.0));
    assert_eq!(Whole::divide(-0.3, -0.1).unwrap(), (3.0, 0.0));
    assert_eq!(Whole::divide(-7.0, 2.0).unwrap(), (-4.0, 1.0));
    assert_imprecise(Whole::divide(1e17, 0.3));
}

#[test]
fn a_result_with_no_correct_digit_is_an_error() {
    assert_close(Left::left(100.0, 0.1, 36.0, 10.0).unwrap(), 100.0);
    assert_eq!(Balance::owing(100.0, 0.1, 36.0, 10.0).unwrap(), 1.0);
    for (r, n, pay) in [(0.1, 360.0, 10.0), (0.5, 100.0, 50.0), (1.0, 60.0, 100.0)] {
        assert_imprecise(Left::left(100.0, r, n, pay));
        assert_imprecise(Balance::owing(100.0, r, n, pay));
    }
    assert_imprecise(Kinetic::energy(3.0, 299_792_458_f64.powi(2)));
    assert_eq!(Kinetic::energy(0.0, 9e16).unwrap(), 0.0);
}

#[test]
fn an_overflow_in_a_divisor_gives_zero_only_if_that_is_right() {
    assert_eq!(Logistic::y(-800.0).unwrap(), 0.0);
    assert_eq!(Logistic::y(800.0).unwrap(), 1.0);
    assert_imprecise(Shrunk::y(1e305, 710.0));
}

#[test]
fn a_pole_within_rounding_is_a_pole() {
    assert!(Tangent::y(FRAC_PI_2).is_err() && Tangent::y(3.0 * FRAC_PI_2).is_err());
    assert_eq!(Tangent::y(PI).unwrap(), 0.0);
    assert_refused(Cosecant::y(PI), "Cosecant::y: division by zero in y == 1/sin(x)");
    assert_close(Cosecant::y(1e-300).unwrap(), 1e300);
}

#[test]
fn rust_code_runs_once_in_a_close_call() {
    assert_eq!(Counted::rest(0.1 + 0.2, 0.3).unwrap(), 0.0);
    assert_eq!(CALLS.load(Ordering::Relaxed), 1);
}

#[test]
fn a_guard_guards() {
    assert_eq!(Guarded::z(0.0, 0.0).unwrap(), 2.0);
    assert_eq!(Guarded::z(-8.0, -1.0).unwrap(), 1.0);
    assert_refused(Guarded::z(1.0, 2.0), "Guarded::z: y == 0 || x/y > 1 does not hold");
}

#[test]
fn a_stable_recurrence_keeps_its_digits() {
    let step = |(a, b): (f64, f64), _| (b, 1.8 * b - 0.82 * a + 0.02);
    assert_close(Filter::z(0.82, 0.1).unwrap(), (0..64).fold((0.1, 0.1), step).1);
}
