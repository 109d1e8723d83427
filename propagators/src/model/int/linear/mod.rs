//! Linear relations: brought to a normal form, then given the leanest propagator that fits.

mod general;
mod unit;

use general::{AtMost, Equal, NotEqual, Sum, Term, Terms};
use unit::Addition;
pub(super) use unit::{Precedes, Shift};

use super::Int;
use super::constraint::{Asserted, Reified, Testable};
use super::member::{Among, Avoids};
use super::view::{INFINITY, View};
use crate::math::sorting::SortCold;
use crate::{Bool, Cell, Comparison, Contradiction, Merge, Wiring};

/// The most that the coefficients' sizes may add up to, so that every sum fits in `i128`.
const MAX_WEIGHT: u128 = u64::MAX as u128 - 3;

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 && a != 1 {
        (a, b) = (b, a % b);
    }
    a
}

/// A constraint and its negation, and what is wanted of them.
#[derive(Clone, Copy)]
struct Demand {
    /// The cell that says whether the relation holds, or `None` if it must.
    flag: Option<Cell<Bool>>,
    /// Whether the relation is the negation.
    negated: bool,
}

impl Demand {
    fn wire(self, holds: impl Testable, fails: impl Testable, wiring: &mut Wiring<'_>) {
        match (self.flag, self.negated) {
            (None, false) => wiring.add(Asserted(holds)),
            (None, true) => wiring.add(Asserted(fails)),
            (Some(flag), false) => wiring.add(Reified { flag, if_true: holds, if_false: fails }),
            (Some(flag), true) => wiring.add(Reified { flag, if_true: fails, if_false: holds }),
        }
    }

    fn settle(self, holds: bool, wiring: &mut Wiring<'_>) {
        match (self.flag, holds != self.negated) {
            (Some(flag), truth) => wiring.tell(flag, Bool::from(truth)),
            (None, true) => {}
            (None, false) => wiring.contradict(Contradiction::because("no whole numbers fit")),
        }
    }
}

/// Wires the relation of `terms + constant` to zero. No cell may appear twice.
pub(super) fn wire(
    terms: &[(i64, Cell<Int>)],
    relation: Comparison,
    constant: i64,
    flag: Option<Cell<Bool>>,
    wiring: &mut Wiring<'_>,
) {
    let demand = Demand { flag, negated: relation == Comparison::NotEqual };
    let is_equation = matches!(relation, Comparison::Equal | Comparison::NotEqual);
    let bound = -i128::from(constant) - i128::from(relation == Comparison::Less);
    let factor = terms.iter().fold(0, |factor, term| gcd(factor, term.0.unsigned_abs()));
    let factor = i128::from(factor);
    if factor == 0 {
        return demand.settle(if is_equation { bound == 0 } else { bound >= 0 }, wiring);
    } else if is_equation && bound % factor != 0 {
        return demand.settle(false, wiring);
    }
    let terms: Vec<Term> = terms
        .iter()
        .filter(|term| term.0 != 0)
        .map(|&(coefficient, cell)| Term {
            coefficient: (i128::from(coefficient) / factor) as i64,
            cell,
        })
        .collect();
    let weight: u128 = terms.iter().map(|term| u128::from(term.coefficient.unsigned_abs())).sum();
    if weight > MAX_WEIGHT || terms.iter().any(|term| term.coefficient == i64::MIN) {
        return wiring
            .contradict(Contradiction::limit("the coefficients are too large for 64 bits"));
    }
    let sum = Sum { terms, constant: bound.div_euclid(factor) };
    if let ([term], None) = (&sum.terms[..], flag) {
        // As a fact it reads nothing, so many of them on one cell do not wake each other.
        match allowed(*term, relation, sum.constant) {
            Ok(values) => wiring.tell(term.cell, values),
            Err(contradiction) => wiring.contradict(contradiction),
        }
    } else if is_equation {
        wire_equation(sum, demand, wiring)
    } else {
        wire_inequality(sum, demand, wiring)
    }
}

/// The values for which `term`, whose coefficient is 1 or -1, is equal to, differs from or is at
/// most `bound`.
fn allowed(term: Term, relation: Comparison, bound: i128) -> Result<Int, Contradiction> {
    let (all, value) = (Int::nothing(), bound * i128::from(term.coefficient));
    match (relation, i64::try_from(value)) {
        (Comparison::NotEqual, Ok(value)) => Ok(all.remove(value)?.or_keep(&all)),
        (Comparison::NotEqual, Err(_)) => Ok(all),
        (Comparison::Equal, _) => Int::spanning(value, value),
        _ if term.coefficient > 0 => Int::spanning(-INFINITY, value),
        _ => Int::spanning(value, INFINITY),
    }
}

/// The constant, if it is small enough for the propagators with unit coefficients.
fn offset(constant: i128) -> Option<i64> {
    (constant.abs() < View::MAX_OFFSET.into()).then_some(constant as i64)
}

fn wire_inequality(sum: Sum<Vec<Term>>, demand: Demand, wiring: &mut Wiring<'_>) {
    fn general<T: Terms + AsMut<[Term]>>(
        terms: T,
        constant: i128,
        demand: Demand,
        wiring: &mut Wiring<'_>,
    ) {
        let mut opposite = terms.clone();
        opposite.as_mut().iter_mut().for_each(|term| *term = term.negated());
        let fails = AtMost(Sum { terms: opposite, constant: -constant - 1 });
        demand.wire(AtMost(Sum { terms, constant }), fails, wiring);
    }
    let Sum { terms, constant } = sum;
    match (&terms[..], offset(constant)) {
        (&[only], _) => general([only], constant, demand, wiring),
        (&[a, b], Some(offset)) if a.coefficient == -b.coefficient => {
            let (before, after) =
                if a.coefficient > 0 { (a.cell, b.cell) } else { (b.cell, a.cell) };
            let fails = Precedes { before: after, gap: offset + 1, after: before };
            demand.wire(Precedes { before, gap: -offset, after }, fails, wiring);
        }
        (&[a, b], _) => general([a, b], constant, demand, wiring),
        _ => general(terms.into_boxed_slice(), constant, demand, wiring),
    }
}

fn wire_equation(mut sum: Sum<Vec<Term>>, demand: Demand, wiring: &mut Wiring<'_>) {
    // Most terms positive, and those first, so that few shapes are left to match.
    if 2 * sum.terms.iter().filter(|term| term.coefficient < 0).count() > sum.terms.len() {
        sum.terms.iter_mut().for_each(|term| *term = term.negated());
        sum.constant = -sum.constant;
    }
    let Sum { mut terms, constant } = sum;
    let are_units = terms.iter().all(|term| term.coefficient.abs() == 1);
    if are_units {
        terms.sort_cold_by_key(|term| -term.coefficient);
    }
    match (&terms[..], offset(constant).filter(|_| are_units), i64::try_from(constant)) {
        (&[Term { cell, .. }], _, Ok(value)) => {
            let among = || Among { cell, set: value.into() };
            demand.wire(among(), Avoids(among()), wiring);
        }
        (&[a, b], Some(offset), _) => {
            let view = View { cell: b.cell, negated: b.coefficient > 0, offset };
            demand.wire(
                Shift { cell: a.cell, view },
                NotEqual(Sum { terms: [a, b], constant }),
                wiring,
            );
        }
        (&[a, b, c], Some(offset), _)
            if c.coefficient < 0 && demand.flag.is_none() && !demand.negated =>
        {
            wiring.add(Asserted(Addition { left: a.cell, right: b.cell, total: c.cell, offset }));
        }
        _ => {
            let sum = Sum { terms: terms.into_boxed_slice(), constant };
            demand.wire(Equal(sum.clone()), NotEqual(sum), wiring);
        }
    }
}
