//! `x in [..]`, for any lattice that can be compared.

use super::logic::{Condition, Evaluation, condition, decide, junction};
use super::{Expr, Operand, Precedence, Risk, Text, Truth, equal};
use crate::kernel::lattice::{common_to, has_common};
use crate::{Bool, Cell, Comparable, Contradiction, Firing, Links, Propagator, Status, Wiring};

/// Whether `operand` equals any of `values`.
pub fn one_of<L: Comparable>(
    operand: impl Operand<L>,
    values: impl IntoIterator<Item: Operand<L>>,
) -> Expr<Bool> {
    let values = values.into_iter().map(Operand::into_expr).collect();
    condition(Membership { operand: operand.into_expr(), values })
}

struct Membership<L: Comparable> {
    operand: Expr<L>,
    values: Vec<Expr<L>>,
}

impl<L: Comparable> Condition for Membership<L> {
    fn wire(&self, truth: Truth, wiring: &mut Wiring<'_>) {
        let contents: Option<Vec<L>> =
            self.values.iter().map(|value| value.as_content()?.ok()).collect();
        let mut operand = self.operand.clone();
        if let (Truth::True, Some(members @ [_, ..])) = (truth, contents.as_deref()) {
            if let Some(covering) = L::covering(members) {
                let cell = wiring.lower(&operand);
                return wiring.tell(cell, covering);
            }
            if has_common::<L>() {
                let cell = wiring.lower(&operand);
                wiring.add(Hull { cell, members: members.to_vec() });
                operand = Expr::of(cell);
            }
        }
        let equalities = self.values.iter().map(|value| equal::<L>(&operand, value));
        decide(&junction(equalities, true, Evaluation::Strict), truth, wiring);
    }

    fn render(&self, text: &mut Text<'_>) {
        text.nested(&self.operand, Precedence::Sum);
        text.push(" in [");
        text.join(&self.values, ", ", Precedence::Or);
        text.push(']');
    }

    fn risk(&self) -> Risk {
        self.operand.risk().max(Risk::among(&self.values))
    }
}

/// Keeps `cell` within the span of the members that it still allows.
struct Hull<L: Comparable> {
    cell: Cell<L>,
    members: Vec<L>,
}

impl<L: Comparable> Propagator for Hull<L> {
    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.cell);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let known = firing.content(self.cell);
        let is_allowed = |member: &&L| !known.merge(member).is_err_and(|cause| !cause.is_limit());
        let hull = common_to(self.members.iter().filter(is_allowed));
        firing.tell(self.cell, hull.ok_or_else(Contradiction::new)?)?;
        Ok(Status::AtFixpoint)
    }
}
