//! Solving in numbers the equations that the echelon form has picked out.
//!
//! A `!=` takes part as the equation `form == d`, where its token stands for a new unknown `d`. It
//! fails when `d` is determined, and is zero.

use super::echelon::Terms;
use super::members::{Members, conclude};
use super::{Stop, Work};
use crate::Comparison;
use crate::kernel::{CellId, SourceId};
use crate::linear::algebra::{Field, Measured, Ordered, Residue, System};
use crate::linear::hashing::{IdMap, Numbering};
use crate::linear::relation::Relation;
use crate::scalar::Scalar;

impl Members {
    /// The row of a member that is no inequality.
    pub fn residues<N: Scalar>(&self, relation: &Relation<N>) -> Terms {
        let own = self.difference(relation).map(|token| (token, Residue::whole(-1)));
        relation.coefficients().map(|(cell, a)| (cell, a.value.residue())).chain(own).collect()
    }

    fn difference<N: Scalar>(&self, relation: &Relation<N>) -> Option<CellId> {
        (relation.comparison == Comparison::NotEqual).then(|| self.token(relation.source))
    }
}

impl<N: Scalar> Work<'_, '_, N> {
    /// Tells what the equations of `sources` determine, and checks those that are redundant.
    pub fn solve_equations(&mut self, sources: &[SourceId]) -> Result<(), Stop> {
        let read = |&source: &SourceId| self.state.members.stalled::<N>(self.kernel, source);
        let relations =
            sources.iter().filter_map(read).filter(|relation| !relation.is_inequality());
        components(relations.collect())
            .iter()
            .try_for_each(|component| self.solve_component(component))
    }

    fn solve_component(&mut self, relations: &[Relation<N>]) -> Result<(), Stop> {
        let Self { kernel, state, budget, .. } = self;
        let mut numbering = Numbering::default();
        let form = |relation: &Relation<N>| {
            let mut form = relation.form(&mut numbering);
            let own = state.members.difference(relation).map(|token| numbering.column(token));
            form.terms.extend(own.map(|column| (column, Measured::exact(Field::whole(-1)))));
            form
        };
        let system =
            System { rows: relations.iter().map(form).collect(), columns: numbering.cells.len() };
        let Some(solved) = system.solve(budget)? else { return Ok(()) };

        let mut sources: Vec<SourceId> = relations.iter().map(|relation| relation.source).collect();
        let is_broken = |&row: &usize| solved.solution.gaps[row].certain_sign().is_ne();
        if let Some(broken) = solved.factors.dependent_rows().find(is_broken) {
            let mut weights = solved.factors.combination(broken, budget)?.into_iter();
            sources.retain(|_| weights.next().is_some_and(|weight| !weight.is_zero()));
            return Err(state.members.conflict(kernel, &sources).into());
        }
        let mut values = Vec::new();
        for (column, value) in solved.determined(budget)? {
            let cell = numbering.cells[column];
            if state.members.owner(cell).is_none() {
                values.push((cell, value));
            } else if value.is_zero() {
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
fn components<N: Scalar>(relations: Vec<Relation<N>>) -> Vec<Vec<Relation<N>>> {
    let mut parents: Vec<usize> = (0..relations.len()).collect();
    let root = |parents: &mut [usize], mut index: usize| {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    };
    let mut first_user = IdMap::default();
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
