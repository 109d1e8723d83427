//! From the kernel's cells and sources to the nodes that the user would draw.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Edge, Flow, Graph, Node, Shape, Tone};
use crate::kernel::{CellId, Gate, Kernel, Origin, SourceId};
use crate::math::hashing::{HashMap, HashSet};
use crate::math::sorting::SortCold;
use crate::model::explain::{Explanation, Relation, clipped};

const LONGEST_LINE: usize = 80;

#[derive(Clone, Copy, Default)]
struct Use {
    reads: bool,
    writes: bool,
}

struct Gatherer<'a> {
    kernel: &'a Kernel,
    graph: Graph,
    node_of: HashMap<CellId, usize>,
}

pub(super) fn graph(kernel: &Kernel, explanation: &Explanation) -> Graph {
    let title = explanation.headline().map(|text| clipped(text, 2 * LONGEST_LINE, false));
    let graph = Graph { title, ..Graph::default() };
    let mut gatherer = Gatherer { kernel, graph, node_of: HashMap::default() };
    gatherer.add_cells(explanation);
    gatherer.add_relations(explanation);
    let mut graph = gatherer.graph;
    graph.edges.sort_cold_by(Ord::cmp);
    graph.edges.dedup();
    graph
}

impl Gatherer<'_> {
    fn add_cells(&mut self, explanation: &Explanation) {
        let store = &self.kernel.store;
        let marked: HashSet<_> = explanation.cells().iter().map(|cell| cell.0).collect();
        for cell in store.cells() {
            let is_gate = self.is_gate(cell);
            let has_opener = || self.definition(cell).is_some();
            let lines = match (store.is_hidden(cell), is_gate) {
                (false, true) => vec![store.name(cell).to_string()],
                (false, false) => {
                    let content =
                        store.head(cell).map(|at| store.any_content(cell, Some(at)).text());
                    [store.name(cell).to_string()].into_iter().chain(content).collect()
                }
                (true, true) if has_opener() => vec![self.condition(cell)],
                (true, _) => continue,
            };
            let shape = match store.input(cell) {
                _ if is_gate => Shape::Guard,
                Some(_) => Shape::Input,
                None => Shape::Cell,
            };
            let tone = match store.head(cell) {
                _ if marked.contains(&store.raw(cell)) => Tone::Highlighted,
                None if is_gate => Tone::Faded,
                _ => Tone::Plain,
            };
            let node = self.add_node(shape, &lines, tone);
            self.node_of.insert(cell, node);
        }
    }

    fn add_relations(&mut self, explanation: &Explanation) {
        let (kernel, store) = (self.kernel, &self.kernel.store);
        let marked: HashSet<&Relation> = explanation.relations().iter().collect();
        let mut drawn = self.drawn_relations();
        for source in kernel.sources() {
            let rule = kernel.rule(source);
            let guard = store.gate(source).and_then(|gate| self.node_of.get(&gate)).copied();
            let mut uses = self.uses(source);
            let node = match (&rule.origin, self.opened(source)) {
                (Origin::Belief, _) => continue,
                (_, Some(gate)) => gate,
                (Origin::Assumed(_), _) => {
                    uses.into_keys().for_each(|cell| self.add_guard(guard, cell));
                    continue;
                }
                (Origin::Statement(statement), _) => {
                    let Some(merged) = drawn.remove(&source) else { continue };
                    uses = merged;
                    let relation = Relation::new(statement);
                    // The turns of a loop share their text, and only their cells tell them apart.
                    let is_marked =
                        |node: &&usize| self.graph.nodes[**node].tone == Tone::Highlighted;
                    let is_used = uses.keys().filter(is_marked).count() >= uses.len().min(2);
                    let tone = match store.is_in_force(source) {
                        _ if is_used && marked.contains(&relation) => Tone::Highlighted,
                        true => Tone::Plain,
                        false => Tone::Faded,
                    };
                    let lines = relation.label().into_iter().chain([relation.text()]);
                    self.add_node(
                        Shape::Relation,
                        &lines.map(str::to_owned).collect::<Vec<_>>(),
                        tone,
                    )
                }
                _ => continue,
            };
            self.add_guard(guard, node);
            for (cell, Use { reads, writes }) in uses {
                let flow = if reads && writes { Flow::BothWays } else { Flow::OneWay };
                let (from, to) = if reads { (cell, node) } else { (node, cell) };
                self.graph.edges.extend((cell != node).then_some(Edge { from, to, flow }));
            }
        }
    }

    /// The sources that get a node, with what it uses. A relation may have become several, and
    /// each of those is merged into the widest that uses all its cells.
    fn drawn_relations(&self) -> HashMap<SourceId, BTreeMap<usize, Use>> {
        let kernel = self.kernel;
        let stated = kernel.sources().filter_map(|source| match &kernel.rule(source).origin {
            Origin::Statement(statement) if self.opened(source).is_none() => {
                let key = (Relation::new(statement), kernel.store.gate(source));
                Some((source, key, self.uses(source)))
            }
            _ => None,
        });
        let mut stated: Vec<_> = stated.collect();
        stated.sort_cold_by_key(|(.., uses)| Reverse(uses.len()));

        let mut drawn = HashMap::<SourceId, BTreeMap<usize, Use>>::default();
        // By relation and cell; under no cell, all of the relation's.
        let mut hosts = HashMap::<_, Vec<SourceId>>::default();
        for (source, key, uses) in &stated {
            let places = || uses.keys().map(|&cell| (key, Some(cell))).chain([(key, None)]);
            let lists = places().map(|place| hosts.get(&place).map_or(&[][..], Vec::as_slice));
            let mut candidates = lists.min_by_key(|list| list.len()).unwrap_or_default().iter();
            let host =
                candidates.find(|host| uses.keys().all(|cell| drawn[host].contains_key(cell)));
            let host = host.copied().unwrap_or_else(|| {
                places().for_each(|place| hosts.entry(place).or_default().push(*source));
                *source
            });
            let merged = drawn.entry(host).or_default();
            for (&cell, used) in uses {
                let known = merged.entry(cell).or_default();
                known.reads |= used.reads;
                known.writes |= used.writes;
            }
        }
        drawn
    }

    /// The node of the gate that `source` opens.
    fn opened(&self, source: SourceId) -> Option<usize> {
        let links = self.kernel.rule(source).links.iter();
        let mut written = links.filter(|link| link.writes()).map(|link| link.target());
        self.node_of.get(&written.find(|&cell| self.is_gate(cell))?).copied()
    }

    /// The nodes of the cells that `source` uses, directly or through subexpressions.
    fn uses(&self, source: SourceId) -> BTreeMap<usize, Use> {
        let mut uses = BTreeMap::<usize, Use>::new();
        let (mut open, mut seen) = (vec![source], HashSet::from_iter([source]));
        while let Some(source) = open.pop() {
            let gate = self.kernel.store.gate(source);
            for link in
                self.kernel.rule(source).links.iter().filter(|link| Some(link.target()) != gate)
            {
                if let Some(&node) = self.node_of.get(&link.target()) {
                    let known = uses.entry(node).or_default();
                    known.reads |= link.reads();
                    known.writes |= link.writes();
                } else {
                    open.extend(self.definition(link.target()).filter(|&next| seen.insert(next)));
                }
            }
        }
        uses
    }

    /// The source that gives a hidden cell its meaning.
    fn definition(&self, cell: CellId) -> Option<SourceId> {
        let writers = self.kernel.store.links(cell).iter().filter(|link| link.writes());
        let is_definition = |source: &SourceId| {
            matches!(self.kernel.rule(*source).origin, Origin::Definition(_) | Origin::Internal)
        };
        writers.map(|link| link.target()).find(is_definition)
    }

    /// What opens a hidden gate: a branch's condition, or two guards together.
    fn condition(&self, gate: CellId) -> String {
        let opener = self.definition(gate).map(|source| self.kernel.rule(source));
        let statement = opener.and_then(|rule| rule.origin.statement());
        statement.map_or("and".to_owned(), |statement| statement.text.to_string())
    }

    fn is_gate(&self, cell: CellId) -> bool {
        self.kernel.store.typed::<Gate>(cell).is_some()
    }

    fn add_guard(&mut self, guard: Option<usize>, to: usize) {
        self.graph.edges.extend(guard.map(|from| Edge { from, to, flow: Flow::Guards }));
    }

    fn add_node(&mut self, shape: Shape, lines: &[String], tone: Tone) -> usize {
        let lines = lines.iter().map(|line| clipped(line, LONGEST_LINE, false)).collect();
        self.graph.nodes.push(Node { shape, lines, tone });
        self.graph.nodes.len() - 1
    }
}
