//! Running some sources again in a scratch kernel, to see which of them a result needs.
//!
//! Junker's QuickXplain finds a subset that reaches the result and from which nothing can be
//! dropped. It drops candidates from the end of the list first.

use std::sync::Arc;

use super::trace::{Held, Source};
use crate::kernel::{Audience, Clash, Failure, Kernel, Limits, Scope};

/// How many steps of a solver's arithmetic take about as long as a firing.
const STEPS_TO_A_FIRING: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Reached,
    Short,
    /// A limit was met, so the state says nothing.
    Unknown,
}

pub(super) struct Replay {
    pub kernel: Kernel,
    /// The content to reach; `None` to reach a contradiction.
    pub goal: Option<Held>,
    /// The latest contradiction.
    pub clash: Option<Clash>,
    pub gave_up: bool,
    links_added: u64,
}

impl Replay {
    /// `cells` are those that any source will use, each with nothing known.
    pub fn new<'a>(
        cells: impl Iterator<Item = &'a Held>,
        limits: Limits,
        audiences: &'static [Audience],
    ) -> Self {
        let mut kernel = Kernel::new(audiences);
        kernel.limits = limits;
        for nothing in cells {
            nothing.content.make_alias(&mut kernel.store, nothing.cell);
        }
        Self { kernel, goal: None, clash: None, gave_up: false, links_added: 0 }
    }

    /// Those of `candidates` that the goal needs, given the sources in the kernel, which fall
    /// short of it alone. All of them, if even they fall short.
    pub fn needed(&mut self, sources: &[Source], candidates: &[usize]) -> Vec<usize> {
        if candidates.len() <= 1 {
            return candidates.to_vec();
        }
        let (first, second) = candidates.split_at(candidates.len() / 2);
        let of_second = self.needed_given(sources, first, second);
        let mut needed = self.needed_given(sources, &of_second, first);
        needed.extend(of_second);
        needed
    }

    pub fn needed_given(
        &mut self,
        sources: &[Source],
        given: &[usize],
        candidates: &[usize],
    ) -> Vec<usize> {
        self.trying(sources, given, |replay, outcome| match outcome {
            Outcome::Reached => Vec::new(),
            Outcome::Short => replay.needed(sources, candidates),
            Outcome::Unknown => {
                replay.gave_up = true;
                candidates.to_vec()
            }
        })
    }

    /// Runs `then` with the `chosen` sources added, and takes them out again.
    pub fn trying<T>(
        &mut self,
        sources: &[Source],
        chosen: &[usize],
        then: impl FnOnce(&mut Self, Outcome) -> T,
    ) -> T {
        let store = &self.kernel.store;
        let spent = store.firings
            + store.solver_steps / STEPS_TO_A_FIRING
            + store.survey_steps
            + self.links_added
            + chosen.len() as u64;
        if spent > self.kernel.limits.explanation {
            return then(self, Outcome::Unknown);
        }
        let savepoint = self.kernel.begin();
        let outcome = self.add(sources, chosen);
        let result = then(self, outcome);
        self.kernel.roll_back(savepoint);
        result
    }

    pub fn add(&mut self, sources: &[Source], chosen: &[usize]) -> Outcome {
        for source in chosen.iter().map(|&index| &sources[index]) {
            let gate = source.gate.and_then(|gate| self.kernel.store.resolve(gate));
            let (propagator, origin) = (Arc::clone(&source.propagator), source.origin.clone());
            if self.kernel.add_source(propagator, origin, Scope { gate, group: None }).is_err() {
                return Outcome::Unknown;
            }
            self.links_added += source.links as u64;
        }
        match (self.kernel.propagate_without_tasks(), &self.goal) {
            (Ok(()), Some(goal)) if self.holds(goal) => Outcome::Reached,
            (Ok(()), _) => Outcome::Short,
            (Err(Failure::Clash(clash)), None) if !clash.contradiction.is_limit() => {
                self.clash = Some(clash);
                Outcome::Reached
            }
            (Err(_), _) => Outcome::Unknown,
        }
    }

    fn holds(&self, goal: &Held) -> bool {
        let store = &self.kernel.store;
        let content = store.resolve(goal.cell).map(|id| store.any_content(id, store.head(id)));
        content.is_some_and(|content| content.implies_any(&*goal.content))
    }
}
