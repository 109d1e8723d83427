//! Expression trees, and their lowering to propagators.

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
mod native;
mod operand;
mod operators;
mod option;
mod partial;
mod select;
mod set_equality;
mod text;
mod tree;
mod wiring;

pub(crate) use arithmetic::equate_numbers;
pub(crate) use comparison::wire_comparison;
pub use comparison::{at_least, at_most, greater, less};
pub(crate) use equality::{Same, wire_equality};
pub use equality::{equal, not_equal};
pub use functions::{
    abs, acos, asin, atan, convert, cos, div_floor, exp, ln, log10, max, min, pow, sin, sqrt, sum,
    tan,
};
pub(crate) use guard::Risk;
pub(crate) use logic::{Truth, equate_booleans, known, literal};
pub use logic::{all, any, implies, not};
pub(crate) use lowering::Lowering;
pub use membership::one_of;
pub(crate) use native::{Native, NumberSystem, WireEquality};
pub use operand::Operand;
pub use select::select;
pub(crate) use text::{Precedence, Text};
pub use tree::Expr;
pub(crate) use tree::Operation;
