//! Newton's method inside a bracket, for an equation that has one root where its sign changes.

use super::quick::{Doubt, Estimate, sure};

/// After a step this small, relative to the point, the next would change nothing.
const SETTLED: f64 = 1e-10;

/// A root that takes more steps is left to the search.
const MOST_STEPS: usize = 64;

/// Takes Newton's steps while they stay in the bracket and shrink, and bisects otherwise.
/// `equation` gives the residual, its slope, and the divisor in it.
#[inline]
pub(super) fn root(
    ends: [f64; 2],
    equation: impl Fn(Estimate) -> Result<[Estimate; 3], Doubt>,
) -> Result<Estimate, Doubt> {
    let sign = |x: Estimate| x.order(Estimate::new(0.0, 0.0));
    let ([first, _, first_divisor], [last, _, last_divisor]) =
        (equation(Estimate::given(ends[0]))?, equation(Estimate::given(ends[1]))?);
    let first_sign = sign(first)?;
    sure(ends[0] < ends[1] && first_sign != sign(last)?)?;
    sure(sign(first_divisor)? == sign(last_divisor)?)?;

    let [mut low, mut high] = ends;
    let mut x = low + (high - low) * (first.value / (first.value - last.value));
    let mut last_step = f64::INFINITY;
    for _ in 0..MOST_STEPS {
        let [residual, slope, _] = equation(Estimate::given(x))?;
        let step = residual.value / slope.value;
        if step.abs() <= SETTLED * x.abs() {
            // At a pole the steps are small too, but the residual is not.
            sure(residual.value.abs() <= first.value.abs().max(last.value.abs()))?;
            let error = residual.error / slope.value.abs() + f64::EPSILON * x.abs();
            let (root, whole) = (x - step, (x + 0.5_f64.copysign(x)) as i64 as f64);
            let is_whole =
                (root - whole).abs() <= error && equation(Estimate::given(whole))?[0].value == 0.0;
            return Ok(Estimate::new(if is_whole { whole } else { root }, error));
        }
        *(if (residual.value < 0.0) == first_sign.is_lt() { &mut low } else { &mut high }) = x;
        let is_useful = low < x - step && x - step < high && 2.0 * step.abs() <= last_step;
        let next = if is_useful { x - step } else { low.midpoint(high) };
        (last_step, x) = ((next - x).abs(), next);
    }
    Err(Doubt)
}
