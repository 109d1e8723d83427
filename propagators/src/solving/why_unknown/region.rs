//! What waits upstream of a cell.

use crate::kernel::{CellId, Gate, SourceId};
use crate::math::hashing::{HashMap, HashSet};
use crate::model::explain::Relation;
use crate::solving::probing::Trial;
use crate::solving::search::Kind;

/// The sources that could yet tell a cell something, if only indirectly, and the cells without a
/// value that they read. Both are nearest first, so the cells start with that one.
pub(super) struct Region {
    pub cells: Vec<CellId>,
    pub sources: Vec<SourceId>,
}

/// Whether no values of the cell's lattice can be made up.
pub(super) fn is_opaque(trial: &Trial<'_>, cell: CellId) -> bool {
    matches!(trial.kind(cell), Kind::Inert)
}

/// An opaque cell is taken to have its value once it holds anything.
pub(super) fn lacks_value(trial: &Trial<'_>, cell: CellId) -> bool {
    trial.is_open(cell) && !(is_opaque(trial, cell) && trial.kernel.store.head(cell).is_some())
}

impl Region {
    pub fn around(trial: &Trial<'_>, target: CellId) -> Self {
        let (kernel, store) = (&*trial.kernel, &trial.kernel.store);
        let footprint =
            |source| trial.unwired(source).into_iter().flat_map(|it| trial.footprint(it));
        let mut would_use = HashMap::<CellId, Vec<SourceId>>::default();
        for source in kernel.pending_branches() {
            footprint(source).for_each(|cell| would_use.entry(cell).or_default().push(source));
        }

        let mut region = Self { cells: vec![target], sources: Vec::new() };
        let (mut cells_met, mut sources_met) = (HashSet::from_iter([target]), HashSet::default());
        let mut next = 0;
        while let Some(&cell) = region.cells.get(next) {
            next += 1;
            let links = store.links(cell).iter().filter(|link| link.writes());
            let mut tellers: Vec<_> = links.map(|link| link.target()).collect();
            tellers.extend(would_use.remove(&cell).unwrap_or_default());
            tellers.sort_unstable();
            for source in tellers {
                if trial.is_waiting(source) && sources_met.insert(source) {
                    region.sources.push(source);
                    let read = kernel.rule(source).reads().chain(footprint(source));
                    let open = read.filter(|&cell| {
                        store.typed::<Gate>(cell).is_none() && lacks_value(trial, cell)
                    });
                    region.cells.extend(open.filter(|&cell| cells_met.insert(cell)));
                }
            }
        }
        region
    }

    /// The sources as the user wrote them, each once.
    pub fn relations(&self, trial: &Trial<'_>) -> Vec<Relation> {
        let statements = self.sources.iter().map(|&source| &trial.kernel.rule(source).origin);
        let relations = statements.filter_map(|origin| Some(Relation::new(origin.statement()?)));
        let mut met = HashSet::default();
        relations.filter(|relation| met.insert(relation.clone())).collect()
    }
}
