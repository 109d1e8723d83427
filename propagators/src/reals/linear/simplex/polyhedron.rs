//! A program in the form that the simplex method works on, where every constraint is a bound.
//!
//! Its variables are the program's own, then a *logical* one for each row, which is the row's sum
//! without the constant.

use std::cell::OnceCell;

use super::revised::{Revised, jitter};
use super::{End, Program, Side};
use crate::Comparison;
use crate::reals::linear::algebra::{Budget, Exhausted, Measured, Ordered};

/// How many roundings of its terms an equation may be off by at a point that satisfies it. An
/// inequality that is to hold strictly must be clear by several times as many.
const ROUNDINGS_OFF: f64 = 16.0;
const ROUNDINGS_CLEAR: f64 = 64.0;

/// An end further out is brought in to here for the sake of plain floats.
const FURTHEST: f64 = 1e300;

pub(super) struct Polyhedron<'a, F> {
    pub program: &'a Program<F>,
    /// The end at which each variable is kept, if any.
    pub pins: Vec<Option<Side>>,
    /// By variable and [`Side`], about how far to keep from each end, as a power of two.
    pub margins: Vec<[Option<i32>; 2]>,
    /// See [`implied_reach`](Self::implied_reach).
    pub reaches: OnceCell<Vec<f64>>,
}

impl<'a, F: Ordered> Polyhedron<'a, F> {
    pub fn new(program: &'a Program<F>) -> Self {
        let len = program.variables.len() + program.rows.len();
        let (pins, margins) = (vec![None; len], vec![[None; 2]; len]);
        Self { program, pins, margins, reaches: OnceCell::new() }
    }

    pub fn len(&self) -> usize {
        self.pins.len()
    }

    /// The number of the program's own variables.
    pub fn width(&self) -> usize {
        self.program.variables.len()
    }

    /// The row of a logical variable.
    pub fn row_of(&self, variable: usize) -> Option<usize> {
        variable.checked_sub(self.width())
    }

    pub fn is_held(&self, variable: usize) -> bool {
        self.program.variables.get(variable).is_some_and(|own| own.is_held)
    }

    /// Whether its two ends are one.
    pub fn is_fixed(&self, variable: usize) -> bool {
        let is_equation = |row: usize| self.program.rows[row].1 == Comparison::Equal;
        self.pins[variable].is_some()
            || self.is_held(variable)
            || self.row_of(variable).is_some_and(is_equation)
    }

    pub fn start(&self, variable: usize) -> F {
        let own = self.program.variables.get(variable);
        own.and_then(|own| own.start.clone()).unwrap_or_else(|| F::whole(0))
    }

    /// An end as the program has it, whatever is held or pinned.
    pub fn stated_end(&self, variable: usize, side: Side) -> Option<End<F>> {
        let Some(row) = self.row_of(variable) else {
            return self.program.variables[variable].ends[side as usize].clone();
        };
        let (form, relation) = &self.program.rows[row];
        (side == Side::Upper || *relation == Comparison::Equal)
            .then(|| End { at: form.constant.negated(), is_strict: *relation == Comparison::Less })
    }

    pub fn end(&self, variable: usize, side: Side) -> Option<End<F>> {
        if self.is_held(variable) {
            let value = self.start(variable);
            let error = rounding::<F>(ROUNDINGS_OFF, || value.estimate().abs());
            return Some(End { at: Measured { value, error }, is_strict: false });
        }
        self.stated_end(variable, self.pins[variable].unwrap_or(side))
    }

    /// An end, moved inward by its margin.
    pub fn inner_end(&self, variable: usize, side: Side) -> Option<Measured<F>> {
        let end = self.end(variable, side)?.at;
        let Some(exponent) = self.margins[variable][side as usize] else { return Some(end) };
        let margin = F::power_of_two(exponent).times(&F::dyadic(jitter(variable)));
        Some(end.minus(&Measured::exact(side.signed(&margin))))
    }

    /// Both ends in plain floats; infinite where there is none.
    pub fn rough_ends(&self, variable: usize) -> [f64; 2] {
        [(Side::Lower, -f64::INFINITY), (Side::Upper, f64::INFINITY)].map(|(side, none)| {
            let end = self.end(variable, side);
            end.map_or(none, |end| end.at.value.estimate().clamp(-FURTHEST, FURTHEST))
        })
    }

    pub fn rough_inner_ends(&self, variable: usize) -> [f64; 2] {
        let margin = |exponent| libm::ldexp(jitter(variable), exponent);
        let margins = self.margins[variable].map(|exponent| exponent.map_or(0.0, margin));
        let [lower, upper] = self.rough_ends(variable);
        [lower + margins[0], upper - margins[1]]
    }

    /// The same program in plain floats, without margins.
    pub fn rough(&self, budget: &mut Budget) -> Result<Revised, Exhausted> {
        let rows = self.program.rows.iter().map(|(form, _)| &form.terms);
        let rows = rows.map(|terms| terms.iter().map(|(at, a)| (*at, a.value.estimate())));
        let bounds = (0..self.len()).map(|variable| self.rough_ends(variable)).collect();
        let starts = (0..self.width()).map(|variable| self.start(variable).estimate()).collect();
        Revised::new(rows, bounds, starts, budget)
    }

    /// Whether every constraint holds at `point`, to within rounding, and strictly where `is_strict`
    /// says so of a variable and a side.
    pub fn contains(
        &self,
        point: &[F],
        is_strict: &dyn Fn(usize, Side) -> bool,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        for variable in 0..self.len() {
            let (mut value, mut size, mut error) = (F::whole(0), 0.0, 0.0);
            match self.row_of(variable) {
                None if self.is_held(variable) => continue,
                None => value = point[variable].clone(),
                Some(row) => {
                    for (column, coefficient) in &self.program.rows[row].0.terms {
                        let term = coefficient.value.times(&point[*column]);
                        size += term.size();
                        error += coefficient.error * point[*column].size();
                        value = value.plus(&term);
                        budget.spend(value.cost())?;
                    }
                }
            }
            for side in Side::BOTH {
                let Some(End { at: end, .. }) = self.end(variable, side) else { continue };
                let room = side.signed(&end.value.minus(&value));
                let holds = if is_strict(variable, side) {
                    let error = rounding::<F>(ROUNDINGS_CLEAR, || size);
                    Measured { value: room, error }.certain_sign().is_gt()
                } else {
                    let error = rounding::<F>(ROUNDINGS_OFF, || size) + error + end.error;
                    error.is_finite() && Measured { value: room, error }.certain_sign().is_ge()
                };
                if !holds {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// So many roundings of a number of some size.
fn rounding<F: Ordered>(count: f64, size: impl FnOnce() -> f64) -> f64 {
    if F::EPSILON == 0.0 { 0.0 } else { count * F::EPSILON * size() }
}
