//! Equations in one unknown that have just one root wherever their sign changes across its range.
//!
//! That is so if the residual is continuous and monotone. It is also so if the equation, with its
//! divisor multiplied out, sets a line equal to one convex curve, since those meet at most twice.

use super::formula::{Binary, Formula, Node, Variable};
use super::system::System;
use crate::equation::Function;

pub(super) struct Crossing {
    pub ends: [Formula; 2],
    pub slope: Formula,
    /// It must have one sign at both ends, or the change of sign may be a pole.
    pub divisor: Formula,
}

impl System {
    pub fn crossing(
        &mut self,
        unknown: Variable,
        residual: Formula,
        slope: Formula,
        [lows, highs]: &[Vec<Formula>; 2],
    ) -> Option<Crossing> {
        let divisor = self.divisor_of_crossing(unknown, residual, slope)?;
        let divisor = divisor.unwrap_or_else(|| self.formulas.constant(1.0));
        let mut tightest = |operator, bounds: &[Formula]| {
            let bounds = bounds.iter().copied();
            bounds.reduce(|left, right| self.formulas.add(Node::Binary(operator, left, right)))
        };
        let ends = [tightest(Binary::Max, lows)?, tightest(Binary::Min, highs)?];
        Some(Crossing { ends, slope, divisor })
    }

    /// `None` if the equation is of neither kind, and else its divisor if it has one.
    fn divisor_of_crossing(
        &self,
        unknown: Variable,
        residual: Formula,
        slope: Formula,
    ) -> Option<Option<Formula>> {
        let formulas = &self.formulas;
        let varies = |formula| formulas.mentions(formula, unknown);
        let mut curves = formulas.closure(&[residual]);
        curves.retain(|&part| varies(part));
        // An arm that is not chosen may be undefined, and the solver computes every part.
        if curves.iter().any(|&part| matches!(formulas.node(part), Node::Select(..))) {
            return None;
        }
        curves.retain(|&part| !formulas.keeps_linear(part, varies));

        let slope = self.range(slope);
        let is_continuous = |&curve: &Formula| match *formulas.node(curve) {
            Node::Unary(Function::Exp | Function::Sin | Function::Cos | Function::Atan, _)
            | Node::Binary(Binary::Multiply, ..) => true,
            Node::Binary(Binary::Power, _, exponent) if self.is_natural(exponent) => true,
            _ => self.is_convex(curve, unknown),
        };
        if (slope.low >= 0.0 || slope.high <= 0.0) && curves.iter().all(is_continuous) {
            return Some(None);
        }

        let mut core = residual;
        while formulas.keeps_linear(core, varies) {
            let parts = formulas.node(core).parts().into_iter().filter(|&part| varies(part));
            let [part] = parts.collect::<Vec<_>>()[..] else { break };
            core = part;
        }
        let divisor = match *formulas.node(core) {
            Node::Binary(Binary::Divide, _, divisor) if varies(divisor) => Some(divisor),
            _ => None,
        };
        curves.retain(|&curve| divisor.is_none() || curve != core);
        matches!(curves[..], [curve] if self.is_convex(curve, unknown)).then_some(divisor)
    }

    fn is_natural(&self, exponent: Formula) -> bool {
        self.formulas.value(exponent).is_some_and(|degree| degree >= 0.0 && degree.fract() == 0.0)
    }

    /// Whether `curve` is continuous, and convex or concave, between points where it is defined.
    fn is_convex(&self, curve: Formula, unknown: Variable) -> bool {
        let is_fixed = |formula| !self.formulas.mentions(formula, unknown);
        let is_line = |formula| self.formulas.is_linear(formula, &[unknown]);
        match *self.formulas.node(curve) {
            Node::Unary(Function::Exp | Function::Ln | Function::Log10 | Function::Sqrt, line) => {
                is_line(line)
            }
            Node::Binary(Binary::Power, base, exponent) if is_fixed(base) => is_line(exponent),
            Node::Binary(Binary::Power, base, exponent) => {
                let is_square = self.formulas.value(exponent) == Some(2.0);
                is_fixed(exponent) && is_line(base) && (is_square || self.range(base).low >= 0.0)
            }
            _ => false,
        }
    }
}
