//! Truth values, and the clauses that relate them.

mod branch;
mod clause;
mod lattice;

pub(crate) use clause::{Literal, is_satisfied};
pub use lattice::Bool;
