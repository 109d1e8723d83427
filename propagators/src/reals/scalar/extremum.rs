use std::cmp::Ordering;

use super::relation::binary;
use super::traits::{restrict, stall_if_open};
use super::{Derivation, Point, Scalar, overflow, settle};
use crate::kernel::{Question, Shape};
use crate::{Binary, Cell, Contradiction, Firing, Links, Propagator, Status};

/// `result` is the lesser or the greater of two cells.
pub(super) struct Extremum<N: Scalar> {
    pub operands: [Cell<N>; 2],
    pub result: Cell<N>,
    pub is_max: bool,
}

impl<N: Scalar> Extremum<N> {
    fn operation(&self) -> Binary {
        if self.is_max { Binary::Max } else { Binary::Min }
    }
}

impl<N: Scalar> Propagator for Extremum<N> {
    fn relation(&self, question: &mut Question<'_>) {
        let [left, right] = self.operands;
        question.answer(|_| binary(self.operation(), [left, right, self.result]));
    }

    fn connect(&self, links: &mut Links<'_>) {
        self.operands.into_iter().chain([self.result]).for_each(|cell| links.both(cell));
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        overflow::refuse(firing, self.operands)?;
        let winning = if self.is_max { Ordering::Greater } else { Ordering::Less };
        let [left, right] = self.operands;
        let cannot_beat = |cell: Cell<N>, point: &N::Point| {
            firing.content(cell).merge(&N::beyond(point.clone(), winning, true)).is_err()
        };
        let winner = match self.operands.map(|cell| firing.content(cell).point()) {
            [Some(point), _] if cannot_beat(right, &point) => Some(point),
            [_, Some(point)] if cannot_beat(left, &point) => Some(point),
            [Some(first), Some(second)] => match first.minus(&second)?.sign() {
                Some(sign) => Some(if sign == winning { first } else { second }),
                None => first.hull(&second),
            },
            _ => None,
        };
        if let Some(winner) = winner {
            settle(firing, self.result, winner, || {
                Derivation::Binary(self.operation(), self.operands)
            })?;
        }
        if let Some(result) = firing.content(self.result).point() {
            for (this, other) in [(left, right), (right, left)] {
                restrict(firing, this, N::beyond(result.clone(), winning.reverse(), false))?;
                if this == other || !firing.content(other).allows(&result) {
                    settle(firing, this, result.clone(), || {
                        Derivation::Other([self.result, other])
                    })?;
                }
            }
        }
        stall_if_open(firing, Shape::Nonlinear, [left, right, self.result]);
        Ok(Status::Active)
    }
}
