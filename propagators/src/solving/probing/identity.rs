//! Names that survive backtracking.
//!
//! A branch gets whatever indices are free each time it is wired. Its body reads no content, so it
//! always makes the same things in the same order, and "the third cell behind this gate" means the
//! same in every world.

use crate::kernel::{CellId, GroupId, Kernel, Savepoint, SourceId};
use crate::math::hashing::HashMap;

/// A cell or a source, in any world in which it exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Identity(pub u32);

pub(crate) struct Identities {
    of_cells: Vec<Identity>,
    of_sources: Vec<Identity>,
    /// By identity, the index that a cell last had.
    cells: Vec<CellId>,
    /// By identity, the gate of the branch that made it; `None` if it was there at the start.
    owners: Vec<Option<Identity>>,
    /// The first identity in a branch, by its gate and its number of members.
    blocks: HashMap<(Identity, usize), u32>,
}

/// The gates and members of the branches that have been wired since a savepoint, outermost first.
pub(super) fn wired_since(
    kernel: &Kernel,
    since: &Savepoint,
) -> impl Iterator<Item = (CellId, GroupId)> {
    let told = (since.moment..kernel.store.now()).map(|position| kernel.store.entry(position).cell);
    told.filter_map(|cell| Some((cell, kernel.branch(cell)?)))
}

impl Identities {
    pub(super) fn new(kernel: &Kernel) -> Self {
        let cells = kernel.store.cell_bound();
        let all = cells + kernel.source_bound();
        Self {
            of_cells: (0..cells as u32).map(Identity).collect(),
            of_sources: (cells as u32..all as u32).map(Identity).collect(),
            cells: (0..cells).map(CellId::new).collect(),
            owners: vec![None; all],
            blocks: HashMap::default(),
        }
    }

    /// How many have been given out, in all worlds together.
    pub(super) fn len(&self) -> usize {
        self.owners.len()
    }

    pub fn of_cell(&self, cell: CellId) -> Identity {
        self.of_cells[cell.index()]
    }

    pub fn of_source(&self, source: SourceId) -> Identity {
        self.of_sources[source.index()]
    }

    /// The index of a cell that exists now.
    pub(super) fn cell(&self, identity: Identity) -> CellId {
        self.cells[identity.0 as usize]
    }

    pub(super) fn owner(&self, identity: Identity) -> Option<Identity> {
        self.owners[identity.0 as usize]
    }

    /// Names what has been wired since a savepoint.
    pub(super) fn adopt(&mut self, kernel: &Kernel, since: &Savepoint) {
        for (gate, group) in wired_since(kernel, since) {
            let (gate, members) = (self.of_cell(gate), kernel.members(group));
            let len = members.cells.len() + members.sources.len();
            let first = *self.blocks.entry((gate, len)).or_insert_with(|| {
                let first = self.owners.len();
                self.owners.resize(first + len, Some(gate));
                first as u32
            });
            self.cells.resize(self.owners.len(), CellId::new(0));
            self.of_cells.resize(kernel.store.cell_bound(), gate);
            self.of_sources.resize(kernel.source_bound(), gate);
            let mut identities = (first..).map(Identity);
            for (&cell, identity) in members.cells.iter().zip(&mut identities) {
                self.of_cells[cell.index()] = identity;
                self.cells[identity.0 as usize] = cell;
            }
            for (&source, identity) in members.sources.iter().zip(identities) {
                self.of_sources[source.index()] = identity;
            }
        }
    }
}
