//! What `Real` does when digits cancel, and when a step on the way overflows.

use propagators::{Bool, Cell, Error, ErrorKind, Merge, Network, Real, Wiring, expr};

use crate::random::Random;
use crate::support::{assert_close, assert_conflict, assert_refused, wired};

type Step<'a, const K: usize> = &'a dyn Fn(&mut Network, [Cell<Real>; K]) -> Result<(), Error>;

/// The networks that `steps` leave, taken in many orders.
fn in_any_order<const K: usize>(steps: &[Step<'_, K>]) -> Vec<(Network, [Cell<Real>; K])> {
    let outcome = |seed| {
        let (mut net, cells) = wired::<Real, K>(|_, _| {});
        let mut order: Vec<_> = (0..steps.len()).collect();
        Random(seed).shuffle(&mut order);
        for &step in &order {
            steps[step](&mut net, cells).unwrap_or_else(|error| panic!("{order:?}: {error}"));
        }
        (net, cells)
    };
    (0..200).map(outcome).collect()
}

#[test]
fn a_difference_that_has_cancelled_is_not_taken_for_zero() {
    const LIGHT: f64 = 299_792_458.0;
    for (net, [.., kinetic]) in in_any_order::<5>(&[
        &|net, [v, gamma, ..]| {
            net.wire(|w| w.equate(gamma, 1 / expr::sqrt(1 - expr::pow(v / LIGHT, 2))))
        },
        &|net, [_, gamma, total, rest, _]| net.wire(|w| w.equate(total, gamma * rest)),
        &|net, [_, _, total, rest, kinetic]| net.wire(|w| w.equate(kinetic, total - rest)),
        &|net, [v, ..]| net.set(v, 3),
        &|net, [_, _, _, rest, _]| net.set(rest, LIGHT * LIGHT),
        &|net, [.., kinetic]| net.set(kinetic, 4.5),
    ]) {
        assert_eq!(net.value(kinetic), Some(4.5));
    }
}

#[test]
fn a_balance_that_rounding_has_swamped_has_no_value() {
    for (mut net, [left, ..]) in in_any_order::<5>(&[
        &|net, [left, debt, pay, r, n]| {
            let growth = expr::pow(1 + r, n);
            net.wire(|w| w.equate(left, debt * growth.clone() - pay * (growth - 1) / r))
        },
        &|net, [_, debt, ..]| net.set(debt, 100),
        &|net, [_, _, pay, ..]| net.set(pay, 10),
        &|net, [.., r, _]| net.set(r, 0.1),
        &|net, [.., n]| net.set(n, 360),
    ]) {
        assert_eq!(net.value(left), None, "{:#?}", net.content(left));
        assert!(net.content(left).to_string().contains(" ± "));
        let owes = net.wire(|w| w.cell_for::<Bool>(expr::greater(left, 0))).unwrap();
        assert_eq!(net.value(owes), None);
    }
}

#[test]
fn a_comparison_that_the_bound_spans_stays_unknown_and_says_why() {
    let (mut net, [x, y, z]) = wired::<Real, 3>(|w, [x, y, z]| {
        w.equate(y, x + 1e13);
        w.equate(z, y - 1e13);
    });
    let (above, positive) = (net.cell::<Bool>("above"), net.cell::<Bool>("positive"));
    net.wire(|w| {
        w.equate(above, expr::greater(z, 1.1));
        w.equate(positive, expr::greater(z, 0));
    })
    .unwrap();
    net.set(x, 1.1001).unwrap();
    assert_eq!((net.value(above), net.value(positive)), (None, Some(true)));
    assert!(net.content(z).to_string().contains(" ± "), "{}", net.content(z));
    assert_eq!(format!("{:.1} {}", net.content(z), net.content(x)), "1.1 1.1001");
    assert!(!net.content(y).to_string().contains('±'));
    let reason = net.why_unknown(above).to_string();
    assert!(reason.contains("precision was lost to rounding in z"), "{reason}");
}

#[test]
fn what_is_left_of_equal_numbers_is_still_zero() {
    for scale in [1e-15, 1.0, 1e9] {
        let (mut net, [x, y, z, rest, root]) = wired::<Real, 5>(|w, [x, y, z, rest, root]| {
            w.equate(rest, x - y - z);
            w.equate(root, expr::sqrt(rest));
        });
        let is_zero = net.wire(|w| w.cell_for::<Bool>(expr::equal(rest, 0))).unwrap();
        for (cell, digits) in [(x, "9.2"), (y, "5.8"), (z, "3.4")] {
            let exponent = f64::log10(scale).round();
            net.set(cell, format!("{digits}e{exponent}").parse::<f64>().unwrap()).unwrap();
        }
        assert_eq!(net.value(is_zero), Some(true));
        assert!(net.value(root).unwrap() <= 1e-7 * scale.sqrt());
    }
}

#[test]
fn a_lost_value_implies_nothing_and_is_stored_as_it_is() {
    let (mut net, [x, _, z]) = wired::<Real, 3>(|w, [x, y, z]| {
        w.equate(y, x + 1e20);
        w.equate(z, y - 1e20);
    });
    net.set(x, 100).unwrap();
    let lost = *net.content(z);
    assert!(lost.value().is_none() && !lost.implies(net.content(x)) && lost.implies(&lost));
    let read: Real = serde_json::from_str(&serde_json::to_string(&lost).unwrap()).unwrap();
    assert_eq!(read, lost);
    net.set(z, 100).unwrap();
    assert_eq!(net.value(z), Some(100.0));
}

#[test]
fn an_inexact_coefficient_times_zero_is_exactly_zero() {
    let (mut net, [x]) = wired::<Real, 1>(|_, _| {});
    net.set(x, 0).unwrap();
    assert_conflict(net.wire(|w| w.require(expr::greater(0.1 * x, 0))), &[]);
}

#[test]
fn a_difference_that_the_equations_make_zero_is_zero_in_any_order() {
    for (mut net, [a, .., z]) in in_any_order::<5>(&[
        &|net, [a, b, ..]| net.wire(|w| w.equate(a, b)),
        &|net, [a, b, c, ..]| net.wire(|w| w.equate(c, 3 * a - b)),
        &|net, [_, b, c, k, z]| net.wire(|w| w.equate(z, (c - 2 * b) * k)),
        &|net, [a, ..]| net.set(a, 0.1),
        &|net, [_, b, ..]| net.set(b, 0.1),
    ]) {
        assert_eq!(net.value(z), Some(0.0));
        assert!(net.why(z).to_string().contains("x == y"), "{}", net.why(z));
        net.set(a, 0.1).unwrap();
        assert_eq!(net.value(z), Some(0.0));
    }
}

#[test]
fn such_a_zero_is_no_divisor_and_falls_with_its_equation() {
    let (mut net, [a, b, k, z]) = wired::<Real, 4>(|_, _| {});
    net.set(a, 0.1).unwrap();
    net.set(b, 0.1).unwrap();
    net.wire(|w| w.equate(z, (a - b) * k)).unwrap();
    assert_eq!(net.value(z), None);
    let same = net.premise("same");
    net.wire(|w| w.under(same, |w| w.equate(a, b))).unwrap();
    assert_eq!(net.value(z), Some(0.0));
    assert_conflict(net.wire(|w| w.equate(k, 1 / (a - b))), &["division by zero"]);
    net.retract(same).unwrap();
    assert_eq!(net.value(z), None);
    net.restore(same).unwrap();
    assert_eq!(net.value(z), Some(0.0));
}

#[test]
fn an_unknown_is_not_put_on_a_pole() {
    for (net, [.., x]) in in_any_order::<3>(&[
        &|net, [a, b, x]| net.wire(|w| w.equate((a - b) / (0.7 + x), 2.5)),
        &|net, [a, ..]| net.set(a, 0.162),
        &|net, [_, b, _]| net.set(b, 0.162),
    ]) {
        assert_eq!(net.value(x), None);
    }
}

#[test]
fn a_solution_that_rounding_has_swamped_has_no_value() {
    let (net, [x, y]) = wired::<Real, 2>(|w, [x, y]| {
        w.equate(x + y, 1.1e20);
        w.equate(x + 2 * y, 2.2e20);
    });
    assert_eq!(net.value(x), None, "{:#?}", net.content(x));
    assert_close(net.value(y), 1.1e20);
}

#[test]
fn a_tie_behind_a_guard_waits_for_its_other_factor() {
    for (net, [.., tax]) in in_any_order::<4>(&[
        &|net, [income, limit, rate, tax]| {
            let due = expr::select(expr::less(income, limit), 0, (income - limit) * rate);
            net.wire(|w| w.equate(tax, due))
        },
        &|net, [income, limit, rate, _]| {
            let is_steep = expr::not_equal(rate, 0) & expr::at_least((income - limit) / rate, 0.1);
            net.wire(|w| w.cell_for::<Bool>(is_steep)).map(drop)
        },
        &|net, [income, ..]| net.set(income, 30.1),
        &|net, [_, limit, ..]| net.set(limit, 30.1),
        &|net, [.., rate, _]| net.set(rate, 0.2),
    ]) {
        assert_eq!(net.value(tax), Some(0.0));
    }
}

#[test]
fn a_number_that_cancellation_has_blurred_is_not_called_zero() {
    let (mut net, [a, b, c, root, total, rest]) = wired::<Real, 6>(|w, [a, b, c, root, ..]| {
        w.equate(root, (expr::sqrt(b * b - 4 * a * c) - b) / (2 * a));
    });
    for (cell, value) in [(a, 1e-14), (b, 1.1), (c, 0.02)] {
        net.set(cell, value).unwrap();
    }
    let large = net.cell::<Real>("large");
    net.set(large, 1e13 + 0.1).unwrap();
    net.wire(|w| w.equate(total, large + 0.01)).unwrap();
    net.wire(|w| w.equate(rest, total - large)).unwrap();
    for (cell, truth) in [(root, -0.02 / 1.1), (rest, 0.01)] {
        let is_zero = net.wire(|w| w.cell_for::<Bool>(expr::equal(cell, 0))).unwrap();
        assert_eq!(net.value(is_zero), None);
        net.set(cell, truth).unwrap();
        assert_eq!(net.value(is_zero), Some(false));
    }
}

#[test]
fn a_huge_number_less_itself_is_zero_in_any_order() {
    for (net, [.., kinetic]) in in_any_order::<4>(&[
        &|net, [gamma, total, rest, _]| net.wire(|w| w.equate(total, gamma * rest)),
        &|net, [_, total, rest, kinetic]| net.wire(|w| w.equate(kinetic, total - rest)),
        &|net, [gamma, ..]| net.set(gamma, 1),
        &|net, [.., rest, _]| net.set(rest, 8.9e16),
    ]) {
        assert_eq!(net.value(kinetic), Some(0.0));
    }
}

#[test]
fn a_root_of_the_dividend_is_none_where_the_divisor_has_it_too() {
    for (root, square) in [(0.1, 0.01), (3.3e-7, 1.089e-13), (2.5, 6.25)] {
        let (mut net, [x]) = wired::<Real, 1>(|_, _| {});
        assert_conflict(net.wire(|w| w.equate((x - root) / (x * x - square), 0)), &[]);
        net.wire(|w| w.equate((x - root) / (x * x + square), 0)).unwrap();
        assert_close(net.value(x), root);
    }
}

#[test]
fn an_overflow_on_the_way_need_not_spoil_the_result() {
    for (net, [_, _, y]) in in_any_order(&[
        &|net, [x, top, y]| net.wire(|w| w.equate(y, top / (1 + 3 * expr::exp(-x)))),
        &|net, [x, ..]| net.set(x, -800),
        &|net, [_, top, _]| net.set(top, 2.5),
    ]) {
        assert_eq!(net.value(y), Some(0.0));
    }
    let (mut net, [x, y, z, a]) = wired::<Real, 4>(|w, [x, y, z, a]| {
        w.equate(y, expr::exp(-expr::exp(x)));
        w.equate(z, expr::atan(x * expr::exp(x)));
        w.equate(a, 7 + 1 / expr::pow(3, x));
    });
    net.set(x, 800).unwrap();
    assert_eq!((net.value(y), net.value(a)), (Some(0.0), Some(7.0)));
    assert_close(net.value(z), std::f64::consts::FRAC_PI_2);
    net.set(y, 0).unwrap();
    assert_conflict(net.set(a, 7.1), &[]);
}

#[test]
fn an_overflow_that_matters_is_a_limit() {
    type Relation = fn(&mut Wiring<'_>, [Cell<Real>; 3]);
    let relations: [Relation; 7] = [
        |w, [x, _, z]| w.equate(z, 1 + expr::exp(x)),
        |w, [x, y, _]| w.equate(expr::exp(x), expr::exp(y)),
        |w, [x, y, _]| w.equate(expr::exp(x), 2 * expr::exp(y) + 1),
        |w, [x, y, _]| w.require(expr::less(expr::exp(y), expr::exp(x))),
        |w, [x, y, z]| w.equate(z, expr::exp(x) / expr::exp(y)),
        |w, [x, _, z]| w.equate(z, expr::ln(expr::exp(x))),
        |w, [x, _, z]| w.equate(z, 1e300 / expr::exp(x)),
    ];
    for relation in relations {
        let (mut net, [x, y, _]) = wired(relation);
        let outcome = net.set(x, 800).and_then(|()| net.set(y, 900));
        assert_refused(outcome, ErrorKind::Limit, &["overflow"]);
    }
}
