//! Linear programs over numbered columns. It knows nothing of cells.
//!
//! The `revised` simplex method runs in plain floats, and only proposes a basis. The `basis` is then
//! solved afresh from the program's own rows, in fractions or with error bounds, and must yield a
//! certificate: a point, a point with its dual, a point with a ray, or Farkas's multipliers. A check
//! that fails names a pivot, so `confirmation` goes on pivoting in those numbers until one passes.

mod basis;
mod certificate;
mod confirmation;
mod extremum;
mod interior;
mod polyhedron;
mod program;
mod reach;
mod revised;

pub(super) use certificate::{Finding, Proof};
pub(super) use extremum::{Extremum, Kink};
pub(super) use interior::{Avoid, Interior};
pub(super) use program::{End, Program, Side, Variable};
pub(super) use revised::jitter;
