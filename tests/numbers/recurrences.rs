//! Long recurrences, against plain floats and against arithmetic to 100 digits.

use propagators::{Bool, Cell, ErrorKind, Network, Real, expr};

use crate::model::{Fact, Model, Term, encloses, nearest, state, trials};
use crate::random::Random;
use crate::support::assert_conflict;

#[derive(Clone, Copy, Debug)]
enum Family {
    Cooling,
    Filter,
    Oscillator,
    Rotation,
    Loan,
    Population,
    Spring,
    Drag,
    Thermostat,
    Lift,
}

const FAMILIES: [Family; 10] = [
    Family::Cooling,
    Family::Filter,
    Family::Oscillator,
    Family::Rotation,
    Family::Loan,
    Family::Population,
    Family::Spring,
    Family::Drag,
    Family::Thermostat,
    Family::Lift,
];

/// A stable recurrence with random parameters, whose state is of about the size `scale`.
fn recurrence(family: Family, steps: usize, scale: f64, random: &mut Random) -> Model {
    let mut model = Model::default();
    let cell = Term::Cell;
    let are_literals = random.below(3) == 0;
    let mut parameter = |value: f64| match are_literals {
        true => Term::Literal(value),
        false => cell(model.input(value)),
    };
    let angle = random.decimal(0.01, 1.5);
    let (rate, radius) = (random.decimal(0.003, 0.3), random.decimal(0.8, 0.999));
    let [a, b, c] = match family {
        Family::Filter => [2.0 * radius * angle.cos(), radius * radius, rate * scale],
        Family::Rotation => [angle.cos(), angle.sin(), 0.0],
        Family::Loan => [rate / 1000.0, rate * scale / 500.0, 0.0],
        Family::Population => [1.1 + 6.0 * rate, scale, 0.0],
        Family::Spring | Family::Drag => [rate / 4.0, 1.0 / scale, scale],
        _ => [rate, random.decimal(0.1 * scale, 0.4 * scale), rate * scale],
    }
    .map(&mut parameter);
    let mut x = model.input(random.decimal(0.5 * scale, 0.9 * scale));
    let mut y = model.input(random.decimal(0.1 * scale, 0.2 * scale));
    for _ in 0..steps {
        let (a, b, c) = (a.clone(), b.clone(), c.clone());
        match family {
            Family::Cooling => x = model.define(cell(x) - a * (cell(x) - b)),
            Family::Filter => (x, y) = (model.define(a * cell(x) - b * cell(y) + c), x),
            Family::Oscillator => {
                y = model.define(cell(y) - a.clone() * cell(x));
                x = model.define(cell(x) + a * cell(y));
            }
            Family::Rotation => {
                let turned = model.define(a.clone() * cell(x) - b.clone() * cell(y));
                (x, y) = (turned, model.define(b * cell(x) + a * cell(y)));
            }
            Family::Loan => x = model.define(cell(x) - (b - a * cell(x))),
            Family::Population => x = model.define(a * cell(x) * (Term::from(1.0) - cell(x) / b)),
            Family::Spring => {
                let stiffness = cell(x) * b.clone() * (cell(x) * b) + 1.0;
                y = model.define(cell(y) - a.clone() * (cell(x) * stiffness + cell(y) * 0.01));
                x = model.define(cell(x) + a * cell(y));
            }
            Family::Drag => x = model.define(cell(x) + a * (c - b * cell(x) * cell(x).abs())),
            Family::Thermostat => {
                let cooled = cell(x) - a * (cell(x) - b);
                let is_warm = cell(x) - 0.6 * scale;
                x = model.define(is_warm.if_positive(cooled.clone(), cooled + c));
            }
            Family::Lift => x = model.define(cell(x) + c - a * (cell(x) * b).sqrt() * 2.0),
        }
    }
    model
}

/// The inputs in any order, all before the equations or all after.
fn built(model: &Model, random: &mut Random) -> (Network, Vec<Cell<Real>>) {
    let mut facts = model.facts.clone();
    let inputs = facts.iter().take_while(|fact| matches!(fact, Fact::Input(..))).count();
    random.shuffle(&mut facts[..inputs]);
    facts.rotate_left(random.pick(&[0, inputs]));
    let (mut net, cells) = model.blank();
    state(&facts, &mut net, &cells).unwrap_or_else(|error| panic!("{error}"));
    (net, cells)
}

fn is_above(net: &mut Network, cell: Cell<Real>, limit: f64) -> Option<bool> {
    let answer = net.wire(|w| w.cell_for::<Bool>(expr::greater(cell, limit))).unwrap();
    net.value(answer)
}

fn check(family: Family, steps: usize, seed: u64) {
    let mut random = Random(seed);
    let scale = random.scale();
    let model = recurrence(family, steps, scale, &mut random);
    let (mut net, cells) = built(&model, &mut random);
    let (truth, plain) = (model.truth(), model.plain());
    let case = format!("{family:?}, {steps} steps, seed {seed}");

    let (mut size, mut worst, mut worst_plain, mut widest) = (scale, 0.0_f64, 0.0_f64, 0.0_f64);
    for index in (0..cells.len()).rev().step_by(steps / 100).take(95) {
        let (content, exact) = (net.content(cells[index]), nearest(&truth[index]));
        assert!(encloses(content, &truth[index]), "{case}: {content:#?} lacks {exact}");
        let value = content.value().unwrap_or_else(|| panic!("{case}: x[{index}] is {content}"));
        size = size.max(exact.abs());
        worst = worst.max((value - exact).abs());
        worst_plain = worst_plain.max((plain[index] - exact).abs());
        widest = widest.max(content.error_bound().unwrap());
    }
    assert!(worst <= 10.0 * worst_plain + 1e-11 * size, "{case}: {worst:e} off");
    assert!(widest <= 1e-12 * steps as f64 * size, "{case}: a bound of {widest:e}");

    let (last, exact) = (cells[cells.len() - 1], nearest(&truth[cells.len() - 1]));
    assert_eq!(is_above(&mut net, last, exact - 1e-7 * size), Some(true), "{case}");
    assert_eq!(is_above(&mut net, last, exact + 1e-7 * size), Some(false), "{case}");
    assert_eq!(net.set(last, exact + 3e-8 * size).unwrap_err().kind(), ErrorKind::Conflict);
    let shown = net.value(last).unwrap();
    net.set(last, shown).unwrap_or_else(|error| panic!("{case}: {error}"));
}

#[test]
fn stable_recurrences_are_as_good_as_floats_and_know_it() {
    for seed in trials(3) {
        FAMILIES.into_iter().for_each(|family| check(family, 600, seed * 10 + family as u64));
    }
}

#[test]
fn ten_thousand_steps_are_no_worse() {
    for seed in trials(1) {
        for family in [Family::Cooling, Family::Filter, Family::Rotation, Family::Loan] {
            check(family, 10_000, seed * 10 + family as u64);
        }
    }
}

#[test]
fn edits_leave_bounds_that_hold() {
    for seed in trials(10) {
        let mut random = Random(seed);
        let mut model = recurrence(FAMILIES[seed as usize % 10], 300, 1.0, &mut random);
        let (mut net, cells) = built(&model, &mut random);
        let last = cells[cells.len() - 1];
        let inputs = model.facts.iter().take_while(|fact| matches!(fact, Fact::Input(..))).count();
        for _ in 0..8 {
            let index = random.below(inputs);
            let Fact::Input(_, value) = &mut model.facts[index] else { unreachable!() };
            net.what_if(|net| net.set(cells[index], *value * 0.93)).unwrap();
            *value *= 0.99;
            net.set(cells[index], *value).unwrap();
            let content = net.content(last);
            assert!(encloses(content, &model.truth()[cells.len() - 1]), "seed {seed}");
            let size = content.value().unwrap().abs().max(1.0);
            assert!(content.error_bound().unwrap() < 1e-8 * size, "seed {seed}: {content:#?}");
        }
    }
}

#[test]
fn a_cooling_tank_stays_warm() {
    for steps in [320, 1_000, 8_000] {
        let mut net = Network::new();
        let (k, t) = (net.cell::<Real>("k"), net.wire(|w| w.cells("t", steps + 1)).unwrap());
        net.wire(|w| t.windows(2).for_each(|t| w.equate(t[1], t[0] - k * (t[0] - 20)))).unwrap();
        net.set(k, 0.1).unwrap();
        net.set(t[0], 90.1).unwrap();
        assert_eq!(net.content(t[steps]).to_string(), "20");
        assert_eq!(is_above(&mut net, t[steps], 15.0), Some(true));
        assert_conflict(net.set(t[steps], 1000), &["1000"]);
    }
}

#[test]
fn running_a_decay_backward_loses_precision_and_is_no_overflow() {
    let mut net = Network::new();
    let (k, t) = (net.cell::<Real>("k"), net.wire(|w| w.cells("t", 1001)).unwrap());
    net.wire(|w| t.windows(2).for_each(|t| w.equate(t[1], t[0] - k * (t[0] - 20.1)))).unwrap();
    net.set(k, 0.6).unwrap();
    net.set(t[1000], 20.1).unwrap();
    assert_eq!((net.value(t[900]), net.value(t[0])), (None, None));
    net.set(t[0], 90.1).unwrap();
    assert!((net.value(t[1]).unwrap() - 48.1).abs() < 1e-12);
    assert!((net.value(t[900]).unwrap() - 20.1).abs() < 1e-12);
}

#[test]
fn an_oscillator_keeps_its_phase() {
    let mut model = Model::default();
    let (mut x, mut v) = (model.input(1.0), model.input(0.0));
    for _ in 0..4_000 {
        v = model.define(Term::Cell(v) - Term::Cell(x) * 0.01);
        x = model.define(Term::Cell(x) + Term::Cell(v) * 0.01);
    }
    let (net, cells) = built(&model, &mut Random(0));
    assert_eq!(format!("{:.9}", net.content(cells[x])), "-0.670787296");
}

#[test]
fn heat_spreads_along_a_ring_without_losing_digits() {
    const PLACES: usize = 8;
    let mut model = Model::default();
    let rate = Term::Cell(model.input(0.4));
    let mut ring: Vec<_> = (0..PLACES).map(|at| model.input(20.1 + (at * at % 7) as f64)).collect();
    for _ in 0..300 {
        let near = |at: usize| Term::Cell(ring[at % PLACES]);
        let next =
            |at| near(at) + rate.clone() * (near(at + 1) - near(at) * 2.0 + near(at + PLACES - 1));
        ring = (0..PLACES).map(|at| model.define(next(at))).collect();
    }
    let ((net, cells), truth) = (built(&model, &mut Random(1)), model.truth());
    for place in ring {
        let content = net.content(cells[place]);
        assert!(
            encloses(content, &truth[place]) && content.error_bound() < Some(1e-9),
            "{content:#?}"
        );
    }
}

#[test]
fn a_total_can_leave_a_whole_number_by_steps_below_its_bound() {
    let mut model = Model::default();
    let mut total = model.input(0.1);
    for step in [0.1; 999].into_iter().chain([2e-13; 1000]) {
        total = model.define(Term::Cell(total) + step);
    }
    let (net, cells) = built(&model, &mut Random(0));
    assert_eq!(net.value(cells[999]), Some(100.0));
    assert!((net.value(cells[total]).unwrap() - 100.000_000_000_2).abs() < 2e-12);
}

#[test]
fn chaos_loses_precision_and_says_so() {
    let mut model = Model::default();
    let mut x = model.input(0.1);
    for _ in 0..400 {
        x = model.define(Term::Cell(x) * 3.9 * (Term::from(1.0) - Term::Cell(x)));
    }
    let (mut net, cells) = built(&model, &mut Random(0));
    let mut decided = 0;
    for (&cell, truth) in cells.iter().zip(model.truth()).take(150) {
        assert!(encloses(net.content(cell), &truth), "{:#?}", net.content(cell));
        let answer = is_above(&mut net, cell, 0.5);
        assert!(answer.is_none_or(|is_above| is_above == (nearest(&truth) > 0.5)));
        decided += usize::from(answer.is_some());
    }
    assert!((50..100).contains(&decided), "{decided}");

    let lost = cells.iter().position(|&cell| net.value(cell).is_none()).unwrap();
    assert!(net.content(cells[lost]).to_string().contains(" ± "));
    assert!(net.content(cells[lost - 10]).to_string().contains(" ± "));
    for cell in [cells[lost], cells[x]] {
        let reason = net.why_unknown(cell).to_string();
        assert!(reason.contains("precision was lost"), "{reason}");
    }
}
