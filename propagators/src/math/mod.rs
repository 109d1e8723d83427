//! Data structures and arithmetic that know nothing of cells.

pub(crate) mod hashing;
pub(crate) mod ratio;
pub(crate) mod sorting;
pub(crate) mod union_find;
