//! From a fact in the log to the earlier ones that made it true.

use smallvec::SmallVec;

use super::Engine;
use super::analysis::Item;
use super::kind::Kind;
use super::nogoods::NogoodId;
use super::problem::FEW_VALUES;
use crate::kernel::{CellId, Claim, Ground, Position, SourceId};

/// Why the search itself made an entry.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// With this claim false, the nogood would have been violated.
    Nogood(NogoodId, Claim),
    /// It is the bound on the objective.
    Bound(Option<Claim>),
}

impl Engine {
    /// Cites why the entry at `position` made `claim` true.
    pub(super) fn cite_reasons(&mut self, position: Position, claim: Option<Claim>) {
        let entry = *self.kernel.store.entry(position);
        if entry.source == SourceId::OUTSIDE
            && let Ok(index) =
                self.causes.binary_search_by_key(&position, |&(position, _)| position)
        {
            let told = match self.causes[index].1 {
                Cause::Nogood(id, told) => {
                    self.cite_nogood(id, Some((entry.cell, !told)));
                    Some(told)
                }
                Cause::Bound(told) => told,
            };
            return self.cite_earlier(position, told, claim);
        }

        let supports: SmallVec<[Position; 8]> = self.kernel.store.supports(position).collect();
        if let Some(claim) =
            claim.filter(|_| supports.is_empty() && entry.source != SourceId::OUTSIDE)
        {
            return self.cite_source(entry.source, position, Some((entry.cell, claim)));
        }
        for index in 0..self.kernel.rule(entry.source).links.len() {
            let link = self.kernel.rule(entry.source).links[index];
            if link.reads() {
                self.cite_content(link.target(), position);
            }
        }
        supports.into_iter().chain(entry.earlier()).for_each(|position| self.cite_entry(position));
    }

    pub(super) fn cite_source(
        &mut self,
        source: SourceId,
        moment: Position,
        goal: Option<(CellId, Claim)>,
    ) {
        let mut grounds = std::mem::take(&mut self.analysis.grounds);
        self.kernel.explain(source, moment, goal, &mut grounds);
        for ground in grounds.drain(..) {
            match ground {
                Ground::Claim(cell, claim) => {
                    let item = self.locate(cell, claim);
                    debug_assert!(
                        item.is_none_or(|item| item.position < moment),
                        "reasons come first"
                    );
                    self.analysis.open.extend(item);
                }
                Ground::Content(cell) => self.cite_content(cell, moment),
            }
        }
        self.analysis.grounds = grounds;
    }

    /// Cites the facts of a nogood, but for the one that it made false.
    pub(super) fn cite_nogood(&mut self, id: NogoodId, denied: Option<(CellId, Claim)>) {
        let mut facts = std::mem::take(&mut self.analysis.facts);
        facts.extend_from_slice(self.nogoods.consult(id));
        for fact in facts.drain(..) {
            let (store, cell) = (&self.kernel.store, self.problem[fact.variable].cell);
            match fact.claim() {
                Some(claim) if denied == Some((cell, claim)) => {}
                Some(claim) => self.cite_claim(cell, claim),
                None => {
                    let holds =
                        |entry| store.any_content(cell, entry).implies_any(self.nogoods.part(fact));
                    let position = self.first_entry(cell, holds);
                    self.analysis
                        .open
                        .extend(position.map(|position| Item { position, claim: None }));
                }
            }
        }
        self.analysis.facts = facts;
    }

    /// Cites what `claim` needs of the content before `position`, where the search `told` the rest.
    pub(super) fn cite_earlier(
        &mut self,
        position: Position,
        told: Option<Claim>,
        claim: Option<Claim>,
    ) {
        let Some(earlier) = self.kernel.store.entry(position).earlier() else { return };
        let (Some(told), Some(claim)) = (told, claim) else { return self.cite_entry(earlier) };
        for (lo, hi) in (!claim).ranges() {
            for (told_lo, told_hi) in told.ranges() {
                self.cite_absence(earlier, lo.max(told_lo), hi.min(told_hi));
            }
        }
    }

    /// Cites that the entry at `position` left none of the values from `lo` to `hi`.
    fn cite_absence(&mut self, position: Position, lo: i64, hi: i64) {
        if lo > hi || position < self.analysis.first_decision {
            return;
        }
        let cell = self.kernel.store.entry(position).cell;
        let members = self.kind_of(cell).members(&self.kernel.store, cell, Some(position));
        let (min, max) = (members.min(), members.max());
        // No member is in the range, so it lies beyond a bound or inside a gap.
        if hi < min {
            self.cite_claim(cell, if lo == hi { Claim::IsNot(lo) } else { Claim::AtLeast(hi + 1) });
        } else if lo > max {
            self.cite_claim(cell, if lo == hi { Claim::IsNot(lo) } else { Claim::AtMost(lo - 1) });
        } else if hi.abs_diff(lo) < FEW_VALUES {
            (lo..=hi).for_each(|value| self.cite_claim(cell, Claim::IsNot(value)));
        } else {
            self.analysis.open.push(Item { position, claim: None });
        }
    }

    /// Cites all that `cell` held just before `moment`.
    pub(super) fn cite_content(&mut self, cell: CellId, moment: Position) {
        if let Some(position) = self.kernel.store.head_before(cell, moment) {
            self.cite_entry(position);
        }
    }

    /// Cites all that an entry says, as claims if a few will do.
    fn cite_entry(&mut self, position: Position) {
        if position < self.analysis.first_decision {
            return;
        }
        let cell = self.kernel.store.entry(position).cell;
        let kind = self.kind_of(cell);
        let members = kind
            .is_numbered()
            .then(|| kind.members(&self.kernel.store, cell, Some(position)).into_owned());
        match members {
            Some(members) if members.is_fixed() => self.cite_claim(cell, Claim::Is(members.min())),
            Some(members) if members.missing() <= FEW_VALUES => {
                self.cite_claim(cell, Claim::AtLeast(members.min()));
                self.cite_claim(cell, Claim::AtMost(members.max()));
                for hole in members.gaps().flat_map(|(first, last)| first..=last) {
                    self.cite_claim(cell, Claim::IsNot(hole));
                }
            }
            _ => self.analysis.open.push(Item { position, claim: None }),
        }
    }

    #[inline]
    pub(super) fn cite_claim(&mut self, cell: CellId, claim: Claim) {
        let item = self.locate(cell, claim);
        self.analysis.open.extend(item);
    }

    /// Where a true claim became so, unless that was before any decision.
    #[inline]
    fn locate(&self, cell: CellId, claim: Claim) -> Option<Item> {
        let (store, kind) = (&self.kernel.store, self.kind_of(cell));
        let holds = |entry| kind.held(store, cell, entry, claim);
        let position = self.first_entry(cell, holds)?;
        // A truth value has one spelling, so that equal facts are seen to be.
        let claim = match kind {
            Kind::Bool => Claim::Is(claim.admits(1).into()),
            _ => claim,
        };
        Some(Item { position, claim: Some(claim) })
    }

    /// The entry since which `cell` has passed a test, unless that was before any decision.
    #[inline]
    fn first_entry(
        &self,
        cell: CellId,
        holds: impl Fn(Option<Position>) -> bool,
    ) -> Option<Position> {
        let store = &self.kernel.store;
        let mut entry = store.head(cell);
        loop {
            let position = entry.filter(|&position| position >= self.analysis.first_decision)?;
            entry = store.entry(position).earlier();
            if !holds(entry) {
                return Some(position);
            }
        }
    }

    #[inline]
    pub(super) fn kind_of(&self, cell: CellId) -> Kind {
        self.problem.variable(cell).map_or(Kind::Inert, |id| self.problem[id].kind)
    }
}
