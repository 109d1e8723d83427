//! The reverse sweep, which lets errors that reach a value by several paths cancel.

use std::collections::BinaryHeap;

use super::tape::{Edge, Node, NodeId};

/// The sweep ends when the nodes that it has yet to open hold no more than this share of the bound.
const NEGLIGIBLE: f64 = 1.0 / 8.0;

/// The rounding of the sweep's own arithmetic, relative to the sums that it keeps.
const DRIFT: f64 = 4.0 * f64::EPSILON;

/// Working space, which is empty between sweeps.
#[derive(Clone, Default)]
pub(super) struct Sweep {
    /// By node, how much of its error reaches the value, along the paths followed so far.
    adjoints: Vec<Option<f64>>,
    /// The nodes that have an adjoint. The newest is opened first, as no other path leads to it.
    frontier: BinaryHeap<NodeId>,
}

impl Sweep {
    /// The share of its bound that the error of `start` is within, and how many edges were followed
    /// to show it. That is about `budget` at most.
    ///
    /// At every stage the error is within the rounding of the nodes opened plus the whole bounds
    /// of the frontier, each times its adjoint. So the sweep can stop anywhere.
    pub fn run(
        &mut self,
        nodes: &[Node],
        edges: &[Edge],
        start: NodeId,
        budget: u64,
    ) -> (f64, u64) {
        self.adjoints.resize(nodes.len(), None);
        self.adjoints[start as usize] = Some(1.0);
        self.frontier.push(start);
        let (mut opened, mut unopened, mut best, mut work) = (0.0, 1.0, 1.0, 0);
        while unopened > NEGLIGIBLE * opened
            && opened < best
            && work <= budget
            && let Some(id) = self.frontier.pop()
        {
            let node = &nodes[id as usize];
            let adjoint = self.adjoints[id as usize].take().unwrap_or(0.0);
            opened += adjoint.abs() * node.local + DRIFT * unopened;
            unopened -= adjoint.abs();
            for edge in &edges[node.edges.start as usize..node.edges.end as usize] {
                let sum = self.adjoints[edge.node as usize].get_or_insert_with(|| {
                    self.frontier.push(edge.node);
                    0.0
                });
                let (earlier, step) = (*sum, adjoint * edge.weight);
                *sum += step;
                opened += DRIFT * (unopened.abs() + step.abs());
                unopened += sum.abs() - earlier.abs();
                work += 1;
            }
            if opened + unopened < best {
                best = opened + unopened;
            }
        }
        self.frontier.drain().for_each(|id| self.adjoints[id as usize] = None);
        (best, work)
    }
}
