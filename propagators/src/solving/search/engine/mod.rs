//! One thread's walk through the tree of decisions.
//!
//! A decision opens a savepoint and narrows a cell; backtracking rewinds the kernel's log. At a
//! dead end the engine either tries the other side of the newest decision (`tree`), or works out
//! from the log which facts are to blame (`analysis`), records that they cannot hold together
//! (`nogoods`) and jumps back to where that first makes a difference (`learn`). Which of the two
//! pays is measured as it goes (`policy`). Real numbers are solved for after the choices (`pave`).

mod activity;
mod analysis;
mod branch;
mod fact;
mod kind;
mod leaf;
mod learn;
mod listed;
mod nogoods;
mod pave;
mod policy;
mod problem;
mod reasons;
mod tree;

use std::sync::{Arc, Mutex};

use activity::Activity;
use analysis::Analysis;
pub(crate) use kind::{Divisible, Kind, Part, divisible};
use listed::Listed;
use nogoods::{NogoodId, Nogoods};
use pave::Paver;
use policy::Policy;
use problem::{Problem, VariableId};
use reasons::Cause;
pub(super) use tree::Cube;
use tree::Level;

use super::solution::Contents;
use super::{Effort, Plan};
use crate::Error;
use crate::kernel::{Clash, Failure, Interrupt, Kernel, Position, Savepoint, SourceId};
use crate::math::hashing::HashMap;

/// Firings and decisions between two chances to look at the clock.
const WORK_PER_PAUSE: u64 = 256;

/// Which leaves are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Any one, and after it only those that the [bound](Engine::tighten) lets through.
    Best,
    /// One for each assignment of the cells asked for.
    List,
    /// The same, but a list that does not end is an error.
    Count,
    /// Every one, however alike.
    Cases,
}

/// Why [`Engine::run`] came back.
pub(super) enum Event {
    /// Nothing is left to decide, and the kernel holds a solution.
    Leaf,
    Pause,
    Exhausted,
}

/// What has just gone wrong.
enum DeadEnd {
    Clash(Clash),
    Nogood(NogoodId),
    Bound,
}

/// Where the walk stands between two calls.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Descending,
    AtLeaf,
    /// Inside the kernel, which only a panic leaves it in.
    Propagating,
    /// Its part of the tree is done.
    Idle,
    /// No solution is left anywhere.
    Refuted,
}

pub(crate) struct Engine {
    pub kernel: Kernel,
    plan: Arc<Plan>,
    goal: Goal,
    /// The state before the search.
    start: Savepoint,
    state: State,
    problem: Problem,
    levels: Vec<Level>,
    /// At most one for each lattice, the newest last.
    pavers: Vec<Paver>,
    /// The first region of `Real`s that could not be settled. It ends the search, after all the rest.
    doubt: Option<Error>,
    /// How many pavers have met their work limit.
    overruns: u32,
    /// No jump or restart undoes this many levels, since their other sides have given solutions
    /// or belong to another thread.
    floor: usize,
    /// Decisions of a [`Cube`] that are still to be made, last first.
    assumptions: Cube,
    /// What the objective must meet from now on.
    bound: Option<Part>,
    /// A guess at the objective, to be the next decision.
    probe: Option<Part>,
    /// The entries made here, other than decisions, in order.
    causes: Vec<(Position, Cause)>,
    analysis: Analysis,
    nogoods: Nogoods,
    activity: Activity,
    policy: Policy,
    /// How many values of each unbounded cell have been tried in a row.
    tries: HashMap<VariableId, u32>,
    listed: Arc<Mutex<Listed>>,
    /// A decision on another cell came before one on a cell asked for.
    may_repeat: bool,
    /// The cells that the search does not reach, once a solution has needed them.
    surroundings: Option<Arc<Contents>>,
    effort: Effort,
    firings_at_start: u64,
    next_pause: u64,
    /// Pauses as soon as there have been this many.
    pub dead_end_allowance: u64,
}

impl Engine {
    /// Takes a quiescent kernel, in which the plan's handles are valid.
    pub(super) fn new(
        mut kernel: Kernel,
        plan: Arc<Plan>,
        goal: Goal,
        listed: Arc<Mutex<Listed>>,
    ) -> Self {
        let start = kernel.begin();
        Self {
            goal,
            start,
            state: State::Idle,
            problem: Problem::default(),
            levels: Vec::new(),
            pavers: Vec::new(),
            doubt: None,
            overruns: 0,
            floor: 0,
            assumptions: Cube::new(),
            bound: None,
            probe: None,
            causes: Vec::new(),
            analysis: Analysis::default(),
            nogoods: Nogoods::new(start.moment),
            activity: Activity::default(),
            policy: Policy::default(),
            tries: HashMap::default(),
            listed,
            may_repeat: false,
            surroundings: None,
            effort: Effort::default(),
            firings_at_start: kernel.store.firings,
            next_pause: 1,
            dead_end_allowance: u64::MAX,
            kernel,
            plan,
        }
    }

    /// Takes on the part of the tree under `cube`.
    pub(super) fn enter(&mut self, cube: Cube) {
        if !self.problem.is_gathered() {
            self.problem.gather(&self.kernel, &self.plan);
            self.policy = Policy::new(&self.plan, &self.problem);
        }
        if self.state == State::Idle {
            (self.assumptions, self.state) = (cube, State::Descending);
        }
    }

    /// Puts the kernel back as it was, even after a panic.
    pub(super) fn restore(&mut self) {
        if self.state == State::Propagating {
            self.kernel.recover_from_panic();
        }
        self.kernel.roll_back(self.start);
    }

    pub(super) fn effort(&self) -> Effort {
        Effort { firings: self.kernel.store.firings - self.firings_at_start, ..self.effort }
    }

    /// Goes on from where it last stopped. After an error it cannot go on.
    pub(super) fn run(&mut self, interrupt: Interrupt<'_>) -> Result<Event, Error> {
        loop {
            match self.state {
                State::Descending => {}
                State::AtLeaf => self.leave_leaf(),
                State::Propagating | State::Idle | State::Refuted => {
                    return self.doubt.take().map_or(Ok(Event::Exhausted), Err);
                }
            }
            let work = self.effort().work();
            if self.state != State::Descending {
                continue;
            } else if work >= self.next_pause || self.effort.dead_ends >= self.dead_end_allowance {
                self.next_pause = work + WORK_PER_PAUSE;
                return Ok(Event::Pause);
            }

            if self.pavers.last().is_some_and(Paver::is_descending) {
                self.pave(interrupt)?;
            } else if let Some(dead_end) = self.settle(interrupt)? {
                self.effort.dead_ends += 1;
                self.fail(&dead_end);
            } else if self.is_paving() {
                self.pave(interrupt)?;
            } else if let Some((variable, part)) = self.assumptions.pop() {
                self.assume(variable, part);
            } else if self.policy.wants_restart() {
                self.restart();
            } else if let Some((variable, branch)) = self.pick(interrupt)? {
                self.descend(variable, branch);
            } else if self.is_paving() {
                continue;
            } else if let Some(dead_end) = self.audit_reals() {
                self.effort.dead_ends += 1;
                self.fail(&dead_end);
            } else if self.reach_leaf()? {
                return Ok(Event::Leaf);
            }
        }
    }

    #[inline]
    fn is_paving(&self) -> bool {
        self.pavers.last().is_some_and(Paver::is_at_work)
    }

    #[inline]
    fn fail(&mut self, dead_end: &DeadEnd) {
        if self.pavers.is_empty() { self.recover(dead_end) } else { self.backtrack() }
    }

    /// Propagates the bound, the nogoods and the network, until they rest or fail.
    fn settle(&mut self, interrupt: Interrupt<'_>) -> Result<Option<DeadEnd>, Error> {
        if !self.impose_bound() {
            return Ok(Some(DeadEnd::Bound));
        }
        loop {
            let additions = self.kernel.store.additions;
            self.state = State::Propagating;
            let outcome = self.kernel.propagate_until(interrupt);
            self.state = State::Descending;
            match outcome {
                Err(Failure::Clash(clash)) if !clash.contradiction.is_limit() => {
                    self.take_in_branches(additions)?;
                    return Ok(Some(DeadEnd::Clash(clash)));
                }
                Err(failure) => return Err(Error::from_failure(&self.kernel, failure)),
                Ok(()) => self.take_in_branches(additions)?,
            }
            if !self.policy.is_learning() {
                return Ok(None);
            }
            let before = self.kernel.store.now();
            let violated =
                self.nogoods.propagate(&mut self.kernel.store, &mut self.problem, &mut self.causes);
            if violated.is_some() || self.kernel.store.now() == before {
                return Ok(violated.map(DeadEnd::Nogood));
            }
        }
    }

    /// Adds to the problem what has been wired since the store had `additions`.
    #[inline]
    fn take_in_branches(&mut self, additions: u64) -> Result<(), Error> {
        if self.kernel.store.additions == additions {
            return Ok(());
        }
        let since = self.levels.last().map_or(&self.start, |level| &level.savepoint);
        self.problem.extend(&self.kernel, &self.plan, since, self.levels.len())
    }

    /// False if the objective can no longer meet the bound.
    #[inline]
    fn impose_bound(&mut self) -> bool {
        let (Some(bound), Some(objective)) = (&self.bound, self.problem.objective) else {
            return true;
        };
        let position = self.kernel.store.now();
        let outcome = self.problem[objective].narrow(&mut self.kernel.store, bound);
        if outcome == Some(true) {
            self.causes.push((position, Cause::Bound(bound.claim())));
        }
        outcome.is_some()
    }

    /// From now on, wants only solutions whose objective lies in `bound`, which is tighter than
    /// any before it.
    pub fn tighten(&mut self, bound: Part) {
        self.bound = Some(bound);
    }

    /// Starts again after this leaf, and looks in this part of the objective's range first.
    pub fn aim_at(&mut self, probe: Part) {
        self.probe = Some(probe);
    }

    /// The sources that the search has met, of which some may have been undone since.
    pub(super) fn sources_met(&self) -> Vec<SourceId> {
        self.problem.sources_met()
    }
}
