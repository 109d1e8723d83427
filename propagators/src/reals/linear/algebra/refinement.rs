//! Solving in floats: as near to the true answer as a float can be, with a bound on the error.
//!
//! Carrying error bounds through each operation would make them grow exponentially with the size
//! of a system. So the answer is found first, by iterative refinement on residuals in twice the
//! precision, and bounded afterwards from what is left of them.

use super::bounds::{Bounds, LEAST_DOUBT, back_solve};
use super::float::Float;
use super::sum::Sum;
use super::system::Solution;
use super::{Budget, Exhausted, Factors, Field, Form, Measured, Ordered, Residue, System};

/// Each round gains as many digits as the first solution had, so few systems need more than two.
const MOST_ROUNDS: usize = 12;

pub(super) fn solve(
    system: &System<Float>,
    factors: &Factors<Float>,
    budget: &mut Budget,
) -> Result<Option<Solution<Float>>, Exhausted> {
    let Solution { mut values, mut gaps } = system.solve_plainly(factors, budget)?;
    let mut point: Vec<f64> = values.iter().map(|number| number.value.value).collect();
    let mut step = Step::from(system, factors, &point);
    for _ in 0..MOST_ROUNDS {
        budget.spend(factors.entries())?;
        let mut has_moved = false;
        for ((coordinate, [shift]), number) in point.iter_mut().zip(&step.shifts).zip(&values) {
            let next = tidied(*coordinate + shift, number.value.nominal);
            has_moved |= std::mem::replace(coordinate, next) != next;
        }
        if !has_moved {
            break;
        }
        step = Step::from(system, factors, &point);
    }
    if !point.iter().all(|coordinate| coordinate.is_finite()) {
        return Ok(None);
    }
    let Some(bounds) = Bounds::new(system, factors, &step.shifts, step.doubts, budget)? else {
        return Ok(None);
    };

    // With exact data, the nominal answer is the true one.
    let parts = |row: &'_ Form<Float>| row.constant.error + coefficient_error(row, |_| 1.0);
    let is_exact = system.rows.iter().all(|row| parts(row) == 0.0);
    for ((number, value), error) in values.iter_mut().zip(point).zip(bounds.values) {
        let nominal = number.value.nominal;
        let error = if is_exact && Residue::of_float(value) == nominal { 0.0 } else { error };
        *number = Measured { value: Float { value, nominal }, error };
    }
    for ((gap, [value]), error) in gaps.iter_mut().zip(step.gaps).zip(bounds.gaps) {
        if !(is_exact && gap.value.is_zero()) {
            *gap = Measured { value: Float { value, ..gap.value }, error };
        }
    }
    Ok(Some(Solution { values, gaps }))
}

/// The whole number or simple fraction near `value` that has this residue, if there is one.
fn tidied(value: f64, nominal: Residue) -> f64 {
    if nominal.is_zero() {
        return 0.0;
    }
    let whole = Some(value.round()).filter(|whole| whole.abs() < 9e15).map(Float::dyadic);
    let is_meant = |candidate: &Float| candidate.nominal == nominal;
    let fraction = || Float::meant(value, f64::INFINITY).filter(is_meant);
    whole.filter(is_meant).or_else(fraction).map_or(value, |meant| meant.value)
}

/// How far the errors in its coefficients can move a row, given the size of each column.
pub(super) fn coefficient_error(row: &Form<Float>, size: impl Fn(usize) -> f64) -> f64 {
    row.terms.iter().map(|(column, coefficient)| coefficient.error * size(*column)).sum()
}

/// One round of refinement.
struct Step {
    /// By column, the way from the point to the solution.
    shifts: Vec<[f64; 1]>,
    /// By row, the reduced residuals.
    gaps: Vec<[f64; 1]>,
    /// By row, how far the true residual may be from the computed one.
    doubts: Vec<f64>,
}

impl Step {
    fn from(system: &System<Float>, factors: &Factors<Float>, point: &[f64]) -> Self {
        let residuals = system.rows.iter().map(|row| residual(row, point));
        let (mut gaps, doubts): (Vec<_>, _) = residuals.map(|(sum, doubt)| ([sum], doubt)).unzip();
        Self { shifts: back_solve(factors, &mut gaps), gaps, doubts }
    }
}

/// The value of a row at a point, and a bound on its error that is zero if nothing is in doubt.
fn residual(row: &Form<Float>, point: &[f64]) -> (f64, f64) {
    let mut sum = Sum::default();
    sum.add(row.constant.value.value);
    sum.doubt = row.constant.error + coefficient_error(row, |column| point[column].abs());
    row.terms.iter().for_each(|(column, a)| sum.add_product(a.value.value, point[*column]));
    let (total, error) = sum.total();
    // The residual is rounded again as it is solved for.
    (
        total,
        if total == 0.0 { error } else { (error + f64::EPSILON * total.abs()).max(LEAST_DOUBT) },
    )
}
