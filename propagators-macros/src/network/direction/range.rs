//! Rough ranges at compile time, to tell on which branch of an inverse an unknown lies.

use std::collections::HashMap;

use super::formula::{Binary, Formula, Node, Variable};
use super::system::System;
use crate::equation::{Function, Sign};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    const NOT_NEGATIVE: Self = Self { low: 0.0, high: f64::INFINITY };

    fn times(self, other: Self) -> Self {
        // Zero times an open end is zero.
        let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let corners =
            [self.low, self.high].map(|end| [product(end, other.low), product(end, other.high)]);
        let corners = corners.as_flattened().iter().copied();
        Self {
            low: corners.clone().fold(f64::INFINITY, f64::min),
            high: corners.fold(f64::NEG_INFINITY, f64::max),
        }
    }
}

impl System {
    /// What comparisons with constants leave of a variable.
    pub fn declared_range(&self, variable: Variable) -> Range {
        let [lows, highs] = self.bounds(variable);
        let values = |bounds: Vec<Formula>| {
            bounds.into_iter().filter_map(|bound| self.formulas.value(bound))
        };
        Range {
            low: values(lows).fold(Range::ALL.low, f64::max),
            high: values(highs).fold(Range::ALL.high, f64::min),
        }
    }

    pub fn range(&self, root: Formula) -> Range {
        let mut ranges: HashMap<Formula, Range> = HashMap::new();
        for formula in self.formulas.closure(&[root]) {
            let range = match *self.formulas.node(formula) {
                Node::Constant(bits) => {
                    Range { low: f64::from_bits(bits), high: f64::from_bits(bits) }
                }
                Node::Variable(variable) => self.declared_range(variable),
                Node::Sum(ref terms) => {
                    terms.iter().fold(Range { low: 0.0, high: 0.0 }, |sum, (sign, term)| {
                        let Range { low, high } = ranges[term];
                        let (low, high) =
                            if *sign == Sign::Plus { (low, high) } else { (-high, -low) };
                        Range { low: sum.low + low, high: sum.high + high }
                    })
                }
                Node::Binary(Binary::Multiply, left, right) => ranges[&left].times(ranges[&right]),
                Node::Binary(Binary::Divide, left, right) if ranges[&right].low >= 0.0 => {
                    let Range { low, high } = ranges[&right];
                    ranges[&left].times(Range { low: 1.0 / high, high: 1.0 / low.abs() })
                }
                Node::Binary(Binary::Power, base, _) if ranges[&base].low >= 0.0 => {
                    Range::NOT_NEGATIVE
                }
                Node::Unary(Function::Abs | Function::Sqrt | Function::Exp, _) => {
                    Range::NOT_NEGATIVE
                }
                Node::Binary(Binary::Power, _, exponent)
                    if self.formulas.value(exponent).is_some_and(|degree| degree % 2.0 == 0.0) =>
                {
                    Range::NOT_NEGATIVE
                }
                Node::Unary(Function::Sin | Function::Cos, _) => Range { low: -1.0, high: 1.0 },
                _ => Range::ALL,
            };
            ranges.insert(formula, range);
        }
        ranges[&root]
    }
}
