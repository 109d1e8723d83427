//! A linear bound on a cost over a box, and a guess at a good solution there.
//!
//! Adding multiples of the constraints to the cost gives a function that no solution's cost is
//! below. With the right multipliers its slope vanishes at a constrained minimum, so its mean value
//! form errs by the square of the box's width, where plain ranges err by the width itself. Any
//! multipliers of the right signs are sound, so they are found in plain floats.

use super::matrix::Elimination;
use super::newton::{MOST_INPUTS, centre, magnitude, room};
use super::tape::{Tape, scale};
use crate::Interval;
use crate::kernel::Interrupt;

/// An input that touches a bound of its own counts for this share, as that bound may hold it.
const HELD: f64 = 1e-6;

/// Steps of Newton's method towards the constraints.
const PROJECTIONS: usize = 4;

/// A node, times 1 to minimise it or -1 to maximise it.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub sign: Interval,
    pub at: usize,
}

impl Cost {
    pub fn of(self, values: &[Interval]) -> Interval {
        scale(self.sign, values[self.at])
    }

    /// False if that leaves nothing.
    pub fn confine(self, values: &mut [Interval], lo: f64, hi: f64) -> bool {
        values[self.at] =
            scale(self.sign, self.of(values).intersection(Interval::or_empty(lo, hi)));
        !values[self.at].is_empty()
    }
}

/// An end of a node's allowed range that a box may cross: `side * (node - end)` is at most zero.
#[derive(Clone, Copy)]
struct Constraint {
    at: usize,
    end: f64,
    side: f64,
    is_equation: bool,
    multiplier: f64,
}

impl Constraint {
    fn excess(&self, values: &[Interval]) -> Interval {
        (values[self.at] - self.end) * self.side
    }
}

/// No solution in the box costs less than `at_base + sum(slopes * (x - base))`.
pub(super) struct Lagrangian {
    constraints: Vec<Constraint>,
    /// By input, how freely it moves.
    pub freedom: Vec<f64>,
    pub slopes: Vec<Interval>,
    base: Vec<Interval>,
    pub at_base: Interval,
}

impl Lagrangian {
    /// Takes an [evaluated](Tape::evaluate) box. `None` unless all is continuous there.
    pub fn over(
        tape: &Tape,
        cost: Cost,
        ranges: &[Interval],
        interrupt: Interrupt<'_>,
    ) -> Option<Self> {
        let inputs = tape.inputs_of(ranges);
        let mut freedom = room(&inputs);
        for (freedom, &at) in freedom.iter_mut().zip(&tape.inputs) {
            let (range, allowed) = (ranges[at], tape.nodes[at].allowed.range);
            if range.lo() <= allowed.lo() || range.hi() >= allowed.hi() {
                *freedom *= HELD;
            }
        }
        let mut constraints = crossed(tape, cost, ranges);
        if !constraints.is_empty() {
            let middle = tape.evaluate(&inputs.iter().copied().map(centre).collect::<Vec<_>>());
            fit_multipliers(tape, cost, &middle, &freedom, &mut constraints, interrupt);
        }
        interrupt.check().ok()?;
        let pulling = || constraints.iter().filter(|one| one.multiplier != 0.0);
        let weight = |one: &Constraint| Interval::exactly(one.side * one.multiplier);
        let terms = pulling().map(|one| (weight(one), one.at)).chain([(cost.sign, cost.at)]);
        let slopes = tape.gradient(&terms.collect::<Vec<_>>(), ranges)?;
        let base: Vec<_> =
            inputs.iter().zip(&slopes).map(|(&x, &slope)| best_base(x, slope)).collect();
        let values = tape.evaluate(&base);
        let penalty: Interval = pulling().map(|one| one.excess(&values) * one.multiplier).sum();
        let at_base = cost.of(&values) + penalty;
        let is_defined = !slopes.iter().chain([&at_base]).any(|one| one.is_empty());
        is_defined.then_some(Self { constraints, freedom, slopes, base, at_base })
    }

    /// How many constraints the box may cross.
    pub fn constraint_count(&self) -> usize {
        self.constraints.len()
    }

    /// The nodes of those constraints.
    pub fn constrained(&self) -> impl Iterator<Item = usize> {
        self.constraints.iter().map(|one| one.at)
    }

    /// Narrows the inputs to where the cost can be at most `ceiling`, and gives its least value.
    pub fn narrow(&self, inputs: &mut [Interval], ceiling: f64) -> f64 {
        let term = |at: usize| self.slopes[at] * (inputs[at] - self.base[at]);
        let terms: Vec<_> = (0..inputs.len()).map(term).collect();
        let mut tails = vec![self.at_base; terms.len() + 1];
        (0..terms.len()).rev().for_each(|at| tails[at] = tails[at + 1] + terms[at]);
        let mut rest = Interval::between(f64::NEG_INFINITY, ceiling);
        for (at, input) in inputs.iter_mut().enumerate() {
            let steps = (rest - tails[at + 1]).mul_rev_pair(self.slopes[at]);
            *input = input.within_either(steps.map(|step| step + self.base[at]));
            rest -= terms[at];
        }
        tails[0].lo()
    }

    /// A point that is likely to be cheap, and just inside the constraints.
    pub fn guess(&self, tape: &Tape, interrupt: Interrupt<'_>) -> Vec<Interval> {
        let mut point = self.base.clone();
        if self.constraints.is_empty() {
            return point;
        }
        for round in (0..2 * PROJECTIONS).take_while(|_| !interrupt.is_due()) {
            let values = tape.evaluate(&point);
            let is_crossed = |one: &Constraint| !one.is_equation && one.excess(&values).hi() >= 0.0;
            let moved = if round < PROJECTIONS {
                self.project(tape, &values, interrupt, |one| {
                    one.multiplier > 0.0 || is_crossed(one)
                })
            } else {
                // More may meet at a corner than can be met at once, so those left go one by one.
                let Some(next) = self.constraints.iter().find(|one| is_crossed(one)) else { break };
                self.project(tape, &values, interrupt, |one| std::ptr::eq(one, next))
            };
            point = moved.unwrap_or(point);
        }
        point
    }

    /// The least step from an evaluated point onto the equations, and the inequalities `chosen`.
    fn project(
        &self,
        tape: &Tape,
        values: &[Interval],
        interrupt: Interrupt<'_>,
        chosen: impl Fn(&Constraint) -> bool,
    ) -> Option<Vec<Interval>> {
        let point = &tape.inputs_of(values);
        let (mut rows, mut excesses) = (Vec::new(), Vec::new());
        for one in &self.constraints {
            let excess = one.excess(values);
            if one.is_equation || chosen(one) {
                interrupt.check().ok()?;
                let row = slopes(tape, (one.side, one.at), values, &self.freedom)?;
                let sizes = row.iter().zip(point).zip(&self.freedom);
                let size: f64 = sizes.map(|((slope, x), by)| (slope / by * x.lo()).abs()).sum();
                let margin = 4.0 * excess.width() + 32.0 * f64::EPSILON * size + f64::MIN_POSITIVE;
                excesses.push(excess.midpoint()? + if one.is_equation { 0.0 } else { margin });
                rows.push(row);
            }
        }
        let weights = solve_gram(&rows, &excesses, interrupt)?;
        let moved = |(index, &at): (usize, &usize)| {
            let step: f64 =
                rows.iter().zip(&weights).map(|(row, weight)| row[index] * weight).sum();
            let (to, allowed) =
                (point[index].lo() - step * self.freedom[index], tape.nodes[at].allowed.range);
            to.is_finite().then(|| Interval::exactly(to.clamp(allowed.lo(), allowed.hi())))
        };
        tape.inputs.iter().enumerate().map(moved).collect()
    }
}

/// The point from which the mean value form gives the highest lower bound (Baumann's).
fn best_base(range: Interval, slope: Interval) -> Interval {
    let share = (-slope.lo() / slope.width()).clamp(0.0, 1.0);
    let base = match share {
        _ if slope.lo() >= 0.0 && slope.hi() > 0.0 => range.lo(),
        _ if slope.hi() <= 0.0 && slope.lo() < 0.0 => range.hi(),
        _ => range.lo() + share * range.width(),
    };
    if range.contains(base) { Interval::exactly(base) } else { centre(range) }
}

fn crossed(tape: &Tape, cost: Cost, ranges: &[Interval]) -> Vec<Constraint> {
    let mut constraints = Vec::new();
    for (at, node) in tape.nodes.iter().enumerate().filter(|(_, node)| !node.is_input()) {
        let (allowed, is_equation) = (node.allowed.range, tape.is_equation(at));
        for (side, end, reach) in
            [(1.0, allowed.hi(), ranges[at].hi()), (-1.0, allowed.lo(), ranges[at].lo())]
        {
            let is_ceiling = at == cost.at && side == cost.sign.lo();
            if if is_equation { side > 0.0 } else { side * reach > side * end && !is_ceiling } {
                constraints.push(Constraint { at, end, side, is_equation, multiplier: 0.0 });
            }
        }
    }
    constraints
}

/// The slopes of a multiple of a node at an evaluated point, each times its input's `freedom`.
fn slopes(
    tape: &Tape,
    (factor, at): (f64, usize),
    values: &[Interval],
    freedom: &[f64],
) -> Option<Vec<f64>> {
    let slopes = tape.gradient(&[(Interval::exactly(factor), at)], values)?;
    let scaled = |(slope, freedom): (&Interval, &f64)| {
        slope.midpoint().filter(|_| magnitude(*slope).is_finite()).map(|slope| slope * freedom)
    };
    slopes.iter().zip(freedom).map(scaled).collect()
}

/// Cancels as much of the cost's slope as it can, by least squares. An inequality that would have
/// to pull the wrong way is left out.
fn fit_multipliers(
    tape: &Tape,
    cost: Cost,
    middle: &[Interval],
    freedom: &[f64],
    constraints: &mut [Constraint],
    interrupt: Interrupt<'_>,
) {
    let Some(downhill) = slopes(tape, (-cost.sign.lo(), cost.at), middle, freedom) else { return };
    let with_slopes = |(index, one): (usize, &Constraint)| {
        interrupt.check().ok()?;
        Some((index, slopes(tape, (one.side, one.at), middle, freedom)?))
    };
    let (mut indices, mut rows): (Vec<_>, Vec<_>) =
        constraints.iter().enumerate().take(MOST_INPUTS).filter_map(with_slopes).unzip();
    while let Some(multipliers) = solve_gram(
        &rows,
        &rows.iter().map(|row| dot(row, &downhill)).collect::<Vec<_>>(),
        interrupt,
    ) {
        let is_wrong = |&at: &usize| multipliers[at] < 0.0 && !constraints[indices[at]].is_equation;
        let wrong: Vec<_> = (0..rows.len()).filter(is_wrong).collect();
        if wrong.is_empty() {
            let found = indices.into_iter().zip(multipliers);
            return found
                .for_each(|(index, multiplier)| constraints[index].multiplier = multiplier);
        }
        for at in wrong.into_iter().rev() {
            indices.swap_remove(at);
            rows.swap_remove(at);
        }
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

/// The weights of a sum of `rows` whose products with them are `targets`.
fn solve_gram(rows: &[Vec<f64>], targets: &[f64], interrupt: Interrupt<'_>) -> Option<Vec<f64>> {
    if rows.len() > MOST_INPUTS {
        return None;
    }
    let products = |row: &Vec<f64>| {
        interrupt.check().ok().map(|()| rows.iter().map(|other| dot(row, other)).collect())
    };
    let mut gram: Vec<Vec<f64>> = rows.iter().map(products).collect::<Option<_>>()?;
    // Rows may repeat each other.
    (0..rows.len()).for_each(|at| gram[at][at] *= 1.0 + 1e-14);
    let elimination = Elimination::of(gram, &vec![1.0; rows.len()], interrupt)?;
    let mut weights = vec![0.0; rows.len()];
    for (combination, pivot) in elimination.combinations.iter().zip(elimination.pivots) {
        pivot.into_iter().for_each(|pivot| weights[pivot] = dot(combination, targets));
    }
    weights.iter().all(|weight| weight.is_finite()).then_some(weights)
}
