//! Which stalled relations lie on a cycle.
//!
//! Take stalled relations and unknown cells as a graph, in which every *anchor* is one node: a cell
//! with a range, a cell of a member, and the bound of an inequality. A relation that hangs on that
//! graph at one point at most can always be satisfied and determines nothing, so it is peeled off,
//! which may loosen others. The search spreads from the new relations, cheapest way first, and ends
//! as soon as they have all been peeled. So joining two trees costs no more than the smaller.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::{SmallVec, smallvec};

use super::members::Members;
use crate::kernel::{CellId, Kernel, SourceId};
use crate::math::hashing::{HashMap, HashSet};
use crate::reals::linear::LinearScalar;
use crate::reals::linear::relation::{Relation, content, is_ranged};

struct Search<'a, N: LinearScalar> {
    kernel: &'a Kernel,
    members: &'a Members,
    seen: HashSet<SourceId>,
    nodes: Vec<Node<N>>,
    joints: HashMap<CellId, Joint>,
    /// Cells to look beyond, by the number of links on the way there.
    frontier: BinaryHeap<Reverse<(usize, CellId)>>,
    /// How many of the first nodes are the new relations, and how many of those are left.
    seeds: usize,
    seeds_left: usize,
}

struct Node<N: LinearScalar> {
    /// `None` once it is peeled.
    relation: Option<Relation<N>>,
    /// Its anchors, and its cells that may be shared.
    holds: usize,
}

/// A cell that is no anchor.
#[derive(Default)]
struct Joint {
    nodes: SmallVec<[usize; 4]>,
    /// How many of those are not peeled.
    degree: usize,
    /// All its relations have been seen.
    is_explored: bool,
}

/// The work of looking for cycles.
#[derive(Clone, Default)]
pub(super) struct Cycles {
    /// How many sources have been looked at.
    pub examined: u64,
    /// How many of them hung on new cycles, since such a tail last entered.
    tails: usize,
}

/// A cycle that grows along a tail would have the rest of it searched at each step. So a tail this
/// long enters too, once tails have cost this many times its length.
const LONG_TAIL: usize = 32;
const MOST_SEARCHES: usize = 4;

impl Cycles {
    /// The relations that must enter the solver now that `fresh` have stalled.
    pub fn find<N: LinearScalar>(
        &mut self,
        kernel: &Kernel,
        members: &Members,
        fresh: Vec<Relation<N>>,
    ) -> Vec<Relation<N>> {
        let (cyclic, seen) = Search::run(kernel, members, fresh, true);
        self.examined += seen as u64;
        let tail = seen - cyclic.len();
        if cyclic.is_empty() || tail < LONG_TAIL {
            return cyclic;
        }
        self.tails += tail;
        if self.tails <= MOST_SEARCHES * tail {
            return cyclic;
        }
        self.tails = 0;
        Search::run(kernel, members, cyclic, false).0
    }
}

impl<'a, N: LinearScalar> Search<'a, N> {
    /// Returns what is not peeled, and how many sources were looked at.
    fn run(
        kernel: &'a Kernel,
        members: &'a Members,
        seeds: Vec<Relation<N>>,
        peels: bool,
    ) -> (Vec<Relation<N>>, usize) {
        let mut search = Self {
            kernel,
            members,
            seen: seeds.iter().map(|relation| relation.source).collect(),
            nodes: Vec::with_capacity(seeds.len()),
            joints: HashMap::default(),
            frontier: BinaryHeap::new(),
            seeds: seeds.len(),
            seeds_left: seeds.len(),
        };
        seeds.into_iter().for_each(|relation| search.add(relation, 0));
        while search.seeds_left > 0
            && let Some(Reverse((distance, cell))) = search.frontier.pop()
        {
            if search.explore(cell, distance) && peels {
                search.peel_from(cell);
            }
        }
        let left = search.nodes.into_iter().filter_map(|node| node.relation);
        (if search.seeds_left > 0 { left.collect() } else { Vec::new() }, search.seen.len())
    }

    fn add(&mut self, relation: Relation<N>, distance: usize) {
        let store = &self.kernel.store;
        for cell in relation.cells() {
            if self.members.uses(cell) || is_ranged(content::<N>(store, cell)) {
                continue;
            }
            let joint = self.joints.entry(cell).or_default();
            joint.nodes.push(self.nodes.len());
            joint.degree += 1;
            if joint.degree == 1 {
                self.frontier.push(Reverse((distance + store.links(cell).len(), cell)));
            }
        }
        // An equation that has stalled on one unknown has it twice, which is a cycle of its own.
        let own = if relation.cells().len() == 1 { 2 } else { relation.is_inequality().into() };
        let holds = relation.cells().len() + own;
        self.nodes.push(Node { relation: Some(relation), holds });
    }

    /// Adds the relations of `cell`. True if it turns out to have only one.
    fn explore(&mut self, cell: CellId, distance: usize) -> bool {
        if self.joints[&cell].is_explored || self.joints[&cell].degree == 0 {
            return false;
        }
        for link in self.kernel.store.links(cell).iter().filter(|link| link.reads()) {
            if self.seen.insert(link.target())
                && let Some(relation) = self.members.stalled(self.kernel, link.target())
            {
                self.add(relation, distance);
            }
        }
        self.joints.entry(cell).and_modify(|joint| joint.is_explored = true);
        self.joints[&cell].degree == 1
    }

    fn peel_from(&mut self, private: CellId) {
        let mut loosened: SmallVec<[CellId; 8]> = smallvec![private];
        while let Some(private) = loosened.pop() {
            let mut holders = self.joints[&private].nodes.iter().copied();
            let Some(index) = holders.find(|&index| self.nodes[index].relation.is_some()) else {
                continue;
            };
            let node = &mut self.nodes[index];
            node.holds -= 1;
            let Some(peeled) = node.relation.take_if(|_| node.holds <= 1) else { continue };
            self.seeds_left -= usize::from(index < self.seeds);
            for cell in peeled.cells() {
                if let Some(joint) = self.joints.get_mut(&cell) {
                    joint.degree -= 1;
                    loosened.extend((joint.is_explored && joint.degree == 1).then_some(cell));
                }
            }
        }
    }
}
