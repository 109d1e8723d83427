//! Equations over the reals, solved with interval arithmetic so that no root is lost.
//!
//! 1. `relation` reads the propagators of `Real` and `Interval` back as equations.
//! 2. `builder` orders them into a `tape`: a few inputs, and every other cell as a function of
//!    those. A *box* is a range for each node of the tape. For a search, `system` picks the inputs.
//! 3. `narrow` shrinks a box, by sweeps over the tape, by `newton`, by shaving off slices that hold
//!    no solution, and on a half-line or at a `pole` by comparing rates of `growth`.
//! 4. `proof` shows that a small box holds a solution, or just one.
//! 5. `paving` splits boxes until each is refuted, proven or within the `precision`. `listing` makes
//!    one `cluster` of those around the same root, which for a `Real` it has to `confirm`.
//! 6. `descent` splits them in search of the best solution, with bounds from a `lagrangian`.
//! 7. `audit` checks the `Real` values at a leaf of a search, wherever they came from.
//!
//! Long work takes an `Interrupt`, and once that is due does as if it had found out nothing. So the
//! caller looks at it after each step, and drops what that step gave.

mod audit;
mod builder;
mod cluster;
mod confirm;
mod cutting;
mod descent;
mod growth;
mod lagrangian;
mod listing;
mod matching;
mod matrix;
mod narrow;
mod newton;
mod paving;
mod pole;
mod precision;
mod proof;
mod relation;
mod step;
mod system;
mod tape;

pub(crate) use audit::{Flaw, audit};
pub(crate) use builder::Builder;
pub(crate) use descent::Descent;
pub(crate) use listing::Listing;
pub(crate) use paving::Paving;
pub(crate) use precision::Precision;
pub(crate) use relation::{Continuum, Relation};
pub(crate) use step::{Obstacle, Piece, Step};
pub(crate) use system::System;
pub(crate) use tape::Tape;
