//! The best value of a cell, over the linear relations around it.
//!
//! With them come `abs`, `min` and `max`, which are linear piece by piece. Other relations are left
//! out, so what is found is a bound. It is the answer if they turn out to hold there too.

use std::cmp::Ordering;

use super::algebra::{Budget, Solvable};
use super::completion::{is_open, try_values};
use super::simplex::{Extremum, Side};
use super::solver::{gave_up, program_around};
use crate::Cell;
use crate::kernel::{ErrorKind, Failure, Interrupt, Kernel, Refusal};
use crate::model::explain::Relation;
use crate::reals::linear::LinearScalar;

pub(crate) struct Optimum<N: LinearScalar> {
    pub value: N::Point,
    /// Set if a strict inequality or a `!=` keeps the objective from that value. If not, the
    /// objective and the cells linked to it now hold an optimal point.
    pub refusal: Option<Refusal>,
}

/// Makes a cell of a quiescent kernel as much `Less` or `Greater` as it can be, inside a savepoint
/// of the caller's. It never fails with a conflict.
pub(crate) fn optimise<N: LinearScalar>(
    kernel: &mut Kernel,
    objective: Cell<N>,
    better: Ordering,
    interrupt: Interrupt<'_>,
) -> Result<Optimum<N>, Failure> {
    if let Some(value) = kernel.store.content(objective).point() {
        return Ok(Optimum { value, refusal: None });
    }
    let region = program_around::<N>(kernel, objective.id());
    let cells = &region.numbering.cells;
    let (toward, word) =
        if better.is_lt() { (Side::Lower, "least") } else { (Side::Upper, "greatest") };
    let mut budget = Budget::new(kernel.limits.algebra, interrupt);
    let extremum = region.program.extremum((0, toward), &region.kinks, &mut budget);
    kernel.store.solver_steps += budget.spent();

    let name = if kernel.store.is_hidden(objective.id()) {
        "the objective".to_owned()
    } else {
        kernel.store.name(objective.id()).to_string()
    };
    let cannot = |cause: String| -> Failure {
        let message = format!("cannot find the {word} value of {name}: {cause}");
        Refusal::new(ErrorKind::Limit, message).into()
    };
    let point = |value| N::Point::from_measured(value).map_err(|cause| cannot(cause.to_string()));
    let extremum = extremum.map_err(|_| gave_up(kernel, &budget, cells.iter().copied()))?;
    let mut obstacle = region.waiting.iter().copied().find(|&source| is_open::<N>(kernel, source));
    let limit = match extremum {
        Extremum::Infeasible if !region.kinks.is_empty() => {
            obstacle = Some(region.sources[region.kinks[0][0]]);
            None
        }
        Extremum::IllConditioned | Extremum::Infeasible => {
            return Err(cannot("its relations are ill-conditioned".into()));
        }
        Extremum::Unbounded => None,
        Extremum::Approached(values) => Some(point(values[0].clone())?),
        Extremum::Attained(values) => {
            let value = point(values[0].clone())?;
            // A `!=` may rule out this optimum and leave others.
            for values in [&values[..], &values[..1]] {
                if try_values(kernel, &region, values, interrupt)? {
                    return Ok(Optimum { value, refusal: None });
                }
            }
            if obstacle.is_none() && region.holes.is_empty() {
                return Err(cannot("its relations are ill-conditioned".into()));
            }
            Some(value)
        }
    };
    if let Some(source) = obstacle {
        let statement = kernel.rule(source).origin.statement();
        let relation = statement.map_or("a relation".into(), |at| Relation::new(at).to_string());
        return Err(cannot(format!("it depends on {relation}, which is not linear")));
    }
    let unbounded = |how: String| Refusal::new(ErrorKind::Unbounded, format!("{name} {how}"));
    let value = limit.ok_or_else(|| unbounded(format!("is unbounded: it has no {word} value")))?;
    let how = format!("has no {word} value: it approaches {value} but never reaches it");
    Ok(Optimum { value, refusal: Some(unbounded(how)) })
}
