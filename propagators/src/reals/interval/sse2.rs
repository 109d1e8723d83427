//! Both bounds of a product or quotient at once, on x86-64's baseline vectors.
//!
//! The two bounds need the same instructions, and hardly a branch. Their rounding errors come from
//! one fused multiply-add, which is detected at run time. A processor without it, infinities and
//! extreme magnitudes give `None`, and are left to the portable code, whose results these equal.

use std::arch::asm;
use std::arch::x86_64::{
    __m128d as Pair, _mm_add_pd as add, _mm_and_pd as and, _mm_andnot_pd as and_not,
    _mm_cmpeq_pd as equal, _mm_cmpgt_pd as greater, _mm_cvtsd_f64, _mm_div_pd as div,
    _mm_max_pd as max, _mm_min_pd as min, _mm_movemask_pd, _mm_mul_pd as mul, _mm_or_pd as or,
    _mm_set1_pd as both, _mm_setr_pd as pair, _mm_shuffle_pd, _mm_sub_pd as sub, _mm_xor_pd as xor,
};

use super::Interval;

/// Below this magnitude the rounding error of a product may be too small for a float.
const TINY: f64 = 1e-290;

#[inline]
#[expect(unsafe_code)]
pub(super) fn product(x: Interval, y: Interval) -> Option<Interval> {
    let fma = Fma::detect()?;
    // SAFETY: the callee's one requirement is SSE2, without which this module is not compiled.
    unsafe { vector_product(fma, pair(x.lo, x.hi), pair(y.lo, y.hi)) }
}

#[inline]
#[expect(unsafe_code)]
pub(super) fn quotient(x: Interval, y: Interval) -> Option<Interval> {
    let fma = Fma::detect()?;
    // SAFETY: as in `product`.
    unsafe { vector_quotient(fma, pair(x.lo, x.hi), pair(y.lo, y.hi)) }
}

/// Proof that this processor has fused multiply-add.
#[derive(Clone, Copy)]
struct Fma;

impl Fma {
    #[inline]
    fn detect() -> Option<Self> {
        is_x86_feature_detected!("fma").then_some(Self)
    }

    /// `a*b - c`, rounded once, and so exact where the two agree to within rounding.
    #[inline]
    #[expect(unsafe_code)]
    fn excess(self, a: Pair, b: Pair, mut c: Pair) -> Pair {
        // The intrinsic would need a call, since code built for the baseline cannot inline it.
        // SAFETY: `self` shows that the instruction exists, and it touches only these registers.
        unsafe {
            asm!(
                "vfmsub231pd {c}, {a}, {b}",
                c = inout(xmm_reg) c,
                a = in(xmm_reg) a,
                b = in(xmm_reg) b,
                options(nomem, nostack),
            );
        }
        c
    }
}

#[inline]
#[target_feature(enable = "sse2")]
fn vector_product(fma: Fma, x: Pair, y: Pair) -> Option<Interval> {
    let zero = both(0.0);
    // A bound that is zero goes with the sign of the other.
    let is_negative = greater(zero, add(y, swap(y)));
    let (a, b) = if first(min(swap(y), xor(y, both(-0.0)))) > 0.0 {
        farthest_corners(x, y)?
    } else {
        let a = select(is_negative, swap(x), x);
        (a, select(greater(a, zero), y, swap(y)))
    };
    let nearest = mul(a, b);
    let (size, error) = (abs(nearest), fma.excess(a, b, nearest));
    let is_trusted =
        is_sound(size, error) || is_sound(excuse_zero(size, min(abs(a), abs(b))), error);
    is_trusted.then(|| round_outward(nearest, xor(error, pair(-0.0, 0.0))))
}

#[inline]
#[target_feature(enable = "sse2")]
fn vector_quotient(fma: Fma, x: Pair, y: Pair) -> Option<Interval> {
    let zero = both(0.0);
    let dividends = select(greater(zero, y), swap(x), x);
    let divisors = select(greater(dividends, zero), swap(y), y);
    let nearest = div(dividends, divisors);
    let (size, error) =
        (min(abs(dividends), abs(nearest)), fma.excess(nearest, divisors, dividends));
    // This is not positive if the divisor holds zero.
    let clearance = mul(y, swap(y));
    let is_trusted = is_sound(min(size, clearance), error)
        || is_sound(min(excuse_zero(size, dividends), clearance), error);
    let outward = xor(and(y, both(-0.0)), pair(0.0, -0.0));
    is_trusted.then(|| round_outward(nearest, xor(error, outward)))
}

/// The factors of each bound of a product, where `y` has both signs.
#[inline]
#[target_feature(enable = "sse2")]
fn farthest_corners(x: Pair, y: Pair) -> Option<(Pair, Pair)> {
    let (y_lo, y_hi) = (both(first(y)), both(first(swap(y))));
    let lead = xor(sub(mul(x, y_hi), mul(swap(x), y_lo)), pair(-0.0, 0.0));
    let is_by_upper = greater(lead, both(0.0));
    // Two corners that round alike may still differ.
    all(greater(abs(lead), both(0.0)))
        .then(|| (select(is_by_upper, x, swap(x)), select(is_by_upper, y_hi, y_lo)))
}

/// Whether `error` can be trusted: `size` is well above the subnormals, and there was no overflow
/// to leave the error infinite or NaN.
#[inline]
#[target_feature(enable = "sse2")]
fn is_sound(size: Pair, error: Pair) -> bool {
    // The maximum of a number and NaN is its second operand.
    all(greater(size, max(both(TINY), mul(error, both(0.0)))))
}

/// A result that is zero because `operand` is has not underflowed.
#[inline]
#[target_feature(enable = "sse2")]
fn excuse_zero(size: Pair, operand: Pair) -> Pair {
    select(equal(operand, both(0.0)), both(1.0), size)
}

/// Moves each bound one float outward if its `shortfall` is positive.
#[inline]
#[target_feature(enable = "sse2")]
fn round_outward(nearest: Pair, shortfall: Pair) -> Interval {
    // This fraction of a float is over half of the gap to the next, and under one and a half.
    const NUDGE: f64 = (f64::EPSILON / 2.0).next_up();
    let step = mul(abs(nearest), pair(-NUDGE, NUDGE));
    let bounds = add(nearest, and(greater(shortfall, both(0.0)), step));
    Interval::between(first(bounds), first(swap(bounds)))
}

#[inline]
#[target_feature(enable = "sse2")]
fn all(condition: Pair) -> bool {
    _mm_movemask_pd(condition) == 0b11
}

#[inline]
#[target_feature(enable = "sse2")]
fn select(condition: Pair, yes: Pair, no: Pair) -> Pair {
    or(and(condition, yes), and_not(condition, no))
}

#[inline]
#[target_feature(enable = "sse2")]
fn abs(x: Pair) -> Pair {
    and_not(both(-0.0), x)
}

#[inline]
#[target_feature(enable = "sse2")]
fn first(x: Pair) -> f64 {
    _mm_cvtsd_f64(x)
}

#[inline]
#[target_feature(enable = "sse2")]
fn swap(x: Pair) -> Pair {
    _mm_shuffle_pd::<1>(x, x)
}
