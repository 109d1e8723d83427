//! Exact powers, roots and logarithms. `None` means that the answer is no fraction.

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::Fraction;
use super::fraction::{MAX_BITS, too_large};
use crate::Contradiction;
use crate::reals::scalar::{Point, Roots, division_by_zero};

pub(super) fn power(
    base: &Fraction,
    exponent: &Fraction,
) -> Result<Option<Fraction>, Contradiction> {
    let ([count, degree], inverts) = (exponent.parts(), exponent.0 < RBig::ZERO);
    if base.is_zero() && inverts {
        return Err(division_by_zero());
    }
    let Some(root) = root(base, &degree) else { return Ok(None) };
    // For 0, 1 and -1, all that matters of the count is whether it is zero, odd or even.
    let count = match usize::try_from(&count) {
        _ if count.is_zero() => 0,
        _ if root.parts().iter().all(|part| part.bit_len() <= 1) => 2 - usize::from(count.bit(0)),
        Ok(count) if count.saturating_mul(root.bits().max(2) - 1) <= MAX_BITS => count,
        _ => return Err(too_large()),
    };
    let count = count.cast_signed();
    Fraction::checked(root.0.pow(if inverts { -count } else { count })).map(Some)
}

/// The principal root, which a negative number has for the degree 1 alone.
pub(super) fn root(value: &Fraction, degree: &UBig) -> Option<Fraction> {
    if degree.is_one() || value.0 < RBig::ZERO {
        return degree.is_one().then(|| value.clone());
    }
    let [top, bottom] = value.parts();
    Some(Fraction(RBig::from_parts(whole_root(top, degree)?.into(), whole_root(bottom, degree)?)))
}

fn whole_root(value: UBig, degree: &UBig) -> Option<UBig> {
    if value.bit_len() <= 1 {
        return Some(value);
    }
    let degree = usize::try_from(degree).ok().filter(|&degree| degree < value.bit_len())?;
    // Newton's method falls to the root from above, in a few steps from a start this close.
    let bits = log2(&value) / degree as f64;
    let shift = (bits as usize).saturating_sub(48);
    let mut root = UBig::from(((bits - shift as f64).exp2() * (1.0 + 1e-9)) as u64 + 1) << shift;
    loop {
        let lower_power = root.pow(degree - 1);
        let next = (&root * (degree - 1) + &value / &lower_power) / degree;
        if next >= root {
            return (lower_power * &root == value).then_some(root);
        }
        root = next;
    }
}

fn log2(value: &UBig) -> f64 {
    let shift = value.bit_len().saturating_sub(64);
    (value >> shift).to_f64().value().log2() + shift as f64
}

pub(super) fn bases(
    exponent: &Fraction,
    result: &Fraction,
) -> Result<Roots<Fraction>, Contradiction> {
    let is_odd = exponent.0.is_int().then(|| exponent.parts()[0].bit(0));
    let is_negative = result.0 < RBig::ZERO;
    if (is_negative && is_odd != Some(true)) || (result.is_zero() && exponent.0 < RBig::ZERO) {
        return Ok(Roots::of([]));
    }
    Ok(match power(&result.magnitude(), &Fraction(RBig::ONE / &exponent.0))? {
        Some(size) if is_odd == Some(false) => Roots::plus_or_minus(size),
        size => Roots::of(size.map(|size| if is_negative { size.negated() } else { size })),
    })
}

/// The `y` with `base^y == result`, where both are positive and the base is not 1.
///
/// If `y` is `p/q`, the two are powers `q` and `p` of one fraction, so `p` and `q` are below
/// [`MAX_BITS`]. Floats tell such fractions apart, and the one candidate is then checked exactly.
pub(super) fn logarithm(base: &Fraction, result: &Fraction) -> Option<Fraction> {
    let height = |fraction: &Fraction| fraction.parts().iter().map(log2).fold(0.0, f64::max);
    let estimate = height(result) / height(base);
    if estimate == 0.0 {
        return Some(0.into());
    }
    let [low, high] =
        [1.0 - 1e-13, 1.0 + 1e-13].map(|margin| Fraction::from_float(estimate * margin));
    let size = RBig::simplest_in(low?.0, high?.0);
    let exponent =
        Fraction(if (base.0 > RBig::ONE) == (result.0 > RBig::ONE) { size } else { -size });
    (power(base, &exponent).ok()?? == *result).then_some(exponent)
}
