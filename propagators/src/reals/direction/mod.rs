//! What compiled directions call. Nothing here allocates.
//!
//! A direction's body is written once, against [`Arithmetic`]. It runs in [`Quick`] arithmetic,
//! which is floats with a rough error bound and gives up at the first doubt. Only then does it run
//! in `Careful` arithmetic, which decides the close calls and names every error.
//!
//! A nonlinear block is data, a [`Block`], and `search` looks for all its roots with intervals.

#![allow(missing_docs, reason = "only generated code calls it")]

mod arithmetic;
mod careful;
mod crossing;
mod dense;
mod exact;
mod functions;
mod linear;
mod newton;
mod quick;
mod rounded;
mod rust;
mod search;
mod sensitivity;
mod tape;

pub use crate::model::error::{Fault, Place};
pub use arithmetic::Arithmetic;
pub use careful::carefully;
pub use quick::Quick;
pub use rust::{Deferred, Numeric};
pub use tape::{Block, Operation};

pub use crate::model::wiring::number::{Binary, Comparison, Unary};
