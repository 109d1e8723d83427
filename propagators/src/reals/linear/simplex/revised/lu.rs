//! The factors of a basis, with an eta vector for each pivot since they were made.
//!
//! Rows and columns are both numbered in the order of elimination, so the factors are triangular
//! as they stand. Most of a basis is triangular already; only the rest, its *nucleus*, is eliminated.

use super::storage::{Entry, Lines, Vector};
use crate::reals::linear::algebra::{Budget, Exhausted, Factors};

/// The work of factorising, for each row and each entry, beside that of using an entry once.
const FACTORING_COST: usize = 16;

/// Rounding builds up in the eta vectors, however cheap they are.
const MOST_UPDATES: usize = 100;

const NONE: u32 = u32::MAX;

pub(super) struct Lu {
    /// The row that was eliminated at each step, and the step of each row.
    pub rows: Vec<u32>,
    pub steps: Vec<u32>,
    /// Each factor without its diagonal, by columns and by rows.
    lower: [Lines; 2],
    upper: [Lines; 2],
    reciprocals: Vec<f64>,
    /// Each entering column in terms of the basis before it, without its pivot.
    etas: Lines,
    /// The position of each pivot, and its reciprocal.
    pivots: Vec<Entry>,
    /// The work that has gone into eta vectors.
    eta_work: usize,
}

/// The pivots that need no elimination, as rows with their variables.
fn singletons(rows: &Lines, columns: &Lines, basic: &[u32]) -> Vec<(u32, u32)> {
    let first_logical = (columns.len() - rows.len()) as u32;
    let mut order = Vec::with_capacity(basic.len());
    let mut is_open = vec![true; rows.len()];
    for &variable in basic.iter().filter(|&&variable| variable >= first_logical) {
        is_open[(variable - first_logical) as usize] = false;
        order.push((variable - first_logical, variable));
    }
    let structurals = || basic.iter().copied().filter(|&variable| variable < first_logical);
    let (mut counts, mut ready) = (vec![0; columns.len()], Vec::new());
    for variable in structurals() {
        let column = columns.line(variable as usize).iter();
        counts[variable as usize] = column.filter(|entry| is_open[entry.0 as usize]).count() as u32;
        ready.extend((counts[variable as usize] == 1).then_some(variable));
    }
    while let Some(variable) = ready.pop() {
        let mut column = columns.line(variable as usize).iter();
        let Some(&(row, _)) = column.find(|entry| is_open[entry.0 as usize]) else { continue };
        is_open[row as usize] = false;
        order.push((row, variable));
        for &(other, _) in rows.line(row as usize) {
            let count = &mut counts[other as usize];
            *count = count.saturating_sub(1);
            if *count == 1 {
                ready.push(other);
            }
        }
    }

    // Each row has the count of its columns and their exclusive or, which names the last one.
    let mut holdings = vec![(0_u32, 0); rows.len()];
    for variable in structurals().filter(|&variable| counts[variable as usize] > 0) {
        for &(row, _) in columns.line(variable as usize) {
            let (count, names) = &mut holdings[row as usize];
            (*count, *names) = (*count + 1, *names ^ variable);
        }
    }
    ready.extend((0..rows.len() as u32).filter(|&row| holdings[row as usize].0 == 1));
    while let Some(row) = ready.pop() {
        let (1, variable) = holdings[row as usize] else { continue };
        if is_open[row as usize] {
            order.push((row, variable));
            for &(other, _) in columns.line(variable as usize) {
                let (count, names) = &mut holdings[other as usize];
                (*count, *names) = (*count - 1, *names ^ variable);
                ready.extend((*count == 1).then_some(other));
            }
        }
    }
    order
}

impl Lu {
    /// Factorises the columns of `basic`, and puts those in the order of elimination. Where they are
    /// dependent, some give way to logical variables.
    pub fn new(
        rows: &Lines,
        columns: &Lines,
        basic: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let size = rows.len();
        let mut order = singletons(rows, columns, basic);
        let (mut steps, mut is_placed) = (vec![NONE; size], vec![false; columns.len()]);
        for (step, &(row, variable)) in order.iter().enumerate() {
            (steps[row as usize], is_placed[variable as usize]) = (step as u32, true);
        }
        let triangular = order.len();
        let open_rows: Vec<u32> = (0..size as u32).filter(|&r| steps[r as usize] == NONE).collect();
        basic.retain(|&variable| !is_placed[variable as usize]);
        let mut numbers = vec![NONE; columns.len()];
        basic.iter().zip(0..).for_each(|(&variable, at)| numbers[variable as usize] = at);
        let nucleus = open_rows.iter().map(|&row| {
            let all = rows.line(row as usize).iter().map(|&(at, a)| (numbers[at as usize], a));
            all.filter(|entry| entry.0 != NONE).map(|(at, a)| (at as usize, a)).collect()
        });
        let factors = Factors::new(nucleus.collect(), vec![Some(0); basic.len()], budget)?;
        let mut positions = vec![NONE; basic.len()];
        for pivot in &factors.pivots {
            positions[pivot.column] = order.len() as u32;
            steps[open_rows[pivot.row] as usize] = order.len() as u32;
            order.push((open_rows[pivot.row], basic[pivot.column]));
        }
        for row in factors.spare.iter().map(|&spare| open_rows[spare]) {
            steps[row as usize] = order.len() as u32;
            order.push((row, (columns.len() - size) as u32 + row));
        }

        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        let mut reciprocals = vec![-1.0; size];
        for (&(_, variable), step) in order.iter().zip(0_u32..) {
            let below = lower.len();
            for &(row, value) in columns.line(variable as usize) {
                match steps[row as usize] {
                    at if at < step.min(triangular as u32) => upper.push((step, (at, value))),
                    _ if step as usize >= triangular => {}
                    at if at == step => reciprocals[step as usize] = 1.0 / value,
                    at => lower.push((step, (at, value))),
                }
            }
            lower[below..].iter_mut().for_each(|(_, entry)| entry.1 *= reciprocals[step as usize]);
        }
        for pivot in &factors.pivots {
            let step = positions[pivot.column];
            reciprocals[step as usize] = pivot.reciprocal;
            let row = factors.rows[pivot.row].iter().filter(|entry| positions[entry.0] != NONE);
            upper.extend(row.map(|&(column, value)| (positions[column], (step, value))));
        }
        let step_of = |row: usize| steps[open_rows[row] as usize];
        for (row, additions) in factors.additions.iter().enumerate() {
            lower.extend(additions.iter().map(|&(by, a)| (step_of(by), (step_of(row), -a))));
        }
        budget.spend((size + lower.len() + upper.len()) as u64)?;
        let [lower, upper] = [lower, upper].map(|entries| {
            let columns = Lines::gather(size, entries.iter().copied());
            let rows = columns.transposed(size);
            [columns, rows]
        });
        let rows;
        (rows, *basic) = order.into_iter().unzip();
        let (etas, pivots) = (Lines::new(), Vec::new());
        Ok(Self { rows, steps, lower, upper, reciprocals, etas, pivots, eta_work: 0 })
    }

    /// Multiplies by the inverse of the basis, from steps to positions. Entries up to `floor` are
    /// not followed. Returns the work done.
    pub fn solve(&mut self, vector: &mut Vector, floor: f64) -> usize {
        let work = vector.substitute::<true>(&self.lower[0], |_| 1.0, floor)
            + vector.substitute::<false>(&self.upper[0], |at| self.reciprocals[at], floor);
        let mut eta_work = self.pivots.len();
        for (index, &(position, reciprocal)) in self.pivots.iter().enumerate() {
            let value = vector.values[position as usize] * reciprocal;
            vector.values[position as usize] = value;
            if value.abs() > floor {
                vector.add_multiple(-value, self.etas.line(index));
                eta_work += self.etas.line(index).len();
            }
        }
        self.eta_work += eta_work;
        work + eta_work
    }

    /// As [`solve`](Self::solve) with the transpose, from positions to steps.
    pub fn solve_transposed(&mut self, vector: &mut Vector, floor: f64) -> usize {
        for (index, &(position, reciprocal)) in self.pivots.iter().enumerate().rev() {
            let terms = self.etas.line(index).iter().map(|&(at, a)| a * vector.values[at as usize]);
            let sum: f64 = terms.sum();
            let value = (std::mem::take(&mut vector.values[position as usize]) - sum) * reciprocal;
            if value.abs() > floor {
                vector.add(position as usize, value);
            }
        }
        let eta_work = self.etas.entries() + self.pivots.len();
        self.eta_work += eta_work;
        eta_work
            + vector.substitute::<true>(&self.upper[1], |at| self.reciprocals[at], floor)
            + vector.substitute::<false>(&self.lower[1], |_| 1.0, floor)
    }

    /// Replaces the column at `position` with one that has been solved for.
    pub fn update(&mut self, position: usize, pivot: f64, column: &[Entry]) {
        self.etas.push(column.iter().copied().filter(|entry| entry.0 as usize != position));
        self.pivots.push((position as u32, 1.0 / pivot));
    }

    pub fn is_fresh(&self) -> bool {
        self.pivots.is_empty()
    }

    /// Whether the eta vectors have cost as much as new factors would.
    pub fn is_stale(&self) -> bool {
        let size = self.rows.len() + self.lower[0].entries() + self.upper[0].entries();
        self.eta_work > 4 * FACTORING_COST * size
            || self.pivots.len() >= MOST_UPDATES.max(self.rows.len() / 16)
    }
}
