use std::cmp::Ordering;

use super::equation::Focus;
use super::overflow;
use super::{Affine, Point, Scalar};
use crate::kernel::{Question, Shape};
use crate::model::wiring::number::Relation;
use crate::{Bool, Cell, Comparison, Contradiction, Firing, Links, Propagator, Status};

/// A linear relation that is not an asserted equation. It acts once one cell at most is unknown.
///
/// Asserted, it fails only when it certainly does not hold. As a truth value it must choose, and
/// takes numbers that differ only by rounding to be equal. If their bounds are too wide to tell,
/// the truth value stays unknown.
pub(super) struct LinearComparison<N: Scalar> {
    pub affine: Affine<N>,
    pub relation: Comparison,
    pub reified: Option<Cell<Bool>>,
}

impl<N: Scalar> LinearComparison<N> {
    /// What the relation, if its truth is `holds`, says of the cell of one term.
    fn condition(
        &self,
        index: usize,
        holds: bool,
        firing: &Firing<'_>,
    ) -> Result<Option<N>, Contradiction> {
        let (Some(root), Some(sign)) =
            (self.affine.root(index, firing)?, self.affine.terms[index].0.sign())
        else {
            return Ok(None);
        };
        let (relation, side) =
            if holds { (self.relation, sign.reverse()) } else { (self.relation.opposite(), sign) };
        Ok(match relation {
            Comparison::Equal => Some(N::at(root)),
            Comparison::Less => Some(N::beyond(root, side, true)),
            Comparison::AtMost => Some(N::beyond(root, side, false)),
            // A range has no holes, but it can lose an end.
            Comparison::NotEqual => {
                let known = firing.content(self.affine.terms[index].1);
                let open_side = [Ordering::Less, Ordering::Greater].into_iter().find(|side| {
                    root.looseness(&N::Point::whole(1)) == 0.0
                        && known.merge(&N::beyond(root.clone(), side.reverse(), true)).is_err()
                });
                open_side.map(|side| N::beyond(root, side, true))
            }
        })
    }

    fn narrow(&self, index: usize, firing: &mut Firing<'_>) -> Result<(), Contradiction> {
        let cell = self.affine.terms[index].1;
        let mut truth = self.reified.map_or(Some(true), |cell| firing.content(cell).value());
        if let (None, Some(reified)) = (truth, self.reified) {
            for holds in [true, false] {
                let condition = self.condition(index, holds, firing)?;
                if condition
                    .is_some_and(|condition| firing.content(cell).merge(&condition).is_err())
                {
                    firing.tell(reified, Bool::from(!holds))?;
                    truth = Some(!holds);
                    break;
                }
            }
        }
        let Some(holds) = truth else { return Ok(()) };
        self.condition(index, holds, firing)?
            .map_or(Ok(()), |condition| firing.tell(cell, condition))
    }

    fn check(&self, loosest: Option<usize>, firing: &mut Firing<'_>) -> Result<(), Contradiction> {
        let Some(total) = self.affine.total(firing)? else { return Ok(()) };
        let holds = self.relation.accepts(total.sign().unwrap_or(Ordering::Equal));
        if let Some(reified) = self.reified {
            let is_decided = total.sign().is_some() || self.affine.is_tie(&total, firing);
            return if is_decided { firing.tell(reified, Bool::from(holds)) } else { Ok(()) };
        }
        if holds || total.sign().is_none() {
            return Ok(());
        }
        // Where it can, the conflict shows a cell with its value and the range that it is outside.
        if let Some(index) = loosest.filter(|_| self.relation != Comparison::NotEqual) {
            return self.narrow(index, firing);
        }
        let is_tie = total.is_zero();
        Err(Contradiction::because(if is_tie {
            "the two sides are equal"
        } else {
            "the relation is false"
        }))
    }
}

impl<N: Scalar> Propagator for LinearComparison<N> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|store| {
            let holds = self.reified.map_or(Some(true), |cell| store.content(cell).value())?;
            let (sum, comparison) = match holds {
                true => (self.affine.clone(), self.relation),
                false => (self.affine.negated(), self.relation.opposite()),
            };
            Some(Relation::Linear { sum, comparison, is_reified: self.reified.is_some() })
        });
    }

    fn connect(&self, links: &mut Links<'_>) {
        self.affine.terms.iter().for_each(|&(_, cell)| links.both(cell));
        self.reified.into_iter().for_each(|cell| links.both(cell));
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        overflow::refuse(firing, self.affine.cells())?;
        match self.affine.focus(firing) {
            Focus::Wait => {}
            Focus::Unknown(index) => self.narrow(index, firing)?,
            Focus::Known(loosest) => {
                return self.check(loosest, firing).map(|()| Status::AtFixpoint);
            }
        }
        // One unknown is enough if other relations have made this one an equation.
        if self.affine.terms.len() > 1 {
            firing.stalled(Shape::Inequality, self.affine.cells());
        }
        Ok(Status::AtFixpoint)
    }
}
