//! Interval Newton, in the form of Hansen and Sengupta.
//!
//! By the mean value theorem a root `x` in a box has `f(c) + J (x - c) = 0`, for any centre `c` in
//! the box and some matrix `J` of slopes over it. The rows are combined so that each is mostly
//! about one input, and each is then solved for that input. The image holds every root in the box;
//! if it lies strictly inside the box, there is one.

use super::matrix::Elimination;
use super::tape::Tape;
use crate::Interval;
use crate::kernel::Interrupt;

/// Dense elimination takes cubic time, so larger systems do without.
pub(super) const MOST_INPUTS: usize = 500;

/// Slopes that add no more than this many times the rounding error leave nothing to find out.
pub(super) const NOISE: f64 = 4.0;

/// The equations, made linear over a box.
pub(super) struct Linearised {
    centre: Vec<Interval>,
    rows: Vec<Row>,
    /// The equations vary less over the box than they are blurred by rounding.
    pub is_blurred: bool,
}

/// `at_centre + sum(slopes * (x - centre))` is zero.
struct Row {
    at_centre: Interval,
    slopes: Vec<Interval>,
    /// The input that it is solved for.
    pivot: Option<usize>,
}

/// A member of `range`: its middle, or else its one finite end.
pub(super) fn centre(range: Interval) -> Interval {
    Interval::exactly(match (range.lo().is_finite(), range.hi().is_finite()) {
        (true, false) => range.lo(),
        (false, true) => range.hi(),
        _ => range.midpoint().unwrap_or_default(),
    })
}

pub(super) fn magnitude(range: Interval) -> f64 {
    range.abs().hi()
}

/// How much each input counts in the choice of pivots: one with more room is solved for sooner.
pub(super) fn room(inputs: &[Interval]) -> Vec<f64> {
    inputs.iter().map(|range| range.width().clamp(1e-60, 1e30)).collect()
}

impl Linearised {
    /// `None` unless there are equations, and they are continuous on `inputs`.
    pub fn over(
        tape: &Tape,
        inputs: &[Interval],
        room: &[f64],
        interrupt: Interrupt<'_>,
    ) -> Option<Self> {
        if tape.equations.is_empty()
            || inputs.len().max(tape.equations.len()) > MOST_INPUTS
            || interrupt.is_due()
        {
            return None;
        }
        let centre: Vec<_> = inputs.iter().copied().map(centre).collect();
        let (values, at_centre) = (tape.evaluate(inputs), tape.evaluate(&centre));
        let row = |&equation: &usize| {
            interrupt.check().ok()?;
            let slopes = tape.gradient(&[(Interval::ONE, equation)], &values)?;
            let is_defined = !slopes.iter().chain([&at_centre[equation]]).any(|one| one.is_empty());
            is_defined.then_some(Row { at_centre: at_centre[equation], slopes, pivot: None })
        };
        let mut rows: Vec<Row> = tape.equations.iter().map(row).collect::<Option<_>>()?;
        let are_blurred = |rows: &[Row]| {
            rows.iter().all(|row| {
                let blur = NOISE * row.at_centre.width();
                blur.is_finite() && row.change(inputs, &centre, None).width() <= blur
            })
        };
        let mut is_blurred = are_blurred(&rows);
        if let [only] = &mut rows[..] {
            let reach = |&input: &usize| magnitude(only.slopes[input]) * room[input];
            let moving = (0..inputs.len()).filter(|input| reach(input) > 0.0);
            only.pivot = moving.max_by(|one, other| reach(one).total_cmp(&reach(other)));
        } else {
            rows = precondition(&rows, room, interrupt)?;
            // Where two curves touch, it is their difference that is lost in rounding.
            is_blurred |= are_blurred(&rows);
        }
        Some(Self { centre, rows, is_blurred })
    }

    /// The inputs that the rows are solved for.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().filter_map(|row| row.pivot)
    }

    /// Whether the matrix is diagonally dominant, so that any values of the other inputs leave at
    /// most one root in the box.
    pub fn is_regular(&self) -> bool {
        self.rows.iter().all(|row| {
            row.pivot.is_none_or(|own| {
                let others = self.pivots().filter(|&other| other != own);
                let rest: Interval = others.map(|other| row.slopes[other].abs()).sum();
                row.slopes[own].abs().lo() > rest.hi()
            })
        })
    }

    /// Narrows the box that this was made for. False if it holds no root.
    pub fn narrow(&self, inputs: &mut [Interval]) -> bool {
        self.rows.iter().all(|row| {
            let rest = -row.at_centre - row.change(inputs, &self.centre, row.pivot);
            let Some(own) = row.pivot else { return rest.contains(0.0) };
            let steps = rest.mul_rev_pair(row.slopes[own]).map(|step| step + self.centre[own]);
            inputs[own] = inputs[own].within_either(steps);
            !inputs[own].is_empty()
        })
    }

    /// Where Newton's step takes the box, which may be outside it.
    pub fn image(&self, inputs: &[Interval]) -> Option<Vec<Interval>> {
        let mut image = inputs.to_vec();
        for row in &self.rows {
            let Some(own) = row.pivot else { continue };
            let slope = Some(row.slopes[own]).filter(|slope| !slope.contains(0.0))?;
            let rest = row.at_centre + row.change(inputs, &self.centre, row.pivot);
            image[own] = Some(self.centre[own] - rest / slope).filter(|x| x.width().is_finite())?;
        }
        Some(image)
    }
}

impl Row {
    /// How far the row moves between the centre and the box, with one input held.
    fn change(&self, inputs: &[Interval], centre: &[Interval], held: Option<usize>) -> Interval {
        let moving = (0..inputs.len()).filter(|&at| Some(at) != held);
        moving.map(|at| self.slopes[at] * (inputs[at] - centre[at])).sum()
    }
}

/// Multiplies by the inverse of the middle of the slopes, as far as there is one.
fn precondition(rows: &[Row], room: &[f64], interrupt: Interrupt<'_>) -> Option<Vec<Row>> {
    let middle = |slope: &Interval| slope.midpoint().filter(|_| slope.width().is_finite());
    let middles = rows.iter().map(|row| row.slopes.iter().map(middle).collect());
    let elimination = Elimination::of(middles.collect::<Option<_>>()?, room, interrupt)?;
    let combine = |(weights, pivot): (Vec<f64>, Option<usize>)| {
        interrupt.check().ok()?;
        let slopes = vec![Interval::ZERO; room.len()];
        let mut sum = Row { at_centre: Interval::ZERO, slopes, pivot };
        for (weight, row) in weights.into_iter().zip(rows).filter(|(weight, _)| *weight != 0.0) {
            sum.at_centre += row.at_centre * weight;
            for (total, &slope) in sum.slopes.iter_mut().zip(&row.slopes) {
                if slope != Interval::ZERO {
                    *total += slope * weight;
                }
            }
        }
        Some(sum)
    };
    elimination.combinations.into_iter().zip(elimination.pivots).map(combine).collect()
}
