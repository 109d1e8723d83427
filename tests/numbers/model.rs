//! Models written once, and worked out by a network, in plain floats and to 100 digits.

use std::ops::{Add, Div, Mul, Sub};

use dashu_float::DBig;
use propagators::{Cell, Expr, Network, Real, expr};

use crate::random::Random;

const DIGITS: usize = 100;

/// A formula over the cells of a model, which are known by number.
#[derive(Clone, Debug)]
pub enum Term {
    Cell(usize),
    Literal(f64),
    Binary(Operator, Box<[Term; 2]>),
    Sqrt(Box<Term>),
    Abs(Box<Term>),
    /// The second if the first is positive, and otherwise the third.
    IfPositive(Box<[Term; 3]>),
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {
        $(impl<T: Into<Term>> $name<T> for Term {
            type Output = Term;

            fn $method(self, other: T) -> Term {
                Term::Binary(Operator::$name, Box::new([self, other.into()]))
            }
        })*

        impl Operator {
            fn apply<T: $($name<Output = T> +)*>(self, left: T, right: T) -> T {
                match self { $(Self::$name => left.$method(right)),* }
            }
        }
    };
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl From<f64> for Term {
    fn from(literal: f64) -> Self {
        Self::Literal(literal)
    }
}

/// The decimal that a float prints as, which is what the person who typed it meant.
pub fn meant(float: f64) -> DBig {
    format!("{float:e}").parse::<DBig>().unwrap().with_precision(DIGITS).value()
}

/// The float itself, to far more digits than any error bound has.
pub fn precisely(float: f64) -> DBig {
    format!("{float:.60e}").parse::<DBig>().unwrap().with_precision(DIGITS).value()
}

pub fn nearest(number: &DBig) -> f64 {
    format!("{number:e}").parse().unwrap()
}

impl Term {
    pub fn sqrt(self) -> Self {
        Self::Sqrt(Box::new(self))
    }

    pub fn abs(self) -> Self {
        Self::Abs(Box::new(self))
    }

    pub fn if_positive(self, then: Self, otherwise: Self) -> Self {
        Self::IfPositive(Box::new([self, then, otherwise]))
    }

    /// `None` where it is undefined.
    fn truth(&self, cells: &[DBig]) -> Option<DBig> {
        Some(match self {
            Self::Cell(index) => cells[*index].clone(),
            Self::Literal(float) => meant(*float),
            Self::Binary(operator, operands) => {
                let (left, right) = (operands[0].truth(cells)?, operands[1].truth(cells)?);
                if matches!(operator, Operator::Div) && right == DBig::ZERO {
                    return None;
                }
                operator.apply(left, right)
            }
            Self::Sqrt(operand) => operand.truth(cells).filter(|x| *x >= DBig::ZERO)?.nth_root(2),
            Self::Abs(operand) => operand.truth(cells).map(|x| x.clone().max(-x))?,
            Self::IfPositive(parts) => {
                parts[if parts[0].truth(cells)? > DBig::ZERO { 1 } else { 2 }].truth(cells)?
            }
        })
    }

    fn plain(&self, cells: &[f64]) -> f64 {
        match self {
            Self::Cell(index) => cells[*index],
            Self::Literal(float) => *float,
            Self::Binary(operator, operands) => {
                operator.apply(operands[0].plain(cells), operands[1].plain(cells))
            }
            Self::Sqrt(operand) => operand.plain(cells).sqrt(),
            Self::Abs(operand) => operand.plain(cells).abs(),
            Self::IfPositive(parts) => {
                parts[if parts[0].plain(cells) > 0.0 { 1 } else { 2 }].plain(cells)
            }
        }
    }

    pub fn expr(&self, cells: &[Cell<Real>]) -> Expr<Real> {
        match self {
            Self::Cell(index) => Expr::of(cells[*index]),
            Self::Literal(float) => Expr::of(*float),
            Self::Binary(operator, operands) => {
                operator.apply(operands[0].expr(cells), operands[1].expr(cells))
            }
            Self::Sqrt(operand) => expr::sqrt(operand.expr(cells)),
            Self::Abs(operand) => expr::abs(operand.expr(cells)),
            Self::IfPositive(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| part.expr(cells));
                expr::select(expr::greater(test, 0), then, otherwise)
            }
        }
    }
}

/// One thing that a user says of a cell.
#[derive(Clone, Debug)]
pub enum Fact {
    Input(usize, f64),
    Equation(usize, Term),
}

/// Cells that are each an input or a formula of earlier ones.
#[derive(Debug, Default)]
pub struct Model {
    pub facts: Vec<Fact>,
}

impl Model {
    pub fn input(&mut self, value: f64) -> usize {
        self.facts.push(Fact::Input(self.facts.len(), value));
        self.facts.len() - 1
    }

    pub fn define(&mut self, formula: Term) -> usize {
        self.facts.push(Fact::Equation(self.facts.len(), formula));
        self.facts.len() - 1
    }

    /// The true value of each cell, up to the first that is undefined.
    pub fn truth(&self) -> Vec<DBig> {
        let mut values = Vec::new();
        for fact in &self.facts {
            match fact {
                Fact::Input(_, value) => values.push(meant(*value)),
                Fact::Equation(_, formula) => match formula.truth(&values) {
                    Some(value) => values.push(value),
                    None => break,
                },
            }
        }
        values
    }

    pub fn plain(&self) -> Vec<f64> {
        let mut values = Vec::new();
        for fact in &self.facts {
            values.push(match fact {
                Fact::Input(_, value) => *value,
                Fact::Equation(_, formula) => formula.plain(&values),
            });
        }
        values
    }

    /// A network with the cells, and none of the facts.
    pub fn blank(&self) -> (Network, Vec<Cell<Real>>) {
        let mut net = Network::new();
        let cells = net.wire(|w| w.cells("x", self.facts.len())).unwrap();
        (net, cells)
    }
}

/// States the facts in order, each run of equations in one call.
pub fn state(
    facts: &[Fact],
    net: &mut Network,
    cells: &[Cell<Real>],
) -> Result<(), propagators::Error> {
    for run in facts.chunk_by(|a, b| matches!((a, b), (Fact::Equation(..), Fact::Equation(..)))) {
        match run[0] {
            Fact::Input(cell, value) => net.set(cells[cell], value)?,
            Fact::Equation(..) => net.wire(|w| {
                for fact in run {
                    if let Fact::Equation(cell, formula) = fact {
                        w.equate(cells[*cell], formula.expr(cells));
                    }
                }
            })?,
        }
    }
    Ok(())
}

/// Whether the bound and the range of `content` both hold `truth`. The margin is the oracle's own error.
pub fn encloses(content: &Real, truth: &DBig) -> bool {
    let margin = content.error_bound().map_or(0.0, |_| nearest(truth).abs() * 1e-50);
    let is_within = |lo: f64, hi: f64| {
        (lo.is_infinite() || precisely(lo) - precisely(margin) <= *truth)
            && (hi.is_infinite() || *truth <= precisely(hi) + precisely(margin))
    };
    let is_near =
        |(value, error): (f64, f64)| nearest(&(precisely(value) - truth)).abs() <= error + margin;
    is_within(content.lo(), content.hi())
        && content.value().zip(content.error_bound()).is_none_or(is_near)
}

/// How many rounds a random test makes: `usual`, times `PROPAGATORS_TRIALS` if that is set.
pub fn trials(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("PROPAGATORS_TRIALS").map_or(1, |times| times.parse().unwrap())
}

impl Random {
    /// A decimal of four digits between `lo` and `hi`.
    pub fn decimal(&mut self, lo: f64, hi: f64) -> f64 {
        let value = lo + (hi - lo) * self.below(1 << 30) as f64 / f64::from(1 << 30);
        format!("{value:.3e}").parse().unwrap()
    }

    /// A power of ten from 1e-15 to 1e15.
    pub fn scale(&mut self) -> f64 {
        format!("1e{}", self.below(31) as i32 - 15).parse().unwrap()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }
}
