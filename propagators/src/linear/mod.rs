//! Linear relations over [`Real`](crate::Real) and `Rational`, solved together.
//!
//! A propagator that is left with several unknowns reports that it has [`stalled`]. Once nothing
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
mod hashing;
mod optimise;
mod relation;
mod simplex;
mod solver;

pub(crate) use algebra::Solvable;
pub(crate) use completion::complete;
pub(crate) use hashing::{IdMap, IdSet};
pub(crate) use optimise::{Optimum, optimise};
pub(crate) use solver::{Shape, announce, stalled};

use std::any::TypeId;

use crate::kernel::Store;
use crate::{Cell, Firing, Merge, Wiring};

/// [`announce`], for an equation between two cells of any lattice.
pub(crate) fn announce_same<L: Merge>(wiring: &mut Wiring<'_>, cells: [Cell<L>; 2]) {
    for_each_scalar!(N => if let Some(cells) = cast::<L, N>(cells) {
        announce(wiring, cells, Shape::Equation);
    });
}

/// [`stalled`], for an equation between two cells of any lattice.
pub(crate) fn stalled_same<L: Merge>(firing: &mut Firing<'_>, cells: [Cell<L>; 2]) {
    for_each_scalar!(N => if let Some(cells) = cast::<L, N>(cells) {
        stalled(firing, cells);
    });
}

fn cast<L: Merge, N: Merge>(cells: [Cell<L>; 2]) -> Option<[Cell<N>; 2]> {
    (TypeId::of::<L>() == TypeId::of::<N>()).then(|| cells.map(|cell| Cell::from_raw(cell.raw())))
}

/// How often a stalled relation has been looked at, to see whether it lies on a cycle.
pub(crate) fn relations_examined(store: &Store) -> u64 {
    let mut total = 0;
    for_each_scalar!(N => total += solver::examined::<N>(store));
    total
}
