//! The reasoning that [`Real`](crate::Real) and `Rational` share.
//!
//! A cell of either holds one point, or until then a range. An operation waits until enough of its
//! cells are points for another to have just one value, and ranges only choose among such values.
//! So each cell is set about once, and propagation ends.

mod arithmetic;
mod comparison;
mod derivation;
mod division;
mod equation;
mod extremum;
mod function;
mod overflow;
mod product;
mod range;
mod range_flow;
mod relation;
mod roots;
mod traits;
mod wire;

pub(crate) use arithmetic::{narrow_relation, on_points, point_arithmetic};
pub(crate) use derivation::Derivation;
use derivation::{settle, settle_outcome};
#[cfg(feature = "logic")]
pub(crate) use division::divide;
pub(crate) use equation::Equation;
pub(crate) use overflow::{has_overflowed, overflow};
pub(crate) use range::{content_of_extent, content_of_range, impl_ranges, no_number, write_range};
pub(crate) use relation::{Affine, linear_form, nonlinear_form};
pub(crate) use roots::Roots;
pub(crate) use traits::{Point, Scalar, division_by_zero};
pub(crate) use wire::wire;
