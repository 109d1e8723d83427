//! Random models with a planted solution, stated in several orders, against arithmetic to 100
//! digits. Their inputs are decimals and computed floats from 1e-15 to 1e15.

use dashu_float::DBig;
use propagators::{Bool, Cell, ErrorKind, IntoContent, Network, Real, expr};

use crate::model::{Fact, Model, Term, encloses, meant, nearest, precisely, state, trials};
use crate::random::Random;

const ORDERS: usize = 4;

fn input(random: &mut Random) -> f64 {
    let typed: f64 =
        format!("{}e{}", random.decimal(1.0, 10.0), random.below(31) as i32 - 15).parse().unwrap();
    let sign = random.pick(&[1.0, 1.0, 1.0, -1.0]);
    sign * random.pick(&[typed, typed, typed / 3.0, typed * 0.6, typed.sqrt()])
}

/// A formula of the cells so far. The terms of a sum are scaled to be alike, as in a real model.
fn formula(values: &[f64], random: &mut Random) -> Term {
    let [i, j, k] = [(); 3].map(|()| random.below(values.len()));
    let [a, b, c] = [i, j, k].map(Term::Cell);
    let mut like_a = |other: f64| {
        let ratio = (values[i] / other).abs();
        random.decimal(0.3 * ratio, 3.0 * ratio)
    };
    let (to_b, to_bc) = (like_a(values[j]), like_a(values[j] * values[k]));
    match random.below(10) {
        0 => a * b,
        1 => a / b,
        2 => a + b * to_b,
        3 => a - b * c * to_bc,
        4 => a.clone() * b.clone() / (a.abs() + b.abs() * to_b),
        5 => (a.clone() * a + b.clone() * b * (to_b * to_b)).sqrt(),
        6 => a.clone() - a * random.pick(&[0.9, 0.999, 0.999_999]),
        7 => c * (a - b * to_b),
        8 => a * random.decimal(-9.0, 9.0) + random.decimal(0.0, values[i].abs()),
        _ => (a.clone() - b.clone() * to_b).if_positive(a, b * to_b),
    }
}

fn planted(random: &mut Random) -> Model {
    let mut model = Model::default();
    for _ in 0..2 + random.below(4) {
        model.input(input(random));
    }
    for _ in 0..2 + random.below(7) {
        model.define(formula(&model.plain(), random));
        if !(1e-40..1e40).contains(&model.plain().last().unwrap().abs()) {
            model.facts.pop();
        }
    }
    model
}

/// The same equation, worked out by another route.
fn restated(fact: &Fact, random: &mut Random) -> Option<Fact> {
    let Fact::Equation(cell, formula) = fact else { return None };
    let share = random.pick(&[(0.3, 0.7), (1.1, -0.1), (0.999, 0.001)]);
    Some(Fact::Equation(*cell, formula.clone() * share.0 + formula.clone() * share.1))
}

/// The float nearest to `truth`, unless it would be taken for exact and is not.
fn measured(truth: &DBig) -> Option<f64> {
    let float = nearest(truth);
    let content: Real = float.into_content().unwrap();
    (content.error_bound() != Some(0.0) || precisely(float) == *truth).then_some(float)
}

fn stated(model: &Model, facts: &[Fact], seed: u64) -> (Network, Vec<Cell<Real>>) {
    let (mut net, cells) = model.blank();
    state(facts, &mut net, &cells)
        .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{facts:?}"));
    (net, cells)
}

/// Checks that in every order the same cells have values, and that those are right. Gives how many.
fn check_orders(model: &Model, facts: &mut [Fact], random: &mut Random, seed: u64) -> usize {
    let truth = model.truth();
    let mut first: Option<Vec<bool>> = None;
    for _ in 0..ORDERS {
        let (net, cells) = stated(model, facts, seed);
        for (&cell, truth) in cells.iter().zip(&truth) {
            let content = net.content(cell);
            assert!(encloses(content, truth), "seed {seed}: {content:#?} lacks {truth}\n{facts:?}");
        }
        let known: Vec<_> = cells.iter().map(|&cell| net.value(cell).is_some()).collect();
        assert_eq!(*first.get_or_insert(known.clone()), known, "seed {seed}: {facts:?}");
        random.shuffle(facts);
    }
    first.unwrap().into_iter().filter(|&is_known| is_known).count()
}

#[test]
fn every_order_gives_the_planted_values_with_redundant_rows_too() {
    for seed in trials(300) {
        let mut random = Random(seed);
        let model = planted(&mut random);
        let mut facts = model.facts.clone();
        for _ in 0..random.below(3) {
            facts.extend(restated(&model.facts[random.below(model.facts.len())], &mut random));
        }
        assert_eq!(check_orders(&model, &mut facts, &mut random, seed), model.facts.len());
    }
}

#[test]
fn a_result_can_stand_in_for_an_input() {
    let (mut cells, mut known) = (0, 0);
    for seed in trials(300) {
        let mut random = Random(seed);
        let model = planted(&mut random);
        let (mut facts, last) = (model.facts.clone(), model.facts.len() - 1);
        let Some(result) = measured(&model.truth()[last]) else { continue };
        facts[random.below(2)] = Fact::Input(last, result);
        known += check_orders(&model, &mut facts, &mut random, seed);
        cells += model.facts.len();
    }
    assert!(known * 2 > cells, "only {known} of {cells} cells had values");
}

#[test]
fn comparisons_and_searches_agree_with_the_numbers() {
    for seed in trials(200) {
        let mut random = Random(seed);
        let model = planted(&mut random);
        let (mut net, cells) = stated(&model, &model.facts, seed);
        let solution = net.search(&cells[..]).first().unwrap();
        for (&cell, truth) in cells.iter().zip(model.truth()) {
            assert_eq!(solution.value(cell), net.value(cell), "seed {seed}");
            let (exact, bound) = (nearest(&truth), net.content(cell).error_bound().unwrap());
            for offset in [-1e-3, -1e-6, -1e-10, 1e-10, 1e-6, 1e-3] {
                let limit = exact + offset * exact.abs();
                let answer = net.wire(|w| w.cell_for::<Bool>(expr::less(cell, limit))).unwrap();
                let gap = (limit - exact).abs();
                let is_right = match net.value(answer) {
                    Some(is_less) => {
                        is_less == (offset > 0.0) || offset.abs() <= 1e-6 && gap <= 2.0 * bound
                    }
                    None => gap <= 2.0 * bound,
                };
                assert!(is_right, "seed {seed}: {:#?} < {limit}", net.content(cell));
            }
        }
    }
}

#[test]
fn a_pole_gives_no_value_in_any_order() {
    for seed in trials(200) {
        let mut random = Random(seed);
        let mut model = Model::default();
        let scale = random.scale();
        let [a, b] = [(); 2].map(|()| random.decimal(scale, 9.0 * scale));
        let [a, b, sum, top] = [a, b, nearest(&(meant(a) + meant(b))), input(&mut random)]
            .map(|value| Term::Cell(model.input(value)));
        let gap = Term::Cell(model.define(sum - a - b));
        let quotient = model.define(top / (gap * random.decimal(0.1, 10.0)));
        random.shuffle(&mut model.facts);
        let (mut net, cells) = model.blank();
        match state(&model.facts, &mut net, &cells) {
            Ok(()) => assert_eq!(net.value(cells[quotient]), None, "seed {seed}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Conflict, "seed {seed}: {error}"),
        }
    }
}
