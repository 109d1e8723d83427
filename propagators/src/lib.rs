//! Write a relation once, as an equation, and run it in every direction, on partial information,
//! with a reason for every answer.
//!
//! ```
//! use propagators::prelude::*;
//!
//! let mut net = Network::new();
//! let t = network!(net, {
//!     let c, f: Real;
//!     9*c == 5*(f - 32);
//! })?;
//!
//! net.set(t.c, 25)?;
//! assert_eq!(net.value(t.f), Some(77.0));
//!
//! let error = net.set(t.f, 212).unwrap_err();
//! assert!(error.to_string().starts_with("f cannot be both 77 and 212"));
//!
//! net.forget(t.c)?;
//! net.set(t.f, 212)?;
//! assert_eq!(net.value(t.c), Some(100.0));
//! # Ok::<(), propagators::Error>(())
//! ```
//!
//! # The model
//!
//! A [`Cell`] gathers what is known of one value. Its content is a lattice, a type that implements
//! [`Merge`](trait@Merge), so it only gets more precise. A [`Propagator`] is a stateless rule that
//! reads cells and tells cells, and [`network!`] makes them from equations. A [`Network`] runs them
//! until nothing changes. For every lattice, your own included:
//!
//! - **All or nothing.** Every call propagates before it returns, and one that returns an
//!   [`Error`] has changed nothing.
//! - **Order does not matter.** Any history of edits leaves what a fresh network would hold, up to
//!   rounding.
//! - **Never a wrong answer.** Solved, undetermined, contradictory and given up are four outcomes
//!   that a caller can tell apart.
//! - **Always ends.** A loop that does not settle meets one of the [`Limits`], and is named.
//! - **Pay for what you use.** An edit costs what it affects.
//!
//! # Lattices
//!
//! | Type | Holds |
//! |---|---|
//! | [`Real`] | One float, with a bound on its rounding error |
//! | `Rational` | One exact fraction of any size |
//! | [`Interval`] | A range of reals, rounded outward |
//! | [`Int`] | The `i64`s still possible: bounds and holes |
//! | [`Bool`], [`Set`] | The truth values, or the variants of an enum, still possible |
//! | `Option`, [`Max`], [`Min`], [`Union`], [`Map`], `Box`, tuples, arrays | Parts to build with, by [`#[derive(Merge)]`](derive@Merge) |
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | Write equations, name a network, compile one to a plain function | [`network!`] |
//! | Build the same at run time | [`Network::wire`], [`Wiring`], [`expr`] |
//! | Give inputs and take them back | [`Network::set`], [`Network::forget`], [`Network::edit`], [`Premise`] |
//! | React to changes | [`Network::watch`], [`Network::decide`] |
//! | Ask why, or draw the network | [`Network::why`], [`Network::why_unknown`], [`Error::conflict`], [`explain`] |
//! | Enumerate, count or optimise | [`Network::search`], [`search`] |
//! | Work out probabilities | [`Chance`], [`Draw`], [`Network::posterior`] |
//! | Write a lattice, and test it | [`Merge`](trait@Merge), [`number`], [`Split`], [`laws`] |
//! | Write a propagator | [`Network::lift`], [`Wiring::compute`], [`Propagator`] |
//!
//! The manual, with a tutorial and a page of all limits, is the repository's `docs/` folder.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `rational` | yes | `Rational` and `Fraction` |
//! | `parallel` | yes | Search on several threads |
//! | `logic` | yes | `rules!`, `query!` and the `logic` module: constraint logic programs |
//! | `serde` | no | Serialization of lattices and explanations |

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod facade;
mod kernel;
#[cfg(feature = "logic")]
pub mod logic;
mod math;
mod model;
pub mod prelude;
mod reals;
mod solving;

pub use facade::macro_support::Compute;
pub use facade::{Finite, Merge, Statistics, Valued};
pub use facade::{explain, expr};
pub use kernel::Premise;
pub use kernel::lattice::{
    Change, Contradiction, IntoContent, InvalidValue, Merge, Merged, PathSegment, Valued,
};
pub use kernel::{AnyCell, Cell, Cost, ErrorKind, Firing, Limits, Links, Name, Propagator, Status};
pub use model::error::Error;
pub use model::explain::{Conflict, Explanation};
pub use model::int::{Int, Strength};
pub use model::laws;
pub use model::network::{Group, Lift, Network, Watcher};
pub use model::parts::{Finite, Map, Max, Min, Set, Union};
pub use model::wiring::boolean::Bool;
pub use model::wiring::expr::Expr;
pub use model::wiring::number;
pub use model::wiring::number::{Constant, Number};
pub use model::wiring::{Wire, Wiring};
pub use ordered_float::{NotNan, OrderedFloat};
pub use reals::interval::Interval;
#[cfg(feature = "rational")]
pub use reals::rational::{Fraction, Rational};
pub use reals::real::Real;
pub use solving::probability::{Chance, Draw, Posterior};
pub use solving::search;
pub use solving::search::{Solution, Split};

// Short paths, inside the crate, for what every domain implements.
use model::wiring::expr::Operand;
use model::wiring::number::{
    Binary, Comparable, Comparison, Convert, Extent, Linear, Primitive, Transcendental, Unary,
};
