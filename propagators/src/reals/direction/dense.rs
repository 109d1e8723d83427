//! Small dense systems on the stack: a float inverse proposes, and intervals confirm.

use std::array::from_fn;

use crate::Interval;

pub(super) type Matrix<T, const N: usize> = [[T; N]; N];

/// An entry that has shrunk to this share of what it was computed from is rounding noise.
const NOISE: f64 = 2.0 * f64::EPSILON;

const BALANCING_ROUNDS: usize = 4;

/// The middle of a bounded interval, and otherwise no finite number.
pub(super) fn middle(x: Interval) -> f64 {
    x.lo().midpoint(x.hi())
}

pub(super) fn magnitude(x: Interval) -> f64 {
    x.lo().abs().max(x.hi().abs())
}

/// The size of each row once the columns are balanced, so that neither the units of an equation
/// nor those of an unknown sway the choice of pivots.
fn row_sizes<const N: usize>(matrix: &Matrix<f64, N>) -> [f64; N] {
    let mut rows = [1.0; N];
    for _ in 0..if N > 1 { BALANCING_ROUNDS } else { 0 } {
        let columns: [f64; N] =
            from_fn(|column| (0..N).map(|row| matrix[row][column].abs() / rows[row]).sum());
        rows =
            from_fn(|row| (0..N).map(|column| matrix[row][column].abs() / columns[column]).sum());
    }
    rows
}

/// An approximate inverse of the midpoints, by Gauss-Jordan elimination.
pub(super) fn inverse<const N: usize>(matrix: &Matrix<Interval, N>) -> Option<Matrix<f64, N>> {
    let mut matrix = matrix.map(|row| row.map(middle));
    let mut sizes = row_sizes(&matrix);
    let mut inverse: Matrix<f64, N> = from_fn(|row| from_fn(|column| f64::from(row == column)));
    for column in 0..N {
        let weight = |row: &usize| matrix[*row][column].abs() / sizes[*row];
        let best = (column..N).max_by(|left, right| weight(left).total_cmp(&weight(right)))?;
        matrix.swap(column, best);
        inverse.swap(column, best);
        sizes.swap(column, best);
        let pivot = Some(matrix[column][column]).filter(|pivot| pivot.is_normal())?;
        let factors = matrix.map(|row| row[column]);
        for half in [&mut matrix, &mut inverse] {
            let scaled = half[column].map(|entry| entry / pivot);
            for (row, factor) in half.iter_mut().zip(factors).filter(|(_, factor)| *factor != 0.0) {
                for (entry, above) in row.iter_mut().zip(scaled) {
                    let rest = *entry - factor * above;
                    *entry = if rest.abs() <= NOISE * entry.abs() { 0.0 } else { rest };
                }
            }
            half[column] = scaled;
        }
    }
    inverse.as_flattened().iter().all(|entry| entry.is_finite()).then_some(inverse)
}

fn dot<const N: usize>(row: &[f64; N], column: impl Fn(usize) -> Interval) -> Interval {
    let terms = (0..N).filter(|&index| row[index] != 0.0 && column(index) != Interval::ZERO);
    terms.map(|index| column(index) * row[index]).sum()
}

pub(super) fn times<const N: usize>(left: &Matrix<f64, N>, right: &[Interval; N]) -> [Interval; N] {
    from_fn(|row| dot(&left[row], |index| right[index]))
}

pub(super) fn product<const N: usize>(
    left: &Matrix<f64, N>,
    right: &Matrix<Interval, N>,
) -> Matrix<Interval, N> {
    from_fn(|row| from_fn(|column| dot(&left[row], |index| right[index][column])))
}

/// Encloses the solutions of `matrix * x == side` for a matrix near the identity. `None` unless
/// every matrix in it is regular, which this tests in a way that no scaling of `x` changes.
pub(super) fn enclose<const N: usize>(
    matrix: &Matrix<Interval, N>,
    side: &[Interval; N],
) -> Option<[Interval; N]> {
    // The comparison matrix has a positive inverse exactly when all its pivots are positive.
    let mut comparison: Matrix<f64, N> = from_fn(|row| {
        from_fn(|column| {
            let entry = matrix[row][column];
            if row == column { entry.lo() } else { -magnitude(entry) }
        })
    });
    let mut reach = side.map(magnitude);
    for column in 0..N {
        let pivot = comparison[column];
        if pivot[column].is_nan() || pivot[column] <= 1e-9 * matrix[column][column].lo().max(0.0) {
            return None;
        }
        for row in column + 1..N {
            let factor = comparison[row][column] / pivot[column];
            if factor != 0.0 {
                (column..N).for_each(|later| comparison[row][later] -= factor * pivot[later]);
                reach[row] -= factor * reach[column];
            }
        }
    }
    for row in (0..N).rev() {
        let later: f64 = (row + 1..N).map(|later| comparison[row][later] * reach[later]).sum();
        reach[row] = (reach[row] - later) / comparison[row][row];
    }
    if reach.iter().any(|reach| reach.is_nan()) {
        return None;
    }
    // The factor makes up for rounding in the elimination, which the test of the pivots bounds.
    let wide = reach.map(|reach| Interval::between(-reach, reach) * 1.001);
    Some(gauss_seidel(matrix, side, wide))
}

/// Narrows `x` to the solutions of `matrix * x == side`.
pub(super) fn gauss_seidel<const N: usize>(
    matrix: &Matrix<Interval, N>,
    side: &[Interval; N],
    mut x: [Interval; N],
) -> [Interval; N] {
    for row in 0..N {
        let others = (0..N).filter(|&column| column != row);
        let rest = others.fold(side[row], |rest, column| rest - matrix[row][column] * x[column]);
        x[row] = rest.mul_rev(matrix[row][row], x[row]);
    }
    x
}

/// The whole number in `enclosure` that is nearest `value`, or else `value`.
pub(super) fn simplest(value: f64, enclosure: Interval) -> f64 {
    [0.0, value.round()].into_iter().find(|&whole| enclosure.contains(whole)).unwrap_or(value)
}
