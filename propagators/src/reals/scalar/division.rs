use std::cmp::Ordering;

use super::function::take_root;
use super::relation::binary;
use super::traits::{restrict, stall_if_open};
use super::{Derivation, Point, Roots, Scalar, division_by_zero, overflow, settle};
use crate::kernel::{Question, Shape};
use crate::{Binary, Cell, Contradiction, Firing, Links, Propagator, Status};

/// The whole quotient or the remainder of Euclidean division.
pub(super) struct Division<N: Scalar> {
    pub dividend: Cell<N>,
    pub divisor: Cell<N>,
    pub result: Cell<N>,
    pub is_remainder: bool,
}

/// How many times the positive `size` goes into `dividend`, and what is left. A dividend within
/// rounding of a multiple counts as that multiple, so that `0.3 % 0.1` is 0.
pub(crate) fn divide<P: Point>(dividend: &P, size: &P) -> Result<Option<(P, P)>, Contradiction> {
    let Some(count) = dividend.over(size)?.and_then(|ratio| ratio.nearest_whole()) else {
        return Ok(None);
    };
    let taken = std::iter::once((count.negated(), size.clone()));
    let terms = taken.clone().chain([(P::whole(1), dividend.clone())]);
    let Some(rest) = P::whole(-1).solve(taken, dividend)? else { return Ok(None) };
    Ok(Some(match rest.sign() {
        Some(Ordering::Less) => (count.minus(&P::whole(1))?, rest.plus(size)?),
        Some(_) => (count, rest),
        None if !rest.is_rounding_of(terms, false) => return Ok(None),
        None => (count, P::whole(0).hull(&rest).unwrap_or(rest)),
    }))
}

impl<N: Scalar> Division<N> {
    fn operation(&self) -> Binary {
        if self.is_remainder { Binary::Remainder } else { Binary::DivFloor }
    }
}

impl<N: Scalar> Propagator for Division<N> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|_| binary(self.operation(), [self.dividend, self.divisor, self.result]));
    }

    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.dividend);
        links.read(self.divisor);
        links.both(self.result);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        overflow::refuse(firing, [self.dividend, self.divisor])?;
        let forward = || Derivation::Binary(self.operation(), [self.dividend, self.divisor]);
        let [dividend, divisor, result] =
            [self.dividend, self.divisor, self.result].map(|cell| firing.content(cell).point());
        stall_if_open(firing, Shape::Nonlinear, [self.dividend, self.divisor, self.result]);
        let zero = N::Point::whole(0);
        if self.is_remainder {
            restrict(firing, self.result, N::above(zero.clone(), false))?;
        } else if let Some(quotient) = &result
            && quotient.nearest_whole().is_some_and(|whole| whole.hull(quotient).is_none())
        {
            return Err(Contradiction::because(format!("a whole quotient cannot be {quotient}")));
        }
        if divisor.as_ref().is_some_and(Point::is_zero) {
            return Err(division_by_zero());
        }
        if dividend.as_ref().is_some_and(Point::is_zero) {
            return settle(firing, self.result, zero, forward).map(|()| Status::Active);
        }
        let Some(divisor) = divisor.filter(Point::is_nonzero) else { return Ok(Status::Active) };
        let size = divisor.magnitude();
        match (dividend, result) {
            (Some(dividend), _) => {
                if let Some((count, rest)) = divide(&dividend, &size)? {
                    let quotient = if divisor.sign() == Some(Ordering::Less) {
                        count.negated()
                    } else {
                        count
                    };
                    settle(
                        firing,
                        self.result,
                        if self.is_remainder { rest } else { quotient },
                        forward,
                    )?;
                }
            }
            (None, Some(rest)) if self.is_remainder => {
                restrict(firing, self.result, N::below(size.clone(), true))?;
                let roots = Roots::of([rest.clone()]).repeating(size);
                let equation = format_args!("the remainder {rest} on division by {divisor}");
                let inverse = || Derivation::Other([self.divisor, self.result]);
                take_root(Some(roots), self.dividend, equation, inverse, firing)?;
            }
            (None, Some(quotient)) => {
                let start = quotient.times(&divisor)?;
                restrict(firing, self.dividend, N::below(start.plus(&size)?, true))?;
                restrict(firing, self.dividend, N::above(start, false))?;
            }
            (None, None) => {}
        }
        Ok(Status::Active)
    }
}
