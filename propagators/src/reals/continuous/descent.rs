//! Branch and bound: ever cheaper solutions, until no box can hold one under the ceiling.
//!
//! The box that could be cheapest goes first. The caller lowers the ceiling after each solution.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ordered_float::OrderedFloat;

use super::cutting::{Horizon, can_cut, most_smeared, smears};
use super::lagrangian::{Cost, Lagrangian};
use super::narrow::Narrower;
use super::newton::{magnitude, room};
use super::precision::{Gauge, Precision};
use super::proof::witness;
use super::step::{Obstacle, Piece, Sieve, Standing, Step};
use super::tape::Tape;
use crate::Interval;
use crate::kernel::Interrupt;

/// The most ranges in all pending boxes together, which is 256 MiB.
const MOST_RANGES: usize = 1 << 24;

/// A box that cannot be cut is settled if its cost is known to this share of its magnitude.
const ROUNDING: f64 = 1e-12;

/// An optimum of zero has no digits to find. After this many boxes, it is enough that a cost is
/// zero to the precision of the first that was met.
const PATIENCE: u64 = 4096;

/// Boxes far out go last, as their bounds say little. Of equals, the newest goes first.
type Rank = (bool, OrderedFloat<f64>, Reverse<u64>);

pub(crate) struct Descent {
    narrower: Narrower,
    horizon: Horizon,
    cost: Cost,
    gauge: Gauge,
    /// The size of the cost on the first box where it has one, and at most 1.
    usual_cost: Option<f64>,
    /// The tape is all that a solution has to satisfy.
    is_complete: bool,
    pending: BTreeMap<Rank, Vec<Interval>>,
    serial: u64,
    /// The ceiling when a solution was last given. If it has not moved, that one was turned down.
    last_offer: Option<f64>,
    /// Some times the rounding error in the cost of the last solution.
    pub blur: f64,
    /// Of the boxes that could be neither cut nor settled, the one that could be cheapest.
    doubt: Option<Vec<Interval>>,
}

impl Descent {
    pub fn new(
        tape: Tape,
        start: Vec<Interval>,
        (at, is_maximum): (usize, bool),
        precision: Precision,
        is_complete: bool,
    ) -> Self {
        let mut descent = Self {
            gauge: Gauge::new(&tape, precision),
            usual_cost: None,
            narrower: Narrower::new(tape),
            horizon: Horizon::of(&start),
            cost: Cost { sign: if is_maximum { -Interval::ONE } else { Interval::ONE }, at },
            is_complete,
            pending: BTreeMap::new(),
            serial: 0,
            last_offer: None,
            blur: 0.0,
            doubt: None,
        };
        descent.postpone(start);
        descent
    }

    pub fn tape(&self) -> &Tape {
        &self.narrower.tape
    }

    /// Nodes visited so far.
    pub fn steps(&self) -> u64 {
        self.narrower.steps
    }

    /// The least size that a cost counts as having. Without proofs, no ceiling ends the splitting.
    fn least_size(&self) -> f64 {
        let is_patient = self.is_complete && self.serial < PATIENCE;
        if is_patient { 0.0 } else { self.usual_cost.unwrap_or(1.0) }
    }

    /// How narrowly a cost has to be known.
    fn allowance(&self, cost: Interval) -> f64 {
        let is_about_zero = !self.is_complete || cost.abs().lo() <= cost.width();
        let least = if is_about_zero { self.least_size() } else { 0.0 };
        self.gauge.precision.at(cost.abs().lo().max(least))
    }

    /// A lower bound to settle for, if the `best` cost so far is as good as zero.
    pub fn concession(&self, best: f64) -> Option<f64> {
        let (&(_, OrderedFloat(least), _), _) = self.pending.first_key_value()?;
        let gap = self.gauge.precision.at(self.least_size()) / 2.0;
        (least <= 0.0 && best >= 0.0 && best - least <= gap).then_some(least)
    }

    fn postpone(&mut self, values: Vec<Interval>) {
        let is_far = self.tape().inputs.iter().any(|&at| self.horizon.is_far(&values, at));
        self.serial += 1;
        self.pending
            .insert((is_far, self.cost.of(&values).lo().into(), Reverse(self.serial)), values);
    }

    /// Deals with the next box. The objective is wanted only in `wanted`.
    pub fn step(&mut self, wanted: Interval, sieve: Sieve<'_>, interrupt: Interrupt<'_>) -> Step {
        let ceiling = (self.cost.sign * wanted).hi();
        let Some((_, mut values)) = self.pending.pop_first() else { return self.finish(ceiling) };
        let is_alive = self.cost.confine(&mut values, f64::NEG_INFINITY, ceiling)
            && self.narrower.narrow(&mut values, interrupt).is_some()
            && sieve(self.tape(), &mut values);
        if !is_alive {
            return Step::Refuted;
        } else if interrupt.is_due() {
            return Step::Split;
        }
        let size = Some(magnitude(self.cost.of(&values))).filter(|size| size.is_normal());
        self.usual_cost = self.usual_cost.or(size.map(|size| size.min(1.0)));
        let ranges = self.tape().evaluate(&self.tape().inputs_of(&values));
        let bound = Lagrangian::over(self.tape(), self.cost, &ranges, interrupt);
        let passes = 4 + 4 * bound.as_ref().map_or(0, Lagrangian::constraint_count);
        self.narrower.steps += (passes * values.len()) as u64;
        if bound
            .as_ref()
            .is_some_and(|bound| !self.tighten(&mut values, &ranges, bound, ceiling, interrupt))
        {
            return Step::Refuted;
        } else if interrupt.is_due() {
            return Step::Split;
        }

        let solution = self.solution(&values, bound.as_ref(), ceiling, interrupt);
        let at = self.input_to_cut(&values, bound.as_ref(), interrupt);
        let is_repeat = self.last_offer.take() == Some(ceiling);
        let Some(solution) = solution.filter(|_| !is_repeat) else {
            return match at {
                Some(at) => self.split(values, at),
                None => self.settle(values),
            };
        };
        // A box that came up again whole would give solutions that are each only just better.
        match at.map(|at| self.split(values.clone(), at)) {
            Some(stuck @ Step::Stuck(_)) => return stuck,
            Some(_) => {}
            None => self.postpone(values),
        }
        let cost = self.cost.of(&solution);
        self.blur = 8.0 * cost.width().max(f64::EPSILON * magnitude(cost));
        self.last_offer = Some(ceiling);
        Step::Found(Piece { values: solution, standing: Standing::Proven })
    }

    /// Applies a linear bound. False if the box holds nothing under the ceiling.
    fn tighten(
        &mut self,
        values: &mut [Interval],
        ranges: &[Interval],
        bound: &Lagrangian,
        ceiling: f64,
        interrupt: Interrupt<'_>,
    ) -> bool {
        let tape = &self.narrower.tape;
        let mut inputs = tape.inputs_of(values);
        let least = bound.narrow(&mut inputs, ceiling);
        if inputs.iter().any(|input| input.is_empty()) {
            return false;
        }
        // Where every point is a solution, the best is on the downhill face.
        let is_free = self.is_complete
            && bound.constraint_count() == 0
            && tape.nodes.iter().zip(ranges).all(|(node, range)| {
                node.slopes(ranges).is_some()
                    && !node.allowed.holes.iter().any(|&at| range.contains(at))
            });
        for ((&at, input), slope) in tape.inputs.iter().zip(inputs).zip(&bound.slopes) {
            let face = match slope {
                _ if !is_free || *slope == Interval::ZERO => f64::NAN,
                _ if slope.lo() >= 0.0 => input.lo(),
                _ if slope.hi() <= 0.0 => input.hi(),
                _ => f64::NAN,
            };
            values[at] = if face.is_finite() { Interval::exactly(face) } else { input };
        }
        self.cost.confine(values, least, ceiling) && self.narrower.sweep(values, interrupt)
    }

    /// A proven solution in or near a box, that is not above the ceiling.
    fn solution(
        &self,
        values: &[Interval],
        bound: Option<&Lagrangian>,
        ceiling: f64,
        interrupt: Interrupt<'_>,
    ) -> Option<Vec<Interval>> {
        if !self.is_complete {
            return None;
        }
        let (tape, inputs) = (self.tape(), self.tape().inputs_of(values));
        let is_cheap = |point: &Vec<Interval>| self.cost.of(point).lo() <= ceiling;
        let is_sharp = |point: &Vec<Interval>| {
            let cost = self.cost.of(point);
            is_cheap(point) && (cost.width().is_finite() || cost.hi() == f64::MIN)
        };
        let promising = bound.filter(|bound| bound.at_base.lo() <= ceiling);
        let guessed = promising.and_then(|bound| {
            witness(tape, &bound.guess(tape, interrupt), &bound.freedom, interrupt)
        });
        guessed
            .filter(is_sharp)
            .or_else(|| witness(tape, &inputs, &room(&inputs), interrupt).filter(is_sharp))
    }

    fn input_to_cut(
        &self,
        values: &[Interval],
        bound: Option<&Lagrangian>,
        interrupt: Interrupt<'_>,
    ) -> Option<usize> {
        let inputs = &self.tape().inputs;
        let cost = self.cost.of(values);
        let is_vague = cost.width() > self.allowance(cost) / 2.0;
        let steepest = bound
            .filter(|bound| self.is_complete && bound.constraint_count() == 0)
            .and_then(|bound| {
                let changes =
                    inputs.iter().zip(&bound.slopes).filter(|&(&at, _)| can_cut(values[at]));
                let changes =
                    changes.map(|(&at, &slope)| (magnitude(slope) * values[at].width(), at));
                let most = changes
                    .filter(|change| change.0 > 0.0)
                    .max_by(|one, other| one.0.total_cmp(&other.0));
                most.filter(|change| is_vague && change.0.is_finite()).map(|change| change.1)
            });
        let is_wide = |&at: &usize| {
            if is_vague { can_cut(values[at]) } else { self.gauge.is_wide(at, values) }
        };
        let wide = || inputs.iter().copied().filter(is_wide);
        let smeared = || {
            let bound = bound.filter(|_| self.is_complete)?;
            let rows: Vec<_> = bound.constrained().chain([self.cost.at]).collect();
            most_smeared(self.tape(), wide(), &smears(self.tape(), &rows, values, interrupt)?)
        };
        steepest.or_else(smeared).or_else(|| self.gauge.widest_of(wide(), values))
    }

    fn split(&mut self, values: Vec<Interval>, at: usize) -> Step {
        if self.pending.len() * values.len() > MOST_RANGES {
            return Step::Stuck(Obstacle::Crowded);
        }
        match self.horizon.halve(values, at) {
            Ok(halves) => halves.into_iter().rev().for_each(|half| self.postpone(half)),
            Err(obstacle) => return Step::Stuck(obstacle),
        }
        Step::Split
    }

    /// Deals with a box that is as small as it gets, and was neither refuted nor proven.
    fn settle(&mut self, values: Vec<Interval>) -> Step {
        let cost = self.cost.of(&values);
        let size = cost.abs().lo().max(self.usual_cost.unwrap_or(1.0));
        let is_known = cost.width() <= self.allowance(cost).max(ROUNDING * size);
        if is_known || cost.hi() == f64::MIN {
            self.blur = 0.0;
            return Step::Found(Piece { values, standing: Standing::Possible });
        } else if self.doubt.as_ref().is_none_or(|doubt| cost.lo() < self.cost.of(doubt).lo()) {
            self.doubt = Some(values);
        }
        Step::Split
    }

    fn finish(&self, ceiling: f64) -> Step {
        match self.doubt.as_ref().filter(|doubt| self.cost.of(doubt).lo() <= ceiling) {
            Some(doubt) => {
                let at = self.tape().inputs.first().copied().unwrap_or(self.cost.at);
                Step::Stuck(Obstacle::Singular(at, doubt[at]))
            }
            None => Step::Done,
        }
    }
}
