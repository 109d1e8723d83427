//! A system of equations, and what follows from it.

use super::residue::scramble;
use super::{Budget, Exhausted, Factors, Measured, Ordered};

/// A value with this relative error may come of a pivot that is mostly rounding.
const VAGUE: f64 = 1e-3;

/// The terms of a row are taken to be at most so many times its constant, where nothing bounds them.
/// With no such limit, rows with rounded coefficients could never be parallel and in conflict.
const MOST_CANCELLATION: f64 = 512.0;

/// `sum(coefficient * column) + constant`, over columns that all differ.
#[derive(Clone, Debug)]
pub(crate) struct Form<F, Column = usize> {
    pub terms: Vec<(Column, Measured<F>)>,
    pub constant: Measured<F>,
}

impl<F: Ordered> Form<F> {
    /// `column - value`.
    pub fn difference(column: usize, value: &Measured<F>) -> Self {
        Self { terms: vec![(column, Measured::exact(F::whole(1)))], constant: value.negated() }
    }

    pub fn coefficients(&self) -> impl Iterator<Item = (usize, F)> {
        self.terms.iter().map(|(column, factor)| (*column, factor.value.clone()))
    }

    /// How far the rounding of its coefficients may move it, if each column stays within `reach`.
    /// Rows that are parallel as they were meant, and no further apart than this, may yet meet.
    pub fn play(&self, reach: impl Fn(usize) -> f64) -> f64 {
        let rounded = self.terms.iter().filter(|(_, factor)| factor.error > 0.0);
        let play: f64 = rounded.map(|(column, factor)| factor.error * reach(*column)).sum();
        play.min(MOST_CANCELLATION * F::EPSILON * self.constant.reach())
    }
}

/// Forms that are all zero.
pub(crate) struct System<F> {
    pub rows: Vec<Form<F>>,
    pub columns: usize,
}

/// One point at which the pivot rows are zero.
pub(crate) struct Solution<F> {
    pub values: Vec<Measured<F>>,
    /// For each dependent row, its value at every such point.
    pub gaps: Vec<Measured<F>>,
}

pub(crate) struct Solved<F> {
    pub factors: Factors<F>,
    pub solution: Solution<F>,
}

impl<F: Ordered> System<F> {
    /// `None` if it is too ill-conditioned to say anything.
    pub fn solve(&self, budget: &mut Budget) -> Result<Option<Solved<F>>, Exhausted> {
        self.solve_for(vec![Some(0); self.columns], budget)
    }

    /// As [`solve`](Self::solve). Where rows differ only by rounding, it leaves columns free rather
    /// than pivot on that difference, so that the rest of the system is still solved.
    pub fn solve_around_rounding(
        &self,
        budget: &mut Budget,
    ) -> Result<Option<Solved<F>>, Exhausted> {
        let solved = self.solve(budget)?;
        let is_vague = |at: &Measured<F>| !at.value.is_zero() && at.error > VAGUE * at.value.size();
        if solved.as_ref().is_some_and(|solved| !solved.solution.values.iter().any(is_vague)) {
            return Ok(solved);
        }
        let rough = |row: &Form<F>| row.coefficients().map(|(at, a)| (at, a.estimate())).collect();
        let rows = self.rows.iter().map(rough).collect();
        let factors = Factors::<f64>::new(rows, vec![Some(0); self.columns], budget)?;
        if solved.as_ref().is_some_and(|solved| solved.factors.pivots.len() <= factors.pivots.len())
        {
            return Ok(solved);
        }
        let mut handicaps = vec![None; self.columns];
        factors.pivots.iter().for_each(|pivot| handicaps[pivot.column] = Some(0));
        self.solve_for(handicaps, budget)
    }

    fn solve_for(
        &self,
        handicaps: Vec<Option<usize>>,
        budget: &mut Budget,
    ) -> Result<Option<Solved<F>>, Exhausted> {
        let rows = self.rows.iter().map(|row| row.coefficients().collect()).collect();
        let factors = Factors::new(rows, handicaps, budget)?;
        Ok(F::solve(self, &factors, budget)?.map(|solution| Solved { factors, solution }))
    }

    /// Solves as if nothing were rounded.
    pub(super) fn solve_plainly(
        &self,
        factors: &Factors<F>,
        budget: &mut Budget,
    ) -> Result<Solution<F>, Exhausted> {
        let mut gaps: Vec<F> = self.rows.iter().map(|row| row.constant.value.clone()).collect();
        factors.reduce(&mut gaps, budget)?;
        let mut values = vec![F::whole(0); self.columns];
        factors.substitute(|row| gaps[row].clone(), &mut values, budget)?;
        let [values, gaps] =
            [values, gaps].map(|all| all.into_iter().map(Measured::exact).collect());
        Ok(Solution { values, gaps })
    }
}

impl<F: Ordered> Solved<F> {
    /// The rows of `system` that cannot hold together, if there are any.
    pub fn conflict(
        &self,
        system: &System<F>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<usize>>, Exhausted> {
        let gaps = &self.solution.gaps;
        let is_broken = |&row: &usize| gaps[row].certain_sign().is_ne();
        for broken in self.factors.dependent_rows().filter(is_broken) {
            let weights = self.factors.combination(broken, budget)?;
            let rows = (0..weights.len()).filter(|&row| !weights[row].is_zero());
            // The error of the gap is that at one point, and the rows may meet at another.
            let moves = self.moves(budget)?;
            let reach = |column: usize| if moves[column].is_zero() { 0.0 } else { f64::INFINITY };
            let play = |row: usize| weights[row].size() * system.rows[row].play(reach);
            let mut gap = gaps[broken].clone();
            gap.error += rows.clone().map(play).sum::<f64>();
            if gap.certain_sign().is_ne() {
                return Ok(Some(rows.collect()));
            }
        }
        Ok(None)
    }

    /// The columns that have the same value in every solution.
    pub fn determined(self, budget: &mut Budget) -> Result<Vec<(usize, Measured<F>)>, Exhausted> {
        let moves = self.moves(budget)?;
        let values = self.solution.values.into_iter().enumerate();
        Ok(values.filter(|(column, _)| moves[*column].is_zero()).collect())
    }

    /// How far each column goes when the free ones are moved in an arbitrary direction.
    fn moves(&self, budget: &mut Budget) -> Result<Vec<F>, Exhausted> {
        let factors = &self.factors;
        let mut moves = vec![F::whole(0); factors.columns];
        if factors.pivots.len() < factors.columns {
            for (column, distance) in moves.iter_mut().enumerate() {
                *distance = F::whole((scramble(column as u64) >> 2) as i64);
            }
            factors.substitute(|_| F::whole(0), &mut moves, budget)?;
        }
        Ok(moves)
    }
}
