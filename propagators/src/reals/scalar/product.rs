use super::overflow::{carry, has_overflowed, is_open};
use super::relation::binary;
use super::{Derivation, Point, Scalar, division_by_zero, settle, settle_outcome};
use crate::kernel::{Question, Shape};
use crate::{Binary, Cell, Contradiction, Firing, Links, Propagator, Status};

/// `factors[0] * factors[1] == product`.
#[derive(Clone)]
pub(super) struct Product<N: Scalar> {
    pub factors: [Cell<N>; 2],
    pub product: Cell<N>,
    /// Whether this is the quotient `product / factors[0]`, so that `factors[0]` is not zero.
    pub divides: bool,
}

impl<N: Scalar> Product<N> {
    pub fn cells(&self) -> [Cell<N>; 3] {
        [self.factors[0], self.factors[1], self.product]
    }

    /// How the cell at `index` of [`Self::cells`] follows from the other two.
    fn derivation(&self, index: usize) -> Derivation<N> {
        match index {
            2 => Derivation::Binary(Binary::Product, self.factors),
            _ => Derivation::Binary(Binary::Quotient, [self.product, self.factors[1 - index]]),
        }
    }

    #[cold]
    fn carry_overflow(&self, firing: &mut Firing<'_>) -> Result<(), Contradiction> {
        let open = self.cells().into_iter().position(|cell| is_open(firing, cell));
        let index = open.unwrap_or(if self.divides { 1 } else { 2 });
        carry(firing, self.cells()[index], &self.derivation(index))
    }

    /// Derives `factors[index]` from the product and the other factor.
    fn divide(
        &self,
        index: usize,
        product: &N::Point,
        firing: &mut Firing<'_>,
    ) -> Result<(), Contradiction> {
        let other = firing.content(self.factors[1 - index]);
        let is_divisor = self.divides && index == 1;
        let quotient = match other.point() {
            _ if product.is_zero() && (is_divisor || !other.allows(product)) => {
                Ok(Some(product.clone()))
            }
            Some(other) => product.over(&other),
            None => Ok(None),
        };
        // A divisor that may be zero is a pole, or as near to one as rounding can tell.
        let is_pole = self.divides
            && index == 0
            && matches!(&quotient, Ok(Some(divisor)) if divisor.sign().is_none())
            && firing.content(self.factors[0]).point().is_none();
        if is_pole {
            return Ok(());
        }
        settle_outcome(firing, self.factors[index], quotient, || self.derivation(index))
    }

    /// Whether a quotient is required to have a value although its dividend is exactly zero and its
    /// divisor is zero to rounding, as when the root of the one is a pole of the other.
    fn is_zero_over_zero(&self, firing: &Firing<'_>) -> bool {
        let [divisor, quotient] = self.factors.map(|cell| firing.content(cell));
        divisor.point().is_some_and(|point| point.sign().is_none())
            && !divisor.is_degraded()
            && firing.content(self.product).point().is_some_and(|point| point.is_zero())
            && quotient.point().is_some()
            && !firing.told(self.factors[1])
    }

    fn check_divisor(&self, firing: &Firing<'_>) -> Result<(), Contradiction> {
        let is_zero =
            || firing.content(self.factors[0]).point().is_some_and(|point| point.is_zero());
        if self.divides && is_zero() { Err(division_by_zero()) } else { Ok(()) }
    }
}

impl<N: Scalar> Propagator for Product<N> {
    fn relation(&self, question: &mut Question<'_>) {
        let Self { factors: [first, second], product, divides } = *self;
        question.answer(|_| match divides {
            true => binary(Binary::Quotient, [product, first, second]),
            false => binary(Binary::Product, [first, second, product]),
        });
    }

    fn connect(&self, links: &mut Links<'_>) {
        self.cells().into_iter().for_each(|cell| links.both(cell));
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.check_divisor(firing)?;
        if self.cells().into_iter().any(|cell| has_overflowed(firing, cell)) {
            return self.carry_overflow(firing).map(|()| Status::Active);
        }
        let given = firing.content(self.product).point();
        let factors = self.factors.map(|cell| firing.content(cell).point());
        // A quotient is checked as a quotient, so that a conflict is about its result.
        if let (true, Some(dividend)) = (self.divides, &given) {
            self.divide(1, dividend, firing)?;
        }
        match factors {
            [Some(left), Some(right)] => {
                let product = left.times(&right).map(Some);
                settle_outcome(firing, self.product, product, || self.derivation(2))?;
            }
            [Some(zero), _] | [_, Some(zero)] if zero.is_zero() => {
                settle(firing, self.product, zero, || self.derivation(2))?;
            }
            _ => {}
        }
        if let Some(product) = given {
            self.divide(0, &product, firing)?;
            self.divide(1, &product, firing)?;
            self.check_divisor(firing)?;
        }
        if self.divides && self.is_zero_over_zero(firing) {
            return Err(division_by_zero());
        }
        let is_known = |cell| firing.content::<N>(cell).point().is_some();
        let are_known = [is_known(self.factors[0]), is_known(self.factors[1])];
        if are_known != [true; 2] || !is_known(self.product) {
            let is_linear = are_known[0] != are_known[1];
            firing
                .stalled(if is_linear { Shape::Bilinear } else { Shape::Nonlinear }, self.cells());
        }
        let is_aliased = self.factors.contains(&self.product) || self.factors[0] == self.factors[1];
        Ok(if is_aliased { Status::Active } else { Status::AtFixpoint })
    }
}
