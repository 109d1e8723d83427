//! Error bounds are honest always, and tight when the system allows it.

use propagators::{Cell, Network, Rational, Real, expr};

use crate::random::Random;
use crate::support::{Kind, Ladder, cells, values, weighted};

/// Solves `sum(row[j] * x[j]) == side` for each row.
fn solved<N: Kind>(rows: &[(Vec<i64>, i64)]) -> Vec<N> {
    let mut net = Network::new();
    let wired = net.wire(|w| {
        let x = w.cells::<N>("x", rows[0].0.len());
        rows.iter().for_each(|(row, side)| w.equate(weighted(row, &x), *side));
        x
    });
    wired.unwrap().into_iter().map(|cell| net.content(cell).clone()).collect()
}

/// The largest relative error bound, having checked that each covers the exact answer.
fn worst_bound(rows: &[(Vec<i64>, i64)]) -> Option<f64> {
    let both = solved::<Real>(rows).into_iter().zip(solved::<Rational>(rows));
    let bounds = both.map(|(real, exact)| {
        let (exact, error) =
            (Rational::float(propagators::Valued::value(&exact).unwrap()), real.error_bound()?);
        assert!((real.value()? - exact).abs() <= error + f64::EPSILON / 2.0 * exact.abs());
        Some(error / exact.abs())
    });
    bounds.collect::<Option<Vec<_>>>().map(|all| all.into_iter().fold(0.0, f64::max))
}

fn random_rows(size: usize, random: &mut Random) -> Vec<(Vec<i64>, i64)> {
    let mut number = || random.below(199) as i64 - 99;
    (0..size).map(|_| ((0..size).map(|_| number()).collect(), number())).collect()
}

#[test]
fn dense_systems_are_solved_to_the_last_digits() {
    for size in [3, 5, 8, 13, 21] {
        assert!(worst_bound(&random_rows(size, &mut Random(size as u64))).unwrap() < 1e-14);
    }
}

#[test]
fn whole_answers_are_exact_in_a_large_dense_system() {
    let mut rows = random_rows(140, &mut Random(1));
    for (row, side) in &mut rows {
        *side = row.iter().zip(-70..).map(|(weight, answer)| weight * answer).sum();
    }
    for (found, answer) in solved::<Real>(&rows).into_iter().zip(-70..) {
        assert_eq!((found.value(), found.error_bound()), (Some(f64::from(answer)), Some(0.0)));
    }
}

#[test]
fn a_hilbert_matrix_gives_an_honest_bound_or_no_value() {
    // A multiple of every number up to 31.
    const SCALE: i64 = 72_201_776_446_800;
    let hilbert = |size: i64| -> Vec<_> {
        (0..size).map(|i| ((0..size).map(|j| SCALE / (i + j + 1)).collect(), i + 1)).collect()
    };
    let bounds: Vec<_> = (2..=16).map(|size| worst_bound(&hilbert(size))).collect();
    assert!(bounds[..8].iter().all(|bound| bound.is_some_and(|bound| bound < 1e-12)), "{bounds:?}");
    assert_eq!(bounds.last(), Some(&None));
}

#[test]
fn rounded_inputs_widen_the_bound_as_the_system_nears_singular() {
    let mut net = Network::new();
    let [x, y, slope] = cells::<Real, 3>(&mut net, ["x", "y", "slope"]);
    net.wire(|w| {
        w.equate(x + y, 1);
        w.equate(x + slope * y, 2);
    })
    .unwrap();
    for digits in 1..=15 {
        let text = format!("1.{:0>digits$}", 1);
        net.set(slope, text.parse::<f64>().unwrap()).unwrap();
        let Some(error) = net.content(y).error_bound() else { continue };
        let exact = 10_f64.powi(digits as i32);
        assert!((net.value(y).unwrap() - exact).abs() <= error && error < 1e-13 * exact * exact);
    }
    net.set(slope, 1.0_f64.next_up()).unwrap_or_else(|error| assert!(error.conflict().is_some()));
    assert_eq!(net.value(y), None);
}

#[test]
fn equations_that_differ_only_by_rounding_determine_nothing() {
    for side in [0, 1] {
        let mut net = Network::new();
        let [x, y] = cells::<Real, 2>(&mut net, ["x", "y"]);
        let root = || expr::sqrt::<Real>(2);
        net.wire(|w| {
            w.equate(root() * x + y, side);
            w.equate(x * 2 + root() * y, root() * side);
        })
        .unwrap();
        assert_eq!(values(&net, [x, y]), [None, None]);
        net.wire(|w| w.equate(x, y)).unwrap();
        assert!((net.value(x).unwrap() - f64::from(side) / (1.0 + 2_f64.sqrt())).abs() < 1e-15);
    }
}

#[test]
fn decimal_coefficients_cancel_as_they_were_written() {
    let mut net = Network::new();
    let [x, y, z, a, b] = cells::<Real, 5>(&mut net, ["x", "y", "z", "a", "b"]);
    net.set(a, 0.1).unwrap();
    net.set(b, 0.3).unwrap();
    net.wire(|w| {
        w.equate(a * x + b * y + z, 0.7);
        w.equate(x + y * 3, 2);
    })
    .unwrap();
    assert_eq!(values(&net, [x, y, z]), [None, None, Some(0.5)]);
}

fn relative_error(net: &Network, cell: Cell<Real>) -> f64 {
    net.content(cell).error_bound().unwrap() / net.value(cell).unwrap().abs()
}

#[test]
fn a_mortgage_of_360_steps_gives_its_payment() {
    let mut net = Network::new();
    let [rate, payment] = cells::<Real, 2>(&mut net, ["rate", "payment"]);
    let owed = net.wire(|w| w.cells::<Real>("owed", 361)).unwrap();
    net.wire(|w| owed.windows(2).for_each(|at| w.equate(at[1], at[0] * (rate + 1) - payment)))
        .unwrap();
    net.set(owed[0], 200_000).unwrap();
    net.set(owed[360], 0).unwrap();
    net.set(rate, 0.005).unwrap();
    assert!((net.value(payment).unwrap() - 1_199.101_050_305_505).abs() < 1e-9);
    assert!(relative_error(&net, payment) < 1e-10);
}

#[test]
fn a_long_ladder_keeps_its_relative_precision_as_the_volts_die_away() {
    let mut net = Network::new();
    let ladder = Ladder::<Real>::wired(&mut net, 1000);
    ladder.ohms.iter().for_each(|&ohms| net.set(ohms, 4.7).unwrap());
    net.set(ladder.volts[0], 10).unwrap();
    let ratio = (3.0 - 5_f64.sqrt()) / 2.0;
    for node in [1, 10, 100, 500] {
        let volts = net.value(ladder.volts[node]).unwrap();
        assert!((volts / ratio.powi(node as i32) - 10.0).abs() < 1e-10, "{node}: {volts}");
        assert!(relative_error(&net, ladder.volts[node]) < 1e-8);
    }
    assert!(net.value(ladder.volts[1000]).unwrap().abs() < 1e-250);
}

#[test]
fn a_grid_reproduces_a_harmonic_function() {
    const SIDE: usize = 30;
    let harmonic = |row: usize, column: usize| {
        (row * row) as f64 / 10.0 - (column * column) as f64 / 10.0 + 99.9
    };
    let mut net = Network::new();
    let wired = net.wire(|w| {
        let grid = w.array("grid", SIDE, |w, name| w.cells::<Real>(name, SIDE));
        for (i, j) in (0..SIDE).flat_map(|i| (0..SIDE).map(move |j| (i, j))) {
            if [i, j].iter().any(|&at| at % (SIDE - 1) == 0) {
                w.tell(grid[i][j], harmonic(i, j));
            } else {
                let around = [grid[i - 1][j], grid[i + 1][j], grid[i][j - 1], grid[i][j + 1]];
                w.equate(grid[i][j] * 4, expr::sum::<Real>(around));
            }
        }
        grid
    });
    for (i, row) in wired.unwrap().into_iter().enumerate() {
        for (j, cell) in row.into_iter().enumerate() {
            assert!((net.value(cell).unwrap() - harmonic(i, j)).abs() < 1e-12);
            assert!(relative_error(&net, cell) < 1e-11);
        }
    }
}

#[test]
fn a_sum_of_cells_that_were_solved_to_be_zero_is_zero() {
    let mut net = Network::new();
    let [x, y, a, b, total] = cells::<Real, 5>(&mut net, ["x", "y", "a", "b", "total"]);
    net.wire(|w| {
        for (zero, other) in [(x, a), (y, b)] {
            w.equate(other + zero, 0.1);
            w.equate(other - zero, 0.1);
        }
        w.equate(total, x + y);
    })
    .unwrap();
    assert_eq!(values(&net, [x, y, total]), [Some(0.0); 3]);
}
