//! Solving one equation for one unknown by algebra: undoing the outermost operation, again and
//! again, until the unknown stands alone or the rest is linear in it.

use std::f64::consts::{FRAC_PI_2, PI};

use super::formula::{Binary, Formula, Node, Variable};
use super::recipe::{Action, Fault};
use super::system::{Equation, System};
use crate::equation::{Function, Relation, Sign};

struct Isolator<'a> {
    system: &'a mut System,
    unknown: Variable,
    actions: Vec<Action>,
    /// Whether it is no error for the unknown to have many values.
    is_aside: bool,
}

/// The actions that give `unknown`. If algebra gives no value or more than one, the error holds
/// those that any value requires.
pub(super) fn isolate(
    system: &mut System,
    equation: &Equation,
    unknown: Variable,
    is_aside: bool,
) -> Result<Vec<Action>, Vec<Action>> {
    let mut isolator = Isolator { system, unknown, actions: Vec::new(), is_aside };
    let Some(value) = isolator.solve(equation.left, equation.right) else {
        return Err(isolator.actions);
    };
    isolator.actions.push(Action::Let(unknown, value));
    Ok(isolator.actions)
}

impl Isolator<'_> {
    fn solve(&mut self, mut side: Formula, mut value: Formula) -> Option<Formula> {
        if !self.varies(side) {
            std::mem::swap(&mut side, &mut value);
        }
        if self.varies(value) {
            return self.linear(side, value).or_else(|| self.linear(value, side));
        }
        while *self.system.formulas.node(side) != Node::Variable(self.unknown) {
            value = self.named(value);
            (side, value) = self.undo(side, value)?;
        }
        Some(value)
    }

    /// Says that the unknown may have many values where all these comparisons hold.
    fn free_where(&mut self, comparisons: &[(Formula, Relation, f64)]) {
        let formulas = &mut self.system.formulas;
        let may_hold = |&(side, relation, bound): &(Formula, Relation, f64)| {
            formulas.value(side).is_none_or(|value| relation.holds(value.total_cmp(&bound)))
        };
        if self.is_aside && comparisons.iter().all(may_hold) {
            let parts = comparisons
                .iter()
                .map(|&(side, relation, bound)| formulas.compare_with(side, relation, bound));
            let all = Node::All(parts.collect());
            self.actions.push(Action::Skip(formulas.add(all)));
        }
    }

    /// The number that gives `product` when multiplied by `factor`.
    fn cofactor(&mut self, product: Formula, factor: Formula) -> Formula {
        self.free_where(&[(factor, Relation::Equal, 0.0), (product, Relation::Equal, 0.0)]);
        self.system.formulas.over(product, factor)
    }

    fn varies(&self, formula: Formula) -> bool {
        self.system.formulas.mentions(formula, self.unknown)
    }

    /// Computes `value` once, however often it is used.
    fn named(&mut self, value: Formula) -> Formula {
        if matches!(self.system.formulas.node(value), Node::Constant(_) | Node::Variable(_)) {
            return value;
        }
        let variable = self.system.add_cell(String::new());
        self.actions.push(Action::Let(variable, value));
        self.system.formulas.variable(variable)
    }

    fn require(&mut self, value: Formula, relation: Relation, bound: f64, fault: Fault) {
        let known = self.system.formulas.value(value).and_then(|value| value.partial_cmp(&bound));
        if !known.is_some_and(|ordering| relation.holds(ordering)) {
            let holds = self.system.formulas.compare_with(value, relation, bound);
            self.actions.push(Action::Require(holds, fault));
        }
    }

    /// From `side == value`, the same for the part of `side` in which the unknown is.
    fn undo(&mut self, side: Formula, value: Formula) -> Option<(Formula, Formula)> {
        let node = self.system.formulas.node(side).clone();
        let [part] =
            node.parts().into_iter().filter(|&part| self.varies(part)).collect::<Vec<_>>()[..]
        else {
            return Some((self.system.formulas.variable(self.unknown), self.linear(side, value)?));
        };
        let formulas = &mut self.system.formulas;
        let inverse = match node {
            Node::Sum(terms) => {
                let (own, _) = *terms.iter().find(|(_, term)| *term == part)?;
                let opposite = |sign| if sign == own { Sign::Minus } else { Sign::Plus };
                let others = terms
                    .iter()
                    .filter(|(_, term)| *term != part)
                    .map(|&(sign, term)| (opposite(sign), term));
                formulas.add(Node::Sum([(own, value)].into_iter().chain(others).collect()))
            }
            Node::Binary(Binary::Multiply, left, right) => {
                self.cofactor(value, if left == part { right } else { left })
            }
            Node::Binary(Binary::Divide, left, right) => {
                let known = self.named(if left == part { right } else { left });
                if right == part {
                    self.free_where(&[
                        (known, Relation::Equal, 0.0),
                        (value, Relation::Equal, 0.0),
                    ]);
                }
                self.require(known, Relation::NotEqual, 0.0, Fault::ZeroDivisor);
                let operator = if left == part { Binary::Multiply } else { Binary::Divide };
                self.system.formulas.add(Node::Binary(operator, known, value))
            }
            Node::Binary(Binary::Power, base, exponent) if base == part => {
                self.root(base, exponent, value)?
            }
            Node::Binary(Binary::Power, base, _) => {
                let logs = [value, base].map(|argument| formulas.apply(Function::Ln, argument));
                self.free_where(&[(base, Relation::AtMost, 0.0)]);
                self.cofactor(logs[0], logs[1])
            }
            Node::Unary(function, _) => self.inverse(function, part, value)?,
            _ => return Some((formulas.variable(self.unknown), self.linear(side, value)?)),
        };
        Some((part, inverse))
    }

    fn root(&mut self, base: Formula, exponent: Formula, value: Formula) -> Option<Formula> {
        let degree = self.system.formulas.value(exponent);
        if degree.is_some_and(|degree| degree.rem_euclid(2.0) == 1.0) {
            return Some(self.system.formulas.add(Node::Binary(Binary::OddRoot, value, exponent)));
        }
        if degree.is_none() && self.system.range(base).low < 0.0 {
            return None;
        }
        self.free_where(&[(exponent, Relation::Equal, 0.0), (value, Relation::Equal, 1.0)]);
        self.require(value, Relation::AtLeast, 0.0, Fault::NoSolution);
        let formulas = &mut self.system.formulas;
        let one = formulas.constant(1.0);
        let reciprocal = formulas.over(one, exponent);
        let root = match degree {
            Some(2.0) => formulas.apply(Function::Sqrt, value),
            _ => formulas.add(Node::Binary(Binary::Power, value, reciprocal)),
        };
        match degree {
            Some(degree) if degree.fract() == 0.0 => self.with_sign_of(base, root),
            _ => Some(root),
        }
    }

    fn with_sign_of(&mut self, part: Formula, size: Formula) -> Option<Formula> {
        match self.system.range(part) {
            range if range.low >= 0.0 => Some(size),
            range if range.high <= 0.0 => Some(self.system.formulas.negate(size)),
            _ => None,
        }
    }

    fn inverse(
        &mut self,
        function: Function,
        argument: Formula,
        value: Formula,
    ) -> Option<Formula> {
        let (least, most) = match function {
            Function::Sqrt | Function::Abs => (0.0, None),
            Function::Asin | Function::Atan => (-FRAC_PI_2, Some(FRAC_PI_2)),
            Function::Acos => (0.0, Some(PI)),
            Function::Sin | Function::Cos => (-1.0, Some(1.0)),
            _ => (f64::NEG_INFINITY, None),
        };
        if least.is_finite() {
            self.require(value, Relation::AtLeast, least, Fault::NoSolution);
        }
        most.inspect(|&most| self.require(value, Relation::AtMost, most, Fault::NoSolution));
        let formulas = &mut self.system.formulas;
        Some(match function {
            Function::Sqrt => formulas.power(value, 2.0),
            Function::Abs => self.with_sign_of(argument, value)?,
            Function::Exp => formulas.apply(Function::Ln, value),
            Function::Ln => formulas.apply(Function::Exp, value),
            Function::Log10 => {
                let ten = formulas.constant(10.0);
                formulas.add(Node::Binary(Binary::Power, ten, value))
            }
            Function::Asin => formulas.apply(Function::Sin, value),
            Function::Acos => formulas.apply(Function::Cos, value),
            Function::Atan => formulas.apply(Function::Tan, value),
            Function::Sin | Function::Cos | Function::Tan => {
                self.angle(function, argument, value)?
            }
            Function::Min | Function::Max | Function::DivFloor => return None,
        })
    }

    /// The inverse on the half turn to which the declared ranges confine `argument`.
    fn angle(&mut self, function: Function, argument: Formula, value: Formula) -> Option<Formula> {
        let range = self.system.range(argument);
        let start = if function == Function::Cos { 0.0 } else { -FRAC_PI_2 };
        let turns = ((range.low - start) / PI).floor();
        if !(turns.is_finite() && range.high <= start + (turns + 1.0) * PI) {
            return None;
        }
        let is_odd = turns.rem_euclid(2.0) == 1.0;
        let (inverse, is_mirrored, turns) = match function {
            Function::Sin => (Function::Asin, is_odd, turns),
            Function::Cos => (Function::Acos, is_odd, turns + f64::from(is_odd)),
            _ => (Function::Atan, false, turns),
        };
        let formulas = &mut self.system.formulas;
        let (offset, principal) = (formulas.constant(turns * PI), formulas.apply(inverse, value));
        Some(if is_mirrored {
            formulas.minus(offset, principal)
        } else {
            formulas.sum([offset, principal])
        })
    }

    /// The unknown, if `side == value` is linear in it, perhaps once a divisor is multiplied out.
    fn linear(&mut self, side: Formula, value: Formula) -> Option<Formula> {
        let (unknown, formulas) = (self.unknown, &mut self.system.formulas);
        let (mut residual, mut divisor) = (formulas.minus(side, value), None);
        if let Node::Binary(Binary::Divide, numerator, denominator) = *formulas.node(side)
            && formulas.mentions(denominator, unknown)
        {
            let product = formulas.add(Node::Binary(Binary::Multiply, value, denominator));
            (residual, divisor) = (formulas.minus(numerator, product), Some(denominator));
        }
        if !formulas.is_linear(residual, &[unknown]) {
            return None;
        }
        let (slope, offset) =
            (formulas.derivative(residual, unknown), formulas.at_zero(residual, &[unknown]));
        let offset = formulas.negate(offset);
        let solution = self.cofactor(offset, slope);
        if let Some(divisor) = divisor {
            self.actions.push(Action::Let(unknown, solution));
            self.require(divisor, Relation::NotEqual, 0.0, Fault::ZeroDivisor);
            return Some(self.system.formulas.variable(unknown));
        }
        Some(solution)
    }
}
