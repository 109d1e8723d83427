//! The `serde` feature: the stored form of each lattice and of explanations.
//!
//! Nothing is read into a type's fields. A stored form is checked and then built by the type's own
//! constructors, so whatever is read is a value that the library could have made itself.

mod collections;
mod explanation;
mod float;
#[cfg(feature = "rational")]
mod fraction;
mod member;
mod numbers;
