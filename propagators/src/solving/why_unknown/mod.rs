//! Why a cell has no value, and which further inputs would give it one.
//!
//! The `region` is what waits upstream of the cell. Whether a set of its cells would do is found
//! out by an `experiment` on a copy of the network, so the answer allows for all that propagation
//! and the solvers can do, and for nothing that they cannot. Where a lattice has no values to try,
//! the `shape` of the relations has to serve. The `inquiry` looks for the least such sets.

mod experiment;
mod inquiry;
mod precision;
mod region;
mod report;
mod shape;

pub use report::{Need, Remedy, Unknown};

use crate::kernel::{CellId, Store};
use crate::solving::probing::Trial;
use crate::{Cell, Network, Valued};

/// How many branches inside each other are looked into.
const BRANCH_DEPTH: usize = 8;

impl Network {
    /// Why `cell` has no value: the relations that wait, and the sets of further inputs that would
    /// determine it. They are tried out on a copy, so the network is not touched.
    ///
    /// ```
    /// use propagators::prelude::*;
    ///
    /// let mut net = Network::new();
    /// let room = network!(net, {
    ///     let width, depth, area: Real;
    ///     area == width*depth;
    /// })?;
    /// net.set(room.width, 4)?;
    ///
    /// let unknown = net.why_unknown(room.area);
    /// assert_eq!(unknown.waiting()[0].text(), "area == width*depth");
    /// assert_eq!(unknown.remedies()[0].to_string(), "depth");
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[must_use]
    pub fn why_unknown<L: Valued>(&self, cell: Cell<L>) -> Unknown {
        match self.kernel.store.check(cell.raw(), "cell") {
            Ok(id) => self.inquire(id, |store, cell| store.present::<L>(cell).value().is_some()),
            Err(refusal) => Unknown::saying(refusal.message),
        }
    }

    fn inquire(&self, target: CellId, has_value: fn(&Store, CellId) -> bool) -> Unknown {
        let store = &self.kernel.store;
        let (name, content) = (store.name(target), store.any_content(target, store.head(target)));
        let content =
            crate::model::explain::clipped(&content.text(), report::LONGEST_CONTENT, false);
        if has_value(store, target) {
            return Unknown::saying(format!("{name} is known: it is {content}"));
        }
        let mut kernel = self.kernel.fork();
        let start = kernel.begin();
        // The survey may take up to half, and a partial one only makes for fewer remedies.
        let share = kernel.limits.explanation / 2;
        let mut trial = Trial::new(&mut kernel, share);
        if !trial.is_open(target) {
            return Unknown::saying(format!("{name} is known but for rounding: it is {content}"));
        }
        let is_surveyed = trial.survey(BRANCH_DEPTH, &mut |_| false).is_ok() && !trial.is_spent();
        trial.kernel.rewind(&start);
        trial.budget += share;

        let headline = match store.head(target) {
            Some(_) => format!("{name} has no value yet, only {content}"),
            None => format!("{name} has no value yet"),
        };
        let mut unknown = inquiry::inquire(trial, target, has_value, headline);
        unknown.is_complete &= is_surveyed;
        unknown
    }
}
