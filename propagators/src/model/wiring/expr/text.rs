use std::fmt::{Display, Write};

use super::Expr;
use super::tree::Node;
use crate::kernel::lattice::Described;
use crate::{Merge, Wiring};

/// Past this many bytes, the rest of an expression is written as `...`.
const MAX_LENGTH: usize = 240;

/// So is an operation that lies deeper than this.
const MAX_DEPTH: usize = 24;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Or,
    And,
    Relation,
    Sum,
    Product,
    Power,
    Atom,
}

/// The text of an expression, for a statement that came with none.
pub(crate) struct Text<'a> {
    output: String,
    depth: usize,
    names: Option<&'a Wiring<'a>>,
}

impl<'a> Text<'a> {
    pub fn write(names: Option<&'a Wiring<'a>>, write: impl FnOnce(&mut Self)) -> String {
        let mut text = Self { output: String::new(), depth: 0, names };
        write(&mut text);
        text.output
    }

    pub fn push(&mut self, piece: impl Display) {
        // A user's `describe` that fails only leaves the text short.
        let _ = write!(self.output, "{piece}");
    }

    pub fn operand<L: Merge>(&mut self, expr: &Expr<L>) {
        self.nested(expr, Precedence::Or);
    }

    /// Writes `expr`, in brackets if it binds less tightly than `context`.
    pub fn nested<L: Merge>(&mut self, expr: &Expr<L>, context: Precedence) {
        match &expr.0 {
            Node::Cell(cell) => match self.names {
                Some(wiring) => self.push(wiring.name(*cell)),
                None => self.push(format_args!("{cell:?}")),
            },
            Node::Content(content) => self.push(Described(content)),
            Node::Constant(constant, _) => {
                let spelling = constant.to_string();
                let is_compound = spelling.starts_with('-') || spelling.contains('/');
                self.bracketed(is_compound && context > Precedence::Product, |text| {
                    text.push(spelling)
                });
            }
            Node::Operation(_) if self.is_full() || self.depth == MAX_DEPTH => self.push("..."),
            Node::Operation(link) => {
                let operation = link.operation();
                self.depth += 1;
                self.bracketed(operation.precedence() < context, |text| operation.render(text));
                self.depth -= 1;
            }
        }
    }

    pub fn infix<A: Merge, B: Merge>(
        &mut self,
        left: &Expr<A>,
        left_context: Precedence,
        symbol: &str,
        right: &Expr<B>,
        right_context: Precedence,
    ) {
        self.nested(left, left_context);
        self.push(symbol);
        self.nested(right, right_context);
    }

    pub fn relation<L: Merge>(&mut self, left: &Expr<L>, symbol: &str, right: &Expr<L>) {
        self.infix(left, Precedence::Sum, symbol, right, Precedence::Sum);
    }

    pub fn join<'e, L: Merge>(
        &mut self,
        operands: impl IntoIterator<Item = &'e Expr<L>>,
        separator: &str,
        context: Precedence,
    ) {
        for (index, operand) in operands.into_iter().enumerate() {
            self.push(if index == 0 { "" } else { separator });
            if self.is_full() {
                return self.push("...");
            }
            self.nested(operand, context);
        }
    }

    pub fn call<'e, L: Merge>(
        &mut self,
        name: impl Display,
        arguments: impl IntoIterator<Item = &'e Expr<L>>,
    ) {
        self.push(name);
        self.bracketed(true, |text| text.join(arguments, ", ", Precedence::Or));
    }

    fn bracketed(&mut self, is_needed: bool, write: impl FnOnce(&mut Self)) {
        self.push(if is_needed { "(" } else { "" });
        write(self);
        self.push(if is_needed { ")" } else { "" });
    }

    fn is_full(&self) -> bool {
        self.output.len() > MAX_LENGTH
    }
}
