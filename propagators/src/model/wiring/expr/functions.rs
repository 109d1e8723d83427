//! The functions of numbers.

use super::arithmetic::{Arithmetic, add, binary, exact, scale, unary};
use super::partial::always_converts;
use super::{Expr, Operand, Operation, Precedence, Risk, Text};
use crate::model::wiring::number::Ratio;
use crate::{Binary, Cell, Convert, Number, Transcendental, Unary, Wiring};

/// `base` to the power `exponent`. `0^0` is 1, and a negative base needs a whole exponent.
pub fn pow<N: Number>(base: impl Operand<N>, exponent: impl Operand<N>) -> Expr<N> {
    let (base, exponent) = (base.into_expr(), exponent.into_expr());
    let whole = exact(&exponent).and_then(Ratio::as_integer);
    match whole.and_then(|whole| i32::try_from(whole).ok()) {
        None => binary(Binary::Power, base, exponent),
        // The base stays, as it must still be defined.
        Some(0) => add(Expr::constant(1), scale(0.into(), base)),
        Some(1) => base,
        Some(whole) => exact(&base)
            .and_then(|base| base.power(whole))
            .map_or_else(|| unary(Unary::Power(whole), base), Expr::constant),
    }
}

/// The sum of any number of terms; 0 for none.
pub fn sum<N: Number>(terms: impl IntoIterator<Item: Operand<N>>) -> Expr<N> {
    let mut terms: Vec<_> = terms.into_iter().map(Operand::into_expr).collect();
    if terms.len() > 1 {
        return Expr::operation(Arithmetic::Sum(terms));
    }
    terms.pop().unwrap_or_else(|| Expr::constant(0))
}

macro_rules! unary_functions {
    ($($(#[$doc:meta])* $name:ident: $Bound:ident = $operation:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name<N: $Bound>(operand: impl Operand<N>) -> Expr<N> {
            unary(Unary::$operation, operand.into_expr())
        }
    )*};
}

unary_functions! {
    /// The square root that is not negative, of a number that is not negative.
    sqrt: Number = Sqrt;
    /// The absolute value.
    abs: Number = Abs;
    /// `e` to the power `operand`.
    exp: Transcendental = Exp;
    /// The natural logarithm of a positive number.
    ln: Transcendental = Ln;
    /// The logarithm to base 10 of a positive number.
    log10: Transcendental = Log10;
    /// The sine of an angle in radians.
    sin: Transcendental = Sin;
    /// The cosine of an angle in radians.
    cos: Transcendental = Cos;
    /// The tangent of an angle in radians.
    tan: Transcendental = Tan;
    /// The angle in `[-π/2, π/2]` with this sine.
    asin: Transcendental = Asin;
    /// The angle in `[0, π]` with this cosine.
    acos: Transcendental = Acos;
    /// The angle in `(-π/2, π/2)` with this tangent.
    atan: Transcendental = Atan;
}

/// The lesser of two numbers.
pub fn min<N: Number>(left: impl Operand<N>, right: impl Operand<N>) -> Expr<N> {
    binary(Binary::Min, left.into_expr(), right.into_expr())
}

/// The greater of two numbers.
pub fn max<N: Number>(left: impl Operand<N>, right: impl Operand<N>) -> Expr<N> {
    binary(Binary::Max, left.into_expr(), right.into_expr())
}

/// The whole quotient of Euclidean division, whose remainder `%` is never negative.
pub fn div_floor<N: Number>(dividend: impl Operand<N>, divisor: impl Operand<N>) -> Expr<N> {
    binary(Binary::DivFloor, dividend.into_expr(), divisor.into_expr())
}

/// The same number as another kind, linked both ways. A [`Bool`](crate::Bool) is 0 or 1.
///
/// ```
/// use propagators::{Bool, Network, Real, expr};
///
/// let mut net = Network::new();
/// let (insured, price) = (net.cell::<Bool>("insured"), net.cell::<Real>("price"));
/// net.wire(|w| w.equate(price, 80 + 15 * expr::convert::<Bool, Real>(insured)))?;
/// net.set(price, 95)?;
/// assert_eq!(net.value(insured), Some(true));
/// # Ok::<(), propagators::Error>(())
/// ```
pub fn convert<From: Convert, To: Convert>(operand: impl Operand<From>) -> Expr<To> {
    let operand = operand.into_expr();
    match (&operand as &dyn std::any::Any).downcast_ref::<Expr<To>>() {
        Some(same_kind) => same_kind.clone(),
        None => Expr::operation(Converted(operand)),
    }
}

struct Converted<From: Convert>(Expr<From>);

impl<From: Convert, To: Convert> Operation<To> for Converted<From> {
    fn wire(&self, output: Cell<To>, wiring: &mut Wiring<'_>) {
        let input = wiring.lower(&self.0);
        wiring.wire_conversion(input, output);
    }

    fn render(&self, text: &mut Text<'_>) {
        text.nested(&self.0, Precedence::Atom);
        let path = std::any::type_name::<To>();
        text.push(format_args!(" as {}", path.rsplit("::").next().unwrap_or(path)));
    }

    fn precedence(&self) -> Precedence {
        Precedence::Power
    }

    fn risk(&self) -> Risk {
        if always_converts::<From, To>() { self.0.risk() } else { Risk::Undefined }
    }
}
