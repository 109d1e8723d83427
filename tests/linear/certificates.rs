//! Programs on which pivoting in floats goes wrong, and programs that must be stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use propagators::prelude::*;
use propagators::{
    Cell, Constant, Contradiction, Error, ErrorKind, Expr, Firing, Links, Propagator, Rational,
    Status, expr,
};

use crate::random::Random;
use crate::support::{Kind, for_both};

type Outcome = Result<(), Error>;

fn dot<N: Kind>(weights: &[f64], x: &[Cell<N>]) -> Expr<N> {
    expr::sum::<N>(x.iter().zip(weights).map(|(&cell, &weight)| cell * weight))
}

#[test]
fn rows_that_are_parallel_but_for_rounding_can_conflict() -> Outcome {
    for first in [[0.71483, 78.60939], [0.5_f64.sqrt(), 78.0_f64.ln()]] {
        for (second, ends) in [[0.428898, 47.165634], first.map(|weight| 0.6 * weight)]
            .into_iter()
            .filter(|second| (second[0] / first[0] - 0.6).abs() < 1e-9)
            .flat_map(|second| [(second, [14.0, 7.0]), (second, [f64::INFINITY; 2])])
        {
            let mut net = Network::new();
            let x = net.wire(|w| w.cells::<Real>("x", 2))?;
            x.iter().zip(ends).try_for_each(|(&cell, end)| net.set(cell, 0.0..=end))?;
            net.wire(|w| w.require(expr::at_most(dot(&first, &x), 10)))?;
            let refused = net.wire(|w| w.require(expr::at_least(dot(&second, &x), 35)));
            assert_eq!(refused.unwrap_err().kind(), ErrorKind::Conflict);
        }
    }
    Ok(())
}

#[test]
fn rows_that_are_parallel_but_for_one_weight_have_their_optimum() -> Outcome {
    let mut net = Network::new();
    let x = net.wire(|w| {
        let x = w.cells::<Real>("x", 6);
        let ends = [14.0, 7.0, 14.0, 14.0, f64::INFINITY, f64::INFINITY];
        x.iter().zip(ends).for_each(|(&cell, end)| w.tell(cell, 0.0..=end));
        w.equate(dot(&[-14.38153, 2.87684, 30.72692, 0.0, 81.28437, 8.35261], &x), 2);
        w.equate(dot(&[-8.628918, 1.726104, 18.436152, 9.88101, 48.770622, 5.011566], &x), 32);
        x
    })?;
    let costs = [0.09459, 0.28777, 0.06454, -3.14535, 40.2958, 0.44343];
    let cost = net.wire(|w| w.cell_for::<Real>(dot(&costs, &x)))?;
    let best = net.search(&x).minimize(cost)?;
    assert!((best.value(cost).unwrap() + 9.800138963).abs() < 1e-9, "{best:?}");
    Ok(())
}

fn least<N: Kind>(rows: &[(Vec<f64>, f64)], costs: &[f64]) -> Result<f64, ErrorKind> {
    let mut net = Network::new();
    let wired = net.wire(|w| {
        let x = w.cells::<N>("x", costs.len());
        x.iter().for_each(|&at| w.require(expr::at_least(at, 0) & expr::at_most(at, 20)));
        rows.iter().for_each(|(weights, side)| w.equate(dot(weights, &x), *side));
        w.cell_for::<N>(dot(costs, &x))
    });
    let best = wired.and_then(|cost| Ok(net.search([cost]).minimize(cost)?.value(cost)));
    best.map(|value| N::float(value.unwrap())).map_err(|error| error.kind())
}

#[test]
fn two_such_rows_in_a_box_give_what_fractions_give() {
    let mut optima = 0;
    for seed in 0..300 * crate::support::rounds() {
        let mut random = Random(seed);
        let mut number = || (random.below(10_000_000) as f64 - 3e6) / 1e5;
        let [first, costs] = [0; 2].map(|_| (0..6).map(|_| number()).collect::<Vec<_>>());
        let mut second: Vec<f64> = first.iter().map(|weight| 0.6 * weight).collect();
        second[seed as usize % 6] = number();
        let rows = [(first, number()), (second, number())];
        match (least::<Real>(&rows, &costs), least::<Rational>(&rows, &costs)) {
            (Ok(found), Ok(exact)) if (found - exact).abs() < 1e-9 * exact.abs() => optima += 1,
            (found, exact) => assert_eq!(found, exact, "seed {seed}"),
        }
    }
    assert!(optima > 50, "{optima}");
}

#[test]
fn fractions_see_what_floats_cannot() -> Outcome {
    for text in ["1e-30", "1e-400"] {
        let tiny = Constant::decimal(text);
        let mut net = Network::new();
        let [x, y] = ["x", "y"].map(|name| net.cell::<Rational>(name));
        net.wire(|w| {
            w.require(expr::at_least(x, 1) & expr::at_least(y, 1));
            w.require(expr::at_most(x + y - tiny.clone(), 2));
        })?;
        assert_eq!(net.value(x), None);
        let most = net.search([x, y]).maximize(x)?.value(x);
        assert!(net.wire(|w| w.require(expr::greater(x - tiny.clone(), 1))).is_err());
        net.wire(|w| w.require(expr::at_least(x - tiny.clone(), 1)))?;
        assert!(most.is_some() && net.value(x) == most);
    }
    Ok(())
}

fn cells_that_the_objective_leaves_free_get_values<N: Kind>() {
    let mut net = Network::new();
    let t = network!(net, {
        let x, y, z, _free, square: N;
        let apart: [N; 3];
        x >= 2;
        0 < y;
        y + z < 3;
        z >= 1;
        square == z*z;
        for i in 0..3 {
            0 <= apart[i] <= 1;
            apart[i] != apart[(i + 1) % 3];
        }
    })
    .unwrap();
    let cells = [t.x, t.y, t.z, t._free, t.square, t.apart[0], t.apart[1], t.apart[2]];
    let best = net.search(cells).minimize(t.x).unwrap();
    let [x, y, z, _, square, a, b, c] = cells.map(|cell| N::float(best.value(cell).unwrap()));
    assert!(x == 2.0 && y > 0.0 && y + z < 3.0 && z >= 1.0 && square == z * z, "{best:?}");
    assert!(a != b && b != c && c != a && best.is_proven(), "{best:?}");
}

for_both!(cells_that_the_objective_leaves_free_get_values);

#[test]
fn a_rounded_optimum_does_not_slip_past_a_difference() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let x, y: Real;
        x + y <= 0.7;
        x - y <= 0.1;
        x + 2*y != 1;
    })?;
    let best = net.search([t.x, t.y]).maximize(t.x);
    assert_eq!(best.unwrap_err().kind(), ErrorKind::Unbounded);
    Ok(())
}

/// Raises a flag as its cell is decided, which is just before the search solves a program.
struct Alarm(Cell<Bool>, Arc<AtomicBool>);

impl Propagator for Alarm {
    fn connect(&self, links: &mut Links<'_>) {
        links.read(self.0);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.1.store(firing.content(self.0).value().is_some(), Ordering::Relaxed);
        Ok(Status::AtFixpoint)
    }
}

#[test]
fn a_cancelled_program_stops_in_the_middle() -> Outcome {
    let (mut net, mut random, flag) = (Network::new(), Random(1), Arc::default());
    let (choice, income) = net.wire(|w| {
        let (x, choice) = (w.cells::<Real>("x", 200), w.cell::<Bool>("choice"));
        let mut sum = || dot(&[0; 200].map(|_| 1.0 + random.below(1000) as f64), &x);
        x.iter().for_each(|&cell| w.tell(cell, 0..));
        // The choice sets the demand, which takes the simplex method many pivots to meet.
        let demand = w.cell_for::<Real>(expr::select::<Real>(choice, 9.8e5, 9.9e5));
        for _ in 0..50 {
            w.require(expr::at_most(sum(), 1e6));
            w.require(expr::at_least(sum(), demand));
        }
        w.add(Alarm(choice, Arc::clone(&flag)));
        (choice, w.cell_for::<Real>(sum()))
    })?;
    let before = net.statistics().algebra_steps;
    let error = net.search([choice]).cancel_on(&flag).maximize(income).unwrap_err();
    assert_eq!(error.to_string(), "the search was cancelled");
    let cut_short = net.statistics().algebra_steps - before;
    net.set(choice, true)?;
    assert!(net.search([choice]).maximize(income)?.is_optimal());
    let whole = net.statistics().algebra_steps - before - cut_short;
    assert!(0 < cut_short && cut_short < whole / 4, "{cut_short} of {whole}");
    Ok(())
}
