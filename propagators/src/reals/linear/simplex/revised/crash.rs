//! A first basis that saves most of the obvious pivots.

use std::collections::VecDeque;

use super::{Place, Revised, Side, jitter, tolerance};
use crate::reals::linear::algebra::{Budget, Exhausted, Factors};

/// A pivot is at least this fraction of the largest entry in its row.
const THRESHOLD: f64 = 0.1;

impl Revised {
    pub fn crash(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let width = self.values.len() - self.rows.len();
        (0..width).for_each(|variable| self.rest(variable));
        self.solve_for_free_variables(width, budget)?;
        self.mend_rows(width);
        let all = 0..self.values.len() as u32;
        self.basic = all.filter(|&at| self.places[at as usize] == Place::Basic).collect();
        self.refactor(budget)?;
        // Costs of full size keep a search for any feasible point from stalling.
        self.costs.iter_mut().enumerate().for_each(|(variable, cost)| *cost = jitter(variable));
        self.perturb_costs();
        Ok(())
    }

    /// Makes free variables basic in the equations, all at once, so that a large network of equations
    /// with a few inequalities takes one elimination and a few pivots.
    fn solve_for_free_variables(
        &mut self,
        width: usize,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let is_free = |at: usize| self.bounds[at].iter().all(|bound| bound.is_infinite());
        let free_part = |row: usize| {
            let entries = self.rows.line(row).iter().map(|&(at, entry)| (at as usize, entry));
            entries.filter(|entry| is_free(entry.0))
        };
        let is_equation = |row: usize| self.bounds[width + row][0] == self.bounds[width + row][1];
        let equations: Vec<usize> = (0..self.rows.len())
            .filter(|&row| is_equation(row) && free_part(row).next().is_some())
            .collect();
        if equations.is_empty() {
            return Ok(());
        }
        let rows = equations.iter().map(|&row| free_part(row).collect()).collect();
        let handicaps = (0..width).map(|at| is_free(at).then_some(0)).collect();
        let factors = Factors::new(rows, handicaps, budget)?;
        for pivot in factors.pivots {
            self.exchange(pivot.column, width + equations[pivot.row], Side::Upper);
        }
        Ok(())
    }

    /// Mends each broken row by moving one variable that no mended row has. That keeps the basis
    /// triangular, and lets a push run down a chain of inequalities in one pass.
    fn mend_rows(&mut self, width: usize) {
        let mut is_settled = vec![false; self.rows.len()];
        for variable in (0..width).filter(|&at| self.places[at] == Place::Basic) {
            self.columns.line(variable).iter().for_each(|at| is_settled[at.0 as usize] = true);
        }
        for row in (0..self.rows.len()).filter(|&row| !is_settled[row]) {
            let terms = self.rows.line(row).iter().map(|&(at, a)| a * self.values[at as usize]);
            self.values[width + row] += terms.sum::<f64>();
        }
        let mut is_locked = vec![false; width];
        let mut queue: VecDeque<usize> = (0..self.rows.len()).collect();
        while let Some(row) = queue.pop_front() {
            let (value, bounds) = (self.values[width + row], self.bounds[width + row]);
            let side = if value < bounds[0] { Side::Lower } else { Side::Upper };
            let excess = value - value.max(bounds[0]).min(bounds[1]);
            if is_settled[row] || excess.abs() <= tolerance(value) {
                continue;
            }
            is_settled[row] = true;
            let Some((_, line)) = self.rows.line(row).split_last() else { continue };
            let least = THRESHOLD * line.iter().fold(0.0, |most, at| at.1.abs().max(most));
            let can_mend = |&&(at, entry): &&(u32, f64)| {
                let ([lower, upper], value) = (self.bounds[at as usize], self.values[at as usize]);
                !is_locked[at as usize]
                    && entry.abs() >= least
                    && (lower..=upper).contains(&(value - excess / entry))
            };
            let reach = |entry: &&(u32, f64)| self.columns.line(entry.0 as usize).len();
            let Some(&(variable, entry)) = line.iter().filter(can_mend).min_by_key(reach) else {
                continue;
            };
            line.iter().for_each(|at| is_locked[at.0 as usize] = true);
            self.values[variable as usize] -= excess / entry;
            for &(other, rate) in self.columns.line(variable as usize) {
                self.values[width + other as usize] -= rate * excess / entry;
                queue.push_front(other as usize);
            }
            self.exchange(variable as usize, width + row, side);
        }
    }

    fn exchange(&mut self, entering: usize, leaving: usize, side: Side) {
        (self.places[entering], self.places[leaving]) = (Place::Basic, Place::At(side));
        self.rest(leaving);
    }
}
