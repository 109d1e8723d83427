//! Sparse Gaussian elimination, for a matrix of any shape and rank.
//!
//! Each step takes the column with the fewest entries, which keeps fill low, and among its rows a
//! short one whose entry is near the largest, which keeps rounding errors from growing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Budget, Exhausted, Field, Sparse};

/// A pivot is at least this fraction of the largest entry in its column.
const THRESHOLD: f64 = 0.25;

/// A row this many times longer than another would fill it in, so its entry counts as much smaller.
const LONG_ROW: usize = 32;
const LONG_ROW_DISCOUNT: f64 = 1e-3;

/// The lower and upper triangular factors of a matrix.
pub(crate) struct Factors<F> {
    /// In the order in which they were chosen.
    pub pivots: Vec<Pivot<F>>,
    /// What elimination left of each row. That of a pivot lacks the pivot's own entry.
    pub rows: Vec<Sparse<F>>,
    /// For each row, the multiples of pivot rows that were added to it.
    pub additions: Vec<Vec<(usize, F)>>,
    /// The rows that have no pivot.
    pub spare: Vec<usize>,
    pub columns: usize,
}

pub(crate) struct Pivot<F> {
    pub row: usize,
    pub column: usize,
    pub reciprocal: F,
}

struct Column {
    /// Every row that has an entry here, perhaps twice, and some that no longer have.
    rows: Vec<usize>,
    /// Its entries outside pivot rows, plus its handicap.
    count: usize,
    is_open: bool,
}

impl<F: Field> Factors<F> {
    /// Pivots on each column that has a handicap, which counts as so many further entries.
    pub fn new(
        mut rows: Vec<Sparse<F>>,
        handicaps: Vec<Option<usize>>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let open = |handicap: Option<usize>| Column {
            rows: Vec::new(),
            count: handicap.unwrap_or(0),
            is_open: handicap.is_some(),
        };
        let mut columns: Vec<Column> = handicaps.into_iter().map(open).collect();
        // Entries are compared as if each row had been scaled. A pivot row has no scale.
        let mut scales = Vec::with_capacity(rows.len());
        for (index, row) in rows.iter().enumerate() {
            let mut largest = f64::MIN_POSITIVE;
            for (column, value) in row.iter() {
                let column = &mut columns[*column];
                column.rows.push(index);
                column.count += 1;
                largest = if column.is_open { largest.max(value.size()) } else { largest };
            }
            scales.push(Some(largest));
            budget.spend(row.len() as u64 + 1)?;
        }

        // Among equals, the column that changed longest ago goes first, so that pivots depend on
        // each other as little as they can.
        let ranked = |index: usize, column: &Column, step: usize| {
            column.is_open.then_some(Reverse((column.count, step, index)))
        };
        let all = columns.iter().enumerate();
        let mut queue: BinaryHeap<_> =
            all.filter_map(|(at, column)| ranked(at, column, 0)).collect();
        let (mut pivots, mut additions) = (Vec::new(), vec![Vec::new(); rows.len()]);
        while let Some(Reverse((count, _, column))) = queue.pop() {
            if !columns[column].is_open || columns[column].count != count {
                continue;
            }
            columns[column].is_open = false;
            let mut holders = std::mem::take(&mut columns[column].rows);
            holders.retain(|&row| scales[row].is_some());
            let size = |row: usize| Some(rows[row].get(column)?.size() / scales[row]?);
            let Some(row) = choose(&holders, size, |row| rows[row].len()) else { continue };

            scales[row] = None;
            let mut pivot_row = std::mem::take(&mut rows[row]);
            let reciprocal = pivot_row.take(column).expect("chosen for this entry").reciprocal();
            for other in holders {
                let Some(entry) = rows[other].take(column) else { continue };
                let factor = entry.times(&reciprocal).negated();
                rows[other].add_multiple(&factor, &pivot_row, budget, |column, is_new| {
                    let column = &mut columns[column];
                    column.count = if is_new { column.count + 1 } else { column.count - 1 };
                    column.rows.extend((is_new && column.is_open).then_some(other));
                })?;
                additions[other].push((row, factor));
            }
            for &(column, _) in pivot_row.iter() {
                columns[column].count -= 1;
                queue.extend(ranked(column, &columns[column], pivots.len() + 1));
            }
            rows[row] = pivot_row;
            pivots.push(Pivot { row, column, reciprocal });
        }
        let spare = (0..rows.len()).filter(|&row| scales[row].is_some()).collect();
        Ok(Self { pivots, rows, additions, spare, columns: columns.len() })
    }

    /// The rows that are combinations of the pivot rows.
    pub fn dependent_rows(&self) -> impl Iterator<Item = usize> {
        self.spare.iter().copied().filter(|&row| self.rows[row].is_empty())
    }

    /// Every row, each after those that were added to it.
    pub fn order(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.pivots.iter().map(|pivot| pivot.row).chain(self.spare.iter().copied())
    }

    /// The number of entries in both factors.
    pub fn entries(&self) -> u64 {
        let both = self.rows.iter().zip(&self.additions);
        both.map(|(row, additions)| (row.len() + additions.len() + 1) as u64).sum()
    }

    /// Does to a column of constants what was done to the rows.
    pub fn reduce(&self, constants: &mut [F], budget: &mut Budget) -> Result<(), Exhausted> {
        for row in self.order() {
            for (other, factor) in &self.additions[row] {
                constants[row] = constants[row].plus(&factor.times(&constants[*other]));
                budget.spend(constants[row].cost())?;
            }
        }
        Ok(())
    }

    /// Gives each pivot column the value that makes its row, with its reduced constant, zero.
    pub fn substitute(
        &self,
        constant: impl Fn(usize) -> F,
        values: &mut [F],
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        for Pivot { row, column, reciprocal } in self.pivots.iter().rev() {
            let rest = self.rows[*row].dot(values).plus(&constant(*row));
            values[*column] = rest.times(reciprocal).negated();
            budget.spend(values[*column].cost() * (self.rows[*row].len() as u64 + 1))?;
        }
        Ok(())
    }

    /// The multiples of the original rows that add up to what is left of `row`.
    pub fn combination(&self, row: usize, budget: &mut Budget) -> Result<Vec<F>, Exhausted> {
        let mut weights = vec![F::whole(0); self.rows.len()];
        weights[row] = F::whole(1);
        budget.spend(self.rows.len() as u64)?;
        for row in self.order().rev() {
            let weight = weights[row].clone();
            for (other, factor) in self.additions[row].iter().filter(|_| !weight.is_zero()) {
                weights[*other] = weights[*other].plus(&factor.times(&weight));
                budget.spend(weights[*other].cost())?;
            }
        }
        Ok(weights)
    }
}

/// The row to pivot on. `None` if every entry is gone, or has been lost to underflow.
fn choose(
    rows: &[usize],
    size: impl Fn(usize) -> Option<f64>,
    len: impl Fn(usize) -> usize,
) -> Option<usize> {
    let shortest = rows.iter().map(|&row| len(row)).filter(|&len| len > 0).min()?;
    let discount = |row| if len(row) > LONG_ROW * shortest { LONG_ROW_DISCOUNT } else { 1.0 };
    let size = |row| size(row).map(|size| size * discount(row)).filter(|size| *size > 0.0);
    let sizes = || rows.iter().filter_map(|&row| Some((row, size(row)?)));
    let least = THRESHOLD * sizes().fold(0.0, |largest, (_, size)| size.max(largest));
    let merits = sizes().filter(|(_, size)| *size >= least);
    let merits = merits.map(|(row, size)| (row, len(row) as f64 / size));
    merits.min_by(|left, right| left.1.total_cmp(&right.1)).map(|(row, _)| row)
}
