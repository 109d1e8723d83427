//! Arithmetic on operands whose types the macro cannot see.

use super::probe::Element;
use crate::model::wiring::expr::{self, Operation, Text};
use crate::{Bool, Cell, Convert, Expr, Int, InvalidValue, Number, Operand, Wiring};

/// An operand of arithmetic on `N`. `How` is inferred, and only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot stand in arithmetic on `{N}`",
    label = "expected a plain number, or a cell of `{N}` or of `Bool`",
    note = "two kinds of number are linked with `as`, as in `n as Real`"
)]
pub trait Summand<N: Number, How> {
    fn into_number(self) -> Expr<N>;
}

pub enum AsItIs {}
pub enum Counted {}

#[diagnostic::do_not_recommend]
impl<N: Number, T: Operand<N>> Summand<N, AsItIs> for T {
    fn into_number(self) -> Expr<N> {
        self.into_expr()
    }
}

macro_rules! counted {
    ($($Truth:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<N: Number + Convert> Summand<N, Counted> for $Truth {
            fn into_number(self) -> Expr<N> {
                expr::convert::<Bool, N>(self)
            }
        }
    )*};
}

counted!(
    bool,
    &bool,
    Cell<Bool>,
    &Cell<Bool>,
    Expr<Bool>,
    &Expr<Bool>,
    Element<bool>,
    Element<Cell<Bool>>
);

/// A number as it is, or a truth value as 0 or 1.
pub fn number<N: Number, How>(operand: impl Summand<N, How>) -> Expr<N> {
    operand.into_number()
}

/// [`number`] for each item.
pub fn numbers<N: Number, How>(
    items: impl IntoIterator<Item: Summand<N, How>>,
) -> impl Iterator<Item = Expr<N>> {
    items.into_iter().map(number)
}

/// Holds for the type of an integer literal and a number kind. Where nothing else decides the kind,
/// rustc takes the literal for an `i32`, which leaves only `Int`.
pub trait OrInt {}

impl OrInt for (i32, Int) {}
impl<N> OrInt for (u8, N) {}

/// `operand`, as an `Int` unless it is inferred to be something else. `literal` must be `0`.
pub fn or_int<N: Number, I>(operand: impl Operand<N>, _literal: I) -> Expr<N>
where
    (I, N): OrInt,
{
    operand.into_expr()
}

/// `min` of a sequence.
pub fn least<N: Number>(items: impl IntoIterator<Item: Operand<N>>) -> Expr<N> {
    tournament("min", items.into_iter().map(Expr::of).collect(), expr::min)
}

/// `max` of a sequence.
pub fn greatest<N: Number>(items: impl IntoIterator<Item: Operand<N>>) -> Expr<N> {
    tournament("max", items.into_iter().map(Expr::of).collect(), expr::max)
}

/// Combines in pairs, so that a change to one item passes through few propagators.
fn tournament<N: Number>(
    name: &'static str,
    mut round: Vec<Expr<N>>,
    better: fn(Expr<N>, Expr<N>) -> Expr<N>,
) -> Expr<N> {
    while round.len() > 1 {
        let mut entrants = round.into_iter();
        round = Vec::new();
        while let Some(first) = entrants.next() {
            round.push(entrants.next().into_iter().fold(first, better));
        }
    }
    round.pop().unwrap_or_else(|| Expr::operation(OfNothing(name)))
}

/// The extreme of an empty sequence.
struct OfNothing(&'static str);

impl<N: Number> Operation<N> for OfNothing {
    fn wire(&self, _: Cell<N>, wiring: &mut Wiring<'_>) {
        wiring.fail(InvalidValue::new(format!("`{}` needs at least one value", self.0)));
    }

    fn render(&self, text: &mut Text<'_>) {
        text.push(self.0);
        text.push("([])");
    }
}
