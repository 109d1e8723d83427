//! Getting out of a dead end.

use super::fact::Fact;
use super::nogoods::NogoodId;
use super::reasons::Cause;
use super::tree::{Branch, depth_at};
use super::{DeadEnd, Engine, State};

impl Engine {
    #[inline]
    pub(super) fn recover(&mut self, dead_end: &DeadEnd) {
        self.note_end();
        if self.levels.is_empty() {
            self.state = State::Refuted;
        } else if self.policy.is_learning() {
            self.analyse(dead_end);
            self.policy.observe(self.involvement(), self.effort.dead_ends);
            self.activity.decay();
            self.jump();
        } else {
            if self.policy.wants_sample(self.effort.dead_ends) {
                self.analyse(dead_end);
                self.policy.observe(self.involvement(), self.effort.dead_ends);
            }
            self.backtrack();
        }
    }

    /// What share of the variables decided so far the cut involves the levels of.
    fn involvement(&self) -> f64 {
        let mut depths = self
            .analysis
            .cut
            .iter()
            .rev()
            .map(|item| depth_at(&self.levels, item.position))
            .peekable();
        let (mut involved, mut decided, mut is_counted) = (0_u32, 0_u32, false);
        for (index, level) in self.levels.iter().enumerate() {
            // The levels that rule out values belong with the one that then picks another.
            if index == 0
                || !self.levels[index - 1].branch.is_last()
                || self.levels[index - 1].variable != level.variable
            {
                (decided, is_counted) = (decided + 1, false);
            }
            while depths.next_if_eq(&(index + 1)).is_some() {
                involved += u32::from(!std::mem::replace(&mut is_counted, true));
            }
        }
        f64::from(involved) / f64::from(decided)
    }

    /// Records the cut as a nogood, and goes to where it leads somewhere new.
    fn jump(&mut self) {
        loop {
            let Some(&newest) = self.analysis.cut.first() else {
                self.state = State::Refuted;
                return;
            };
            let depth = depth_at(&self.levels, newest.position);
            let cell = self.kernel.store.entry(newest.position).cell;
            let variable = self.problem.variable(cell).expect("a cut has only variables");
            let nogood = self.record_cut();
            if depth <= self.floor {
                self.unwind_to(depth);
                return self.backtrack();
            }

            if let Some(claim) = newest.claim {
                let Some(nogood) = nogood else {
                    self.unwind_to(depth);
                    self.floor = depth;
                    return self.backtrack();
                };
                let next = self
                    .analysis
                    .cut
                    .get(1)
                    .map_or(0, |item| depth_at(&self.levels, item.position));
                self.unwind_to(next.max(self.floor).max(self.problem[variable].birth as usize));
                self.causes.push((self.kernel.store.now(), Cause::Nogood(nogood, !claim)));
                self.problem[variable].kind.apply(&mut self.kernel.store, cell, !claim);
                return;
            }

            // A part cannot be negated, so the parts are tried in turn and their blame is pooled.
            let Branch::Parts(parts) = &mut self.levels[depth - 1].branch else {
                unreachable!("only the floor has a content as its last side");
            };
            if let Some(refutation) = &mut parts.refutation {
                refutation.extend(&self.analysis.cut[1..]);
            }
            if parts.remaining.len() > 1 {
                return self.take_next_side(depth - 1);
            }
            let refutation = parts.refutation.take();
            self.unwind_to(depth - 1);
            match refutation {
                Some(items) => self.analyse_exhausted(cell, items),
                None => return self.backtrack(),
            }
        }
    }

    /// `None` if it has a part that there is no room to name.
    fn record_cut(&mut self) -> Option<NogoodId> {
        let store = &self.kernel.store;
        let mut facts: Vec<Fact> = Vec::with_capacity(self.analysis.cut.len());
        let (mut levels, mut last_depth) = (0, 0);
        for item in &self.analysis.cut {
            let cell = store.entry(item.position).cell;
            let variable = self.problem.variable(cell)?;
            facts.push(match item.claim {
                Some(claim) => Fact::claiming(variable, claim),
                None => {
                    self.nogoods.within(variable, store.any_content(cell, Some(item.position)))?
                }
            });
            let depth = depth_at(&self.levels, item.position);
            levels += u32::from(std::mem::replace(&mut last_depth, depth) != depth);
        }
        self.nogoods.reduce_if_full(&self.causes);
        self.effort.nogoods += 1;
        Some(self.nogoods.add(facts.into(), levels, &self.problem))
    }

    pub(super) fn restart(&mut self) {
        self.unwind_to(self.floor);
        self.policy.restarted(self.effort.dead_ends);
        self.effort.restarts += 1;
    }
}
