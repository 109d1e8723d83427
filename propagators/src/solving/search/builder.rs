use std::fmt;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::engine::{Goal, divisible};
use super::monitor::{Bounds, Listener, Monitor};
use super::run::Run;
use super::solutions::Tally;
use super::task::Task;
use super::{
    Branching, Cells, Objective, Plan, Progress, Sense, Solution, Solutions, Split, ValueOrder,
};
use crate::reals::continuous::Precision;
use crate::{Error, ErrorKind, Network, Operand};

/// The most threads of one search, each of which has a copy of the network.
const MOST_THREADS: usize = 256;

/// A search that is being set up; see [`Network::search`].
#[must_use = "a search does nothing until `first`, `all`, `count`, `minimize` or `maximize`"]
pub struct Search<'n> {
    network: &'n mut Network,
    plan: Plan,
    bounds: Bounds<'n>,
    listener: Option<Listener<'n>>,
    /// The first bad argument.
    mistake: Option<Error>,
}

impl Network {
    /// Searches for values of `cells` that satisfy every relation. The network is left as it was,
    /// and its watchers see nothing.
    ///
    /// The search also makes every open choice, and finds a value for every other `Int`, `Bool` or
    /// `Set` cell that is connected to these. Solutions that differ only in those count as one.
    ///
    /// ```
    /// use propagators::{Int, Network, expr};
    ///
    /// let mut net = Network::new();
    /// let (x, y) = (net.cell::<Int>("x"), net.cell::<Int>("y"));
    /// net.tell(x, 1..=12)?;
    /// net.tell(y, 1..=12)?;
    /// net.wire(|w| w.equate(x * y, 12))?;
    ///
    /// assert_eq!(net.search(&[x, y]).count()?, 6);
    /// let best = net.search(&[x, y]).minimize(2 * x + y)?;
    /// assert_eq!(best.value(x).zip(best.value(y)).map(|(x, y)| 2 * x + y), Some(10));
    /// assert_eq!(net.value(x), None);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    pub fn search(&mut self, cells: impl Cells<Lattice: Split>) -> Search<'_> {
        let (plan, bounds) = (Plan::default(), Bounds::default());
        Search { network: self, plan, bounds, listener: None, mistake: None }.and(cells)
    }
}

impl<'n> Search<'n> {
    /// Asks for these cells too, which may be of another lattice.
    pub fn and<C: Cells<Lattice: Split>>(mut self, cells: C) -> Self {
        self.plan.lattices.push(divisible::<C::Lattice>());
        cells.for_each_cell(
            &mut |cell| match self.network.kernel.store.check(cell.raw(), "cell") {
                Ok(_) => self.plan.asked.push(cell.raw()),
                Err(refusal) => drop(self.mistake.get_or_insert(refusal.into())),
            },
        );
        self
    }

    /// Splits ranges of reals until they are at most this wide. In an optimisation it is how near
    /// the optimum an `Interval` objective has to be. The default is relative: nine to twelve
    /// digits of each quantity, whatever its scale.
    ///
    /// ```
    /// use propagators::prelude::*;
    ///
    /// let mut net = Network::new();
    /// let t = network!(net, { let x: Interval; x^3 - x == 0.25; })?;
    /// let roots: Vec<_> = net.search(&[t.x]).precision(1e-12).all().collect::<Result<_, _>>()?;
    /// assert_eq!(roots.len(), 3);
    /// assert!(roots.iter().all(|root| root.is_proven() && root.content(t.x).width() <= 1e-12));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    pub fn precision(mut self, width: f64) -> Self {
        self.plan.precision = Precision::Width(width);
        self.check(width >= 0.0, || format!("the precision must be at least 0, not {width}"))
    }

    /// Which cell to decide next.
    pub fn branching(mut self, branching: Branching) -> Self {
        self.plan.branching = branching;
        self
    }

    /// Which of its values to try first.
    pub fn values(mut self, order: ValueOrder) -> Self {
        self.plan.values = order;
        self
    }

    /// Learns from every dead end, or from none. By default a search learns while it measures
    /// that its dead ends are due to few of its decisions.
    pub fn learning(mut self, is_on: bool) -> Self {
        self.plan.learning = Some(is_on);
        self
    }

    /// Shares the work between this many threads, from 1 to 256. With more than one, the order of
    /// solutions varies from run to run. Without the feature `parallel`, there is always one.
    pub fn threads(mut self, count: usize) -> Self {
        self.plan.threads = count;
        let is_valid = (1..=MOST_THREADS).contains(&count);
        self.check(is_valid, || {
            format!("a search runs on 1 to {MOST_THREADS} threads, not {count}")
        })
    }

    /// Gives up this long after the search begins.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.bounds.time = Some(limit);
        self
    }

    /// Gives up once it has met this many dead ends.
    pub fn dead_end_limit(mut self, limit: u64) -> Self {
        self.bounds.dead_ends = Some(limit);
        self
    }

    /// Gives up once `flag` is set, as by another thread or by the progress callback.
    pub fn cancel_on(mut self, flag: &'n AtomicBool) -> Self {
        self.bounds.cancel = Some(flag);
        self
    }

    /// Calls `listener` with each better solution of an optimisation, after about every million
    /// firings, and once when the search ends.
    pub fn on_progress(mut self, listener: impl FnMut(&Progress<'_>) + Send + 'n) -> Self {
        self.listener = Some(Box::new(listener));
        self
    }

    /// Finds one solution.
    ///
    /// # Errors
    ///
    /// A conflict that names what is to blame, if there is none. A limit, which says nothing of
    /// whether there is one. A bad argument.
    pub fn first(self) -> Result<Solution, Error> {
        self.begin()?.first()
    }

    /// Lists the solutions, finding each when it is asked for. If there is none, the list is empty;
    /// a limit or a bad argument is its last item.
    pub fn all(self) -> Solutions<'n> {
        let Self { network, plan, bounds, listener, mistake } = self;
        let run = mistake.map_or_else(|| Ok(Run::new(&mut network.kernel, plan, Goal::List)), Err);
        Solutions::new(run, Monitor::new(bounds, listener))
    }

    /// Counts the solutions, which may be none. A cell that is left free multiplies the count.
    ///
    /// # Errors
    ///
    /// A limit, as when a cell is unbounded or left undetermined. A bad argument.
    pub fn count(self) -> Result<u64, Error> {
        let Task { network, plan, monitor } = self.begin()?;
        let outcome = Run::new(&mut network.kernel, plan, Goal::Count).drive(&monitor, &Tally);
        monitor.report(None);
        match (outcome?, monitor.total().solutions) {
            (_, u64::MAX) => {
                Err(Error::new(ErrorKind::Limit, "there are too many solutions to count in a u64"))
            }
            (_, count) => Ok(count),
        }
    }

    /// Finds a solution in which `objective`, a cell or an expression, is least. At a limit it
    /// returns the best so far, of which [`Solution::is_optimal`] is false.
    ///
    /// # Errors
    ///
    /// As for [`first`](Self::first), and [`ErrorKind::Unbounded`] if there is no least value.
    #[track_caller]
    pub fn minimize<L: Objective>(self, objective: impl Operand<L>) -> Result<Solution, Error> {
        self.begin()?.optimise(objective, Sense::Minimum)
    }

    /// As [`minimize`](Self::minimize), for the greatest value.
    ///
    /// # Errors
    ///
    /// As there.
    #[track_caller]
    pub fn maximize<L: Objective>(self, objective: impl Operand<L>) -> Result<Solution, Error> {
        self.begin()?.optimise(objective, Sense::Maximum)
    }

    fn check(mut self, is_valid: bool, message: impl FnOnce() -> String) -> Self {
        if !is_valid {
            self.mistake.get_or_insert_with(|| Error::new(ErrorKind::Invalid, message()));
        }
        self
    }

    fn begin(self) -> Result<Task<'n, 'n>, Error> {
        let Self { network, plan, bounds, listener, mistake } = self;
        mistake.map_or_else(
            || Ok(Task { network, plan, monitor: Monitor::new(bounds, listener) }),
            Err,
        )
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Search")
            .field("cells", &self.plan.asked.len())
            .finish_non_exhaustive()
    }
}
