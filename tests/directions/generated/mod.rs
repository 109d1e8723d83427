//! Directions on drawn inputs, against the live network, its search, fractions and planted roots.

mod draw;
mod models;

use std::collections::BTreeMap;

use propagators::prelude::*;
use propagators::{Cell, Error, ErrorKind};

use crate::random::Random;
use draw::Draw;
use models::{Case, Model, Wire};

/// Rounding of a planted root's inputs can move a multiple root by this much.
const DRIFT: f64 = 1e-3;

/// A value is good enough that a direction must not refuse it, if its bound is below this share.
const PRECISE: f64 = 1e-6;

/// Two values agree if they are within this many error bounds.
const BOUNDS: f64 = 16.0;

/// The roundings by which an input is moved, to see whether a case is at the edge of rounding.
const EDGE: [f64; 6] = [-16.0, -6.0, -2.0, 2.0, 6.0, 16.0];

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
fn exact(wire: Wire<Rational>, inputs: &[f64]) -> Option<Vec<f64>> {
    let mut net = Network::new();
    let [cells, outputs] = wire(&mut net);
    cells.iter().zip(inputs).try_for_each(|(&cell, &input)| net.set(cell, input)).ok()?;
    outputs.iter().map(|&cell| Some(net.value(cell)?.to_f64())).collect()
}

/// Whether a few roundings of each input can move an output by all of its `value`, in fractions.
fn rounding_explains(wire: Wire<Rational>, inputs: &[f64], output: usize, value: f64) -> bool {
    let change = |index: usize| {
        let mut moved = inputs.to_vec();
        moved[index] *= 1.0 + BOUNDS * f64::EPSILON;
        exact(wire, &moved).map_or(f64::INFINITY, |values| (values[output] - value).abs())
    };
    (0..inputs.len()).map(change).sum::<f64>() >= value.abs()
}

/// What is known of a case apart from the direction.
struct Oracles {
    live: Live,
    /// Whether that is from the live network or from its search.
    source: &'static str,
    exact: Option<Option<Vec<f64>>>,
    planted: Option<f64>,
}

/// What kind of agreement there is, or else what is wrong.
type Judgement = Result<String, String>;

impl Oracles {
    fn judge_refusal(&self, error: &Error) -> Judgement {
        let Self { live, source, exact, planted } = self;
        let is_precise = |&(value, bound): &(f64, f64)| bound <= PRECISE * value.abs();
        match live {
            _ if planted.is_some() && error.to_string().starts_with("It::solve: no ") => {
                Err(format!("{planted:?} was planted"))
            }
            _ if *exact == Some(None) => Ok("refused, as in fractions".to_owned()),
            Live::Values(values) if values.iter().all(is_precise) => {
                Err(format!("{source} has {values:?}"))
            }
            Live::Values(_) => Ok(format!("refused, and imprecise by {source}")),
            Live::Conflict => Ok(format!("refused, as by {source}")),
            Live::Open => Ok("refused, and open".to_owned()),
        }
    }

    /// An answer must have a correct digit, unless it is zero because its terms cancel.
    fn check_digits(&self, values: &[f64]) -> Result<(), String> {
        let has_digit = |(&value, &truth): (&f64, &f64)| {
            // Fractions know no ties, so which arm an `if` takes is for the live network to judge.
            let is_arm = |number| [1.0, 2.0, 3.0].contains(&number);
            is_arm(value) && is_arm(truth)
                || value == 0.0
                || (value - truth).abs() <= value.abs() / 8.0
        };
        match (&self.exact, self.planted) {
            (Some(Some(truths)), _) if values.iter().zip(truths).all(has_digit) => Ok(()),
            (Some(truths), _) => Err(format!("fractions give {truths:?}")),
            (_, Some(root)) if (values[0] - root).abs() > DRIFT * root.abs() => {
                let allows = |&(value, bound): &(f64, f64)| (value - root).abs() <= BOUNDS * bound;
                let is_loose = matches!(&self.live, Live::Values(values) if allows(&values[0]));
                if is_loose { Ok(()) } else { Err(format!("{root} was planted")) }
            }
            _ => Ok(()),
        }
    }

    fn judge_answer(&self, values: &[f64]) -> Judgement {
        let Self { live, source, exact, planted } = self;
        let agrees = |(&value, &(other, bound)): (&f64, &(f64, f64))| {
            (value - other).abs() <= BOUNDS * bound + 1e-11 * other.abs() + 1e-280
        };
        let is_exact = exact.as_ref().and_then(Option::as_ref).is_some_and(|truths| {
            values.iter().zip(truths).all(|(value, &truth)| agrees((value, &(truth, 0.0))))
        });
        match live {
            Live::Values(others) if values.iter().zip(others).all(agrees) => {
                Ok(format!("as by {source}"))
            }
            _ if is_exact => Ok("as in fractions".to_owned()),
            Live::Values(others) => Err(format!("{source} has {others:?}")),
            Live::Conflict => Err(format!("{source} has no value or several")),
            Live::Open if planted.is_some() => Ok("as planted".to_owned()),
            Live::Open if exact.is_some() => Ok("as in fractions".to_owned()),
            Live::Open => Ok("answered, and open".to_owned()),
        }
    }

    fn judge(&self, outcome: &Result<Vec<f64>, Error>) -> Judgement {
        match outcome {
            Ok(values) => self.check_digits(values).and_then(|()| self.judge_answer(values)),
            Err(error) => self.judge_refusal(error),
        }
    }
}

fn judge(model: &Model, Case { inputs, planted }: &Case) -> Judgement {
    let (outcome, (live, source)) = ((model.direction)(inputs), live(model, inputs));
    let exact = model.exact.map(|wire| exact(wire, inputs));
    let oracles = Oracles { live, source, exact, planted: *planted };
    let wrong = |fault| format!("{outcome:?}, but {fault}");
    if let Ok(values) = &outcome {
        oracles.check_digits(values).map_err(wrong)?;
        if let Some((wire, truths)) = model.exact.zip(oracles.exact.clone().flatten()) {
            let mut zeros = (0..values.len()).filter(|&at| values[at] == 0.0 && truths[at] != 0.0);
            if !zeros.all(|at| rounding_explains(wire, inputs, at, truths[at])) {
                return Err(wrong(format!("fractions give {truths:?}")));
            }
        }
    }
    // Where a gap stops being rounding is a line that the two need not draw at the very same float.
    let agrees_when_moved = |(index, roundings): (usize, f64)| {
        let mut moved = inputs.clone();
        moved[index] *= 1.0 + roundings * f64::EPSILON;
        oracles.judge(&(model.direction)(&moved)).is_ok()
    };
    let mut moves = (0..inputs.len()).flat_map(|index| EDGE.map(|roundings| (index, roundings)));
    oracles.judge(&outcome).or_else(|fault| {
        moves
            .any(agrees_when_moved)
            .then(|| "at the edge of rounding".to_owned())
            .ok_or(wrong(fault))
    })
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
    let at_edge = counts.get("at the edge of rounding").copied().unwrap_or(0);
    assert!(at_edge * 200 <= counts.values().sum(), "too many cases are excused");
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
