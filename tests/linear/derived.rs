//! A derived coefficient is never taken for the simple number that it shows.

use propagators::prelude::*;
use propagators::{Cell, Error};

type Outcome = Result<(), Error>;
type Step<'a> = &'a dyn Fn(&mut Network) -> Outcome;

/// Takes the steps in every order, each from a copy of the same cells, and checks the result.
fn in_every_order<const N: usize>(
    steps: impl Fn(&mut Network, [Cell<Real>; N], usize) -> Outcome,
    count: usize,
    check: impl Fn(&Network, [Cell<Real>; N]),
) {
    for mut code in 0..(1..=count).product() {
        let mut net = Network::new();
        let cells = std::array::from_fn(|index| net.cell(format!("x{index}")));
        let mut left: Vec<usize> = (0..count).collect();
        while !left.is_empty() {
            let len = left.len();
            steps(&mut net, cells, left.remove(code % len)).unwrap();
            code /= len;
        }
        check(&net, cells);
    }
}

fn encloses(content: &Real, truth: f64) -> bool {
    content.lo() <= truth && truth <= content.hi()
}

#[test]
fn a_factor_that_rounds_to_one_does_not_cancel() {
    let steps =
        |net: &mut Network, [v, gamma, total, rest, kinetic]: [Cell<Real>; 5], step: usize| {
            let steps: [Step; 6] = [
                &|net| network!(net, gamma == 1 / sqrt(1 - (v / 299792458) ^ 2)).map(drop),
                &|net| network!(net, total == gamma * rest).map(drop),
                &|net| network!(net, kinetic == total - rest).map(drop),
                &|net| net.set(v, 3),
                &|net| net.set(rest, 299_792_458.0_f64.powi(2)),
                &|net| net.set(kinetic, 4.5),
            ];
            steps[step](net)
        };
    in_every_order(steps, 6, |net, [.., kinetic]| assert_eq!(net.value(kinetic), Some(4.5)));
    in_every_order(steps, 5, |net, [.., kinetic]| assert!(encloses(net.content(kinetic), 4.5)));
    in_every_order(steps, 4, |net, [.., kinetic]| assert_eq!(net.value(kinetic), None));
}

#[test]
fn nor_does_one_such_factor_against_another() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let a, b, first, second, x, gap: Real;
        first == exp(a);
        second == exp(b);
        gap == first*x - second*x;
        x >= 0;
    })?;
    net.set(t.a, 2e-20)?;
    net.set(t.b, 1e-20)?;
    assert_eq!(net.value(t.gap), None);
    let best = net.search([t.x]).maximize(t.gap);
    assert!(best.is_err(), "{best:?}");
    network!(net, t.gap >= 1)?;
    Ok(())
}

#[test]
fn nor_one_that_is_worked_out_from_constants() -> Outcome {
    let (mut net, tiny) = (Network::new(), 1e-20);
    let t = network!(net, {
        let x, y, gap: Real;
        y == (1 + tiny)*x;
        gap == y - x;
    })?;
    assert_eq!(net.value(t.gap), None);
    net.set(t.gap, 1)
}

#[test]
fn a_loan_that_only_pays_its_interest_is_the_same_in_every_order() {
    let steps = |net: &mut Network, [left, debt, pay, r, n]: [Cell<Real>; 5], step| match step {
        0 => network!(net, left == debt * (1 + r) ^ n - pay * ((1 + r) ^ n - 1) / r).map(drop),
        1 => net.set(debt, 100),
        2 => net.set(pay, 10),
        3 => net.set(r, 0.1),
        _ => net.set(n, 360),
    };
    let first = std::cell::OnceCell::new();
    in_every_order(steps, 5, |net, [left, ..]| {
        assert!(encloses(net.content(left), 100.0));
        assert_eq!(*first.get_or_init(|| net.value(left)), net.value(left));
    });
}

#[test]
fn rows_that_differ_by_rounding_leave_the_rest_of_a_system_solved() {
    let weights = [2.0_f64.sqrt(), 3.0_f64.ln()];
    let steps = |net: &mut Network, [x, y, a, b]: [Cell<Real>; 4], step| {
        let [p, q] = weights.map(|weight| if step == 0 { weight } else { 0.6 * weight });
        net.wire(|w| match step {
            0 => w.equate(x * p + y * q + a, 7),
            1 => w.equate(x * p + y * q + b, 5),
            2 => w.equate(a + b, 4),
            _ => w.equate(a - b, 0),
        })
    };
    in_every_order(steps, 4, |net, [x, _, a, b]| {
        assert_eq!([x, a, b].map(|cell| net.value(cell)), [None, Some(2.0), Some(2.0)]);
    });
    let at_once = |net: &mut Network, [x, y, a, b]: [Cell<Real>; 4], _| {
        let [p, q] = weights;
        net.wire(|w| {
            w.equate(x * p + y * q + a, 7);
            w.equate(x * (0.6 * p) + y * (0.6 * q) + b, 5);
            w.equate(a + b, 4);
            w.equate(a - b, 0);
        })
    };
    in_every_order(at_once, 1, |net, [_, _, a, _]| assert_eq!(net.value(a), Some(2.0)));
}
