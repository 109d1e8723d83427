//! Projection: what constraints say of some of their unknowns, with the rest eliminated.
//!
//! Equations eliminate by substitution, and inequalities by Fourier and Motzkin's method. An
//! unknown stays if a delayed operation holds it, or if eliminating it would take too many rows.
//! Nothing is solved here: the result has the same solutions, and only reads better or takes less.

use std::collections::hash_map::Entry;

use super::Constraint;
use crate::logic::fault::Stop;
use crate::logic::form::Form;
use crate::logic::operator::{Operator, Relation};
use crate::math::hashing::HashMap;
use crate::math::sorting::SortCold;

/// How many more inequalities one projection may end with than it began with.
const MAX_GROWTH: usize = 512;
/// The terms that substitution may write for each row, beyond [`FREE_WORK`].
const WORK_PER_ROW: usize = 256;
const FREE_WORK: usize = 1 << 22;

#[derive(Default)]
struct System {
    rows: Vec<Option<Constraint>>,
    /// The rows that each unknown is in, or once was.
    uses: HashMap<usize, Vec<usize>>,
    /// The inequality for each left-hand side, so that of parallel ones only the tightest stays.
    directions: HashMap<Vec<(usize, u64)>, usize>,
}

/// Eliminates the unknowns from `kept` up.
pub(in crate::logic) fn project(
    rows: Vec<Constraint>,
    kept: usize,
) -> Result<Vec<Constraint>, Stop> {
    let mut system = System::default();
    rows.into_iter().for_each(|row| system.push(row));
    system.substitute_equations(kept)?;

    let rows = std::mem::take(&mut system).rows;
    rows.into_iter().flatten().try_for_each(|row| system.add(row))?;
    system.combine_inequalities(kept)?;
    Ok(system.rows.into_iter().flatten().collect())
}

impl System {
    fn push(&mut self, row: Constraint) {
        for unknown in row.unknowns() {
            self.uses.entry(unknown).or_default().push(self.rows.len());
        }
        self.rows.push(Some(row));
    }

    /// Adds a row, unless it has no unknown or a parallel one implies it.
    fn add(&mut self, row: Constraint) -> Result<(), Stop> {
        let row = match row {
            Constraint::Linear(form, _) if form.terms.is_empty() => return Ok(()),
            Constraint::Linear(form, relation) if relation != Relation::Equal => {
                let scale = form.terms[0].1;
                let scale = if scale.value() < 0.0 { scale.negated() } else { scale };
                let form = form.scaled(Operator::Divide, scale)?;
                if !self.supersedes_parallel(&form, relation) {
                    return Ok(());
                }
                Constraint::Linear(form, relation)
            }
            other => other,
        };
        self.push(row);
        Ok(())
    }

    /// Makes way for an inequality that is about to be pushed, unless a tighter one is there.
    fn supersedes_parallel(&mut self, form: &Form, relation: Relation) -> bool {
        let direction = form.terms.iter().map(|(unknown, by)| (*unknown, by.value().to_bits()));
        match self.directions.entry(direction.collect()) {
            Entry::Vacant(vacant) => drop(vacant.insert(self.rows.len())),
            Entry::Occupied(mut occupied) => {
                if let Some(Constraint::Linear(other, _)) = &self.rows[*occupied.get()] {
                    let order = form.constant.compare(other.constant);
                    if order.is_lt() || (order.is_eq() && relation == Relation::AtMost) {
                        return false;
                    }
                }
                let looser = occupied.insert(self.rows.len());
                self.rows[looser] = None;
            }
        }
        true
    }

    /// The rows that hold `unknown` now.
    fn holders(&self, unknown: usize) -> Vec<usize> {
        let mut rows = self.uses.get(&unknown).cloned().unwrap_or_default();
        rows.sort_unstable();
        rows.dedup();
        let holds = |row: &Constraint| row.unknowns().any(|other| other == unknown);
        rows.retain(|&index| self.rows[index].as_ref().is_some_and(holds));
        rows
    }

    fn substitute_equations(&mut self, kept: usize) -> Result<(), Stop> {
        let delayed =
            self.rows.iter().flatten().filter(|row| matches!(row, Constraint::Delayed { .. }));
        let delayed: crate::math::hashing::HashSet<usize> =
            delayed.flat_map(Constraint::unknowns).collect();
        let mut work = FREE_WORK + WORK_PER_ROW * self.rows.len();
        for index in 0..self.rows.len() {
            let Some(Constraint::Linear(form, Relation::Equal)) = &self.rows[index] else {
                continue;
            };
            let cost = |unknown: &usize| (delayed.contains(unknown), self.uses[unknown].len());
            let Some(pivot) = form.unknowns().filter(|&it| it >= kept).min_by_key(cost) else {
                continue;
            };
            let Some(left) = work.checked_sub(form.terms.len() * self.uses[&pivot].len()) else {
                break;
            };
            work = left;
            let value = form.clone().solved_for(pivot)?;
            self.rows[index] = None;
            for holder in self.holders(pivot) {
                let Some(row) = &mut self.rows[holder] else { continue };
                let is_new = |unknown: &usize| row.unknowns().all(|other| other != *unknown);
                for unknown in value.unknowns().filter(is_new) {
                    self.uses.entry(unknown).or_default().push(holder);
                }
                row.forms_mut().try_for_each(|form| form.substitute(pivot, &value))?;
            }
        }
        Ok(())
    }

    fn combine_inequalities(&mut self, kept: usize) -> Result<(), Stop> {
        let mut unknowns: Vec<usize> = self.uses.keys().copied().filter(|&it| it >= kept).collect();
        unknowns.sort_cold_by_key(|unknown| (self.uses[unknown].len(), *unknown));
        let mut growth = MAX_GROWTH;
        for unknown in unknowns {
            let holders = self.holders(unknown);
            let Some([lower, upper]) = self.bounds(unknown, &holders)? else { continue };
            let more = (lower.len() * upper.len()).saturating_sub(holders.len());
            let Some(left) = growth.checked_sub(more) else { continue };
            growth = left;
            holders.into_iter().for_each(|holder| self.rows[holder] = None);
            for (low, first) in &lower {
                for (high, second) in &upper {
                    let relation = if *first == Relation::Less { first } else { second };
                    self.add(Constraint::Linear(low.clone().minus(high)?, *relation))?;
                }
            }
        }
        Ok(())
    }

    /// The lower and the upper bounds on `unknown`, if all its holders are inequalities.
    fn bounds(&self, unknown: usize, holders: &[usize]) -> Result<Option<[Bounds; 2]>, Stop> {
        let mut bounds = [Vec::new(), Vec::new()];
        for &holder in holders {
            let Some(Constraint::Linear(form, relation @ (Relation::Less | Relation::AtMost))) =
                &self.rows[holder]
            else {
                return Ok(None);
            };
            let is_upper = form.coefficient(unknown).is_some_and(|by| by.value() > 0.0);
            bounds[usize::from(is_upper)].push((form.clone().solved_for(unknown)?, *relation));
        }
        Ok(Some(bounds))
    }
}

type Bounds = Vec<(Form, Relation)>;
