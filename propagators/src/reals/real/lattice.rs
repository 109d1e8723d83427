use std::ops::Bound;

use super::{Ball, overflow, sensitivity};
use crate::model::wiring::expr::{self, Native, NumberSystem};
use crate::reals::scalar::{Derivation, Scalar};
use crate::{Cell, Change, Contradiction, Firing, Merge, Merged, Valued};

/// A derived value replaces a known one only if its error is this many times smaller.
const WORTHWHILE_GAIN: f64 = 4.0;

/// One float with a bound on its rounding error, or until then the range it is declared in.
///
/// Two derivations of a value agree when their bounds overlap, so there is no fixed epsilon:
/// rounding raises no conflict, and a true disagreement is caught at any scale. Whole numbers up to
/// 2^53 and short binary fractions such as 0.375 are exact; any other input stands for the numbers
/// that round to it. A `Real` is never NaN or infinite.
///
/// The bound stays near the true sensitivity of the value, also through long recurrences. Where
/// precision is really lost, `Display` shows the bound and a comparison that it spans stays unknown.
///
/// ```
/// use propagators::{Network, Real};
///
/// let mut net = Network::new();
/// let [x, y, z] = ["x", "y", "z"].map(|name| net.cell::<Real>(name));
/// net.wire(|w| w.equate(x + y, z))?;
/// net.set(x, 0.1)?;
/// net.set(y, 0.2)?;
/// assert!(net.set(z, 0.300_000_1).is_err());
/// net.set(z, 0.3)?;
/// assert_eq!(net.value(z), Some(0.3));
/// # Ok::<(), propagators::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Real {
    /// With the error, the tightest estimate met so far. Zero if there has been none.
    value: f64,
    /// What all estimates and ranges have in common.
    lo: f64,
    hi: f64,
    /// The estimate's error, infinite if there is none, with flags in its sign and lowest bits.
    packed: u64,
}

const LO_IS_STRICT: u64 = 1;
const HI_IS_STRICT: u64 = 2;
/// Some estimate was inexact, so an exact one may only be that estimate as it was shown: `32` for
/// `32 + 1e-20`. It is then trusted no further than its last bit.
const WAS_ROUNDED: u64 = 4;
const LOW_FLAGS: u64 = LO_IS_STRICT | HI_IS_STRICT | WAS_ROUNDED;
/// The estimate's error is more than rounding; see `precision`.
const IS_DEGRADED: u64 = 1 << 63;
const FLAGS: u64 = LOW_FLAGS | IS_DEGRADED;
const NO_ESTIMATE: u64 = f64::INFINITY.to_bits();

impl Real {
    /// The value, once there is one. There is none if rounding errors have swamped it.
    #[must_use]
    #[inline]
    pub fn value(&self) -> Option<f64> {
        self.point().filter(|_| !self.is_lost()).map(|ball| ball.value)
    }

    /// How far the value may be from the true one: zero if it is exact, `None` if none has been
    /// worked out.
    #[must_use]
    pub fn error_bound(&self) -> Option<f64> {
        self.point().map(|ball| ball.error)
    }

    /// A float that the true value is not below; minus infinity if there is none.
    #[must_use]
    pub fn lo(&self) -> f64 {
        self.lo
    }

    /// A float that the true value is not above; infinity if there is none.
    #[must_use]
    pub fn hi(&self) -> f64 {
        self.hi
    }

    /// An estimate whose error is more than rounding.
    pub(crate) fn degraded(ball: Ball) -> Self {
        let real = Self::at(ball);
        Self {
            packed: real.packed | (u64::from(real.packed & WAS_ROUNDED != 0) * IS_DEGRADED),
            ..real
        }
    }

    /// Whether it has an estimate, but one of which not a digit can be trusted.
    #[inline]
    pub(crate) fn is_lost(&self) -> bool {
        self.is_degraded() && self.point().is_some_and(Ball::has_no_digit)
    }

    /// Whether its estimate would mislead a reader who did not see the error bound.
    pub(crate) fn is_rough(&self) -> bool {
        self.is_degraded() || self.point().is_some_and(Ball::is_rough)
    }

    #[inline]
    fn error_bits(&self) -> u64 {
        self.packed & !FLAGS
    }

    #[inline]
    fn is_nothing(&self) -> bool {
        self.packed == NO_ESTIMATE && self.lo == f64::NEG_INFINITY && self.hi == f64::INFINITY
    }

    fn end(&self, end: f64, strict_flag: u64) -> Bound<Ball> {
        match self.packed & strict_flag {
            _ if end.is_infinite() => Bound::Unbounded,
            0 => Bound::Included(Ball::exact(end)),
            _ => Bound::Excluded(Ball::exact(end)),
        }
    }

    /// The point when the estimate, if there is one, is inexact and not well inside the range.
    #[inline]
    fn point_from_range(&self) -> Option<Ball> {
        Some(ball_in_range(self.value, self.lo, self.hi, self.packed))
            .filter(|ball| ball.error.is_finite())
    }
}

/// [`Real::point_from_range`], with an infinite error for `None`. It takes and returns registers:
/// were a `Real` or an `Option` passed through memory, the usual path would stall on the copy too.
#[cold]
fn ball_in_range(value: f64, lo: f64, hi: f64, packed: u64) -> Ball {
    let width = hi - lo;
    if packed & !FLAGS != NO_ESTIMATE {
        let (value, error) = (value.clamp(lo, hi), width.min(f64::from_bits(packed & !FLAGS)));
        return if error == 0.0 { Ball::nearest(value) } else { Ball { value, error } };
    }
    // Both `x >= 0.1` and `x <= 0.1` leave the floats on either side of 0.1.
    let is_one_number = packed & FLAGS == 0 && lo.next_up() >= hi.next_down();
    Ball { value: lo + width / 2.0 + 0.0, error: if is_one_number { width } else { f64::INFINITY } }
}

/// The estimate as it is kept, which `point` may trim to the range.
#[cfg(feature = "serde")]
impl Real {
    pub(crate) fn exact_estimate(&self) -> Option<f64> {
        (self.packed == 0).then_some(self.value)
    }

    pub(crate) fn rounded_estimate(&self) -> Option<Ball> {
        let ball = Ball { value: self.value, error: f64::from_bits(self.error_bits()) };
        (self.packed & WAS_ROUNDED != 0).then_some(ball)
    }

    /// `None` if the error is negative, or too large to leave room for the flags.
    pub(crate) fn from_rounded_estimate(ball: Ball, is_degraded: bool) -> Option<Self> {
        let real = (ball.error >= 0.0).then(|| Self::at(ball))?;
        let flags = WAS_ROUNDED | (u64::from(is_degraded) * IS_DEGRADED);
        (real.error_bits() != NO_ESTIMATE).then_some(Self { packed: real.packed | flags, ..real })
    }
}

impl Merge for Real {
    #[inline]
    fn nothing() -> Self {
        Self { value: 0.0, lo: f64::NEG_INFINITY, hi: f64::INFINITY, packed: NO_ESTIMATE }
    }

    #[inline]
    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        if self.is_nothing() && !other.is_nothing() {
            return Ok(Merged::Refined(*other));
        }

        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        let flags_of = |side: &Self| {
            side.packed
                & ((u64::from(side.lo == lo) * LO_IS_STRICT)
                    | (u64::from(side.hi == hi) * HI_IS_STRICT))
        };
        let flags = flags_of(self) | flags_of(other);
        if lo > hi || (lo == hi && flags != 0) {
            return Err(Contradiction::new());
        }
        let rank = |side: &Self| (side.error_bits(), side.value, side.is_degraded());
        let best = if rank(other) < rank(self) { other } else { self };
        let packed = best.packed & !LOW_FLAGS | flags | (self.packed | other.packed) & WAS_ROUNDED;
        let both = Self { value: best.value, lo, hi, packed };
        Ok(if both == *self { Merged::Same } else { Merged::Refined(both) })
    }

    #[inline]
    fn change(&self, earlier: &Self) -> Change {
        if (self.packed ^ earlier.packed) & !LOW_FLAGS != 0 || self.point() != earlier.point() {
            return Change::VALUE | Change::BOUNDS;
        }
        let moved = |is_moved, change| if is_moved { change } else { Change::NONE };
        let flipped = self.packed ^ earlier.packed;
        Change::OTHER
            | moved(self.lo != earlier.lo || flipped & LO_IS_STRICT != 0, Change::LOWER)
            | moved(self.hi != earlier.hi || flipped & HI_IS_STRICT != 0, Change::UPPER)
    }

    /// Any value implies one that it agrees with, however the two were rounded.
    fn implies(&self, other: &Self) -> bool {
        match (self.merge(other), other.point()) {
            (Ok(Merged::Same), _) => true,
            (Ok(_), Some(_)) => self.value().is_some() || (self.is_lost() && other.is_lost()),
            _ => false,
        }
    }

    fn native_lowering() -> Option<&'static dyn std::any::Any> {
        Some(
            const {
                &Native {
                    has_value: Some(|real: &Self| real.value().is_some()),
                    ..Native::<Self>::new(expr::equate_numbers, NumberSystem::Real)
                }
            },
        )
    }
}

impl Scalar for Real {
    type Point = Ball;

    #[inline]
    fn point(&self) -> Option<Ball> {
        let (value, error) = (self.value, f64::from_bits(self.error_bits()));
        if self.error_bits() == NO_ESTIMATE {
            if self.lo == f64::NEG_INFINITY { None } else { self.point_from_range() }
        } else if self.packed & WAS_ROUNDED == 0 || (self.lo < value && value < self.hi) {
            Some(Ball { value, error })
        } else {
            self.point_from_range()
        }
    }

    fn lower(&self) -> Bound<Ball> {
        self.end(self.lo, LO_IS_STRICT)
    }

    fn upper(&self) -> Bound<Ball> {
        self.end(self.hi, HI_IS_STRICT)
    }

    #[inline]
    fn at(ball: Ball) -> Self {
        // Adding zero turns -0.0 into 0.0.
        let ball = Ball { value: ball.value + 0.0, ..ball };
        if ball.is_exact() {
            return Self { value: ball.value, lo: ball.value, hi: ball.value, packed: 0 };
        }
        if !ball.error.is_finite() {
            return Self::nothing();
        }
        let packed = (ball.error.to_bits() + LOW_FLAGS) & !FLAGS | WAS_ROUNDED;
        Self { value: ball.value, lo: ball.lo(), hi: ball.hi(), packed }
    }

    fn solved(ball: Ball) -> Self {
        if ball.is_too_wide_for_zero() { Self::degraded(ball) } else { Self::at(ball) }
    }

    fn above(ball: Ball, is_strict: bool) -> Self {
        let flag = u64::from(is_strict && ball.lo().is_finite()) * LO_IS_STRICT;
        Self { lo: ball.lo() + 0.0, packed: NO_ESTIMATE | flag, ..Self::nothing() }
    }

    fn below(ball: Ball, is_strict: bool) -> Self {
        let flag = u64::from(is_strict && ball.hi().is_finite()) * HI_IS_STRICT;
        Self { hi: ball.hi() + 0.0, packed: NO_ESTIMATE | flag, ..Self::nothing() }
    }

    #[inline]
    fn is_content_with(&self, ball: &Ball) -> bool {
        self.point().is_some_and(|known| known.error <= WORTHWHILE_GAIN * ball.error)
            && self.allows(ball)
    }

    #[inline]
    fn is_degraded(&self) -> bool {
        self.packed & IS_DEGRADED != 0
    }

    #[inline]
    fn is_vast(&self) -> bool {
        (self.lo >= overflow::VAST || self.hi <= -overflow::VAST) && self.point().is_none()
    }

    #[inline(always)]
    fn tell_derived(
        firing: &mut Firing<'_>,
        cell: Cell<Self>,
        ball: Ball,
        derivation: impl FnOnce() -> Derivation<Self>,
    ) -> Result<(), Contradiction> {
        if ball.is_tight() {
            firing.tell(cell, Self::at(ball))
        } else {
            sensitivity::tell(firing, cell, ball, &derivation())
        }
    }

    fn tell_overflow(
        firing: &mut Firing<'_>,
        cell: Cell<Self>,
        derivation: &Derivation<Self>,
        cause: Contradiction,
    ) -> Result<(), Contradiction> {
        overflow::tell(firing, cell, derivation, cause)
    }
}

impl Valued for Real {
    type Value = f64;

    #[inline]
    fn value(&self) -> Option<f64> {
        Real::value(self)
    }
}

impl Default for Real {
    fn default() -> Self {
        Self::nothing()
    }
}
