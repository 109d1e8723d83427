//! Derivatives, substitution and linearity.

use std::collections::HashMap;

use super::formula::{Binary, Formula, Formulas, Node, Variable};
use crate::equation::{Function, Relation, Sign};

impl Formulas {
    /// The derivative of `formula` by each of its parts, where that is not zero.
    fn slopes(&mut self, formula: Formula) -> Vec<(Formula, Formula)> {
        let [zero, one, minus_one] = [0.0, 1.0, -1.0].map(|value| self.constant(value));
        let either = |formulas: &mut Self, condition, yes, no| {
            let slopes = [(one, zero), (zero, one)]
                .map(|(a, b)| formulas.add(Node::Select(condition, a, b)));
            vec![(yes, slopes[0]), (no, slopes[1])]
        };
        match self.node(formula).clone() {
            Node::Sum(terms) => {
                let slope = |sign| if sign == Sign::Plus { one } else { minus_one };
                terms.into_iter().map(|(sign, term)| (term, slope(sign))).collect()
            }
            Node::Binary(Binary::Multiply, left, right) => vec![(left, right), (right, left)],
            Node::Binary(Binary::Divide, left, right) => {
                let ratio = self.over(formula, right);
                vec![(left, self.over(one, right)), (right, self.negate(ratio))]
            }
            Node::Binary(Binary::Power, base, exponent) => match self.value(exponent) {
                Some(degree) => {
                    let lower = self.power(base, degree - 1.0);
                    vec![(base, self.times(exponent, lower))]
                }
                None => {
                    // From the power itself, which saves computing another.
                    let (lower, log) = (self.over(formula, base), self.apply(Function::Ln, base));
                    vec![(base, self.times(exponent, lower)), (exponent, self.times(formula, log))]
                }
            },
            Node::Binary(Binary::OddRoot, radicand, degree) => {
                let divisor = self.times(degree, radicand);
                vec![(radicand, self.over(formula, divisor))]
            }
            Node::Binary(Binary::Remainder, left, right) => {
                let quotient = self.add(Node::Binary(Binary::DivFloor, left, right));
                vec![(left, one), (right, self.negate(quotient))]
            }
            Node::Binary(operator @ (Binary::Min | Binary::Max), left, right) => {
                let relation =
                    if operator == Binary::Min { Relation::AtMost } else { Relation::AtLeast };
                let is_left = self.add(Node::Compare(relation, left, right));
                either(self, is_left, left, right)
            }
            Node::Select(condition, yes, no) => either(self, condition, yes, no),
            Node::Unary(function, argument) => {
                vec![(argument, self.slope(function, argument, formula))]
            }
            _ => Vec::new(),
        }
    }

    fn slope(&mut self, function: Function, argument: Formula, value: Formula) -> Formula {
        let [one, minus_one] = [1.0, -1.0].map(|value| self.constant(value));
        let square = self.power(argument, 2.0);
        let (numerator, denominator) = match function {
            Function::Exp => (value, one),
            Function::Ln => (one, argument),
            Function::Log10 => (self.constant(std::f64::consts::LOG10_E), argument),
            Function::Sqrt => (self.constant(0.5), value),
            Function::Sin => (self.apply(Function::Cos, argument), one),
            Function::Cos => (self.apply(Function::Sin, argument), minus_one),
            Function::Tan => {
                let square = self.power(value, 2.0);
                (self.sum([one, square]), one)
            }
            Function::Asin | Function::Acos => {
                let rest = self.minus(one, square);
                (
                    if function == Function::Asin { one } else { minus_one },
                    self.apply(Function::Sqrt, rest),
                )
            }
            Function::Atan => (one, self.sum([one, square])),
            Function::Abs | Function::Min | Function::Max | Function::DivFloor => {
                let is_negative = self.compare_with(argument, Relation::Less, 0.0);
                (self.add(Node::Select(is_negative, minus_one, one)), one)
            }
        };
        self.over(numerator, denominator)
    }

    /// Rebuilds `root` from the bottom up; `rule` sees what its parts have become.
    fn rewrite(
        &mut self,
        root: Formula,
        mut rule: impl FnMut(&mut Self, Formula, &HashMap<Formula, Formula>) -> Formula,
    ) -> Formula {
        let mut done = HashMap::new();
        for formula in self.closure(&[root]) {
            let result = rule(self, formula, &done);
            done.insert(formula, result);
        }
        done[&root]
    }

    pub fn derivative(&mut self, root: Formula, by: Variable) -> Formula {
        self.rewrite(root, |formulas, formula, done| match *formulas.node(formula) {
            _ if !formulas.mentions(formula, by) => formulas.constant(0.0),
            Node::Variable(_) => formulas.constant(1.0),
            // Not a sum of products, since the arm that is not chosen may be undefined.
            Node::Select(condition, yes, no) => {
                formulas.add(Node::Select(condition, done[&yes], done[&no]))
            }
            _ => {
                let slopes = formulas.slopes(formula).into_iter();
                let terms: Vec<_> =
                    slopes.map(|(part, slope)| formulas.times(slope, done[&part])).collect();
                formulas.sum(terms)
            }
        })
    }

    /// `root` with each of `variables` at zero.
    pub fn at_zero(&mut self, root: Formula, variables: &[Variable]) -> Formula {
        let zero = self.constant(0.0);
        self.substituted(root, &variables.iter().map(|&variable| (variable, zero)).collect())
    }

    pub fn substituted(&mut self, root: Formula, values: &HashMap<Variable, Formula>) -> Formula {
        self.rewrite(root, |formulas, formula, done| match formulas.node(formula).clone() {
            Node::Variable(variable) if values.contains_key(&variable) => values[&variable],
            node => formulas.add(node.map(|part| done[&part])),
        })
    }

    /// Whether `root` is a constant plus multiples of `variables`.
    pub fn is_linear(&self, root: Formula, variables: &[Variable]) -> bool {
        let varies = |formula| variables.iter().any(|&variable| self.mentions(formula, variable));
        let mut parts = self.closure(&[root]).into_iter();
        parts.all(|formula| !varies(formula) || self.keeps_linear(formula, varies))
    }

    /// Whether the outermost operation of `formula` is linear in those of its parts that vary.
    pub fn keeps_linear(&self, formula: Formula, varies: impl Fn(Formula) -> bool) -> bool {
        match *self.node(formula) {
            Node::Variable(_) | Node::Sum(_) => true,
            Node::Binary(Binary::Multiply, left, right) => !(varies(left) && varies(right)),
            Node::Binary(Binary::Divide, _, fixed) | Node::Select(fixed, ..) => !varies(fixed),
            _ => false,
        }
    }
}
