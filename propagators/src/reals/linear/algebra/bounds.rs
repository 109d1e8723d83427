//! How far a computed solution can be from the true one.
//!
//! Let `A` be the product of the factors, `d` the last correction, `u` the doubt in each residual
//! and `E` the doubt in each entry of `A`, from the data and from rounding. If some `w` has
//! `|d| + |A⁻¹|(u + Ew) <= w`, then by Brouwer's theorem the error is at most `w`. Such a `w` is
//! sought by inflation, as in Rump's verification methods. A system that is singular to within its
//! errors has none.

use super::float::Float;
use super::refinement::coefficient_error;
use super::residue::scramble;
use super::{Budget, Exhausted, Factors, Field, System};

/// The least doubt in a system that has any. It keeps the bounds themselves clear of underflow.
pub(super) const LEAST_DOUBT: f64 = 1e-280;

const MOST_INFLATIONS: usize = 6;

/// How many right-hand sides are solved at once.
const LANES: usize = 16;

/// Up to this many rows, `|A⁻¹|` is worked out column by column. Past it, it is sampled.
const MOST_INVERTED: usize = 128;

/// A sum of Cauchy variables is one whose scale is the sum of theirs, which here is an entry of
/// `|A⁻¹|u`. The third largest of 16 samples is below a sixteenth of that with odds of 3e-18.
const SAMPLE_RANK: usize = 3;
const SAMPLE_MARGIN: f64 = 16.0;

pub(super) struct Bounds {
    /// By column.
    pub values: Vec<f64>,
    /// By row, for its reduced residual.
    pub gaps: Vec<f64>,
}

impl Bounds {
    pub fn new(
        system: &System<Float>,
        factors: &Factors<Float>,
        shifts: &[[f64; 1]],
        mut doubts: Vec<f64>,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let is_certain = doubts.iter().all(|&doubt| doubt == 0.0);
        let zeros = Self { values: vec![0.0; factors.columns], gaps: vec![0.0; doubts.len()] };
        // An exact solution need not be the only one while the coefficients are in doubt.
        if is_certain && system.rows.iter().all(|row| coefficient_error(row, |_| 1.0) == 0.0) {
            return Ok(Some(zeros));
        }
        doubts.iter_mut().for_each(|doubt| *doubt += LEAST_DOUBT);

        let inverse = Inverse::new(factors);
        let mut trial = zeros.values.clone();
        for _ in 0..=MOST_INFLATIONS {
            let mut total = rounding_doubts(factors, &trial);
            for ((total, doubt), row) in total.iter_mut().zip(&doubts).zip(&system.rows) {
                *total += doubt + coefficient_error(row, |column| trial[column]);
            }
            let mut bounds = inverse.amplify(&total, budget)?;
            bounds.values.iter_mut().zip(shifts).for_each(|(bound, [shift])| *bound += shift.abs());
            if !bounds.values.iter().chain(&bounds.gaps).all(|bound| bound.is_finite()) {
                break;
            }
            if bounds.values.iter().zip(&trial).all(|(bound, trial)| bound <= trial) {
                return Ok(Some(if is_certain { zeros } else { bounds }));
            }
            trial = bounds.values.iter().map(|bound| 2.0 * bound).collect();
        }
        Ok(None)
    }
}

/// By row, how far rounding in the factors can move it when each column moves by `sizes`.
fn rounding_doubts(factors: &Factors<Float>, sizes: &[f64]) -> Vec<f64> {
    let mut upper = vec![0.0; factors.rows.len()];
    for pivot in &factors.pivots {
        let others = factors.rows[pivot.row].iter().map(|(column, a)| a.size() * sizes[*column]);
        upper[pivot.row] = sizes[pivot.column] / pivot.reciprocal.size() + others.sum::<f64>();
    }
    let doubt = |(row, additions): (usize, &Vec<(usize, Float)>)| {
        let added: f64 =
            additions.iter().map(|(other, factor)| factor.size() * upper[*other]).sum();
        let operations = additions.len() + factors.rows[row].len() + 2;
        (upper[row] + added) * operations as f64 * f64::EPSILON
    };
    factors.additions.iter().enumerate().map(doubt).collect()
}

/// Multiplies by `|A⁻¹|`, or by something larger.
struct Inverse<'a> {
    factors: &'a Factors<Float>,
    /// By row; none for a small system.
    samples: Vec<[f32; LANES]>,
}

impl<'a> Inverse<'a> {
    fn new(factors: &'a Factors<Float>) -> Self {
        let cauchy = |count: usize| {
            let uniform = (scramble(count as u64) >> 11) as f64 / (1_u64 << 53) as f64;
            libm::tan(std::f64::consts::PI * (uniform - 0.5)) as f32
        };
        let sampled = if factors.rows.len() > MOST_INVERTED { factors.rows.len() } else { 0 };
        let lanes = |row: usize| std::array::from_fn(|lane| cauchy(row * LANES + lane));
        Self { factors, samples: (0..sampled).map(lanes).collect() }
    }

    fn amplify(&self, doubts: &[f64], budget: &mut Budget) -> Result<Bounds, Exhausted> {
        let Self { factors, samples } = self;
        let mut bounds =
            Bounds { values: vec![0.0; factors.columns], gaps: vec![0.0; doubts.len()] };
        let mut add = |mut sides: Vec<[f64; LANES]>, size: fn([f64; LANES]) -> f64| {
            let solutions = back_solve(factors, &mut sides);
            let sums = bounds.values.iter_mut().chain(&mut bounds.gaps);
            for (sum, lanes) in sums.zip(solutions.into_iter().chain(sides)) {
                *sum += size(lanes.map(f64::abs));
            }
            budget.spend(factors.entries())
        };
        if samples.is_empty() {
            for first in (0..doubts.len()).step_by(LANES) {
                let mut sides = vec![[0.0; LANES]; doubts.len()];
                for row in first..doubts.len().min(first + LANES) {
                    sides[row][row - first] = doubts[row];
                }
                add(sides, |lanes| lanes.iter().sum())?;
            }
        } else {
            let weigh = |(lanes, doubt): (&[f32; LANES], &f64)| lanes.map(|x| f64::from(x) * doubt);
            add(samples.iter().zip(doubts).map(weigh).collect(), |mut lanes| {
                SAMPLE_MARGIN * *lanes.select_nth_unstable_by(LANES - SAMPLE_RANK, f64::total_cmp).1
            })?;
        }
        Ok(bounds)
    }
}

/// Reduces several columns of constants in place, and solves for each, in plain floats.
pub(super) fn back_solve<const N: usize>(
    factors: &Factors<Float>,
    constants: &mut [[f64; N]],
) -> Vec<[f64; N]> {
    let add = |sum: &mut [f64; N], factor: f64, lanes: [f64; N]| {
        for lane in 0..N {
            sum[lane] += factor * lanes[lane];
        }
    };
    for row in factors.order() {
        for (other, factor) in &factors.additions[row] {
            let lanes = constants[*other];
            add(&mut constants[row], factor.value, lanes);
        }
    }
    let mut values = vec![[0.0; N]; factors.columns];
    for pivot in factors.pivots.iter().rev() {
        let mut rest = constants[pivot.row];
        for (column, coefficient) in factors.rows[pivot.row].iter() {
            add(&mut rest, coefficient.value, values[*column]);
        }
        add(&mut values[pivot.column], -pivot.reciprocal.value, rest);
    }
    values
}
