//! Elimination in plain floats. It only guides interval methods, so its errors cost no rigour.

use crate::kernel::Interrupt;

/// Combinations of the rows of a matrix, each of which isolates one column if it can.
pub(super) struct Elimination {
    /// For each row of the result, its weight on each row of the matrix.
    pub combinations: Vec<Vec<f64>>,
    /// For each row of the result, the column in which it is 1 and the others are 0.
    pub pivots: Vec<Option<usize>>,
}

impl Elimination {
    /// Gauss-Jordan with complete pivoting, where a column counts in proportion to its `scale`.
    /// `None` if a number is not finite.
    pub fn of(mut rows: Vec<Vec<f64>>, scales: &[f64], interrupt: Interrupt<'_>) -> Option<Self> {
        let (height, width) = (rows.len(), scales.len());
        for (index, row) in rows.iter_mut().enumerate() {
            row.extend((0..height).map(|other| f64::from(other == index)));
        }
        let (mut pivots, mut scales) = (vec![None; height], scales.to_vec());
        loop {
            interrupt.check().ok()?;
            let (mut best, mut largest) = (None, 0.0);
            for (index, row) in rows.iter().enumerate().filter(|(at, _)| pivots[*at].is_none()) {
                for (column, (entry, scale)) in row.iter().zip(&scales).enumerate() {
                    if entry.abs() * scale > largest {
                        (best, largest) = (Some((index, column)), entry.abs() * scale);
                    }
                }
            }
            let Some((index, column)) = best else { break };
            (pivots[index], scales[column]) = (Some(column), 0.0);
            let pivot = rows[index][column];
            let unit: Vec<f64> = rows[index].iter().map(|entry| entry / pivot).collect();
            for row in rows.iter_mut().filter(|row| row[column] != 0.0) {
                let factor = row[column];
                row.iter_mut().zip(&unit).for_each(|(entry, unit)| *entry -= factor * unit);
            }
            rows[index] = unit;
        }
        let combinations: Vec<_> = rows.iter_mut().map(|row| row.split_off(width)).collect();
        let is_finite = combinations.iter().flatten().all(|weight| weight.is_finite());
        is_finite.then_some(Self { combinations, pivots })
    }
}
