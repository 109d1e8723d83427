//! Telling a cell a value together with how it was worked out.

use smallvec::SmallVec;

use super::Scalar;
use crate::{Binary, Cell, Contradiction, Firing, Unary};

/// How a value follows from other cells. `Real` needs it to follow rounding errors to their
/// sources. It is passed as a closure, since most values are too accurate for that to matter.
pub(crate) enum Derivation<N: Scalar> {
    /// It makes `sum(coefficient * cell) + constant` zero, as the cell of the term at `index`.
    Sum {
        terms: SmallVec<[(N::Point, Cell<N>); 3]>,
        constant: N::Point,
        index: usize,
    },
    Unary(Unary, Cell<N>),
    /// It is an argument for which the operation gives the cell.
    Inverse(Unary, Cell<N>),
    Binary(Binary, [Cell<N>; 2]),
    /// It depends on these cells in some other way.
    Other([Cell<N>; 2]),
}

impl<N: Scalar> Derivation<N> {
    /// The cells that the value depends on.
    pub fn operands(&self) -> impl Iterator<Item = Cell<N>> {
        let (terms, skipped, cells): (&[_], _, &[_]) = match self {
            Self::Sum { terms, index, .. } => (terms, *index, &[]),
            Self::Unary(_, cell) | Self::Inverse(_, cell) => (&[], 0, std::slice::from_ref(cell)),
            Self::Binary(_, cells) | Self::Other(cells) => (&[], 0, cells),
        };
        let others = terms.iter().enumerate().filter(move |(index, _)| *index != skipped);
        others.map(|(_, term)| term.1).chain(cells.iter().copied())
    }
}

/// Tells a derived value, unless it adds too little. That is what keeps rounding errors from
/// being passed back and forth.
#[inline]
pub(super) fn settle<N: Scalar>(
    firing: &mut Firing<'_>,
    cell: Cell<N>,
    point: N::Point,
    derivation: impl FnOnce() -> Derivation<N>,
) -> Result<(), Contradiction> {
    if firing.content(cell).is_content_with(&point) {
        Ok(())
    } else {
        N::tell_derived(firing, cell, point, derivation)
    }
}

/// As [`settle`], for the outcome of an operation, which may be open or too large.
#[inline]
pub(super) fn settle_outcome<N: Scalar>(
    firing: &mut Firing<'_>,
    cell: Cell<N>,
    outcome: Result<Option<N::Point>, Contradiction>,
    derivation: impl FnOnce() -> Derivation<N>,
) -> Result<(), Contradiction> {
    match outcome {
        Ok(Some(point)) => settle(firing, cell, point, derivation),
        Ok(None) => Ok(()),
        Err(cause) if cause.is_limit() => N::tell_overflow(firing, cell, &derivation(), cause),
        Err(cause) => Err(cause),
    }
}
