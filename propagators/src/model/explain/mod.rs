//! Minimal explanations of contents and conflicts.
//!
//! An explanation is made in three stages. A `Trace` copies the entries behind the result out of
//! the log. A `Slice` takes their sources, with those nearby, and replays subsets of them in a
//! scratch network until none is needless. The trace of that last replay is then folded into
//! `Step`s, in which no hidden cell is left.

mod conflict;
mod explanation;
mod fold;
mod limit;
mod replay;
mod slice;
mod step;
mod text;
mod trace;

pub use conflict::Conflict;
pub use explanation::Explanation;
pub(crate) use limit::{describe_growth, describe_loop, describe_overflow};
pub use step::{Basis, Relation, Site, Step};
pub(crate) use text::{clipped, list};
