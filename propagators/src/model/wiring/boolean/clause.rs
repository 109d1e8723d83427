use std::ops::Not;

use smallvec::SmallVec;

use super::Bool;
use crate::kernel::{Claim, Reason, Rule, Store};
use crate::math::hashing::HashSet;
use crate::{Cell, Change, Contradiction, Cost, Firing, Links, Propagator, Status, Wiring};

/// The claim that a cell has a truth value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Literal {
    pub cell: Cell<Bool>,
    pub value: bool,
}

impl Literal {
    pub fn new(cell: Cell<Bool>, value: bool) -> Self {
        Self { cell, value }
    }

    #[inline]
    pub fn holds(self, firing: &Firing<'_>) -> Option<bool> {
        firing.content(self.cell).value().map(|value| value == self.value)
    }

    #[inline]
    pub fn assert(self, firing: &mut Firing<'_>) -> Result<(), Contradiction> {
        firing.tell(self.cell, Bool::from(self.value))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { value: !self.value, ..self }
    }
}

impl Wiring<'_> {
    /// Asserts that at least one of the literals holds.
    pub(crate) fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let mut seen = HashSet::default();
        let literals: SmallVec<[Literal; 2]> =
            literals.into_iter().filter(|&each| seen.insert(each)).collect();
        match literals[..] {
            [only] => self.tell(only.cell, only.value),
            _ if literals.iter().any(|&each| seen.contains(&!each)) => {}
            _ => self.add(Clause(literals)),
        }
    }

    /// Makes `result` hold exactly when one of the literals does.
    pub(crate) fn disjunction(&mut self, result: Literal, literals: Vec<Literal>) {
        literals.iter().for_each(|&literal| self.clause([!literal, result]));
        self.clause(literals.into_iter().chain([!result]));
    }

    pub(crate) fn equivalence(&mut self, left: Literal, right: Literal) {
        self.disjunction(left, vec![right]);
    }
}

/// Unit propagation over literals whose cells all differ.
struct Clause(SmallVec<[Literal; 2]>);

/// Whether `rule` is a clause with a true literal. Nothing wakes it to say that it is finished.
pub(crate) fn is_satisfied(rule: &Rule, store: &Store) -> bool {
    let holds = |literal: &Literal| store.content(literal.cell).value() == Some(literal.value);
    rule.downcast::<Clause>().is_some_and(|clause| clause.0.iter().any(holds))
}

impl Propagator for Clause {
    fn connect(&self, links: &mut Links<'_>) {
        for literal in &self.0 {
            links.both_on(literal.cell, if literal.value { Change::UPPER } else { Change::LOWER });
        }
        links.cost(if self.0.len() > 8 { Cost::Medium } else { Cost::Low });
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let mut open = None;
        for &literal in &self.0 {
            match literal.holds(firing) {
                Some(true) => return Ok(Status::Finished),
                Some(false) => {}
                None if open.is_some() => return Ok(Status::AtFixpoint),
                None => open = Some(literal),
            }
        }
        // With every literal false, asserting one gives a conflict that names its cell.
        let last = open.or(self.0.last().copied()).ok_or_else(Contradiction::new)?;
        last.assert(firing).map(|()| Status::Finished)
    }

    fn explain(&self, reason: &mut Reason<'_>) {
        let goal = reason.goal().map(|(cell, _)| cell);
        for literal in self.0.iter().filter(|literal| Some(literal.cell.id()) != goal) {
            reason.push(literal.cell, Claim::Is((!literal.value).into()));
        }
    }
}
