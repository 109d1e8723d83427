//! A linear block in careful arithmetic, with a bound for each unknown.

use std::array::from_fn;

use super::Fault;
use super::arithmetic::Rows;
use super::dense::{Matrix, enclose, inverse, magnitude, middle, product, simplest, times};
use super::exact::compensated_sum;
use super::rounded::{MARGIN, Rounded};
use crate::Interval;

/// Each round of refinement wins back the digits that the last one lost to its pivots.
const MOST_ROUNDS: usize = 16;

pub(super) fn solve<const N: usize>(rows: &Rows<Rounded, N>) -> Result<[Rounded; N], Fault> {
    let mut numbers = rows.iter().flat_map(|(row, constant)| row.iter().chain([constant]));
    if numbers.any(|number| !number.value.is_finite()) {
        return Err(Fault::Undefined);
    }
    let within = |errors| -> Matrix<Interval, N> {
        from_fn(|row| rows[row].0.map(|entry| entry.enclosure(errors)))
    };
    let matrix = within(1.0);
    let inverse = inverse(&matrix).ok_or(Fault::Singular)?;
    // The determinant is a divisor, and needs the margin of one.
    let regular = enclose(&product(&inverse, &within(MARGIN / 2.0)), &[Interval::ZERO; N]);
    regular.ok_or(Fault::Singular)?;

    let near_identity = product(&inverse, &matrix);
    // The rounding of a plain sum would be all that is left of it near the solution.
    let shortfall = |point: &[f64; N]| -> [Interval; N] {
        from_fn(|row| {
            let (entries, constant) = &rows[row];
            let terms = || {
                entries.iter().zip(*point).chain([(constant, 1.0)]).filter(|term| !term.0.is_zero())
            };
            let (sum, rounding) = compensated_sum(terms().flat_map(|(entry, factor)| {
                let product = entry.value * factor;
                [product, entry.value.mul_add(factor, -product)]
            }));
            let inherited: f64 = terms().map(|(entry, factor)| entry.error * factor.abs()).sum();
            let error = rounding + inherited;
            if sum.is_finite() && error.is_finite() {
                Interval::between(-error, error) - sum
            } else {
                Interval::ENTIRE
            }
        })
    };
    let (mut point, mut enclosure) = ([0.0; N], [Interval::ENTIRE; N]);
    for _ in 0..MOST_ROUNDS {
        let before = point;
        let side = times(&inverse, &shortfall(&point));
        let steps = enclose(&near_identity, &side).ok_or(Fault::Singular)?;
        for index in 0..N {
            enclosure[index] = enclosure[index].intersection(steps[index] + point[index]);
            point[index] += middle(side[index]);
        }
        if !point.iter().all(|value| value.is_finite()) {
            return Err(Fault::Undefined);
        } else if point == before {
            break;
        }
    }
    let whole = from_fn(|index| simplest(point[index], enclosure[index]));
    if shortfall(&whole).iter().all(|rest| *rest == Interval::ZERO) {
        return Ok(whole.map(Rounded::exact));
    }

    let significant: [f64; N] = from_fn(|index| {
        let is_noise = Rounded::solved(point[index], enclosure[index], 0.0).is_noise();
        if is_noise { 0.0 } else { point[index].abs() }
    });
    let largest_terms: [f64; N] = from_fn(|row| {
        let terms = (0..N).map(|column| magnitude(matrix[row][column]) * significant[column]);
        terms.fold(rows[row].1.most, f64::max)
    });
    Ok(from_fn(|index| {
        let scale = scale(&matrix, &largest_terms, index);
        Rounded::solved(point[index], enclosure[index], scale)
    }))
}

/// The least value at which an unknown would rival the largest term of one of its equations.
pub(super) fn scale<const N: usize>(
    slopes: &Matrix<Interval, N>,
    largest_terms: &[f64; N],
    unknown: usize,
) -> f64 {
    let scales = (0..N).map(|row| largest_terms[row] / magnitude(slopes[row][unknown]));
    scales.filter(|scale| *scale > 0.0).fold(f64::INFINITY, f64::min)
}
