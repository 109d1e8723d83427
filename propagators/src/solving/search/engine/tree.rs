//! The stack of decisions.

use std::sync::Arc;

use super::analysis::Item;
use super::kind::Part;
use super::problem::{Extent, ROLES, Role, VariableId};
use super::{Engine, Goal, State};
use crate::Int;
use crate::kernel::{AnyContent, Claim, Position, Savepoint};

/// The decisions that lead to a subtree, last first.
pub(in crate::solving::search) type Cube = Vec<(VariableId, Part)>;

/// The sides of a decision.
pub(super) enum Branch {
    /// This, and then its negation.
    Claim(Claim),
    /// The last side of a claim, or a side that another thread handed over.
    Last(Part),
    Parts(Box<Parts>),
}

pub(super) struct Parts {
    /// Last first, so that the one being tried is at the end.
    pub remaining: Vec<Arc<dyn AnyContent>>,
    /// What is to blame for the failure of those before it, if that is known of them all.
    pub refutation: Option<Vec<Item>>,
}

impl Branch {
    #[inline]
    pub fn current(&self) -> Part {
        match self {
            Branch::Claim(claim) => Part::Claim(*claim),
            Branch::Last(part) => part.clone(),
            Branch::Parts(parts) => {
                Part::Content(Arc::clone(parts.remaining.last().expect("never left empty")))
            }
        }
    }

    #[inline]
    pub fn is_last(&self) -> bool {
        match self {
            Branch::Claim(_) => false,
            Branch::Last(_) => true,
            Branch::Parts(parts) => parts.remaining.len() == 1,
        }
    }

    /// Moves on from a side that is not the last.
    #[inline]
    fn advance(&mut self) {
        match self {
            Branch::Claim(claim) => *self = Branch::Last(Part::Claim(!*claim)),
            Branch::Last(_) => {}
            Branch::Parts(parts) => drop(parts.remaining.pop()),
        }
    }

    /// Takes out a side that has not been tried.
    fn give_up_a_side(&mut self) -> Option<Part> {
        match self {
            Branch::Claim(claim) => {
                let other = !*claim;
                *self = Branch::Last(Part::Claim(*claim));
                Some(Part::Claim(other))
            }
            Branch::Parts(parts) if parts.remaining.len() > 1 => {
                parts.refutation = None;
                Some(Part::Content(parts.remaining.remove(0)))
            }
            _ => None,
        }
    }
}

/// A decision, which is the first entry after its savepoint, and all that followed from it.
pub(super) struct Level {
    pub savepoint: Savepoint,
    pub variable: VariableId,
    pub branch: Branch,
    /// Its other sides may hold solutions that count as different.
    pub is_significant: bool,
    /// How many solutions each leaf under it stands for, in a count.
    pub weight: u64,
    /// By role, how many of the first open variables had been decided before it.
    pub decided: [u32; ROLES],
    extent: Extent,
    /// How many variables had been taken off the activity heap.
    parked: usize,
}

impl Engine {
    pub(super) fn descend(&mut self, variable: VariableId, mut branch: Branch) {
        let mut weight = self.weight();
        if self.goal == Goal::Count
            && matches!(branch, Branch::Claim(_))
            && let Some(values) = self.free_values(variable)
        {
            weight = weight.saturating_mul(values.size());
            branch = Branch::Last(Part::Claim(Claim::Is(values.min())));
        }
        let is_asked = self.problem[variable].role == Role::Asked;
        let is_projected = matches!(self.goal, Goal::List | Goal::Count);
        let is_significant = is_asked || !is_projected || self.has_open_question();
        self.may_repeat |= is_projected && is_significant && !is_asked;
        self.levels.push(Level {
            savepoint: self.kernel.begin(),
            variable,
            branch,
            is_significant,
            weight,
            decided: self.problem.decided,
            extent: self.problem.extent(),
            parked: self.activity.parked(),
        });
        self.decide();
    }

    #[inline]
    pub(super) fn weight(&self) -> u64 {
        self.levels.last().map_or(1, |level| level.weight)
    }

    /// The values of a cell that was asked for, if they are all alike since nothing bears on it.
    #[inline]
    fn free_values(&self, id: VariableId) -> Option<Int> {
        let (store, variable) = (&self.kernel.store, &self.problem[id]);
        let is_spent =
            |source| store.is_finished(source) || self.kernel.rule(source).reads().next().is_none();
        let is_free = variable.role == Role::Asked
            && !self.problem.has_branches
            && !self.may_repeat
            && store.links(variable.cell).iter().all(|link| is_spent(link.target()));
        let members =
            || variable.kind.members(store, variable.cell, store.head(variable.cell)).into_owned();
        is_free.then(members).filter(Int::is_bounded)
    }

    /// Takes the present side of the newest decision.
    #[inline]
    fn decide(&mut self) {
        let Some(level) = self.levels.last() else { return };
        self.effort.decisions += 1;
        let outcome =
            self.problem[level.variable].narrow(&mut self.kernel.store, &level.branch.current());
        debug_assert_eq!(outcome, Some(true), "a side narrows its cell");
    }

    /// Makes one decision of a cube, which may be settled already.
    pub(super) fn assume(&mut self, variable: VariableId, part: Part) {
        let trial = self.kernel.begin();
        let outcome = self.problem[variable].narrow(&mut self.kernel.store, &part);
        self.kernel.roll_back(trial);
        self.may_repeat |= matches!(self.goal, Goal::List | Goal::Count)
            && self.problem[variable].role != Role::Asked;
        match outcome {
            Some(true) => self.descend(variable, Branch::Last(part)),
            Some(false) => {}
            None => self.backtrack(),
        }
        self.floor = self.levels.len();
    }

    /// Leaves a subtree that is done, for the next side of the newest decision that has one.
    pub(super) fn backtrack(&mut self) {
        let open = self.levels.iter().rposition(|level| !level.branch.is_last());
        if !self.pavers.is_empty() && self.return_to_paver(open) {
            return;
        }
        let Some(index) = open else {
            self.unwind_to(0);
            self.assumptions.clear();
            self.state = State::Idle;
            return;
        };
        if let Branch::Parts(parts) = &mut self.levels[index].branch {
            parts.refutation = None;
        }
        self.take_next_side(index);
    }

    /// Goes back to the level at `index`, which must have another side.
    pub(super) fn take_next_side(&mut self, index: usize) {
        self.undo(index);
        self.levels.truncate(index + 1);
        self.floor = self.floor.min(index + 1);
        self.levels[index].branch.advance();
        self.decide();
    }

    /// Keeps the first `depth` decisions.
    pub(super) fn unwind_to(&mut self, depth: usize) {
        if depth < self.levels.len() {
            self.undo(depth);
            self.kernel.keep(self.levels[depth].savepoint);
            self.levels.truncate(depth);
            self.floor = self.floor.min(depth);
        }
    }

    /// Returns to just before the decision at `index`, with its savepoint open.
    #[inline]
    fn undo(&mut self, index: usize) {
        let level = &self.levels[index];
        let moment = level.savepoint.moment;
        self.kernel.rewind(&level.savepoint);
        while self.causes.pop_if(|(position, _)| *position >= moment).is_some() {}
        while self.pavers.pop_if(|paver| paver.depth > index).is_some() {}
        self.nogoods.rewind(moment);
        self.activity.unpark(level.parked);
        self.problem.decided = level.decided;
        if self.problem.extent() != level.extent {
            self.nogoods.forget_from(VariableId(level.extent.variables));
            self.problem.shrink_to(level.extent);
        }
    }

    /// Notes that the newest decision came to an end at once.
    #[inline]
    pub(super) fn note_end(&mut self) {
        if let Some(level) = self.levels.last() {
            self.problem[level.variable].is_stubborn = true;
        }
    }

    /// Hands over the largest subtree that has not been tried, for another thread.
    pub(in crate::solving::search) fn donate(&mut self) -> Option<Cube> {
        let is_shared = |level: &&Level| {
            level.is_significant && level.weight == 1 && self.problem.is_initial(level.variable)
        };
        let index = self
            .levels
            .iter()
            .take(self.unpaved_depth())
            .take_while(is_shared)
            .position(|level| !level.branch.is_last())?;
        let level = &mut self.levels[index];
        let mut cube = vec![(level.variable, level.branch.give_up_a_side()?)];
        cube.extend(
            self.levels[..index].iter().rev().map(|level| (level.variable, level.branch.current())),
        );
        self.floor = self.floor.max(index + 1);
        Some(cube)
    }
}

/// How many decisions stood when the entry at `position` was made, its own included.
#[inline]
pub(super) fn depth_at(levels: &[Level], position: Position) -> usize {
    levels.partition_point(|level| level.savepoint.moment <= position)
}
