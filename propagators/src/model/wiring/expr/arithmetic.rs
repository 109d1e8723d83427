//! The nodes of numeric expressions. Their builders fold exact constants and move constant factors
//! outward, so that `2*x*x` is twice a square.

use super::form::Form;
use super::native::{NumberSystem, number_system};
use super::{Expr, Operation, Precedence, Risk, Text, Truth, WireEquality, wire_comparison};
use crate::model::wiring::number::Ratio;
use crate::{Binary, Cell, Comparison, Constant, Number, Primitive, Unary, Wiring};

pub(super) enum Arithmetic<N: Number> {
    Sum(Vec<Expr<N>>),
    Difference(Expr<N>, Expr<N>),
    Scaled(Constant, Expr<N>),
    Unary(Unary, Expr<N>),
    Binary(Binary, Expr<N>, Expr<N>),
}

pub(super) fn exact<N: Number>(expr: &Expr<N>) -> Option<Ratio> {
    expr.as_constant()?.exact()
}

fn fold<N: Number>(
    left: &Expr<N>,
    right: &Expr<N>,
    combine: impl FnOnce(Ratio, Ratio) -> Option<Ratio>,
) -> Option<Expr<N>> {
    combine(exact(left)?, exact(right)?).map(Expr::constant)
}

pub(super) fn add<N: Number>(left: Expr<N>, right: Expr<N>) -> Expr<N> {
    fold(&left, &right, Ratio::plus)
        .unwrap_or_else(|| Expr::operation(Arithmetic::Sum(vec![left, right])))
}

pub(super) fn subtract<N: Number>(left: Expr<N>, right: Expr<N>) -> Expr<N> {
    fold(&left, &right, |left, right| left.plus(right.negated()))
        .unwrap_or_else(|| Expr::operation(Arithmetic::Difference(left, right)))
}

pub(super) fn negate<N: Number>(operand: Expr<N>) -> Expr<N> {
    scale(Ratio::MINUS_ONE.into(), operand)
}

pub(super) fn multiply<N: Number>(left: Expr<N>, right: Expr<N>) -> Expr<N> {
    if let Some(factor) = left.as_constant() {
        return scale(factor.clone(), right);
    }
    if let Some(factor) = right.as_constant() {
        return scale(factor.clone(), left);
    }
    let mut factors = Vec::new();
    let [left, right] = [left, right].map(|mut side| {
        // A few are enough for what people write, and a long product stays linear to build.
        for _ in 0..4 {
            let Some(Arithmetic::Scaled(factor, inner)) = side.as_operation() else { break };
            factors.push(factor.clone());
            side = inner.clone();
        }
        side
    });
    let core = if left.as_constant().or(right.as_constant()).is_some() {
        multiply(left, right)
    } else {
        binary(Binary::Product, left, right)
    };
    factors.into_iter().rev().fold(core, |product, factor| scale(factor, product))
}

pub(super) fn divide<N: Number>(left: Expr<N>, right: Expr<N>) -> Expr<N> {
    match exact(&right).and_then(Ratio::reciprocal) {
        Some(factor) => scale(factor.into(), left),
        None => binary(Binary::Quotient, left, right),
    }
}

pub(super) fn remainder<N: Number>(left: Expr<N>, right: Expr<N>) -> Expr<N> {
    binary(Binary::Remainder, left, right)
}

pub(super) fn scale<N: Number>(factor: Constant, operand: Expr<N>) -> Expr<N> {
    let times = |other: Option<Ratio>| factor.exact()?.times(other?);
    if let Some(product) = times(exact(&operand)) {
        return Expr::constant(product);
    }
    if let Some(Arithmetic::Scaled(inner_factor, inner)) = operand.as_operation()
        && let Some(product) = times(inner_factor.exact())
    {
        return Expr::operation(Arithmetic::Scaled(product.into(), inner.clone()));
    }
    Expr::operation(Arithmetic::Scaled(factor, operand))
}

pub(super) fn unary<N: Number>(operation: Unary, operand: Expr<N>) -> Expr<N> {
    Expr::operation(Arithmetic::Unary(operation, operand))
}

pub(super) fn binary<N: Number>(operation: Binary, left: Expr<N>, right: Expr<N>) -> Expr<N> {
    Expr::operation(Arithmetic::Binary(operation, left, right))
}

pub(super) fn has_fractions<N: Number>() -> bool {
    N::constant(&Constant::ratio(1, 2)).is_ok()
}

/// A sum or a multiple that is made with a fraction may not be a whole number.
fn constant_risk<N: Number>(constant: &Constant) -> Risk {
    let fits = constant.as_integer().is_some() || has_fractions::<N>();
    if fits { Risk::None } else { Risk::Undefined }
}

/// An `Interval` cannot overflow, as its ends may be infinite.
fn overflow<N: Number>() -> Risk {
    if number_system::<N>() == NumberSystem::Interval { Risk::None } else { Risk::Overflow }
}

fn term_risk<N: Number>(term: &Expr<N>) -> Risk {
    term.as_constant().map_or(term.risk(), constant_risk::<N>)
}

/// The risk of `operation` itself, whose second operand is `right`.
fn binary_risk<N: Number>(operation: Binary, right: &Expr<N>) -> Risk {
    let is_nonzero = || right.as_constant().is_some_and(|divisor| divisor.nearest() != 0.0);
    match operation {
        Binary::Min | Binary::Max => Risk::None,
        Binary::Product => overflow::<N>(),
        Binary::Remainder if is_nonzero() => Risk::None,
        Binary::DivFloor if is_nonzero() => overflow::<N>(),
        Binary::Quotient if is_nonzero() && has_fractions::<N>() => overflow::<N>(),
        Binary::Remainder | Binary::DivFloor | Binary::Quotient | Binary::Power => Risk::Undefined,
    }
}

fn unary_risk<N: Number>(operation: Unary) -> Risk {
    match operation {
        Unary::Sin | Unary::Cos | Unary::Atan => Risk::None,
        // The least `Int` has no absolute value that fits.
        Unary::Power(2..) | Unary::Exp | Unary::Abs => overflow::<N>(),
        _ => Risk::Undefined,
    }
}

/// Wires an equation between numbers with as few hidden cells as it can.
pub(crate) fn equate_numbers<N: Number>(left: &Expr<N>, right: &Expr<N>, wiring: &mut Wiring<'_>) {
    let is_function = |side: &Expr<N>| {
        side.link().is_some() && !side.as_operation().is_some_and(Arithmetic::is_linear)
    };
    for (function, other) in [(right, left), (left, right)] {
        if is_function(function) && (other.as_cell().is_some() || is_function(other)) {
            let output = wiring.lower(other);
            return wiring.lower_into(function, output);
        }
    }
    wire_comparison(left, Comparison::Equal, right, Truth::True, wiring);
}

impl<N: Number> Arithmetic<N> {
    pub fn is_linear(&self) -> bool {
        !matches!(self, Arithmetic::Unary(..) | Arithmetic::Binary(..))
    }
}

impl<N: Number> Operation<N> for Arithmetic<N> {
    fn wire(&self, result: Cell<N>, wiring: &mut Wiring<'_>) {
        match *self {
            Arithmetic::Unary(operation, ref operand) => {
                let operand = if operation.has_several_roots() {
                    wiring.lower_with_range(operand)
                } else {
                    wiring.lower(operand)
                };
                let operand = match unary_risk::<N>(operation) {
                    Risk::Undefined => wiring.safe_operand(operation, operand),
                    _ => operand,
                };
                wiring.wire_primitive(Primitive::Unary { operation, operand, result });
            }
            Arithmetic::Binary(operation, ref left, ref right) => {
                let risk = binary_risk(operation, right);
                let address = |side: &Expr<N>| side.link().map(super::link::Link::address);
                let [left, right] = if address(left).is_some() && address(left) == address(right) {
                    [wiring.lower_with_range(left); 2]
                } else {
                    [wiring.lower(left), wiring.lower(right)]
                };
                let [left, right] = match risk {
                    Risk::Undefined => wiring.safe_operands(operation, [left, right]),
                    _ => [left, right],
                };
                wiring.wire_primitive(if operation == Binary::Product && left == right {
                    Primitive::Unary { operation: Unary::Power(2), operand: left, result }
                } else {
                    Primitive::Binary { operation, left, right, result }
                });
            }
            _ => Form::define(result, self, wiring),
        }
    }

    fn render(&self, text: &mut Text<'_>) {
        use Precedence::{Atom, Power, Product, Sum};
        match self {
            Arithmetic::Sum(terms) => text.join(terms, " + ", Sum),
            Arithmetic::Difference(left, right) => text.infix(left, Sum, " - ", right, Product),
            Arithmetic::Scaled(factor, operand) => render_scaled(factor, operand, text),
            Arithmetic::Unary(operation @ Unary::Power(_), operand) => {
                text.nested(operand, Atom);
                text.push(operation);
            }
            Arithmetic::Unary(operation, operand) => text.call(operation, [operand]),
            Arithmetic::Binary(operation, left, right) => match operation {
                Binary::Product => text.infix(left, Product, "*", right, Power),
                Binary::Quotient => text.infix(left, Product, "/", right, Power),
                Binary::Remainder => text.infix(left, Product, " % ", right, Power),
                Binary::Power => text.infix(left, Atom, "^", right, Power),
                Binary::Min | Binary::Max | Binary::DivFloor => text.call(operation, [left, right]),
            },
        }
    }

    fn precedence(&self) -> Precedence {
        match self {
            Arithmetic::Sum(_) | Arithmetic::Difference(..) => Precedence::Sum,
            Arithmetic::Scaled(..)
            | Arithmetic::Binary(Binary::Product | Binary::Quotient | Binary::Remainder, ..) => {
                Precedence::Product
            }
            Arithmetic::Unary(Unary::Power(_), _) | Arithmetic::Binary(Binary::Power, ..) => {
                Precedence::Power
            }
            Arithmetic::Unary(..) | Arithmetic::Binary(..) => Precedence::Atom,
        }
    }

    fn risk(&self) -> Risk {
        match self {
            Arithmetic::Sum(terms) => terms.iter().map(term_risk).max().unwrap_or(Risk::None),
            Arithmetic::Difference(left, right) => term_risk(left).max(term_risk(right)),
            Arithmetic::Scaled(factor, operand) => operand.risk().max(constant_risk::<N>(factor)),
            Arithmetic::Unary(operation, operand) => {
                operand.risk().max(unary_risk::<N>(*operation))
            }
            Arithmetic::Binary(operation, left, right) => {
                Risk::among([left, right]).max(binary_risk(*operation, right))
            }
        }
    }

    fn wire_equality(&self) -> Option<WireEquality<N>> {
        Some(equate_numbers)
    }
}

fn render_scaled<N: Number>(factor: &Constant, operand: &Expr<N>, text: &mut Text<'_>) {
    let (numerator, denominator) = factor.as_ratio().unwrap_or((0, 1));
    let is_fraction = numerator.abs() == 1 || factor.to_string().contains('/');
    match numerator {
        1 => {}
        -1 => text.push('-'),
        _ if is_fraction => text.push(format_args!("{numerator}*")),
        _ => text.push(format_args!("{factor}*")),
    }
    let is_remainder =
        matches!(operand.as_operation(), Some(Arithmetic::Binary(Binary::Remainder, ..)));
    text.nested(operand, if is_remainder { Precedence::Power } else { Precedence::Product });
    if is_fraction && denominator != 1 {
        text.push(format_args!("/{denominator}"));
    }
}
