//! What the integer propagators have in common, and how any of them gets a truth value.

use super::Int;
use super::case::Case;
use super::view::{Domains, ints};
use crate::kernel::{Claim, Question, Reason, Store};
use crate::{Bool, Cell, Change, Contradiction, Cost, Firing, Links, Propagator, Status};

/// The sum of the fixed terms of a linear relation, which depends on them through that alone.
pub(crate) struct PartialSum(pub i128);

/// A relation among `Int` cells, any of which may occur twice unless the constraint says otherwise.
pub(super) trait Constraint: Send + Sync + 'static {
    /// Calls `link` with each cell and the changes to it that call for a firing.
    fn links(&self, link: impl FnMut(Cell<Int>, Change));

    /// A truth value that it reads too.
    fn flag(&self) -> Option<Cell<Bool>> {
        None
    }

    fn cost(&self) -> Cost {
        Cost::Low
    }

    fn partial_sum(&self, _store: &Store) -> Option<PartialSum> {
        None
    }

    /// Removes values that are in no solution, and fails if every cell is fixed to a non-solution.
    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction>;

    /// Cites facts of `case` that no solution meets, or returns false if it finds none.
    fn refute(&self, case: &mut Case<'_, '_>) -> bool;
}

/// A constraint that can tell when it has no solution left without narrowing anything.
pub(super) trait Testable: Constraint {
    /// When true, [`Constraint::refute`] can say why.
    fn is_violated(&self, domains: &impl Domains) -> bool;
}

/// The status of a firing that may have more to do if it changed anything.
#[inline]
pub(super) fn again_if(changed: bool) -> Status {
    if changed { Status::Active } else { Status::AtFixpoint }
}

/// A constraint that holds.
pub(super) struct Asserted<C>(pub C);

impl<C: Constraint> Propagator for Asserted<C> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|store| self.0.partial_sum(store));
    }

    fn connect(&self, links: &mut Links<'_>) {
        self.0.links(|cell, change| links.both_on(cell, change));
        self.0.flag().into_iter().for_each(|flag| links.read(flag));
        links.cost(self.0.cost());
    }

    #[inline]
    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.0.enforce(firing)
    }

    fn explain(&self, reason: &mut Reason<'_>) {
        Case::explain(&self.0, reason);
    }
}

/// `flag` says which of two constraints on the same cells holds. At most one of them can.
pub(super) struct Reified<T, F> {
    pub flag: Cell<Bool>,
    pub if_true: T,
    pub if_false: F,
}

impl<T: Testable, F: Testable> Propagator for Reified<T, F> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|store| self.if_true.partial_sum(store));
    }

    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.flag);
        let mut wakes = Change::BOUNDS;
        self.if_false.links(|_, change| wakes |= change);
        self.if_true.links(|cell, change| links.both_on(cell, change | wakes));
        links.cost(self.if_true.cost());
    }

    #[inline]
    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let truth = match firing.content(self.flag).value() {
            Some(truth) => truth,
            None => {
                let ints = ints(firing);
                let truth = if self.if_true.is_violated(&ints) {
                    false
                } else if self.if_false.is_violated(&ints) {
                    true
                } else {
                    return Ok(Status::AtFixpoint);
                };
                firing.tell(self.flag, truth.into())?;
                truth
            }
        };
        if truth { self.if_true.enforce(firing) } else { self.if_false.enforce(firing) }
    }

    fn explain(&self, reason: &mut Reason<'_>) {
        let blamed = match reason.content(self.flag).value() {
            Some(truth) => {
                reason.push(self.flag, Claim::Is(truth.into()));
                truth
            }
            // The goal is the flag itself: the other side had no solution.
            None => self.if_true.is_violated(&Case::plain(reason)),
        };
        if blamed {
            Case::explain(&self.if_true, reason)
        } else {
            Case::explain(&self.if_false, reason)
        }
    }
}
