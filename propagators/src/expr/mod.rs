//! Expressions over cells, for building networks at run time.
//!
//! Cells and [`Expr`]s have the operators `+ - * / %` and `! & |`, and this module has the rest.
//! An expression does nothing until it is given to [`Wiring::equate`](crate::Wiring::equate) or
//! [`Wiring::require`](crate::Wiring::require), and then it runs in every direction.
//!
//! ```
//! use propagators::{Network, Real, expr};
//!
//! let mut net = Network::new();
//! let [a, b, c] = ["a", "b", "c"].map(|name| net.cell::<Real>(name));
//! net.wire(|w| {
//!     w.equate(c, expr::sqrt(a * a + b * b));
//!     w.require(expr::at_least(b, 0));
//! })?;
//! net.set(a, 3)?;
//! net.set(c, 5)?;
//! assert_eq!(net.value(b), Some(4.0));
//! # Ok::<(), propagators::Error>(())
//! ```

mod arithmetic;
mod attempt;
mod coefficient;
mod comparison;
mod equality;
mod form;
mod functions;
mod guard;
mod link;
pub(crate) mod logic;
mod lowering;
mod membership;
mod operand;
mod operators;
mod partial;
mod select;
mod text;
mod tree;
mod wiring;

pub(crate) use arithmetic::equate_numbers;
pub(crate) use comparison::wire_comparison;
pub use comparison::{at_least, at_most, greater, less};
pub(crate) use equality::wire_equality;
pub use equality::{equal, not_equal};
pub use functions::{
    abs, acos, asin, atan, convert, cos, div_floor, exp, ln, log10, max, min, pow, sin, sqrt, sum,
    tan,
};
pub(crate) use guard::Risk;
pub(crate) use logic::{Truth, equate_booleans, known, literal};
pub use logic::{all, any, implies, not};
pub(crate) use lowering::{Equator, Lowering};
pub use membership::one_of;
pub use operand::Operand;
pub use select::select;
pub(crate) use select::switched_together;
pub(crate) use text::{Precedence, Text};
pub use tree::Expr;
pub(crate) use tree::Operation;

pub use crate::int::element::element;
