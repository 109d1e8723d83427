//! A search under way.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::engine::{Engine, Event, Goal};
use super::monitor::Monitor;
use super::pool::Pool;
use super::{Effort, Plan, Solution};
use crate::Error;
use crate::kernel::{Kernel, SourceId};

/// Whoever wants the leaves. It is called from every thread.
pub(super) trait Collector: Sync {
    /// Breaks to halt the run.
    fn collect(&self, worker: &mut Worker, monitor: &Monitor<'_>)
    -> Result<ControlFlow<()>, Error>;

    /// Passes on to an engine what the others have found.
    fn update(&self, _: &mut Engine) {}
}

/// An engine, and where it stands with the other threads.
pub(super) struct Worker {
    pub engine: Engine,
    reported: Effort,
    is_busy: bool,
}

/// Holds a kernel for the time of a search, and gives it back as it was when dropped.
pub(super) struct Run<'n> {
    home: &'n mut Kernel,
    /// The first has the network's own kernel, and the others have copies.
    workers: Vec<Worker>,
    pool: Pool,
    #[cfg(feature = "parallel")]
    threads: Option<rayon_core::ThreadPool>,
}

impl<'n> Run<'n> {
    pub fn new(home: &'n mut Kernel, plan: Plan, goal: Goal) -> Self {
        // If the system refuses threads, the answer is the same on one.
        #[cfg(feature = "parallel")]
        let threads = (plan.threads > 1)
            .then(|| {
                rayon_core::ThreadPoolBuilder::new().num_threads(plan.threads - 1).build().ok()
            })
            .flatten();
        #[cfg(feature = "parallel")]
        let helpers = threads.as_ref().map_or(0, rayon_core::ThreadPool::current_num_threads);
        #[cfg(not(feature = "parallel"))]
        let helpers = 0;

        let copies: Vec<Kernel> = (0..helpers).map(|_| home.fork()).collect();
        let kernels = std::iter::once(std::mem::replace(home, Kernel::new(&[]))).chain(copies);
        let (plan, listed) = (Arc::new(plan), Arc::default());
        let hire = |kernel| Worker {
            engine: Engine::new(kernel, Arc::clone(&plan), goal, Arc::clone(&listed)),
            reported: Effort::default(),
            is_busy: false,
        };
        Self {
            home,
            workers: kernels.map(hire).collect(),
            pool: Pool::new(),
            #[cfg(feature = "parallel")]
            threads,
        }
    }

    pub fn is_parallel(&self) -> bool {
        self.workers.len() > 1
    }

    /// Searches until the collector breaks, or the tree is done, which gives true.
    pub fn drive(
        &mut self,
        monitor: &Monitor<'_>,
        collector: &impl Collector,
    ) -> Result<bool, Error> {
        self.pool.resume();
        let pool = &self.pool;
        #[cfg(feature = "parallel")]
        if let (Some(threads), [first, helpers @ ..]) = (&self.threads, &mut self.workers[..]) {
            let mut outcomes = vec![Ok(()); helpers.len()];
            let own = threads.in_place_scope(|scope| {
                for (helper, outcome) in helpers.iter_mut().zip(&mut outcomes) {
                    scope.spawn(|_| *outcome = helper.work(pool, monitor, collector));
                }
                first.work(pool, monitor, collector)
            });
            return outcomes.into_iter().fold(own, Result::and).map(|()| pool.is_done());
        }
        self.workers[0].work(pool, monitor, collector).map(|()| pool.is_done())
    }

    /// Ends the run, and lists the network's sources that it has met.
    pub fn into_sources(self) -> Vec<SourceId> {
        let mut sources: Vec<_> =
            self.workers.iter().flat_map(|worker| worker.engine.sources_met()).collect();
        sources.sort_unstable();
        sources.dedup();
        sources
    }
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        let engine = &mut self.workers[0].engine;
        engine.restore();
        std::mem::swap(self.home, &mut engine.kernel);
    }
}

/// Halts the pool however a thread leaves, so that after a panic the others do not wait for it.
struct HaltOnDrop<'a>(&'a Pool);

impl Drop for HaltOnDrop<'_> {
    fn drop(&mut self) {
        self.0.halt();
    }
}

impl Worker {
    /// The solution that the engine has reached, with the work so far.
    pub fn solution(&mut self, monitor: &Monitor<'_>) -> Solution {
        let mut solution = self.engine.solution();
        solution.effort = self.account(monitor);
        solution
    }

    fn account(&mut self, monitor: &Monitor<'_>) -> Effort {
        monitor.account(&mut self.reported, self.engine.effort())
    }

    fn work(
        &mut self,
        pool: &Pool,
        monitor: &Monitor<'_>,
        collector: &impl Collector,
    ) -> Result<(), Error> {
        let _halt = HaltOnDrop(pool);
        let outcome = self.walk(pool, monitor, collector);
        self.account(monitor);
        outcome
    }

    fn walk(
        &mut self,
        pool: &Pool,
        monitor: &Monitor<'_>,
        collector: &impl Collector,
    ) -> Result<(), Error> {
        while !pool.is_halted() {
            if !self.is_busy {
                let Some(cube) = pool.take() else { break };
                self.engine.enter(cube);
                self.is_busy = true;
                collector.update(&mut self.engine);
            }
            match self.engine.run(monitor.interrupt())? {
                Event::Leaf if collector.collect(self, monitor)?.is_break() => break,
                Event::Leaf => {}
                Event::Pause => {
                    let allowance = monitor.allowance(&self.account(monitor))?;
                    self.engine.dead_end_allowance =
                        self.reported.dead_ends.saturating_add(allowance);
                    collector.update(&mut self.engine);
                    if pool.is_hungry()
                        && let Some(cube) = self.engine.donate()
                    {
                        pool.give(cube);
                    }
                }
                Event::Exhausted => {
                    self.is_busy = false;
                    pool.finish();
                }
            }
        }
        Ok(())
    }
}
