//! How narrow a range has to be.

use super::cutting::can_cut;
use super::newton::magnitude;
use super::tape::{Operation, Tape};
use crate::{Interval, Unary};

/// The default: this share of a small quantity, this width for a moderate one, and this share of a
/// large one.
const RELATIVE: (f64, f64, f64) = (1e-9, 1e-9, 1e-12);

#[derive(Clone, Copy)]
pub(crate) enum Precision {
    /// Nine to twelve digits of each quantity.
    Relative,
    Width(f64),
}

impl Precision {
    /// The width that is asked of a quantity of this size.
    pub fn at(self, size: f64) -> f64 {
        match self {
            Self::Relative => RELATIVE.1.min(RELATIVE.0 * size).max(RELATIVE.2 * size),
            Self::Width(width) => width,
        }
    }

    /// For a lattice that tells its width and not its size.
    pub fn of_bare_width(self) -> f64 {
        self.at(1.0)
    }
}

/// A precision for boxes that cover a region, which a relative one could never do next to zero.
pub(super) struct Gauge {
    pub precision: Precision,
    /// By node, the least size that it counts as having: that of its given range, and at most 1.
    least_sizes: Vec<f64>,
}

impl Gauge {
    pub fn new(tape: &Tape, precision: Precision) -> Self {
        let whole = tape.whole();
        let given = tape.evaluate(&tape.inputs_of(&whole));
        let size = |(given, whole): (&Interval, Interval)| {
            let size = magnitude(*given).min(magnitude(whole));
            if size < 1.0 { size.max(f64::MIN_POSITIVE) } else { 1.0 }
        };
        Self { precision, least_sizes: given.iter().zip(whole).map(size).collect() }
    }

    fn allowance(&self, at: usize, range: Interval) -> f64 {
        self.precision.at(range.abs().lo().max(self.least_sizes[at]))
    }

    /// Whether a node is wider than the precision, and can be cut.
    pub fn is_wide(&self, at: usize, values: &[Interval]) -> bool {
        values[at].width() > self.allowance(at, values[at]) && can_cut(values[at])
    }

    /// Of the [wide](Self::is_wide) `nodes`, the one that is furthest from the precision.
    pub fn widest(&self, nodes: &[usize], values: &[Interval]) -> Option<usize> {
        self.widest_of(nodes.iter().copied().filter(|&at| self.is_wide(at, values)), values)
    }

    /// Of `nodes`, the first that is furthest from the precision.
    pub fn widest_of(
        &self,
        nodes: impl DoubleEndedIterator<Item = usize>,
        values: &[Interval],
    ) -> Option<usize> {
        let size = |at: usize| {
            let unit = match self.precision {
                Precision::Relative => self.allowance(at, values[at]),
                Precision::Width(_) => 1.0,
            };
            // Of those without an end, the one that has been cut least.
            (values[at].width() / unit, -values[at].abs().lo())
        };
        nodes.rev().max_by(|&one, &other| size(one).partial_cmp(&size(other)).expect("no NaN"))
    }
}

/// The scale that the relations give an input next to zero, with the others near `point`: how far
/// it must go to double some sum, or to move an angle or an exponent by 1. Zero if they give none.
pub(super) fn natural_unit(tape: &Tape, point: &[Interval], index: usize) -> f64 {
    let mut inputs: Vec<_> = point.iter().map(|&at| at * Interval::between(0.9, 1.1)).collect();
    let mut within = |reach: f64| {
        inputs[index] = Interval::between(-reach, reach);
        tape.evaluate(&inputs)
    };
    let base = within(0.0);
    let mut is_fixed = Vec::with_capacity(base.len());
    for node in &tape.nodes {
        is_fixed.push(!node.is_input() && node.operands().all(|at| is_fixed[at]));
    }
    let yardstick = |(place, operation): (usize, &Operation)| match *operation {
        Operation::Sum(ref terms, constant) => {
            let size = |term: Interval, is_constant: bool| match is_constant && term.contains(0.0) {
                // It is the rounding error of larger numbers that have cancelled.
                true => magnitude(term) / f64::EPSILON,
                false => magnitude(term),
            };
            let terms = terms.iter().map(|&(by, at)| size(by * base[at], is_fixed[at]));
            Some((place, terms.sum::<f64>() + size(constant, true))).filter(|sum| sum.1 > 0.0)
        }
        Operation::Unary(Unary::Power(_) | Unary::Sqrt | Unary::Abs, _) => None,
        Operation::Unary(Unary::Ln | Unary::Log10, _) => None,
        Operation::Unary(_, at) => Some((at, 1.0)),
        _ => None,
    };
    let operations = tape.nodes.iter().map(|node| &node.operation).enumerate();
    let yardsticks: Vec<_> =
        operations.filter_map(yardstick).filter(|&(at, _)| !base[at].is_empty()).collect();
    let reaches: Vec<_> = (-1000..1000).step_by(2).collect();
    let first = reaches.partition_point(|&exponent| {
        let values = within(libm::scalbn(1.0, exponent));
        !yardsticks.iter().any(|&(at, size)| values[at].width() > base[at].width() + size)
    });
    reaches.get(first).map_or(0.0, |&exponent| libm::scalbn(1.0, exponent))
}
