//! The equation language that `network!` and `rules!` share: tokens in, an [`Expr`] out.
//!
//! Call [`Input::configure`] once, walk its result with a [`Cursor`], and read each equation
//! with [`expression`]. Nothing here panics or stops at the first mistake: a mistake goes to the
//! [`Diagnostics`], and leaves a [`Reported`] or an [`ExprKind::Error`] behind.

mod ast;
mod configure;
mod cursor;
mod diagnostics;
mod fragment;
mod function;
mod number;
mod operand;
mod operators;
mod prepare;
mod source;

pub(crate) use ast::{Clause, Expr, ExprKind, Items, Operator, Path, Relation, Sign};
pub(crate) use configure::{Configured, Input, Position};
pub(crate) use cursor::Cursor;
pub(crate) use diagnostics::{Diagnostics, Parsed, Place, Reported, nearest};
pub(crate) use fragment::Fragment;
pub(crate) use function::Function;
pub(crate) use number::{Number, Ratio};
pub(crate) use operators::{condition, expression, items};
pub(crate) use prepare::{MAX_DEPTH, enclose, too_deep, too_deep_message};
pub(crate) use source::Source;
