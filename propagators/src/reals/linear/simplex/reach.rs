//! How large a variable can be. That bounds the harm of a coefficient whose sign is in doubt.

use super::Side;
use super::polyhedron::Polyhedron;
use crate::reals::linear::algebra::{Measured, Ordered};

const PASSES: usize = 4;

/// Makes up for rounding in the passes.
const SAFETY: f64 = 2.0;

impl<F: Ordered> Polyhedron<'_, F> {
    /// By [`Side`], how far from zero its own ends let a variable go.
    fn extents(&self, variable: usize) -> [f64; 2] {
        Side::BOTH.map(|side| {
            let extent = |at: Measured<F>| side.signed(&at.value).estimate().max(0.0) + at.error;
            self.stated_end(variable, side).map_or(f64::INFINITY, |end| extent(end.at))
        })
    }

    /// A size that its own ends keep a variable within; it may be infinite.
    pub fn stated_reach(&self, variable: usize) -> f64 {
        let [below, above] = self.extents(variable);
        below.max(above)
    }

    /// As [`stated_reach`](Self::stated_reach), but with the help of all the rows.
    pub fn implied_reach(&self, variable: usize) -> f64 {
        self.reaches.get_or_init(|| {
            let mut extents: Vec<_> = (0..self.len()).map(|at| self.extents(at)).collect();
            for row in (0..PASSES).flat_map(|_| 0..self.program.rows.len()) {
                Side::BOTH.into_iter().for_each(|side| self.narrow(row, side, &mut extents));
            }
            extents.into_iter().map(|[below, above]| SAFETY * below.max(above)).collect()
        })[variable]
    }

    /// Takes a row as a sum that is zero. No term goes further toward `side` than the others
    /// together can go the other way.
    fn narrow(&self, row: usize, side: Side, extents: &mut [[f64; 2]]) {
        let logical = (self.width() + row, Measured::exact(F::whole(-1)));
        let terms = || self.program.rows[row].0.terms.iter().chain([&logical]);
        let pull = |(variable, factor): &(usize, Measured<F>), extents: &[[f64; 2]]| {
            factor.reach() * extents[*variable][!side.through(&factor.value) as usize]
        };
        let (mut total, mut unbounded) = (0.0, 0);
        for pull in terms().map(|term| pull(term, extents)) {
            if pull.is_finite() { total += pull } else { unbounded += 1 }
        }
        for term @ (variable, factor) in terms() {
            let least = factor.value.estimate().abs() - factor.error;
            if unbounded == usize::from(!pull(term, extents).is_finite()) && least > 0.0 {
                let extent = &mut extents[*variable][side.through(&factor.value) as usize];
                *extent = extent.min(total / least);
            }
        }
    }
}
