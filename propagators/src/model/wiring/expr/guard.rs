//! Operands that Rust would not always evaluate, such as the right side of `&&`.
//!
//! Such an operand is lowered under a *guard*: a literal that holds where Rust would reach it. It
//! is wired at once like any other, but each partial operation in it is made total (see
//! [`partial`](super::partial)), and needs to be defined only where the guard holds.

use std::any::Any;
use std::sync::Arc;

use super::{Expr, Lowering};
use crate::kernel::{Lenient, Need};
use crate::model::wiring::boolean::Literal;
use crate::{Firing, Links, Merge, Propagator, Wiring};

/// What can go wrong in working out an expression, from the least to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Risk {
    None,
    /// It always has a value, but that may be too large for its lattice.
    Overflow,
    /// It has no value for some values of its cells, which wiring it rules out.
    Undefined,
}

impl Risk {
    /// The worst risk among `operands`.
    pub(super) fn among<'e, L: Merge>(operands: impl IntoIterator<Item = &'e Expr<L>>) -> Self {
        operands.into_iter().map(Expr::risk).max().unwrap_or(Self::None)
    }
}

impl Need for Literal {
    fn connect(&self, links: &mut Links<'_>) {
        links.read(self.cell);
    }

    fn is_certain(&self, firing: &Firing<'_>) -> bool {
        self.holds(firing) == Some(true)
    }
}

impl Lowering {
    /// `propagator`, made lenient if it is added inside [`Wiring::leniently`].
    pub(crate) fn as_wired(&self, propagator: Arc<dyn Propagator>) -> Arc<dyn Propagator> {
        match self.guard.filter(|_| self.is_lenient) {
            Some(guard) => Arc::new(Lenient { inner: propagator, need: Box::new(guard) }),
            None => propagator,
        }
    }
}

/// What was wired for a shared expression under guards, and the literal that each of them implies.
/// One copy serves all guards, as one for each would be exponential in the depth of sharing.
struct Guarded<T> {
    result: T,
    guard: Literal,
}

impl Wiring<'_> {
    /// Runs `body` with `guard` in force.
    pub(super) fn guarded<T>(
        &mut self,
        guard: Option<Literal>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.lowering.guard, guard);
        let result = body(self);
        self.lowering.guard = outer;
        result
    }

    /// Runs `body`, whose propagators may overflow where the guard in force does not hold.
    pub(super) fn leniently(&mut self, body: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.lowering.is_lenient, true);
        body(self);
        self.lowering.is_lenient = outer;
    }

    /// A guard that holds where `outer` does and none of `deciding` does.
    pub(super) fn guard_after(
        &mut self,
        outer: Option<Literal>,
        deciding: &[Literal],
    ) -> Option<Literal> {
        match (outer, deciding) {
            (_, []) => outer,
            (None, &[only]) => Some(!only),
            _ => {
                let guard = Literal::new(self.hidden(), true);
                let mut exits = deciding.to_vec();
                exits.extend(outer.map(|outer| !outer));
                self.disjunction(!guard, exits);
                Some(guard)
            }
        }
    }

    /// The guard to lower a shared expression under, which its later uses can join. It is `None`
    /// if the expression must be defined anyway, or always is.
    pub(super) fn guard_to_share<L: Merge>(&mut self, expr: &Expr<L>) -> Option<Literal> {
        let first = self.lowering.guard.filter(|_| expr.risk() > Risk::None)?;
        let shared = Literal::new(self.hidden(), true);
        self.clause([!first, shared]);
        Some(shared)
    }

    /// Keeps what was wired for a shared expression under the guard from `guard_to_share`.
    pub(super) fn share<L: Merge, T: Any>(
        &mut self,
        expr: &Expr<L>,
        result: T,
        guard: Option<Literal>,
    ) {
        match guard {
            Some(guard) => self.lowering.remember(expr, Guarded { result, guard }),
            None => self.lowering.remember(expr, result),
        }
    }

    /// What was wired for a shared expression, if it will do under the guard in force.
    pub(super) fn reuse<L: Merge, T: Any + Clone>(&mut self, expr: &Expr<L>) -> Option<T> {
        if let Some(result) = self.lowering.recall::<L, T>(expr) {
            return Some(result.clone());
        }
        let here = self.lowering.guard?;
        let Guarded { result, guard } = self.lowering.recall::<L, Guarded<T>>(expr)?;
        let (result, guard) = (result.clone(), *guard);
        self.clause([!here, guard]);
        Some(result)
    }
}
