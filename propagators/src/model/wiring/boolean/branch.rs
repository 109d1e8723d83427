//! Relations that are wired only once a condition chooses them.

use super::{Bool, Literal};
use crate::model::wiring::expr::{known, literal};
use crate::{Expr, Operand, Wiring};

impl Wiring<'_> {
    /// Wires `body` when `condition` becomes true, and removes it when it stops being so. What the
    /// body derives rests on the condition. A plain `bool` decides at once.
    ///
    /// ```
    /// use propagators::{Network, Real, expr};
    ///
    /// let mut net = Network::new();
    /// let (x, y) = (net.cell::<Real>("x"), net.cell::<Real>("y"));
    /// net.wire(|w| w.when(expr::greater(x, 0), move |w| w.equate(y, 1 / x)))?;
    /// net.set(x, 4)?;
    /// assert_eq!(net.value(y), Some(0.25));
    /// net.set(x, 0)?;
    /// assert_eq!(net.value(y), None);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn when(
        &mut self,
        condition: impl Operand<Bool>,
        body: impl Fn(&mut Wiring<'_>) + Send + Sync + 'static,
    ) {
        let condition = condition.into_expr();
        match known(&condition) {
            Some(true) => body(self),
            Some(false) => {}
            None => {
                let holds = self.condition(&condition);
                self.when_literal(holds, body);
            }
        }
    }

    /// As [`when`](Self::when), with a second body for while the condition is false.
    #[track_caller]
    pub fn branch(
        &mut self,
        condition: impl Operand<Bool>,
        then: impl Fn(&mut Wiring<'_>) + Send + Sync + 'static,
        otherwise: impl Fn(&mut Wiring<'_>) + Send + Sync + 'static,
    ) {
        let condition = condition.into_expr();
        match known(&condition) {
            Some(true) => then(self),
            Some(false) => otherwise(self),
            None => {
                let holds = self.condition(&condition);
                self.when_literal(holds, then);
                self.when_literal(!holds, otherwise);
            }
        }
    }

    #[track_caller]
    pub(crate) fn when_literal(
        &mut self,
        literal: Literal,
        body: impl Fn(&mut Wiring<'_>) + Send + Sync + 'static,
    ) {
        self.when_content(
            literal.cell,
            move |content| content.value() == Some(literal.value),
            body,
        );
    }

    #[track_caller]
    fn condition(&mut self, condition: &Expr<Bool>) -> Literal {
        self.described(|text| text.operand(condition), |w| literal(condition, true, w))
    }
}
