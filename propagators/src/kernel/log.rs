//! The record of every refinement, oldest first.

use super::agenda::Source;
use super::column::Column;
use super::store::Slot;
use super::{CellId, SourceId, Store};
use crate::math::hashing::HashMap;

/// An index into the log, and so a moment. Positions hold until the outermost savepoint is kept.
pub(crate) type Position = u32;

/// In place of a position. Adding one wraps it below every other, which is how it should compare.
pub(super) const NEVER: Position = Position::MAX;

#[inline]
pub(super) fn known(position: Position) -> Option<Position> {
    (position != NEVER).then_some(position)
}

/// Whether `position` is one, and no earlier than `moment`.
#[inline]
pub(super) fn is_since(position: Position, moment: Position) -> bool {
    position.wrapping_add(1) > moment
}

/// One refinement of one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub cell: CellId,
    pub source: SourceId,
    pub(super) earlier_on_cell: Position,
    /// May be dead: only compaction takes entries off this chain.
    pub(super) earlier_by_source: Position,
    /// The index of the new content in its column.
    pub(super) version: u32,
    pub(super) column: u16,
    /// Retracted, and waiting for compaction.
    pub is_dead: bool,
}

impl Entry {
    /// The entry whose content this one refined; `None` if that was `nothing()`.
    #[inline]
    pub fn earlier(&self) -> Option<Position> {
        known(self.earlier_on_cell)
    }
}

/// That one entry rests on another which its source's links do not account for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Support {
    pub on: Position,
    pub entry: Position,
}

/// Explicit reasons, which only extensions give.
#[derive(Clone, Default)]
pub(super) struct Supports {
    /// In the order of `entry`.
    pub all: Vec<Support>,
    /// By the cell of `on`, in the same order.
    pub by_cell: HashMap<CellId, Vec<Support>>,
}

/// Below this many dead entries, compaction is not worth starting.
const LEAST_GARBAGE: usize = 16;

impl Store {
    /// The position of the next entry.
    #[inline]
    pub fn now(&self) -> Position {
        self.log.len() as Position
    }

    #[inline]
    pub fn entry(&self, position: Position) -> &Entry {
        &self.log[position as usize]
    }

    /// The entry that gave `cell` its present content.
    #[inline]
    pub fn head(&self, cell: CellId) -> Option<Position> {
        known(self.slots[cell.index()].head)
    }

    /// The entry that gave `cell` the content that it held just before `moment`.
    #[inline]
    pub fn head_before(&self, cell: CellId, moment: Position) -> Option<Position> {
        let mut position = self.slots[cell.index()].head;
        while is_since(position, moment) {
            position = self.entry(position).earlier_on_cell;
        }
        known(position)
    }

    /// The entries that the one at `position` was explicitly said to rest on.
    pub fn supports(&self, position: Position) -> impl Iterator<Item = Position> {
        let all = &self.supports.all;
        let rest = &all[all.partition_point(|support| support.entry < position)..];
        rest.iter().take_while(move |support| support.entry == position).map(|support| support.on)
    }

    /// Makes the newest entry rest on what `cells` held before it.
    pub fn rest_on(&mut self, cells: impl IntoIterator<Item = CellId>) {
        let entry = self.now() - 1;
        for cell in cells {
            if let Some(on) = self.head_before(cell, entry) {
                self.add_support(Support { on, entry });
            }
        }
    }

    fn add_support(&mut self, support: Support) {
        let cell = self.entry(support.on).cell;
        self.slots[cell.index()].may_support = true;
        self.supports.all.push(support);
        self.supports.by_cell.entry(cell).or_default().push(support);
    }

    /// Undoes the entries from `moment` on. Their contents stay until [`Column::drop_undone`].
    #[inline]
    pub(super) fn pop_entries(&mut self, moment: Position) {
        while let Some(support) = self.supports.all.pop_if(|support| support.entry >= moment) {
            let cell = self.entry(support.on).cell;
            self.supports.by_cell.get_mut(&cell).and_then(Vec::pop);
        }
        while self.now() > moment
            && let Some(entry) = self.log.pop()
        {
            self.slots[entry.cell.index()].point_at(entry.earlier_on_cell, &self.log);
            self.agenda.sources[entry.source.index()].last_entry = entry.earlier_by_source;
            let column = &mut self.columns[usize::from(entry.column)];
            column.len = entry.version;
            column.is_stale = true;
        }
    }

    /// Drops the dead entries once they are half of the log, so that each costs constant time.
    pub(super) fn compact_if_due(&mut self) {
        if self.dead < LEAST_GARBAGE || self.dead * 2 < self.log.len() {
            return;
        }
        let supports = self.take_live_supports();
        let Self { log, slots, agenda, columns, .. } = self;
        let kept = compact(log, slots, &mut agenda.sources, columns);
        self.log.truncate(kept as usize);
        self.dead = 0;
        supports.into_iter().for_each(|support| self.add_support(support));
        self.columns.iter_mut().for_each(Column::keep_survivors);
    }

    /// Removes every support, and returns the live ones as they will be after compaction.
    fn take_live_supports(&mut self) -> Vec<Support> {
        let Supports { mut all, .. } = std::mem::take(&mut self.supports);
        all.retain(|support| !self.entry(support.entry).is_dead);
        if !all.is_empty() {
            let live_before = |count: &mut Position, entry: &Entry| {
                Some(std::mem::replace(count, *count + Position::from(!entry.is_dead)))
            };
            let moved: Vec<Position> = self.log.iter().scan(0, live_before).collect();
            for Support { on, entry } in &mut all {
                (*on, *entry) = (moved[*on as usize], moved[*entry as usize]);
            }
        }
        all
    }
}

/// Moves the live entries to the front, and counts them. The chains are rebuilt in order, with each
/// cell's and source's own head as the cursor, so the cost is that of the log, not of the network.
fn compact(
    log: &mut [Entry],
    slots: &mut [Slot],
    sources: &mut [Source],
    columns: &mut [Column],
) -> Position {
    let mut kept = 0;
    for position in 0..log.len() {
        let entry = &mut log[position];
        let source = &mut sources[entry.source.index()];
        if entry.earlier_by_source == NEVER {
            source.last_entry = NEVER;
        }
        if entry.is_dead {
            continue;
        }
        let survivors = &mut columns[usize::from(entry.column)].survivors;
        survivors.push(entry.version);
        let slot = &mut slots[entry.cell.index()];
        let earlier_on_cell = if entry.earlier_on_cell == NEVER { NEVER } else { slot.head };
        (slot.head, slot.version) = (kept, survivors.len() as u32);
        let earlier_by_source = std::mem::replace(&mut source.last_entry, kept);
        log[kept as usize] =
            Entry { earlier_on_cell, earlier_by_source, version: slot.version, ..*entry };
        kept += 1;
    }
    kept
}
