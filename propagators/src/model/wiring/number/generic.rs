//! Propagators for any [`Number`], built on its value-level methods.

use smallvec::SmallVec;

use super::traits::{narrowed, whole};
use super::{Comparison, Linear, Number, Primitive, Unit};
use crate::{Bool, Contradiction, Firing, Links, Propagator, Status, Wiring};

pub(super) fn wire<N: Number>(primitive: Primitive<N>, wiring: &mut Wiring<'_>) {
    wiring.add(Generic(primitive));
}

struct Generic<N: Number>(Primitive<N>);

impl<N: Number> Propagator for Generic<N> {
    fn connect(&self, links: &mut Links<'_>) {
        match self.0 {
            Primitive::Linear(ref linear) => {
                linear.terms.iter().for_each(|&(_, cell)| links.both(cell));
                linear.reified.into_iter().for_each(|cell| links.both(cell));
            }
            Primitive::Unary { operand, result, .. } => {
                [operand, result].into_iter().for_each(|cell| links.both(cell));
            }
            Primitive::Binary { left, right, result, .. } => {
                [left, right, result].into_iter().for_each(|cell| links.both(cell));
            }
        }
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        match self.0 {
            Primitive::Linear(ref linear) => narrow_linear(linear, firing)?,
            Primitive::Unary { operation, operand, result } => {
                let [new_operand, new_result] =
                    N::narrow_unary(operation, firing.content(operand), firing.content(result))?;
                firing.tell(result, new_result)?;
                firing.tell(operand, new_operand)?;
            }
            Primitive::Binary { operation, left, right, result } => {
                let [a, b, c] = [left, right, result].map(|cell| firing.content(cell));
                let [new_left, new_right, new_result] = N::narrow_binary(operation, a, b, c)?;
                firing.tell(result, new_result)?;
                firing.tell(left, new_left)?;
                firing.tell(right, new_right)?;
            }
        }
        Ok(Status::Active)
    }
}

/// Adds the terms up, narrows the total, and passes what it learnt back down the partial sums.
fn narrow_linear<N: Number>(
    linear: &Linear<N>,
    firing: &mut Firing<'_>,
) -> Result<(), Contradiction> {
    let mut steps = SmallVec::<[(N, N); 4]>::new();
    let mut total = linear.constant.clone();
    for ((coefficient, cell), unit) in linear.terms.iter().zip(&linear.units) {
        let content = firing.content(*cell);
        let term = match unit {
            Unit::Plus => content.clone(),
            Unit::Minus => content.negation()?,
            Unit::Neither => coefficient.product(content)?,
        };
        let next = total.sum(&term)?;
        steps.push((total, term));
        total = next;
    }
    let Some(mut target) = required_total(linear, &total, firing)? else { return Ok(()) };
    for (index, (before, term)) in steps.iter().enumerate().rev() {
        let (coefficient, cell) = &linear.terms[index];
        let share = target.sum(&before.negation()?)?;
        let content = match linear.units[index] {
            Unit::Plus => share,
            Unit::Minus => share.negation()?,
            Unit::Neither => share.other_factor(coefficient)?,
        };
        firing.tell(*cell, content)?;
        target = target.sum(&term.negation()?)?;
    }
    narrowed(&total, linear.relation).map(drop).or_else(|cause| match linear.reified {
        None => Err(cause),
        Some(_) => Ok(()),
    })
}

/// What the total must be, or `None` while it is open whether the relation holds.
fn required_total<N: Number>(
    linear: &Linear<N>,
    total: &N,
    firing: &mut Firing<'_>,
) -> Result<Option<N>, Contradiction> {
    let if_true = || narrowed(total, linear.relation);
    let if_false = || narrowed(&total.negation()?, linear.relation.opposite())?.negation();
    let truth = linear.reified.map_or(Some(true), |cell| firing.content(cell).value());
    match (truth, linear.reified) {
        // Telling the cells gives a conflict that names one, which narrowing the total would not.
        (Some(true), None) if linear.relation == Comparison::Equal => return whole(0).map(Some),
        (Some(true), _) | (None, None) => return if_true().map(Some),
        (Some(false), _) => return if_false().map(Some),
        (None, Some(cell)) => {
            for (outcome, otherwise) in [(if_true(), false), (if_false(), true)] {
                match outcome {
                    Err(cause) if cause.is_limit() => return Err(cause),
                    Err(_) => firing.tell(cell, Bool::from(otherwise))?,
                    Ok(_) => {}
                }
            }
        }
    }
    Ok(None)
}
