//! The primal simplex method, with Devex pricing and Harris's ratio test.

use super::storage::Marks;
use super::{Feasibility, LEAST_PIVOT, Place, Revised, Side, jitter, tolerance};
use crate::reals::linear::algebra::{Budget, Exhausted};

/// The least scaled reduced cost that is worth a pivot.
const LEAST_GAIN: f64 = 1e-11;

/// After this many pivots that gain nothing, bounds are moved apart by this many tolerances.
const MOST_STALLS: usize = 40;
const WIDENING: f64 = 1e3;

/// How often the dual method may have to mend what moving bounds has left.
const MOST_ROUNDS: usize = 4;

/// The weights are started afresh once one has grown this large.
const MOST_WEIGHT: f64 = 1e8;

/// A variable is put at a bound for the sake of its cost only if that is this near, when scaled.
const MOST_FLIPPED: f64 = 1e6;

impl Revised {
    /// Pivots toward a basis at which `objective` is furthest toward a side, or from which a ray
    /// leads, or which shows that there is no solution.
    pub fn optimise(
        &mut self,
        objective: usize,
        toward: Side,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let cost = if toward == Side::Lower { 1.0 } else { -1.0 };
        for round in 0..MOST_ROUNDS {
            self.find_costs(objective, cost);
            if round == 0 {
                self.flip_to_cheaper_bounds();
            }
            self.perturb_costs();
            if !matches!(self.restore_feasibility(budget)?, Feasibility::Feasible) {
                break;
            }
            let bounds = self.bounds.clone();
            self.descend(objective, cost, budget)?;
            self.bounds = bounds;
            for variable in 0..self.values.len() {
                if self.places[variable] != Place::Basic {
                    self.rest(variable);
                }
            }
            self.refine();
            let is_within = |(value, [lower, upper]): (&f64, &[f64; 2])| {
                (lower - value).max(value - upper) <= tolerance(*value)
            };
            if self.values.iter().zip(&self.bounds).all(is_within) {
                break;
            }
            (0..self.basic.len()).for_each(|position| self.suspects.insert(position));
        }
        Ok(())
    }

    fn find_costs(&mut self, objective: usize, cost: f64) {
        self.costs.fill(0.0);
        if self.places[objective] == Place::Basic {
            self.find_row(self.positions[objective] as usize);
            self.row.iter().for_each(|&(at, entry)| self.costs[at as usize] = -cost * entry);
        } else {
            self.costs[objective] = cost;
        }
    }

    fn flip_to_cheaper_bounds(&mut self) {
        for variable in 0..self.values.len() {
            let side = if self.costs[variable] > 0.0 { Side::Lower } else { Side::Upper };
            if self.costs[variable].abs() > LEAST_GAIN
                && self.bounds[variable][side as usize].abs() < MOST_FLIPPED
            {
                self.places[variable] = Place::At(side);
                self.rest(variable);
            }
        }
        self.refine();
    }

    /// From a feasible basis. It may leave bounds further apart than they were.
    fn descend(
        &mut self,
        objective: usize,
        cost: f64,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let mut candidates = Marks::new(self.values.len());
        let (mut stalls, mut are_costs_fresh, mut needs_costs) = (0, false, true);
        self.weights.fill(1.0);
        for _ in 0..self.most_pivots() {
            self.prepare(budget)?;
            if std::mem::take(&mut needs_costs) || (self.lu.is_fresh() && !are_costs_fresh) {
                self.find_costs(objective, cost);
                (0..self.values.len()).for_each(|variable| candidates.insert(variable));
                are_costs_fresh = true;
            }
            let Some(entering) = self.choose_gain(&mut candidates) else {
                if are_costs_fresh {
                    break;
                }
                needs_costs = true;
                continue;
            };
            let toward = if self.costs[entering] < 0.0 { Side::Upper } else { Side::Lower };
            let sign = -self.costs[entering].signum();
            self.find_column(entering);
            let own = (self.bounds[entering][toward as usize] - self.values[entering]).abs();
            let Some((position, side, distance)) = self.choose_stop(sign, own) else {
                if own.is_finite() {
                    self.shift_basics(sign * own);
                    self.places[entering] = Place::At(toward);
                    self.rest(entering);
                } else if are_costs_fresh {
                    break;
                } else {
                    needs_costs = true;
                }
                continue;
            };
            self.find_row(position);
            let Some(pivot) = self.crossing(position, entering) else {
                if self.lu.is_fresh() {
                    break;
                }
                self.refactor(budget)?;
                continue;
            };
            let leaving = self.basic[position] as usize;
            if distance < 0.0 {
                // Going back to the bound would lose ground, so the bound comes to the variable.
                let is_fixed = self.bounds[leaving][0] == self.bounds[leaving][1];
                self.bounds[leaving][side as usize] = self.values[leaving];
                if is_fixed {
                    self.bounds[leaving] = [self.values[leaving]; 2];
                }
            }
            self.update_reference_weights(entering, leaving, pivot);
            self.row.iter().for_each(|entry| candidates.insert(entry.0 as usize));
            self.pivot((position, side), entering, pivot);
            are_costs_fresh = false;
            stalls = if distance > tolerance(0.0) { 0 } else { stalls + 1 };
            if stalls == MOST_STALLS {
                stalls = 0;
                self.widen_basic_bounds();
            }
        }
        Ok(())
    }

    fn choose_gain(&mut self, candidates: &mut Marks) -> Option<usize> {
        let (mut best, mut merit) = (None, 0.0);
        candidates.retain(|variable| {
            let cost = self.costs[variable];
            let gains = cost.abs() > LEAST_GAIN && self.can_move(variable, cost < 0.0);
            if gains && cost * cost > merit * self.weights[variable] {
                (best, merit) = (Some(variable), cost * cost / self.weights[variable]);
            }
            self.work += 1;
            gains
        });
        best
    }

    /// The basic variable that stops the one whose column is at hand, with the bound that it meets
    /// and the distance to there. `None` if it can go as far as `own`.
    fn choose_stop(&self, sign: f64, own: f64) -> Option<(usize, Side, f64)> {
        let stops = self.column.iter().filter(|entry| entry.1.abs() > LEAST_PIVOT);
        let stops = stops.map(|&(position, entry)| {
            let variable = self.basic[position as usize] as usize;
            let (value, [lower, upper]) = (self.values[variable], self.bounds[variable]);
            let (side, room) = if sign * entry > 0.0 {
                (Side::Lower, value - lower)
            } else {
                (Side::Upper, upper - value)
            };
            (position as usize, side, room, entry.abs(), tolerance(value))
        });
        let reach = stops.clone().fold(own, |reach, (.., room, rate, leeway)| {
            let room = room.max(0.0) + leeway / 2.0;
            if room < reach * rate { room / rate } else { reach }
        });
        let within = stops.filter(|&(.., room, rate, _)| reach < own && room <= reach * rate);
        let (position, side, room, rate, _) = within.max_by(|a, b| a.3.total_cmp(&b.3))?;
        Some((position, side, room / rate))
    }

    fn update_reference_weights(&mut self, entering: usize, leaving: usize, pivot: f64) {
        let weight = self.weights[entering] / (pivot * pivot);
        if weight > MOST_WEIGHT {
            return self.weights.fill(1.0);
        }
        for &(variable, entry) in &self.row {
            let own = &mut self.weights[variable as usize];
            *own = own.max(entry * entry * weight);
        }
        self.weights[leaving] = weight.max(1.0);
    }

    fn widen_basic_bounds(&mut self) {
        for variable in self.basic.iter().map(|&variable| variable as usize) {
            let [lower, upper] = &mut self.bounds[variable];
            if lower != upper {
                *lower -= WIDENING * jitter(variable) * tolerance(*lower);
                *upper += WIDENING * jitter(variable) * tolerance(*upper);
            }
        }
        self.work += self.basic.len();
    }
}
