//! Showing that there is a solution.

use super::newton::{Linearised, centre, magnitude, room};
use super::tape::Tape;
use crate::Interval;
use crate::kernel::Interrupt;

/// How often a box is moved and widened in the hope that Newton's step maps it into itself.
const ATTEMPTS: usize = 10;

/// A root no wider than this share of its size is left as it is.
const POLISHED: f64 = 1e-13;

/// Whether the inputs that solve the equations satisfy all the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Certain,
    Possible,
    Impossible,
}

/// Encloses a root of the equations. With `is_alone`, any root in `inputs` is that one; otherwise
/// it is any that Newton's method reaches from the middle, moving one input for each equation:
/// those with the most `room`.
pub(super) fn enclose_root(
    tape: &Tape,
    inputs: &[Interval],
    room: &[f64],
    is_alone: bool,
    interrupt: Interrupt<'_>,
) -> Option<Vec<Interval>> {
    let mut region: Vec<_> =
        inputs.iter().map(|&range| if is_alone { range } else { centre(range) }).collect();
    if tape.equations.is_empty() {
        return Some(region);
    }
    for _ in 0..ATTEMPTS {
        let Some(system) = Linearised::over(tape, &region, room, interrupt) else { break };
        let Some(image) = system.image(&region) else { break };
        let is_inside =
            |at: usize| region[at].lo() < image[at].lo() && image[at].hi() < region[at].hi();
        if system.pivots().count() < tape.equations.len() {
            break;
        } else if system.pivots().all(is_inside) {
            return Some(image);
        }
        for at in system.pivots() {
            region[at] = widened(if is_alone { image[at].hull(inputs[at]) } else { image[at] });
        }
    }
    None
}

/// Narrows the box of a root that is proven, for as long as Newton's method gains much.
pub(super) fn polish(
    tape: &Tape,
    mut root: Vec<Interval>,
    interrupt: Interrupt<'_>,
) -> Vec<Interval> {
    let is_coarse = |range: &Interval| range.width() > POLISHED * magnitude(*range);
    while root.iter().any(is_coarse)
        && let Some(system) = Linearised::over(tape, &root, &room(&root), interrupt)
    {
        let mut next = root.clone();
        let gains =
            |next: &[Interval]| system.pivots().any(|at| next[at].width() < root[at].width() / 2.0);
        if system.is_blurred || !system.narrow(&mut next) || !gains(&next) {
            break;
        }
        root = next;
    }
    root
}

fn widened(range: Interval) -> Interval {
    let margin = range.width() + 4.0 * f64::EPSILON * magnitude(range) + f64::MIN_POSITIVE;
    range + Interval::between(-margin, margin)
}

/// The shortest floats in `inputs`, if the equations hold exactly there.
pub(super) fn exact_root(tape: &Tape, inputs: &[Interval]) -> Option<Vec<Interval>> {
    let point: Vec<_> = inputs.iter().map(|&range| Interval::exactly(shortest(range))).collect();
    let values = tape.evaluate(&point);
    tape.equations.iter().all(|&at| values[at] == Interval::ZERO).then_some(point)
}

/// The member with the fewest binary digits.
pub(super) fn shortest(range: Interval) -> f64 {
    let size = range.abs();
    let (least, most) = (size.lo().to_bits(), size.hi().min(f64::MAX).to_bits());
    let differing = u64::MAX.checked_shr((least ^ most).leading_zeros()).unwrap_or(0);
    let bits = if least & differing == 0 { least } else { most & !(differing >> 1) };
    f64::from_bits(bits).copysign(range.hi()) + 0.0
}

/// Judges an [evaluated](Tape::evaluate) box in which the equations have a root.
pub(super) fn judge(tape: &Tape, values: &[Interval]) -> Verdict {
    let mut verdict = Verdict::Certain;
    for (place, (node, &value)) in tape.nodes.iter().zip(values).enumerate() {
        if node.forbids(value) {
            return Verdict::Impossible;
        }
        let is_defined =
            node.operands().all(|at| values[at].is_point()) || node.slopes(values).is_some();
        let is_in_range =
            tape.is_tolerant || node.allowed.range.encloses(value) || tape.is_equation(place);
        if !is_defined || !is_in_range || node.allowed.holes.iter().any(|&at| value.contains(at)) {
            verdict = Verdict::Possible;
        }
    }
    verdict
}

/// An evaluated box, in or near `inputs`, that is certain to hold a solution.
pub(super) fn witness(
    tape: &Tape,
    inputs: &[Interval],
    room: &[f64],
    interrupt: Interrupt<'_>,
) -> Option<Vec<Interval>> {
    let certain = |root: Vec<Interval>| {
        Some(tape.evaluate(&root)).filter(|values| judge(tape, values) == Verdict::Certain)
    };
    (enclose_root(tape, inputs, room, false, interrupt).and_then(certain)).or_else(|| {
        interrupt.check().ok().and_then(|()| exact_root(tape, inputs)).and_then(certain)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortest_member_is_found() {
        let cases = [
            (-1.0, 3.0, 0.0),
            (2.9, 3.1, 3.0),
            (2.0, 3.9, 2.0),
            (-0.8, -0.7, -0.75),
            (0.1, 0.1, 0.1),
        ];
        for (lo, hi, expected) in cases {
            assert_eq!(shortest(Interval::between(lo, hi)), expected);
        }
    }
}
