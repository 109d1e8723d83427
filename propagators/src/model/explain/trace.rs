//! The entries behind a result, copied out of the log.

use std::sync::Arc;

use crate::kernel::lattice::Contradiction;
use crate::kernel::{
    AnyContent, CellId, Clash, Gate, Kernel, Name, Origin, Position, Propagator, RawCell, SourceId,
    Store,
};
use crate::math::hashing::HashMap;

#[derive(Clone)]
pub(super) struct Node {
    /// `None` for a failure in none of the user's cells.
    pub held: Option<Held>,
    /// `None` for that, and for a hidden cell.
    pub name: Option<Name>,
    pub source: SourceId,
    pub rule: Option<Source>,
    pub origin: Origin,
    /// Indices of nodes.
    pub grounds: Vec<usize>,
    /// Its place in time.
    pub moment: Position,
}

impl Node {
    /// The user's cell that it is about.
    pub fn subject(&self) -> Option<(&Name, &Held)> {
        self.name.as_ref().zip(self.held.as_ref())
    }
}

/// A cell, and a content of it.
#[derive(Clone)]
pub(super) struct Held {
    pub cell: RawCell,
    pub content: Arc<dyn AnyContent>,
}

impl Held {
    pub fn at(store: &Store, cell: CellId, entry: Option<Position>) -> Self {
        Self { cell: store.raw(cell), content: store.any_content(cell, entry).boxed().into() }
    }
}

/// A source that can be added to another kernel.
#[derive(Clone)]
pub(super) struct Source {
    pub propagator: Arc<dyn Propagator>,
    pub origin: Origin,
    pub gate: Option<RawCell>,
    pub links: usize,
}

impl Source {
    pub fn copy(kernel: &Kernel, id: SourceId) -> Option<Self> {
        let (store, rule) = (&kernel.store, kernel.rule(id));
        Some(Self {
            propagator: rule.propagator.clone()?,
            origin: rule.origin.clone(),
            gate: store.gate(id).map(|gate| store.raw(gate)),
            links: rule.links.len(),
        })
    }

    pub fn stating(held: &Held) -> Self {
        let propagator = held.content.fact(held.cell);
        Self { propagator, origin: Origin::Internal, gate: None, links: 1 }
    }
}

#[derive(Clone)]
pub(super) struct Trace {
    pub nodes: Vec<Node>,
    /// A content's entry; or what failed, and then the entry that it contradicts.
    pub roots: Vec<usize>,
    pub failure: Option<Failure>,
}

#[derive(Clone)]
pub(super) struct Failure {
    pub contradiction: Contradiction,
    /// The user's cell in which it arose.
    pub cell: Option<(RawCell, Name)>,
}

/// Says which cells are the user's, and what they are called. A replay asks its slice.
pub(super) type Naming<'a> = &'a dyn Fn(CellId) -> Option<Name>;

pub(super) fn own_name(kernel: &Kernel, cell: CellId) -> Option<Name> {
    (!kernel.store.is_hidden(cell)).then(|| kernel.store.name(cell))
}

struct Tracer<'a> {
    kernel: &'a Kernel,
    naming: Naming<'a>,
    nodes: Vec<Node>,
    by_position: HashMap<Position, usize>,
    /// Nodes whose grounds are still to be found.
    open: Vec<usize>,
}

impl Trace {
    pub fn of_content(kernel: &Kernel, naming: Naming<'_>, cell: CellId) -> Self {
        let mut tracer = Tracer::new(kernel, naming);
        let roots = kernel.store.head(cell).map(|head| tracer.visit(head)).into_iter().collect();
        Self { nodes: tracer.finish(), roots, failure: None }
    }

    pub fn of_clash(kernel: &Kernel, naming: Naming<'_>, clash: &Clash) -> Self {
        let (store, rule) = (&kernel.store, kernel.rule(clash.source));
        let mut tracer = Tracer::new(kernel, naming);
        let named = clash.cell.and_then(|cell| Some((cell, naming(cell)?)));
        let rejected = named.as_ref().and_then(|&(cell, _)| {
            Some(Held { cell: store.raw(cell), content: store.rejected(cell)?.boxed().into() })
        });

        // With both contents at hand, the one that was there is a root of its own.
        let opposed = clash.cell.filter(|_| rejected.is_some());
        let used = rule.reads().chain(clash.supports.iter().copied()).chain(clash.cell);
        let heads = used.filter(|&cell| Some(cell) != opposed).filter_map(|cell| store.head(cell));
        let grounds = heads.map(|head| tracer.visit(head)).collect();
        let mut roots = vec![tracer.nodes.len()];
        tracer.nodes.push(Node {
            name: opposed.and_then(naming),
            held: rejected,
            source: clash.source,
            rule: Source::copy(kernel, clash.source),
            origin: rule.origin.clone(),
            grounds,
            moment: store.now(),
        });
        roots.extend(opposed.and_then(|cell| store.head(cell)).map(|head| tracer.visit(head)));

        let cell = named.map(|(cell, name)| (store.raw(cell), name));
        let failure = Failure { contradiction: clash.contradiction.clone(), cell };
        Self { nodes: tracer.finish(), roots, failure: Some(failure) }
    }

    /// The sources that made these entries, each once, in the order of their first.
    pub fn sources(&self) -> Vec<SourceId> {
        let mut uses: Vec<_> = self.nodes.iter().map(|node| (node.source, node.moment)).collect();
        uses.sort_unstable();
        uses.dedup_by_key(|(source, _)| *source);
        uses.sort_unstable_by_key(|(_, moment)| *moment);
        uses.into_iter().map(|(source, _)| source).filter(|&id| id != SourceId::OUTSIDE).collect()
    }
}

impl<'a> Tracer<'a> {
    fn new(kernel: &'a Kernel, naming: Naming<'a>) -> Self {
        Self {
            kernel,
            naming,
            nodes: Vec::new(),
            by_position: HashMap::default(),
            open: Vec::new(),
        }
    }

    fn visit(&mut self, moment: Position) -> usize {
        *self.by_position.entry(moment).or_insert_with(|| {
            let store = &self.kernel.store;
            let entry = store.entry(moment);
            let source = entry.source;
            let origin = match self.kernel.rule(source).origin.clone() {
                // No other relation shares a branch's gate, so using it is using its condition.
                Origin::Definition(condition) if store.typed::<Gate>(entry.cell).is_some() => {
                    Origin::Statement(condition)
                }
                other => other,
            };
            self.open.push(self.nodes.len());
            self.nodes.push(Node {
                held: Some(Held::at(store, entry.cell, Some(moment))),
                name: (self.naming)(entry.cell),
                source,
                rule: Source::copy(self.kernel, source),
                origin,
                grounds: Vec::new(),
                moment,
            });
            self.nodes.len() - 1
        })
    }

    fn finish(mut self) -> Vec<Node> {
        let (kernel, store) = (self.kernel, &self.kernel.store);
        while let Some(index) = self.open.pop() {
            let moment = self.nodes[index].moment;
            let entry = store.entry(moment);
            let others = kernel.rule(entry.source).reads().filter(|&cell| cell != entry.cell);
            let read = others.filter_map(|cell| store.head_before(cell, moment));
            let grounds = read.chain(store.supports(moment)).chain(entry.earlier());
            self.nodes[index].grounds = grounds.map(|ground| self.visit(ground)).collect();
        }
        self.nodes
    }
}
