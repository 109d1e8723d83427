//! Sparse linear algebra over numbered columns. It knows nothing of cells.

mod bounds;
mod budget;
mod elimination;
mod field;
mod float;
#[cfg(feature = "rational")]
mod fraction;
mod nominal;
mod plain;
mod refinement;
mod residue;
mod sparse;
mod sum;
mod system;

pub(super) use budget::{Budget, Exhausted};
pub(super) use elimination::Factors;
pub(super) use field::{Field, Measured, Ordered, Reading};
pub(crate) use field::{LinearScalar, Solvable};
pub(super) use residue::{Residue, scramble};
pub(super) use sparse::Sparse;
pub(super) use system::{Form, System};
