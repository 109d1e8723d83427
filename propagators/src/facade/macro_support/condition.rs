//! Conditions that may turn out plain, in which case what they rule out is never evaluated, as in
//! `i > 0 && x[i - 1] < x[i]`.

use crate::model::wiring::expr;
use crate::{Bool, Expr, Merge, Operand};

/// Whether `condition` is anything but the plain opposite of `value`.
#[must_use]
pub fn may_be(condition: &Expr<Bool>, value: bool) -> bool {
    expr::known(condition) != Some(!value)
}

/// `implies(premise, conclusion)`.
pub fn implies<C: Operand<Bool>>(
    premise: impl Operand<Bool>,
    conclusion: impl FnOnce() -> C,
) -> Expr<Bool> {
    let premise = premise.into_expr();
    if may_be(&premise, true) { expr::implies(premise, conclusion()) } else { Expr::of(true) }
}

/// A run of `&&` or of `||`.
pub struct Junction {
    is_and: bool,
    operands: Vec<Expr<Bool>>,
}

impl Junction {
    /// A run with no operand yet.
    #[must_use]
    pub fn new(is_and: bool) -> Self {
        Self { is_and, operands: Vec::new() }
    }

    /// Whether no plain operand has decided the run yet.
    #[must_use]
    pub fn is_open(&self) -> bool {
        self.operands.last().is_none_or(|last| may_be(last, self.is_and))
    }

    /// Adds an operand.
    pub fn push(&mut self, operand: impl Operand<Bool>) {
        self.operands.push(operand.into_expr());
    }

    /// The whole run.
    pub fn finish(self) -> Expr<Bool> {
        if self.is_and { expr::all(self.operands) } else { expr::any(self.operands) }
    }
}

/// An `if` expression.
pub struct Selection<L: Merge> {
    condition: Expr<Bool>,
    chosen: Option<Expr<L>>,
}

impl<L: Merge> Selection<L> {
    /// Starts with the condition.
    pub fn on(condition: impl Operand<Bool>) -> Self {
        Self { condition: condition.into_expr(), chosen: None }
    }

    /// Takes the first arm, if it may be chosen.
    #[must_use]
    pub fn then(self, arm: impl FnOnce() -> Expr<L>) -> Self {
        Self { chosen: may_be(&self.condition, true).then(arm), ..self }
    }

    /// Takes the second likewise, and gives the whole expression.
    pub fn otherwise(self, arm: impl FnOnce() -> Expr<L>) -> Expr<L> {
        match self.chosen {
            Some(chosen) if may_be(&self.condition, false) => {
                expr::select(self.condition, chosen, arm())
            }
            Some(chosen) => chosen,
            None => arm(),
        }
    }
}
