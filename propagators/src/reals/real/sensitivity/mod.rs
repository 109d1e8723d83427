//! Keeps error bounds near the true sensitivity of a value.
//!
//! A [`Ball`] forgets where its error came from. In `t - k*(t - 20)` the error of `t` is counted
//! twice, so its bound grows by `1 + k` a step while the true error shrinks by `1 - k`. To mend
//! that, values whose bounds have begun to grow are recorded on a `tape` with their `slope` in each
//! operand. When errors are seen to cancel, a `sweep` back along the tape, as in reverse-mode
//! differentiation, finds how much each earlier rounding really matters.
//!
//! All this happens inside the firing that tells the value, and uses only values that it was
//! derived from. So the sharper bound is retracted and explained like any other.

mod slope;
mod sweep;
mod tape;

use smallvec::SmallVec;

use self::slope::Operand;
use self::tape::Tape;
use super::precision::ROUNDING_AT_MOST;
use super::{Ball, Real};
use crate::kernel::{CellId, Event, Store};
use crate::reals::scalar::{Derivation, Scalar};
use crate::{Cell, Contradiction, Firing};

/// From this relative error on, the size of the numbers that cancelled is worth remembering.
const NEAR_DEGRADED: f64 = ROUNDING_AT_MOST / 128.0;

/// Tells `cell` a derived value whose bound is not tight.
#[inline(never)]
pub(super) fn tell(
    firing: &mut Firing<'_>,
    cell: Cell<Real>,
    ball: Ball,
    derivation: &Derivation<Real>,
) -> Result<(), Contradiction> {
    if !ball.error.is_finite() {
        return Ok(());
    }
    let is_fine = ball.error <= NEAR_DEGRADED * ball.value.abs();
    let is_linked = can_errors_meet(firing, derivation);
    if is_fine && !is_linked {
        return firing.tell(cell, Real::at(ball));
    }
    let operands = slope::operands(firing, derivation, ball);
    let peak = peak(firing.store.extension(), derivation, &operands, ball);
    let id = firing.store.resolve(cell.raw());
    let Some(id) = id.filter(|_| is_linked || peak > 2.0 * ball.value.abs()) else {
        return firing.tell(cell, content(ball, peak, derivation, &operands));
    };
    let (node, ball) = Tape::record(firing.store, id, ball, peak, &operands);
    let told = content(ball, peak, derivation, &operands);
    firing.tell(cell, told)?;
    Tape::attach(firing.store, node);
    if told.is_lost() && matches!(derivation, Derivation::Sum { .. }) {
        firing.store.report(Event::Swamped(firing.source), [cell]);
    }
    Ok(())
}

/// Lets the tape follow a value that is copied, as from the chosen arm of an `if`.
pub(crate) fn follow_copies(store: &mut Store, event: Event, cells: &[CellId]) {
    let (Event::Copied(source), &[from, to]) = (event, cells) else { return };
    let Some(tape) = store.extension::<Tape>() else { return };
    let Some((original, copy)) = Operand::of(store, from).zip(Operand::of(store, to)) else {
        return;
    };
    let is_new = tape.node_of(&original).is_some() && tape.node_of(&copy).is_none();
    if is_new && original.ball == copy.ball && store.has_told(source, to) {
        let peak = tape.peak_of(&original);
        let original = Operand { slope: Ball::exact(1.0), ..original };
        let (node, _) = Tape::record(store, to, copy.ball, peak, &[original]);
        Tape::attach(store, node);
    }
}

/// Whether errors with a common source could meet here or further on. A plain chain of operations
/// never counts an error twice, and so stays off the tape.
#[inline]
fn can_errors_meet(firing: &Firing<'_>, derivation: &Derivation<Real>) -> bool {
    let (mut count, mut last) = (0, None);
    let mut consider = |cell: Cell<Real>| {
        if firing.content(cell).point().is_some_and(Ball::has_inherited_error) {
            (count, last) = (count + 1, Some(cell));
        }
    };
    // Long chains come this way at every step, so the usual cases are plain loops.
    match derivation {
        Derivation::Sum { terms, index, .. } => {
            for (at, term) in terms.iter().enumerate() {
                if at != *index {
                    consider(term.1);
                }
            }
        }
        Derivation::Binary(_, [left, right]) => {
            consider(*left);
            consider(*right);
        }
        _ => derivation.operands().for_each(consider),
    }
    let is_on_tape = |cell| {
        let tape = firing.store.extension::<Tape>()?;
        tape.node_of(&Operand::read(firing, cell)?)
    };
    count > 1 || last.and_then(is_on_tape).is_some()
}

/// The size of the largest number on the way to a value, scaled down as its error was. It is never
/// scaled up, so that an error which has been amplified stands out against it.
fn peak(
    tape: Option<&Tape>,
    derivation: &Derivation<Real>,
    operands: &[Operand],
    ball: Ball,
) -> f64 {
    let through = |operand: &Operand| {
        let slope = if operand.has_slope() { operand.slope.value.abs() } else { 1.0 };
        let earlier = tape.map_or(0.0, |tape| tape.peak_of(operand));
        (slope * operand.ball.value.abs()).max(slope.min(1.0) * earlier)
    };
    let constant = match derivation {
        Derivation::Sum { terms, constant, index } => constant.value / terms[*index].0.value,
        _ => 0.0,
    };
    operands.iter().map(through).fold(ball.value.abs().max(constant.abs()), f64::max)
}

/// The value, marked as degraded if its error is no longer mere rounding.
fn content(ball: Ball, peak: f64, derivation: &Derivation<Real>, operands: &[Operand]) -> Real {
    // Scaling a number by itself takes nothing from it; adding it to another may swamp that one.
    // A sum of zeros has nothing to swamp.
    let is_swamped = matches!(derivation, Derivation::Sum { terms, constant, .. }
        if (terms.len() > 2 || constant.value != 0.0) && peak > 0.0 && ball.exceeds_rounding(peak));
    let passes_it_on = |operand: &Operand| {
        let slope = operand.slope.value.abs() + operand.slope.error;
        operand.is_degraded && slope * operand.ball.error >= ball.error / 4.0
    };
    let is_degraded = ball.exceeds_rounding(ball.value.abs())
        && (is_swamped
            || ball.is_too_wide_for_zero()
            || ball.is_magnified_noise(peak)
            || operands.iter().any(passes_it_on));
    if is_degraded { Real::degraded(ball) } else { Real::at(ball) }
}

type Operands = SmallVec<[Operand; 4]>;
