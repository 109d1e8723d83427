//! The parts of [`Network`] that name every solver.

use crate::Network;
use crate::reals::solvers::SOLVERS;

/// How large a network is, and how much work it has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Cells, with the hidden ones for subexpressions and guards.
    pub cells: usize,
    /// Propagators, inputs and facts.
    pub propagators: usize,
    /// Refinements on record, with retracted ones that have not been swept away yet.
    pub log_entries: usize,
    /// Firings since the network was made. Telling an input or a fact to its cell is one.
    pub firings: u64,
    /// How often a stalled relation has been looked at, to see whether it lies on a cycle.
    pub cycle_checks: u64,
    /// Steps spent on solving linear relations together, as [`Limits::algebra`](crate::Limits::algebra) counts them. It
    /// stays zero while none has entered that solver.
    pub algebra_steps: u64,
    /// Interval operations spent on equations whose one unknown occurs several times.
    pub root_steps: u64,
    /// How often such an equation was given up, with no proof that it has no root, one or several.
    pub undecided_roots: u64,
}

impl Network {
    /// An empty network.
    #[must_use]
    pub fn new() -> Self {
        Self::with_solvers(SOLVERS)
    }

    /// The size of the network, and its count of firings.
    #[must_use]
    pub fn statistics(&self) -> Statistics {
        let (cells, propagators) = self.kernel.size();
        let store = &self.kernel.store;
        let roots = crate::reals::roots::tally(store);
        Statistics {
            cells,
            propagators,
            log_entries: store.now() as usize,
            firings: store.firings,
            cycle_checks: crate::reals::linear::relations_examined(store) + roots.examined,
            algebra_steps: store.solver_steps,
            root_steps: roots.steps,
            undecided_roots: roots.undecided,
        }
    }
}

impl Default for Network {
    fn default() -> Self {
        Self::new()
    }
}
