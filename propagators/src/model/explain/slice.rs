//! Making an explanation minimal.
//!
//! The log shows what was used, which is more than what was needed: a content rests on every
//! earlier content of its cell, even one that it supersedes, and on all that its source reads. So
//! the sources involved are replayed until none is needless, with premises listed last to make
//! them minimal given everything else. Each step is then replayed alone, to drop the grounds that
//! it can do without.

use super::replay::{Outcome, Replay};
use super::trace::{Held, Source, Trace, own_name};
use crate::kernel::{Audience, CellId, Kernel, Limits, Name, Origin, RawCell, SourceId, Stamp};
use crate::math::hashing::{HashMap, HashSet};
use crate::math::sorting::SortCold;

/// How many links around a derivation are looked at for another way to the same result.
const SURROUNDINGS: usize = 4_000;

/// Up to this many sources, the last replay adds them one at a time and in their first order, so
/// that it takes the same course as the original.
const REPLAYED_IN_ORDER: usize = 256;

/// Sources and their cells, apart from the network that they came from.
pub(super) struct Slice {
    /// Each with nothing known, and with its name if it is the user's.
    cells: Vec<(Held, Option<Name>)>,
    sources: Vec<Source>,
    /// How many of the first sources are those of the trace.
    traced: usize,
    /// The content to reach; `None` to reach a contradiction.
    goal: Option<Held>,
    limits: Limits,
    audiences: &'static [Audience],
}

impl Slice {
    pub fn around(kernel: &Kernel, trace: &Trace, goal: Option<CellId>) -> Self {
        let store = &kernel.store;
        let mut ids = trace.sources();
        let traced = ids.len();
        let is_given = |&id: &SourceId| rank(&kernel.rule(id).origin) > 0;
        let mut budget = if ids.iter().any(is_given) { SURROUNDINGS } else { 0 };

        let mut known: HashSet<SourceId> = ids.iter().copied().collect();
        let (mut cells, mut seen) = (Vec::new(), HashSet::default());
        let mut visited = 0;
        while let Some(&id) = ids.get(visited) {
            visited += 1;
            let linked = kernel.rule(id).links.iter().map(|link| link.target());
            for cell in linked.filter(|&cell| seen.insert(cell)) {
                cells.push((Held::at(store, cell, None), own_name(kernel, cell)));
                for neighbour in store.links(cell).iter().map(|link| link.target()) {
                    let rule = kernel.rule(neighbour);
                    let Some(rest) = budget.checked_sub(rule.links.len()) else { break };
                    let is_premise = matches!(rule.origin, Origin::Belief);
                    if !is_premise && store.is_in_force(neighbour) && known.insert(neighbour) {
                        ids.push(neighbour);
                        budget = rest;
                    }
                }
            }
        }

        let sources = ids.into_iter().filter_map(|id| Source::copy(kernel, id)).collect();
        let goal = goal.map(|id| Held::at(store, id, store.head(id)));
        Self {
            cells,
            sources,
            traced,
            goal,
            limits: kernel.limits,
            audiences: kernel.store.audiences,
        }
    }

    /// A derivation with less in it than `trace`, and whether it is known to be minimal.
    pub fn minimise(&self, trace: &Trace) -> Option<(Trace, bool)> {
        let mut order: Vec<usize> = (0..self.sources.len()).collect();
        order.sort_cold_by_key(|&index| rank(&self.sources[index].origin));
        let mut replay = self.replay();
        if replay.trying(&self.sources, &order, |_, outcome| outcome) != Outcome::Reached {
            return None;
        }
        let mut needed = replay.needed(&self.sources, &order);
        needed.sort_unstable();
        let is_minimal = !replay.gave_up;
        let mut trace = if needed.iter().copied().eq(0..self.traced) {
            is_minimal.then(|| trace.clone())?
        } else {
            // What was not in the trace stood before the step that led to the result.
            needed.sort_cold_by_key(|&index| index < self.traced);
            self.trace(&needed)?
        };
        if is_minimal {
            prune(&mut trace, &mut replay);
        }
        if let (Some(goal), Some(&root)) = (&self.goal, trace.roots.first()) {
            // Another course may round otherwise, and it is the cell's own content that is shown.
            trace.nodes[root].held = Some(goal.clone());
        }
        Some((trace, is_minimal))
    }

    fn replay(&self) -> Replay {
        let mut replay =
            Replay::new(self.cells.iter().map(|(nothing, _)| nothing), self.limits, self.audiences);
        replay.goal.clone_from(&self.goal);
        replay
    }

    /// The derivation of the result from just these sources.
    fn trace(&self, chosen: &[usize]) -> Option<Trace> {
        let mut replay = self.replay();
        let at_once = if chosen.len() <= REPLAYED_IN_ORDER { 1 } else { chosen.len() };
        let mut outcomes = chosen.chunks(at_once).map(|chunk| replay.add(&self.sources, chunk));
        if outcomes.find(|&outcome| outcome != Outcome::Short)? == Outcome::Unknown {
            return None;
        }
        let cells = self.cells.iter();
        let originals: HashMap<Stamp, (RawCell, &Option<Name>)> =
            cells.map(|(nothing, name)| (nothing.cell.stamp, (nothing.cell, name))).collect();
        let store = &replay.kernel.store;
        let naming = |cell| originals.get(&store.raw(cell).stamp)?.1.clone();
        let mut trace = match &self.goal {
            Some(goal) => Trace::of_content(&replay.kernel, &naming, store.resolve(goal.cell)?),
            None => Trace::of_clash(&replay.kernel, &naming, replay.clash.as_ref()?),
        };
        let held = trace.nodes.iter_mut().filter_map(|node| node.held.as_mut());
        let failed = trace.failure.as_mut().and_then(|failure| failure.cell.as_mut());
        for cell in held.map(|held| &mut held.cell).chain(failed.map(|(cell, _)| cell)) {
            // A solver may have added a hidden cell of its own.
            *cell = originals.get(&cell.stamp).map_or(*cell, |(original, _)| *original);
        }
        Some(trace)
    }
}

/// Leaves each step with the grounds that its source needs. One that a solver made from several
/// sources is not reached by its own alone, and keeps them all.
fn prune(trace: &mut Trace, replay: &mut Replay) {
    let (mut open, mut is_seen) = (trace.roots.clone(), vec![false; trace.nodes.len()]);
    while let Some(index) = open.pop() {
        let node = &trace.nodes[index];
        if std::mem::replace(&mut is_seen[index], true) || node.grounds.is_empty() {
            continue;
        }
        let facts = node.grounds.iter().map(|&ground| trace.nodes[ground].held.as_ref());
        let sources = facts.map(|held| held.map(Source::stating)).chain([node.rule.clone()]);
        if let Some(sources) = sources.collect::<Option<Vec<Source>>>() {
            let all: Vec<usize> = (0..node.grounds.len()).collect();
            replay.goal.clone_from(&node.held);
            let mut needed = replay.needed_given(&sources, &[all.len()], &all);
            needed.sort_unstable();
            trace.nodes[index].grounds = needed.iter().map(|&at| node.grounds[at]).collect();
        }
        open.extend(&trace.nodes[index].grounds);
    }
}

/// How much an explanation would rather do without a source.
fn rank(origin: &Origin) -> u8 {
    match origin {
        Origin::Belief => 2,
        Origin::Input { .. } => 1,
        _ => 0,
    }
}
