//! Floats that carry a bound on their rounding error.

mod ball;
mod display;
mod elementary;
mod lattice;
mod number;
mod overflow;
mod point;
mod power;
mod precision;
mod sensitivity;

pub(crate) use ball::Ball;
pub use lattice::Real;
pub(crate) use precision::MAGNIFIED_NOISE;
pub(crate) use sensitivity::follow_copies;
