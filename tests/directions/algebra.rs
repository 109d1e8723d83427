use propagators::prelude::*;

use crate::random::Random;
use crate::{assert_close, assert_refused, between};

const GRAVITY: f64 = 9.81;

fn tax(net_price: f64) -> f64 {
    (net_price * 20.0).round() / 100.0
}

network! {
    struct Temperature<N: Number>(c: N, f: N) {
        9*c == 5*(f - 32);
        c >= -273.15;
        fn celsius(f) -> c;
        fn fahrenheit(c) -> f;
        fn checked(c, f) -> (c2, f2);
        let c2, f2: N;
        c2 == c;
        f2 == f;
    }

    struct Lens(f: Real, near: Real, far: Real) {
        1/f == 1/near + 1/far;
        fn focus(near, far) -> f;
        fn far(f, near) -> far;
    }

    struct Share(part: Real, rest: Real, share: Real) {
        share == part/(part + rest);
        fn part(share, rest) -> part;
    }

    struct Fall(height: Real, time: Real) {
        time >= 0;
        height == GRAVITY*time^2/2;
        fn time(height) -> time;
    }

    struct Ohm(volts: Real, amps: Real, ohms: Real, watts: Real, root: Real) {
        ohms > 0;
        volts == amps*ohms;
        watts == volts*amps;
        root^2 == volts;
        fn watts(volts, amps) -> watts;
    }

    struct Scaled(const factor: f64, x: Real, y: Real) {
        y == factor*x;
        fn x(factor, y) -> x;
    }

    struct Receipt(items: Int, each: Real, total: Real, doubled: Real) {
        let net_price, duty: Real;
        net_price == each*(items as Real);
        duty := tax(net_price);
        total == net_price + duty + if items >= 10 { 0 } else { 5 };
        Scaled(2.0, total + 1, doubled);
        fn total(items, each) -> (total, doubled);
        fn items(net_price, each) -> items;
    }

    struct Inverses(x: Real, a: Real, b: Real, c: Real, d: Real, e: Real, f: Real, g: Real, h: Real, i: Real, j: Real, k: Real) {
        x in 1.6..=3.1;
        a == sqrt(x - 1);
        b == 3 - abs(x - 4);
        c == exp(-x) + 1;
        d == ln(2*x) - log10(100);
        e == sin(x);
        f == cos(x + 1.6);
        g == tan(x);
        h == asin(x/4) * 2;
        i == (2 - x)^3;
        j == 2^x;
        k == atan(acos(log10(x)))^-1.5;
        fn all(x) -> (a, b, c, d, e, f, g, h, i, j, k);
        fn from_a(a) -> x; fn from_b(b) -> x; fn from_c(c) -> x; fn from_d(d) -> x;
        fn from_e(e) -> x; fn from_f(f) -> x; fn from_g(g) -> x; fn from_h(h) -> x;
        fn from_i(i) -> x; fn from_j(j) -> x; fn from_k(k) -> x;
    }
}

#[test]
fn whole_inputs_give_whole_answers() {
    assert_eq!(Temperature::<Real>::celsius(212.0).unwrap(), 100.0);
    assert_eq!(Temperature::<Real>::fahrenheit(25.0).unwrap(), 77.0);
    assert_eq!(Share::part(0.75, 1.0).unwrap(), 3.0);
}

#[test]
fn a_relation_that_is_left_over_is_checked_up_to_rounding() {
    let mut random = Random(1);
    for _ in 0..1000 {
        let c = between(&mut random, -200.0, 200.0) * 10_f64.powi(-(random.below(12) as i32));
        let f = Temperature::<Real>::fahrenheit(c).unwrap();
        assert_eq!(Temperature::<Real>::checked(c, f).unwrap(), (c, f));
        assert!(Temperature::<Real>::checked(c, f + 1e-9).is_err());
    }
    assert_close(Temperature::<Real>::celsius(-459.67).unwrap(), -273.15);
}

#[test]
fn a_cell_that_no_output_needs_must_have_a_value_and_may_have_many() {
    assert_eq!(Ohm::watts(6.0, 2.0).unwrap(), 12.0);
    assert_eq!(Ohm::watts(0.0, 0.0).unwrap(), 0.0);
    assert_refused(Ohm::watts(6.0, 0.0), "Ohm::watts: division by zero in volts == amps*ohms");
    assert_refused(Ohm::watts(6.0, -2.0), "Ohm::watts: ohms > 0 does not hold");
    assert_refused(
        Ohm::watts(-6.0, -2.0),
        "Ohm::watts: no value of root satisfies root^2 == volts",
    );
}

#[test]
fn each_failure_names_its_relation() {
    assert_refused(Lens::far(2.0, 2.0), "Lens::far: division by zero in 1/f == 1/near + 1/far");
    assert_refused(Lens::focus(0.0, 1.0), "Lens::focus: division by zero in 1/f == 1/near + 1/far");
    assert_refused(Lens::focus(1.0, f64::NAN), "Lens::focus: the input far is not a finite number");
    assert_refused(
        Share::part(0.5, 0.0),
        "Share::part: division by zero in share == part/(part + rest)",
    );
    assert_refused(
        Fall::time(-1.0),
        "Fall::time: no value of time satisfies height == GRAVITY*time^2/2",
    );
    assert_refused(
        Temperature::<Real>::celsius(-500.0),
        "Temperature::celsius: c >= -273.15 does not hold",
    );
    assert_refused(
        Scaled::x(1e-300, 1e300),
        "Scaled::x: a value is undefined or too large in y == factor*x",
    );
    assert_refused(
        Receipt::total(2.5, 1.0),
        "Receipt::total: the input items is not a whole number",
    );
    assert!(
        Inverses::from_d(f64::MAX).is_err()
            && Inverses::from_c(0.5).is_err()
            && Inverses::from_a(-1.0).is_err()
    );
}

#[test]
fn rust_values_functions_and_nested_networks_are_inlined() {
    assert_close(Fall::time(GRAVITY * 2.0).unwrap(), 2.0);
    assert_eq!(Scaled::x(4.0, 10.0).unwrap(), 2.5);
    assert_eq!(Receipt::total(4.0, 2.5).unwrap(), (17.0, 36.0));
    assert_eq!(Receipt::total(10.0, 2.5).unwrap(), (30.0, 62.0));
    assert_eq!(Receipt::items(0.3, 0.1).unwrap(), 3.0);
    assert!(Receipt::items(0.35, 0.1).is_err());
}

#[test]
fn every_function_is_undone_on_its_declared_branch_as_in_the_live_network() {
    type Inverse = fn(f64) -> Result<f64, propagators::Error>;
    let inverses: [Inverse; 11] = [
        Inverses::from_a,
        Inverses::from_b,
        Inverses::from_c,
        Inverses::from_d,
        Inverses::from_e,
        Inverses::from_f,
        Inverses::from_g,
        Inverses::from_h,
        Inverses::from_i,
        Inverses::from_j,
        Inverses::from_k,
    ];
    let (mut net, mut random) = (Network::new(), Random(2));
    let live = Inverses::new(&mut net).unwrap();
    let cells =
        [live.a, live.b, live.c, live.d, live.e, live.f, live.g, live.h, live.i, live.j, live.k];
    for _ in 0..50 {
        let x = between(&mut random, 1.65, 3.05);
        let values: [f64; 11] = Inverses::all(x).unwrap().into();
        net.set(live.x, x).unwrap();
        for ((value, cell), inverse) in values.into_iter().zip(cells).zip(inverses) {
            assert_close(value, net.value(cell).unwrap());
            assert_close(inverse(value).unwrap(), x);
        }
    }
}
