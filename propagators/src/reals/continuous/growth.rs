//! Ranges where a quantity grows without end, and `t^3 - t^2` would be infinity less infinity.
//!
//! With `t` the magnitude of a node on a half-line, or the nearness to a `pole`, each node
//! is written `t^degree * factor`. A sum takes the highest degree of its terms, and what is left of
//! the others shrinks as `t` grows.

use super::tape::{Operation, Tape};
use crate::{Binary, Interval, Unary};

/// An exponential outgrows this term of its series, `u^8 / 8!`.
const SERIES_TERM: (f64, f64) = (8.0, 40_320.0);

/// How many nodes of one box are followed out, each in a pass of its own.
const MOST_HALF_LINES: usize = 8;

/// From here on, `ln(t) / sqrt(t)` falls.
const PAST_THE_PEAK: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Growth {
    /// Encloses one number.
    pub degree: Interval,
    pub factor: Interval,
}

impl Growth {
    fn bounded(factor: Interval) -> Self {
        Self { degree: Interval::ZERO, factor }
    }

    fn power(self, exponent: Interval) -> Self {
        Self { degree: self.degree * exponent, factor: self.factor.pow(exponent) }
    }

    fn times(self, other: Self) -> Self {
        Self { degree: self.degree + other.degree, factor: self.factor * other.factor }
    }

    fn exp(self) -> Option<Self> {
        if self.degree.lo() <= 0.0 || self.factor.contains(0.0) {
            return None;
        }
        let Self { degree, factor } = self.power(Interval::exactly(SERIES_TERM.0));
        let factor = Interval::between((factor / SERIES_TERM.1).lo(), f64::INFINITY);
        Some(Self { degree, factor }.power(Interval::exactly(self.factor.lo().signum())))
    }

    /// The logarithm of what tends to zero grows more slowly than the root of `t`.
    fn ln(self, size: Interval) -> Option<Self> {
        (self.degree.hi() < 0.0 && size.lo() >= PAST_THE_PEAK).then(|| {
            let least = Interval::exactly(size.lo());
            let share = (least.ln() / least.sqrt()).hull(Interval::ZERO);
            let factor = self.degree * share + self.factor.ln() / size.sqrt();
            Self { degree: Interval::exactly(0.5), factor }
        })
    }

    fn sum(terms: impl Iterator<Item = Self> + Clone, size: Interval) -> Option<Self> {
        let terms = terms.filter(|term| term.factor != Interval::ZERO).enumerate();
        let (first, Self { degree, .. }) =
            terms.clone().max_by(|one, other| one.1.degree.hi().total_cmp(&other.1.degree.hi()))?;
        let share = |(index, term): (usize, Self)| match index == first {
            true => term.factor,
            false => term.factor * size.pow(term.degree - degree),
        };
        Some(Self { degree, factor: terms.map(share).sum() })
    }

    /// `None` where there is nothing better than the plain range.
    fn of(tape: &Tape, place: usize, earlier: &[Self], size: Interval) -> Option<Self> {
        match tape.nodes[place].operation {
            Operation::Sum(ref terms, constant) => {
                let terms = terms.iter().map(|&(by, at)| earlier[at].times(Self::bounded(by)));
                Self::sum(terms.chain([Self::bounded(constant)]), size)
            }
            Operation::Unary(operation, at) => match (operation, earlier[at]) {
                (Unary::Power(exponent), base) => {
                    Some(base.power(Interval::exactly(exponent.into())))
                }
                (Unary::Sqrt, operand) => Some(operand.power(Interval::exactly(0.5))),
                (Unary::Abs, operand) => Some(Self { factor: operand.factor.abs(), ..operand }),
                (Unary::Exp, operand) => operand.exp(),
                (Unary::Ln, operand) => operand.ln(size),
                (Unary::Log10, operand) => Some(
                    operand.ln(size)?.times(Self::bounded(Interval::exactly(10.0).ln().recip())),
                ),
                _ => None,
            },
            Operation::Binary(operation, operands) => {
                let [left, right] = operands.map(|at| earlier[at]);
                match operation {
                    Binary::Product => Some(left.times(right)),
                    Binary::Quotient => Some(left.times(right.power(-Interval::ONE))),
                    Binary::Power if tape.nodes[operands[1]].is_constant() => {
                        Some(left.power(right.factor))
                    }
                    _ => None,
                }
            }
            Operation::Input | Operation::Constant => None,
        }
    }
}

/// Narrows a box in which `t` is in `size`, and some nodes are `known` to grow in a certain way.
/// False if it holds no solution.
pub(super) fn narrow_by_growth(
    tape: &Tape,
    values: &mut [Interval],
    size: Interval,
    known: impl Fn(usize) -> Option<Growth>,
) -> bool {
    let mut growths = Vec::with_capacity(values.len());
    for (place, value) in values.iter_mut().enumerate() {
        let growth = known(place).or_else(|| Growth::of(tape, place, &growths, size));
        let growth = growth.unwrap_or(Growth::bounded(*value));
        *value = value.intersection(size.pow(growth.degree) * growth.factor);
        if value.is_empty() || (*value == Interval::ZERO && !growth.factor.contains(0.0)) {
            return false;
        }
        growths.push(growth);
    }
    true
}

/// Narrows a box by its linear nodes that are half-lines away from zero. False if it holds no solution.
pub(super) fn narrow_far_out(tape: &Tape, values: &mut [Interval]) -> bool {
    let mut tried = 0;
    tape.nodes.iter().enumerate().filter(|(_, node)| !node.is_curved).all(|(far, _)| {
        let (size, sign) = (values[far].abs(), values[far].lo().signum());
        if size.hi() < f64::INFINITY || size.lo() < 1.0 || tried == MOST_HALF_LINES {
            return true;
        }
        tried += 1;
        let own = Growth { degree: Interval::ONE, factor: Interval::exactly(sign) };
        narrow_by_growth(tape, values, size, |place| (place == far).then_some(own))
    })
}
