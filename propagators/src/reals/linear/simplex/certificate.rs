//! What it proves when the simplex method is blocked, by Farkas's lemma.
//!
//! The rows make some weighted sum of variables zero. The *gap* is the least that their ends let the
//! sum be. A positive gap is a conflict, and one of zero forces each of them to its end.

use super::Side;
use super::basis::Weights;
use super::polyhedron::Polyhedron;
use super::revised::Revised;
use crate::reals::linear::algebra::{Measured, Ordered};

/// A variable counts as forced if the doubt in the gap leaves it this little room, for its size.
const MOST_SPREAD: f64 = 1e-11;

pub(crate) struct Proof<F> {
    /// The rows that it uses, with the ranges of their variables.
    pub rows: Vec<usize>,
    pub finding: Finding<F>,
}

pub(crate) enum Finding<F> {
    Conflict,
    /// Both lists are in order.
    Forced {
        /// Inequalities that can only hold as equations, each to within some error.
        rows: Vec<(usize, f64)>,
        /// Variables that can only be at an end.
        values: Vec<(usize, Measured<F>)>,
    },
}

pub(super) enum Verdict<F> {
    Proof(Proof<F>),
    /// The gap is negative, and at least this power of two.
    Room(i32),
    /// Rounding hides the answer.
    Open,
}

/// The sum that is zero, for a variable with these rates that cannot get back to its end on `side`.
pub(super) fn blocking_sum<F: Ordered>(
    (variable, side): (usize, Side),
    mut rates: Weights<F>,
) -> Weights<F> {
    let place = rates.partition_point(|rate| rate.0 < variable);
    rates.insert(place, (variable, Measured::exact(F::whole(-1))));
    rates.iter_mut().for_each(|(_, rate)| rate.value = side.signed(&rate.value));
    rates
}

impl<F: Ordered> Polyhedron<'_, F> {
    /// What follows from the sum of `weights` being zero.
    pub fn judge(&self, weights: &Weights<F>, proposal: &Revised) -> Verdict<F> {
        let (mut terms, mut doubt, mut uses_all_rows) = (Vec::new(), 0.0, false);
        for (variable, weight) in weights {
            if weight.certain_sign().is_ne() {
                let Some(end) = self.end(*variable, !Side::of(weight.value.sign())) else {
                    return Verdict::Open;
                };
                terms.push((*variable, weight, end));
            } else if self.stated_reach(*variable).is_finite() {
                doubt += weight.reach() * self.stated_reach(*variable);
            } else {
                doubt += weight.reach() * self.implied_reach(*variable);
                uses_all_rows = true;
            }
        }
        let mut gap = F::dot(&mut terms.iter().map(|(_, weight, end)| (*weight, &end.at)));
        let is_tie = gap.is_zero() && terms.len() == weights.len();
        if !is_tie {
            doubt += terms.iter().map(|at| at.1.reach() * self.blur(at.0, proposal)).sum::<f64>();
        }
        gap.error += doubt;
        // So far it is the gap at the proposed point, and a conflict must hold at others too.
        if gap.certain_sign().is_gt() {
            gap.error += weights.iter().map(|(at, weight)| self.play(*at, weight)).sum::<f64>();
        }
        let is_strict = terms.iter().any(|(.., end)| end.is_strict);
        let used_rows = || weights.iter().filter_map(|(variable, _)| self.row_of(*variable));
        let is_sharp = || used_rows().all(|row| self.program.blurred.binary_search(&row).is_err());
        let finding = match gap.certain_sign() {
            _ if !gap.error.is_finite() => return Verdict::Open,
            sign if sign.is_lt() => return Verdict::Room(gap.value.exponent() - 1),
            sign if sign.is_gt() || (is_strict && is_tie && is_sharp()) => Finding::Conflict,
            _ if is_strict => return Verdict::Open,
            _ => {
                let (mut rows, mut values) = (Vec::new(), Vec::new());
                for (variable, weight, end) in terms {
                    let least = weight.value.estimate().abs() - weight.error;
                    let spread = if gap.reach() == 0.0 { 0.0 } else { gap.reach() / least };
                    let size = proposal.unit(variable) + end.at.reach();
                    if self.is_fixed(variable) || spread > MOST_SPREAD * size {
                        continue;
                    }
                    let error = end.at.error + spread;
                    match self.row_of(variable) {
                        Some(row) => rows.push((row, spread)),
                        None => values.push((variable, Measured { error, ..end.at })),
                    }
                }
                if rows.is_empty() && values.is_empty() {
                    return Verdict::Open;
                }
                Finding::Forced { rows, values }
            }
        };
        let rows = if uses_all_rows {
            (0..self.program.rows.len()).collect()
        } else {
            used_rows().collect()
        };
        Verdict::Proof(Proof { rows, finding })
    }

    /// How far the errors in its coefficients move a logical variable, at the proposed point. They
    /// count even where the coefficients cancel as they were meant.
    fn blur(&self, variable: usize, proposal: &Revised) -> f64 {
        let terms = self.row_of(variable).map_or(&[][..], |row| &self.program.rows[row].0.terms);
        let rounded = terms.iter().filter(|(_, factor)| factor.error > 0.0);
        rounded.map(|(column, factor)| factor.error * proposal.value(*column).abs()).sum()
    }

    /// As [`blur`](Self::blur), for a multiple of the variable and anywhere within the ranges.
    fn play(&self, variable: usize, weight: &Measured<F>) -> f64 {
        let Some(row) = self.row_of(variable) else { return 0.0 };
        let play = self.program.rows[row].0.play(|column| self.stated_reach(column));
        if play > 0.0 { weight.reach() * play } else { 0.0 }
    }
}

impl<F> Proof<F> {
    /// Whether it keeps a variable at an end, in a program with `width` variables of its own.
    pub(super) fn forces(&self, variable: usize, width: usize) -> bool {
        let Finding::Forced { rows, values } = &self.finding else { return false };
        match variable.checked_sub(width) {
            Some(row) => rows.binary_search_by_key(&row, |forced| forced.0).is_ok(),
            None => values.binary_search_by_key(&variable, |forced| forced.0).is_ok(),
        }
    }
}
