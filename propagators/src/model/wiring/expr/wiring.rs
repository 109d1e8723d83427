//! The public ways to wire an expression.

use super::logic::decide;
use super::{Expr, Operand, Text, Truth};
use crate::{Bool, Cell, Merge, Number, Wiring};

impl Wiring<'_> {
    /// Asserts a condition.
    ///
    /// Unless a [`statement`](Wiring::statement) is in force, explanations show the expression and
    /// the line of this call. The same goes for the other ways to wire an expression.
    ///
    /// ```
    /// use propagators::{Bool, Network};
    ///
    /// let mut net = Network::new();
    /// let (tea, coffee) = (net.cell::<Bool>("tea"), net.cell::<Bool>("coffee"));
    /// net.wire(|w| w.require(tea | coffee))?;
    /// net.set(tea, false)?;
    /// assert_eq!(net.value(coffee), Some(true));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn require(&mut self, condition: impl Operand<Bool>) {
        let condition = condition.into_expr();
        self.described(|text| text.operand(&condition), |w| decide(&condition, Truth::True, w));
    }

    /// Asserts that two operands of any lattice are equal. A linear equation between numbers
    /// becomes one propagator, with no hidden cell.
    ///
    /// ```
    /// use propagators::{Network, Real};
    ///
    /// let mut net = Network::new();
    /// let (c, f) = (net.cell::<Real>("c"), net.cell::<Real>("f"));
    /// net.wire(|w| w.equate(9 * c, 5 * (f - 32)))?;
    /// net.set(c, 25)?;
    /// assert_eq!(net.value(f), Some(77.0));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn equate<L: Merge>(&mut self, left: impl Operand<L>, right: impl Operand<L>) {
        let (left, right) = (left.into_expr(), right.into_expr());
        self.described(
            |text| text.relation(&left, " == ", &right),
            |w| w.lower_equation(&left, &right),
        );
    }

    /// A cell that equals `operand`: the operand itself if it is a cell, or else a hidden one.
    #[track_caller]
    pub fn cell_for<L: Merge>(&mut self, operand: impl Operand<L>) -> Cell<L> {
        let expr = operand.into_expr();
        match expr.as_cell() {
            Some(cell) => cell,
            None => self.described(|text| text.operand(&expr), |w| w.lower(&expr)),
        }
    }

    /// Asserts `left + right == sum`.
    ///
    /// ```
    /// use propagators::{Network, Real};
    ///
    /// let mut net = Network::new();
    /// let [a, b, mean] = ["a", "b", "mean"].map(|name| net.cell::<Real>(name));
    /// net.wire(|w| {
    ///     let (total, two) = (w.hidden(), w.hidden());
    ///     w.adder(a, b, total);
    ///     w.multiplier(two, mean, total);
    ///     w.constant(two, 2);
    /// })?;
    /// net.set(a, 3)?;
    /// net.set(mean, 5)?;
    /// assert_eq!(net.value(b), Some(7.0));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn adder<N: Number>(&mut self, left: Cell<N>, right: Cell<N>, sum: Cell<N>) {
        self.equate(left + right, sum);
    }

    /// Asserts `left * right == product`.
    #[track_caller]
    pub fn multiplier<N: Number>(&mut self, left: Cell<N>, right: Cell<N>, product: Cell<N>) {
        self.equate(left * right, product);
    }

    /// Asserts that `cell` is `value`.
    #[track_caller]
    pub fn constant<L: Merge>(&mut self, cell: Cell<L>, value: impl Operand<L>) {
        self.equate(cell, Expr::of(value));
    }

    /// Runs `body` as a statement with the text that `write` gives, unless one is in force.
    #[track_caller]
    pub(crate) fn described<T>(
        &mut self,
        write: impl FnOnce(&mut Text<'_>),
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.statement_or(|w| Text::write(Some(w), write), body)
    }
}
