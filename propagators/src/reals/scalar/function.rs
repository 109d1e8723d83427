//! Functions that are run backward by listing their roots.

use std::cmp::Ordering;
use std::fmt::Display;

use super::overflow::{carry, has_overflowed};
use super::range::no_number;
use super::relation::binary;
use super::roots::Choice;
use super::traits::stall_if_open;
use super::{Derivation, Point, Roots, Scalar, settle, settle_outcome};
use crate::kernel::{Question, Shape};
use crate::model::wiring::number::Relation;
use crate::{Binary, Cell, Contradiction, Firing, Links, Primitive, Propagator, Status, Unary};

/// Sets `cell` if just one of the roots is in its range, and says whether any may be.
///
/// With no root in range, a cell that has no value is a conflict. One that has is left to the
/// forward check, which rounds differently and gives the plainer message.
pub(super) fn take_root<N: Scalar>(
    roots: Option<Roots<N::Point>>,
    cell: Cell<N>,
    equation: impl Display,
    derivation: impl FnOnce() -> Derivation<N>,
    firing: &mut Firing<'_>,
) -> Result<bool, Contradiction> {
    let Some(roots) = roots else { return Ok(false) };
    let known = firing.content(cell);
    let has_value = known.point().is_some();
    match roots.choose(known)? {
        Choice::One(root) => settle(firing, cell, root, derivation).map(|()| true),
        Choice::Several => Ok(false),
        Choice::None if has_value => Ok(false),
        Choice::None => Err(Contradiction::because(format!("{} has {equation}", no_number(known)))),
    }
}

/// `result == operation(operand)`.
pub(super) struct Function<N: Scalar> {
    pub operation: Unary,
    pub operand: Cell<N>,
    pub result: Cell<N>,
}

impl<N: Scalar> Function<N> {
    /// Derives the operand from the result, and says whether that found a root.
    fn run_backward(
        &self,
        has_operand: bool,
        firing: &mut Firing<'_>,
    ) -> Result<bool, Contradiction> {
        let Some(result) = firing.content(self.result).point() else { return Ok(false) };
        let roots = match result.arguments(self.operation) {
            Err(_) if has_operand || firing.content(self.result).is_degraded() => None,
            roots => roots?,
        };
        let inverse = || Derivation::Inverse(self.operation, self.result);
        match self.operation {
            Unary::Power(exponent) => {
                let equation = format_args!("{result} as its power {exponent}");
                take_root(roots, self.operand, equation, inverse, firing)
            }
            name => {
                let equation = format_args!("{result} as its {name}");
                take_root(roots, self.operand, equation, inverse, firing)
            }
        }
    }
}

impl<N: Scalar> Propagator for Function<N> {
    fn relation(&self, question: &mut Question<'_>) {
        let Self { operation, operand, result } = *self;
        let primitive = Primitive::Unary { operation, operand, result };
        question.answer(|_| Some(Relation::<N, N::Point>::Function(primitive)));
    }

    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.operand);
        links.both(self.result);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let Self { operation, operand, result } = *self;
        let forward = || Derivation::Unary(operation, operand);
        let value = match firing.content(operand).point().map(|point| point.apply(operation)) {
            Some(Err(cause)) if !cause.is_limit() => return Err(cause),
            None if has_overflowed(firing, operand) => {
                return carry(firing, result, &forward()).map(|()| Status::AtFixpoint);
            }
            value => value,
        };
        let is_confirmed = self.run_backward(value.is_some(), firing)?;
        match value {
            // Rounding can part the two directions, so where the backward one has agreed, a
            // disagreement here is no conflict.
            Some(Ok(Some(value))) if is_confirmed && !firing.content(result).allows(&value) => {}
            Some(value) => settle_outcome(firing, result, value, forward)?,
            None => {}
        }
        stall_if_open(firing, Shape::Nonlinear, [operand, result]);
        Ok(if self.operand == self.result { Status::Active } else { Status::AtFixpoint })
    }
}

/// `result == base ^ exponent`.
pub(super) struct Power<N: Scalar> {
    pub base: Cell<N>,
    pub exponent: Cell<N>,
    pub result: Cell<N>,
}

impl<N: Scalar> Propagator for Power<N> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|_| binary(Binary::Power, [self.base, self.exponent, self.result]));
    }

    fn connect(&self, links: &mut Links<'_>) {
        [self.base, self.exponent, self.result].into_iter().for_each(|cell| links.both(cell));
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let forward = || Derivation::Binary(Binary::Power, [self.base, self.exponent]);
        if has_overflowed(firing, self.base) || has_overflowed(firing, self.exponent) {
            return carry(firing, self.result, &forward()).map(|()| Status::AtFixpoint);
        }
        let [base, exponent, result] =
            [self.base, self.exponent, self.result].map(|cell| firing.content(cell).point());
        let one = N::Point::whole(1);
        let value = match (&base, &exponent) {
            (Some(base), Some(exponent)) => base.power(exponent),
            (Some(base), None) if base.minus(&one)?.is_zero() => Ok(Some(one)),
            (None, Some(exponent)) if exponent.is_zero() => Ok(Some(one)),
            _ => Ok(None),
        };
        settle_outcome(firing, self.result, value, forward)?;
        match (base, exponent, result) {
            (None, Some(exponent), Some(result)) if exponent.is_nonzero() => {
                let equation = format_args!("{result} as its power {exponent}");
                let inverse = || Derivation::Other([self.exponent, self.result]);
                take_root(result.bases(&exponent)?, self.base, equation, inverse, firing)?;
            }
            (Some(base), None, Some(result)) => {
                let equation = format_args!("{result} as {base} to its power");
                let inverse = || Derivation::Other([self.base, self.result]);
                take_root(exponents(&base, &result)?, self.exponent, equation, inverse, firing)?;
            }
            _ => {}
        }
        stall_if_open(firing, Shape::Nonlinear, [self.base, self.exponent, self.result]);
        Ok(Status::Active)
    }
}

/// Includes every `y` with `base^y == result`. The forward check settles the sign.
fn exponents<P: Point>(base: &P, result: &P) -> Result<Option<Roots<P>>, Contradiction> {
    let is_unit =
        |point: &P| Ok::<_, Contradiction>(!point.magnitude().minus(&P::whole(1))?.is_nonzero());
    let (Some(base_sign), Some(result_sign)) = (base.sign(), result.sign()) else {
        return Ok(None);
    };
    Ok(match (base_sign, result_sign) {
        (Ordering::Equal, Ordering::Equal) => None,
        (Ordering::Equal, _) => Some(Roots::of(is_unit(result)?.then(|| P::whole(0)))),
        (_, Ordering::Equal) | (Ordering::Greater, Ordering::Less) => Some(Roots::of([])),
        (Ordering::Less, _) if base.plus(&P::whole(1))?.is_zero() => {
            let parity = P::whole(result_sign.is_lt().into());
            Some(Roots::of(is_unit(result)?.then_some(parity)).repeating(P::whole(2)))
        }
        _ if is_unit(base)? => None,
        (Ordering::Greater, _) => result.logarithm(base)?,
        (Ordering::Less, _) => result.magnitude().logarithm(&base.negated())?.and_then(|roots| {
            let wholes = roots.into_values().map(|root| Some((root.nearest_whole()?, root)));
            let wholes: Vec<_> = wholes.collect::<Option<_>>()?;
            Some(Roots::of(
                wholes.into_iter().filter_map(|(whole, root)| root.hull(&whole).map(|_| whole)),
            ))
        }),
    })
}
