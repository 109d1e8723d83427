//! The dual simplex method, with steepest-edge pricing and a ratio test that flips bounds.
//!
//! Its costs only steer it. They are changed freely to keep it from stalling, and the primal method
//! works out the true ones afterwards.

use super::{LEAST_PIVOT, NOISE, Place, Revised, Side, jitter, tolerance};
use crate::math::sorting::SortCold;
use crate::reals::linear::algebra::{Budget, Exhausted};

/// The least reduced cost that a variable at a bound is given, so that ratios seldom tie.
const PERTURBATION: f64 = 1e-7;

/// How far the ratio test lets a reduced cost go the wrong way, for the sake of a larger pivot.
const LEEWAY: f64 = 1e-8;

/// A pivot is at least this fraction of the largest that could be taken.
const THRESHOLD: f64 = 1e-6;

const LEAST_WEIGHT: f64 = 1e-4;

/// A variable, its entry in the row at hand, and what moving it costs.
type Candidate = (usize, f64, f64);

pub(in crate::reals::linear::simplex) enum Feasibility {
    Feasible,
    /// The sum of these weights times their variables is zero, but their bounds keep it positive.
    /// The first variable is basic, and the others are not.
    Blocked(Vec<(usize, f64)>),
    /// Rounding has got the better of it.
    Lost,
}

impl Revised {
    /// Makes the reduced costs those of an objective for which this basis is the only best one.
    pub(super) fn perturb_costs(&mut self) {
        for (variable, cost) in self.costs.iter_mut().enumerate() {
            let size = cost.abs() + PERTURBATION * jitter(variable);
            *cost = match self.places[variable] {
                Place::At(Side::Lower) => size,
                Place::At(Side::Upper) => -size,
                Place::Basic | Place::Start => 0.0,
            };
        }
        self.weights.fill(1.0);
    }

    /// Pivots until every variable is within its bounds.
    pub fn restore_feasibility(&mut self, budget: &mut Budget) -> Result<Feasibility, Exhausted> {
        for _ in 0..self.most_pivots() {
            self.prepare(budget)?;
            let Some((position, side)) = self.choose_leaving() else {
                return Ok(Feasibility::Feasible);
            };
            self.find_row(position);
            // An entry times this is positive if raising its variable helps.
            let sign = if side == Side::Upper { 1.0 } else { -1.0 };
            let mut candidates = self.candidates(sign);
            self.flip_past(&mut candidates, (position, side), sign);
            let Some(entering) = self.choose_entering(candidates, sign) else {
                let unscaled =
                    |&(at, a): &(u32, f64)| (at as usize, -sign * a / self.unit(at as _));
                let own = (self.basic[position], 1.0);
                let weights = [own].iter().chain(&self.row).map(unscaled).collect();
                return Ok(Feasibility::Blocked(weights));
            };
            self.find_column(entering);
            match self.crossing(position, entering) {
                Some(pivot) => {
                    self.update_edge_weights(position, entering, pivot);
                    self.pivot((position, side), entering, pivot);
                }
                None if self.lu.is_fresh() => break,
                None => self.refactor(budget)?,
            }
        }
        Ok(Feasibility::Lost)
    }

    fn choose_leaving(&mut self) -> Option<(usize, Side)> {
        let (mut best, mut merit) = (None, 0.0);
        self.suspects.retain(|position| {
            let variable = self.basic[position] as usize;
            let (value, [lower, upper]) = (self.values[variable], self.bounds[variable]);
            let excess = if value < lower { lower - value } else { value - upper };
            let is_broken = excess > tolerance(value);
            if is_broken && excess * excess > merit * self.weights[variable] {
                merit = excess * excess / self.weights[variable];
                best = Some((position, if value < lower { Side::Lower } else { Side::Upper }));
            }
            self.work += 1;
            is_broken
        });
        best
    }

    /// The variables of the row at hand that can move so as to help.
    fn candidates(&self, sign: f64) -> Vec<Candidate> {
        let (mut candidates, mut largest) = (Vec::with_capacity(self.row.len()), 0.0);
        for &(variable, entry) in &self.row {
            let (variable, is_up) = (variable as usize, sign * entry > 0.0);
            if entry.abs() > LEAST_PIVOT && self.can_move(variable, is_up) {
                let cost = if is_up { self.costs[variable] } else { -self.costs[variable] };
                candidates.push((variable, entry, cost.max(0.0)));
                largest = entry.abs().max(largest);
            }
        }
        candidates.retain(|candidate| candidate.1.abs() >= THRESHOLD * largest);
        candidates
    }

    /// Sends the cheapest candidates to their far bounds for as long as that is not help enough,
    /// which saves a pivot for each, and takes them off the list.
    fn flip_past(
        &mut self,
        candidates: &mut Vec<Candidate>,
        (position, side): (usize, Side),
        sign: f64,
    ) {
        let leaving = self.basic[position] as usize;
        let mut excess = (self.values[leaving] - self.bounds[leaving][side as usize]).abs();
        let far_side = |entry: f64| if sign * entry > 0.0 { Side::Upper } else { Side::Lower };
        let help = |&(variable, entry, _): &Candidate| {
            ((self.bounds[variable][far_side(entry) as usize] - self.values[variable]) * entry)
                .abs()
        };
        let ratio = |(_, entry, cost): &Candidate| cost / entry.abs();
        let cheaper = |one: &Candidate, other: &Candidate| ratio(one).total_cmp(&ratio(other));
        if candidates
            .iter()
            .min_by(|one, other| cheaper(one, other))
            .is_none_or(|first| help(first) >= excess)
        {
            return;
        }
        candidates.sort_cold_by(cheaper);
        self.work += 16 * candidates.len();
        let falls_short = |candidate: &&Candidate| {
            excess -= help(candidate);
            excess > 0.0
        };
        let count = candidates[..candidates.len() - 1].iter().take_while(falls_short).count();
        for (variable, entry, _) in candidates.drain(..count) {
            let before = self.values[variable];
            self.places[variable] = Place::At(far_side(entry));
            self.rest(variable);
            self.load(variable, before - self.values[variable]);
        }
        self.correct();
    }

    /// Harris's test: the largest pivot among those that are nearly the cheapest.
    fn choose_entering(&mut self, candidates: Vec<Candidate>, sign: f64) -> Option<usize> {
        let mut reach = f64::INFINITY;
        for &(_, entry, cost) in &candidates {
            if cost + LEEWAY < reach * entry.abs() {
                reach = (cost + LEEWAY) / entry.abs();
            }
        }
        let within = candidates.into_iter().filter(|(_, entry, cost)| *cost <= reach * entry.abs());
        let (variable, entry, cost) = within.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        if self.places[variable] != Place::Start {
            self.costs[variable] =
                cost.max(1e-3 * LEEWAY * jitter(variable)).copysign(sign * entry);
        }
        Some(variable)
    }

    /// Keeps the weight of each basic variable at the squared length of its row of the inverse, by
    /// the recurrence of Forrest and Goldfarb.
    fn update_edge_weights(&mut self, position: usize, entering: usize, pivot: f64) {
        let weight: f64 = self.inverse_row.iter().map(|entry| entry.1 * entry.1).sum();
        self.short.add_multiple(1.0, &self.inverse_row);
        self.work += self.lu.solve(&mut self.short, NOISE);
        let reciprocal = 1.0 / pivot;
        for &(other, entry) in self.column.iter().filter(|entry| entry.0 as usize != position) {
            let (ratio, overlap) = (entry * reciprocal, self.short.values[other as usize]);
            let own = &mut self.weights[self.basic[other as usize] as usize];
            *own = (*own + ratio * (ratio * weight - 2.0 * overlap)).max(LEAST_WEIGHT);
        }
        self.weights[entering] = (weight * reciprocal * reciprocal).max(LEAST_WEIGHT);
        self.short.drain(f64::INFINITY, &mut self.inverse_row);
    }
}
