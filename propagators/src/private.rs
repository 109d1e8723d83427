//! What only generated code calls. None of it is public API.

pub use crate::model::parts::generated::*;
pub use crate::model::structure::generated::*;

#[cfg(feature = "logic")]
#[doc(hidden)]
pub mod logic {
    pub use crate::logic::generated::*;
}
pub use crate::facade::macro_support::generated::*;

#[doc(hidden)]
pub mod direction {
    pub use crate::reals::direction::*;
}
