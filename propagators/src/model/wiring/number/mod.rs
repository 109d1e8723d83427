//! What a lattice provides to take part in arithmetic, and the wiring that any such lattice gets.
//!
//! | Implement | For |
//! |---|---|
//! | [`Number`] | Arithmetic and comparisons. Equations reach it as [`Primitive`]s |
//! | [`Transcendental`] | `exp`, `ln`, `log10` and the trigonometric functions |
//! | [`Convert`] | `as`, to and from every other kind of number |
//! | [`Comparable`] | `!=` and `in [..]` on a lattice that is no number |

mod constant;
mod convert;
mod decimal;
pub(crate) mod float;
mod generic;
mod primitive;
mod relation;
mod traits;

pub(crate) use crate::math::ratio::Ratio;
pub use constant::Constant;
pub(crate) use constant::{for_each_primitive, is_short};
pub(crate) use convert::Conversion;
pub use convert::{Convert, Extent};
pub(crate) use decimal::{Decimal, split_sign};
pub(crate) use primitive::Unit;
pub use primitive::{Binary, Comparison, Linear, Primitive, Unary};
pub(crate) use relation::{Affine, Relation};
pub use traits::{Comparable, Number, Transcendental};
