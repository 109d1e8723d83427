//! Equations over `Real` whose one unknown occurs several times.

use propagators::prelude::*;
use propagators::{Error, ErrorKind};

use crate::polynomial::Polynomial;
use crate::random::Random;

network! {
    struct Loan(principal: Real, rate: Real, months: Real, payment: Real) {
        rate in 1e-9..=1;
        payment == principal*rate / (1 - (1 + rate)^-months);
    }
}

/// The value is within `tolerance` of `expected`, relatively, and so is its honest bound.
#[track_caller]
fn assert_root(net: &Network, cell: Cell<Real>, expected: f64, tolerance: f64) {
    let content = net.content(cell);
    let (value, bound) = content.value().zip(content.error_bound()).expect("a value");
    let error = (value - expected).abs();
    assert!(error <= tolerance * expected.abs(), "{value} is not {expected}");
    assert!(error <= bound + f64::EPSILON * expected.abs(), "{content:#?} misses {expected}");
    assert!(bound <= 100.0 * tolerance * expected.abs(), "{content:#?} is loose");
}

fn loan() -> Result<(Network, Loan), Error> {
    let mut net = Network::new();
    let loan = Loan::new(&mut net)?;
    net.set(loan.principal, 200_000)?;
    net.set(loan.months, 360)?;
    Ok((net, loan))
}

/// The root of an equation in `x` alone, if the network sets one.
macro_rules! root {
    ($x:ident: $($relations:tt)*) => {{
        let mut net = Network::new();
        let $x = net.cell::<Real>("x");
        network!(net, { $($relations)* }).map(|_| net.value($x))
    }};
}

#[test]
fn propagation_alone_gives_the_payment_and_the_term() -> Result<(), Error> {
    let (mut net, loan) = loan()?;
    net.set(loan.rate, 0.005)?;
    assert_root(&net, loan.payment, 1_199.101_050_305_505, 1e-13);
    net.forget(loan.months)?;
    net.set(loan.payment, 1500)?;
    assert_root(&net, loan.months, 220.271_307_263_612_4, 1e-13);
    assert_eq!(net.statistics().root_steps, 0);
    Ok(())
}

#[test]
fn the_rate_of_a_loan_is_found_and_taken_back() -> Result<(), Error> {
    let (mut net, loan) = loan()?;
    net.set(loan.payment, 1200)?;
    assert_root(&net, loan.rate, 0.005_005_825_006_762_407, 3e-14);
    assert!(net.statistics().root_steps < 2_000, "{:?}", net.statistics());
    let why = net.why(loan.rate).to_string();
    assert!(why.contains("payment == principal*rate") && why.contains("1200"), "{why}");

    let error = net.set(loan.payment, 100).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conflict);
    let text = error.to_string();
    assert!(text.starts_with("rate: no number") && text.contains("rate in 1e-9..=1"), "{text}");
    assert_root(&net, loan.rate, 0.005_005_825_006_762_407, 3e-14);

    net.forget(loan.months)?;
    assert_eq!(net.value(loan.rate), None);
    Ok(())
}

#[test]
fn every_rate_comes_back_from_its_payment() -> Result<(), Error> {
    let (mut net, loan) = loan()?;
    for rate in [1e-8_f64, 1e-7, 1e-6, 1e-4, 0.01, 0.3, 0.999, 1.0] {
        let payment = 200_000.0 * rate / -(-360.0 * rate.ln_1p()).exp_m1();
        let before = net.statistics();
        net.set(loan.payment, payment)?;
        // Rounding `1 + rate` moves the root by about this much.
        assert_root(&net, loan.rate, rate, 1e-14 + 2e-18 / (rate * rate));
        assert!(net.statistics().root_steps - before.root_steps < 10_000);
        assert!(net.statistics().cells <= before.cells + 1);
    }
    Ok(())
}

#[test]
fn keplers_equation() -> Result<(), Error> {
    let mut net = Network::new();
    let orbit = network!(net, { let m, e: Real; e in 0..=7; m == e - 0.3*sin(e); })?;
    net.set(orbit.m, 1)?;
    assert_root(&net, orbit.e, 1.288_091_313_211_838, 1e-15);
    net.set(orbit.m, 0)?;
    assert_eq!(net.value(orbit.e), Some(0.0));
    Ok(())
}

#[test]
fn a_unique_root_needs_no_range() -> Result<(), Error> {
    let is_near = |root: Option<f64>, to: f64| root.is_some_and(|root| (root - to).abs() < 1e-14);
    assert!(is_near(root!(x: x == cos(x);)?, 0.739_085_133_215_160_7));
    assert!(is_near(root!(x: x*exp(x) == 1;)?, 0.567_143_290_409_783_8));
    assert!(is_near(root!(x: x^5 - x == 1;)?, 1.167_303_978_261_418_7));
    assert!(is_near(root!(x: x + ln(x) == 1;)?, 1.0));
    assert_eq!(root!(x: x^3 - 2*x^2 + x == 12;)?, Some(3.0));
    assert_eq!(root!(x: x + sqrt(x) == 6;)?, Some(4.0));
    assert_eq!(root!(x: x + sqrt(x) == 0;)?, Some(0.0));
    assert_eq!(root!(x: x/(1 + x) == 0.75;)?, Some(3.0));
    assert_eq!(root!(x: 2*x + abs(x) == -3;)?, Some(-3.0));
    assert_eq!(root!(x: max(x, 1) + x == 6;)?, Some(3.0));
    Ok(())
}

#[test]
fn several_roots_leave_the_cell_unknown_until_a_range_chooses() -> Result<(), Error> {
    assert_eq!(root!(x: x^2 + x == 6;)?, None);
    assert_eq!(root!(x: x^2 + x == 6; x >= 0;)?, Some(2.0));
    assert_eq!(root!(x: x^2 == x; x >= 0;)?, None);
    assert_eq!(root!(x: x^2 == x; x > 0;)?, Some(1.0));
    assert_eq!(root!(x: tan(x) == x;)?, None);
    assert_eq!(root!(x: exp(x) == x^2 + 2*x^3 + 1;)?, None);
    assert_eq!(root!(x: (x - 1)*(x - 1.000000001) == 0;)?, None);
    assert_eq!(root!(x: x^2 - 1e30*x == 1; x > -1;)?, None);
    Ok(())
}

#[test]
fn no_root_is_a_conflict() {
    let outcomes = [
        root!(x: x^2 + x + 1 == 0;),
        root!(x: exp(x) == x;),
        root!(x: x^4 - x^3 + 1 == 0;),
        root!(x: x + 1/x == 1;),
        root!(x: (x^2 - 1)/(x - 1) == 2.5; x <= 1.25;),
        root!(x: tan(x) == x; x in 1..=2;),
    ];
    for (index, outcome) in outcomes.into_iter().enumerate() {
        assert_eq!(outcome.map_err(|error| error.kind()), Err(ErrorKind::Conflict), "case {index}");
    }
}

#[test]
fn what_cannot_be_proved_is_left_open_and_counted() -> Result<(), Error> {
    let mut net = Network::new();
    let cells = network!(net, { let x, y: Real; x^2 - 2*x + 1 == 0; sin(y)^2 + cos(y)^2 == 1; })?;
    assert_eq!((net.value(cells.x), net.value(cells.y)), (None, None));
    assert_eq!(net.statistics().undecided_roots, 2);
    assert!(net.statistics().root_steps < 100_000);

    let (mut net, loan) = loan()?;
    net.limits_mut().roots = 10;
    net.set(loan.payment, 1200)?;
    assert_eq!((net.value(loan.rate), net.statistics().undecided_roots), (None, 1));
    Ok(())
}

#[test]
fn a_repeat_may_hide_behind_other_cells() -> Result<(), Error> {
    let mut net = Network::new();
    let loan = network!(net, {
        let p, r, n, m, g, yearly: Real;
        r > 0;
        yearly == 12*r;
        g == (1 + r)^n;
        m == p*r*g/(g - 1);
    })?;
    net.set(loan.m, 1200)?;
    net.set(loan.p, 200_000)?;
    net.set(loan.n, 360)?;
    assert_root(&net, loan.r, 0.005_005_825_006_762_407, 1e-13);
    let why = net.why(loan.r).to_string();
    assert!(why.contains("g == (1 + r)^n") && why.contains("m == p*r*g/(g - 1)"), "{why}");
    assert!(!why.contains("yearly"), "{why}");

    let nested = network!(net, {
        let apr: Real;
        Loan(200_000, apr / 1200, 360, 1200);
    })?;
    assert_root(&net, nested.apr, 6.006_990_008_114_888, 1e-13);
    let plane = network!(net, { let x, y: Real; x*y == 6; x - y == 1; y > 0; })?;
    assert_eq!((net.value(plane.x), net.value(plane.y)), (Some(3.0), Some(2.0)));
    Ok(())
}

#[test]
fn a_schedule_of_balances_gives_its_rate() -> Result<(), Error> {
    let mut net = Network::new();
    let plan = network!(net, {
        let rate: Real in 0..=1;
        let owed: [Real; 61];
        for month in 0..60 { owed[month + 1] == owed[month]*(1 + rate) - 200; }
    })?;
    net.set(plan.owed[0], 10_000)?;
    net.set(plan.owed[60], 0)?;
    let rate = net.value(plan.rate).expect("one rate");
    assert!((10_000.0 * rate / (1.0 - (1.0 + rate).powi(-60)) - 200.0).abs() < 1e-9);
    Ok(())
}

#[test]
fn a_root_rests_on_just_the_premises_that_it_needs() -> Result<(), Error> {
    let mut net = Network::new();
    let [law, sign, idle] = ["law", "sign", "idle"].map(|name| net.premise(name));
    let cells = network!(net, {
        let x, square: Real;
        under idle { x <= 100; }
        under sign { x >= 0; }
        under law { square == x^2; }
        square + x == 6;
    })?;
    for premise in [law, sign] {
        assert_eq!(net.value(cells.x), Some(2.0));
        assert_eq!(net.why(cells.x).premises(), [law, sign]);
        net.retract(premise)?;
        assert_eq!(net.value(cells.x), None);
        net.restore(premise)?;
    }
    net.retract(idle)?;
    assert_eq!(net.value(cells.x), Some(2.0));
    Ok(())
}

#[test]
fn an_equation_without_a_repeat_pays_nothing() -> Result<(), Error> {
    let mut net = Network::new();
    let cells = network!(net, { let x, y, z: Real; z == sin(x)*exp(y) + 1; (y - 1)^2 == 4; })?;
    net.set(cells.z, 1.5)?;
    net.set(cells.y, 3)?;
    assert_eq!(net.statistics().root_steps, 0);
    Ok(())
}

#[test]
fn a_chain_is_never_looked_at() -> Result<(), Error> {
    let mut net = Network::new();
    let chain = network!(net, {
        let x: [Real; 301];
        for i in 0..100 {
            x[3 * i + 1] == 2 * x[3 * i] + 1;
            x[3 * i + 2] == x[3 * i + 1] ^ 3;
            x[3 * i + 3] == atan(x[3 * i + 2]);
        }
    })?;
    for start in [0.5, 2.0] {
        net.set(chain.x[0], start)?;
        assert!(net.value(chain.x[300]).is_some());
    }
    net.forget(chain.x[0])?;
    let counts = net.statistics();
    assert_eq!((counts.cycle_checks, counts.root_steps), (0, 0));
    Ok(())
}

#[test]
fn a_polynomial_is_solved_just_when_its_range_holds_one_root() -> Result<(), Error> {
    let mut outcomes = [0; 3];
    for seed in 0..300 {
        let mut random = Random(seed);
        let polynomial = Polynomial::random(&mut random, 1);
        let lo = random.below(48) as f64 / 4.0 - 7.0;
        let hi = lo + (1 + random.below(24)) as f64 / 4.0;
        let inside: Vec<_> = polynomial.roots().filter(|root| (lo..=hi).contains(root)).collect();
        let mut net = Network::new();
        let x = net.cell::<Real>("x");
        net.tell(x, lo..=hi)?;
        let outcome = polynomial.wire(&mut net, x).map_err(|error| error.kind());
        match inside[..] {
            [] => assert_eq!(outcome, Err(ErrorKind::Conflict), "seed {seed}"),
            [root] => assert_root(&net, x, root, 1e-10),
            _ => assert_eq!((outcome, net.value(x)), (Ok(()), None), "seed {seed}"),
        }
        outcomes[inside.len().min(2)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
    Ok(())
}

#[test]
fn the_bound_of_a_root_covers_the_errors_of_the_inputs() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, { let big, c, x: Real; c == (big + 10)/3 - big/3; x^3 + x == 3*c; })?;
    net.set(t.big, 1e12)?;
    let (value, bound) = net.value(t.x).zip(net.content(t.x).error_bound()).expect("one root");
    assert!((value - 2.0).abs() <= bound && bound < 1e-3, "{value} within {bound}");
    Ok(())
}

#[test]
fn any_history_of_edits_leaves_what_a_fresh_network_finds() -> Result<(), Error> {
    let cubic = || {
        let mut net = Network::new();
        let t = network!(net, {
            let a, b, least, x, cube: Real;
            cube == x^3;
            cube + a*x == b;
            x >= least;
        })?;
        Ok::<_, Error>((net, [t.a, t.b, t.least], t.x))
    };
    let ((mut net, inputs, x), mut random) = (cubic()?, Random(1));
    let (mut given, mut solved) = ([None; 3], 0);
    for step in 0..300 {
        let (which, value) = (random.below(3), random.below(12) as f64 - 7.25);
        if random.below(6) == 0 {
            net.forget(inputs[which])?;
            given[which] = None;
        } else if net.set(inputs[which], value).is_ok() {
            given[which] = Some(value);
        }
        let (mut fresh, cells, root) = cubic()?;
        for (cell, value) in cells.into_iter().zip(given) {
            value.map_or(Ok(()), |value| fresh.set(cell, value))?;
        }
        match fresh.value(root) {
            Some(root) => assert_root(&net, x, root, 1e-12),
            None => assert_eq!(net.value(x), None, "step {step}"),
        }
        solved += usize::from(net.value(x).is_some());
    }
    assert!(solved > 50 && net.statistics().log_entries < 3_000, "{solved}");
    Ok(())
}

#[test]
fn a_root_does_not_rest_on_the_equation_that_gave_an_earlier_one() -> Result<(), Error> {
    let mut net = Network::new();
    let t = network!(net, {
        let x, a, b: Real;
        x in 0..=2;
        x^7 + x^5 + x^3 + sqrt(x) + atan(x) + x == a;
        x + exp(x) == b;
    })?;
    for input in [t.a, t.b, t.a, t.b] {
        net.set(input, 3)?;
        assert!(net.value(t.x).is_some());
        net.forget(input)?;
        assert_eq!(net.value(t.x), None);
    }
    Ok(())
}

#[test]
fn a_square_root_picks_the_root_of_an_inner_quantity_in_either_order() -> Result<(), Error> {
    for is_offset_first in [true, false] {
        let mut net = Network::new();
        let t = network!(net, {
            let x, y, z, offset: Real;
            y == sqrt(x^2 + offset^2);
            z == y^2 + cos(y);
        })?;
        let mut inputs = [(t.offset, 1.3), (t.z, 9.0 + 3_f64.cos())];
        inputs.rotate_left(usize::from(!is_offset_first));
        inputs.into_iter().try_for_each(|(cell, value)| net.set(cell, value))?;
        assert!((net.value(t.y).expect("one root is positive") - 3.0).abs() < 1e-13);
    }
    Ok(())
}

#[test]
fn an_inner_quantity_is_solved_for_in_either_order() -> Result<(), Error> {
    for order in [[0, 1], [1, 0]] {
        let mut net = Network::new();
        let [x, y, z] = ["x", "y", "z"].map(|name| net.cell::<Real>(name));
        net.set(z, 27.5)?;
        for statement in order {
            match statement {
                0 => network!(net, y == x * sin(x)).map(drop)?,
                _ => network!(net, z == y + exp(y)).map(drop)?,
            }
        }
        let root = net.value(y).expect("one root");
        assert!((root + root.exp() - 27.5).abs() < 1e-13 && net.value(x).is_none());
    }
    Ok(())
}
