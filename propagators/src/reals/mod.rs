//! `Real`, `Rational` and `Interval`, and the solvers that take over where their propagators stall.

pub(crate) mod continuous;
pub(crate) mod direction;
pub(crate) mod identity;
pub(crate) mod interval;
pub(crate) mod linear;
#[cfg(feature = "rational")]
pub(crate) mod rational;
pub(crate) mod real;
pub(crate) mod roots;
pub(crate) mod scalar;
pub(crate) mod solvers;
