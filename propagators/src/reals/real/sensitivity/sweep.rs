//! The reverse sweep, which lets errors that reach a value by several paths cancel.

use super::tape::{Edge, Node};

/// The sweep ends when the nodes that it has yet to open hold no more than this share of the bound.
const NEGLIGIBLE: f64 = 1.0 / 8.0;

/// The rounding of the sweep's own arithmetic, relative to the sums that it keeps.
const DRIFT: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// It takes the bound that an earlier sweep gave a node as it is. That loses little in a decay
    /// or a diffusion, but in an oscillation the losses compound.
    Shallow,
    Full,
}

/// Working space, which is all zeros between sweeps.
#[derive(Clone, Default)]
pub(super) struct Sweep {
    /// By node, how much of its error reaches the value, along the paths followed so far.
    adjoints: Vec<f64>,
    /// A bit for each node that waits to be opened.
    frontier: Vec<u64>,
}

impl Sweep {
    /// The share of its bound that the error of the last node is within. Each edge followed to show
    /// that is paid for out of `credit`, of which it takes about half at most.
    ///
    /// At every stage the error is within the rounding of the nodes opened plus the whole bounds
    /// of the frontier, each times its adjoint. So the sweep can stop anywhere.
    pub fn run(&mut self, nodes: &[Node], edges: &[Edge], depth: Depth, credit: &mut u64) -> f64 {
        self.adjoints.resize(nodes.len(), 0.0);
        self.frontier.resize(nodes.len().div_ceil(64), 0);
        let (mut word, mut oldest) = (self.frontier.len() - 1, nodes.len() - 1);
        self.add(oldest, 1.0);
        let (mut opened, mut unopened, mut best, mut work) = (0.0, 1.0, 1.0, 0);
        // The newest node goes first, as every path to it has then been followed.
        while unopened > NEGLIGIBLE * opened && opened < best && work <= *credit / 2 {
            let Some(bit) = self.frontier[word].checked_ilog2() else {
                if word == oldest / 64 {
                    break;
                }
                (word, work) = (word - 1, work + 1);
                continue;
            };
            self.frontier[word] ^= 1 << bit;
            let id = word * 64 + bit as usize;
            let (node, adjoint) = (&nodes[id], std::mem::take(&mut self.adjoints[id]));
            opened += DRIFT * unopened;
            unopened -= adjoint.abs();
            if depth == Depth::Shallow && node.is_swept {
                opened += adjoint.abs();
                continue;
            }
            opened += adjoint.abs() * node.local;
            for edge in &edges[node.edges.start as usize..node.edges.end as usize] {
                let step = adjoint * edge.weight;
                opened += DRIFT * (unopened.abs() + step.abs());
                unopened += self.add(edge.node as usize, step);
                (oldest, work) = (oldest.min(edge.node as usize), work + 1);
            }
            if opened + unopened < best {
                best = opened + unopened;
            }
        }
        for word in oldest / 64..=word {
            while let Some(bit) = self.frontier[word].checked_ilog2() {
                self.frontier[word] ^= 1 << bit;
                self.adjoints[word * 64 + bit as usize] = 0.0;
            }
        }
        *credit = credit.saturating_sub(work);
        best
    }

    /// Adds to the adjoint of a node, and says by how much its size grew.
    #[inline]
    fn add(&mut self, id: usize, step: f64) -> f64 {
        self.frontier[id / 64] |= 1 << (id % 64);
        let earlier = self.adjoints[id];
        self.adjoints[id] += step;
        self.adjoints[id].abs() - earlier.abs()
    }
}
