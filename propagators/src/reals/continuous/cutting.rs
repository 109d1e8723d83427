//! Where to divide a box.

use super::newton::{MOST_INPUTS, NOISE, centre, magnitude};
use super::step::Obstacle;
use super::tape::Tape;
use crate::Interval;
use crate::kernel::Interrupt;

/// A range whose ends differ by more than this factor is cut by magnitude, not at its middle.
const VAST: f64 = 1e3;

/// Past this magnitude, a range that had no end is far out.
const FAR: f64 = 1e9;

/// How many cuts are made far out, where interval arithmetic may never refute anything.
const MOST_FAR_CUTS: u32 = 100_000;

/// Below this, a number is about to underflow; above its reciprocal, to overflow.
pub(super) const UNDERFLOW: f64 = 1e-290;

/// Keeps a search from going on without end in ranges that have none.
pub(super) struct Horizon {
    /// By node, whether its range had no end.
    is_endless: Vec<bool>,
    far_cuts: u32,
}

impl Horizon {
    pub fn of(start: &[Interval]) -> Self {
        Self {
            is_endless: start.iter().map(|range| range.width().is_infinite()).collect(),
            far_cuts: 0,
        }
    }

    pub fn is_far(&self, values: &[Interval], at: usize) -> bool {
        self.is_endless[at] && magnitude(values[at]) > FAR
    }

    /// The lower half and the upper, which share the face between them.
    pub fn halve(
        &mut self,
        values: Vec<Interval>,
        at: usize,
    ) -> Result<[Vec<Interval>; 2], Obstacle> {
        self.far_cuts += u32::from(self.is_far(&values, at));
        if self.far_cuts > MOST_FAR_CUTS {
            return Err(Obstacle::Endless(at));
        }
        let (range, cut) = (values[at], cut(values[at]));
        let (mut lower, mut upper) = (values.clone(), values);
        lower[at] = Interval::between(range.lo(), cut);
        upper[at] = Interval::between(cut, range.hi());
        Ok([lower, upper])
    }
}

/// Whether it has floats to spare.
pub(super) fn can_cut(range: Interval) -> bool {
    let cut = cut(range);
    range.lo() < cut && cut < range.hi()
}

/// By input, the shares that it has in the ranges of the nodes `rows`, added up. Unlike a width,
/// this *relative smear* is the same in any units. It is zero where no cut would show anything that
/// rounding does not hide, and `None` unless all slopes are finite.
pub(super) fn smears(
    tape: &Tape,
    rows: &[usize],
    values: &[Interval],
    interrupt: Interrupt<'_>,
) -> Option<Vec<f64>> {
    let inputs = Some(tape.inputs_of(values)).filter(|inputs| inputs.len() <= MOST_INPUTS)?;
    interrupt.check().ok()?;
    let middle: Vec<_> = inputs.iter().copied().map(centre).collect();
    let (ranges, at_middle) = (tape.evaluate(&inputs), tape.evaluate(&middle));
    let mut smears = vec![0.0; inputs.len()];
    for &row in rows {
        interrupt.check().ok()?;
        let slopes = tape.gradient(&[(Interval::ONE, row)], &ranges)?;
        let effect = |at: usize| match slopes[at] == Interval::ZERO || inputs[at].is_point() {
            true => 0.0,
            false => magnitude(slopes[at]) * inputs[at].width(),
        };
        let total =
            Some((0..inputs.len()).map(effect).sum::<f64>()).filter(|sum| sum.is_finite())?;
        let fixed = (0..inputs.len()).filter(|&at| !can_cut(inputs[at])).map(effect);
        let blur = fixed.fold(UNDERFLOW.max(NOISE * at_middle[row].width()), f64::max);
        (0..inputs.len())
            .filter(|&at| effect(at) > blur)
            .for_each(|at| smears[at] += effect(at) / total);
    }
    Some(smears)
}

/// The first of the inputs `nodes` with the greatest of the [`smears`], unless that is zero.
pub(super) fn most_smeared(
    tape: &Tape,
    nodes: impl DoubleEndedIterator<Item = usize>,
    smears: &[f64],
) -> Option<usize> {
    let smear = |at: &usize| smears[tape.index_of(*at)];
    nodes
        .rev()
        .filter(|at| smear(at) > 0.0)
        .max_by(|one, other| smear(one).total_cmp(&smear(other)))
}

/// Where to divide a range, so that few cuts reach any magnitude.
pub(super) fn cut(range: Interval) -> f64 {
    let (near, far) = (range.abs().lo().max(1.0), magnitude(range));
    if far <= VAST * near {
        range.midpoint().unwrap_or_default()
    } else if range.lo() < 0.0 && range.hi() > 0.0 {
        0.0
    } else {
        let size = if far.is_finite() { near.sqrt() * far.sqrt() } else { 2.0 * near * near };
        size.min(f64::MAX).copysign(if range.hi() > 0.0 { 1.0 } else { -1.0 })
    }
}
