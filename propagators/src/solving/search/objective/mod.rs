//! Optimisation: a module for each kind of number.

mod integer;
mod range;
mod scalar;

use super::task::Task;
use super::{Sense, Solution, Split};
use crate::kernel::Kernel;
use crate::{Cell, Error, ErrorKind};

/// A lattice whose value a [`Search`](crate::search::Search) can minimise and maximise: `Int`, `Real`,
/// `Rational` or `Interval`. It cannot be implemented outside this crate.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be minimised or maximised",
    note = "an objective is an `Int`, a `Real`, a `Rational` or an `Interval`"
)]
pub trait Objective: Split {
    #[doc(hidden)]
    fn optimise(task: Task<'_, '_>, objective: Cell<Self>, sense: Sense)
    -> Result<Solution, Error>;
}

/// What messages call the objective.
fn title<L>(kernel: &Kernel, objective: Cell<L>) -> String {
    let store = &kernel.store;
    if store.is_hidden(objective.id()) {
        "the objective".to_owned()
    } else {
        store.name(objective.id()).to_string()
    }
}

fn unbounded(title: &str, sense: Sense) -> Error {
    let way = if sense == Sense::Minimum { "small" } else { "large" };
    Error::new(
        ErrorKind::Unbounded,
        format!("{title} is unbounded: it can be made as {way} as one likes"),
    )
}
