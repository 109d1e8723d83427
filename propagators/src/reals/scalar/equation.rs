//! Linear equations, solved for their last unknown.

use smallvec::SmallVec;

use super::overflow::{carry_through_sum, has_overflowed};
use super::{Affine, Derivation, Point, Scalar, settle_outcome};
use crate::kernel::{Event, Question, Shape};
use crate::{Cell, Change, Contradiction, Cost, Firing, Links, Propagator, Status, Wiring};

pub(super) fn wire_equation<N: Scalar>(affine: Affine<N>, wiring: &mut Wiring<'_>) {
    if let Some(short) = Short::<N, 2>::of(&affine) {
        wiring.add(short);
    } else if let Some(short) = Short::<N, 3>::of(&affine) {
        wiring.add(short);
    } else {
        wiring.add(Equation(affine));
    }
}

/// Which term of a sum to solve for.
pub(super) enum Focus {
    /// The only one whose cell has no value.
    Unknown(usize),
    /// All have values. This one has the most to gain, if any can be solved for.
    Known(Option<usize>),
    /// Two or more have none.
    Wait,
}

/// Takes each coefficient with the value of its cell.
#[inline]
pub(super) fn focus<P: Point>(terms: impl Iterator<Item = (P, Option<P>)>) -> Focus {
    let (mut unknown, mut loosest, mut worst) = (None, None, 0.0);
    for (index, (coefficient, value)) in terms.enumerate() {
        match value.map(|value| value.looseness(&coefficient)) {
            None if unknown.is_some() => return Focus::Wait,
            None => unknown = Some(index),
            Some(looseness) if looseness >= worst && coefficient.is_nonzero() => {
                (loosest, worst) = (Some(index), looseness);
            }
            Some(_) => {}
        }
    }
    unknown.map_or(Focus::Known(loosest), Focus::Unknown)
}

impl<N: Scalar> Affine<N> {
    fn values<'a>(
        &'a self,
        firing: &'a Firing<'_>,
    ) -> impl Iterator<Item = (N::Point, Option<N::Point>)> {
        self.terms
            .iter()
            .map(|(coefficient, cell)| (coefficient.clone(), firing.content(*cell).point()))
    }

    pub(super) fn focus(&self, firing: &Firing<'_>) -> Focus {
        focus(self.values(firing))
    }

    /// The value of the cell of one term that makes the sum zero, given all the others.
    pub(super) fn root(
        &self,
        index: usize,
        firing: &Firing<'_>,
    ) -> Result<Option<N::Point>, Contradiction> {
        self.terms[index].0.solve(others(self.values(firing), index), &self.constant)
    }

    pub(super) fn derivation(&self, index: usize) -> Derivation<N> {
        let mut terms = SmallVec::new();
        for term in &self.terms {
            terms.push(term.clone());
        }
        Derivation::Sum { terms, constant: self.constant.clone(), index }
    }

    /// Whether the error of `total`, the sum, is small enough for it to count as zero.
    pub(super) fn is_tie(&self, total: &N::Point, firing: &Firing<'_>) -> bool {
        let constant = (N::Point::whole(1), self.constant.clone());
        let is_degraded = self.cells().any(|cell| firing.content(cell).is_degraded());
        total.is_rounding_of(others(self.values(firing), usize::MAX).chain([constant]), is_degraded)
    }

    /// The sum, given all its cells.
    pub(super) fn total(&self, firing: &Firing<'_>) -> Result<Option<N::Point>, Contradiction> {
        N::Point::whole(-1).solve(others(self.values(firing), usize::MAX), &self.constant)
    }

    /// Makes the sum zero, or checks that it is, as far as `focus` allows.
    pub(super) fn equate(
        &self,
        focus: &Focus,
        firing: &mut Firing<'_>,
    ) -> Result<(), Contradiction> {
        if let Focus::Known(_) = focus {
            firing.store.report(Event::Redundant, self.cells());
        }
        match *focus {
            Focus::Unknown(index) | Focus::Known(Some(index)) => {
                let root = self.root(index, firing);
                settle_outcome(firing, self.terms[index].1, root, || self.derivation(index))
            }
            Focus::Known(None) if self.total(firing)?.is_some_and(|total| total.is_nonzero()) => {
                Err(Contradiction::because("the two sides differ"))
            }
            Focus::Known(None) => Ok(()),
            Focus::Wait if self.cells().any(|cell| has_overflowed(firing, cell)) => {
                carry_through_sum(firing, self)
            }
            Focus::Wait => {
                firing.stalled(Shape::Equation, self.cells());
                Ok(())
            }
        }
    }
}

#[inline]
fn others<P>(
    terms: impl Iterator<Item = (P, Option<P>)>,
    index: usize,
) -> impl Iterator<Item = (P, P)> {
    let others = terms.enumerate().filter(move |(other, _)| *other != index);
    others.filter_map(|(_, (coefficient, value))| Some((coefficient, value?)))
}

pub(crate) struct Equation<N: Scalar>(pub Affine<N>);

impl<N: Scalar> Propagator for Equation<N> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|_| Some(self.0.clone().into_equation()));
    }

    fn connect(&self, links: &mut Links<'_>) {
        self.0
            .terms
            .iter()
            .for_each(|&(_, cell)| links.both_on(cell, Change::VALUE | Change::BOUNDS));
        links.cost(if self.0.terms.len() > 8 { Cost::Medium } else { Cost::Low });
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.0.equate(&self.0.focus(firing), firing).map(|()| Status::AtFixpoint)
    }
}

/// The commonest equations, of `K` terms with exact coefficients, held in one small piece.
pub(super) struct Short<N: Scalar, const K: usize> {
    coefficients: [<N::Point as Point>::Compact; K],
    constant: <N::Point as Point>::Compact,
    cells: [Cell<N>; K],
}

impl<N: Scalar, const K: usize> Short<N, K> {
    fn of(affine: &Affine<N>) -> Option<Self> {
        let terms: &[_; K] = affine.terms.as_ref().try_into().ok()?;
        let coefficients: Option<Vec<_>> = terms.iter().map(|term| term.0.compact()).collect();
        Some(Self {
            coefficients: coefficients?.try_into().ok()?,
            constant: affine.constant.compact()?,
            cells: terms.each_ref().map(|term| term.1),
        })
    }

    pub(super) fn affine(&self) -> Affine<N> {
        let terms = self.coefficients.iter().map(N::Point::expand).zip(self.cells).collect();
        Affine { terms, constant: N::Point::expand(&self.constant) }
    }

    #[inline]
    fn coefficient(&self, index: usize) -> N::Point {
        N::Point::expand(&self.coefficients[index])
    }

    #[inline]
    fn derivation(&self, index: usize) -> Derivation<N> {
        let terms = (0..K).map(|term| (self.coefficient(term), self.cells[term])).collect();
        Derivation::Sum { terms, constant: N::Point::expand(&self.constant), index }
    }

    /// As [`Affine::root`]. The value at `index` is ignored.
    #[inline(always)]
    fn root(
        &self,
        index: usize,
        values: &[N::Point; K],
    ) -> Result<Option<N::Point>, Contradiction> {
        // A count known at compile time lets the sum be unrolled.
        let others = (0..K - 1).map(|step| step + usize::from(step >= index));
        let products = others.map(|other| (self.coefficient(other), values[other].clone()));
        self.coefficient(index).solve(products, &N::Point::expand(&self.constant))
    }

    /// A firing in which every cell has its value.
    #[inline(never)]
    fn check(&self, values: [N::Point; K], firing: &mut Firing<'_>) -> Result<(), Contradiction> {
        firing.store.report(Event::Redundant, self.cells);
        let terms = (0..K).map(|index| (self.coefficient(index), Some(values[index].clone())));
        let Focus::Known(Some(loosest)) = focus(terms) else { return Ok(()) };
        let root = self.root(loosest, &values);
        settle_outcome(firing, self.cells[loosest], root, || self.derivation(loosest))
    }

    /// A firing in which two cells or more have none.
    #[inline(never)]
    fn wait(&self, firing: &mut Firing<'_>) -> Result<(), Contradiction> {
        if self.cells.into_iter().any(|cell| has_overflowed(firing, cell)) {
            return carry_through_sum(firing, &self.affine());
        }
        firing.stalled(Shape::Equation, self.cells);
        Ok(())
    }
}

impl<N: Scalar, const K: usize> Propagator for Short<N, K> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|_| Some(self.affine().into_equation()));
    }

    fn connect(&self, links: &mut Links<'_>) {
        self.cells.into_iter().for_each(|cell| links.both_on(cell, Change::VALUE | Change::BOUNDS));
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let mut values: [_; K] = std::array::from_fn(|_| N::Point::whole(0));
        let mut unknown = None;
        for (index, value) in values.iter_mut().enumerate() {
            match firing.content(self.cells[index]).point() {
                Some(point) => *value = point,
                None if unknown.is_none() => unknown = Some(index),
                None => return self.wait(firing).map(|()| Status::AtFixpoint),
            }
        }
        match unknown {
            Some(index) => match self.root(index, &values) {
                Ok(Some(root)) => {
                    N::tell_derived(firing, self.cells[index], root, || self.derivation(index))?;
                }
                other => {
                    settle_outcome(firing, self.cells[index], other, || self.derivation(index))?
                }
            },
            None => self.check(values, firing)?,
        }
        Ok(Status::AtFixpoint)
    }
}
