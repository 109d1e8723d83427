use std::any::type_name;
use std::fmt::Display;

use super::{Binary, Comparison, Constant, Primitive, Unary};
use crate::model::wiring::expr::{self, Expr, Truth};
use crate::{Contradiction, InvalidValue, Merge, Merged, Wiring};

/// A lattice of information about a number, whose cells can be used in equations.
///
/// Each method works on contents, and must be *sound*: its result allows every value that can come
/// from values that its arguments allow. It must also be monotone. It may be as coarse as it likes,
/// down to [`Merge::nothing`]. The four required methods give `+`, `-`, `*`, whole powers and `==`.
/// Any other operation is an error until the method that narrows it is overridden.
///
/// ```
/// use propagators::{Constant, Contradiction, InvalidValue, Merge, Merged, Network, Number};
///
/// /// Whether a whole number is odd, if that is known.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Odd(Option<bool>);
/// # impl Merge for Odd {
/// #     fn nothing() -> Self { Odd(None) }
/// #     fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
/// #         match (self.0, other.0) {
/// #             (None, Some(_)) => Ok(Merged::Refined(other.clone())),
/// #             (Some(a), Some(b)) if a != b => Err(Contradiction::new()),
/// #             _ => Ok(Merged::Same),
/// #         }
/// #     }
/// # }
///
/// impl Number for Odd {
///     fn constant(value: &Constant) -> Result<Self, InvalidValue> {
///         let whole = value.as_integer().ok_or(InvalidValue::new("a fraction has no parity"))?;
///         Ok(Odd(Some(whole % 2 != 0)))
///     }
///     fn sum(&self, other: &Self) -> Result<Self, Contradiction> {
///         Ok(Odd(self.0.zip(other.0).map(|(a, b)| a != b)))
///     }
///     fn negation(&self) -> Result<Self, Contradiction> {
///         Ok(self.clone())
///     }
///     fn product(&self, other: &Self) -> Result<Self, Contradiction> {
///         Ok(Odd(if self.0 == Some(false) { self.0 } else if other.0 == Some(true) { self.0 }
///             else { other.0.filter(|odd| !odd) }))
///     }
/// }
///
/// let mut net = Network::new();
/// let (x, y) = (net.cell::<Odd>("x"), net.cell::<Odd>("y"));
/// net.wire(|w| w.equate(y, 2 * x + 1))?;
/// assert_eq!(net.content(y), &Odd(Some(true)));
/// # Ok::<(), propagators::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no arithmetic: it does not implement `Number`",
    label = "this needs a kind of number",
    note = "use `Real`, `Rational`, `Interval` or `Int`, or implement `Number` for a lattice of your own"
)]
pub trait Number: Merge {
    /// What the lattice can say of one finite number.
    ///
    /// # Errors
    ///
    /// When the number is none of the lattice's, as a fraction is no whole number.
    fn constant(value: &Constant) -> Result<Self, InvalidValue>;

    /// What is known of `a + b`.
    ///
    /// # Errors
    ///
    /// [`Contradiction::limit`] when the result is too large to hold.
    fn sum(&self, other: &Self) -> Result<Self, Contradiction>;

    /// What is known of `-a`.
    ///
    /// # Errors
    ///
    /// As for [`Number::sum`].
    fn negation(&self) -> Result<Self, Contradiction>;

    /// What is known of `a * b`.
    ///
    /// # Errors
    ///
    /// As for [`Number::sum`].
    fn product(&self, other: &Self) -> Result<Self, Contradiction>;

    /// What is known of `x`, given that `factor * x` is `self`. By default nothing, so that
    /// products run forwards only.
    ///
    /// # Errors
    ///
    /// When there is no such `x`.
    fn other_factor(&self, factor: &Self) -> Result<Self, Contradiction> {
        let _ = factor;
        Ok(Self::nothing())
    }

    /// What is known of `self`, given that it stands in `relation` to zero. The result is merged
    /// with `self`. The default knows [`Comparison::Equal`] alone.
    ///
    /// # Errors
    ///
    /// When the relation cannot hold; [`Contradiction::limit`] when the lattice lacks it.
    fn narrow_relation(&self, relation: Comparison) -> Result<Self, Contradiction> {
        match relation {
            Comparison::Equal => whole(0),
            _ => Err(lacks::<Self>(relation)),
        }
    }

    /// What is known of `[operand, result]`, given that `result` is `operation(operand)`. Each is
    /// merged into its cell. The default knows positive whole powers, forwards.
    ///
    /// # Errors
    ///
    /// When no values fit; [`Contradiction::limit`] when the lattice lacks the operation.
    fn narrow_unary(
        operation: Unary,
        operand: &Self,
        result: &Self,
    ) -> Result<[Self; 2], Contradiction> {
        let _ = result;
        match operation {
            Unary::Power(exponent @ 1..) => {
                let mut power = operand.clone();
                for bit in (0..exponent.ilog2()).rev() {
                    power = power.product(&power)?;
                    if exponent >> bit & 1 == 1 {
                        power = power.product(operand)?;
                    }
                }
                Ok([Self::nothing(), power])
            }
            _ => Err(lacks::<Self>(operation)),
        }
    }

    /// What is known of `[left, right, result]`, given that `result` is `operation(left, right)`.
    /// Each is merged into its cell. The default knows products and, where
    /// [`Number::narrow_relation`] knows `!=`, quotients.
    ///
    /// # Errors
    ///
    /// When no values fit; [`Contradiction::limit`] when the lattice lacks the operation.
    fn narrow_binary(
        operation: Binary,
        left: &Self,
        right: &Self,
        result: &Self,
    ) -> Result<[Self; 3], Contradiction> {
        match operation {
            Binary::Product => {
                Ok([result.other_factor(right)?, result.other_factor(left)?, left.product(right)?])
            }
            Binary::Quotient => {
                let divisor =
                    narrowed(right, Comparison::NotEqual).map_err(|cause| match cause {
                        cause if cause.is_limit() => lacks::<Self>(operation),
                        _ => Contradiction::because("division by zero"),
                    })?;
                let factor = divisor.merge(&left.other_factor(result)?)?.or_keep(&divisor);
                Ok([result.product(&divisor)?, factor, left.other_factor(&divisor)?])
            }
            _ => Err(lacks::<Self>(operation)),
        }
    }

    /// The content that allows exactly what one or another of `values` allows, if there is one.
    /// It lets `x in [1, 3, 5]` narrow `x` at once.
    fn any_of(values: &[Self]) -> Option<Self> {
        let _ = values;
        None
    }

    /// Adds the propagators for one primitive relation. Override it to install faster or stronger
    /// ones, and pass the other primitives on to [`Primitive::wire_default`].
    fn wire(primitive: Primitive<Self>, wiring: &mut Wiring<'_>) {
        primitive.wire_default(wiring);
    }
}

/// A kind of number that has `exp`, `ln`, `log10` and the trigonometric functions.
///
/// They reach the lattice through [`Number::narrow_unary`] or [`Number::wire`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no exponentials, logarithms or trigonometric functions",
    label = "the result would not be a `{Self}`",
    note = "use `Real` or `Interval` cells, or convert with `as Real`"
)]
pub trait Transcendental: Number {}

/// A lattice whose cells can be compared with `!=`, and whose `==` can be used as a
/// [`Bool`](crate::Bool). Every [`Number`] is one.
#[diagnostic::on_unimplemented(
    message = "cells of `{Self}` cannot be compared: it does not implement `Comparable`",
    label = "`!=`, `in [..]`, and `==` as an operand need `Comparable`",
    note = "for a plain enum, add `#[derive(Finite)]` and use cells of `Set<_>`"
)]
pub trait Comparable: Merge {
    /// Narrows `self`, given that its value differs from that of `other`.
    ///
    /// # Errors
    ///
    /// When both are the same one value.
    fn excluding(&self, other: &Self) -> Result<Merged<Self>, Contradiction>;

    /// The content that allows exactly what one or another of `values` allows, if there is one.
    fn covering(values: &[Self]) -> Option<Self> {
        let _ = values;
        None
    }

    #[doc(hidden)]
    fn wire_equality(left: &Expr<Self>, right: &Expr<Self>, truth: Truth, wiring: &mut Wiring<'_>) {
        expr::wire_equality(left, right, truth, wiring);
    }
}

impl<N: Number> Comparable for N {
    fn excluding(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        narrowed(&self.sum(&other.negation()?)?, Comparison::NotEqual).map(|_| Merged::Same)
    }

    fn covering(values: &[Self]) -> Option<Self> {
        N::any_of(values)
    }

    fn wire_equality(left: &Expr<Self>, right: &Expr<Self>, truth: Truth, wiring: &mut Wiring<'_>) {
        expr::wire_comparison(left, Comparison::Equal, right, truth, wiring);
    }
}

/// `content`, together with the fact that it stands in `relation` to zero.
pub(super) fn narrowed<N: Number>(content: &N, relation: Comparison) -> Result<N, Contradiction> {
    Ok(content.merge(&content.narrow_relation(relation)?)?.or_keep(content))
}

pub(super) fn whole<N: Number>(value: i64) -> Result<N, Contradiction> {
    N::constant(&value.into()).map_err(|cause| Contradiction::limit(cause.to_string()))
}

fn lacks<N>(operation: impl Display) -> Contradiction {
    Contradiction::limit(format!("`{}` does not implement `{operation}`", type_name::<N>()))
}
