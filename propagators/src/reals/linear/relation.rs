//! What a propagator says about the cells that are still unknown.

use std::ops::Bound;

use super::algebra::{Form, Measured, Reading, Solvable};
use super::numbering::Numbering;
use super::simplex::{End, Side, Variable};
use crate::Comparison;
use crate::kernel::{CellId, Kernel, SourceId, Store};
use crate::reals::linear::LinearScalar;
use crate::reals::scalar::{Affine, Point, Scalar, linear_form};

/// The numbers in which relations over `N` are solved.
pub(super) type FieldOf<N> = <<N as Scalar>::Point as Solvable>::Field;

/// `sum(coefficient * cell) + constant` compared with zero, over unknown cells.
pub(super) struct Relation<N: LinearScalar> {
    pub source: SourceId,
    terms: Vec<(N::Point, CellId)>,
    constant: N::Point,
    /// Of the coefficients.
    reading: Reading,
    /// A known cell has too few digits to tell a tie from a near miss.
    pub is_blurred: bool,
    /// How far from zero a tight inequality may be.
    spread: f64,
    pub comparison: Comparison,
}

/// A source is not linear, or not yet.
pub(super) struct Waiting;

impl<N: LinearScalar> Relation<N> {
    /// `None` if propagation has already made all that can be made of it. An inequality has a
    /// `spread` if it is *tight*: known to hold as an equation, to within that.
    pub fn read(
        kernel: &Kernel,
        source: SourceId,
        spread: Option<f64>,
    ) -> Result<Option<Self>, Waiting> {
        let (store, rule) = (&kernel.store, kernel.rule(source));
        if !store.is_in_force(source) {
            return Ok(None);
        }
        let (affine, stated) = linear_form::<N>(rule, store).ok_or(Waiting)?;
        let comparison = if spread.is_some() { Comparison::Equal } else { stated };
        let mut relation = Self::of(store, source, &affine, comparison)?;
        if relation.terms.len() < if comparison == Comparison::Equal { 1 } else { 2 } {
            return Ok(None);
        }
        relation.spread = spread.unwrap_or(0.0);
        // Only a product reads a number that is no term: its known factor.
        let is_factor = |&cell: &CellId| {
            store.typed::<N>(cell).is_some() && affine.terms.iter().all(|term| term.1.id() != cell)
        };
        if affine.terms.len() <= 2
            && let Some(factor) = rule.reads().find(is_factor)
        {
            relation.reading = Reading::Factor(factor.index() as u64 + 1);
        }
        Ok(Some(relation))
    }

    /// With the known cells of `affine` put in.
    pub fn of(
        store: &Store,
        source: SourceId,
        affine: &Affine<N>,
        comparison: Comparison,
    ) -> Result<Self, Waiting> {
        let (mut terms, mut known) = (Vec::new(), Vec::new());
        let (reading, mut is_blurred) = (Reading::Written, false);
        for (coefficient, cell) in &affine.terms {
            match store.content(*cell).point() {
                Some(value) => {
                    is_blurred |= !value.is_sharp();
                    known.push((coefficient.clone(), value));
                }
                None if coefficient.sign().ok_or(Waiting)?.is_eq() => {}
                None => {
                    terms.push((coefficient.clone(), store.resolve(cell.raw()).ok_or(Waiting)?))
                }
            }
        }
        let constant = if known.is_empty() {
            affine.constant.clone()
        } else {
            let sum = N::Point::whole(-1).solve(known.into_iter(), &affine.constant);
            sum.ok().flatten().ok_or(Waiting)?
        };
        Ok(Self { source, terms, constant, reading, is_blurred, spread: 0.0, comparison })
    }

    /// Keeps its rounded coefficients from cancelling against any but themselves.
    pub fn make_opaque(&mut self) {
        self.reading = match self.reading {
            Reading::Factor(origin) => Reading::Opaque(origin),
            _ => Reading::Opaque(0),
        };
    }

    pub fn cells(&self) -> impl ExactSizeIterator<Item = CellId> {
        self.terms.iter().map(|term| term.1)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = (CellId, Measured<FieldOf<N>>)> {
        self.terms.iter().map(|(coefficient, cell)| (*cell, coefficient.measured(self.reading)))
    }

    /// Whether all its cells are known, and only rounding may keep its sum from zero.
    pub fn is_tied(&self) -> bool {
        self.terms.is_empty() && !self.constant.is_nonzero()
    }

    pub fn is_inequality(&self) -> bool {
        matches!(self.comparison, Comparison::Less | Comparison::AtMost)
    }

    /// The bound that an inequality of one unknown sets, if that is not exact.
    pub fn bound(&self) -> Option<(Side, Measured<FieldOf<N>>)> {
        let [(coefficient, _)] = &self.terms[..] else { return None };
        let root = self.constant.negated().over(coefficient).ok()??;
        let side = Side::of(coefficient.sign()?);
        let is_rounded = self.is_inequality() && root.looseness(&N::Point::whole(1)) > 0.0;
        is_rounded.then(|| (side, root.measured(Reading::Sum)))
    }

    pub fn form(&self, numbering: &mut Numbering) -> Form<FieldOf<N>> {
        let terms = self.coefficients().map(|(cell, factor)| (numbering.column(cell), factor));
        let mut constant = self.constant.measured(Reading::Sum);
        constant.error += self.spread;
        Form { terms: terms.collect(), constant }
    }
}

pub(super) fn readers(kernel: &Kernel, cell: CellId) -> impl Iterator<Item = SourceId> {
    kernel.store.links(cell).iter().filter(|link| link.reads()).map(|link| link.target())
}

pub(super) fn content<N: LinearScalar>(store: &Store, cell: CellId) -> &N {
    store.content_of(cell, store.head(cell))
}

/// Whether `known` has a bound but no value.
#[inline]
pub(super) fn is_ranged<N: LinearScalar>(known: &N) -> bool {
    !matches!((known.lower(), known.upper()), (Bound::Unbounded, Bound::Unbounded))
        && known.point().is_none()
}

/// An unknown cell as a variable of a linear program.
pub(super) fn variable<N: LinearScalar>(store: &Store, cell: CellId) -> Variable<FieldOf<N>> {
    let known = content::<N>(store, cell);
    let ends = [known.lower(), known.upper()].map(|bound| match bound {
        Bound::Included(end) => Some(End { at: end.measured_end(), is_strict: false }),
        Bound::Excluded(end) => Some(End { at: end.measured_end(), is_strict: true }),
        Bound::Unbounded => None,
    });
    Variable { ends, start: None, is_held: false }
}
