//! Whether an operation is defined, where no formula says so: the whole square root, for one.

use crate::kernel::{Failure, Kernel, Scope};
use crate::model::wiring::boolean::Literal;
use crate::{
    Bool, Cell, Contradiction, Cost, Expr, Firing, Links, Merge, Propagator, Status, Wiring,
};

/// Once the operands have values, tries an operation on them in a kernel of its own.
pub(super) struct Attempt<L: Merge, W, const K: usize> {
    operands: [Cell<L>; K],
    has_value: fn(&L) -> bool,
    /// Wires the operation on copies of the operands.
    operation: W,
    succeeds: Cell<Bool>,
    /// Denied if the operation is undefined, but not if it meets a limit: that is no conflict.
    guard: Literal,
}

impl<L: Merge, W, const K: usize> Attempt<L, W, K>
where
    W: Fn([Cell<L>; K], &mut Wiring<'_>) + Send + Sync + 'static,
{
    /// Gives the literal that says that the operation succeeds.
    pub fn wire(
        operands: [Cell<L>; K],
        has_value: fn(&L) -> bool,
        operation: W,
        guard: Literal,
        wiring: &mut Wiring<'_>,
    ) -> Literal {
        let succeeds = wiring.hidden();
        wiring.add(Self { operands, has_value, operation, succeeds, guard });
        Literal::new(succeeds, true)
    }
}

impl<L: Merge, W, const K: usize> Propagator for Attempt<L, W, K>
where
    W: Fn([Cell<L>; K], &mut Wiring<'_>) + Send + Sync + 'static,
{
    fn connect(&self, links: &mut Links<'_>) {
        for cell in self.operands {
            links.read(cell);
        }
        links.write(self.succeeds);
        links.write(self.guard.cell);
        links.cost(Cost::Medium);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let contents = self.operands.map(|cell| firing.content(cell));
        if !contents.into_iter().all(self.has_value) {
            return Ok(Status::Active);
        }
        let mut scratch = Kernel::new(firing.store.audiences);
        let wired = Wiring::run(&mut scratch, Scope::default(), |w| {
            (self.operation)(contents.map(|content| w.lower(&Expr::of(content.clone()))), w);
        });
        let outcome = wired.map_err(Failure::from).and_then(|()| scratch.propagate());
        firing.tell(self.succeeds, Bool::from(outcome.is_ok()))?;
        if matches!(outcome, Err(Failure::Clash(clash)) if !clash.contradiction.is_limit()) {
            (!self.guard).assert(firing)?;
        }
        Ok(Status::Active)
    }
}
