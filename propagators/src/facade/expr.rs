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

pub use crate::model::int::element::element;
pub use crate::model::wiring::expr::*;
