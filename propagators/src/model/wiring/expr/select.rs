use super::equality::Same;
use super::logic::{known, literal};
use super::{Expr, Operand, Operation, Precedence, Risk, Text};
use crate::kernel::lattice::has_common;
use crate::kernel::{Event, Question, Shape};
use crate::model::wiring::boolean::Literal;
use crate::{Bool, Cell, Contradiction, Firing, Links, Merge, Propagator, Status, Wiring};

/// `if condition { then } else { otherwise }`.
///
/// It reasons backward too: a result that one arm cannot give decides the condition. An arm that
/// may be undefined, such as `1/x`, is wired only while it is chosen. So it does no harm before,
/// but neither can it rule itself out.
///
/// ```
/// use propagators::{Bool, Network, Real, expr};
///
/// let mut net = Network::new();
/// let (member, price) = (net.cell::<Bool>("member"), net.cell::<Real>("price"));
/// net.wire(|w| w.equate(price, expr::select::<Real>(member, 8, 10)))?;
/// net.set(price, 10)?;
/// assert_eq!(net.value(member), Some(false));
/// # Ok::<(), propagators::Error>(())
/// ```
pub fn select<L: Merge>(
    condition: impl Operand<Bool>,
    then: impl Operand<L>,
    otherwise: impl Operand<L>,
) -> Expr<L> {
    let condition = condition.into_expr();
    match known(&condition) {
        Some(true) => then.into_expr(),
        Some(false) => otherwise.into_expr(),
        None => {
            Expr::operation(Select { condition, arms: [then.into_expr(), otherwise.into_expr()] })
        }
    }
}

struct Select<L: Merge> {
    condition: Expr<Bool>,
    arms: [Expr<L>; 2],
}

impl<L: Merge> Operation<L> for Select<L> {
    fn wire(&self, output: Cell<L>, wiring: &mut Wiring<'_>) {
        let then = literal(&self.condition, true, wiring);
        let cells = [(&self.arms[0], then), (&self.arms[1], !then)].map(|(arm, chosen)| {
            let guard = match arm.risk() {
                Risk::None => None,
                Risk::Overflow => wiring.guard_after(wiring.lowering.guard, &[!chosen]),
                Risk::Undefined => return None,
            };
            Some(wiring.guarded(guard, |w| w.lower(arm)))
        });
        if let [Some(first), Some(second)] = cells {
            return wire_choice(then, [first, second], output, wiring);
        }
        for ((arm, cell), chosen) in self.arms.iter().zip(cells).zip([then, !then]) {
            if let Some(cell) = cell {
                wire_switch(chosen, [output, cell], wiring);
            } else {
                let (arm, guard) = (arm.clone(), wiring.lowering.guard);
                wiring.when_literal(chosen, move |wiring| {
                    wiring.guarded(guard, |w| w.lower_into(&arm, output));
                });
            }
        }
    }

    fn render(&self, text: &mut Text<'_>) {
        text.push("if ");
        text.infix(&self.condition, Precedence::Or, " { ", &self.arms[0], Precedence::Or);
        text.push(" } else { ");
        text.operand(&self.arms[1]);
        text.push(" }");
    }

    fn risk(&self) -> Risk {
        self.condition.risk().max(Risk::among(&self.arms))
    }
}

/// Makes `output` the first of `arms` where `first` holds, and the second elsewhere.
pub(super) fn wire_choice<L: Merge>(
    first: Literal,
    arms: [Cell<L>; 2],
    output: Cell<L>,
    wiring: &mut Wiring<'_>,
) {
    if has_common::<L>() {
        wiring.add(Undecided { condition: first.cell, arms, output });
    }
    wire_switch(first, [output, arms[0]], wiring);
    wire_switch(!first, [output, arms[1]], wiring);
}

fn wire_switch<L: Merge>(chosen: Literal, cells: [Cell<L>; 2], wiring: &mut Wiring<'_>) {
    wiring.kernel.store.report(Event::Wired(Shape::Equation), cells);
    wiring.add(Switch { chosen, same: Same(cells) });
}

/// Tells the result what both arms agree on, until one is chosen.
struct Undecided<L: Merge> {
    condition: Cell<Bool>,
    arms: [Cell<L>; 2],
    output: Cell<L>,
}

impl<L: Merge> Propagator for Undecided<L> {
    fn connect(&self, links: &mut Links<'_>) {
        links.read(self.condition);
        self.arms.into_iter().for_each(|arm| links.read(arm));
        links.write(self.output);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        if firing.content(self.condition).value().is_some() {
            return Ok(Status::Finished);
        }
        let [first, second] = self.arms.map(|arm| firing.content(arm));
        if let Some(common) = first.common(second) {
            firing.tell(self.output, common)?;
        }
        Ok(Status::Active)
    }
}

/// Keeps two cells the same while a literal holds, and denies it when they cannot be.
struct Switch<L: Merge> {
    chosen: Literal,
    same: Same<L>,
}

impl<L: Merge> Propagator for Switch<L> {
    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.chosen.cell);
        self.same.connect(links);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        match self.chosen.holds(firing) {
            Some(true) => {
                firing.stalled(Shape::Equation, self.same.0);
                self.same.pool(firing)
            }
            Some(false) => Ok(Status::Finished),
            None if self.same.is_refuted(firing) => {
                (!self.chosen).assert(firing).map(|()| Status::Finished)
            }
            None => Ok(Status::AtFixpoint),
        }
    }

    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|store| {
            let is_chosen = store.content(self.chosen.cell).value()? == self.chosen.value;
            is_chosen.then_some(Same(self.same.0))
        });
    }
}
