//! Directions on drawn inputs, against the live network, its search, fractions and planted roots.

mod draw;
mod models;

use std::collections::BTreeMap;

use propagators::prelude::*;
use propagators::{Cell, Error, ErrorKind};

use crate::random::Random;
use draw::Draw;
use models::{Case, Model};

/// Rounding of a planted root's inputs can move a multiple root by this much.
const DRIFT: f64 = 1e-3;

/// A value is good enough that a direction must not refuse it, if its bound is below this share.
const PRECISE: f64 = 1e-6;

enum Live {
    /// Each output and its bound.
    Values(Vec<(f64, f64)>),
    Conflict,
    Open,
}

fn with_bounds<'a>(contents: impl Iterator<Item = &'a Real>) -> Live {
    let pairs = contents.map(|content| content.value().zip(content.error_bound()));
    pairs.collect::<Option<_>>().map_or(Live::Open, Live::Values)
}

fn refused(error: &Error) -> Live {
    if error.kind() == ErrorKind::Conflict { Live::Conflict } else { Live::Open }
}

/// What the live network holds, and what a search finds if that is nothing.
fn live(model: &Model, inputs: &[f64]) -> (Live, &'static str) {
    let mut net = Network::new();
    let [cells, outputs] = (model.live)(&mut net);
    if let Err(error) = cells.iter().zip(inputs).try_for_each(|(&cell, &it)| net.set(cell, it)) {
        return (refused(&error), "live");
    }
    match with_bounds(outputs.iter().map(|&cell| net.content(cell))) {
        Live::Open => (search(&mut net, &outputs), "search"),
        known => (known, "live"),
    }
}

/// Two solutions are as much of a conflict as none: the direction has no value.
fn search(net: &mut Network, outputs: &[Cell<Real>]) -> Live {
    let solutions: Result<Vec<_>, _> = net.search(outputs).all().take(2).collect();
    match solutions.as_deref() {
        Ok([]) => Live::Conflict,
        Ok([only]) if only.is_proven() => {
            with_bounds(outputs.iter().map(|&cell| only.content(cell)))
        }
        Ok([first, second]) if first.is_proven() && second.is_proven() => {
            let values = first.value(outputs[0]).zip(second.value(outputs[0]));
            let differ = values.is_some_and(|(x, y)| (x - y).abs() > DRIFT * x.abs());
            if differ { Live::Conflict } else { Live::Open }
        }
        _ => Live::Open,
    }
}

/// The outputs in fractions; `None` if there is no unique value.
fn exact(wire: fn(&mut Network) -> [Vec<Cell<Rational>>; 2], inputs: &[f64]) -> Option<Vec<f64>> {
    let mut net = Network::new();
    let [cells, outputs] = wire(&mut net);
    cells.iter().zip(inputs).try_for_each(|(&cell, &input)| net.set(cell, input)).ok()?;
    outputs.iter().map(|&cell| Some(net.value(cell)?.to_f64())).collect()
}

/// What kind of agreement there is, or else what is wrong.
fn judge(model: &Model, Case { inputs, planted }: &Case) -> Result<String, String> {
    let (outcome, (live, oracle)) = ((model.direction)(inputs), live(model, inputs));
    let wrong = |what: String| Err(format!("{outcome:?}, but {what}"));
    let exact = model.exact.map(|wire| exact(wire, inputs));
    let values = match &outcome {
        Ok(values) => values,
        Err(error) => {
            let is_precise = |&(value, bound): &(f64, f64)| bound <= PRECISE * value.abs();
            return match live {
                _ if planted.is_some()
                    && error.to_string().contains("no ")
                    && error.kind() == ErrorKind::Invalid =>
                {
                    wrong(format!("{planted:?} was planted"))
                }
                _ if exact == Some(None) => Ok("refused, as in fractions".to_owned()),
                Live::Values(values) if values.iter().all(is_precise) => {
                    wrong(format!("{oracle} has {values:?}"))
                }
                Live::Values(_) => Ok(format!("refused, {oracle} is imprecise")),
                Live::Conflict => Ok(format!("refused, as by {oracle}")),
                Live::Open => Ok("refused, and open".to_owned()),
            };
        }
    };
    // Terms that cancel to rounding are zero, whatever their last digits leave.
    let has_digit =
        |(&value, &truth): (&f64, &f64)| value == 0.0 || (value - truth).abs() <= value.abs() / 8.0;
    match &exact {
        Some(Some(truths)) if values.iter().zip(truths).all(has_digit) => {}
        Some(truths) => return wrong(format!("fractions give {truths:?}")),
        None => {}
    }
    if let Some(root) = planted.filter(|root| {
        (values[0] - root).abs() > DRIFT * root.abs().max(1e-9 * f64::from(*root == 0.0))
    }) {
        let is_loose =
            matches!(&live, Live::Values(it) if (it[0].0 - root).abs() <= 16.0 * it[0].1);
        if !is_loose {
            return wrong(format!("{root} was planted"));
        }
    }
    let agrees = |(&value, &(other, bound)): (&f64, &(f64, f64))| {
        (value - other).abs() <= 16.0 * bound + 1e-11 * other.abs() + 1e-280
    };
    match live {
        Live::Values(others) if values.iter().zip(&others).all(agrees) => {
            Ok(format!("as by {oracle}"))
        }
        Live::Values(others) => wrong(format!("{oracle} has {others:?}")),
        Live::Conflict => wrong(format!("{oracle} has no value or several")),
        Live::Open if planted.is_some() => Ok("as planted".to_owned()),
        Live::Open if exact.is_some() => Ok("as in fractions".to_owned()),
        Live::Open => Ok("answered, and open".to_owned()),
    }
}

/// `PROPAGATORS_TRIALS` sets how many cases each model gets.
fn run(models: &[Model], usual_trials: u64) {
    let trials = std::env::var("PROPAGATORS_TRIALS").map_or(usual_trials, |it| it.parse().unwrap());
    let (mut counts, mut faults) = (BTreeMap::<String, u64>::new(), String::new());
    for (model, seed) in models.iter().zip(1..) {
        let (mut draw, mut wrong, mut agreed) = (Draw(Random(seed)), Vec::new(), 0);
        for _ in 0..trials {
            let case = (model.draw)(&mut draw, model.arity);
            match judge(model, &case) {
                Ok(kind) => {
                    agreed += u64::from(!kind.starts_with("refused"));
                    *counts.entry(kind).or_default() += 1;
                }
                Err(fault) => wrong.push(format!("\n  {:?}: {fault}", case.inputs)),
            }
        }
        if !wrong.is_empty() || agreed == 0 {
            let examples = wrong[..wrong.len().min(4)].concat();
            faults +=
                &format!("\n{} {agreed} agreed, {} wrong{examples}", model.relations, wrong.len());
        }
    }
    println!("{counts:#?}");
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn arithmetic_agrees() {
    run(&models::arithmetic(), 200);
}

#[test]
fn closed_forms_agree() {
    run(&models::closed_forms(), 200);
}

#[test]
fn linear_blocks_agree() {
    run(&models::linear_blocks(), 200);
}

#[test]
fn nonlinear_blocks_agree() {
    run(&models::nonlinear_blocks(), 40);
}
