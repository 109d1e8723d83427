//! Which cells a branch would use, before it is wired.
//!
//! A body is a closure, so the only way to know is to let it run: each condition is given each of
//! its values in turn, and the branches inside likewise. If a value meets a contradiction, it will
//! in every world, so it does not matter what its branch would have used.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::identity::wired_since;
use super::{Identity, Move, Trial};
use crate::kernel::{CellId, Claim, Gate, Rule, Savepoint, SourceId};
use crate::math::hashing::{HashMap, HashSet};
use crate::model::explain::{Relation, describe_growth};
use crate::{Error, ErrorKind};

/// The most values of a condition, all of which are tried.
const MOST_OPTIONS: u64 = 100_000;

/// Each level of a recursion may narrow a cell of every level around it, which is quadratic.
const DEEPEST_BRANCH: usize = 1000;

/// A branch whose condition is still open.
#[derive(Clone, Copy)]
pub(crate) struct Unwired {
    pub condition: CellId,
    gate: CellId,
}

/// What is known of each branch, with those inside it, by its gate.
#[derive(Default)]
pub(super) struct Footprints {
    /// The cells that it uses and does not make.
    cells: HashMap<Identity, Vec<Identity>>,
    pairs: HashSet<(Identity, Identity)>,
    /// It has a source that the caller took note of.
    noted: HashSet<Identity>,
}

enum Errand {
    Try { condition: CellId, value: i64, openers: Rc<[(SourceId, CellId)]>, depth: usize },
    Return(Savepoint),
}

impl Trial<'_> {
    /// The branch that `source` would have wired, if it still may.
    pub fn unwired(&self, source: SourceId) -> Option<Unwired> {
        let store = &self.kernel.store;
        if !store.branches(source) || !self.is_waiting(source) {
            return None;
        }
        let [condition, gate, ..] = self.kernel.rule(source).links[..] else { return None };
        let (condition, gate) = (condition.target(), store.typed::<Gate>(gate.target())?.id());
        self.is_open(condition).then_some(Unwired { condition, gate })
    }

    /// The cells that a surveyed branch would use.
    pub fn footprint(&self, branch: Unwired) -> impl Iterator<Item = CellId> {
        let cells = self.footprints.cells.get(&self.identities.of_cell(branch.gate));
        cells.into_iter().flatten().map(|&cell| self.identities.cell(cell))
    }

    /// Whether the survey's `note` was true of a source in this branch.
    pub fn is_noted(&self, branch: Unwired) -> bool {
        self.footprints.noted.contains(&self.identities.of_cell(branch.gate))
    }

    /// Surveys branches up to `deepest` inside each other, as far as the budget goes. Meeting one
    /// that lies deeper than [`DEEPEST_BRANCH`] is an error.
    pub fn survey(
        &mut self,
        deepest: usize,
        note: &mut dyn FnMut(&Rule) -> bool,
    ) -> Result<(), Error> {
        let (mut errands, initial_size) = (Vec::new(), self.identities.len());
        self.plan_errands(self.kernel.pending_branches(), 1, &mut errands)?;
        while let Some(errand) = errands.pop() {
            match errand {
                Errand::Return(savepoint) => self.kernel.roll_back(savepoint),
                Errand::Try { .. } if self.is_spent() => {}
                Errand::Try { condition, value, openers, depth } => {
                    if (self.identities.len() - initial_size) as u64 > self.kernel.limits.growth {
                        let message = describe_growth(self.kernel, openers[0].0);
                        return Err(Error::new(ErrorKind::Limit, message));
                    } else if depth > DEEPEST_BRANCH {
                        return Err(self.too_deep(openers[0].0));
                    }
                    let savepoint = self.kernel.begin();
                    errands.push(Errand::Return(savepoint));
                    self.charge(openers.len());
                    if !self.make(condition, &Move::Claim(Claim::Is(value)), &savepoint)? {
                        continue;
                    }
                    self.record(&savepoint, note);
                    let kernel = &*self.kernel;
                    let wired = openers.iter().filter_map(|&(_, gate)| kernel.branch(gate));
                    let groups = wired.flat_map(|group| kernel.nested_groups(group));
                    let inner = groups.flat_map(|group| &kernel.members(group).sources).copied();
                    if depth < deepest {
                        self.plan_errands(inner, depth + 1, &mut errands)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn too_deep(&self, opener: SourceId) -> Error {
        let statement = self.kernel.rule(opener).origin.statement();
        let place = statement.map(|it| format!(", through {}", Relation::new(it)));
        let message = format!(
            "gave up at {DEEPEST_BRANCH} open branches inside each other{}; \
             give the recursion a bound",
            place.unwrap_or_default()
        );
        Error::new(ErrorKind::Limit, message)
    }

    fn plan_errands(
        &self,
        sources: impl Iterator<Item = SourceId>,
        depth: usize,
        errands: &mut Vec<Errand>,
    ) -> Result<(), Error> {
        let (store, mut by_condition) = (&self.kernel.store, BTreeMap::<_, Vec<_>>::new());
        for source in sources {
            if let Some(Unwired { condition, gate }) = self.unwired(source) {
                by_condition.entry(condition).or_default().push((source, gate));
            }
        }
        for (condition, openers) in by_condition {
            let values = self.kind(condition).members(store, condition, store.head(condition));
            if !values.is_bounded() || values.size() > MOST_OPTIONS {
                let name = store.name(condition);
                let message = format!("gave up: {name} chooses among over {MOST_OPTIONS} options");
                return Err(Error::new(ErrorKind::Limit, message));
            }
            let openers: Rc<[_]> = openers.into();
            let errand = |value| Errand::Try { condition, value, openers: openers.clone(), depth };
            errands.extend(values.values().map(errand));
        }
        Ok(())
    }

    /// Enters what has just been wired in the footprints of its branch and of those around that.
    fn record(&mut self, since: &Savepoint, note: &mut dyn FnMut(&Rule) -> bool) {
        let (kernel, identities) = (&*self.kernel, &self.identities);
        let Footprints { cells, pairs, noted } = &mut self.footprints;
        for (gate, group) in wired_since(kernel, since) {
            let gate = identities.of_cell(gate);
            let outward = || std::iter::successors(Some(gate), |&inner| identities.owner(inner));
            for rule in kernel.members(group).sources.iter().map(|&source| kernel.rule(source)) {
                if note(rule) {
                    outward().all(|gate| noted.insert(gate));
                }
                let used = rule.links.iter().map(|link| link.target());
                for cell in used.filter(|&cell| kernel.store.typed::<Gate>(cell).is_none()) {
                    let cell = identities.of_cell(cell);
                    outward()
                        .take_while(|&gate| Some(gate) != identities.owner(cell))
                        .take_while(|&gate| pairs.insert((gate, cell)))
                        .for_each(|gate| cells.entry(gate).or_default().push(cell));
                }
            }
        }
    }
}
