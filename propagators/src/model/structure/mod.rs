//! Structural equations: a compound cell and the cells of its parts, linked both ways.

mod equation;
mod link;

/// What the code of the derives and of `network!` calls.
pub(crate) mod generated {
    pub use super::equation::Term;
}
