//! The propagator of a weighted sum compared with zero.
//!
//! Each term is narrowed to what the others leave. Taking a term back out of a rounded total would
//! be quicker, but a wide term would then blur the sum of the narrow ones, so the sums of the
//! others are formed directly. They go in a small array on the stack; a longer sum is treated as a
//! short sum of parts, each narrowed in turn the same way.

use smallvec::SmallVec;

use super::Interval;
use super::stopping::narrow;
use crate::kernel::Question;
use crate::model::wiring::number::{Affine, Relation};
use crate::{
    Bool, Cell, Comparison, Contradiction, Cost, Firing, Linear, Links, Propagator, Status,
};

/// The most parts into which a sum is divided at each level.
const PARTS: usize = 8;

/// `sum(terms) + constant` stands in `relation` to zero, or does so exactly when `reified` is true.
#[derive(Clone, Debug)]
pub(super) struct LinearRelation {
    /// No cell appears twice.
    pub terms: SmallVec<[Term; 2]>,
    pub constant: Interval,
    pub relation: Comparison,
    pub reified: Option<Cell<Bool>>,
}

/// A cell times one number, which `coefficient` encloses.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub coefficient: Interval,
    pub cell: Cell<Interval>,
}

impl LinearRelation {
    pub(super) fn new(linear: &Linear<Interval>) -> Self {
        Self {
            terms: linear
                .terms()
                .iter()
                .map(|&(coefficient, cell)| Term { coefficient, cell })
                .collect(),
            constant: *linear.constant(),
            relation: linear.relation(),
            reified: linear.reified(),
        }
    }

    /// Narrows the terms so that the relation has this truth value.
    fn enforce(&self, truth: bool, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let allowed = if truth {
            Interval::closure_of(self.relation)
        } else {
            -Interval::closure_of(self.relation.opposite())
        };
        let total = narrow_terms(&self.terms, allowed - self.constant, firing)? + self.constant;
        // An interval keeps the boundary of a strict relation, until nothing else is left.
        match total.decides(self.relation) {
            Some(decided) if decided == truth => Ok(Status::Finished),
            Some(_) => Err(Contradiction::new()),
            None => Ok(Status::Active),
        }
    }
}

impl Propagator for LinearRelation {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|store| {
            let holds = self.reified.map_or(Some(true), |cell| store.content(cell).value())?;
            let signed = |number: Interval| if holds { number } else { -number };
            let terms = self.terms.iter().map(|term| (signed(term.coefficient), term.cell));
            Some(Relation::Linear {
                sum: Affine { terms: terms.collect(), constant: signed(self.constant) },
                comparison: if holds { self.relation } else { self.relation.opposite() },
                is_reified: self.reified.is_some(),
            })
        });
    }

    fn connect(&self, links: &mut Links<'_>) {
        self.terms.iter().for_each(|term| links.both(term.cell));
        self.reified.into_iter().for_each(|cell| links.both(cell));
        if self.terms.len() > PARTS {
            links.cost(Cost::Medium);
        }
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let Some(reified) = self.reified else { return self.enforce(true, firing) };
        if let Some(truth) = firing.content(reified).value() {
            return self.enforce(truth, firing);
        }
        match (sum(&self.terms, firing) + self.constant).decides(self.relation) {
            Some(truth) => firing.tell(reified, Bool::from(truth)).map(|()| Status::Finished),
            None => Ok(Status::AtFixpoint),
        }
    }
}

impl Term {
    #[inline]
    fn times(self, content: Interval) -> Interval {
        match self.coefficient {
            Interval { lo: 1.0, hi: 1.0 } => content,
            Interval { lo: -1.0, hi: -1.0 } => -content,
            coefficient => coefficient * content,
        }
    }

    /// Narrows the cell so that the term is in `target`, and returns the term.
    #[inline]
    fn narrow(self, target: Interval, firing: &mut Firing<'_>) -> Result<Interval, Contradiction> {
        let content = if self.coefficient.abs() == Interval::ONE {
            self.times(target)
        } else {
            target.mul_rev(self.coefficient, Interval::ENTIRE)
        };
        Ok(self.times(narrow(firing, self.cell, content)?))
    }
}

#[inline]
fn sum(terms: &[Term], firing: &Firing<'_>) -> Interval {
    let values = terms.iter().map(|term| term.times(*firing.content(term.cell)));
    values.reduce(|total, value| total + value).unwrap_or(Interval::ZERO)
}

/// Narrows the terms so that their sum is in `target`, and returns the sum.
fn narrow_terms(
    terms: &[Term],
    target: Interval,
    firing: &mut Firing<'_>,
) -> Result<Interval, Contradiction> {
    match terms {
        [] => Ok(Interval::ZERO),
        [only] => only.narrow(target, firing),
        [first, second] => {
            let first = first.narrow(target - sum(&terms[1..], firing), firing)?;
            Ok(first + second.narrow(target - first, firing)?)
        }
        _ => {
            let parts = terms.chunks(terms.len().div_ceil(PARTS));
            let mut after = [Interval::ZERO; PARTS];
            for (index, part) in parts.clone().enumerate().skip(1).rev() {
                after[index - 1] = after[index] + sum(part, firing);
            }
            parts.zip(after).try_fold(Interval::ZERO, |before, (part, after)| {
                Ok(before + narrow_terms(part, target - (before + after), firing)?)
            })
        }
    }
}
