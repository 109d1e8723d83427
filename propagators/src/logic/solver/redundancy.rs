//! Dropping the inequalities that others imply, by asking a solver.

use super::{Constraint, Solver};
use crate::logic::fault::Stop;
use crate::logic::operator::Relation;
use crate::math::hashing::HashMap;

/// The most inequalities that are each tried against the others.
const MAX_TRIED: usize = 1024;

pub(in crate::logic) fn without_redundant(rows: Vec<Constraint>) -> Result<Vec<Constraint>, Stop> {
    let (inequalities, mut rows): (Vec<_>, Vec<_>) =
        rows.into_iter().partition(Constraint::is_inequality);
    if !(2..=MAX_TRIED).contains(&inequalities.len()) {
        rows.extend(inequalities);
        return Ok(rows);
    }
    let mut probe = Probe::default();
    for unknown in inequalities.iter().flat_map(Constraint::unknowns) {
        probe.cells.entry(unknown).or_insert_with(|| probe.solver.new_cell());
    }
    let mut needed = Vec::new();
    probe.sift(&inequalities, &mut needed)?;
    rows.extend(needed);
    Ok(rows)
}

#[derive(Default)]
struct Probe {
    solver: Solver,
    cells: HashMap<usize, usize>,
}

impl Probe {
    /// Adds to `needed` those of `rows` that the others, with what is posted, do not imply. Taking
    /// halves posts each row a logarithmic number of times.
    fn sift(&mut self, rows: &[Constraint], needed: &mut Vec<Constraint>) -> Result<(), Stop> {
        if let [row @ Constraint::Linear(form, relation)] = rows {
            let opposite =
                if *relation == Relation::Less { Relation::AtLeast } else { Relation::Greater };
            match self.assuming(&[Constraint::linear(form.clone(), opposite)?], |_| Ok(())) {
                Err(Stop::Fail) => return Ok(()),
                outcome => return outcome.map(|()| needed.push(row.clone())),
            }
        }
        let (first, second) = rows.split_at(rows.len() / 2);
        let start = needed.len();
        self.assuming(second, |probe| probe.sift(first, needed))?;
        let kept = needed[start..].to_vec();
        self.assuming(&kept, |probe| probe.sift(second, needed))
    }

    fn assuming(
        &mut self,
        rows: &[Constraint],
        then: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let height = self.solver.choices;
        self.solver.push_choice();
        let posted =
            rows.iter().try_for_each(|row| self.solver.post_renumbered(row, &mut self.cells));
        let outcome = posted.and_then(|()| then(self));
        self.solver.backtrack();
        self.solver.cut(height);
        outcome
    }
}
