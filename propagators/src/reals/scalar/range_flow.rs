use std::cmp::Ordering;
use std::ops::Bound;

use super::product::Product;
use super::{Affine, Point, Scalar};
use crate::kernel::Question;
use crate::model::wiring::number::Relation;
use crate::{Cell, Contradiction, Firing, Links, Propagator, Status};

/// Carries ranges into the hidden argument of a function with several roots, so that `x >= 0`
/// picks a root of `(x - 1)^2 == 4`. It runs from operands to result only, and so cannot loop.
pub(super) enum RangeFlow<N: Scalar> {
    /// Into the last term.
    Sum(Affine<N>),
    Product(Product<N>),
}

/// Bounds `output`, given that `coefficient * output + sum(terms) + constant` is zero.
fn bound<N: Scalar>(
    (coefficient, output): &(N::Point, Cell<N>),
    terms: &[(N::Point, Cell<N>)],
    constant: &N::Point,
    firing: &mut Firing<'_>,
) -> Result<(), Contradiction> {
    let Some(sign) = coefficient.sign().filter(|_| firing.content(*output).point().is_none())
    else {
        return Ok(());
    };
    for side in [Ordering::Less, Ordering::Greater] {
        // The end of a term's cell at which the term is furthest to `side`.
        let end = |(factor, cell): &(N::Point, Cell<N>)| {
            let known = firing.content(*cell);
            let end = if factor.sign()? == side { known.upper() } else { known.lower() };
            match known.point().map_or(end, Bound::Included) {
                Bound::Included(end) => Some((factor.clone(), end, false)),
                Bound::Excluded(end) => Some((factor.clone(), end, !factor.is_zero())),
                Bound::Unbounded => None,
            }
        };
        let is_strict = terms.iter().try_fold(false, |any, term| Some(any | end(term)?.2));
        let products = terms.iter().filter_map(end).map(|(factor, end, _)| (factor, end));
        // A bound too large to hold bounds nothing.
        if let Some(is_strict) = is_strict
            && let Ok(Some(limit)) = coefficient.solve(products, constant)
        {
            let side = if sign.is_gt() { side } else { side.reverse() };
            firing.tell(*output, N::beyond(limit, side, is_strict))?;
        }
    }
    Ok(())
}

impl<N: Scalar> Propagator for RangeFlow<N> {
    fn relation(&self, question: &mut Question<'_>) {
        question.answer(|_| Some(Relation::<N, N::Point>::Implied));
    }

    fn connect(&self, links: &mut Links<'_>) {
        match self {
            RangeFlow::Sum(affine) => {
                if let Some(((_, output), terms)) = affine.terms.split_last() {
                    terms.iter().for_each(|&(_, cell)| links.read(cell));
                    links.both(*output);
                }
            }
            RangeFlow::Product(Product { factors: [first, second], product, divides }) => {
                let (input, output) = if *divides { (product, second) } else { (second, product) };
                links.read(*first);
                links.read(*input);
                links.both(*output);
            }
        }
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        match *self {
            RangeFlow::Sum(ref affine) => {
                if let Some((output, terms)) = affine.terms.split_last() {
                    bound(output, terms, &affine.constant, firing)?;
                }
            }
            RangeFlow::Product(Product { factors: [first, second], product, divides }) => {
                let known = |factor, other| Some((firing.content::<N>(factor).point()?, other));
                let scaled =
                    known(first, second).or_else(|| known(second, first).filter(|_| !divides));
                if let Some(scaled) = scaled.filter(|scaled| scaled.0.is_nonzero()) {
                    let whole = (N::Point::whole(-1), product);
                    let (output, input) = if divides { (scaled, whole) } else { (whole, scaled) };
                    bound(&output, &[input], &N::Point::whole(0), firing)?;
                }
            }
        }
        Ok(Status::AtFixpoint)
    }
}
