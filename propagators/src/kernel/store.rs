//! Cells, and the one way in which their contents rise.

use std::any::TypeId;
use std::collections::VecDeque;
use std::sync::Arc;

use super::agenda::{Agenda, Phase, Source};
use super::column::{AnyContent, Column, NOTHING, nothing_known};
use super::extension::Extensions;
use super::handle::Maybe;
use super::link::LinkList;
use super::log::{NEVER, Supports};
use super::name::Names;
use super::undo::Journal;
use super::worklist::Worklist;
use super::{
    Audience, Cell, CellId, Cost, Entry, ErrorKind, Link, Name, Position, RawCell, Refusal,
    SourceId, Stamp, Task,
};
use crate::kernel::lattice::{Change, Contradiction, Merge, Merged};
use crate::math::hashing::HashMap;

#[derive(Clone)]
pub(super) struct Slot {
    pub stamp: Stamp,
    /// Those that read come first, so that waking never passes over a cell's many facts.
    pub links: LinkList<SourceId>,
    pub readers: u32,
    /// The index of the present content in its column.
    pub version: u32,
    pub head: Position,
    pub input: Maybe<SourceId>,
    pub column: u16,
    /// An explicit support may rest on one of its entries.
    pub may_support: bool,
    /// Extensions hear when it loses information.
    pub is_observed: bool,
    /// It is the gate of a branch that has been wired.
    pub has_branch: bool,
    pub is_hidden: bool,
}

impl Slot {
    pub fn new(stamp: Stamp, column: u16) -> Self {
        Self {
            stamp,
            links: LinkList::new(),
            readers: 0,
            version: NOTHING,
            head: NEVER,
            input: Maybe::new(None),
            column,
            may_support: false,
            is_observed: false,
            has_branch: false,
            is_hidden: false,
        }
    }

    /// Gives the cell the content of the entry at `head`.
    #[inline]
    pub fn point_at(&mut self, head: Position, log: &[Entry]) {
        self.version = log.get(head as usize).map_or(NOTHING, |entry| entry.version);
        self.head = head;
    }
}

/// The part of the kernel that a firing may change.
pub(crate) struct Store {
    pub(super) slots: Vec<Slot>,
    pub(super) free_cells: Vec<CellId>,
    pub(super) names: Names,
    pub(super) columns: Vec<Column>,
    /// In a replay, the cells that answer to another network's handles, by their stamps' bits.
    aliases: HashMap<u64, CellId>,
    pub(super) log: Vec<Entry>,
    pub(super) dead: usize,
    pub(super) supports: Supports,
    pub(super) agenda: Agenda,
    pub(super) journal: Journal,
    pub(super) extensions: Extensions,
    /// For a scratch kernel to inherit.
    pub audiences: &'static [Audience],
    pub(super) tasks: VecDeque<(SourceId, Arc<dyn Task>)>,
    /// Gates of wired branches that have lost their entry, and may not get it back.
    pub(super) closing: Vec<CellId>,
    /// The work list of a retraction, kept for its capacity.
    pub(super) doomed: Worklist,
    /// Counts propagations.
    pub(super) epoch: u32,
    pub firings: u64,
    /// The work of extensions, in the units of [`Limits::algebra`](super::Limits::algebra).
    pub solver_steps: u64,
    /// The other work of extensions, such as looking for cycles, in units of about one firing.
    pub survey_steps: u64,
    /// Counts the cells and sources ever added.
    pub additions: u64,
}

impl Store {
    pub(super) fn new(audiences: &'static [Audience]) -> Self {
        let mut agenda = Agenda::default();
        agenda.sources.push(Source { phase: Phase::Removed, ..Source::new(Cost::Low, None) });
        Self::with(Names::new(Vec::new()), agenda, audiences)
    }

    fn with(names: Names, agenda: Agenda, audiences: &'static [Audience]) -> Self {
        Self {
            slots: Vec::new(),
            free_cells: Vec::new(),
            names,
            columns: Vec::new(),
            aliases: HashMap::default(),
            log: Vec::new(),
            dead: 0,
            supports: Supports::default(),
            agenda,
            journal: Journal::default(),
            extensions: Extensions::default(),
            audiences,
            tasks: VecDeque::new(),
            closing: Vec::new(),
            doomed: Worklist::default(),
            epoch: 0,
            firings: 0,
            solver_steps: 0,
            survey_steps: 0,
            additions: 0,
        }
    }

    pub(super) fn fork(&self) -> Self {
        Self {
            slots: self.slots.clone(),
            free_cells: self.free_cells.clone(),
            columns: self.columns.iter().map(Column::fork).collect(),
            aliases: self.aliases.clone(),
            log: self.log.clone(),
            dead: self.dead,
            supports: self.supports.clone(),
            extensions: self.extensions.fork(),
            epoch: self.epoch,
            ..Self::with(self.names.fork(), self.agenda.clone(), self.audiences)
        }
    }

    /// The cell behind a handle, if the handle is valid here.
    #[inline]
    pub fn resolve(&self, cell: RawCell) -> Option<CellId> {
        if self.own_slot(cell).is_some() {
            Some(cell.id)
        } else {
            self.resolve_alias(cell.stamp.bits())
        }
    }

    /// The slot of a handle that was made here and is still valid.
    #[inline]
    fn own_slot(&self, cell: RawCell) -> Option<&Slot> {
        self.slots.get(cell.id.index()).filter(|slot| slot.stamp.bits() == cell.stamp.bits())
    }

    #[cold]
    fn resolve_alias(&self, stamp: u64) -> Option<CellId> {
        self.aliases.get(&stamp).copied()
    }

    pub(super) fn add_alias<L: Merge>(&mut self, cell: RawCell) -> CellId {
        let id = self.add_slot::<L>(Name::HIDDEN, cell.stamp);
        // Its name is the replay's to give. Not being hidden keeps origins as they are.
        self.slots[id.index()].is_hidden = false;
        self.aliases.insert(cell.stamp.bits(), id);
        id
    }

    /// As [`resolve`](Self::resolve), with the error for a handle of a `noun`.
    #[inline]
    pub fn check(&self, cell: RawCell, noun: &str) -> Result<CellId, Refusal> {
        self.resolve(cell).ok_or_else(|| self.stray(cell, noun))
    }

    #[cold]
    pub(super) fn stray(&self, cell: RawCell, noun: &str) -> Refusal {
        if self.issued(cell.stamp) || cell.stamp == Stamp::DANGLING {
            let message = format!("this {noun} was removed, or made by a call that was undone");
            return Refusal::new(ErrorKind::Removed, message);
        }
        let subject = Names::of_foreign(cell)
            .map_or_else(|| format!("this {noun}"), |name| format!("the {noun} {name}"));
        Refusal::new(ErrorKind::Foreign, format!("{subject} belongs to another network"))
    }

    /// A stamp for a handle of any kind, unlike all others.
    pub fn fresh_stamp(&mut self) -> Stamp {
        self.names.fresh_stamp()
    }

    pub fn issued(&self, stamp: Stamp) -> bool {
        self.names.issued(stamp)
    }

    pub(super) fn column_of<L: Merge>(&mut self) -> u16 {
        let found = self.columns.iter().position(|column| column.lattice() == TypeId::of::<L>());
        let index = found.unwrap_or_else(|| self.add_column(Column::new::<L>()));
        u16::try_from(index).expect("a program has fewer than 65,536 lattice types")
    }

    fn add_column(&mut self, mut column: Column) -> usize {
        for audience in self.audiences {
            if (audience.lattice)() == column.lattice() {
                column.listeners = audience.listeners;
            }
        }
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Every cell that has not been removed.
    pub fn cells(&self) -> impl Iterator<Item = CellId> {
        let is_live = |cell: &CellId| self.slots[cell.index()].stamp != Stamp::VACANT;
        (0..self.slots.len()).map(CellId::new).filter(is_live)
    }

    /// One more than the largest index of a cell.
    pub fn cell_bound(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub fn raw(&self, cell: CellId) -> RawCell {
        RawCell { id: cell, stamp: self.slots[cell.index()].stamp }
    }

    /// A handle to `cell`, if its lattice is `L`.
    #[inline]
    pub fn typed<L: Merge>(&self, cell: CellId) -> Option<Cell<L>> {
        (self.lattice(cell) == TypeId::of::<L>()).then(|| Cell::from_raw(self.raw(cell)))
    }

    #[inline]
    pub fn lattice(&self, cell: CellId) -> TypeId {
        self.column(cell).lattice()
    }

    pub fn is_hidden(&self, cell: CellId) -> bool {
        self.slots[cell.index()].is_hidden
    }

    /// Whether `source` has told `cell` any of what it holds.
    pub fn has_told(&self, source: SourceId, cell: CellId) -> bool {
        std::iter::successors(self.head(cell), |&entry| self.entry(entry).earlier())
            .any(|entry| self.entry(entry).source == source)
    }

    pub fn name(&self, cell: CellId) -> Name {
        self.names.get(cell)
    }

    /// The sources that read or tell `cell`.
    #[inline]
    pub fn links(&self, cell: CellId) -> &[Link<SourceId>] {
        &self.slots[cell.index()].links
    }

    pub fn input(&self, cell: CellId) -> Option<SourceId> {
        self.slots[cell.index()].input.get()
    }

    pub fn gate(&self, source: SourceId) -> Option<CellId> {
        self.agenda.sources[source.index()].gate.get()
    }

    pub fn is_live(&self, source: SourceId) -> bool {
        self.agenda.sources[source.index()].phase != Phase::Removed
    }

    /// Whether `source` exists, and the premises and branches around it hold.
    pub fn is_in_force(&self, source: SourceId) -> bool {
        self.is_live(source) && self.gate(source).is_none_or(|gate| self.head(gate).is_some())
    }

    /// Whether `source` may have a branch wired.
    #[inline]
    pub fn branches(&self, source: SourceId) -> bool {
        self.agenda.sources[source.index()].branches
    }

    /// Whether `source` has said that it is entailed.
    #[inline]
    pub fn is_finished(&self, source: SourceId) -> bool {
        self.agenda.sources[source.index()].phase == Phase::Retired
    }

    pub fn shuffle(&mut self, seed: u64) {
        self.agenda.shuffle = Some(seed);
    }

    #[inline]
    pub(super) fn column(&self, cell: CellId) -> &Column {
        &self.columns[usize::from(self.slots[cell.index()].column)]
    }

    /// The present content; `nothing()` through a handle that is not valid here.
    #[inline(always)]
    pub fn content<L: Merge>(&self, cell: Cell<L>) -> &L {
        match self.own_slot(cell.raw()) {
            Some(slot) => {
                &self.columns[usize::from(slot.column)].typed().versions[slot.version as usize]
            }
            None => self.content_of_alias(cell.raw().stamp.bits()),
        }
    }

    #[cold]
    fn content_of_alias<L: Merge>(&self, stamp: u64) -> &L {
        self.aliases.get(&stamp).map_or_else(|| nothing_known(), |&id| self.present(id))
    }

    /// The present content of a cell of `L`.
    #[inline]
    pub fn present<L: Merge>(&self, cell: CellId) -> &L {
        self.version(cell, self.slots[cell.index()].version)
    }

    /// The content just before `moment`.
    #[inline]
    pub fn content_before<L: Merge>(&self, cell: Cell<L>, moment: Position) -> &L {
        match self.resolve(cell.raw()) {
            Some(id) => self.content_of(id, self.head_before(id, moment)),
            None => nothing_known(),
        }
    }

    /// The content that one of its entries gave a cell of `L`, or `nothing()`.
    #[inline]
    pub fn content_of<L: Merge>(&self, cell: CellId, entry: Option<Position>) -> &L {
        self.version(cell, entry.map_or(NOTHING, |position| self.entry(position).version))
    }

    /// As [`content_of`](Self::content_of), for any lattice.
    pub fn any_content(&self, cell: CellId, entry: Option<Position>) -> &dyn AnyContent {
        self.column(cell).version(entry.map_or(NOTHING, |position| self.entry(position).version))
    }

    /// What was told to `cell` in the clash just met, if it was a whole content.
    pub fn rejected(&self, cell: CellId) -> Option<&dyn AnyContent> {
        self.column(cell).rejected()
    }

    #[inline]
    fn version<L: Merge>(&self, cell: CellId, version: u32) -> &L {
        &self.column(cell).typed().versions[version as usize]
    }

    /// Merges `content` into a cell of `L` on behalf of `source`. True if that made an entry.
    #[inline]
    pub fn tell<L: Merge>(
        &mut self,
        source: SourceId,
        cell: CellId,
        content: L,
    ) -> Result<bool, Contradiction> {
        match self.refine(source, cell, |known: &L| known.merge(&content)) {
            Ok(has_changed) => Ok(has_changed),
            Err(contradiction) => {
                self.keep_rejected(cell, content);
                Err(contradiction)
            }
        }
    }

    #[cold]
    fn keep_rejected<L: Merge>(&mut self, cell: CellId, content: L) {
        let column = usize::from(self.slots[cell.index()].column);
        self.columns[column].typed_mut().rejected = Some(content);
    }

    /// As [`tell`](Self::tell), for a caller that does the merge itself.
    #[inline]
    pub fn refine<L: Merge>(
        &mut self,
        source: SourceId,
        cell: CellId,
        step: impl FnOnce(&L) -> Result<Merged<L>, Contradiction>,
    ) -> Result<bool, Contradiction> {
        let slot = &mut self.slots[cell.index()];
        let column = &mut self.columns[usize::from(slot.column)];
        let contents = column.typed_mut::<L>();
        let known = &contents.versions[slot.version as usize];
        match step(known) {
            Ok(Merged::Same) => Ok(false),
            Ok(Merged::Refined(content)) => {
                let (change, priority) = (content.change(known), content.priority());
                contents.versions.push(content);
                slot.version = column.len;
                column.len += 1;
                let (log, agenda) = (&mut self.log, &mut self.agenda);
                match priority {
                    None => announce(log, agenda, slot, (cell, source), change, Agenda::wake),
                    Some(rank) => {
                        announce(
                            log,
                            agenda,
                            slot,
                            (cell, source),
                            change,
                            |agenda, id, moment| {
                                agenda.wake_ranked(id, moment, rank);
                            },
                        );
                    }
                }
                Ok(true)
            }
            Err(contradiction) => {
                contents.rejected = None;
                Err(contradiction)
            }
        }
    }
}

/// Logs that `source` gave `cell` the version that its slot now has, and wakes who asked for that
/// change. Kept out of line, so that the rest of `refine` is small enough to go in its caller.
#[inline(never)]
fn announce(
    log: &mut Vec<Entry>,
    agenda: &mut Agenda,
    slot: &mut Slot,
    (cell, source): (CellId, SourceId),
    change: Change,
    wake: impl Fn(&mut Agenda, SourceId, Position),
) {
    let moment = log.len() as Position;
    let last_entry = &mut agenda.sources[source.index()].last_entry;
    log.push(Entry {
        cell,
        source,
        earlier_on_cell: std::mem::replace(&mut slot.head, moment),
        earlier_by_source: std::mem::replace(last_entry, moment),
        version: slot.version,
        column: slot.column,
        is_dead: false,
    });
    for link in &slot.links[..slot.readers as usize] {
        if link.wakes_on(change) {
            wake(agenda, link.target(), moment);
        }
    }
}
