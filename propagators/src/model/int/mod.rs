//! Whole numbers: the [`Int`] lattice and its propagators.
//!
//! Each propagator is a `Constraint`: it can `enforce` itself and `refute` a case that has no
//! solution. Reification and the lazy reasons that a search learns from are built once, on those.

mod arithmetic;
mod case;
mod constraint;
mod distinct;
mod domain;
pub(crate) mod element;
#[cfg(test)]
mod harness;
mod linear;
mod member;
mod number;
#[cfg(test)]
mod random;
mod schedule;
mod table;
mod view;

pub(crate) use constraint::PartialSum;
pub use distinct::Strength;
pub use domain::Int;
