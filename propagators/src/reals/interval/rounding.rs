//! Directed rounding without changing the processor's rounding mode.
//!
//! Each function computes the nearest float, finds out exactly on which side of the true result it
//! fell, and steps to its neighbour if that is the wrong side. The result is the one that IEEE 754
//! directed rounding gives, through subnormals and overflow.
//!
//! An infinite operand stands for an absent bound, so zero times infinity is zero. No operand may
//! be NaN, and neither `inf - inf`, `inf / inf` nor `0 / 0` has a meaning.

use std::cmp::Ordering;

const FRACTION_BITS: u32 = 52;
const IMPLICIT_BIT: u64 = 1 << FRACTION_BITS;
/// A normal float is its significand times two to the power of its exponent field less this.
const BIAS: u64 = 1075;

/// The least float that is at least `a + b`.
#[inline]
pub(crate) fn add_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // Taking away the larger operand is exact, and rounding cannot make the other test lie.
    step_up_if(sum, (sum - a < b) | (sum - b < a))
}

/// The greatest float that is at most `a + b`.
#[inline]
pub(crate) fn add_down(a: f64, b: f64) -> f64 {
    -add_up(-a, -b)
}

/// The least float that is at least `a * b`.
#[inline]
pub(crate) fn mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if are_normal(a, b, product) {
        round_up(product, excess(a, b, product))
    } else {
        rare_mul_up(a, b)
    }
}

/// The greatest float that is at most `a * b`.
#[inline]
pub(crate) fn mul_down(a: f64, b: f64) -> f64 {
    -mul_up(-a, b)
}

/// The least float that is at least `a / b`.
#[inline]
pub(crate) fn div_up(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if are_normal(a, b, quotient) {
        round_up(quotient, -excess(quotient, b, a))
    } else {
        rare_div_up(a, b)
    }
}

/// The greatest float that is at most `a / b`.
#[inline]
pub(crate) fn div_down(a: f64, b: f64) -> f64 {
    -div_up(-a, b)
}

/// The least float that is at least the square root of `a`, which is not negative.
#[inline]
pub(crate) fn sqrt_up(a: f64) -> f64 {
    let root = a.sqrt();
    f64::from_bits(root.to_bits() + u64::from(square_excess(root, a) < 0))
}

/// The greatest float that is at most the square root of `a`, which is not negative.
#[inline]
pub(crate) fn sqrt_down(a: f64) -> f64 {
    let root = a.sqrt();
    f64::from_bits(root.to_bits() - u64::from(square_excess(root, a) > 0))
}

/// The next float up from `x` if `is_low`, in which case `x` is not a zero of the wrong sign.
#[inline]
fn step_up_if(x: f64, is_low: bool) -> f64 {
    let bits = x.to_bits().cast_signed();
    let step = (bits >> 63) | 1;
    f64::from_bits(bits.wrapping_add(step & -i64::from(is_low)).cast_unsigned())
}

/// Rounds up, given the sign of the true magnitude less that of `nearest`.
#[inline]
fn round_up(nearest: f64, shortfall: i64) -> f64 {
    let sign = nearest.to_bits().cast_signed() >> 63;
    step_up_if(nearest, (shortfall ^ sign) - sign > 0)
}

#[inline]
fn are_normal(a: f64, b: f64, c: f64) -> bool {
    // Adding one to an exponent field of all zeros or all ones leaves its upper ten bits clear.
    let is_normal = |x: f64| (exponent_field(x) + 1) & 0x7fe != 0;
    is_normal(a) && is_normal(b) && is_normal(c)
}

/// The exponent field, with the sign above it.
#[inline]
fn exponent_field(x: f64) -> u64 {
    x.to_bits() >> FRACTION_BITS
}

#[inline]
fn normal_significand(x: f64) -> u64 {
    x.to_bits() & (IMPLICIT_BIT - 1) | IMPLICIT_BIT
}

/// A number with the sign of `|a * b| - |c|`, for normal floats that agree to within rounding.
///
/// The two sides have 106 bits but differ by less than 2^55, so their low 64 bits tell the
/// difference. One integer multiplication thus does the work of a fused multiply-add, which is a
/// slow library call on a processor not known to have it.
#[inline]
fn excess(a: f64, b: f64, c: f64) -> i64 {
    // The shift is near 52 and is taken modulo 64, which also discards the signs.
    let shift = (exponent_field(c) + BIAS).wrapping_sub(exponent_field(a) + exponent_field(b));
    let product = normal_significand(a).wrapping_mul(normal_significand(b));
    product.wrapping_sub(c.to_bits() << (shift % 64)).cast_signed()
}

#[inline]
fn square_excess(root: f64, square: f64) -> i64 {
    if square.is_normal() {
        excess(root, root, square)
    } else if square == 0.0 || !square.is_finite() {
        0
    } else {
        compare_product(root, root, square) as i64
    }
}

#[cold]
fn rare_mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a == 0.0 || b == 0.0 {
        0.0
    } else if a.is_infinite() || b.is_infinite() {
        product
    } else {
        round_up(product, compare_product(a, b, product) as i64)
    }
}

#[cold]
fn rare_div_up(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if a == 0.0 || b == 0.0 || a.is_infinite() || b.is_infinite() {
        quotient
    } else if quotient.is_infinite() {
        round_up(quotient, -1)
    } else if quotient == 0.0 {
        round_up(quotient, 1)
    } else {
        round_up(quotient, compare_product(quotient, b, a).reverse() as i64)
    }
}

/// Compares `|a * b|` with `|c|` exactly, for finite `a` and `b` that are not zero.
#[cold]
fn compare_product(a: f64, b: f64, c: f64) -> Ordering {
    if c == 0.0 {
        return Ordering::Greater;
    }
    if c.is_infinite() {
        return Ordering::Less;
    }
    let parts = |x: f64| match exponent_field(x.abs()) {
        0 => (u128::from(x.abs().to_bits()), 1 - BIAS.cast_signed()),
        field => (u128::from(normal_significand(x)), field.cast_signed() - BIAS.cast_signed()),
    };
    let aligned = |(significand, exponent): (u128, i64)| {
        let zeros = significand.leading_zeros();
        (exponent - i64::from(zeros), significand << zeros)
    };
    let (a, b) = (parts(a), parts(b));
    aligned((a.0 * b.0, a.1 + b.1)).cmp(&aligned(parts(c)))
}
