//! What rounding takes from sums and products of floats, found exactly.

/// Below this, the test for an exact product can itself underflow.
const LEAST_EXACT: f64 = 1e-290;

/// Whether `left * right` is exactly `product`.
pub(super) fn is_product(left: f64, right: f64, product: f64) -> bool {
    product.abs() >= LEAST_EXACT && left.mul_add(right, -product) == 0.0
}

/// `base^count`, if that is a float.
pub(super) fn exact_power(base: f64, count: f64) -> Option<f64> {
    let count = Some(count).filter(|count| (0.0..=1100.0).contains(count))? as u32;
    let times = |left: f64, right| Some(left * right).filter(|&it| is_product(left, right, it));
    (0..u32::BITS - count.leading_zeros()).rev().try_fold(1.0, |power, bit| {
        let square = times(power, power)?;
        if count >> bit & 1 == 1 { times(square, base) } else { Some(square) }
    })
}

/// The true sum less the float one.
pub(super) fn lost_in_sum(left: f64, right: f64) -> f64 {
    let sum = left + right;
    let added = sum - left;
    (left - (sum - added)) + (right - added)
}

/// A sum as if in twice the precision, and a bound on its error, which is 0 if it is exact.
pub(super) fn compensated_sum(terms: impl Iterator<Item = f64>) -> (f64, f64) {
    let (mut sum, mut carry, mut error) = (0.0, 0.0, 0.0);
    for term in terms {
        let lost = lost_in_sum(sum, term);
        error += lost_in_sum(carry, lost).abs();
        (sum, carry) = (sum + term, carry + lost);
    }
    (sum + carry, error + lost_in_sum(sum, carry).abs())
}
