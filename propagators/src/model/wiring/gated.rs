//! Relations behind a gate: under a premise, or in a branch that is wired on demand.

use std::sync::Arc;

use super::{Place, Wiring};
use crate::Premise;
use crate::kernel::lattice::{Contradiction, Merge};
use crate::kernel::{
    Cell, Failure, Firing, Gate, Kernel, Links, Origin, Propagator, Reason, Scope, Status, Task,
};

/// Opens a gate once a cell's content passes a test, and then has the branch behind it wired.
struct Opener<L, T> {
    condition: Cell<L>,
    test: T,
    gate: Cell<Gate>,
    blueprint: Option<Arc<dyn Task>>,
}

impl<L: Merge, T: Fn(&L) -> bool + Send + Sync + 'static> Propagator for Opener<L, T> {
    fn connect(&self, links: &mut Links<'_>) {
        links.read(self.condition);
        links.write(self.gate);
        if self.blueprint.is_some() {
            links.branches();
        }
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        if !(self.test)(firing.content(self.condition)) {
            return Ok(Status::AtFixpoint);
        }
        firing.tell(self.gate, Gate::Open)?;
        if let Some(blueprint) = &self.blueprint {
            firing.defer(Arc::clone(blueprint));
        }
        Ok(Status::Finished)
    }

    fn explain(&self, reason: &mut Reason<'_>) {
        reason.all_of(self.condition);
    }
}

/// A branch that has not been wired.
struct Blueprint<B> {
    gate: Cell<Gate>,
    place: Place,
    body: B,
}

impl<B: Fn(&mut Wiring<'_>) + Send + Sync> Task for Blueprint<B> {
    fn run(&self, kernel: &mut Kernel) -> Result<(), Failure> {
        let gate = self.gate.id();
        // A branch whose condition was retracted and derived again is still there.
        if *kernel.store.content(self.gate) == Gate::Open && kernel.branch(gate).is_none() {
            let scope = Scope { gate: Some(gate), group: Some(kernel.add_group(Some(gate))) };
            Wiring::run(kernel, scope, |w| {
                w.place = self.place.clone();
                (self.body)(w);
            })?;
        }
        Ok(())
    }
}

impl Wiring<'_> {
    /// Wires relations that hold only while `premise` is believed.
    pub fn under<T>(&mut self, premise: Premise, body: impl FnOnce(&mut Self) -> T) -> T {
        let believed = premise.gate(self.kernel);
        let mut gate = self.keep(believed);
        if self.scope.gate.is_some() {
            // The opener stands behind the outer gate, so the new one needs both.
            let both = self.hidden();
            let test = |gate: &Gate| *gate == Gate::Open;
            let opener = Opener { condition: premise.0, test, gate: both, blueprint: None };
            let added = self.kernel.add_source(Arc::new(opener), Origin::Internal, self.scope);
            gate = self.keep(added).map(|_| both.id());
        }
        let outer = std::mem::replace(&mut self.scope.gate, gate);
        let result = self.apart(body);
        self.scope.gate = outer;
        result
    }

    /// Wires `body` once the content of `condition` passes a monotone `test`, and removes it again
    /// when it no longer does.
    #[track_caller]
    pub(crate) fn when_content<L: Merge>(
        &mut self,
        condition: Cell<L>,
        test: impl Fn(&L) -> bool + Send + Sync + 'static,
        body: impl Fn(&mut Wiring<'_>) + Send + Sync + 'static,
    ) {
        let gate = self.hidden();
        let blueprint = Arc::new(Blueprint { gate, place: self.place.clone(), body });
        self.statement_or(
            |w| format!("if {}", w.name(condition)),
            |w| w.add(Opener { condition, test, gate, blueprint: Some(blueprint) }),
        );
    }
}
