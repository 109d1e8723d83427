//! Systems with finitely many roots: none is lost, and each is given once.

use std::f64::consts::{PI, SQRT_2};

use propagators::prelude::*;
use propagators::search::ValueOrder;
use propagators::{Error, ErrorKind, Solution};

use crate::polynomial::Polynomial;
use crate::random::Random;
use crate::{all, seeds};

/// Whether `range` holds the number that `value` is the rounding of.
fn holds(range: &Interval, value: f64) -> bool {
    range.lo() <= value.next_up() && value.next_down() <= range.hi()
}

/// The one of `found` that holds `root`.
#[track_caller]
fn only<'a>(found: &'a [Solution], cells: &[Cell<Interval>], root: &[f64]) -> &'a Solution {
    let has_it =
        |one: &&Solution| cells.iter().zip(root).all(|(&cell, &at)| holds(one.content(cell), at));
    let around: Vec<_> = found.iter().filter(has_it).collect();
    assert_eq!(around.len(), 1, "{root:?} among {found:?}");
    around[0]
}

/// The enclosure of each root in `x`, and whether it is proven.
macro_rules! roots {
    ($x:ident: $($relations:tt)*) => {{
        let mut net = Network::new();
        let $x = net.cell::<Interval>("x");
        network!(net, { $($relations)* })?;
        let found = all(net.search($x))?;
        found.iter().map(|one| (*one.content($x), one.is_proven())).collect::<Vec<_>>()
    }};
}

#[track_caller]
fn assert_proven(mut found: Vec<(Interval, bool)>, expected: &[f64]) {
    found.sort_by(|one, other| one.0.lo().total_cmp(&other.0.lo()));
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for ((range, is_proven), &root) in found.iter().zip(expected) {
        assert!(*is_proven && holds(range, root), "{root} among {found:?}");
        assert!(range.width() <= 1e-9 * root.abs().max(1.0), "{range}");
    }
}

#[test]
fn two_has_two_square_roots_and_one_is_negative() -> Result<(), Error> {
    assert_proven(roots!(x: x*x == 2;), &[-SQRT_2, SQRT_2]);
    assert_proven(roots!(x: x*x == 2; x < 0;), &[-SQRT_2]);
    assert_proven(roots!(x: x*x == 0.01;), &[-0.1, 0.1]);
    Ok(())
}

#[test]
fn roots_come_in_order_either_way() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x: Interval in -10..=10; sin(x) == 0; })?;
    for (order, sign) in [(ValueOrder::Automatic, 1), (ValueOrder::Greatest, -1)] {
        let found = all(net.search(t.x).values(order))?;
        let turns = found.iter().map(|one| sign * (one.content(t.x).lo() / PI).round() as i32);
        assert!(turns.eq(-3..=3) && found.iter().all(Solution::is_proven));
    }
    Ok(())
}

#[test]
fn a_root_on_a_cut_or_a_bound_is_given_once() -> Result<(), Error> {
    assert_proven(roots!(x: x in -2..=2; x^3 == x;), &[-1.0, 0.0, 1.0]);
    assert_proven(roots!(x: x in -1..=1; x^3 == x;), &[-1.0, 0.0, 1.0]);
    assert_proven(roots!(x: -1 < x <= 1; x != 0; x^3 == x;), &[1.0]);
    // Whether the root is inside is beyond what floats can tell.
    let found = roots!(x: x in 0..=0.1; 10*x^2 + 9*x == 1;);
    assert!(matches!(found[..], [(range, false)] if holds(&range, 0.1)), "{found:?}");
    Ok(())
}

#[test]
fn poles_jumps_and_kinks_hide_no_root_and_feign_none() -> Result<(), Error> {
    assert_proven(roots!(x: x + 1/x == 2.5;), &[0.5, 2.0]);
    assert_proven(roots!(x: x in 1..=5; tan(x) == x;), &[4.493_409_457_909_064]);
    assert_proven(roots!(x: abs(x - 1) + abs(x + 1) == 3;), &[-1.5, 1.5]);
    assert_proven(roots!(x: x in 0..=4; x % 1 + x == 2.5;), &[1.75, 2.25]);
    assert_proven(roots!(x: sqrt(x) == x;), &[0.0, 1.0]);
    Ok(())
}

#[test]
fn a_range_needs_no_end() -> Result<(), Error> {
    assert_proven(roots!(x: x^3 - 6*x^2 + 11*x == 6;), &[1.0, 2.0, 3.0]);
    assert_proven(roots!(x: x^2 - 1e30*x == 1;), &[-1e-30, 1e30]);
    assert_proven(roots!(x: exp(x) == 3*x;), &[0.619_061_286_735_945_1, 1.512_134_551_657_842_4]);
    assert_proven(roots!(x: x^4 - x^3 + 1 == 0;), &[]);

    let mut net = Network::new();
    let t = network!(net, { let x, y, z: Interval; x^2 + y^2 == 25; x*y == 12; sin(z) == 0.5; })?;
    let found = all(net.search([t.x, t.y]))?;
    assert_eq!(found.len(), 4);
    for root in [[3.0, 4.0], [4.0, 3.0], [-3.0, -4.0], [-4.0, -3.0]] {
        assert!(only(&found, &[t.x, t.y], &root).is_proven());
    }
    let endless: Vec<_> = net.search(t.z).all().take(20).collect::<Result<_, _>>()?;
    assert!(endless.iter().all(|one| (one.content(t.z).lo().sin() - 0.5).abs() < 1e-12));
    Ok(())
}

#[test]
fn near_roots_come_before_a_far_region_that_cannot_be_refuted() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x, y: Interval; x^3 - x*y == 6; y^3 - x*y == -1; })?;
    let first = net.search([t.x, t.y]).first()?;
    let (x, y) = (first.content(t.x).lo(), first.content(t.y).lo());
    assert!(first.is_proven() && (x.powi(3) - x * y - 6.0).abs() < 1e-9, "{first:?}");
    Ok(())
}

#[test]
fn a_multiple_root_is_given_once_and_unproven() -> Result<(), Error> {
    for (found, root) in [
        (roots!(x: x^2 - 2*x + 1 == 0;), 1.0),
        (roots!(x: 9*x^2 - 6*x + 1 == 0;), 1.0 / 3.0),
        (roots!(x: x in 0..=3; sin(x) + cos(x) == sqrt(2);), PI / 4.0),
    ] {
        let is_right = |range: &Interval| holds(range, root) && range.width() < 1e-6;
        assert!(matches!(&found[..], [(range, false)] if is_right(range)), "{found:?}");
    }

    let mut net = Network::new();
    let t = network!(net, { let x, y: Interval; x^2 + y^2 == 25; (x - 6)^2 + (y - 8)^2 == 25; })?;
    for precision in [0.1, 1e-9, 0.0] {
        let found = all(net.search([t.x, t.y]).precision(precision))?;
        assert!(found.len() == 1 && !only(&found, &[t.x, t.y], &[3.0, 4.0]).is_proven());
        assert!(found[0].content(t.x).width() < 1e-5, "{found:?}");
    }
    Ok(())
}

#[test]
fn close_roots_are_told_apart_at_any_precision() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x: Interval;
        x ^ 2 - 2.00001 * x + 1.00001 == 0;
    })?;
    let found = all(net.search(t.x).precision(0.1))?;
    assert!([1.0, 1.00001].iter().all(|&root| only(&found, &[t.x], &[root]).is_proven()));
    assert_eq!(found.len(), 2);
    Ok(())
}

#[test]
fn roots_that_differ_only_in_other_cells_are_one() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x, y: Interval; x^2 + y^2 == 3; x^2 - y^2 == 1; })?;
    assert_eq!(net.search(t.x).count()?, 2);
    assert_eq!(net.search([t.x, t.y]).count()?, 4);
    Ok(())
}

#[test]
fn broyden_banded_has_one_root() -> Result<(), Error> {
    for n in [10_usize, 20] {
        let mut net = Network::new();
        let t = network!(net, {
            let x: [Interval; n] in -100..=100;
            for i in 0..n {
                1 + x[i]*(2 + 5*x[i]^2)
                    == sum(x[j]*(1 + x[j]) for j in { (i.saturating_sub(5)..n.min(i + 2)).filter(|&j| j != i) });
            }
        })?;
        let found = all(net.search(&t.x).precision(1e-8))?;
        assert!(found.len() == 1 && found[0].is_proven(), "{found:?}");
        assert!((found[0].content(t.x[0]).lo() + 0.428_302_863).abs() < 1e-8);
        assert!(t.x.iter().all(|&x| found[0].content(x).width() <= 1e-8));
    }
    Ok(())
}

#[test]
fn the_planted_roots_of_polynomials_are_found() -> Result<(), Error> {
    for seed in seeds(120) {
        let mut random = Random(seed);
        let polynomial = Polynomial::random(&mut random, 1 + seed as usize % 2);
        let lo = random.below(8) as f64 - 8.0;
        let range = if seed % 3 == 0 { f64::NEG_INFINITY..=f64::INFINITY } else { lo..=lo + 8.0 };
        let mut net = Network::new();
        let x = net.cell::<Interval>("x");
        net.tell(x, range.clone())?;
        let found = match polynomial.wire(&mut net, x) {
            Err(error) if error.kind() == ErrorKind::Conflict => Vec::new(),
            outcome => outcome.and_then(|()| all(net.search(x)))?,
        };
        let planted = polynomial.roots().zip(&polynomial.twelfths);
        let inside: Vec<_> = planted.filter(|(root, _)| range.contains(root)).collect();
        assert_eq!(found.len(), inside.len(), "seed {seed}: {polynomial:?} gave {found:?}");
        for (root, &(_, times)) in inside {
            let solution = only(&found, &[x], &[root]);
            // A multiple root may turn out to be a float at which the polynomial is exactly zero.
            let is_exact = solution.value(x).is_some();
            assert_eq!(solution.is_proven(), times == 1 || is_exact, "seed {seed}: {root}");
            assert!(solution.content(x).width() < if times == 1 { 1e-9 } else { 1e-3 });
        }
    }
    Ok(())
}

/// Each equation is a product of two planes, so the roots are where three planes meet.
#[test]
fn the_planted_roots_of_systems_are_found() -> Result<(), Error> {
    for seed in seeds(10) {
        let mut random = Random(seed);
        let rows: [[i32; 3]; 3] = std::array::from_fn(|i| {
            std::array::from_fn(|j| if i == j { 3 } else { random.pick(&[-1, 0, 1]) })
        });
        let levels = [(); 3].map(|()| [random.below(4) as i32 - 4, random.below(4) as i32]);
        let mut net = Network::new();
        let t = network!(net, {
            let x: [Interval; 3] in -8..=8;
            for i in 0..3 {
                (sum(rows[i][j]*x[j] for j in 0..3) - levels[i][0])
                    * (sum(rows[i][j]*x[j] for j in 0..3) - levels[i][1]) == 0;
            }
        })?;
        let found = all(net.search(&t.x))?;
        assert_eq!(found.len(), 8, "seed {seed}");
        for choice in 0..8 {
            let sides = std::array::from_fn(|i| levels[i][choice >> i & 1]);
            assert!(only(&found, &t.x, &cramer(rows, sides)).is_proven(), "seed {seed}");
        }
    }
    Ok(())
}

fn cramer(rows: [[i32; 3]; 3], sides: [i32; 3]) -> [f64; 3] {
    let determinant = |[a, b, c]: [[i32; 3]; 3]| -> i32 {
        (0..3)
            .map(|j| a[j] * (b[(j + 1) % 3] * c[(j + 2) % 3] - b[(j + 2) % 3] * c[(j + 1) % 3]))
            .sum()
    };
    std::array::from_fn(|column| {
        let mut replaced = rows;
        (0..3).for_each(|i| replaced[i][column] = sides[i]);
        f64::from(determinant(replaced)) / f64::from(determinant(rows))
    })
}

#[test]
fn a_real_has_its_several_roots_listed() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x, twice, a, b, double, free, tied: Real;
        x^2 + x == 6;
        twice == 2*x;
        a^2 + b^2 == 25;
        a*b == 12;
        9*double^2 - 6*double + 1 == 0;
        free^2 + tied^2 == 1;
    })?;
    let found = all(net.search(t.x))?;
    let values: Vec<_> = found.iter().filter_map(|one| one.values(&[t.x, t.twice])).collect();
    assert!(
        values.len() == 2
            && [[2.0, 4.0], [-3.0, -6.0]].iter().all(|root| values.contains(&root.to_vec()))
    );
    assert!(found.iter().all(Solution::is_proven) && net.value(t.x).is_none());
    assert_eq!(net.search(t.x).minimize(t.twice)?.value(t.x), Some(-3.0));
    assert_eq!(net.search([t.a, t.b, t.x]).count()?, 8);

    let double = all(net.search(t.double))?;
    let is_near = |one: &Solution| (one.value(t.double).unwrap() - 1.0 / 3.0).abs() < 1e-7;
    assert!(matches!(&double[..], [one] if is_near(one) && !one.is_proven()));

    let partial = all(net.search([t.x, t.free]))?;
    assert_eq!(partial.len(), 2);
    assert!(partial.iter().all(|one| one.value(t.x).is_some() && one.value(t.free).is_none()));
    Ok(())
}

#[test]
fn a_real_on_a_curve_gets_no_value() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x, y: Real in 1..=2; x*y == 2; 3*x*y == 6; })?;
    let found = all(net.search([t.x, t.y]))?;
    assert!(
        matches!(&found[..], [one] if one.value(t.x).is_none() && !one.is_proven()),
        "{found:?}"
    );
    Ok(())
}

#[test]
fn a_curve_through_zero_is_no_root() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let x, y: Real in 0..=1; (y - x^2)*(x + 2) == 0; (y - x^2)*(y + 2) == 0; })?;
    let found = all(net.search([t.x, t.y]).dead_end_limit(50_000))?;
    assert!(matches!(&found[..], [one] if one.value(t.x).is_none()), "{found:?}");
    Ok(())
}

#[test]
fn a_real_has_the_planted_roots_of_polynomials() -> Result<(), Error> {
    for seed in seeds(40) {
        let polynomial = Polynomial::random(&mut Random(seed), 1);
        let mut net = Network::new();
        let x = net.cell::<Real>("x");
        polynomial.wire(&mut net, x)?;
        let mut found: Vec<_> = all(net.search(x))?.iter().filter_map(|one| one.value(x)).collect();
        found.sort_by(f64::total_cmp);
        assert_eq!(found.len(), polynomial.twelfths.len(), "seed {seed}");
        assert!(polynomial.roots().zip(found).all(|(root, value)| (root - value).abs() < 1e-10));
    }
    Ok(())
}
