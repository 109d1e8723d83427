//! Optimising one variable of a program.
//!
//! A *kink*, such as `t == max(a, b)`, comes as the rows `a <= t` and `b <= t`, of which one must hold
//! as an equation. The rows alone give a bound, and where the program is convex a solution attains
//! it. That is found by branch and bound on the kinks that are left slack.

use std::cmp::Ordering;

use super::basis::Weights;
use super::certificate::Verdict;
use super::confirmation::{Basis, Confirmed};
use super::interior::Probe;
use super::polyhedron::Polyhedron;
use super::revised::{Place, Revised};
use super::{Avoid, Finding, Program, Proof, Side};
use crate::reals::linear::algebra::{Budget, Exhausted, Measured, Ordered};

/// A doubt this small, for the size of the objective, is added to its error with no closer look.
const SLIGHT_DOUBT: f64 = 1e-13;

/// With a doubt larger than this, and far larger than its own error, a vertex is not an answer.
const MOST_DOUBT: f64 = 1e-9;

/// How many ends that a vertex may break are looked into. Each takes an elimination.
const MOST_EXAMINED: usize = 16;

/// Two rows, of which at least one holds as an equation.
pub(crate) type Kink = [usize; 2];

pub(crate) enum Extremum<F> {
    /// The values of the variables at an optimum.
    Attained(Vec<Measured<F>>),
    /// Strict inequalities keep the objective from its value here, which is a limit of solutions.
    Approached(Vec<Measured<F>>),
    Unbounded,
    Infeasible,
    IllConditioned,
}

struct Optimiser<'a, F> {
    polyhedron: Polyhedron<'a, F>,
    revised: Revised,
    objective: usize,
    toward: Side,
}

/// A part of the program that is yet to be searched.
struct Node<F> {
    /// The rows that are equations in it.
    tight: Vec<usize>,
    /// A value that the objective cannot beat in it, if there is one.
    bound: Option<Measured<F>>,
    /// It is only a guess at where the optimum is, and other nodes cover it.
    is_dive: bool,
}

impl<F: Ordered> Program<F> {
    pub fn extremum(
        &self,
        (objective, toward): (usize, Side),
        kinks: &[Kink],
        budget: &mut Budget,
    ) -> Result<Extremum<F>, Exhausted> {
        let polyhedron = Polyhedron::new(self);
        let mut revised = polyhedron.rough(budget)?;
        revised.crash(budget)?;
        Optimiser { polyhedron, revised, objective, toward }.search(kinks, budget)
    }
}

impl<F: Ordered> Optimiser<'_, F> {
    fn search(&mut self, kinks: &[Kink], budget: &mut Budget) -> Result<Extremum<F>, Exhausted> {
        let mut best = Extremum::Infeasible;
        let mut open = vec![Node { tight: Vec::new(), bound: None, is_dive: false }];
        while let Some(node) = self.take_most_promising(&mut open, budget)? {
            if node.bound.as_ref().is_some_and(|bound| !self.may_improve(bound, &best)) {
                break;
            }
            let found = self.solve(&node.tight, budget)?;
            let (slack, bound) = match &found {
                Extremum::Attained(values) | Extremum::Approached(values) => {
                    let slack = kinks.iter().filter_map(|&kink| self.slack_rows(kink, values));
                    (slack.collect(), Some(values[self.objective].clone()))
                }
                Extremum::Unbounded => {
                    let is_free = |row: &usize| self.polyhedron.pins[self.logical(*row)].is_none();
                    (Vec::from_iter(kinks.iter().copied().find(|at| at.iter().all(is_free))), None)
                }
                Extremum::IllConditioned if !node.is_dive => return Ok(found),
                Extremum::IllConditioned | Extremum::Infeasible => continue,
            };
            let child = |rows: &[usize], is_dive| Node {
                tight: [&node.tight, rows].concat(),
                bound: bound.clone(),
                is_dive,
            };
            match (slack.first(), &bound) {
                (None, None) => return Ok(found),
                (_, Some(bound)) if !self.may_improve(bound, &best) => {}
                (None, _) => best = found,
                (Some(&[nearer, further]), _) => {
                    if !node.is_dive {
                        open.extend([child(&[further], false), child(&[nearer], false)]);
                    }
                    if node.is_dive || (node.tight.is_empty() && slack.len() > 1) {
                        open.push(child(&Vec::from_iter(slack.iter().map(|rows| rows[0])), true));
                    }
                }
            }
        }
        Ok(best)
    }

    fn logical(&self, row: usize) -> usize {
        self.polyhedron.width() + row
    }

    /// `Greater` if the first value is certainly the better.
    fn compare(&self, value: &Measured<F>, other: &Measured<F>) -> Ordering {
        let order = value.minus(other).certain_sign();
        if self.toward == Side::Upper { order } else { order.reverse() }
    }

    fn may_improve(&self, value: &Measured<F>, best: &Extremum<F>) -> bool {
        match best {
            Extremum::Attained(known) => self.compare(value, &known[self.objective]).is_gt(),
            Extremum::Approached(known) => self.compare(value, &known[self.objective]).is_ge(),
            _ => true,
        }
    }

    /// The newest of the nodes that have the best bound.
    fn take_most_promising(
        &self,
        open: &mut Vec<Node<F>>,
        budget: &mut Budget,
    ) -> Result<Option<Node<F>>, Exhausted> {
        budget.spend(open.len() as u64 * 8)?;
        let is_worse = |next: usize, best: usize| match (&open[next].bound, &open[best].bound) {
            (Some(next), Some(best)) => self.compare(next, best).is_lt(),
            (next, _) => next.is_some(),
        };
        let best =
            (0..open.len()).reduce(|best, next| if is_worse(next, best) { best } else { next });
        Ok(best.map(|index| open.remove(index)))
    }

    /// How far a variable is from an end, if it has one there.
    fn room(&self, variable: usize, side: Side, values: &[Measured<F>]) -> Option<Measured<F>> {
        let way = self.polyhedron.end(variable, side)?.at.minus(&values[variable]);
        Some(if side == Side::Upper { way } else { way.negated() })
    }

    /// The rows of a kink, the nearer to an equation first, if neither is one.
    fn slack_rows(&self, [first, second]: Kink, values: &[Measured<F>]) -> Option<Kink> {
        let room = |row: usize| {
            let room = self.room(self.logical(row), Side::Upper, values);
            room.filter(|room| room.certain_sign().is_gt())
        };
        let is_ordered = room(first)?.value.minus(&room(second)?.value).sign().is_le();
        Some(if is_ordered { [first, second] } else { [second, first] })
    }

    /// The extremum with these rows as equations, and no thought for kinks.
    fn solve(&mut self, tight: &[usize], budget: &mut Budget) -> Result<Extremum<F>, Exhausted> {
        let Self { polyhedron, revised, objective, toward } = self;
        let width = polyhedron.width();
        polyhedron.pins.fill(None);
        polyhedron.margins.fill([None; 2]);
        tight.iter().for_each(|row| polyhedron.pins[width + row] = Some(Side::Upper));
        revised.set_bounds((0..polyhedron.len()).map(|at| (at, polyhedron.rough_ends(at))));
        revised.optimise(*objective, *toward, budget)?;
        let mut basis = Basis::proposed_by(revised);
        let confirmed = basis.confirm(polyhedron, Some((*objective, *toward)), budget)?;
        let places = basis.places;
        let outcome = match confirmed {
            Confirmed::Vertex { values, rates } => {
                let Some(doubt) = self.doubt(&places, &values, &rates, budget)? else {
                    return Ok(Extremum::IllConditioned);
                };
                let pins = self.polyhedron.pins.clone();
                let mut outcome = self.attain(values, &rates, budget)?;
                self.polyhedron.pins = pins;
                if let Extremum::Attained(values) | Extremum::Approached(values) = &mut outcome {
                    values[self.objective].error += doubt;
                }
                outcome
            }
            Confirmed::Ray => Extremum::Unbounded,
            Confirmed::Blocked(weights) => match polyhedron.judge(&weights, revised) {
                Verdict::Proof(Proof { finding: Finding::Conflict, .. }) => Extremum::Infeasible,
                _ => Extremum::IllConditioned,
            },
            Confirmed::Open => Extremum::IllConditioned,
        };
        // Tight rows may have left points only on a strict end.
        if !tight.is_empty() && matches!(outcome, Extremum::Approached(_) | Extremum::Unbounded) {
            return Ok(self.strict_point(budget)?.err().unwrap_or(outcome));
        }
        Ok(outcome)
    }

    /// What the objective may gain from the variables whose rates are too near zero to have a sign,
    /// and what it may lose.
    /// `None` if there is no telling.
    fn doubt(
        &self,
        places: &[Place],
        values: &[Measured<F>],
        rates: &Weights<F>,
        budget: &mut Budget,
    ) -> Result<Option<f64>, Exhausted> {
        let polyhedron = &self.polyhedron;
        let size = values[self.objective].reach() + self.revised.unit(self.objective);
        let mut total = 0.0;
        for (variable, rate) in rates {
            if rate.certain_sign().is_ne() || polyhedron.is_fixed(*variable) {
                continue;
            }
            let most = rate.reach() * 2.0 * polyhedron.implied_reach(*variable);
            if most <= SLIGHT_DOUBT * size {
                total += most;
                continue;
            }
            let Some(edge) = polyhedron.edge(places, *variable, budget)? else { return Ok(None) };
            let [unit, own_unit] = [self.objective, *variable].map(|at| self.revised.unit(at));
            let is_slight = rate.reach() * own_unit <= SLIGHT_DOUBT * unit;
            for way in Side::BOTH.into_iter().filter(|&way| places[*variable] != Place::At(way)) {
                match polyhedron.stop(values, &edge, way) {
                    Some((distance, ..)) => total += rate.reach() * distance.estimate().abs(),
                    None if !is_slight || self.has_derived_coefficients() => return Ok(None),
                    // The slope of this ray is only the rounding of what was given, so it is level.
                    None => {}
                }
            }
        }
        let total = self.loss(places, values, rates, budget)?.map(|loss| total + loss);
        Ok(total.filter(|&total| total <= MOST_DOUBT * size + 1e3 * values[self.objective].error))
    }

    /// What the objective may lose, to first order, from the basic variables that may be just beyond
    /// an end. Nearly parallel rows make that far more than rounding.
    fn loss(
        &self,
        places: &[Place],
        values: &[Measured<F>],
        costs: &Weights<F>,
        budget: &mut Budget,
    ) -> Result<Option<f64>, Exhausted> {
        let polyhedron = &self.polyhedron;
        let basics = (0..values.len()).filter(|&variable| places[variable] == Place::Basic);
        let ends = basics.flat_map(|variable| Side::BOTH.map(|side| (variable, side)));
        let doubtful = ends.filter_map(|(variable, side)| {
            let room = self.room(variable, side, values)?;
            (room.certain_sign().is_eq() && !room.is_zero()).then(|| (variable, side, room.reach()))
        });
        let mut total = 0.0;
        for (variable, side, excess) in doubtful.take(MOST_EXAMINED) {
            let Some(rates) = polyhedron.rates(places, variable, budget)? else { return Ok(None) };
            let movable = rates.iter().filter(|(other, rate)| {
                rate.certain_sign().is_ne()
                    && !polyhedron.is_fixed(*other)
                    && places[*other] != Place::At(!side.through(&rate.value))
            });
            let prices = movable.map(|(other, rate)| {
                let cost = costs.binary_search_by_key(other, |cost| cost.0);
                cost.map_or(0.0, |at| costs[at].1.reach()) / (rate.value.size() - rate.error)
            });
            total += excess * prices.reduce(f64::min).unwrap_or(0.0);
        }
        Ok(Some(total))
    }

    fn has_derived_coefficients(&self) -> bool {
        let mut terms = self.polyhedron.program.rows.iter().flat_map(|(form, _)| &form.terms);
        terms.any(|(_, factor)| factor.error > 2.0 * F::EPSILON * factor.value.size())
    }

    /// Looks for a point that is as good as an optimal vertex and is on no strict end.
    fn attain(
        &mut self,
        vertex: Vec<Measured<F>>,
        rates: &Weights<F>,
        budget: &mut Budget,
    ) -> Result<Extremum<F>, Exhausted> {
        if !self.is_on_a_strict_end(&vertex) {
            return Ok(Extremum::Attained(vertex));
        }
        // The optima are the points at which each variable with a rate is where it is now.
        for (variable, rate) in rates.iter().filter(|(_, rate)| rate.certain_sign().is_ne()) {
            let side = self.toward.through(&rate.value);
            if self.polyhedron.end(*variable, side).is_some_and(|end| end.is_strict) {
                return Ok(Extremum::Approached(vertex));
            } else if !self.polyhedron.is_fixed(*variable) {
                self.polyhedron.pins[*variable] = Some(side);
            }
        }
        Ok(match self.strict_point(budget)? {
            Ok(values) if !self.is_on_a_strict_end(&values) => Extremum::Attained(values),
            Ok(_) | Err(Extremum::Infeasible) => Extremum::Approached(vertex),
            Err(other) => other,
        })
    }

    fn is_on_a_strict_end(&self, values: &[Measured<F>]) -> bool {
        let mut ends = (0..values.len()).flat_map(|at| Side::BOTH.map(|side| (at, side)));
        ends.any(|(variable, side)| {
            self.polyhedron.end(variable, side).is_some_and(|end| end.is_strict)
                && self.room(variable, side, values).is_some_and(|room| room.certain_sign().is_le())
        })
    }

    /// A point that keeps away from the strict ends, or else why there is none.
    fn strict_point(
        &mut self,
        budget: &mut Budget,
    ) -> Result<Result<Vec<Measured<F>>, Extremum<F>>, Exhausted> {
        let mut probe = Probe::new(&mut self.polyhedron, &mut self.revised, Avoid::StrictEnds);
        probe.propose(&mut self.revised, budget)?;
        let values = probe.confirm(&self.revised, budget)?;
        Ok(values.ok_or(match probe.has_conflict() {
            true => Extremum::Infeasible,
            false => Extremum::IllConditioned,
        }))
    }
}
