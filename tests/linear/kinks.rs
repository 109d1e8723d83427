//! `abs`, `min` and `max` in linear programs.

use propagators::prelude::*;
use propagators::{Error, ErrorKind, Expr, expr};

use crate::random::Random;
use crate::support::{Kind, for_both, rounds};

fn a_line_is_fitted_by_its_absolute_errors<N: Kind>() {
    let heights = [1, 3, 5, 40, 9, 11, -20];
    let mut net = Network::new();
    let t = network!(net, {
        let slope, offset, total, worst: N;
        let error: [N; 7];
        for i in 0..7 {
            error[i] == abs(slope*i + offset - heights[i]);
        }
        total == sum(error[i] for i in 0..7);
        worst == max(max(error[0], error[1]), max(error[2], error[3]));
    })
    .unwrap();
    let best = net.search([t.slope, t.offset]).minimize(t.total).unwrap();
    assert!(best.is_optimal() && best.content(t.total).is(66, 1), "{best:?}");
    assert!(best.content(t.slope).is(2, 1) && best.content(t.offset).is(1, 1), "{best:?}");
    let best = net.search([t.slope, t.offset]).minimize(t.worst).unwrap();
    assert!(best.content(t.worst).is(11, 1) && best.value(t.total).is_some(), "{best:?}");
    let unbounded = net.search([t.slope]).maximize(t.total).unwrap_err();
    assert_eq!(unbounded.kind(), ErrorKind::Unbounded);
}

/// A nest of kinks in `x`, with its values at each twelfth from -4 to 4, times 12.
fn nest<N: Kind>(x: Cell<N>, depth: usize, random: &mut Random) -> (Expr<N>, Vec<i64>) {
    if depth == 0 {
        let (slope, offset) = (random.pick(&[-1, 0, 1]), random.below(7) as i64 - 3);
        return (x * slope + offset, (-48..=48).map(|at| slope * at + 12 * offset).collect());
    }
    let [(left, ours), (right, theirs)] = [0; 2].map(|_| nest(x, depth - 1, random));
    let both =
        |join: fn(i64, i64) -> i64| ours.iter().zip(&theirs).map(|(a, b)| join(*a, *b)).collect();
    match random.below(4) {
        0 => (expr::max(left, right), both(i64::max)),
        1 => (expr::min(left, right), both(i64::min)),
        2 => (expr::abs(left) + right, both(|a, b| a.abs() + b)),
        _ => (right - expr::abs(left), both(|a, b| b - a.abs())),
    }
}

/// Slopes differ by 4 at most where pieces meet, so every corner is at a twelfth.
fn nests_match_a_table_of_their_values<N: Kind>() {
    for seed in 0..100 * rounds() {
        let mut net = Network::new();
        let x = net.cell::<N>("x");
        let (objective, table) = nest(x, 2, &mut Random(seed));
        let wired = net.wire(|w| {
            w.require(expr::at_least(x, -4) & expr::at_most(x, 4));
            w.cell_for::<N>(objective)
        });
        let cost = wired.unwrap();
        let best = net.search([x]).minimize(cost).unwrap_or_else(|error| panic!("{seed}: {error}"));
        let least = *table.iter().min().unwrap();
        assert!(best.content(cost).is(least.into(), 12), "{seed}: {best:?} is not {least}/12");
        assert!(best.value(x).is_some(), "{seed}");
    }
}

for_both!(a_line_is_fitted_by_its_absolute_errors, nests_match_a_table_of_their_values);

#[test]
fn hundreds_of_slack_kinks_are_settled_within_the_default_limit() -> Result<(), Error> {
    let (mut net, mut random) = (Network::new(), Random(2));
    let points: Vec<f64> = (0..300).map(|_| random.below(100_000) as f64 / 100.0).collect();
    let x = net.cell::<Real>("x");
    let distances = points.iter().map(|&point| expr::abs(x - point));
    let worst = distances.reduce(expr::max).unwrap();
    let (least, most) = points.iter().fold((1e9, 0.0), |(lo, hi), at| (at.min(lo), at.max(hi)));
    let best = net.search([x]).minimize(worst)?;
    assert!((best.value(x).unwrap() - (least + most) / 2.0).abs() < 1e-9);
    Ok(())
}
