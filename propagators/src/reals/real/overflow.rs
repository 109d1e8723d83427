//! What a [`Real`] cell is told when floats cannot work out its value; see `scalar::overflow`.

use super::{Ball, Real};
use crate::reals::scalar::{Derivation, Scalar, has_overflowed};
use crate::{Cell, Contradiction, Firing, Interval};

/// Numbers beyond this stand for an overflow. It leaves room to scale one down by 10^37.
pub(super) const VAST: f64 = 1e271;

/// Falls back on interval arithmetic, in which a bound may be infinite.
pub(super) fn tell(
    firing: &mut Firing<'_>,
    cell: Cell<Real>,
    derivation: &Derivation<Real>,
    cause: Contradiction,
) -> Result<(), Contradiction> {
    let range = enclosure(firing, derivation);
    if range.is_empty() {
        return Err(cause);
    }
    if range.lo() >= VAST || range.hi() <= -VAST {
        // Two overflows cannot be compared, so the cell takes one from a single source.
        let known = firing.content(cell);
        let is_free = known.point().is_none() && (!known.is_vast() || firing.told(cell));
        if !(is_free && firing.is_hidden(cell)) {
            return Err(cause);
        }
        return firing.tell(
            cell,
            match range.lo() > 0.0 {
                true => Real::above(Ball::exact(range.lo()), false),
                false => Real::below(Ball::exact(range.hi()), false),
            },
        );
    }
    if !derivation.operands().any(|operand| has_overflowed(firing, operand)) {
        // A value that is mostly error may overflow although the true one does not.
        let is_vague = |ball: Ball| ball.exceeds_rounding(ball.value.abs());
        let mut points = derivation.operands().filter_map(|cell| firing.content(cell).point());
        return if points.any(is_vague) { Ok(()) } else { Err(cause) };
    }
    let value = if range.contains(0.0) { 0.0 } else { range.midpoint().unwrap_or(0.0) };
    let ball = Ball::covering(value, range);
    if ball.exceeds_rounding(value.abs()) {
        Err(cause)
    } else if firing.content(cell).is_content_with(&ball) {
        Ok(())
    } else {
        firing.tell(cell, Real::at(ball))
    }
}

fn enclosure(firing: &Firing<'_>, derivation: &Derivation<Real>) -> Interval {
    let range = |cell: &Cell<Real>| {
        let known = firing.content(*cell);
        Interval::or_empty(known.lo(), known.hi())
    };
    match derivation {
        Derivation::Sum { terms, constant, index } => {
            let others = terms.iter().enumerate().filter(|(other, _)| other != index);
            let products = others.map(|(_, (factor, cell))| factor.interval() * range(cell));
            -(products.sum::<Interval>() + constant.interval()) / terms[*index].0.interval()
        }
        Derivation::Unary(operation, operand) => Interval::unary(*operation, range(operand)),
        Derivation::Binary(operation, [left, right]) => {
            Interval::binary(*operation, range(left), range(right))
        }
        Derivation::Inverse(..) | Derivation::Other(_) => Interval::ENTIRE,
    }
}
