//! The record of how errors have flowed from one value to the next.

use std::ops::Range;

use super::slope::Operand;
use super::sweep::{Depth, Sweep};
use crate::kernel::{CellId, Extension, Failure, Interrupt, Kernel, Store};
use crate::reals::real::Ball;
use crate::reals::real::ball::{LEAST_ERROR, SLACK};

/// A sweep is made when it promises a bound this many times smaller.
const WORTHWHILE_GAIN: f64 = 8.0;

/// How many edges the sweeps may follow for each one recorded. It keeps their cost linear.
const CREDIT: u64 = 4096;

/// With credit for fewer full sweeps than this, a sweep must promise more.
const RESERVE: f64 = 16.0;

/// A tape shorter than this is not worth compacting.
const LEAST_COMPACTED: usize = 256;

pub(super) type NodeId = u32;

/// A value whose true error, in units of its bound, is `sum(edge.weight * that of edge.node)` plus
/// at most `local`. Those units keep every number here near 1, at any scale.
#[derive(Clone)]
pub(super) struct Node {
    cell: CellId,
    ball: Ball,
    pub edges: Range<u32>,
    pub local: f64,
    /// The error that the value would have under one possible choice of all earlier roundings.
    /// Where the probes of the operands cancel, a bound that adds them up is too wide.
    probe: f64,
    /// What a sweep is expected to leave of the bound, going by the probes.
    outlook: f64,
    pub is_swept: bool,
    /// See [`super::peak`].
    peak: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub node: NodeId,
    pub weight: f64,
}

#[derive(Clone, Default)]
pub(super) struct Tape {
    /// Every node comes after those that its edges lead to.
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// By cell, the node that describes its value.
    attached: Vec<Option<NodeId>>,
    credit: u64,
    /// What a full sweep has lately cost.
    price: u64,
    /// The number of nodes that the last compaction left.
    survivors: usize,
    sweep: Sweep,
}

impl Tape {
    /// The node of an operand, unless its cell has since been told a better value.
    #[inline]
    pub fn node_of(&self, operand: &Operand) -> Option<NodeId> {
        self.attached.get(operand.cell.index()).copied().flatten().filter(|&node| {
            let recorded = self.nodes[node as usize].ball;
            recorded.value == operand.ball.value && recorded.error <= 2.0 * operand.ball.error
        })
    }

    pub fn peak_of(&self, operand: &Operand) -> f64 {
        self.node_of(operand).map_or(0.0, |node| self.nodes[node as usize].peak)
    }

    /// Adds a node for `ball`, which `cell` is about to be told, and gives it with the sharpest
    /// bound that is worth finding.
    pub fn record(
        store: &mut Store,
        cell: CellId,
        ball: Ball,
        peak: f64,
        operands: &[Operand],
    ) -> (NodeId, Ball) {
        // The errors of the other operands count as rounding of this one operation.
        let followed = operands.iter().filter(|it| it.ball.has_inherited_error() && it.has_slope());
        for operand in followed.clone() {
            if store.extension_mut::<Self>().node_of(operand).is_none() {
                store.record_step::<Self>();
                let tape = store.extension_mut::<Self>();
                let (source, _) = tape.push(operand.cell, operand.ball, 0.0, std::iter::empty());
                Self::attach(store, source);
            }
        }
        store.record_step::<Self>();
        let tape = store.extension_mut::<Self>();
        let (node, prospect) = tape.push(cell, ball, peak, followed);
        if let Some(realised) = prospect {
            tape.sharpen_last(realised);
        }
        (node, tape.nodes[node as usize].ball)
    }

    /// Has a node stand for the value of its cell, until that is retracted.
    pub fn attach(store: &mut Store, node: NodeId) {
        let tape = store.extension_mut::<Self>();
        let cell = tape.nodes[node as usize].cell;
        if tape.attached.len() <= cell.index() {
            tape.attached.resize(cell.index() + 1, None);
        }
        tape.attached[cell.index()] = Some(node);
        store.observe(cell);
    }

    /// Adds a node. If it is worth a sweep, also gives the share of its bound that the probes of its
    /// operands add up to.
    fn push<'a>(
        &mut self,
        cell: CellId,
        ball: Ball,
        peak: f64,
        operands: impl Iterator<Item = &'a Operand>,
    ) -> (NodeId, Option<f64>) {
        let start = self.edges.len();
        // The bound covers every operand at its worst. So what is left of it, once the least that
        // they can contribute is taken out, covers the rest. The doubt in each slope is added.
        let mut local = SLACK;
        let (mut probe, mut probe_sizes, mut outlook) = (0.0, 0.0, 0.0);
        for operand in operands {
            let Some(node) = self.node_of(operand) else { continue };
            let source = &self.nodes[node as usize];
            let Ball { value: slope, error: doubt } = operand.slope;
            let weight = slope * source.ball.error / ball.error;
            local += (2.0 * doubt - slope.abs()) * operand.ball.error / ball.error;
            local += LEAST_ERROR / ball.error;
            probe += weight * source.probe;
            probe_sizes += (weight * source.probe).abs();
            outlook += weight.abs() * source.outlook;
            self.edges.push(Edge { node, weight });
        }
        let local = local.max(0.0);
        let uncancelled = if probe_sizes > 0.0 { probe.abs() / probe_sizes } else { 1.0 };
        self.credit += CREDIT * (self.edges.len() - start) as u64;
        self.nodes.push(Node {
            cell,
            ball,
            edges: start as u32..self.edges.len() as u32,
            local,
            probe: probe + local.copysign(probe),
            outlook: uncancelled * outlook + local,
            is_swept: false,
            peak,
        });
        // What cancels in this node alone is left for the sweep of a later one: the error of a
        // difference matters less than that of the sum which it goes into, and costs more to find.
        let is_due = self.edges.len() - start > 1 && (outlook + local) * self.least_gain() < 1.0;
        (self.nodes.len() as NodeId - 1, is_due.then_some(probe_sizes + local))
    }

    /// A sweep that is cut short loses much, so when credit runs low they are made less often.
    fn least_gain(&self) -> f64 {
        let shortage = (RESERVE * self.price as f64 / self.credit as f64).clamp(1.0, RESERVE);
        WORTHWHILE_GAIN * shortage.powi(3)
    }

    /// The probes show that a share of `realised` is about the best to be had, so a shallow sweep
    /// that comes near it will do.
    fn sharpen_last(&mut self, realised: f64) {
        let Self { sweep, nodes, edges, credit, price, .. } = self;
        let mut share = sweep.run(nodes, edges, Depth::Shallow, credit);
        if share > WORTHWHILE_GAIN * realised {
            let before = *credit;
            share = share.min(sweep.run(nodes, edges, Depth::Full, credit));
            *price = (before - *credit).max(*price - *price / 8);
        }
        let Some(node) = nodes.last_mut() else { return };
        let error = (node.ball.error * share * SLACK + LEAST_ERROR).min(node.ball.error);
        let gain = node.ball.error / error;
        node.ball.error = error;
        node.local *= gain * SLACK;
        node.probe *= gain;
        (node.outlook, node.is_swept) = (1.0, true);
        edges[node.edges.start as usize..].iter_mut().for_each(|edge| edge.weight *= gain);
    }

    /// Drops the nodes that no present value was derived from.
    fn compact(&mut self) {
        let mut is_live = vec![false; self.nodes.len()];
        self.attached.iter().flatten().for_each(|&node| is_live[node as usize] = true);
        let edges = std::mem::take(&mut self.edges);
        let edges_of = |node: &Node| &edges[node.edges.start as usize..node.edges.end as usize];
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if is_live[id] {
                edges_of(node).iter().for_each(|edge| is_live[edge.node as usize] = true);
            }
        }
        let mut moved_to = vec![0; self.nodes.len()];
        for (id, node) in std::mem::take(&mut self.nodes).into_iter().enumerate() {
            if is_live[id] {
                let start = self.edges.len() as u32;
                let moved = |edge: &Edge| Edge { node: moved_to[edge.node as usize], ..*edge };
                self.edges.extend(edges_of(&node).iter().map(moved));
                moved_to[id] = self.nodes.len() as NodeId;
                self.nodes.push(Node { edges: start..self.edges.len() as u32, ..node });
            }
        }
        self.attached.iter_mut().flatten().for_each(|node| *node = moved_to[*node as usize]);
        self.survivors = self.nodes.len();
        self.price = self.price.min(self.edges.len() as u64);
        self.credit = self.credit.min(CREDIT * self.edges.len() as u64);
    }
}

impl Extension for Tape {
    /// It is never requested: all its work is done inside firings.
    fn run(_: &mut Kernel, _: Interrupt<'_>) -> Result<(), Failure> {
        Ok(())
    }

    fn weakened(&mut self, cell: CellId) -> bool {
        if let Some(node) = self.attached.get_mut(cell.index()) {
            *node = None;
        }
        false
    }

    fn undo(&mut self) {
        if let Some(node) = self.nodes.pop() {
            self.edges.truncate(node.edges.start as usize);
            let id = self.nodes.len() as NodeId;
            if let Some(attached) = self.attached.get_mut(node.cell.index()) {
                attached.take_if(|node| *node == id);
            }
        }
    }

    fn commit(&mut self) {
        // Compacting looks at every cell, so it waits for enough nodes to pay for that.
        if self.nodes.len() > 2 * self.survivors + self.attached.len() / 8 + LEAST_COMPACTED {
            self.compact();
        }
    }

    fn abandon(&mut self) {}

    fn fork(&self) -> Box<dyn Extension> {
        Box::new(self.clone())
    }
}
