//! Boxes around a point where a divisor, or the argument of a logarithm, is zero.
//!
//! Plain ranges refute no such box, however small: they meet infinity less infinity, or zero over
//! zero. So one node that is zero there is taken as the *pivot*, and `growth` works in powers of
//! `t = 1/|pivot|`. Another node that is zero at the same point is the pivot times the ratio of
//! their slopes, which is l'Hôpital's rule.

use super::growth::{Growth, narrow_by_growth};
use super::newton::{centre, magnitude};
use super::proof::shortest;
use super::tape::{Operation, Tape};
use crate::{Binary, Interval, Unary};

/// How many different points of one box are looked at.
const MOST_POLES: usize = 4;

/// Steps of Newton's method towards the zero of a pivot.
const MOST_STEPS: usize = 12;

/// About how many passes over the tape one point takes.
const PASSES: usize = 8;

/// False if a box that reaches a pole holds no solution. Adds the nodes visited to `steps`.
pub(super) fn survives_poles(tape: &Tape, values: &[Interval], steps: &mut u64) -> bool {
    let mut seen: Vec<Vec<Option<Interval>>> = Vec::new();
    for pivot in (0..values.len()).filter_map(|place| pivot_of(tape, place, values)) {
        if seen.len() == MOST_POLES {
            break;
        } else if seen.iter().any(|ratios| ratios[pivot].is_some()) {
            continue;
        }
        *steps += (PASSES * values.len()) as u64;
        let mut ratios = ratios_to(tape, pivot, values).unwrap_or_else(|| vec![None; values.len()]);
        ratios[pivot] = Some(Interval::ONE);
        let survives = |sign: Interval| {
            let size = (sign * values[pivot]).intersection(Interval::NON_NEGATIVE).recip();
            let known = |place: usize| {
                ratios[place].map(|ratio| Growth { degree: -Interval::ONE, factor: sign * ratio })
            };
            !size.is_empty() && narrow_by_growth(tape, &mut values.to_vec(), size, known)
        };
        if !survives(Interval::ONE) && !survives(-Interval::ONE) {
            return false;
        }
        seen.push(ratios);
    }
    true
}

/// The innermost node that may be zero in the box, and then leaves the node at `place` undefined.
fn pivot_of(tape: &Tape, place: usize, values: &[Interval]) -> Option<usize> {
    let mut pivot = match tape.nodes[place].operation {
        Operation::Binary(Binary::Quotient, [_, divisor]) => divisor,
        Operation::Binary(Binary::Power, [base, exponent]) if values[exponent].hi() < 0.0 => base,
        Operation::Unary(Unary::Power(..0) | Unary::Ln | Unary::Log10, operand) => operand,
        _ => return None,
    };
    while values[pivot].contains(0.0) {
        pivot = match tape.nodes[pivot].operation {
            Operation::Unary(Unary::Power(1..) | Unary::Sqrt | Unary::Abs, operand) => operand,
            Operation::Binary(Binary::Power, [base, exponent]) if values[exponent].lo() > 0.0 => {
                base
            }
            Operation::Binary(Binary::Product, [left, right]) => match values[left].contains(0.0) {
                true => left,
                false => right,
            },
            Operation::Sum(ref terms, Interval::ZERO) if terms.len() == 1 => terms[0].1,
            _ => return Some(pivot),
        };
    }
    None
}

/// By node, its ratio to the pivot, if it is zero where that is. `None` unless the pivot is a
/// monotone function of one input.
fn ratios_to(tape: &Tape, pivot: usize, values: &[Interval]) -> Option<Vec<Option<Interval>>> {
    let (behind, mut inputs) = (tape.behind(&[pivot]), tape.inputs_of(values));
    let index = tape.inputs.iter().position(|&input| behind[input])?;
    let slopes = slopes_in(tape, index, &inputs);
    let own = slopes[pivot].filter(|slope| !slope.contains(0.0))?;
    inputs[index] = zero_of(tape, pivot, index, &inputs)?;

    let is_tolerant = tape.allows_for_rounding();
    let mut is_zero = vec![false; values.len()];
    tape.evaluate_with(&inputs, |place, value| {
        is_zero[place] = slopes[place].is_some_and(|slope| slope != Interval::ZERO)
            && if is_tolerant { value.contains(0.0) } else { value == Interval::ZERO };
        if is_zero[place] { Interval::ZERO } else { value }
    });
    let ratio = |(slope, &is_zero): (Option<Interval>, &bool)| {
        slope.filter(|slope| is_zero && !slope.contains(0.0)).map(|slope| slope / own)
    };
    is_zero[pivot].then(|| slopes.into_iter().zip(&is_zero).map(ratio).collect())
}

/// Where in one input a monotone node is zero, as nearly as rounding allows.
fn zero_of(tape: &Tape, pivot: usize, index: usize, inputs: &[Interval]) -> Option<Interval> {
    let (mut inputs, mut point) = (inputs.to_vec(), inputs.to_vec());
    let mut at = |input: Interval| {
        point[index] = input;
        tape.evaluate(&point)[pivot]
    };
    for _ in 0..MOST_STEPS {
        let (range, middle) = (inputs[index], centre(inputs[index]));
        let plain = Interval::exactly(shortest(range));
        if at(plain) == Interval::ZERO {
            return Some(plain);
        }
        let (value, slope) = (at(middle), slopes_in(tape, index, &inputs)[pivot]?);
        let blur = value.width() / magnitude(slope) + f64::EPSILON * magnitude(middle);
        if range.width() <= 4.0 * blur {
            return Some(range);
        }
        inputs[index] =
            Some(range.intersection(middle - value / slope)).filter(|x| !x.is_empty())?;
    }
    None
}

/// By node, its slope in one input, if it is continuous and depends on no other.
fn slopes_in(tape: &Tape, index: usize, inputs: &[Interval]) -> Vec<Option<Interval>> {
    let values = tape.evaluate(inputs);
    let mut slopes: Vec<Option<Interval>> = Vec::with_capacity(values.len());
    for (place, node) in tape.nodes.iter().enumerate() {
        slopes.push(if node.is_input() {
            (place == tape.inputs[index]).then_some(Interval::ONE)
        } else {
            let chain = |(slope, at): (Interval, usize)| Some(slope * slopes[at]?);
            node.slopes(&values).and_then(|own| own.into_iter().map(chain).sum())
        });
    }
    slopes
}
