//! What a model is made of: lattices, expressions, truth values and integers, the network that
//! holds them, and its explanations.

pub(crate) mod diagram;
pub(crate) mod error;
pub(crate) mod explain;
pub(crate) mod int;
pub mod laws;
pub(crate) mod network;
pub(crate) mod parts;
pub(crate) mod structure;
pub(crate) mod wiring;
