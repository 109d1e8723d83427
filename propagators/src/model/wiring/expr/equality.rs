//! `==` and `!=` for any lattice that can be compared.

use super::logic::{Condition, condition};
use super::native::wire_equality_of;
use super::{Expr, Operand, Risk, Text, Truth};
use crate::kernel::Event;
use crate::{
    Bool, Cell, Comparable, Contradiction, Firing, Links, Merge, Merged, Propagator, Status, Wiring,
};

/// `left == right`, as a [`Bool`]. To assert it of any lattice, use [`Wiring::equate`].
pub fn equal<L: Comparable>(left: impl Operand<L>, right: impl Operand<L>) -> Expr<Bool> {
    condition(Equality { left: left.into_expr(), right: right.into_expr(), is_equal: true })
}

/// `left != right`.
pub fn not_equal<L: Comparable>(left: impl Operand<L>, right: impl Operand<L>) -> Expr<Bool> {
    condition(Equality { left: left.into_expr(), right: right.into_expr(), is_equal: false })
}

struct Equality<L: Comparable> {
    left: Expr<L>,
    right: Expr<L>,
    is_equal: bool,
}

impl<L: Comparable> Condition for Equality<L> {
    fn wire(&self, truth: Truth, wiring: &mut Wiring<'_>) {
        match if self.is_equal { truth } else { truth.negated(wiring) } {
            Truth::True => {
                let equate = wire_equality_of::<L>().unwrap_or(|left, right, wiring| {
                    if left.as_cell().is_some() && right.as_cell().is_some() {
                        L::wire_equality(left, right, Truth::True, wiring);
                    } else {
                        wiring.lower_equation(left, right);
                    }
                });
                equate(&self.left, &self.right, wiring);
            }
            truth => L::wire_equality(&self.left, &self.right, truth, wiring),
        }
    }

    fn render(&self, text: &mut Text<'_>) {
        text.relation(&self.left, if self.is_equal { " == " } else { " != " }, &self.right);
    }

    fn risk(&self) -> Risk {
        Risk::among([&self.left, &self.right])
    }
}

/// Makes `truth` say whether two expressions are equal, by [`Comparable::excluding`] and merges.
pub(crate) fn wire_equality<L: Comparable>(
    left: &Expr<L>,
    right: &Expr<L>,
    truth: Truth,
    wiring: &mut Wiring<'_>,
) {
    let cells = [wiring.lower(left), wiring.lower(right)];
    match truth {
        _ if cells[0] == cells[1] => truth.fix(true, wiring),
        Truth::True => wiring.add(Same(cells)),
        _ => wiring.add(ReifiedEquality { cells, truth }),
    }
}

/// Keeps two cells at the same content.
pub(crate) struct Same<L: Merge>(pub [Cell<L>; 2]);

impl<L: Merge> Same<L> {
    pub fn pool(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let [left, right] = self.0;
        for (from, to) in [(right, left), (left, right)] {
            let content = firing.content(from).clone();
            firing.tell(to, content)?;
            firing.store.report(Event::Copied(firing.source), [from, to]);
        }
        Ok(Status::AtFixpoint)
    }

    /// Whether the two cannot be equal.
    pub fn is_refuted(&self, firing: &Firing<'_>) -> bool {
        let [left, right] = self.0.map(|cell| firing.content(cell));
        left.merge(right).is_err_and(|cause| !cause.is_limit())
    }
}

impl<L: Merge> Propagator for Same<L> {
    fn connect(&self, links: &mut Links<'_>) {
        self.0.into_iter().for_each(|cell| links.both(cell));
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.pool(firing)
    }
}

struct ReifiedEquality<L: Comparable> {
    cells: [Cell<L>; 2],
    truth: Truth,
}

impl<L: Comparable> Propagator for ReifiedEquality<L> {
    fn connect(&self, links: &mut Links<'_>) {
        Same(self.cells).connect(links);
        if let Truth::Cell(cell) = self.truth {
            links.both(cell);
        }
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let (same, [left, right]) = (Same(self.cells), self.cells);
        if let Truth::Cell(cell) = self.truth {
            let differ = || firing.content(left).excluding(firing.content(right));
            match firing.content(cell).value() {
                Some(true) => return same.pool(firing),
                Some(false) => {}
                None if same.is_refuted(firing) => firing.tell(cell, Bool::FALSE)?,
                None if differ().is_err() => {
                    return firing.tell(cell, Bool::TRUE).map(|()| Status::Active);
                }
                None => return Ok(Status::AtFixpoint),
            }
        }
        for (from, to) in [(right, left), (left, right)] {
            if let Merged::Refined(rest) = firing.content(to).excluding(firing.content(from))? {
                firing.tell(to, rest)?;
            }
        }
        Ok(Status::Active)
    }
}
