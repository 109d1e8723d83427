//! What a user holds: the kernel, with calls that are all or nothing.

mod edit;
mod group;
mod lift;
mod premise;
mod step;
mod watch;
mod why;
mod wire;

use std::fmt;
use std::panic::Location;

pub use group::Group;
pub use lift::Lift;
pub use watch::Watcher;

use crate::kernel::lattice::{IntoContent, Merge, Valued};
use crate::kernel::{Age, AnyCell, Audience, Cell, Kernel, Limits, Name, Origin, Scope};
use crate::model::explain::Conflict;
use crate::model::wiring::content_for;
use crate::{Error, Wiring};

/// Cells, and the relations between them.
///
/// Between calls a network is at rest and free of known contradictions: each call propagates
/// before it returns, and a call that returns `Err` has changed nothing. The contents depend only
/// on the facts that stand, never on the order in which they came and went.
///
/// ```
/// use propagators::Network;
///
/// let mut net = Network::new();
/// let (word, length) = (net.cell::<Option<&str>>("word"), net.cell("length"));
/// net.lift("length of word", word, length, |word| word.map(str::len))?;
///
/// net.set(word, Some("lattice"))?;
/// assert_eq!(net.value(length), Some(7));
/// assert!(net.set(length, Some(3)).is_err());
///
/// net.forget(word)?;
/// assert_eq!(net.value(length), None);
/// # Ok::<(), propagators::Error>(())
/// ```
pub struct Network {
    pub(crate) kernel: Kernel,
    watchers: watch::Watchers,
    nogoods: std::collections::VecDeque<Conflict>,
    inputs_set: u64,
    is_poisoned: bool,
}

impl Network {
    /// An empty network, in which these solvers listen.
    pub(crate) fn with_solvers(audiences: &'static [Audience]) -> Self {
        Self {
            kernel: Kernel::new(audiences),
            watchers: watch::Watchers::default(),
            nogoods: std::collections::VecDeque::new(),
            inputs_set: 0,
            is_poisoned: false,
        }
    }

    /// A new cell, of which nothing is known. If the network is full, every use of it is an error.
    pub fn cell<L: Merge>(&mut self, name: impl Into<Name>) -> Cell<L> {
        self.kernel.add_cell(name.into(), Scope::default()).unwrap_or(Cell::DANGLING)
    }

    /// Whether `cell` was made by this network, and has not been removed.
    #[must_use]
    pub fn contains(&self, cell: impl Into<AnyCell>) -> bool {
        self.kernel.store.resolve(cell.into().0).is_some()
    }

    /// The name of `cell`, if the network [contains](Self::contains) it.
    #[must_use]
    pub fn name(&self, cell: impl Into<AnyCell>) -> Option<String> {
        let store = &self.kernel.store;
        store.resolve(cell.into().0).map(|id| store.name(id).to_string())
    }

    /// All that is known of `cell`: nothing, if the network does not [contain](Self::contains) it.
    #[must_use]
    #[inline]
    pub fn content<L: Merge>(&self, cell: Cell<L>) -> &L {
        self.kernel.store.content(cell)
    }

    /// The value of `cell`, once only one is possible.
    #[must_use]
    #[inline]
    pub fn value<L: Valued>(&self, cell: Cell<L>) -> Option<L::Value> {
        self.content(cell).value()
    }

    /// Gives `cell` an input, in place of its earlier one.
    ///
    /// ```
    /// # use propagators::prelude::*;
    /// # let mut net = Network::new();
    /// let t = network!(net, { let side, area: Real; area == side^2; })?;
    /// net.set(t.side, 3)?;
    /// net.set(t.side, 4)?;
    /// assert_eq!(net.value(t.area), Some(16.0));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A conflict with what else is known, a value that makes no sense, a stray handle, or a limit.
    #[track_caller]
    pub fn set<L: Merge>(
        &mut self,
        cell: Cell<L>,
        value: impl IntoContent<L>,
    ) -> Result<(), Error> {
        let content = content_for(&self.kernel, cell, value)?;
        let origin = self.next_input();
        self.step(|kernel| kernel.set_input(cell, content, origin))
    }

    /// Takes back the input of `cell`, if it has one, and all that followed from it.
    ///
    /// ```
    /// # use propagators::prelude::*;
    /// # let mut net = Network::new();
    /// let t = network!(net, { let side, area: Real; area == side^2; })?;
    /// net.set(t.side, 3)?;
    /// net.forget(t.side)?;
    /// assert_eq!(net.value(t.area), None);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A stray handle, or a limit met while deriving what still follows.
    pub fn forget(&mut self, cell: impl Into<AnyCell>) -> Result<(), Error> {
        let cell = self.kernel.store.check(cell.into().0, "cell")?;
        self.step(|kernel| {
            kernel.forget_input(cell);
            Ok(())
        })
    }

    /// Merges a fact into `cell`, for good.
    ///
    /// ```
    /// # use propagators::prelude::*;
    /// # let mut net = Network::new();
    /// let age = net.cell::<Int>("age");
    /// net.tell(age, 18..)?;
    /// net.tell(age, ..30)?;
    /// assert_eq!(net.content(age).to_string(), "18..=29");
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set).
    #[track_caller]
    pub fn tell<L: Merge>(
        &mut self,
        cell: Cell<L>,
        value: impl IntoContent<L>,
    ) -> Result<(), Error> {
        self.add_fact(cell, value, Origin::Told(Location::caller()), Scope::default())
    }

    /// The limits on the work of one call.
    #[must_use]
    pub fn limits(&self) -> &Limits {
        &self.kernel.limits
    }

    /// The limits, to adjust.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.kernel.limits
    }

    /// From now on, fires waiting propagators in a random order drawn from `seed`. Results must not
    /// depend on the order, so this is a test of a lattice or a propagator.
    pub fn shuffle(&mut self, seed: u64) {
        self.kernel.store.shuffle(seed);
    }

    #[track_caller]
    fn next_input(&mut self) -> Origin {
        self.inputs_set += 1;
        Origin::Input { at: Location::caller(), age: Age::new(self.inputs_set) }
    }

    fn add_fact<L: Merge>(
        &mut self,
        cell: Cell<L>,
        value: impl IntoContent<L>,
        origin: Origin,
        scope: Scope,
    ) -> Result<(), Error> {
        let content = content_for(&self.kernel, cell, value)?;
        self.step(|kernel| {
            if !kernel.is_on_record(cell.id(), &content, scope.gate) {
                kernel.add_fact(cell, content, origin, scope)?;
            }
            Ok(())
        })
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cells, propagators) = self.kernel.size();
        let mut fields = formatter.debug_struct("Network");
        fields.field("cells", &cells).field("propagators", &propagators).finish_non_exhaustive()
    }
}
