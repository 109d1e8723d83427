//! Finding values that propagation alone leaves open.
//!
//! [`Network::search`](crate::Network::search) starts a [`Search`], which takes settings and ends
//! in a [`Solution`], all of them, or their count. A lattice takes part by implementing [`Split`].
//!
//! ```
//! use propagators::prelude::*;
//! use propagators::search::Branching;
//!
//! let mut net = Network::new();
//! let t = network!(net, { let a, b, c: Int in 1..=13; a < b; a^2 + b^2 == c^2; })?;
//! assert_eq!(net.search(&[t.a, t.b, t.c]).branching(Branching::InputOrder).count()?, 3);
//! assert_eq!(net.search(&[t.a, t.b, t.c]).maximize(t.c)?.value(t.a), Some(5));
//! # Ok::<(), propagators::Error>(())
//! ```

// A `Search` collects a `Plan`. A `Run` then borrows the network's kernel for an `Engine`, with
// a copy for each further thread, and hands their leaves to whatever is collecting them, while a
// `Monitor` minds the limits. If there is no leaf, `blame` finds out why.

mod blame;
mod builder;
mod cells;
mod choice;
mod engine;
mod monitor;
mod objective;
mod plan;
mod pool;
mod run;
mod solution;
mod solutions;
mod split;
mod task;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use builder::Search;
pub use cells::Cells;
pub(crate) use choice::{OneOf, union_of_ints};
pub(crate) use engine::{Divisible, Kind, divisible};
pub use monitor::{Effort, Progress};
pub use objective::Objective;
pub(crate) use plan::Plan;
use plan::Sense;
pub use plan::{Branching, ValueOrder};
pub use solution::Solution;
pub use solutions::Solutions;
pub use split::{Size, Split};

/// A panic on one thread ends the whole search, so what it leaves under a lock does not matter.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
