//! What the propagators of a number say that they mean, for solvers to read.

use super::{Comparison, Number, Primitive};
use crate::Cell;

/// `sum(coefficient * variable) + constant`, over variables that all differ.
#[derive(Clone, Debug)]
pub(crate) struct Affine<Coefficient, Variable> {
    pub terms: Box<[(Coefficient, Variable)]>,
    pub constant: Coefficient,
}

/// A relation among cells of `N`, whose coefficients are `C`s.
pub(crate) enum Relation<N: Number, C> {
    /// How a sum must now compare with zero. `is_reified` if that is a truth value's doing.
    Linear { sum: Affine<C, Cell<N>>, comparison: Comparison, is_reified: bool },
    /// A [`Primitive::Unary`] or a [`Primitive::Binary`].
    Function(Primitive<N>),
    /// It says nothing that another propagator does not.
    Implied,
}
