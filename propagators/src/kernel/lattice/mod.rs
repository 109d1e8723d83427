//! What it means to be partial information.

mod change;
mod content;
mod contradiction;
mod merge;

pub use change::Change;
pub use content::{IntoContent, InvalidValue, Valued};
pub use contradiction::{Contradiction, PathSegment};
pub(crate) use merge::{Described, common_to, has_common};
pub use merge::{Merge, Merged};
