//! Poles, excluded points and the limits of floats: none of them is a root of a `Real`.

use propagators::prelude::*;
use propagators::{Error, ErrorKind};

/// What the live network holds, the roots that a search lists, and the error that ends the list.
#[derive(Debug)]
struct Outcome {
    live: Option<f64>,
    roots: Vec<f64>,
    end: Option<ErrorKind>,
}

macro_rules! outcome {
    ($x:ident: $($relations:tt)*) => {{
        let mut net = Network::new();
        let $x = net.cell::<Real>("x");
        let wired = network!(net, { $($relations)* }).map(drop);
        Outcome::of(&mut net, $x, wired)
    }};
}

impl Outcome {
    fn of(net: &mut Network, x: Cell<Real>, wired: Result<(), Error>) -> Self {
        let mut outcome = Self { live: net.value(x), roots: Vec::new(), end: None };
        if let Err(error) = wired {
            assert_eq!(error.kind(), ErrorKind::Conflict);
            return outcome;
        }
        for found in net.search(x).all() {
            match found {
                Ok(solution) => outcome.roots.push(solution.value(x).expect("a value")),
                Err(error) => outcome.end = Some(error.kind()),
            }
        }
        outcome.roots.sort_by(f64::total_cmp);
        let count = net.search(x).count().map_err(|error| error.kind());
        assert_eq!(count, outcome.end.map_or(Ok(outcome.roots.len() as u64), Err));
        outcome
    }

    #[track_caller]
    fn assert_ends(&self, expected: &[f64], end: Option<ErrorKind>) {
        let is_near = |(found, root): (&f64, &f64)| (found - root).abs() <= 1e-7 * root.abs();
        let are_right =
            self.roots.len() == expected.len() && self.roots.iter().zip(expected).all(is_near);
        assert!(are_right && self.end == end, "{self:?}");
    }

    #[track_caller]
    fn assert_all(&self, expected: &[f64]) {
        self.assert_ends(expected, None);
    }

    /// The live network finds it too.
    #[track_caller]
    fn assert_only(&self, root: f64) {
        self.assert_all(&[root]);
        assert!(
            self.live.is_some_and(|live| (live - root).abs() <= 1e-12 * root.abs()),
            "{self:?}"
        );
    }
}

#[test]
fn a_rate_of_return_is_not_at_the_pole() -> Result<(), Error> {
    outcome!(r: r > -1; -100 - 50/(1 + r) + 200/(1 + r)^2 == 0;).assert_only(0.186_140_661_634_507);
    outcome!(r: r > -1; -100 + 50/(1 + r) - 100/(1 + r)^2 == 0;).assert_all(&[]);
    outcome!(r: -100 + 230/(1 + r) - 132/(1 + r)^2 == 0;).assert_all(&[0.1, 0.2]);
    outcome!(r: r > -1; -100 - 50*(1 + r)^-0.5 + 1600*(1 + r)^-1.5 == 75;).assert_only(3.0);

    let mut net = Network::new();
    let t = network!(net, {
        let r: Interval;
        r > -1;
        -100 - 50 / (1 + r) + 200 / (1 + r) ^ 2 == 0;
    })?;
    assert_eq!(net.search(t.r).count()?, 1);
    Ok(())
}

#[test]
fn zero_over_zero_is_no_root() {
    outcome!(a: a in 1..=100; (a - 8.19)/ln(a/8.19) == 13.491946534719942;).assert_only(20.7);
    outcome!(a: a in 1..=100; (a - 8.19)/ln(a/8.19) + a == 34.191946534719942;).assert_only(20.7);
    outcome!(x: (x^2 - 0.01)/(x - 0.1) == 0.7;).assert_only(0.6);
    outcome!(x: x in -9..=9; (exp(x) - 1)/x + x == 2.718281828459045;).assert_only(1.0);
    outcome!(r: r in 0..=1; 100*(1 + r)^2 - 10*((1 + r)^2 - 1)/r == 100;).assert_only(0.1);
    outcome!(x: x in -3..=3; (1 - cos(x))/x^2 == 0.4596976941318603;).assert_all(&[-1.0, 1.0]);
}

#[test]
fn the_edge_of_a_logarithm_is_no_root() {
    outcome!(x: x in 0..=2; x*ln(x) == -0.34657359027997264;).assert_all(&[0.25, 0.5]);
    outcome!(p: p in 0..=1; p*ln(p) + (1 - p)*ln(1 - p) == -0.5623351446188083;)
        .assert_all(&[0.25, 0.75]);
    outcome!(x: x in 0..=1; ln(x) + 1/x == 1.3068528194400546;).assert_only(0.5);
}

#[test]
fn a_point_that_is_ruled_out_is_no_root() {
    outcome!(x: x > 0.1; x^2 - 0.8*x + 0.07 == 0;).assert_only(0.7);
    outcome!(x: x != 0.1; x^2 - 0.8*x + 0.07 == 0;).assert_all(&[0.7]);
    outcome!(x: x > 0.1; x^3 - 0.9*x^2 + 0.15*x - 0.007 == 0;).assert_all(&[0.7]);
    // A quantity that is merely next to its bound does not rule a root out.
    outcome!(x: x in -50..=50; 1/(1 + exp(-x)) < 1; x^2 - 41*x + 40.25 == 0.25;)
        .assert_all(&[1.0, 40.0]);
}

#[test]
fn what_floats_cannot_settle_is_a_limit_after_the_roots() {
    let limit = Some(ErrorKind::Limit);
    outcome!(x: x >= 1; x/(1 + exp(-x)) == x;).assert_ends(&[], limit);
    outcome!(x: x*exp(-x) - 2*exp(-x) == 0;).assert_ends(&[2.0], limit);
    outcome!(x: x in -500..=9; (x - 3)/(1 + exp(x)) == x - 3;).assert_ends(&[3.0], limit);
    outcome!(x: x in -3..=3; (1 - cos(x))/x^2 + x == 1.4596976941318603;)
        .assert_ends(&[1.0], limit);
}

#[test]
fn a_doubt_under_one_choice_hides_no_root_under_another() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x: Real;
        x >= 1;
        either { x/(1 + exp(-x)) == x; } or { x^2 + x == 6; }
    })?;
    assert_eq!(net.search(t.x).first()?.value(t.x), Some(2.0));
    assert_eq!(net.search(t.x).count().unwrap_err().kind(), ErrorKind::Limit);
    assert!(!net.search(t.x).maximize(t.x)?.is_optimal());
    Ok(())
}

#[test]
fn roots_at_zero_kinks_and_edges_are_confirmed() {
    outcome!(x: x^3 - 3*x^2 == 0;).assert_all(&[0.0, 3.0]);
    outcome!(x: x in -1..=1; x*sin(x) + cos(x) == 1;).assert_all(&[0.0]);
    outcome!(x: abs(x - 0.1) + 0.5*x == 0.05;).assert_all(&[0.1]);
    outcome!(x: sqrt(x - 0.1) + x == 0.1;).assert_all(&[0.1]);
    outcome!(x: (x - 0.3)^2*(x - 0.30001)^2 == 0;).assert_all(&[0.3, 0.30001]);
}

#[test]
fn values_from_propagation_are_checked_too() -> Result<(), Error> {
    outcome!(x: (x - 0.1)/(x^2 - 0.01) == 0;).assert_all(&[]);
    outcome!(a: (a - 8.19)/ln(a/8.19) == 0;).assert_all(&[]);
    outcome!(x: 3*x == 0.3; x != 0.1;).assert_all(&[]);
    outcome!(x: x == -800; exp(x) > 0;).assert_all(&[-800.0]);

    for is_learning in [false, true] {
        let mut net = Network::new();
        let t = network!(net, {
            let n, m: Int in 0..=5;
            let y: Real;
            y == 1/(0.1*(n as Real) - 0.3);
            0.7*(m as Real) < 2.1;
        })?;
        assert_eq!(net.search(t.n).learning(is_learning).count()?, 5);
        assert_eq!(net.search([t.n, t.m]).learning(is_learning).count()?, 15);
        assert_eq!(net.search(t.m).learning(is_learning).maximize(t.m)?.value(t.m), Some(2));
    }
    Ok(())
}

#[test]
fn what_is_equal_to_rounding_is_not_also_unequal() {
    outcome!(x: let a: Real; a == 1000000.1; x == a - 1000000; x == 0.1;).assert_all(&[0.1]);
    outcome!(x: let a: Real; a == 1000000.1; x == a - 1000000; x != 0.1;).assert_all(&[]);
    outcome!(x: let a: Real; a == 1000000.1; x == a - 1000000; x != 0.1000001;).assert_all(&[0.1]);
    outcome!(x: let a: Real; a == 100000000000000.1; x == a - 100000000000000; x != 0.1;)
        .assert_ends(&[], Some(ErrorKind::Limit));
}
