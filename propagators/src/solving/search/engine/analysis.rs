//! Cutting the log at a dead end.
//!
//! The analysis holds a set of facts that are true and cannot all be. It starts with the reasons
//! for the dead end, and replaces the newest by its own reasons until just one is left of those
//! that followed the newest decision involved: the *first unique implication point*. Propagators
//! are asked for reasons only now, so a search without dead ends pays nothing for them.
//!
//! A content that cannot be put as claims is never kept, but replaced by all that its source read,
//! back to the decisions. That is how a lattice with no help of its own gets backjumping.

use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::fact::Fact;
use super::kind::{Kind, Part};
use super::problem::FEW_VALUES;
use super::tree::depth_at;
use super::{DeadEnd, Engine};
use crate::Int;
use crate::kernel::{CellId, Claim, Ground, Position};

/// A claim and the entry that first made it true; with no claim, all that the entry says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    pub position: Position,
    pub claim: Option<Claim>,
}

#[derive(Default)]
pub(super) struct Analysis {
    pub open: BinaryHeap<Item>,
    /// The result, newest first. An item with no claim is a decision on an opaque cell.
    pub cut: Vec<Item>,
    /// Their cells, modulo 128.
    cells_in_cut: u128,
    pub grounds: Vec<Ground>,
    pub facts: Vec<Fact>,
    /// Entries before this follow from no decision, and are left out.
    pub first_decision: Position,
}

/// How many facts of a cut are looked through for one that makes another needless.
const MOST_COMPARED: usize = 128;

type Claims = SmallVec<[Option<Claim>; 4]>;

impl Engine {
    /// Leaves in `cut` what is to blame, which is nothing if no decision is.
    pub(super) fn analyse(&mut self, dead_end: &DeadEnd) {
        self.begin_analysis();
        let now = self.kernel.store.now();
        match dead_end {
            DeadEnd::Clash(clash) => {
                self.cite_source(clash.source, now, None);
                let links = &self.kernel.rule(clash.source).links;
                let is_covered = |cell| {
                    clash.supports.is_empty() && links.iter().any(|link| link.target() == cell)
                };
                let refusing = clash.cell.filter(|&cell| !is_covered(cell));
                clash
                    .supports
                    .iter()
                    .copied()
                    .chain(refusing)
                    .for_each(|cell| self.cite_content(cell, now));
            }
            DeadEnd::Nogood(id) => self.cite_nogood(*id, None),
            DeadEnd::Bound => {
                let cell = self.problem[self.problem.objective.expect("it has a bound")].cell;
                match self.bound.as_ref().and_then(Part::claim) {
                    Some(claim) => self.cite_claim(cell, !claim),
                    None => self.cite_content(cell, now),
                }
            }
        }
        self.resolve();
    }

    /// As [`analyse`](Self::analyse), when every part of `cell` has failed because of `items`.
    pub(super) fn analyse_exhausted(&mut self, cell: CellId, items: Vec<Item>) {
        self.begin_analysis();
        self.analysis.open.extend(items);
        self.cite_content(cell, self.kernel.store.now());
        self.resolve();
    }

    fn begin_analysis(&mut self) {
        self.analysis.cut.clear();
        self.analysis.cells_in_cut = 0;
        self.analysis.first_decision =
            self.levels.first().map_or(Position::MAX, |level| level.savepoint.moment);
    }

    fn resolve(&mut self) {
        while let Some((position, claims)) = self.analysis.pop_entry() {
            let depth = depth_at(&self.levels, position);
            let decided_at = self.levels[depth - 1].savepoint.moment;
            let variable = self.problem.variable(self.kernel.store.entry(position).cell);
            if let Some(id) =
                variable.filter(|&id| self.policy.is_learning() && self.may_jump_the_queue(id))
            {
                self.activity.bump(id, self.problem[id].is_small);
            }
            let is_kept = if self.analysis.cut.is_empty() {
                // The jump would take away a cell that came with this level.
                let survives = variable.is_some_and(|id| (self.problem[id].birth as usize) < depth);
                let is_alone =
                    self.analysis.open.peek().is_none_or(|next| next.position < decided_at);
                claims.len() == 1
                    && is_alone
                    && survives
                    && (position == decided_at || !self.is_leap(decided_at))
            } else {
                true
            };
            if is_kept && claims[0].is_some() {
                claims.iter().for_each(|&claim| self.keep(Item { position, claim }));
            } else if position == decided_at {
                let decision = self.levels[depth - 1].branch.current().claim();
                self.keep(Item { position, claim: decision });
                if decision.is_some() {
                    claims.iter().for_each(|&claim| self.cite_earlier(position, decision, claim));
                }
            } else {
                claims.iter().for_each(|&claim| self.cite_reasons(position, claim));
            }
        }
    }

    /// Adds to the cut, unless a later fact of the same cell says as much.
    fn keep(&mut self, item: Item) {
        let store = &self.kernel.store;
        let cell = store.entry(item.position).cell;
        let Analysis { cut, cells_in_cut, .. } = &mut self.analysis;
        let implies = |later: &Item| {
            store.entry(later.position).cell == cell
                && later.claim.zip(item.claim).is_some_and(|(later, claim)| later.implies(claim))
        };
        let bit = 1 << (cell.index() % 128);
        if *cells_in_cut & bit == 0 || !cut.iter().take(MOST_COMPARED).any(implies) {
            *cells_in_cut |= bit;
            cut.push(item);
        }
    }

    /// Whether a decision cut a wide range in two. Its first implication point may be the last of
    /// many small steps, and denying that instead of the decision would creep through the range.
    fn is_leap(&self, decision: Position) -> bool {
        let store = &self.kernel.store;
        let cell = store.entry(decision).cell;
        matches!(self.kind_of(cell), Kind::Int)
            && store.content_of::<Int>(cell, Some(decision)).width() >= FEW_VALUES
    }
}

impl Analysis {
    /// Takes all that is cited of the newest entry, less what the rest of that implies.
    #[inline]
    fn pop_entry(&mut self) -> Option<(Position, Claims)> {
        let Item { position, claim } = self.open.pop()?;
        let implies = |one: Option<Claim>, other: Option<Claim>| {
            one.is_none_or(|one| other.is_some_and(|other| one.implies(other)))
        };
        let mut claims = Claims::from_slice(&[claim]);
        while let Some(&Item { claim, .. }) =
            self.open.peek().filter(|next| next.position == position)
        {
            self.open.pop();
            if !claims.iter().any(|&kept| implies(kept, claim)) {
                claims.retain(|kept| !implies(claim, *kept));
                claims.push(claim);
            }
        }
        Some((position, claims))
    }
}
