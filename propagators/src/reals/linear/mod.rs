//! Linear relations over [`Real`](crate::Real) and `Rational`, solved together.
//!
//! A propagator that is left with several unknowns reports that it has stalled. Once nothing
//! else can fire, the `solver` takes it from there, in stages that each pass on as little as they
//! can:
//!
//! 1. Relations that lie on no cycle are set aside, since propagation alone is complete for them.
//! 2. Equations enter an incremental echelon form over residues, which notices exactly when a cell
//!    has become determined or an equation has become redundant.
//! 3. Only then are the equations behind that solved in numbers, by `algebra`.
//! 4. For inequalities the solver keeps a point that satisfies them all strictly. When a change
//!    spoils it, `simplex` mends it, in a neighbourhood that doubles until that is enough.

/// Evaluates `$body` with `$N` as each lattice that has a solver.
macro_rules! for_each_scalar {
    ($N:ident => $body:expr) => {{
        {
            type $N = $crate::Real;
            $body;
        }
        #[cfg(feature = "rational")]
        {
            type $N = $crate::Rational;
            $body;
        }
    }};
}

mod algebra;
mod completion;
mod numbering;
mod optimise;
mod relation;
mod simplex;
mod solver;

pub(crate) use algebra::LinearScalar;
pub(crate) use completion::complete;
pub(crate) use optimise::{Optimum, optimise};
pub(crate) use solver::listen;

use crate::kernel::Store;

/// How often a stalled relation has been looked at, to see whether it lies on a cycle.
pub(crate) fn relations_examined(store: &Store) -> u64 {
    let mut total = 0;
    for_each_scalar!(N => total += solver::examined::<N>(store));
    total
}
