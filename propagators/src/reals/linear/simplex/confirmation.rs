//! Checking a proposed basis, and pivoting on from it for as long as the check fails.
//!
//! Each pivot solves the basis afresh, so it is slow, but no rounding is carried from one to the
//! next. A good proposal needs none. In fractions it ends from any basis, by Bland's rule.

use super::Side;
use super::basis::Weights;
use super::certificate::blocking_sum;
use super::polyhedron::Polyhedron;
use super::revised::{Place, Revised};
use crate::reals::linear::algebra::{Budget, Exhausted, Measured, Ordered};

/// Rounded numbers may go in circles even by Bland's rule, so they get only so many pivots for each
/// variable.
const PIVOTS_TO_A_VARIABLE: usize = 8;

/// In a program this small, rounded numbers too start again if the proposal cannot be solved.
const MOST_ROWS_RESTARTED: usize = 64;

/// A ray may run this far beyond an end, for the size of its variable, and still count as within it.
const MOST_EXCESS: f64 = 1e-9;

pub(super) enum Confirmed<F> {
    /// Every variable is within its ends at `values`. The objective, if there is one, is this sum
    /// of variables that cannot move so as to improve it.
    Vertex { values: Vec<Measured<F>>, rates: Weights<F> },
    /// This sum is zero, and no variable in it can move so as to make it less.
    Blocked(Weights<F>),
    /// The objective improves along an edge that leads from a feasible vertex and has no end.
    Ray,
    /// Rounding hides the answer.
    Open,
}

/// A basis on its way to being confirmed.
pub(super) struct Basis<'a, F> {
    pub places: Vec<Place>,
    scales: &'a Revised,
    /// Of the variables, at the last check.
    values: Vec<Measured<F>>,
    pivots: usize,
}

/// How far an edge goes, and the variable and the end that stop it.
pub(super) type Stop<F> = (F, usize, Side);

impl<'a, F: Ordered> Basis<'a, F> {
    pub fn proposed_by(revised: &'a Revised) -> Self {
        Self { places: revised.places().to_vec(), scales: revised, values: Vec::new(), pivots: 0 }
    }

    pub fn confirm(
        &mut self,
        polyhedron: &Polyhedron<F>,
        objective: Option<(usize, Side)>,
        budget: &mut Budget,
    ) -> Result<Confirmed<F>, Exhausted> {
        let is_exact = F::EPSILON == 0.0;
        let mut may_restart = is_exact || polyhedron.program.rows.len() <= MOST_ROWS_RESTARTED;
        while is_exact || self.pivots <= PIVOTS_TO_A_VARIABLE * polyhedron.len() {
            match self.step(polyhedron, objective, budget)? {
                None => self.pivots += 1,
                Some(Confirmed::Open) if std::mem::take(&mut may_restart) => {
                    self.places.fill(Place::Basic);
                    self.places[..polyhedron.width()].fill(Place::Start);
                }
                Some(confirmed) => return Ok(confirmed),
            }
        }
        Ok(Confirmed::Open)
    }

    /// Checks the basis, and changes it if that shows nothing yet.
    fn step(
        &mut self,
        polyhedron: &Polyhedron<F>,
        objective: Option<(usize, Side)>,
        budget: &mut Budget,
    ) -> Result<Option<Confirmed<F>>, Exhausted> {
        budget.spend(4 * polyhedron.len() as u64)?;
        for (variable, place) in self.places.iter_mut().enumerate() {
            if *place == Place::Start {
                let start = Measured::exact(polyhedron.start(variable));
                *place = polyhedron.broken_side(variable, &start).map_or(Place::Start, Place::At);
            }
        }
        let Some(values) = polyhedron.vertex(&self.places, budget)? else {
            return Ok(Some(Confirmed::Open));
        };
        self.values = values;
        let costs = match objective {
            Some((variable, _)) => polyhedron.rates(&self.places, variable, budget)?,
            None => Some(Vec::new()),
        };
        let Some(costs) = costs else { return Ok(Some(Confirmed::Open)) };

        let mut basics = (0..polyhedron.len()).filter(|&at| self.places[at] == Place::Basic);
        let broken =
            basics.find_map(|at| Some((at, polyhedron.broken_side(at, &self.values[at])?)));
        if let Some(broken @ (leaving, side)) = broken {
            let Some(rates) = polyhedron.rates(&self.places, leaving, budget)? else {
                return Ok(Some(Confirmed::Open));
            };
            let Some(entering) = self.choose(polyhedron, &rates, !side, &costs) else {
                return Ok(Some(Confirmed::Blocked(blocking_sum(broken, rates))));
            };
            (self.places[entering.0], self.places[leaving]) = (Place::Basic, Place::At(side));
            return Ok(None);
        }
        let gain = objective.and_then(|(_, toward)| self.choose(polyhedron, &costs, toward, &[]));
        let Some((entering, way)) = gain else {
            let values = std::mem::take(&mut self.values);
            return Ok(Some(Confirmed::Vertex { values, rates: costs }));
        };
        let Some(edge) = polyhedron.edge(&self.places, entering, budget)? else {
            return Ok(Some(Confirmed::Open));
        };
        let Some((_, leaving, side)) = polyhedron.stop(&self.values, &edge, way) else {
            let is_ray = polyhedron.is_ray(&edge) && !self.may_run_outside(polyhedron, &edge);
            return Ok(Some(if is_ray { Confirmed::Ray } else { Confirmed::Open }));
        };
        self.places[entering] = Place::Basic;
        self.places[leaving] = Place::At(side);
        Ok(None)
    }

    /// Whether an edge runs along an end, and may be beyond it by far more than rounding. Nearly
    /// parallel rows leave errors wide enough to hide that there is no feasible point.
    fn may_run_outside(&self, polyhedron: &Polyhedron<F>, edge: &[Measured<F>]) -> bool {
        let is_level = |&at: &usize| self.places[at] == Place::Basic && edge[at].is_zero();
        (0..edge.len()).filter(is_level).any(|variable| {
            let mut ends = Side::BOTH.into_iter().filter_map(|side| polyhedron.end(variable, side));
            ends.any(|end| {
                let room = end.at.minus(&self.values[variable]);
                let size = self.scales.unit(variable) + end.at.reach();
                room.certain_sign().is_eq() && !room.is_zero() && room.reach() > MOST_EXCESS * size
            })
        })
    }

    /// A variable that can move the sum of `rates` toward a side, and the way that it must go. At
    /// first it is the one that does so at the least cost, and the fastest of those; later, the first.
    fn choose(
        &self,
        polyhedron: &Polyhedron<F>,
        rates: &Weights<F>,
        toward: Side,
        costs: &[(usize, Measured<F>)],
    ) -> Option<(usize, Side)> {
        let mut movable = rates.iter().filter(|(variable, rate)| {
            rate.certain_sign().is_ne()
                && !polyhedron.is_fixed(*variable)
                && self.places[*variable] != Place::At(toward.through(&rate.value))
        });
        let rank = |(variable, rate): &&(usize, Measured<F>)| {
            let cost = costs.binary_search_by_key(variable, |cost| cost.0);
            let cost = cost.map_or(0.0, |at| costs[at].1.value.estimate().abs());
            (cost / rate.reach(), -rate.reach() * self.scales.unit(*variable))
        };
        let chosen = if self.pivots > polyhedron.len() {
            movable.next()
        } else {
            movable.reduce(|best, next| if rank(&next) < rank(&best) { next } else { best })
        };
        chosen.map(|(variable, rate)| (*variable, toward.through(&rate.value)))
    }
}

impl<F: Ordered> Polyhedron<'_, F> {
    /// The side on which a value is certainly beyond an end, or within its margin.
    fn broken_side(&self, variable: usize, value: &Measured<F>) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| {
            let excess = self.inner_end(variable, side).map(|end| value.minus(&end).certain_sign());
            excess.is_some_and(|sign| sign.is_ne() && Side::of(sign) == side)
        })
    }

    /// The ratio test: what first stops a move from `values` along `edge`, or against it.
    pub fn stop(&self, values: &[Measured<F>], edge: &[Measured<F>], way: Side) -> Option<Stop<F>> {
        let moving = edge.iter().enumerate().filter(|(_, rate)| rate.certain_sign().is_ne());
        let stops = moving.filter_map(|(variable, rate)| {
            let side = way.through(&rate.value);
            let room = self.inner_end(variable, side)?.minus(&values[variable]);
            let room = if room.certain_sign().is_eq() { F::whole(0) } else { room.value };
            Some((way.signed(&room.over(&rate.value)), variable, side))
        });
        stops.reduce(|best, next| if next.0.minus(&best.0).sign().is_lt() { next } else { best })
    }

    /// Whether an edge that nothing is seen to stop is sure to have no end.
    fn is_ray(&self, edge: &[Measured<F>]) -> bool {
        edge.iter().enumerate().all(|(variable, rate)| {
            rate.is_zero()
                || rate.certain_sign().is_ne()
                || Side::BOTH.into_iter().all(|side| self.end(variable, side).is_none())
        })
    }
}
