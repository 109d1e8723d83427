//! All the relations among some cells, as one tape with few inputs.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::builder::Builder;
use super::matching::loose_nodes;
use super::relation::{Continuum, Relation};
use super::tape::Tape;
use crate::Interval;
use crate::kernel::{CellId, Interrupt, Kernel, Refusal, SourceId};
use crate::math::hashing::HashSet;
use crate::math::sorting::SortCold;

/// The relations of a lattice that bear on some of its cells.
pub(crate) struct System {
    /// Those that are not constant.
    unknowns: Vec<CellId>,
    relations: BTreeMap<SourceId, Relation>,
    /// No propagator of another kind has a say in the unknowns.
    pub is_complete: bool,
}

impl System {
    /// `cells` include every cell of `L` that a relation links to one of them.
    pub fn read<L: Continuum>(
        kernel: &Kernel,
        cells: impl Iterator<Item = CellId>,
        interrupt: Interrupt<'_>,
    ) -> Result<Self, Refusal> {
        let store = &kernel.store;
        let unknowns: Vec<_> = cells.filter(|&cell| L::constant(kernel, cell).is_none()).collect();
        let (mut relations, mut is_complete) = (BTreeMap::new(), true);
        let mut seen = HashSet::default();
        for source in unknowns.iter().flat_map(|&cell| store.links(cell)).map(|link| link.target())
        {
            if !store.is_in_force(source) || !seen.insert(source) {
                continue;
            }
            interrupt.check()?;
            if let Some(relation) = L::relation(kernel, source) {
                relations.insert(source, relation);
            } else {
                let is_fact =
                    kernel.rule(source).reads().all(|cell| Some(cell) == store.gate(source));
                is_complete &= is_fact || store.is_finished(source);
            }
        }
        Ok(Self { unknowns, relations, is_complete })
    }

    pub fn is_linear(&self) -> bool {
        self.relations.values().all(|relation| matches!(relation, Relation::Linear { .. }))
    }

    pub fn sources(&self) -> impl Iterator<Item = SourceId> {
        self.relations.keys().copied()
    }

    /// The cells on whose contents the solutions depend, if it is complete.
    pub fn grounds(&self, kernel: &Kernel) -> Vec<CellId> {
        let read = self.sources().flat_map(|source| kernel.rule(source).reads());
        read.chain(self.unknowns.iter().copied()).collect()
    }

    /// The `objective` is an input only if it has to be.
    pub fn tape<L: Continuum>(
        &self,
        kernel: &Kernel,
        objective: Option<CellId>,
        interrupt: Interrupt<'_>,
    ) -> Result<Tape, Refusal> {
        // Inputs that are taken one by one show which are needed. Taken all at once, they let each
        // relation run the way it was written, which gives tighter ranges.
        let order = self.likely_inputs(kernel, objective, interrupt)?;
        let trial = self.build::<L>(kernel, &[], &order, interrupt)?;
        let inputs: Vec<_> = trial.inputs.iter().filter_map(|&at| trial.nodes[at].cell).collect();
        self.build::<L>(kernel, &inputs, &order, interrupt)
    }

    fn build<L: Continuum>(
        &self,
        kernel: &Kernel,
        first: &[CellId],
        rest: &[CellId],
        interrupt: Interrupt<'_>,
    ) -> Result<Tape, Refusal> {
        let mut builder = Builder::<L>::new(kernel, usize::MAX, interrupt);
        self.relations.iter().for_each(|(&source, relation)| builder.admit(source, relation));
        builder.assume([]);
        builder.assume(first.iter().copied());
        rest.iter().for_each(|&cell| builder.assume([cell]));
        interrupt.check().map(|()| builder.tape)
    }

    /// The unknowns, first those that no relation defines and that the most relations use.
    fn likely_inputs(
        &self,
        kernel: &Kernel,
        objective: Option<CellId>,
        interrupt: Interrupt<'_>,
    ) -> Result<Vec<CellId>, Refusal> {
        let store = &kernel.store;
        let rank = |&cell: &CellId| {
            interrupt.check()?;
            let links = store.links(cell).iter();
            let around = links.filter_map(|link| self.relations.get(&link.target()));
            let is_output = around.clone().any(|relation| relation.output() == Some(cell));
            let uses = around.filter(|relation| relation.is_equation()).count();
            Ok((is_output, store.is_hidden(cell), Some(cell) == objective, Reverse(uses), cell))
        };
        let mut ranks: Vec<_> = self.unknowns.iter().map(rank).collect::<Result<_, Refusal>>()?;
        ranks.sort_cold_by(Ord::cmp);
        Ok(ranks.into_iter().map(|(.., cell)| cell).collect())
    }
}

impl Tape {
    /// The box of what the cells hold now.
    pub fn present<L: Continuum>(&self, kernel: &Kernel) -> Vec<Interval> {
        let held = |cell| L::range(&kernel.store, cell);
        self.nodes.iter().map(|node| node.cell.map_or(node.allowed.range, held)).collect()
    }

    /// Without all that depends on an input that has too few equations.
    pub fn determined_part(&self) -> Self {
        let is_loose = loose_nodes(self);
        self.restricted_to(&(0..is_loose.len()).filter(|&at| !is_loose[at]).collect::<Vec<_>>())
    }
}
