//! A power of two floats that is accurate for every exponent.

use std::f64::consts::LOG2_E;

/// Past this exponent `libm` rounds the logarithm to one float, and the power multiplies that error
/// by up to 700.
const LARGEST_LIBM_EXPONENT: f64 = (1_u64 << 31) as f64;

/// Beyond this logarithm a power has long overflowed or underflowed.
const LARGEST_LOGARITHM: f64 = 800.0;

/// The leading 32 bits of `ln(2)`, whose small multiples are exact, and the rest of it.
const LN_2: (f64, f64) = (2_977_044_471.0 / 4_294_967_296.0, 1.908_214_929_270_587_7e-10);

/// As `libm::pow`, and less than two floats from the true power.
pub(crate) fn pow(base: f64, exponent: f64) -> f64 {
    let excess = base.abs() - 1.0;
    let head = exponent * excess;
    if !(exponent.abs() > LARGEST_LIBM_EXPONENT && head.abs() < LARGEST_LOGARITHM) {
        return libm::pow(base, exponent);
    }
    // The excess is exact and below 2^-21, so four terms of the series of `ln(1 + excess)` do.
    let series = excess * (excess * (1.0 / 3.0 - excess / 4.0) - 0.5);
    let tail = libm::fma(exponent, excess, -head) + head * series;
    let doublings = (head * LOG2_E).round();
    let rest = (head - doublings * LN_2.0) + (tail - doublings * LN_2.1);
    libm::scalbn(libm::exp(rest), doublings as i32) * libm::pow(base.signum(), exponent)
}
