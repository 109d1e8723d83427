//! The order relations between numbers.

use super::form::Form;
use super::logic::{Condition, condition};
use super::{Expr, Operand, Risk, Text, Truth};
use crate::{Bool, Comparison, Number, Wiring};

/// `left < right`.
pub fn less<N: Number>(left: impl Operand<N>, right: impl Operand<N>) -> Expr<Bool> {
    condition(Order(left.into_expr(), Direction::Less, right.into_expr()))
}

/// `left <= right`.
pub fn at_most<N: Number>(left: impl Operand<N>, right: impl Operand<N>) -> Expr<Bool> {
    condition(Order(left.into_expr(), Direction::AtMost, right.into_expr()))
}

/// `left > right`.
pub fn greater<N: Number>(left: impl Operand<N>, right: impl Operand<N>) -> Expr<Bool> {
    condition(Order(left.into_expr(), Direction::Greater, right.into_expr()))
}

/// `left >= right`.
pub fn at_least<N: Number>(left: impl Operand<N>, right: impl Operand<N>) -> Expr<Bool> {
    condition(Order(left.into_expr(), Direction::AtLeast, right.into_expr()))
}

enum Direction {
    Less,
    AtMost,
    Greater,
    AtLeast,
}

struct Order<N: Number>(Expr<N>, Direction, Expr<N>);

impl<N: Number> Condition for Order<N> {
    fn wire(&self, truth: Truth, wiring: &mut Wiring<'_>) {
        let Order(left, direction, right) = self;
        match direction {
            Direction::Less => wire_comparison(left, Comparison::Less, right, truth, wiring),
            Direction::AtMost => wire_comparison(left, Comparison::AtMost, right, truth, wiring),
            Direction::Greater => wire_comparison(right, Comparison::Less, left, truth, wiring),
            Direction::AtLeast => wire_comparison(right, Comparison::AtMost, left, truth, wiring),
        }
    }

    fn render(&self, text: &mut Text<'_>) {
        let symbol = match self.1 {
            Direction::Less => " < ",
            Direction::AtMost => " <= ",
            Direction::Greater => " > ",
            Direction::AtLeast => " >= ",
        };
        text.relation(&self.0, symbol, &self.2);
    }

    fn risk(&self) -> Risk {
        Risk::among([&self.0, &self.2])
    }
}

/// Makes `truth` say whether `left - right` stands in `relation` to zero.
pub(crate) fn wire_comparison<N: Number>(
    left: &Expr<N>,
    relation: Comparison,
    right: &Expr<N>,
    truth: Truth,
    wiring: &mut Wiring<'_>,
) {
    match truth {
        Truth::True => Form::compare([left, right], relation, None, wiring),
        Truth::False => Form::compare([right, left], relation.opposite(), None, wiring),
        Truth::Cell(cell) => Form::compare([left, right], relation, Some(cell), wiring),
    }
}
