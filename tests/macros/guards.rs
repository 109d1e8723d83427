//! The right side of `&&`, `||` and `implies` need only be defined where the left does not decide.

use propagators::prelude::*;
use propagators::{ErrorKind, Expr, expr};

use crate::Outcome;

#[test]
fn a_range_guards_an_index() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let x: Int in 0..4;
        let taken: [Bool; 4];
        any(x + d in 0..4 && !taken[x + d] for d in [-1, 1]);
    })?;
    assert_eq!(net.search(t.x).and(&t.taken).count()?, 40);
    Ok(())
}

#[test]
fn a_plain_item_that_decides_keeps_later_ones_from_being_evaluated() -> Outcome {
    let (mut net, sizes, first) = (Network::new(), [4, 5], 0_usize);
    let t = network!(net, {
        let x: Int in 0..9;
        let p: Bool;
        any([first == 0, x > sizes[first - 1]]);
        if p { !all([first > 0, x > sizes[first - 1]]); }
        !all(i < 2 && x > sizes[i - i/3] || i > 2 && x > sizes[i] for i in 0..9);
    })?;
    assert_eq!(net.search(t.x).and(t.p).count()?, 18);
    Ok(())
}

#[test]
fn a_test_for_zero_guards_a_division() -> Outcome {
    macro_rules! on {
        ($($Kind:ty),*) => {$(
            let mut net = Network::new();
            let t = network!(net, { let x, y: $Kind; y == 0 || x/y > 1; })?;
            net.set(t.y, 0)?;
            net.set(t.x, 6)?;
            net.set(t.y, 3)?;
            assert_eq!(net.set(t.y, 6).unwrap_err().kind(), ErrorKind::Conflict);
            net.set(t.y, 0)?;
        )*};
    }
    on!(Real, Rational, Interval, Int);
    Ok(())
}

#[test]
fn the_left_side_and_all_of_one_relation_must_be_defined() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let a, b, c: Real;
        a == 0 || b == 0 || c == 0 || a*b*c != 0;
        1/a > 1 || a == 0;
        !(5 < b < 1/b);
        c in [0, 1/c];
    })?;
    for cell in [t.a, t.b, t.c] {
        assert_eq!(net.set(cell, 0).unwrap_err().kind(), ErrorKind::Conflict);
    }
    Ok(())
}

#[test]
fn a_right_side_that_fails_or_is_undefined_decides_the_left() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let x: Real;
        let n: Int;
        let p, q: Bool;
        implies(p, ln(x) > 1);
        implies(q, sqrt(n) > 2);
    })?;
    for (x, n, expected) in [(2, 4, Some(false)), (3, 9, None), (-1, 10, Some(false))] {
        net.set(t.x, x)?;
        net.set(t.n, n)?;
        assert_eq!([net.value(t.p), net.value(t.q)], [expected; 2]);
    }
    Ok(())
}

#[test]
fn a_right_side_that_is_reached_runs_backward() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let x, y, z: Real;
        let off: Bool;
        off || (6/x == 3 && ln(y) == 0 && z*exp(z) == 1);
        z in 0..=5;
    })?;
    net.set(t.off, false)?;
    assert_eq!([net.value(t.x), net.value(t.y)], [Some(2.0), Some(1.0)]);
    assert!((net.value(t.z).unwrap() - 0.567_143_290_409_783_8).abs() < 1e-12);
    Ok(())
}

#[test]
fn a_search_of_intervals_covers_both_sides() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, { let x: Interval in -5..=5; x == -3 || sqrt(x) == 2; })?;
    let mut roots = Vec::new();
    for solution in net.search(t.x).all() {
        roots.push(solution?.content(t.x).lo().round());
    }
    roots.sort_by(f64::total_cmp);
    assert_eq!(roots, [-3.0, 4.0]);
    Ok(())
}

#[test]
fn a_guard_keeps_off_an_overflow() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let n: Int;
        let x: Real;
        n > 60 || 2 ^ n > n;
        n > 1000 || n ^ 6 >= 0;
        x > 700 || exp(x) > x;
    })?;
    net.set(t.n, 100_000)?;
    net.set(t.x, 1e6)
}

#[test]
fn a_product_may_overflow_until_it_is_reached() -> Outcome {
    macro_rules! on {
        ($($Kind:ty = $large:expr),*) => {$(
            let mut net = Network::new();
            let t = network!(net, {
                let x, y, z: $Kind;
                let off: Bool;
                off || x*y > 5;
                z == if off { 0 } else { x^2 };
            })?;
            net.set(t.x, $large)?;
            net.set(t.y, $large)?;
            assert_eq!(net.set(t.off, false).unwrap_err().kind(), ErrorKind::Limit);
            net.set(t.off, true)?;
            assert!(net.value(t.z).is_some());
            net.set(t.x, 2)?;
            net.set(t.y, 2)?;
            assert_eq!(net.set(t.off, false).unwrap_err().kind(), ErrorKind::Conflict);
        )*};
    }
    on!(Int = 1_i64 << 40, Real = 1e200);
    Ok(())
}

#[test]
fn a_search_passes_an_overflow_that_is_not_reached() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let n: Int in [2, 3, 5_000_000_000, 6_000_000_000];
        let k: Int in 60..70;
        n > 3_000_000_000 || n*n > 5;
        k > 62 || 2^k % 3 == 1;
    })?;
    assert_eq!(net.search(t.n).and(t.k).count()?, 3 * 9);
    Ok(())
}

#[test]
fn an_empty_array_is_never_indexed() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let i: Int;
        let p: Bool;
        let none: [Int; 0];
        p || none[i] == 1;
    })?;
    assert_eq!(net.value(t.p), Some(true));
    Ok(())
}

#[test]
fn a_total_right_side_costs_no_more_than_on_the_left() -> Outcome {
    let size = |is_first: bool| {
        let mut net = Network::new();
        let (x, y) = (net.cell::<Int>("x"), net.cell::<Int>("y"));
        let mut operands = ["p", "q"].map(|name| Expr::of(net.cell::<Bool>(name))).to_vec();
        let total = expr::greater(x + y % 3, expr::min(x, y));
        operands.insert(if is_first { 0 } else { 2 }, total);
        net.wire(|w| w.require(expr::any(operands)))?;
        Ok::<_, propagators::Error>((net.statistics().cells, net.statistics().propagators))
    };
    assert_eq!(size(false)?, size(true)?);
    Ok(())
}

#[test]
fn a_shared_operand_is_wired_once_for_all_its_guards() -> Outcome {
    let mut net = Network::new();
    let (x, p, q) = (net.cell::<Real>("x"), net.cell::<Bool>("p"), net.cell::<Bool>("q"));
    let mut formula = expr::greater(1 / x, 0);
    for _ in 0..500 {
        formula = (p & &formula) | (q & &formula);
    }
    net.wire(|w| w.require(!formula))?;
    assert!(net.statistics().cells < 10_000);
    net.set(x, 0)?;
    net.set(p, false)?;
    assert_eq!(net.set(q, true).unwrap_err().kind(), ErrorKind::Conflict);
    net.set(q, false)
}
