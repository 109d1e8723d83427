//! Newton's method on a block: in floats to propose a root, and in intervals to confirm it.

use std::array::from_fn;

use super::dense::{Matrix, enclose, inverse, magnitude, middle, product, simplest, times};
use super::tape::{Tape, Verdict};
use crate::Interval;

pub(super) type Region<const N: usize> = [Interval; N];

/// How far a root at which the equations are singular is taken to be from its point, relative to
/// it: a little over the square root of a rounding.
pub(super) const BLUR: f64 = 1e-7;

/// The rounding of a point itself.
const GRAIN: f64 = 2.0 * f64::EPSILON;

/// Newton's method may stall this many times the rounding error from a root.
const ROUNDINGS: f64 = 8.0;

const MOST_HALVINGS: usize = 20;
const MOST_INFLATIONS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Root<const N: usize> {
    pub point: [f64; N],
    pub enclosure: Region<N>,
    /// Whether the enclosure is proved to hold just one root.
    pub is_simple: bool,
}

/// The numbers within `share` of each coordinate.
pub(super) fn around<const N: usize>(point: [f64; N], share: f64) -> Region<N> {
    point.map(|value| Interval::between(1.0 - share, 1.0 + share) * value)
}

impl Tape<'_> {
    pub fn residuals_at<const N: usize>(&mut self, point: [f64; N]) -> Region<N> {
        self.evaluate(&point.map(Interval::exactly));
        from_fn(|row| self.value(self.residuals[row]))
    }

    pub fn verdict_at<const N: usize>(&mut self, point: [f64; N]) -> Verdict {
        self.verdict(&around(point, GRAIN))
    }

    /// `None` unless the equations are defined and continuous on all of `region`.
    pub fn jacobian<const N: usize>(&mut self, region: &Region<N>) -> Option<Matrix<Interval, N>> {
        self.evaluate(region);
        let mut jacobian = [[Interval::ZERO; N]; N];
        for (row, &residual) in jacobian.iter_mut().zip(self.residuals) {
            self.gradient(residual, row)?;
        }
        Some(jacobian)
    }

    /// Damped Newton inside `region`, until rounding hides the residuals or `steps` are taken.
    /// A step is halved until the next one, by the same derivatives, would be shorter. That test
    /// depends on the units of neither the equations nor the unknowns.
    pub fn descend<const N: usize>(
        &mut self,
        mut point: [f64; N],
        region: &Region<N>,
        steps: usize,
    ) -> [f64; N] {
        let mut step_from = |point: [f64; N]| {
            let inverse = inverse(&self.jacobian(&point.map(Interval::exactly))?)?;
            let residuals: Region<N> = from_fn(|row| self.value(self.residuals[row]));
            let step = times(&inverse, &residuals).map(middle);
            let advance = |share: f64| -> [f64; N] {
                from_fn(|at| (point[at] - share * step[at]).clamp(region[at].lo(), region[at].hi()))
            };
            let length = |step: [f64; N], scale: [f64; N]| -> f64 {
                (0..N).filter(|&at| scale[at] > 0.0).map(|at| (step[at] / scale[at]).powi(2)).sum()
            };
            let scale = from_fn(|at| point[at].abs() + step[at].abs());
            let whole_length = Some(length(step, scale)).filter(|length| length.is_finite())?;
            if !step.iter().all(|step| step.is_finite()) {
                return None;
            } else if residuals.iter().all(|residual| residual.contains(0.0))
                || whole_length <= GRAIN * GRAIN
            {
                return Some((advance(1.0), true));
            }
            let shares = std::iter::successors(Some(1.0), |share| Some(share / 2.0));
            let mut trials = shares.take(MOST_HALVINGS).map(advance).take_while(|&it| it != point);
            let next = trials.find(|&next| {
                let residuals = self.residuals_at(next);
                residuals.iter().all(|residual| magnitude(*residual).is_finite())
                    && length(times(&inverse, &residuals).map(middle), scale) < whole_length
            });
            next.map(|next| (next, false))
        };
        for _ in 0..steps {
            match step_from(point) {
                Some((next, false)) => point = next,
                Some((last, true)) => return last,
                None => break,
            }
        }
        point
    }

    /// The root at `point`, if interval Newton proves that there is just one right beside it.
    pub fn simple_root<const N: usize>(&mut self, point: [f64; N]) -> Option<Root<N>> {
        let shortfall = self.residuals_at(point).map(|residual| -residual);
        let mut region = point.map(Interval::exactly);
        for round in 0..MOST_INFLATIONS {
            let jacobian = self.jacobian(&region)?;
            let inverse = inverse(&jacobian)?;
            let steps = enclose(&product(&inverse, &jacobian), &times(&inverse, &shortfall))?;
            let enclosure: Region<N> = from_fn(|at| steps[at] + point[at]);
            // From a point that is further off than rounding explains, the enclosure would be wide.
            let is_near = |at: usize| {
                magnitude(steps[at]) <= ROUNDINGS * (steps[at].width() + GRAIN * point[at].abs())
            };
            if !enclosure.iter().all(|side| magnitude(*side).is_finite())
                || round == 0 && !(0..N).all(is_near)
            {
                return None;
            } else if (0..N).all(|at| region[at].encloses(enclosure[at])) {
                let inside = |at: usize| enclosure[at].contains(point[at]).then_some(point[at]);
                let point = from_fn(|at| inside(at).unwrap_or(middle(enclosure[at])));
                return Some(self.tidied(Root { point, enclosure, is_simple: true }));
            }
            region = from_fn(|at| Interval::between(-2.0, 2.0) * magnitude(steps[at]) + point[at]);
        }
        None
    }

    /// The root at `point`, if the equations hold there to rounding, though they may be singular.
    pub fn multiple_root<const N: usize>(&mut self, point: [f64; N]) -> Option<Root<N>> {
        let is_root = match self.verdict_at(point) {
            Verdict::Solved => true,
            // Far out, large terms that cancel hide the constants everywhere.
            Verdict::Faint => [0.5, 2.0].into_iter().all(|factor| {
                let beside = point.map(|value| (factor * value).clamp(f64::MIN, f64::MAX));
                self.verdict_at(beside) == Verdict::Unsolved
            }),
            Verdict::Lost | Verdict::Unsolved => false,
        };
        is_root
            .then(|| self.tidied(Root { point, enclosure: around(point, BLUR), is_simple: false }))
    }

    /// With whole numbers for values that are all but whole, if they do as well.
    pub fn tidied<const N: usize>(&mut self, root: Root<N>) -> Root<N> {
        let whole = from_fn(|at| simplest(root.point[at], root.enclosure[at]));
        let is_as_good = whole != root.point
            && self.residuals_at(whole).iter().all(|residual| residual.contains(0.0));
        if is_as_good { Root { point: whole, ..root } } else { root }
    }
}
