//! From a trace to steps in the user's own terms: hidden cells are folded into the step that uses
//! them, and so are premises.

use std::sync::Arc;

use super::trace::{Node, Trace};
use super::{Basis, Explanation, Relation, Site, Step};
use crate::kernel::Premise;
use crate::kernel::{AnyCell, Cell, Origin};
use crate::math::hashing::{HashMap, HashSet};
use crate::math::sorting::SortCold;

/// Steps that share hidden entries each list what lies behind them, which can be quadratic. Past
/// this many visits, only the first step does.
const REPEATED_VISITS: usize = 100_000;

struct Folder<'a> {
    nodes: &'a [Node],
    /// By node, for those that have a step.
    step_of: Vec<Option<usize>>,
    /// By step.
    node_of: Vec<usize>,
    /// By node, the last step that reached it.
    reached_by: Vec<Option<usize>>,
    visits: usize,
}

impl Trace {
    pub fn fold(&self, is_minimal: bool) -> Explanation {
        let mut folder = Folder {
            nodes: &self.nodes,
            step_of: vec![None; self.nodes.len()],
            node_of: Vec::new(),
            reached_by: vec![None; self.nodes.len()],
            visits: 0,
        };
        self.roots.iter().for_each(|&root| _ = folder.number(root));
        let mut steps = Vec::new();
        while steps.len() < folder.node_of.len() {
            steps.push(folder.step(steps.len()));
        }
        folder.tell_namesakes_apart(&mut steps);

        let mut explanation = Explanation::saying(None);
        let is_used = |&index: &usize| folder.step_of[index].or(folder.reached_by[index]).is_some();
        let used = (0..self.nodes.len()).filter(is_used);
        let mut by_time: Vec<&Node> = used.map(|index| &self.nodes[index]).collect();
        by_time.sort_cold_by_key(|node| node.moment);
        let (mut premises, mut inputs) = (Vec::new(), Vec::new());
        for node in by_time {
            let Some((name, subject)) = node.subject() else { continue };
            explanation.cells.push(AnyCell(subject.cell));
            let name = || name.to_string();
            match node.origin {
                Origin::Belief => premises.push((Premise(Cell::from_raw(subject.cell)), name())),
                Origin::Input { .. } => inputs.push((AnyCell(subject.cell), name())),
                _ => {}
            }
        }
        premises.sort_cold_by(Ord::cmp);
        (explanation.premises, explanation.premise_names) = premises.into_iter().unzip();
        let relations = steps.iter().rev().flat_map(|step| match &step.basis {
            Basis::Derived(relations) => relations.as_slice(),
            _ => &[],
        });
        explanation.relations = distinct(relations.cloned());
        (explanation.inputs, explanation.input_names) = distinct(inputs).into_iter().unzip();
        explanation.cells = distinct(explanation.cells);
        Explanation { steps, roots: self.roots.len(), is_minimal, ..explanation }
    }
}

fn distinct<T: Clone + Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::default();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}

impl Folder<'_> {
    fn number(&mut self, node: usize) -> usize {
        *self.step_of[node].get_or_insert_with(|| {
            self.node_of.push(node);
            self.node_of.len() - 1
        })
    }

    fn step(&mut self, index: usize) -> Step {
        let node = &self.nodes[self.node_of[index]];
        let (mut premises, mut grounds) = (Vec::new(), Vec::new());
        let mut origins = vec![&node.origin];
        let mut open: Vec<usize> = node.grounds.iter().rev().copied().collect();
        while let Some(next) = open.pop() {
            let ground = &self.nodes[next];
            let earlier = self.reached_by[next].replace(index);
            match (&ground.name, &ground.origin) {
                _ if earlier == Some(index) => {}
                (Some(premise), Origin::Belief) => premises.push(premise.to_string()),
                (Some(_), _) if !continues(node, ground) => grounds.push(next),
                _ if earlier.is_some() && self.visits > REPEATED_VISITS => {}
                (_, origin) => {
                    self.visits += 1;
                    origins.push(origin);
                    open.extend(ground.grounds.iter().rev());
                }
            }
        }
        let grounds = self.latest(&grounds).into_iter().map(|next| self.number(next)).collect();
        let basis = match node.origin {
            Origin::Input { at, .. } => Basis::Set(Site::new(at)),
            Origin::Told(at) => Basis::Told(Site::new(at)),
            Origin::Assumed(at) => Basis::Assumed(Site::new(at)),
            _ => Basis::Derived(relations(&origins)),
        };
        let subject = node.subject().map(|(name, held)| (name.to_string(), held.content.text()));
        Step { subject, basis, premises, grounds }
    }

    /// Numbers cells that share a name, as those of two uses of one network do, oldest first.
    fn tell_namesakes_apart(&self, steps: &mut [Step]) {
        let stamp =
            |step: usize| Some(self.nodes[self.node_of[step]].held.as_ref()?.cell.stamp.bits());
        let mut stamps = HashMap::<String, Vec<_>>::default();
        for (index, step) in steps.iter().enumerate() {
            if let Some(name) = step.cell() {
                stamps.entry(name.to_owned()).or_default().push(stamp(index));
            }
        }
        for namesakes in stamps.values_mut() {
            namesakes.sort_unstable();
            namesakes.dedup();
        }
        for (index, step) in steps.iter_mut().enumerate() {
            if let Some((name, _)) = &mut step.subject
                && let namesakes @ [_, _, ..] = &stamps[name][..]
            {
                let older = namesakes.partition_point(|&other| other < stamp(index));
                *name = format!("{name}#{}", older + 1);
            }
        }
    }

    /// Of several contents of one cell, the latest says all that the others do.
    fn latest(&self, grounds: &[usize]) -> Vec<usize> {
        let cell = |ground: usize| self.nodes[ground].held.as_ref().map(|held| held.cell.stamp);
        let mut by_time = grounds.to_vec();
        by_time.sort_cold_by_key(|&ground| self.nodes[ground].moment);
        let latest: HashMap<_, _> = by_time.into_iter().map(|at| (cell(at), at)).collect();
        distinct(grounds.iter().map(|&ground| latest[&cell(ground)]))
    }
}

/// Whether one relation narrowed one cell in two goes, which the user sees as one step.
fn continues(node: &Node, earlier: &Node) -> bool {
    let key = |node: &Node| Some((node.subject()?.1.cell, Arc::as_ptr(node.origin.statement()?)));
    key(node).is_some() && key(node) == key(earlier)
}

/// A definition counts as its relation only where nothing else was used.
fn relations(origins: &[&Origin]) -> Vec<Relation> {
    let is_asserted = |origin: &&&Origin| matches!(origin, Origin::Statement(_));
    let has_assertion = origins.iter().any(|origin| is_asserted(&origin));
    let used = origins.iter().filter(|origin| !has_assertion || is_asserted(origin));
    distinct(used.filter_map(|origin| origin.statement()).map(|statement| Relation::new(statement)))
}
