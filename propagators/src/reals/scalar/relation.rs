//! Which relations are linear, now that some of their cells are known.

use super::{Point, Scalar};
use crate::kernel::{Rule, Store};
use crate::model::wiring::expr::Same;
use crate::model::wiring::number::{self, Relation};
use crate::{Binary, Cell, Comparison, Primitive};

pub(crate) type Affine<N> = number::Affine<<N as Scalar>::Point, Cell<N>>;

/// A sum, and how `rule` makes it compare with zero. `None` if it is not linear, or not yet.
pub(crate) fn linear_form<N: Scalar>(
    rule: &Rule,
    store: &Store,
) -> Option<(Affine<N>, Comparison)> {
    let known = |factor: Cell<N>, other| Some((store.content(factor).point()?, other));
    let scaled = |[left, right]: [Cell<N>; 2], product| {
        // Of two known factors, an exact one makes the better coefficient.
        let exact = known(right, left).filter(|(factor, _)| factor.compact().is_some());
        let (factor, other) =
            exact.or_else(|| known(left, right)).or_else(|| known(right, left))?;
        proportion(factor, other, product)
    };
    let sum = match rule.relation::<Relation<N, N::Point>>(store) {
        Some(Relation::Linear { sum, comparison, .. }) => return Some((sum, comparison)),
        Some(Relation::Function(Primitive::Binary { operation, left, right, result })) => {
            match operation {
                Binary::Product => scaled([left, right], result)?,
                Binary::Quotient => scaled([right, result], left)?,
                _ => return None,
            }
        }
        Some(Relation::Function(_)) => return None,
        Some(Relation::Implied) => Affine { terms: Box::default(), constant: N::Point::whole(0) },
        None => {
            let Same([left, right]) = rule.relation(store)?;
            proportion(N::Point::whole(1), left, right)?
        }
    };
    Some((sum, Comparison::Equal))
}

/// The operation that `rule` stands for, if that is no sum.
pub(crate) fn nonlinear_form<N: Scalar>(rule: &Rule, store: &Store) -> Option<Primitive<N>> {
    match rule.relation::<Relation<N, N::Point>>(store)? {
        Relation::Function(primitive) => Some(primitive),
        Relation::Linear { .. } | Relation::Implied => None,
    }
}

impl<N: Scalar> Affine<N> {
    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell<N>> {
        self.terms.iter().map(|term| term.1)
    }

    pub(super) fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|(coefficient, cell)| (coefficient.negated(), *cell));
        Self { terms: terms.collect(), constant: self.constant.negated() }
    }

    /// The relation that this sum is zero.
    pub(super) fn into_equation(self) -> Relation<N, N::Point> {
        Relation::Linear { sum: self, comparison: Comparison::Equal, is_reified: false }
    }
}

/// `factor * cell - multiple`.
fn proportion<N: Scalar>(factor: N::Point, cell: Cell<N>, multiple: Cell<N>) -> Option<Affine<N>> {
    let minus_one = N::Point::whole(-1);
    let terms: Box<[_]> = if cell == multiple {
        Box::new([(factor.plus(&minus_one).ok()?, cell)])
    } else {
        Box::new([(factor, cell), (minus_one, multiple)])
    };
    Some(Affine { terms, constant: N::Point::whole(0) })
}

/// The answer of a propagator that keeps `result == operation(left, right)`.
pub(super) fn binary<N: Scalar>(
    operation: Binary,
    [left, right, result]: [Cell<N>; 3],
) -> Option<Relation<N, N::Point>> {
    Some(Relation::Function(Primitive::Binary { operation, left, right, result }))
}
