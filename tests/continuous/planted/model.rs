//! A model as a list of facts, which can be given to a network in any order.

use propagators::expr::Operand;
use propagators::number::Transcendental;
use propagators::prelude::*;
use propagators::{Constant, Error, Expr};

use crate::random::Random;

/// `Real` or `Interval`.
pub trait Kind: Transcendental + Split {
    const IS_ONE_NUMBER: bool;

    /// What it shows, and the least and the greatest that it may be.
    fn read(&self) -> Option<(f64, [f64; 2])>;
}

impl Kind for Real {
    const IS_ONE_NUMBER: bool = true;

    fn read(&self) -> Option<(f64, [f64; 2])> {
        // A large bound around zero, as on a double root in large units, hides the value.
        let is_about_zero = self.to_string().contains('±') && self.lo() < 0.0 && self.hi() > 0.0;
        Some((self.value().or(is_about_zero.then(|| self.hi()))?, [self.lo(), self.hi()]))
    }
}

impl Kind for Interval {
    const IS_ONE_NUMBER: bool = false;

    fn read(&self) -> Option<(f64, [f64; 2])> {
        Some((self.midpoint()?, [self.lo(), self.hi()]))
    }
}

enum Fact<N: Kind> {
    Equal(Expr<N>, Expr<N>),
    Holds(Expr<Bool>),
    Input(Cell<N>, Constant),
}

pub struct Model<N: Kind> {
    pub net: Network,
    pub random: Random,
    facts: Vec<Fact<N>>,
    /// The cells that are asked for, and the size of each.
    pub unknowns: Vec<(Cell<N>, f64)>,
    /// Every solution, in units of those sizes.
    pub roots: Vec<Vec<f64>>,
    /// Some root is multiple, and so has only half of its digits.
    pub is_degenerate: bool,
    /// Several unknowns have no range, so a search meets numbers that overflow.
    pub is_endless: bool,
    /// From the constant up, a polynomial in the one unknown that changes sign at each simple root.
    pub polynomial: Vec<f64>,
}

impl<N: Kind> Model<N> {
    pub fn new(seed: u64) -> Self {
        let mut random = Random(seed);
        random.below(2);
        let (facts, unknowns, roots, polynomial) = Default::default();
        Self {
            net: Network::new(),
            random,
            facts,
            unknowns,
            roots,
            is_degenerate: false,
            is_endless: false,
            polynomial,
        }
    }

    pub fn flip(&mut self) -> bool {
        self.random.below(2) == 0
    }

    /// From 1e-15 to 1e15.
    pub fn scale(&mut self) -> f64 {
        format!("1e{}", self.random.below(31) as i32 - 15).parse().unwrap()
    }

    /// A short decimal, or a float that has been computed.
    pub fn between(&mut self, lo: f64, hi: f64) -> f64 {
        let share = (1 + self.random.below(98)) as f64 / 100.0;
        let value = lo + (hi - lo) * share;
        if self.flip() {
            (value * 1e3).round() / 1e3
        } else {
            value + (hi - lo) * share.sin() / 101.0
        }
    }

    /// Numbers in -6 to 6 that are well apart, in no order. One may be zero.
    pub fn apart(&mut self, count: usize) -> Vec<f64> {
        let mut slots: Vec<_> = (-6..6).collect();
        let mut draw = |_| match f64::from(slots.swap_remove(self.random.below(slots.len()))) {
            0.0 if self.flip() => 0.0,
            slot => self.between(slot + 0.2, slot + 0.8),
        };
        (0..count).map(&mut draw).collect()
    }

    /// A float, a decimal, or a cell that is set to one of those.
    pub fn number(&mut self, value: f64) -> Expr<N> {
        let text = format!("{value:e}");
        let is_decimal = text.len() < 12 && self.flip();
        let constant = if is_decimal { Constant::decimal(&text) } else { value.into() };
        if self.flip() {
            return constant.into_expr();
        }
        let cell = self.net.cell("given");
        self.facts.push(Fact::Input(cell, constant));
        cell.into_expr()
    }

    pub fn unknown(&mut self, size: f64) -> Cell<N> {
        let cell = self.net.cell("unknown");
        self.unknowns.push((cell, size));
        cell
    }

    pub fn confine(&mut self, cell: Cell<N>, lo: f64, hi: f64) {
        self.require(propagators::expr::at_least(cell, lo));
        self.require(propagators::expr::at_most(cell, hi));
    }

    /// Sometimes gives an expression a cell and a statement of its own.
    pub fn name(&mut self, expr: Expr<N>) -> Expr<N> {
        if self.flip() {
            return expr;
        }
        let cell = self.net.cell::<N>("step");
        self.equate(cell, expr);
        cell.into_expr()
    }

    pub fn equate(&mut self, left: impl Operand<N>, right: impl Operand<N>) {
        self.facts.push(Fact::Equal(left.into_expr(), right.into_expr()));
    }

    pub fn require(&mut self, condition: Expr<Bool>) {
        self.facts.push(Fact::Holds(condition));
    }

    /// Gives the network the facts, one call each.
    pub fn tell(&mut self, order: &mut Random) -> Result<(), Error> {
        while !self.facts.is_empty() {
            match self.facts.swap_remove(order.below(self.facts.len())) {
                Fact::Equal(left, right) => self.net.wire(|w| w.equate(left, right))?,
                Fact::Holds(condition) => self.net.wire(|w| w.require(condition))?,
                Fact::Input(cell, value) => self.net.set(cell, value)?,
            }
        }
        Ok(())
    }
}
