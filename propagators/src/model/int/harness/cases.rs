use super::{Check, Promise};
use crate::expr;
use crate::{Bool, Cell, Expr, Int, Strength, Wiring};

fn check(
    (arity, promise, values): (usize, Promise, (i64, i64)),
    post: impl Fn(&mut Wiring<'_>, &[Cell<Int>]),
    holds: impl Fn(&[i128]) -> bool,
) {
    let trials = std::env::var("PROPAGATORS_TRIALS").map_or(30, |trials| trials.parse().unwrap());
    Check { arity, promise, values, trials, post: &post, holds: &holds }.run();
}

/// Checks a relation asserted, denied, and counted as 0 or 1.
fn check_relation(
    arity: usize,
    promise: Promise,
    relation: impl Fn(&[Cell<Int>]) -> Expr<Bool>,
    holds: impl Fn(&[i128]) -> bool,
) {
    check((arity, promise, (-4, 4)), |w, x| w.require(relation(x)), &holds);
    check((arity, Promise::Soundness, (-4, 4)), |w, x| w.require(!relation(x)), |x| !holds(x));
    check(
        (arity + 1, Promise::Soundness, (-2, 3)),
        |w, x| w.equate::<Int>(x[arity], expr::convert::<Bool, Int>(relation(x))),
        |x| x[arity] == i128::from(holds(x)),
    );
}

fn check_function(
    arity: usize,
    values: (i64, i64),
    function: impl Fn(&[Cell<Int>]) -> Expr<Int>,
    value: impl Fn(&[i128]) -> Option<i128>,
) {
    check(
        (arity + 1, Promise::Soundness, values),
        |w, x| w.equate::<Int>(x[arity], function(x)),
        |x| value(x) == Some(x[arity]),
    );
}

fn weighted(weights: &[i64], x: &[Cell<Int>]) -> Expr<Int> {
    expr::sum::<Int>(weights.iter().zip(x).map(|(&weight, &cell)| weight * cell))
}

fn total(weights: &[i64], x: &[i128]) -> i128 {
    weights.iter().zip(x).map(|(&weight, value)| i128::from(weight) * value).sum()
}

#[test]
fn linear_inequalities() {
    for weights in
        [&[-3][..], &[1, -1], &[1, 1], &[2, -3, 1], &[2, 4, -6, 2], &[i64::MAX - 1, 2 - i64::MAX]]
    {
        let (sum, arity) = (|x: &[Cell<Int>]| weighted(weights, x), weights.len());
        check_relation(
            arity,
            Promise::Domain,
            |x| expr::at_most::<Int>(sum(x), 1),
            |x| total(weights, x) <= 1,
        );
    }
    check_relation(2, Promise::Domain, |x| expr::less::<Int>(x[0] + 2, x[1]), |x| x[0] + 2 < x[1]);
}

#[test]
fn linear_equations() {
    let shapes: [(&[i64], _); 9] = [
        (&[1], Promise::Domain),
        (&[1, -1], Promise::Domain),
        (&[-1, -1], Promise::Domain),
        (&[1, 1, -1], Promise::Bounds),
        (&[-1, 1, -1], Promise::Bounds),
        (&[1, 1, 1], Promise::Bounds),
        (&[2, -3], Promise::Bounds),
        (&[2, -2, 3], Promise::Soundness),
        (&[1, 2, -1, 3], Promise::Soundness),
    ];
    for (weights, promise) in shapes {
        let relation = |x: &[Cell<Int>]| expr::equal::<Int>(weighted(weights, x), 1);
        check_relation(weights.len(), promise, relation, |x| total(weights, x) == 1);
    }
    check_relation(
        2,
        Promise::Domain,
        |x| expr::not_equal::<Int>(x[0], x[1] + 1),
        |x| x[0] != x[1] + 1,
    );
}

#[test]
fn membership() {
    let set = [-3, 0, 1, 3, 200];
    check_relation(
        1,
        Promise::Domain,
        |x| expr::one_of::<Int>(x[0], set),
        |x| set.map(i128::from).contains(&x[0]),
    );
}

#[test]
fn products_and_quotients() {
    check_function(2, (-5, 6), |x| x[0] * x[1], |x| Some(x[0] * x[1]));
    check_function(
        2,
        (-5, 6),
        |x| x[0] / x[1],
        |x| (x[0].checked_rem(x[1])? == 0).then(|| x[0] / x[1]),
    );
    check_function(2, (-5, 6), |x| x[0] % x[1], |x| x[0].checked_rem_euclid(x[1]));
    check_function(
        2,
        (-5, 6),
        |x| expr::div_floor::<Int>(x[0], x[1]),
        |x| x[0].checked_div_euclid(x[1]),
    );
    check_function(1, (-9, 9), |x| x[0] % 4, |x| Some(x[0].rem_euclid(4)));
    check_function(1, (-9, 9), |x| x[0] / 2, |x| (x[0] % 2 == 0).then(|| x[0] / 2));
}

#[test]
fn sizes_and_extremes() {
    check_function(1, (-5, 5), |x| expr::abs::<Int>(x[0]), |x| Some(x[0].abs()));
    check_function(2, (-3, 3), |x| expr::min::<Int>(x[0], x[1]), |x| Some(x[0].min(x[1])));
    check_function(2, (-3, 3), |x| expr::max::<Int>(x[0], x[1]), |x| Some(x[0].max(x[1])));
}

fn power(base: i128, exponent: i128) -> Option<i128> {
    match base {
        -1 | 1 => Some(base.pow((exponent & 1) as u32)),
        0 if exponent > 0 => Some(0),
        _ => base.checked_pow(exponent.try_into().ok()?),
    }
}

#[test]
fn powers_and_roots() {
    for exponent in [-3, -2, 2, 3, 4] {
        check_function(
            1,
            (-8, 9),
            |x| expr::pow::<Int>(x[0], exponent),
            |x| power(x[0], exponent.into()),
        );
    }
    check_function(2, (-3, 4), |x| expr::pow::<Int>(x[0], x[1]), |x| power(x[0], x[1]));
    check_function(
        1,
        (-1, 9),
        |x| expr::sqrt::<Int>(x[0]),
        |x| x[0].checked_isqrt().filter(|root| root * root == x[0]),
    );
}

#[test]
fn elements() {
    let at = |index: i128, items: &[i128]| items.get(usize::try_from(index).ok()?).copied();
    check_function(4, (-1, 3), |x| expr::element::<Int>(x[0], &x[1..4]), |x| at(x[0], &x[1..4]));
    check(
        (2, Promise::Domain, (-1, 5)),
        |w, x| w.equate::<Int>(x[1], expr::element::<Int>(x[0], [4, 0, 4, 2, 200])),
        |x| at(x[0], &[4, 0, 4, 2, 200]) == Some(x[1]),
    );
    check(
        (3, Promise::Soundness, (-1, 3)),
        |w, x| {
            w.require(expr::element::<Bool>(
                x[0],
                [expr::less::<Int>(x[1], x[2]), expr::equal::<Int>(x[1], 1)],
            ))
        },
        |x| at(x[0], &[(x[1] < x[2]).into(), (x[1] == 1).into()]) == Some(1),
    );
}

#[test]
fn tables() {
    let allowed = |x: &[i128]| (x[0] * 7 + x[1] * x[1] + x[2] * x[0]).rem_euclid(5) < 2;
    let rows = (0..216).map(|row| [row / 36, row / 6 % 6, row % 6]).filter(|row| allowed(row));
    let rows: Vec<[i128; 3]> = rows.chain([[i64::MIN.into(), 0, i64::MAX.into()]]).collect();
    assert!(rows.len() > 64);
    check(
        (3, Promise::Domain, (-1, 6)),
        |w, x| w.table(x, &rows),
        |x| rows.iter().any(|row| row == x),
    );
}

#[test]
fn all_different_at_each_strength() {
    let strengths = [
        (Strength::Value, Promise::Soundness),
        (Strength::Bounds, Promise::Bounds),
        (Strength::Domain, Promise::Domain),
    ];
    for offsets in [[0; 5], [0, 1, 2, 0, -1], [0, 0, 0, 100, 100]] {
        let differ = |x: &[i128]| {
            let term = |place: usize| x[place] + i128::from(offsets[place]);
            (0..5).all(|left| (0..left).all(|right| term(left) != term(right)))
        };
        let terms = |x: &[Cell<Int>]| -> Vec<_> {
            x.iter().zip(offsets).map(|(&x, offset)| x + offset).collect()
        };
        for (strength, promise) in strengths {
            check((5, promise, (0, 4)), |w, x| w.all_different_with(terms(x), strength), differ);
        }
        let promise = if offsets == [0; 5] { Promise::Domain } else { Promise::Soundness };
        check((5, promise, (0, 5)), |w, x| w.all_different(terms(x)), differ);
    }
}

/// Whether the tasks, as start, duration and demand, keep within the capacity.
fn fits(tasks: &[[i128; 3]], capacity: i128) -> bool {
    let use_at = |time| -> i128 {
        tasks
            .iter()
            .filter(|[start, duration, _]| (*start..start + duration).contains(&time))
            .map(|task| task[2])
            .sum()
    };
    capacity >= 0
        && tasks.iter().all(|&[start, duration, demand]| {
            duration >= 0 && demand >= 0 && use_at(start) <= capacity
        })
}

#[test]
fn tasks_on_a_machine() {
    for durations in [&[2, 3, 1, 2][..], &[1, 0, 4], &[1, 2, 1, 1, 2]] {
        check(
            (durations.len(), Promise::Soundness, (0, 7)),
            |w, x| w.no_overlap(x, durations),
            |x| {
                fits(
                    &x.iter()
                        .zip(durations)
                        .map(|(&start, &duration)| [start, duration.into(), 1])
                        .collect::<Vec<_>>(),
                    1,
                )
            },
        );
    }
    check(
        (5, Promise::Soundness, (-1, 4)),
        |w, x| w.no_overlap(&x[..3], [Expr::<Int>::of(x[3]), Expr::of(2), Expr::of(x[4])]),
        |x| fits(&[[x[0], x[3], 1], [x[1], 2, 1], [x[2], x[4], 1]], 1),
    );
}

#[test]
fn tasks_on_a_resource() {
    check(
        (4, Promise::Soundness, (0, 5)),
        |w, x| w.cumulative(x, [3, 2, 4, 1], [2, 1, 1, 2], 3),
        |x| fits(&[[x[0], 3, 2], [x[1], 2, 1], [x[2], 4, 1], [x[3], 1, 2]], 3),
    );
    let of = |cell: Cell<Int>| Expr::<Int>::of(cell);
    check(
        (6, Promise::Soundness, (-1, 4)),
        |w, x| {
            w.cumulative(
                &x[..3],
                [of(x[3]), Expr::of(2), Expr::of(3)],
                [Expr::of(1), of(x[4]), Expr::of(2)],
                x[5],
            )
        },
        |x| fits(&[[x[0], x[3], 1], [x[1], 2, x[4]], [x[2], 3, 2]], x[5]),
    );
}
