//! Ranges of reals, rounded outward.
//!
//! The layers, from the bottom:
//!
//! - `rounding` bounds one floating-point operation;
//! - `arithmetic`, `euclid`, `power`, `elementary` and `trigonometry` lift the operations to ranges,
//!   each beside its reverse;
//! - `content` makes a range a lattice, and `number` a kind of number;
//! - `linear` and `function` are the propagators, and `stopping` decides when they settle for less.
//!   Each is its relation as plain data, so that a solver can read the equations back.

mod arithmetic;
mod bounds;
mod content;
mod elementary;
mod euclid;
mod function;
mod linear;
mod number;
mod operation;
mod places;
pub(crate) mod pow;
mod power;
pub(crate) mod rounding;
mod slope;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;
mod stopping;
#[cfg(test)]
mod tests;
mod text;
mod trigonometry;

pub use bounds::Interval;
