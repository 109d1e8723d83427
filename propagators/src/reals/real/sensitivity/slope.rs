//! How fast a derived value moves with each of its operands.

use super::Operands;
use crate::kernel::{CellId, Store};
use crate::reals::real::{Ball, Real};
use crate::reals::scalar::{Derivation, Scalar};
use crate::{Cell, Firing, Interval};

const NO_SLOPE: Ball = Ball { value: 0.0, error: f64::INFINITY };

/// A cell that a value is derived from.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub cell: CellId,
    pub ball: Ball,
    pub is_degraded: bool,
    /// Holds the derivative everywhere within the bounds of the operands, as the mean value
    /// theorem needs.
    pub slope: Ball,
}

impl Operand {
    /// With no slope yet. `None` if the cell has no value.
    #[inline]
    pub fn read(firing: &Firing<'_>, cell: Cell<Real>) -> Option<Self> {
        Self::of(firing.store, firing.store.resolve(cell.raw())?)
    }

    /// As [`Self::read`].
    #[inline]
    pub fn of(store: &Store, cell: CellId) -> Option<Self> {
        let known = store.present::<Real>(cell);
        let ball = known.point()?;
        Some(Self { cell, ball, is_degraded: known.is_degraded(), slope: NO_SLOPE })
    }

    /// Whether the slope is known well enough to be of use.
    pub fn has_slope(&self) -> bool {
        self.slope.error <= self.slope.value.abs() / 4.0
    }
}

/// The operands of `result`, with their slopes.
pub(super) fn operands(
    firing: &Firing<'_>,
    derivation: &Derivation<Real>,
    result: Ball,
) -> Operands {
    let range =
        |cell: &Cell<Real>| firing.content(*cell).point().map_or(Interval::ENTIRE, Ball::interval);
    let mut operands = Operands::new();
    let mut add = |cell: &Cell<Real>, slope: Option<Interval>| {
        let slope = slope
            .and_then(|range| Some(Ball::covering(range.midpoint()?, range)))
            .unwrap_or(NO_SLOPE);
        operands.extend(Operand::read(firing, *cell).map(|operand| Operand { slope, ..operand }));
    };
    match derivation {
        Derivation::Sum { terms, index, .. } => {
            let divisor = -terms[*index].0.interval();
            for (_, (factor, cell)) in terms.iter().enumerate().filter(|(at, _)| at != index) {
                add(cell, Some(factor.interval() / divisor));
            }
        }
        Derivation::Unary(operation, cell) => {
            add(cell, Interval::unary_slope(*operation, range(cell)));
        }
        Derivation::Inverse(operation, cell) => {
            add(cell, Interval::unary_slope(*operation, result.interval()).map(Interval::recip));
        }
        Derivation::Binary(operation, [left, right]) => {
            let slopes = Interval::binary_slopes(*operation, range(left), range(right));
            add(left, slopes.map(|slopes| slopes[0]));
            add(right, slopes.map(|slopes| slopes[1]));
        }
        Derivation::Other(cells) => cells.iter().for_each(|cell| add(cell, None)),
    }
    operands
}
