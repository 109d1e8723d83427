//! Hidden cells whose values are too large to hold.
//!
//! `1/(1 + exp(800))` is as good as 0, though `exp(800)` is no float. So a hidden cell that
//! overflows is given a *vast* range in place of a value. Each operation that reads it must carry
//! that range on or raise the limit: one that only waited would leave its relation unchecked.

use super::{Affine, Derivation, Scalar};
use crate::{Cell, Contradiction, Firing};

#[cold]
pub(crate) fn overflow() -> Contradiction {
    Contradiction::limit("overflow: a result is too large for a Real")
}

#[inline]
pub(crate) fn has_overflowed<N: Scalar>(firing: &Firing<'_>, cell: Cell<N>) -> bool {
    firing.content(cell).is_vast() && firing.is_hidden(cell)
}

/// Whether `cell` has neither a value nor an overflow in its place.
pub(super) fn is_open<N: Scalar>(firing: &Firing<'_>, cell: Cell<N>) -> bool {
    firing.content(cell).point().is_none() && !has_overflowed(firing, cell)
}

/// For an operation that cannot carry an overflow on.
pub(super) fn refuse<N: Scalar>(
    firing: &Firing<'_>,
    cells: impl IntoIterator<Item = Cell<N>>,
) -> Result<(), Contradiction> {
    let has_any = cells.into_iter().any(|cell| has_overflowed(firing, cell));
    if has_any { Err(overflow()) } else { Ok(()) }
}

/// Derives `cell` from operands of which one has overflowed, once none of them is open.
#[cold]
pub(super) fn carry<N: Scalar>(
    firing: &mut Firing<'_>,
    cell: Cell<N>,
    derivation: &Derivation<N>,
) -> Result<(), Contradiction> {
    if derivation.operands().any(|operand| is_open(firing, operand)) {
        return Ok(());
    }
    N::tell_overflow(firing, cell, derivation, overflow())
}

/// As [`carry`], for an equation with two or more cells that have no value.
#[cold]
pub(super) fn carry_through_sum<N: Scalar>(
    firing: &mut Firing<'_>,
    affine: &Affine<N>,
) -> Result<(), Contradiction> {
    let open = affine.cells().position(|cell| is_open(firing, cell));
    let own = || affine.cells().position(|cell| has_overflowed(firing, cell) && firing.told(cell));
    let index = open.or_else(own).ok_or_else(overflow)?;
    carry(firing, affine.terms[index].1, &affine.derivation(index))
}
