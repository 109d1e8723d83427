//! Whether a box that has no proof holds a root, to rounding.
//!
//! A box that cannot be refuted need not hold one: it may be around a pole or a jump, or where the
//! arithmetic has no digits left. A `Real` is one number, so it takes a point to show for it.

use super::newton::{centre, magnitude};
use super::proof::{exact_root, shortest};
use super::tape::{Node, Operation, Tape};
use crate::{Binary, Interval, Unary};

/// A term no wider than this share of its size has digits.
const HAS_DIGITS: f64 = 1e-3;

/// A sum may be blurred by this share of its terms that have digits.
const MOST_BLUR: f64 = 1e-6;

/// A step that leaves the rounding around a root: so many of its widths, and a share of its size.
const NUDGE: (f64, f64) = (16.0, 1e-6);

/// How a root stands to the points that are ruled out by a strict bound, a `!=` or a divisor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exclusion {
    Apart,
    /// It is such a point, to rounding.
    Excluded,
    Unclear,
}

/// Takes the inputs of a box that is as narrow as rounding lets it be.
pub(super) fn exclusion(tape: &Tape, root: &[Interval]) -> Exclusion {
    let hole_in = |place: usize, value: Interval| {
        tape.nodes[place].allowed.holes.iter().copied().find(|&hole| value.contains(hole))
    };
    let values = tape.evaluate(root);
    let met: Vec<_> =
        (0..values.len()).filter_map(|at| Some((at, hole_in(at, values[at])?))).collect();
    if met.is_empty() {
        return Exclusion::Apart;
    }
    // What only tends to its bound, as `exp(x)` to zero, is near it all around the root too.
    let mut holes = vec![None; values.len()];
    for (index, sign) in (0..root.len()).flat_map(|index| [(index, 1.0), (index, -1.0)]) {
        let mut point: Vec<_> = root.iter().copied().map(centre).collect();
        let step = NUDGE.0 * root[index].width() + NUDGE.1 * magnitude(root[index]);
        point[index] = centre(point[index] + sign * step.clamp(f64::MIN_POSITIVE, f64::MAX));
        let nearby = tape.evaluate(&point);
        for &(at, hole) in met.iter().filter(|&&(at, hole)| !nearby[at].contains(hole)) {
            holes[at] = Some(Interval::exactly(hole));
        }
    }
    if holes.iter().all(Option::is_none) {
        return Exclusion::Apart;
    }
    let at_hole = tape.evaluate_with(root, |place, value| holes[place].unwrap_or(value));
    if tape.allows_for_rounding() && tape.may_hold(&at_hole) {
        Exclusion::Excluded
    } else {
        Exclusion::Unclear
    }
}

/// A point in `inputs` at which every relation is defined, and holds to rounding.
pub(super) fn confirmed_point(tape: &Tape, inputs: &[Interval]) -> Option<Vec<Interval>> {
    let exact = exact_root(tape, inputs).filter(|point| is_allowed(tape, &tape.evaluate(point)));
    let picks: [fn(Interval) -> Interval; 2] = [centre, |range| Interval::exactly(shortest(range))];
    let mut points = picks.into_iter().map(|pick| inputs.iter().copied().map(pick).collect());
    exact.or_else(|| points.find(|point: &Vec<_>| holds_to_rounding(tape, point)))
}

fn holds_to_rounding(tape: &Tape, point: &[Interval]) -> bool {
    let floats_beside = Interval::between(1.0 - 2.0 * f64::EPSILON, 1.0 + 2.0 * f64::EPSILON);
    let values = tape.evaluate(&point.iter().map(|&at| at * floats_beside).collect::<Vec<_>>());
    is_allowed(tape, &values) && has_digits(tape, &values)
}

/// Whether it means anything that the equations hold in a small evaluated box.
pub(super) fn has_digits(tape: &Tape, values: &[Interval]) -> bool {
    let behind = tape.behind(&tape.equations);
    (0..values.len()).all(|place| !behind[place] || is_sharp(tape, place, values))
}

fn is_allowed(tape: &Tape, values: &[Interval]) -> bool {
    let mut nodes = tape.nodes.iter().zip(values);
    nodes.all(|(node, &value)| !node.forbids(value) && is_continuous(node, values))
}

/// Whether it has no pole and no jump here. The edge of a domain is neither.
fn is_continuous(node: &Node, values: &[Interval]) -> bool {
    match node.operation {
        Operation::Unary(Unary::Sqrt | Unary::Asin | Unary::Acos, _) => true,
        Operation::Binary(Binary::Power, [_, exponent]) if values[exponent].lo() > 0.0 => true,
        _ => node.operands().all(|at| values[at].is_point()) || node.slopes(values).is_some(),
    }
}

/// False of a sum in which noise drowns the terms that have digits.
fn is_sharp(tape: &Tape, place: usize, values: &[Interval]) -> bool {
    let Operation::Sum(ref terms, constant) = tape.nodes[place].operation else { return true };
    let terms = terms.iter().map(|&(factor, at)| factor * values[at]).chain([constant]);
    let solid = terms.filter(|term| term.width() <= HAS_DIGITS * term.abs().lo());
    let (size, blur) = (solid.map(magnitude).sum::<f64>(), values[place].width());
    blur.is_finite() && (size == 0.0 || blur <= MOST_BLUR * size)
}
