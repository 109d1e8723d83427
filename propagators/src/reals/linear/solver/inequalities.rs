//! Keeping the *witness*: a point that satisfies the members, and their inequalities strictly.
//!
//! While there is one, there is no conflict and nothing more is forced. Taking a relation away
//! never spoils it. When a new one does, only nearby cells are let go, and the rest are held where
//! they are; if they turn out to be in the way, the neighbourhood doubles. So the work follows what
//! a change affects, and no rounding builds up from one change to the next.

use super::members::conclude;
use super::region::Region;
use super::{Stop, Work};
use crate::Comparison;
use crate::kernel::SourceId;
use crate::reals::linear::LinearScalar;
use crate::reals::linear::algebra::Field;
use crate::reals::linear::relation::{FieldOf, Relation, content, is_ranged, readers, variable};
use crate::reals::linear::simplex::{Finding, Interior, Proof};

const STEPS_TO_AN_ENTRY: u64 = 128;

/// How long to try while cells are held. To prove that they are in the way can take much longer
/// than to let them go.
fn patience<N: LinearScalar>(region: &Region<N>) -> u64 {
    let entries = region.program.rows.iter().flat_map(|(form, _)| &form.terms);
    entries.map(|(_, coefficient)| STEPS_TO_AN_ENTRY * coefficient.value.cost()).sum()
}

impl<N: LinearScalar> Work<'_, '_, N> {
    /// False where there are only equations, which need no witness.
    pub fn needs_witness(&self, relation: &Relation<N>) -> bool {
        let is_bound = |cell| {
            self.state.witness.get(cell).is_some()
                || is_ranged(content::<N>(&self.kernel.store, cell))
        };
        relation.is_inequality()
            || (relation.comparison == Comparison::Equal && relation.cells().any(is_bound))
    }

    /// Makes the witness satisfy `member`, or concludes what stands in the way.
    pub fn mend_witness(&mut self, member: SourceId) -> Result<(), Stop> {
        let mut region = Region::new();
        self.include(&mut region, member);
        self.add_variables(&mut region);
        let mut released = 0;
        while !region.sources.is_empty() {
            let is_whole = region.program.variables.iter().all(|variable| !variable.is_held);
            let most = if is_whole { u64::MAX } else { patience(&region) };
            let found = self.budget.attempt(most, |budget| region.program.interior(budget))?;
            let Interior { proofs, point } =
                found.unwrap_or(Interior { proofs: Vec::new(), point: None });
            if point.is_some() || is_whole {
                region.sources.iter().for_each(|source| _ = self.state.unchecked.remove(source));
            }
            let is_done = point.is_some() || is_whole || !proofs.is_empty();
            for (column, value) in point.into_iter().flatten().enumerate() {
                if !region.program.variables[column].is_held {
                    self.state.witness.set(region.numbering.cells[column], Some(value));
                }
            }
            if is_done {
                return proofs.into_iter().try_for_each(|proof| self.apply(&region, proof));
            }

            let (rows, variables) = (region.sources.len(), region.program.variables.len());
            while released < region.program.variables.len()
                && (released < variables.min(2 * rows) || region.sources.len() < 2 * rows)
            {
                self.release(&mut region, released);
                self.add_variables(&mut region);
                released += 1;
            }
        }
        self.state.unchecked.remove(&member);
        Ok(())
    }

    fn include(&self, region: &mut Region<N>, source: SourceId) {
        let members = &self.state.members;
        if members.contains(source)
            && region.seen.insert(source)
            && let Some(relation) = members.stalled(self.kernel, source)
        {
            region.add(&relation);
        }
    }

    /// Lets a variable move, which concerns all its relations.
    fn release(&self, region: &mut Region<N>, column: usize) {
        if std::mem::take(&mut region.program.variables[column].is_held) {
            let cell = region.numbering.cells[column];
            readers(self.kernel, cell).for_each(|source| self.include(region, source));
        }
    }

    /// Holds each cell that has been met at its place in the witness, if it has a good one.
    fn add_variables(&self, region: &mut Region<N>) {
        while let Some(&cell) = region.numbering.cells.get(region.program.variables.len()) {
            let mut variable = variable::<N>(&self.kernel.store, cell);
            (variable.start, variable.is_held) = (self.state.witness.get(cell).cloned(), true);
            let must_move = !variable.starts_inside();
            region.program.variables.push(variable);
            if must_move {
                self.release(region, region.program.variables.len() - 1);
            }
        }
    }

    fn apply(&mut self, region: &Region<N>, proof: Proof<FieldOf<N>>) -> Result<(), Stop> {
        let members = &self.state.members;
        let sources: Vec<SourceId> = proof.rows.iter().map(|&row| region.sources[row]).collect();
        let Finding::Forced { rows, values } = proof.finding else {
            return Err(members.conflict(self.kernel, &sources).into());
        };
        let junction = members.junction(self.kernel, &sources);
        for (row, spread) in rows {
            members.tighten(self.kernel, region.sources[row], spread, junction);
            self.state.touched.push(region.sources[row]);
        }
        for (column, value) in values {
            let cell = region.numbering.cells[column];
            conclude::<N>(&mut self.kernel.store, cell, value, Some(junction))?;
        }
        self.has_concluded = true;
        Ok(())
    }
}
