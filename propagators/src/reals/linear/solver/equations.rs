//! Solving in numbers the equations that the echelon form has picked out.
//!
//! A `!=` takes part as the equation `form == d`, where its token stands for a new unknown `d`. It
//! fails when `d` is determined, and is zero.

use super::echelon::Terms;
use super::members::{Members, conclude};
use super::{Stop, Work};
use crate::Comparison;
use crate::kernel::{CellId, SourceId};
use crate::math::hashing::HashMap;
use crate::reals::linear::LinearScalar;
use crate::reals::linear::algebra::{Field, Measured, Ordered, Residue, System};
use crate::reals::linear::numbering::Numbering;
use crate::reals::linear::relation::{FieldOf, Relation, readers};

impl Members {
    /// The row of a member that is no inequality.
    pub fn residues<N: LinearScalar>(&self, relation: &Relation<N>) -> Terms {
        let own = self.difference(relation).map(|token| (token, Residue::whole(-1)));
        relation.coefficients().map(|(cell, a)| (cell, a.value.residue())).chain(own).collect()
    }

    fn difference<N: LinearScalar>(&self, relation: &Relation<N>) -> Option<CellId> {
        (relation.comparison == Comparison::NotEqual).then(|| self.token(relation.source))
    }
}

impl<N: LinearScalar> Work<'_, '_, N> {
    /// Tells what the equations of `sources` determine, and checks those that are redundant.
    pub fn solve_equations(&mut self, sources: &[SourceId]) -> Result<(), Stop> {
        let read = |&source: &SourceId| self.state.members.stalled::<N>(self.kernel, source);
        let relations =
            sources.iter().filter_map(read).filter(|relation| !relation.is_inequality());
        components(relations.collect())
            .iter_mut()
            .try_for_each(|component| self.solve_component(component))
    }

    fn system(&self, relations: &[Relation<N>]) -> (System<FieldOf<N>>, Numbering) {
        let mut numbering = Numbering::default();
        let form = |relation: &Relation<N>| {
            let mut form = relation.form(&mut numbering);
            let own = self.state.members.difference(relation).map(|token| numbering.column(token));
            form.terms.extend(own.map(|column| (column, Measured::exact(Field::whole(-1)))));
            form
        };
        let rows = relations.iter().map(form).collect();
        (System { rows, columns: numbering.cells.len() }, numbering)
    }

    /// Whether `cell` stands for a function of something that is not yet known.
    fn awaits_a_function(&self, cell: CellId) -> bool {
        let is_waiting = |source| self.state.members.read::<N>(self.kernel, source).is_err();
        self.kernel.store.is_hidden(cell) && readers(self.kernel, cell).any(is_waiting)
    }

    fn solve_component(&mut self, relations: &mut [Relation<N>]) -> Result<(), Stop> {
        let (system, numbering) = self.system(relations);
        let mut solved = system.solve_around_rounding(&mut self.budget)?;
        // Rounded coefficients may cancel as they were meant. But a function's value will multiply
        // their rounding once it is known, as it would have if it had been known first.
        if system.rows.iter().flat_map(|row| &row.terms).any(|term| term.1.error > 0.0)
            && solved.as_ref().is_some_and(|solved| solved.factors.pivots.len() < system.columns)
            && numbering.cells.iter().any(|&cell| self.awaits_a_function(cell))
        {
            relations.iter_mut().for_each(Relation::make_opaque);
            solved = self.system(relations).0.solve_around_rounding(&mut self.budget)?;
        }
        let Some(solved) = solved else { return Ok(()) };

        let Self { kernel, state, budget, .. } = self;
        let sources: Vec<SourceId> = relations.iter().map(|relation| relation.source).collect();
        if let Some(rows) = solved.conflict(&system, budget)? {
            let sources: Vec<SourceId> = rows.into_iter().map(|row| sources[row]).collect();
            return Err(state.members.conflict(kernel, &sources).into());
        }
        let mut values = Vec::new();
        for (column, value) in solved.determined(budget)? {
            let cell = numbering.cells[column];
            if state.members.owner(cell).is_none() {
                values.push((cell, value));
            } else if value.is_zero() && !relations.iter().any(|relation| relation.is_blurred) {
                return Err(state.members.conflict(kernel, &sources).into());
            }
        }
        if !values.is_empty() {
            let junction = state.members.junction(kernel, &sources);
            for (cell, value) in values {
                conclude::<N>(&mut kernel.store, cell, value, Some(junction))?;
            }
            self.has_concluded = true;
        }
        Ok(())
    }
}

/// Splits relations into groups that share no unknown, so that each rests only on its own.
fn components<N: LinearScalar>(relations: Vec<Relation<N>>) -> Vec<Vec<Relation<N>>> {
    let mut parents: Vec<usize> = (0..relations.len()).collect();
    let root = |parents: &mut [usize], mut index: usize| {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    };
    let mut first_user = HashMap::default();
    for (index, relation) in relations.iter().enumerate() {
        for cell in relation.cells() {
            let other = root(&mut parents, *first_user.entry(cell).or_insert(index));
            let own = root(&mut parents, index);
            parents[own.max(other)] = own.min(other);
        }
    }
    let mut groups: Vec<Vec<_>> = relations.iter().map(|_| Vec::new()).collect();
    for (index, relation) in relations.into_iter().enumerate() {
        groups[root(&mut parents, index)].push(relation);
    }
    groups.retain(|group| !group.is_empty());
    groups
}
