//! What the solver costs, by its counters.

use propagators::expr::{at_least, at_most, less};
use propagators::{Cell, ErrorKind, Network, Real, expr};

use crate::random::Random;
use crate::support::{Ladder, cells, weighted};

fn work(net: &Network) -> u64 {
    let counts = net.statistics();
    counts.firings + counts.cycle_checks + counts.algebra_steps
}

fn work_of(net: &mut Network, call: impl FnOnce(&mut Network)) -> u64 {
    let before = work(net);
    call(net);
    work(net) - before
}

/// Checks that four times the size is little more than four times the work.
fn assert_near_linear(size: usize, run: impl Fn(&mut Network, usize)) {
    assert_growth(size, 6, run);
}

fn assert_growth(size: usize, factor: u64, run: impl Fn(&mut Network, usize)) {
    let [small, large] =
        [size, 4 * size].map(|size| work_of(&mut Network::new(), |net| run(net, size)));
    assert!(large < factor * small, "{small} steps grew to {large}");
}

fn row(net: &mut Network, len: usize) -> Vec<Cell<Real>> {
    net.wire(|w| w.cells("x", len)).unwrap()
}

fn edit_at_random(net: &mut Network, x: &[Cell<Real>]) {
    let mut random = Random(7);
    for _ in 0..30 {
        let cell = random.pick(x);
        net.edit(cell, 1000 + random.below(100)).unwrap();
        assert!(x.iter().all(|&other| net.value(other).is_some()));
        if random.below(2) == 0 {
            net.forget(cell).unwrap();
        }
    }
}

#[test]
fn a_tree_is_never_even_examined() {
    let mut net = Network::new();
    let x = row(&mut net, 300);
    net.tell(x[0], 0..).unwrap();
    for child in (1..x.len()).rev() {
        net.wire(|w| w.equate(x[child], x[if child < 100 { child - 1 } else { child / 3 }] + 1))
            .unwrap();
    }
    edit_at_random(&mut net, &x);
    assert_eq!((net.statistics().cycle_checks, net.statistics().algebra_steps), (0, 0));
}

#[test]
fn a_chain_whose_links_share_a_known_cell_never_enters() {
    let mut net = Network::new();
    let (x, step) = (row(&mut net, 300), net.cell::<Real>("step"));
    net.tell(step, 2).unwrap();
    for pair in x.windows(2) {
        net.wire(|w| w.equate(pair[1], pair[0] + step)).unwrap();
    }
    assert!(net.statistics().cycle_checks < 3 * 300);
    edit_at_random(&mut net, &x);
    assert_eq!(net.statistics().algebra_steps, 0);
}

#[test]
fn a_chain_that_hangs_on_a_cycle_stays_outside() {
    let steps = [10, 1000].map(|len| {
        let mut net = Network::new();
        let (x, [y, total]) = (row(&mut net, len), cells::<Real, 2>(&mut net, ["y", "total"]));
        net.wire(|w| {
            x.windows(2).for_each(|pair| w.equate(pair[1], pair[0] + 1));
            w.equate(x[0] + y, total);
            w.equate(x[0] - y, 2);
        })
        .unwrap();
        net.set(total, 10).unwrap();
        assert_eq!(net.value(x[len - 1]), Some(5.0 + len as f64));
        net.statistics().algebra_steps
    });
    assert!(steps[0] > 0 && steps[0] == steps[1]);
}

fn assert_powered(net: &Network, ladder: &Ladder<Real>) {
    assert!((net.value(ladder.volts[1]).unwrap() - 5.0 * (3.0 - 5_f64.sqrt())).abs() < 1e-12);
}

#[test]
fn a_ladder_of_10_000_resistors_takes_near_linear_work() {
    assert_near_linear(1250, |net, rungs| {
        let ladder = Ladder::<Real>::wired(net, rungs);
        net.wire(|w| ladder.ohms.iter().for_each(|&ohms| w.tell(ohms, 100))).unwrap();
        net.set(ladder.volts[0], 10).unwrap();
        assert_powered(net, &ladder);
    });
}

/// Sets the resistances of a ladder one by one, in the order of `rank`.
fn fill_ladder(net: &mut Network, rungs: usize, rank: fn(usize) -> usize) {
    let ladder = Ladder::<Real>::wired(net, rungs);
    net.set(ladder.volts[0], 10).unwrap();
    let mut order: Vec<usize> = (0..2 * rungs).collect();
    order.sort_by_key(|&index| rank(index));
    order.into_iter().for_each(|index| net.set(ladder.ohms[index], 100).unwrap());
    assert_powered(net, &ladder);
}

#[test]
fn so_does_a_ladder_whose_resistances_come_one_by_one() {
    assert_near_linear(64, |net, rungs| fill_ladder(net, rungs, |index| index));
    assert_near_linear(64, |net, rungs| fill_ladder(net, rungs, |index| !index));
}

#[test]
fn an_awkward_order_stays_well_short_of_quadratic() {
    let shuffled = |index: usize| Random((index * index) as u64).below(1 << 30);
    for rank in [|index: usize| index % 2, |index: usize| !index % 2, shuffled] {
        assert_growth(100, 11, |net, rungs| fill_ladder(net, rungs, rank));
    }
}

#[test]
fn one_long_sum_among_short_equations_is_not_copied_for_each() {
    assert_near_linear(500, |net, len| {
        let x = row(net, len);
        net.wire(|w| {
            x.windows(2).for_each(|pair| w.equate(pair[1], pair[0] + 2));
            w.equate(expr::sum::<Real>(&x), len * len);
        })
        .unwrap();
        assert_eq!(net.value(x[0]), Some(1.0));
    });
}

#[test]
fn a_schedule_grows_and_is_pushed_in_near_linear_work() {
    assert_near_linear(250, |net, len| {
        let x = row(net, len);
        for pair in x.windows(2) {
            net.wire(|w| w.require(at_least(pair[1], pair[0] + 1) & at_least(pair[0], 0))).unwrap();
        }
        net.set(x[0], 5000..).unwrap();
        net.set(x[0], 0..).unwrap();
        net.set(x[len - 1], ..=2 * len).unwrap();
    });
}

#[test]
fn a_chain_with_ranges_is_minimised_in_near_linear_work() {
    assert_near_linear(500, |net, len| {
        let x = row(net, len);
        net.wire(|w| {
            x.iter().for_each(|&cell| w.tell(cell, 0..=20 * len));
            x.windows(2).for_each(|pair| w.require(at_most(pair[0] + 10, pair[1])));
        })
        .unwrap();
        let best = net.search(&x).minimize(x[len - 1]).unwrap();
        assert_eq!(best.value(x[len - 1]), Some(10.0 * (len - 1) as f64));
    });
}

#[test]
fn a_knapsack_is_filled_without_a_pivot_for_each_item() {
    assert_near_linear(500, |net, len| {
        let x = row(net, len);
        net.wire(|w| {
            x.iter().for_each(|&cell| w.tell(cell, 0..=1));
            w.require(at_most(expr::sum::<Real>(&x), len / 2));
        })
        .unwrap();
        let worth: Vec<i64> = (1..=len as i64).collect();
        let best = net.search(&x).maximize(weighted(&worth, &x)).unwrap();
        assert_eq!(best.values(&x[len / 2 - 1..=len / 2]), Some(vec![0.0, 1.0]));
    });
}

#[test]
fn trying_a_relation_costs_what_it_touches() {
    let costs = [50, 500].map(|len| {
        let mut net = Network::new();
        let (x, y) = (row(&mut net, len), row(&mut net, len));
        net.wire(|w| {
            for index in 1..len {
                w.require(less(x[index - 1], x[index]));
                w.equate(y[index], x[index] + x[index - 1]);
                w.require(at_least(y[index], 0));
            }
        })
        .unwrap();
        work_of(&mut net, |net| {
            let at = len / 2;
            assert!(net.wire(|w| w.require(at_most(y[at + 1], y[at]))).is_err());
            net.what_if(|net| net.wire(|w| w.require(at_most(x[at], y[at] + 1000)))).unwrap();
        })
    });
    assert!(costs[1] < 2 * costs[0], "{costs:?}");
}

#[test]
fn too_much_work_is_a_limit_that_changes_nothing() {
    let (mut net, mut random) = (Network::new(), Random(3));
    let x = row(&mut net, 20);
    let mut weights = || (0..20).map(|_| random.below(19) as i64 - 9).collect::<Vec<_>>();
    let sums: Vec<_> = (0..20).map(|_| weighted(&weights(), &x)).collect();
    let wire = |net: &mut Network| net.wire(|w| sums.iter().for_each(|sum| w.equate(sum, 1)));
    net.limits_mut().algebra = 1000;
    let error = wire(&mut net).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("around x[0], x[1] and x[2]"), "{error}");
    assert_eq!(net.statistics().cells, 20);
    net.limits_mut().algebra = 1_000_000;
    wire(&mut net).unwrap();
    assert!(net.value(x[0]).is_some());
}
