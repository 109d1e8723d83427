//! Arriving at a solution, reading it, and going on from it.

use std::sync::Arc;

use super::kind::Kind;
use super::pave::{Numbers, Paver};
use super::problem::{Role, VariableId};
use super::{DeadEnd, Engine, Goal, State};
use crate::kernel::{CellId, Clash, SourceId};
use crate::reals::continuous::{Flaw, audit};
use crate::solving::search::solution::Contents;
use crate::solving::search::{Size, Solution, lock};
use crate::{Contradiction, Error, ErrorKind};

/// A solution also holds the cells that its search does not reach, up to this many.
const MOST_SURROUNDINGS: usize = 10_000;

/// How many boxes around the solutions for a range of reals are counted.
const MOST_BOXES: u64 = 1_000_000;

impl Engine {
    /// The dead end, if the `Real` values at a leaf cannot be given as a solution.
    #[inline]
    pub(super) fn audit_reals(&mut self) -> Option<DeadEnd> {
        if self.problem.has_reals { self.find_flaw() } else { None }
    }

    fn find_flaw(&mut self) -> Option<DeadEnd> {
        let (kernel, sources) = (&self.kernel, self.problem.sources().iter());
        let flaws = sources.filter_map(|&source| Some((source, audit(kernel, source)?)));
        let (source, flaw) = flaws.min_by_key(|(_, flaw)| matches!(flaw, Flaw::Unclear(_)))?;
        if let Flaw::Unclear(cell) = flaw {
            let name = kernel.store.name(cell);
            let message =
                format!("cannot tell whether there is a solution: {name} has too few digits");
            self.doubt.get_or_insert(Error::new(ErrorKind::Limit, message));
        }
        let (contradiction, supports) =
            (Contradiction::new(), kernel.rule(source).reads().collect());
        Some(DeadEnd::Clash(Clash {
            contradiction,
            source: SourceId::OUTSIDE,
            cell: None,
            supports,
        }))
    }

    /// False if these values of the cells asked for have been given out already.
    pub(super) fn reach_leaf(&mut self) -> Result<bool, Error> {
        self.state = State::AtLeaf;
        if self.goal == Goal::Count {
            self.check_countable()?;
        }
        if self.may_repeat && !self.list() {
            return Ok(false);
        }
        if !self.tries.is_empty() {
            let is_counted = |id: &VariableId| {
                self.problem.is_initial(*id) && self.problem[*id].role == Role::Asked
            };
            self.tries.retain(|id, _| self.goal == Goal::Count && is_counted(id));
        }
        self.effort.solutions = self.effort.solutions.saturating_add(self.weight());
        Ok(true)
    }

    /// False if this solution has been listed before.
    fn list(&self) -> bool {
        let (store, is_covering) = (&self.kernel.store, self.pavers.iter().any(Paver::is_covering));
        let (mut texts, mut root) = (Vec::new(), Vec::new());
        for variable in self.problem.open[Role::Asked as usize].iter().map(|&id| &self.problem[id])
        {
            let cell = variable.cell;
            let numbers = Numbers::of(store, cell)
                .filter(|_| !is_covering && variable.size(store) != Size::Unknown);
            root.extend(numbers.map(|numbers| numbers.range(store, cell)));
            texts.push(match numbers {
                Some(_) => String::new(),
                None => store.any_content(cell, store.head(cell)).debug_text(),
            });
        }
        lock(&self.listed).insert(texts, root)
    }

    fn check_countable(&self) -> Result<(), Error> {
        for variable in self.problem.unnumbered.iter().map(|&id| &self.problem[id]) {
            let cause = match variable.size(&self.kernel.store) {
                Size::Unknown => "is left undetermined, and cannot be split".to_owned(),
                Size::Width(_) if self.effort.solutions / self.weight() >= MOST_BOXES => {
                    format!("is in more than {MOST_BOXES} boxes; ask for less `precision`")
                }
                _ => continue,
            };
            let name = self.kernel.store.name(variable.cell);
            return Err(Error::new(ErrorKind::Limit, format!("gave up counting: {name} {cause}")));
        }
        Ok(())
    }

    pub(super) fn leave_leaf(&mut self) {
        self.state = State::Descending;
        self.note_end();
        if self.goal == Goal::Best {
            self.follow_solution();
            if self.policy.is_learning() || self.probe.is_some() {
                return self.unwind_to(self.floor);
            }
        } else {
            let depth = self.levels.iter().rposition(|level| level.is_significant);
            self.unwind_to(depth.map_or(0, |index| index + 1));
            self.floor = self.levels.len();
        }
        self.backtrack();
    }

    /// Has later decisions stay near this solution, as better ones tend to be.
    fn follow_solution(&mut self) {
        let store = &self.kernel.store;
        for variable in self.problem.variables.iter_mut().filter(|one| one.kind.is_numbered()) {
            variable.phase =
                Some(variable.kind.members(store, variable.cell, store.head(variable.cell)).min());
        }
        self.nogoods.saves_phases = false;
    }

    /// A copy of what the cells hold now.
    pub fn solution(&mut self) -> Solution {
        let surroundings = self.surroundings.take().unwrap_or_else(|| self.copy_surroundings());
        self.surroundings = Some(Arc::clone(&surroundings));
        let store = &self.kernel.store;
        let cells = self.problem.variables.iter().map(|variable| variable.cell);
        let contents = Contents::copy(store, cells.map(|cell| (cell, store.head(cell))));
        let is_paved =
            |cell| self.are_ranges_paved() && Numbers::of(store, cell) == Some(Numbers::Interval);
        let is_proven = self.are_pieces_proven()
            && self.problem.variables.iter().all(|variable| {
                !matches!(variable.kind, Kind::Opaque(_))
                    || !variable.size(store).is_open()
                    || is_paved(variable.cell)
            });
        Solution::new(contents, surroundings, is_proven)
    }

    fn copy_surroundings(&self) -> Arc<Contents> {
        let store = &self.kernel.store;
        if store.cell_bound() > self.problem.variables.len() + MOST_SURROUNDINGS {
            return Arc::default();
        }
        let is_outside = |&cell: &CellId| {
            !self.problem.variable(cell).is_some_and(|id| self.problem.is_initial(id))
        };
        let at_start = |cell| Some((cell, Some(store.head_before(cell, self.start.moment)?)));
        Arc::new(Contents::copy(store, store.cells().filter(is_outside).filter_map(at_start)))
    }
}
