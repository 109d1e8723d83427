//! When a slow narrowing stops.
//!
//! Equations in a loop can narrow each other by ever smaller steps, for billions of rounds. Leaving
//! a step out is always sound, but it makes the result depend on the order of firing, and it can
//! hide a contradiction. So a step is left out only when all of these hold:
//!
//! - its propagator has fired far more often than an ordinary network needs;
//! - it removes little of the interval;
//! - the bound's steps have been shrinking steadily, and at that rate will not cross the other
//!   bound. A steady drift is a contradiction in slow motion, and runs on to the conflict or to the
//!   network's step limit.

use super::Interval;
use super::operation::NO_VALUE;
use crate::{Cell, Contradiction, Firing};

/// For this many rounds every step is taken.
const EXACT_ROUNDS: u32 = 1_000;
/// After that, a shrinking step must remove this share of the width.
const STOPPING_RATIO: f64 = 0.01;
/// From this round on no shrinking step is large enough. Closing in on zero, a bound can remove a
/// steady share through all six hundred decades of the floats.
const LAST_ROUND: u32 = 10_000;

/// Steps are compared a window at a time, since a cell's bounds and propagators take turns.
const WINDOW: usize = 8;
/// Rounding can make a drift's steps shrink for a few windows in a row, but not for this many.
const WINDOWS: usize = 16;

/// Tells `cell` that it is within `learnt`, and returns what the two allow together.
#[inline]
pub(super) fn narrow(
    firing: &mut Firing<'_>,
    cell: Cell<Interval>,
    learnt: Interval,
) -> Result<Interval, Contradiction> {
    let known = *firing.content(cell);
    if learnt.encloses(known) {
        return Ok(known);
    }
    let both = known.intersection(learnt.or_because(NO_VALUE)?);
    if firing.round() < EXACT_ROUNDS || both.is_empty() || is_worth_telling(firing, cell, both) {
        firing.tell(cell, learnt)?;
    }
    Ok(both)
}

#[cold]
fn is_worth_telling(firing: &Firing<'_>, cell: Cell<Interval>, next: Interval) -> bool {
    let known = *firing.content(cell);
    let least_step =
        if firing.round() < LAST_ROUND { STOPPING_RATIO * known.width() } else { f64::INFINITY };
    let bounds: [fn(&Interval) -> f64; 2] = [|content| content.lo, |content| -content.hi];
    bounds.into_iter().any(|bound| {
        let (to, from) = (bound(&next), bound(&known));
        to > from
            && (to - from >= least_step
                || !is_converging(to, firing.history(cell).map(bound), known.width()))
    })
}

/// Whether a bound that rises to `next` from the `earlier` ones, latest first, is settling within
/// `room` of where it is.
fn is_converging(next: f64, mut earlier: impl Iterator<Item = f64>, room: f64) -> bool {
    let mut position = next;
    let mut largest_steps = [0.0; WINDOWS];
    for window in 0..WINDOWS {
        for _ in 0..WINDOW {
            let Some(before) = earlier.next().filter(|before| before.is_finite()) else {
                return false;
            };
            largest_steps[window] = (position - before).max(largest_steps[window]);
            position = before;
        }
        if window > 0 && largest_steps[window] <= largest_steps[window - 1] {
            return false;
        }
    }
    // The rest of a geometric series. It is an estimate, so a limit at the other bound gets leeway.
    let (newest, oldest) = (largest_steps[0], largest_steps[WINDOWS - 1]);
    (next - position) * (newest / (oldest - newest)) <= 2.0 * room
}
