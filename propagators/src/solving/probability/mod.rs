//! Weighted choices, and exact posteriors.
//!
//! A *world* is an outcome for every draw in force. Its weight is the product of their
//! probabilities if the other cells can then satisfy every relation, and zero if not. `count` adds
//! the weights up by making one draw at a time. After each, `divide` splits what is still open into
//! components that share no open cell; their sums multiply, and each is worked out only once.

mod count;
mod divide;
mod draw;
mod node;
mod order;
mod posterior;
mod tally;
mod weight;

pub use draw::{Chance, Draw};
pub use posterior::Posterior;

/// The most tallies, and again contents, that are remembered. With more, a count starts afresh.
const MOST_REMEMBERED: usize = 2_000_000;
