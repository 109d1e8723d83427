//! A direction gives an answer only where the inputs leave one.

use propagators::ErrorKind;
use propagators::prelude::*;

use crate::{assert_close, assert_several};

network! {
    struct Scaled(x: Real, a: Real, b: Real) {
        x in 0..=10;
        a*(x + exp(x)) == b;
        fn x(a, b) -> x;
    }

    struct Bond(price: Real, coupon: Real, rate: Real, years: Real) {
        rate in 1e-9..=1;
        price == coupon*(1 - (1 + rate)^-years)/rate + 100*(1 + rate)^-years;
        fn years(price, coupon, rate) -> years;
    }

    struct Quadratic(x: Real, b: Real, c: Real) {
        x >= 0;
        x^2 + b*x + c == 0;
        fn x(b, c) -> x;
    }

    struct EarlyPeak(x: Real, y: Real) {
        x in 0..=1000;
        x*exp(-x) == y;
        fn x(y) -> x;
    }

    struct LatePeak(x: Real, y: Real) {
        x >= 0;
        x*exp(-x/1000) == y;
        fn x(y) -> x;
    }

    struct Decay(x: Real, y: Real) {
        exp(-x) + exp(-2*x) == y;
        fn x(y) -> x;
    }

    struct Tax(income: Real, tax: Real) {
        income >= 0;
        tax == max(0, income - 100)/5;
        fn income(tax) -> income;
    }

    struct Odd(n: Int, half: Int) {
        n == 2*half + 1;
        fn half(n) -> half;
    }
}

#[test]
fn inputs_that_cancel_the_unknown_give_no_value() {
    assert_several(Scaled::x(0.0, 0.0));
    assert_eq!(Scaled::x(1.0, 1.0).unwrap(), 0.0);
    assert_several(Bond::years(100.0, 5.0, 0.05));
    assert_close(Bond::years(95.0, 5.0, 0.06).unwrap(), (10.0_f64 / 7.0).ln() / 1.06_f64.ln());
}

#[test]
fn a_second_root_is_found_at_any_scale() {
    for small in [1e-6, 1e-3, 1.0] {
        for large in [1e2, 1e6, 1e12] {
            assert_several(Quadratic::x(-small - large, small * large));
            assert_close(Quadratic::x(small - large, -small * large).unwrap(), large);
        }
    }
    assert_several(EarlyPeak::x(0.1));
    assert_several(LatePeak::x(100.0));
}

#[test]
fn a_slope_that_underflows_is_no_fold() {
    assert_close(Decay::x(1e-30).unwrap(), 1e30_f64.ln());
}

#[test]
fn a_piecewise_relation_is_undone_where_it_is_not_flat() {
    assert_eq!(Tax::income(10.0).unwrap(), 150.0);
    assert_several(Tax::income(0.0));
}

#[test]
fn a_whole_root_is_exact() {
    assert_eq!(Quadratic::x(1.0, -2.0).unwrap(), 1.0);
    assert_eq!(Quadratic::x(-2.0, 1.0).unwrap(), 1.0);
}

#[test]
fn a_large_fraction_is_not_taken_for_a_whole_number() {
    assert_eq!(Odd::half(1e15 + 1.0).unwrap(), 5e14);
    assert_eq!(Odd::half(1e15).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(Odd::half(1e18).unwrap_err().kind(), ErrorKind::Limit);
}
