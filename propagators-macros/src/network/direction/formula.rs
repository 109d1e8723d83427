//! Arithmetic on floats, with equal subexpressions stored once.

use std::collections::HashMap;
use std::rc::Rc;

use crate::equation::{Function, Relation, Sign};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Variable(pub usize);

/// An index into [`Formulas`]. A formula's parts have smaller ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Formula(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// The bits of a float.
    Constant(u64),
    Variable(Variable),
    Sum(Vec<(Sign, Formula)>),
    Binary(Binary, Formula, Formula),
    /// One of the functions of one argument.
    Unary(Function, Formula),
    /// A condition and two arms.
    Select(Formula, Formula, Formula),
    Compare(Relation, Formula, Formula),
    Not(Formula),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    Multiply,
    Divide,
    Power,
    /// The real root of an odd degree, which keeps the sign.
    OddRoot,
    Remainder,
    DivFloor,
    Min,
    Max,
}

impl Node {
    pub fn parts(&self) -> Vec<Formula> {
        let mut parts = Vec::new();
        self.clone().map(|part| {
            parts.push(part);
            part
        });
        parts
    }

    pub fn map(self, mut change: impl FnMut(Formula) -> Formula) -> Self {
        match self {
            Self::Constant(_) | Self::Variable(_) => self,
            Self::Sum(terms) => {
                Self::Sum(terms.into_iter().map(|(sign, term)| (sign, change(term))).collect())
            }
            Self::Binary(operator, left, right) => {
                Self::Binary(operator, change(left), change(right))
            }
            Self::Unary(function, argument) => Self::Unary(function, change(argument)),
            Self::Select(condition, yes, no) => {
                Self::Select(change(condition), change(yes), change(no))
            }
            Self::Compare(relation, left, right) => {
                Self::Compare(relation, change(left), change(right))
            }
            Self::Not(inner) => Self::Not(change(inner)),
            Self::All(parts) => Self::All(parts.into_iter().map(change).collect()),
            Self::Any(parts) => Self::Any(parts.into_iter().map(change).collect()),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Formulas {
    /// Each with the variables in it, in order.
    nodes: Vec<(Node, Rc<[Variable]>)>,
    known: HashMap<Node, Formula>,
}

impl Formulas {
    pub fn node(&self, formula: Formula) -> &Node {
        &self.nodes[formula.0].0
    }

    pub fn variables(&self, formula: Formula) -> &[Variable] {
        &self.nodes[formula.0].1
    }

    pub fn mentions(&self, formula: Formula, variable: Variable) -> bool {
        self.variables(formula).binary_search(&variable).is_ok()
    }

    pub fn value(&self, formula: Formula) -> Option<f64> {
        match self.node(formula) {
            Node::Constant(bits) => Some(f64::from_bits(*bits)),
            _ => None,
        }
    }

    /// The roots and all their parts, parts first.
    pub fn closure(&self, roots: &[Formula]) -> Vec<Formula> {
        let (mut seen, mut open) = (std::collections::BTreeSet::new(), roots.to_vec());
        while let Some(formula) = open.pop() {
            if seen.insert(formula) {
                open.extend(self.node(formula).parts());
            }
        }
        seen.into_iter().collect()
    }

    /// Stores `node`, after dropping what changes neither its value nor where it is defined.
    pub fn add(&mut self, mut node: Node) -> Formula {
        let is = |formula, value| self.value(formula) == Some(value);
        match &mut node {
            Node::Sum(terms) => {
                terms.retain(|&(_, term)| !is(term, 0.0));
                match terms[..] {
                    [] => return self.constant(0.0),
                    [(Sign::Plus, only)] => return only,
                    [(Sign::Minus, only)] => match self.node(only) {
                        Node::Constant(bits) => return self.constant(-f64::from_bits(*bits)),
                        Node::Sum(inner) if matches!(inner[..], [(Sign::Minus, _)]) => {
                            return inner[0].1;
                        }
                        _ => {}
                    },
                    _ => {}
                }
            }
            Node::Binary(Binary::Multiply, one, other) if is(*one, 1.0) => return *other,
            Node::Binary(Binary::Multiply | Binary::Divide | Binary::Power, other, one)
                if is(*one, 1.0) =>
            {
                return *other;
            }
            _ => {}
        }
        if let Some(&formula) = self.known.get(&node) {
            return formula;
        }
        let parts = node.parts();
        let mut variables: Vec<_> =
            parts.iter().flat_map(|&part| self.variables(part)).copied().collect();
        if let Node::Variable(variable) = node {
            variables.push(variable);
        }
        variables.sort_unstable();
        variables.dedup();
        let formula = Formula(self.nodes.len());
        self.known.insert(node.clone(), formula);
        self.nodes.push((node, variables.into()));
        formula
    }

    pub fn constant(&mut self, value: f64) -> Formula {
        self.add(Node::Constant((value + 0.0).to_bits()))
    }

    pub fn variable(&mut self, variable: Variable) -> Formula {
        self.add(Node::Variable(variable))
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Formula>) -> Formula {
        self.add(Node::Sum(terms.into_iter().map(|term| (Sign::Plus, term)).collect()))
    }

    pub fn minus(&mut self, left: Formula, right: Formula) -> Formula {
        self.add(Node::Sum(vec![(Sign::Plus, left), (Sign::Minus, right)]))
    }

    pub fn negate(&mut self, inner: Formula) -> Formula {
        self.add(Node::Sum(vec![(Sign::Minus, inner)]))
    }

    /// A product for calculus, in which a zero factor makes the other irrelevant.
    pub fn times(&mut self, left: Formula, right: Formula) -> Formula {
        let zero = [left, right].into_iter().find(|&factor| self.value(factor) == Some(0.0));
        match (zero, self.value(left), self.value(right)) {
            (Some(zero), ..) => zero,
            (_, Some(-1.0), _) => self.negate(right),
            (_, _, Some(-1.0)) => self.negate(left),
            _ => self.add(Node::Binary(Binary::Multiply, left, right)),
        }
    }

    pub fn over(&mut self, left: Formula, right: Formula) -> Formula {
        self.add(Node::Binary(Binary::Divide, left, right))
    }

    pub fn power(&mut self, base: Formula, exponent: f64) -> Formula {
        let exponent = self.constant(exponent);
        self.add(Node::Binary(Binary::Power, base, exponent))
    }

    pub fn apply(&mut self, function: Function, argument: Formula) -> Formula {
        self.add(Node::Unary(function, argument))
    }

    pub fn compare_with(&mut self, left: Formula, relation: Relation, right: f64) -> Formula {
        let right = self.constant(right);
        self.add(Node::Compare(relation, left, right))
    }
}
