//! Facts that hold only while they are believed.

use std::panic::Location;

use super::{Error, Network};
use crate::kernel::lattice::{IntoContent, Merge};
use crate::kernel::{Cell, Gate, Name, Origin, Premise, Scope};
use crate::model::explain::Conflict;

/// How many conflicts a network remembers.
const NOGOODS: usize = 256;

impl Network {
    /// A new premise, believed at first.
    pub fn premise(&mut self, name: impl Into<Name>) -> Premise {
        let gate = self.cell(name);
        // Nothing reads the gate yet, so this fails only in a full network, where the handle
        // dangles and says so at its first use. Poison must not leave it disbelieved.
        let was_poisoned = std::mem::take(&mut self.is_poisoned);
        let _ = self.restore(Premise(gate));
        self.is_poisoned = was_poisoned;
        Premise(gate)
    }

    /// The name of `premise`, if it is this network's.
    #[must_use]
    pub fn premise_name(&self, premise: Premise) -> Option<String> {
        self.name(premise.0)
    }

    /// Whether `premise` is this network's, and believed.
    #[must_use]
    pub fn believes(&self, premise: Premise) -> bool {
        *self.content(premise.0) == Gate::Open
    }

    /// Merges a fact into `cell` for as long as `premise` is believed.
    ///
    /// ```
    /// # use propagators::prelude::*;
    /// # let mut net = Network::new();
    /// let (tape, width) = (net.premise("tape"), net.cell::<Real>("width"));
    /// net.assume(tape, width, 4)?;
    /// net.retract(tape)?;
    /// assert_eq!(net.value(width), None);
    /// net.restore(tape)?;
    /// assert_eq!(net.value(width), Some(4.0));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set).
    #[track_caller]
    pub fn assume<L: Merge>(
        &mut self,
        premise: Premise,
        cell: Cell<L>,
        value: impl IntoContent<L>,
    ) -> Result<(), Error> {
        let scope = Scope { gate: Some(premise.gate(&self.kernel)?), group: None };
        self.add_fact(cell, value, Origin::Assumed(Location::caller()), scope)
    }

    /// Stops believing `premise`. Only what rested on it is derived again.
    ///
    /// # Errors
    ///
    /// As for [`forget`](Self::forget).
    pub fn retract(&mut self, premise: Premise) -> Result<(), Error> {
        premise.gate(&self.kernel)?;
        self.forget(premise.0)
    }

    /// Believes `premise` again.
    ///
    /// # Errors
    ///
    /// A conflict with what else is believed, a stray handle, or a limit.
    pub fn restore(&mut self, premise: Premise) -> Result<(), Error> {
        let gate = premise.gate(&self.kernel)?;
        self.step(|kernel| match kernel.store.input(gate) {
            Some(_) => Ok(()),
            None => kernel.set_input(premise.0, Gate::Open, Origin::Belief),
        })
    }

    /// The conflicts met so far that rest on premises, oldest first, each combination once. The
    /// network remembers the latest 256.
    #[must_use]
    pub fn nogoods(&self) -> Vec<Conflict> {
        let mut nogoods: Vec<Conflict> = Vec::new();
        for conflict in self.nogoods.iter().filter(|conflict| !conflict.premises().is_empty()) {
            let is_repeat = |other: &Conflict| {
                other.premises() == conflict.premises() && other.inputs() == conflict.inputs()
            };
            if !nogoods.iter().any(is_repeat) {
                nogoods.push(conflict.clone());
            }
        }
        nogoods
    }

    pub(crate) fn note_nogood(&mut self, error: &Error) {
        if let Some(conflict) = error.conflict().filter(|conflict| conflict.may_rest_on_premises())
        {
            if self.nogoods.len() == NOGOODS {
                self.nogoods.pop_front();
            }
            self.nogoods.push_back(conflict.clone());
        }
    }
}
