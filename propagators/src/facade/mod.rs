//! What users see, and what draws on every layer below.

mod derives;
pub mod explain;
pub mod expr;
pub(crate) mod macro_support;
mod network;
#[cfg(feature = "serde")]
mod serial;

pub use derives::{Finite, Merge, Valued};
pub use network::Statistics;
