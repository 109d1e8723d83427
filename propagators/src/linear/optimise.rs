//! The best value of a cell, over the linear relations around it.
//!
//! Relations that are not linear are left out, so what is found is a bound. It is the answer if
//! they turn out to hold there too.

use std::cmp::Ordering;

use super::algebra::{Budget, Measured, Solvable};
use super::relation::FieldOf;
use super::simplex::{Extremum, Side};
use super::solver::{conclude, gave_up, program_around};
use crate::Cell;
use crate::explain::Relation;
use crate::kernel::{CellId, ErrorKind, Failure, Interrupt, Kernel, Refusal, SourceId};
use crate::scalar::Scalar;

pub(crate) struct Optimum<N: Scalar> {
    pub value: N::Point,
    /// Set if a strict inequality or a `!=` keeps the objective from that value. If not, the
    /// objective and the cells linked to it now hold an optimal point.
    pub refusal: Option<Refusal>,
}

/// Makes a cell of a quiescent kernel as much `Less` or `Greater` as it can be, inside a savepoint
/// of the caller's. It never fails with a conflict.
pub(crate) fn optimise<N: Scalar>(
    kernel: &mut Kernel,
    objective: Cell<N>,
    better: Ordering,
    interrupt: Interrupt<'_>,
) -> Result<Optimum<N>, Failure> {
    if let Some(value) = kernel.store.content(objective).point() {
        return Ok(Optimum { value, refusal: None });
    }
    let (region, mut waiting) = program_around::<N>(kernel, objective.id());
    waiting.retain(|&source| is_open::<N>(kernel, source));
    let cells = &region.numbering.cells;
    let (toward, word) =
        if better.is_lt() { (Side::Lower, "least") } else { (Side::Upper, "greatest") };
    let mut budget = Budget::new(kernel.limits.algebra, interrupt);
    let extremum = region.program.extremum(0, toward, &mut budget);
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
    let limit = match extremum.map_err(|_| gave_up(kernel, &budget, cells.iter().copied()))? {
        Extremum::IllConditioned => return Err(cannot("its relations are ill-conditioned".into())),
        Extremum::Unbounded => None,
        Extremum::Approached(limit) => Some(point(limit)?),
        Extremum::Attained(values) => {
            let values: Vec<_> = values.into_iter().map(|(at, value)| (cells[at], value)).collect();
            let value = point(values[0].1.clone())?;
            // A `!=` may rule out this optimum and leave others.
            if try_values::<N>(kernel, &values, &waiting, interrupt)?
                || try_values::<N>(kernel, &values[..1], &waiting, interrupt)?
            {
                return Ok(Optimum { value, refusal: None });
            }
            Some(value)
        }
    };
    if let Some(&source) = waiting.first() {
        let statement = kernel.rule(source).origin.statement();
        let relation = statement.map_or("a relation".into(), |at| Relation::new(at).to_string());
        return Err(cannot(format!("it depends on {relation}, which is not linear")));
    }
    let unbounded = |how: String| Refusal::new(ErrorKind::Unbounded, format!("{name} {how}"));
    let value = limit.ok_or_else(|| unbounded(format!("is unbounded: it has no {word} value")))?;
    let how = format!("has no {word} value: it approaches {value} but never reaches it");
    Ok(Optimum { value, refusal: Some(unbounded(how)) })
}

/// Whether a source may still object to the values of its cells.
fn is_open<N: Scalar>(kernel: &Kernel, source: SourceId) -> bool {
    let store = &kernel.store;
    let is_unknown =
        |cell| store.typed::<N>(cell).is_some_and(|cell| store.content(cell).point().is_none());
    store.is_in_force(source)
        && !store.is_finished(source)
        && kernel.rule(source).reads().any(is_unknown)
}

/// Gives cells these values, and keeps them if that leaves no doubt that all relations hold.
fn try_values<N: Scalar>(
    kernel: &mut Kernel,
    values: &[(CellId, Measured<FieldOf<N>>)],
    waiting: &[SourceId],
    interrupt: Interrupt<'_>,
) -> Result<bool, Failure> {
    let savepoint = kernel.begin();
    let tell = |(cell, value): &(_, Measured<_>)| {
        conclude::<N>(&mut kernel.store, *cell, value.clone(), None)
    };
    match values.iter().try_for_each(tell).and_then(|()| kernel.propagate_until(interrupt)) {
        Ok(()) if !waiting.iter().any(|&source| is_open::<N>(kernel, source)) => {
            kernel.keep(savepoint);
            return Ok(true);
        }
        Ok(()) => {}
        Err(Failure::Clash(clash)) if !clash.contradiction.is_limit() => {}
        // The caller reads it off the kernel, and its own rollback closes this savepoint.
        Err(failure) => return Err(failure),
    }
    kernel.roll_back(savepoint);
    Ok(false)
}
