//! Questions that are answered by trying things out on a network, which is left as it was.

pub(crate) mod probability;
pub(crate) mod probing;
pub mod search;
pub(crate) mod why_unknown;
