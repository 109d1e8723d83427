//! Lattices to build with.

mod array;
mod boxed;
mod display;
mod extreme;
mod field;
mod finite;
mod keys;
mod listing;
mod map;
mod nesting;
mod numbering;
mod option;
mod set;
mod tree;
mod tuple;
mod union;

pub use extreme::{Max, Min};
pub use finite::Finite;
pub(crate) use keys::{Part, Shape};
pub use map::Map;
#[cfg(feature = "serde")]
pub(crate) use nesting::Level;
pub(crate) use numbering::{Numbered, positions};
pub use set::Set;
pub use union::Union;

/// What the code of the derives calls.
pub(crate) mod generated {
    pub use super::field::{Holds, Ordered, Unite, Verdict, in_part};
    pub use super::finite::Words;
    pub use super::keys::{Part, Shape};
    pub use super::listing::Shown;
    pub use super::nesting::NestingLimits;
}
