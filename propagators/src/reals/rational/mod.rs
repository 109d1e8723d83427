//! Exact fractions of any size.

mod fraction;
mod lattice;
mod number;
mod point;
mod power;

pub use fraction::Fraction;
pub use lattice::Rational;
