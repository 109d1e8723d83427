//! Adding and removing cells and sources.
//!
//! Removal has two steps. At once, the thing is unlinked and its entries are retracted. Only when
//! the outermost savepoint is kept is its slot freed, so a rollback finds it whole.

use std::sync::Arc;

use super::agenda::{Phase, Source};
use super::handle::CAPACITY;
use super::link::FixedLinks;
use super::store::Slot;
use super::undo::Undo;
use super::{
    Cell, CellId, ErrorKind, GroupId, Kernel, Link, Links, Name, Origin, Propagator, RawCell,
    Refusal, Rule, SourceId, Stamp, Store,
};
use crate::kernel::lattice::{Change, Merge};

/// What guards a new source, and what owns a new source or cell.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scope {
    pub gate: Option<CellId>,
    pub group: Option<GroupId>,
}

fn check_room(len: usize, free: usize, things: &str) -> Result<(), Refusal> {
    if len < CAPACITY || free > 0 {
        return Ok(());
    }
    Err(Refusal::new(ErrorKind::Limit, format!("a network holds at most {CAPACITY} {things}")))
}

impl Store {
    pub(super) fn add_slot<L: Merge>(&mut self, name: Name, stamp: Stamp) -> CellId {
        let slot = Slot { is_hidden: name.is_hidden(), ..Slot::new(stamp, self.column_of::<L>()) };
        let reused = self.free_cells.pop();
        let id = reused.unwrap_or(CellId::new(self.slots.len()));
        match reused {
            Some(_) => self.slots[id.index()] = slot,
            None => self.slots.push(slot),
        }
        self.names.set(id, name);
        self.additions += 1;
        self.record(Undo::AddedCell { id, is_reused: reused.is_some() });
        id
    }

    pub(super) fn free_slot(&mut self, cell: CellId) {
        let slot = &mut self.slots[cell.index()];
        *slot = Slot::new(Stamp::VACANT, slot.column);
        self.names.set(cell, Name::HIDDEN);
        self.free_cells.push(cell);
    }
}

impl Kernel {
    pub fn add_cell<L: Merge>(&mut self, name: Name, scope: Scope) -> Result<Cell<L>, Refusal> {
        check_room(self.store.slots.len(), self.store.free_cells.len(), "cells")?;
        let stamp = self.store.fresh_stamp();
        let cell = RawCell { id: self.store.add_slot::<L>(name, stamp), stamp };
        if let Some(group) = scope.group {
            self.groups.get_mut(group).cells.push(cell.id);
        }
        Ok(Cell::from_raw(cell))
    }

    /// Adds a source, and schedules its first firing.
    pub fn add_source(
        &mut self,
        propagator: Arc<dyn Propagator>,
        origin: Origin,
        scope: Scope,
    ) -> Result<SourceId, Refusal> {
        check_room(self.rules.len(), self.free_sources.len(), "propagators and facts")?;
        let mut declared = Links::new(&self.store);
        propagator.connect(&mut declared);
        let Links { mut links, cost, branches, stray, .. } = declared;
        if let Some(stray) = stray {
            return Err(self.store.stray(stray, "cell"));
        }
        let is_new = |cell| self.store.is_hidden(cell) && self.store.links(cell).is_empty();
        let defines = links.iter().any(|link| link.writes() && is_new(link.target()));
        let origin = match origin {
            Origin::Statement(statement) if defines => Origin::Definition(statement),
            other => other,
        };
        links.extend(scope.gate.map(|gate| Link::new(gate, Some(Change::ANY), false)));

        let rule = Rule { propagator: Some(propagator), origin, links: FixedLinks::new(&links) };
        let source = Source { branches, ..Source::new(cost, scope.gate) };
        let reused = self.free_sources.pop();
        let id = reused.unwrap_or(SourceId::new(self.rules.len()));
        if reused.is_some() {
            self.rules[id.index()] = rule;
            self.store.agenda.sources[id.index()] = source;
        } else {
            self.rules.push(rule);
            self.store.agenda.sources.push(source);
        }
        self.link(id);
        self.store.additions += 1;
        self.store.record(Undo::AddedSource { id, is_reused: reused.is_some() });
        if let Some(group) = scope.group {
            self.groups.get_mut(group).sources.push(id);
        }
        self.store.agenda.restart(id);
        Ok(id)
    }

    /// Removes a source, and all that followed from it. A source in a group goes with its group.
    pub fn remove_source(&mut self, id: SourceId) {
        if self.store.is_live(id) {
            self.unlink(id);
            self.store.record(Undo::RemovedSource(id));
            self.store.retract_source(id);
        }
    }

    /// Removes a cell, with every source that uses it.
    pub fn remove_cell(&mut self, id: CellId) {
        while let Some(link) = self.store.links(id).last() {
            self.remove_source(link.target());
        }
        self.store.retract_cell(id);
        let stamp = std::mem::replace(&mut self.store.slots[id.index()].stamp, Stamp::VACANT);
        self.store.record(Undo::RemovedCell(RawCell { id, stamp }));
    }

    pub(super) fn link(&mut self, id: SourceId) {
        self.store.agenda.sources[id.index()].phase = Phase::Idle;
        if self.store.branches(id) {
            self.branching.insert(id);
        }
        for link in self.rules[id.index()].links.iter() {
            let slot = &mut self.store.slots[link.target().index()];
            let last = slot.links.len();
            slot.links.push(link.back_to(id));
            if link.reads() {
                slot.links.swap(slot.readers as usize, last);
                slot.readers += 1;
            }
        }
    }

    pub(super) fn unlink(&mut self, id: SourceId) {
        self.store.agenda.sources[id.index()].phase = Phase::Removed;
        if self.store.branches(id) {
            self.branching.remove(&id);
        }
        for link in self.rules[id.index()].links.iter().rev() {
            let slot = &mut self.store.slots[link.target().index()];
            let end = if link.reads() { slot.readers as usize } else { slot.links.len() };
            // From the end, since the newest source is the likeliest to go.
            let found = slot.links[..end].iter().rposition(|other| *other == link.back_to(id));
            slot.links.swap(found.expect("links are kept at both ends"), end - 1);
            slot.links.swap_remove(end - 1);
            slot.readers -= u32::from(link.reads());
        }
    }

    /// Empties the slot of a source that is unlinked.
    pub(super) fn vacate_source(&mut self, id: SourceId) {
        let rule = std::mem::replace(&mut self.rules[id.index()], Rule::vacant());
        if let (Origin::Input { .. } | Origin::Belief, Some(fact)) = (rule.origin, rule.propagator)
        {
            self.recycle_fact(rule.links[0].target(), fact);
        }
    }
}

#[test]
fn a_full_network_has_room_only_in_a_freed_slot() {
    let has_room = |(len, free)| check_room(len, free, "cells").is_ok();
    let cases = [(CAPACITY - 1, 0), (CAPACITY, 0), (CAPACITY, 1)];
    assert_eq!(cases.map(has_room), [true, false, true]);
}
