//! `==`, `!=` and `in [..]` on cells of `Set<E>`.

use crate::kernel::{Claim, Reason};
use crate::model::wiring::expr::Truth;
use crate::{
    Bool, Cell, Change, Comparable, Contradiction, Expr, Finite, Firing, Links, Merge, Merged,
    Operand, Propagator, Set, Status, Valued, Wiring,
};

impl<E: Finite> Operand<Set<E>> for E {
    fn into_expr(self) -> Expr<Set<E>> {
        Expr::of(Set::only(self))
    }
}

impl<E: Finite> Comparable for Set<E> {
    fn excluding(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        other.value().map_or(Ok(Merged::Same), |taken| self.merge(&Set::all().without(taken)))
    }

    fn covering(values: &[Self]) -> Option<Self> {
        Some(values.iter().flat_map(Set::iter).collect())
    }

    fn wire_equality(left: &Expr<Self>, right: &Expr<Self>, truth: Truth, wiring: &mut Wiring<'_>) {
        let cells = [wiring.lower(left), wiring.lower(right)];
        if cells[0] == cells[1] {
            truth.fix(true, wiring);
        } else {
            wiring.add(Equality { cells, truth });
        }
    }
}

/// `truth` says whether the two cells have the same value.
struct Equality<E: Finite> {
    cells: [Cell<Set<E>>; 2],
    truth: Truth,
}

impl<E: Finite> Equality<E> {
    fn holds(&self, read: impl FnOnce(Cell<Bool>) -> Option<bool>) -> Option<bool> {
        match self.truth {
            Truth::Cell(cell) => read(cell),
            fixed => Some(fixed == Truth::True),
        }
    }
}

impl<E: Finite> Propagator for Equality<E> {
    fn connect(&self, links: &mut Links<'_>) {
        let wakes = if self.truth == Truth::False { Change::VALUE } else { Change::ANY };
        self.cells.into_iter().for_each(|cell| links.both_on(cell, wakes));
        if let Truth::Cell(cell) = self.truth {
            links.both(cell);
        }
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let sets = self.cells.map(|cell| *firing.content(cell));
        let common = sets[0].intersection(sets[1]);
        match (self.holds(|cell| firing.content(cell).value()), self.truth) {
            (Some(true), _) => {
                firing.tell(self.cells[0], sets[1])?;
                firing.tell(self.cells[1], sets[0])?;
            }
            (Some(false), _) => {
                if let Some((side, taken)) = (0..2).find_map(|at| Some((at, sets[at].value()?))) {
                    let other = self.cells[1 - side];
                    if sets[1 - side] == sets[side] {
                        return Err(Contradiction::because(format!("both sides are {taken:?}")));
                    }
                    firing.tell(other, Set::all().without(taken))?;
                    return Ok(Status::Finished);
                }
            }
            (None, Truth::Cell(cell))
                if common.is_empty() || sets.iter().all(|it| it.len() == 1) =>
            {
                firing.tell(cell, Bool::from(!common.is_empty()))?;
                return Ok(Status::Finished);
            }
            (None, _) => {}
        }
        Ok(Status::AtFixpoint)
    }

    fn explain(&self, reason: &mut Reason<'_>) {
        let sets = self.cells.map(|cell| *reason.content(cell));
        let holds = self.holds(|cell| reason.content(cell).value());
        if let (Some(holds), Truth::Cell(cell)) = (holds, self.truth) {
            reason.push(cell, Claim::Is(holds.into()));
        }
        let goal = reason.goal().and_then(|(about, claim)| {
            Some((self.cells.iter().position(|cell| cell.id() == about)?, claim))
        });
        grounds(sets, holds, goal, |side, claim| reason.push(self.cells[side], claim));
    }
}

/// Cites what, of the two `sets`, gave a claim about one side; with no `goal`, what decided the
/// relation or refuted it.
fn grounds<E: Finite>(
    sets: [Set<E>; 2],
    holds: Option<bool>,
    goal: Option<(usize, Claim)>,
    mut cite: impl FnMut(usize, Claim),
) {
    let values = || (0..).zip(E::ALL.iter().cloned());
    let Some((side, claim)) = goal else {
        for (index, value) in values() {
            match sets.iter().position(|set| !set.contains(value.clone())) {
                None => (0..2).for_each(|side| cite(side, Claim::Is(index))),
                Some(side) if sets[0].intersection(sets[1]).is_empty() => {
                    cite(side, Claim::IsNot(index));
                }
                Some(_) => {}
            }
        }
        return;
    };
    for (index, value) in values().filter(|&(index, _)| !allows(claim, index)) {
        match holds {
            _ if !sets[side].contains(value) => cite(side, Claim::IsNot(index)),
            Some(true) => cite(1 - side, Claim::IsNot(index)),
            _ => cite(1 - side, Claim::Is(index)),
        }
    }
}

fn allows(claim: Claim, index: i64) -> bool {
    match claim {
        Claim::AtLeast(bound) => index >= bound,
        Claim::AtMost(bound) => index <= bound,
        Claim::Is(only) => index == only,
        Claim::IsNot(other) => index != other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone, Copy, Debug, Finite)]
    #[finite(crate = crate)]
    enum Three {
        A,
        B,
        C,
    }

    fn pairs() -> impl Iterator<Item = [i64; 2]> {
        (0..9).map(|both| [both / 3, both % 3])
    }

    /// Whatever holds of all the solutions in two sets must hold of all that the grounds allow.
    #[test]
    fn grounds_are_true_and_sufficient() {
        let claims = (0..3)
            .flat_map(|n| [Claim::AtLeast, Claim::AtMost, Claim::Is, Claim::IsNot].map(|it| it(n)));
        let goals: Vec<_> =
            claims.flat_map(|claim| [0, 1].map(|side| Some((side, claim)))).collect();
        for (masks, holds) in (0..98).map(|n| ([1 + n % 7, 1 + n / 7 % 7], n < 49)) {
            let is_inside = |pair: &[i64; 2]| (0..2).all(|side| masks[side] >> pair[side] & 1 == 1);
            let sets = masks.map(|mask| {
                Three::ALL.iter().copied().filter(|it| mask >> it.index() & 1 == 1).collect()
            });
            for &goal in goals.iter().chain([&None]) {
                let refutes = |pair: &[i64; 2]| {
                    (pair[0] == pair[1]) == holds
                        && goal.is_none_or(|(side, claim)| !allows(claim, pair[side]))
                };
                if pairs().filter(is_inside).any(|pair| refutes(&pair)) {
                    continue;
                }
                let mut cited = Vec::new();
                grounds(sets, Some(holds), goal, |side, claim| cited.push((side, claim)));
                let fits = |pair: &[i64; 2]| cited.iter().all(|&(side, it)| allows(it, pair[side]));
                assert!(pairs().filter(is_inside).all(|pair| fits(&pair)), "{sets:?} {goal:?}");
                assert!(!pairs().filter(fits).any(|pair| refutes(&pair)), "{sets:?} {goal:?}");
            }
        }
    }
}
