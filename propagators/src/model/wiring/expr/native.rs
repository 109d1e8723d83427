//! What lowering needs to know of the crate's own numbers and truth values, which lie above it.

use super::Expr;
use crate::{Merge, Wiring};

/// Wires an equation between two expressions.
pub(crate) type WireEquality<L> = fn(&Expr<L>, &Expr<L>, &mut Wiring<'_>);

/// What [`Merge::native_lowering`] gives.
pub(crate) struct Native<L: Merge> {
    /// It is used even between two cells, so that solvers see the equation.
    pub equate: WireEquality<L>,
    pub system: NumberSystem,
    /// For a lattice whose values have error bounds, and so are not simply its narrowest contents.
    pub has_value: Option<fn(&L) -> bool>,
}

/// Which numbers a lattice ranges over. That says where its operations are defined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NumberSystem {
    Int,
    Real,
    Interval,
    #[cfg_attr(not(feature = "rational"), expect(dead_code))]
    Rational,
    Other,
}

impl<L: Merge> Native<L> {
    pub const fn new(equate: WireEquality<L>, system: NumberSystem) -> Self {
        Self { equate, system, has_value: None }
    }

    pub fn get() -> Option<&'static Self> {
        L::native_lowering()?.downcast_ref()
    }
}

pub(super) fn number_system<L: Merge>() -> NumberSystem {
    Native::<L>::get().map_or(NumberSystem::Other, |native| native.system)
}

pub(super) fn wire_equality_of<L: Merge>() -> Option<WireEquality<L>> {
    Some(Native::get()?.equate)
}
