//! The loop that fires sources until nothing changes.

use super::agenda::Phase;
use super::log::is_since;
use super::{Clash, Failure, Firing, Interrupt, Kernel, SourceId, Status};

/// A propagator's firings in one propagation that do not count toward the step limit.
const FREE_ROUNDS: u32 = 16;

/// What a firing counts for once its propagator has fired more often than there are propagators
/// at work. Information that only flows, however unluckily ordered, never takes that many rounds.
const LOOP_WEIGHT: u64 = 10;

#[derive(Default)]
struct Effort {
    distinct_sources: u32,
    steps: u64,
    growth: u64,
}

impl Kernel {
    /// Runs to quiescence. After a failure the only thing to do, once it is read, is to roll back.
    #[inline]
    pub fn propagate(&mut self) -> Result<(), Failure> {
        self.propagate_with(true, Interrupt::NEVER)
    }

    /// As [`propagate`](Self::propagate), for a search, whose extensions give up when told to.
    #[inline]
    pub fn propagate_until(&mut self, interrupt: Interrupt<'_>) -> Result<(), Failure> {
        self.propagate_with(true, interrupt)
    }

    /// As [`propagate`](Self::propagate), for a replay, whose branches are wired already.
    pub fn propagate_without_tasks(&mut self) -> Result<(), Failure> {
        self.propagate_with(false, Interrupt::NEVER)
    }

    fn propagate_with(
        &mut self,
        runs_tasks: bool,
        interrupt: Interrupt<'_>,
    ) -> Result<(), Failure> {
        // Zero is the epoch of a source that has never fired.
        self.store.epoch = self.store.epoch.wrapping_add(1).max(1);
        let mut effort = Effort::default();
        loop {
            while let Some(source) = self.store.agenda.next() {
                self.fire(source, &mut effort)?;
            }
            if let Some(run) = self.store.extensions.next_due() {
                run(self, interrupt)?;
            } else if let Some((source, task)) = self.store.tasks.pop_front() {
                let before = self.store.additions;
                if runs_tasks && self.store.is_live(source) {
                    task.run(self)?;
                }
                effort.growth += self.store.additions - before;
                if effort.growth > self.limits.growth {
                    return Err(Failure::Growth(source));
                }
            } else if self.store.closing.is_empty() {
                return Ok(());
            } else {
                self.remove_closed_branches();
            }
        }
    }

    #[inline]
    fn fire(&mut self, id: SourceId, effort: &mut Effort) -> Result<(), Failure> {
        let store = &mut self.store;
        let start = store.now();
        let source = &mut store.agenda.sources[id.index()];
        source.phase = Phase::Idle;
        let mut since = source.woken_at;
        if let Some(gate) = source.gate.get() {
            let opened = store.slots[gate.index()].head;
            if !is_since(opened, 0) {
                return Ok(());
            } else if is_since(opened, since) {
                since = 0;
            }
        }

        if source.epoch == store.epoch {
            source.round = source.round.saturating_add(1);
            if source.round >= FREE_ROUNDS {
                let is_looping = source.round > effort.distinct_sources;
                effort.steps += if is_looping { LOOP_WEIGHT } else { 1 };
                if effort.steps > self.limits.steps {
                    return Err(Failure::Steps);
                }
            }
        } else {
            (source.epoch, source.round) = (store.epoch, 0);
            effort.distinct_sources += 1;
        }

        let Some(propagator) = &self.rules[id.index()].propagator else { return Ok(()) };
        source.phase = Phase::Running;
        let round = source.round;
        store.firings += 1;
        let mut firing = Firing { store, source: id, since, round, refused_by: None };
        let outcome = propagator.fire(&mut firing);
        let cell = firing.refused_by;

        let phase = &mut store.agenda.sources[id.index()].phase;
        let was_stirred = std::mem::replace(phase, Phase::Idle) == Phase::Stirred;
        match outcome {
            Ok(Status::Active) if was_stirred => store.agenda.wake(id, start),
            Ok(Status::Active | Status::AtFixpoint) => {}
            Ok(Status::Finished) => {
                *phase = Phase::Retired;
                store.journal.retired.push(id);
            }
            Err(contradiction) => {
                let supports = Vec::new();
                return Err(Failure::Clash(Clash { contradiction, source: id, cell, supports }));
            }
        }
        Ok(())
    }
}
