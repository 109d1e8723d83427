//! Cells and sources that are removed together: a branch, or a group that the user made.

use super::undo::Undo;
use super::{CellId, Kernel, SourceId};
use crate::math::hashing::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GroupId(u32);

/// Filled in the step that makes it, so that a rollback never leaves half of one.
#[derive(Clone, Default)]
pub(crate) struct Members {
    pub cells: Vec<CellId>,
    pub sources: Vec<SourceId>,
    /// The gate of a branch. Such a group lasts only while that is open.
    gate: Option<CellId>,
}

#[derive(Clone, Default)]
pub(super) struct Groups {
    all: Vec<Members>,
    free: Vec<GroupId>,
    by_gate: HashMap<CellId, GroupId>,
}

impl Groups {
    pub fn get_mut(&mut self, group: GroupId) -> &mut Members {
        &mut self.all[group.0 as usize]
    }

    pub fn free(&mut self, group: GroupId) {
        *self.get_mut(group) = Members::default();
        self.free.push(group);
    }

    pub fn shrink(&mut self) {
        if self.free.len() == self.all.len() {
            *self = Self::default();
        }
    }
}

impl Kernel {
    /// Starts a group; with a gate, the branch behind it.
    pub fn add_group(&mut self, gate: Option<CellId>) -> GroupId {
        let group = self.groups.free.pop().unwrap_or_else(|| {
            self.groups.all.push(Members::default());
            GroupId(self.groups.all.len() as u32 - 1)
        });
        self.groups.get_mut(group).gate = gate;
        self.attach(group, true);
        self.store.record(Undo::AddedGroup(group));
        group
    }

    pub fn members(&self, group: GroupId) -> &Members {
        &self.groups.all[group.0 as usize]
    }

    /// The branch that is wired behind `gate`.
    pub fn branch(&self, gate: CellId) -> Option<GroupId> {
        self.store.slots[gate.index()].has_branch.then(|| self.groups.by_gate[&gate])
    }

    /// A group, then the branches inside it, each before those inside itself.
    pub fn nested_groups(&self, outermost: GroupId) -> Vec<GroupId> {
        let mut groups = vec![outermost];
        let mut visited = 0;
        while let Some(&group) = groups.get(visited) {
            groups.extend(self.members(group).cells.iter().filter_map(|&cell| self.branch(cell)));
            visited += 1;
        }
        groups
    }

    pub fn remove_group(&mut self, outermost: GroupId) {
        for group in self.nested_groups(outermost).into_iter().rev() {
            for index in (0..self.members(group).sources.len()).rev() {
                self.remove_source(self.members(group).sources[index]);
            }
            for index in 0..self.members(group).cells.len() {
                self.remove_cell(self.members(group).cells[index]);
            }
            self.attach(group, false);
            self.store.record(Undo::RemovedGroup(group));
        }
    }

    /// Removes the branches that stopped holding and were not derived again.
    pub(super) fn remove_closed_branches(&mut self) {
        while let Some(gate) = self.store.closing.pop() {
            if let Some(branch) = self.branch(gate).filter(|_| self.store.head(gate).is_none()) {
                self.remove_group(branch);
            }
        }
    }

    pub(super) fn attach(&mut self, group: GroupId, is_attached: bool) {
        let Some(gate) = self.members(group).gate else { return };
        self.store.slots[gate.index()].has_branch = is_attached;
        if is_attached {
            self.groups.by_gate.insert(gate, group);
        } else {
            self.groups.by_gate.remove(&gate);
        }
    }
}
