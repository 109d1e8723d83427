//! Powers and the elementary functions in careful arithmetic.

use std::cmp::Ordering;
use std::f64::consts::LOG10_E;

use super::arithmetic::{apply, odd_root};
use super::careful::{Careful, UNDERFLOW};
use super::exact::{exact_power, is_product};
use super::rounded::{MARGIN, Rounded};
use super::{Arithmetic, Fault};
use crate::Error;
use crate::{Comparison, Unary};

/// The relative error of a library function.
const LIBRARY_ROUNDING: f64 = f64::EPSILON;

impl Careful<'_> {
    /// `function` of `x`, given its derivative there. It has no pole within the error of `x`.
    fn mapped(self, x: Rounded, slope: f64, function: impl Fn(f64) -> f64) -> Rounded {
        let value = function(x.value);
        if x.is_exact() && x.value == 0.0 && value.fract() == 0.0 {
            return Rounded::exact(value);
        }
        let slope = if slope.is_finite() && !x.is_noise() { slope } else { 0.0 };
        let reach = |end: f64| (function(end) - value).abs();
        let spread = reach(x.value - x.error).max(reach(x.value + x.error));
        let curvature = (spread - slope.abs() * x.error).max(0.0);
        let own_error = curvature + LIBRARY_ROUNDING * value.abs() + UNDERFLOW;
        let image = self.derived(value, own_error, &[(x, slope)]);
        if x.is_noise() {
            // What is zero stays zero, and what is lost stays lost.
            let factor = image.error / x.error;
            let is_noise = image.is_noise() && !x.is_exact();
            let (least, most) = (x.least * factor, x.most * factor);
            return if is_noise { Rounded { least, most, ..image } } else { image };
        }
        let (least, most) = (slope.abs() * x.least, slope.abs() * x.most);
        match image.is_noise() {
            _ if slope == 0.0 => image,
            true => Rounded { least, most, ..image },
            false => Rounded { least: least.min(image.least), ..image },
        }
    }

    /// Fails unless `x` may be taken to be at least zero.
    fn not_negative(self, x: Rounded) -> Result<(), Error> {
        self.require(x.value >= 0.0 || self.sign(x)?.is_eq(), Fault::Undefined)
    }

    pub(super) fn function(self, operation: Unary, x: Rounded) -> Result<Rounded, Error> {
        let at = |argument| apply(operation, argument);
        let one = Rounded::exact(1.0);
        if !x.value.is_finite() && !matches!(operation, Unary::Power(_)) {
            let has_limit = matches!(operation, Unary::Exp | Unary::Atan | Unary::Abs);
            self.require(has_limit && !x.value.is_nan(), Fault::Undefined)?;
            let value = at(x.value);
            return Ok(self.derived(value, LIBRARY_ROUNDING * value.abs() + UNDERFLOW, &[]));
        }
        Ok(match operation {
            Unary::Power(exponent) => self.whole_power(x, exponent.into())?,
            Unary::Abs if x.is_noise() => Rounded { value: x.value.abs(), entry: None, ..x },
            Unary::Abs if x.value < 0.0 => self.negate(x),
            Unary::Abs => x,
            Unary::Sqrt => {
                self.not_negative(x)?;
                let root = at(x.value);
                if x.is_exact() && is_product(root, root, x.value) {
                    return Ok(Rounded::exact(root));
                }
                self.mapped(x, 0.5 / root, |argument| at(argument.max(0.0)))
            }
            Unary::Exp => self.mapped(x, at(x.value), at),
            Unary::Ln | Unary::Log10 if x.is_exact() && x.value == 1.0 => Rounded::exact(0.0),
            Unary::Ln | Unary::Log10 => {
                self.require(self.sign(x)?.is_gt(), Fault::Undefined)?;
                let factor = if operation == Unary::Ln { 1.0 } else { LOG10_E };
                self.mapped(x, factor / x.value, at)
            }
            Unary::Sin | Unary::Cos if x.error > 0.5 => Rounded::new(at(x.value), 2.0),
            Unary::Sin | Unary::Cos => {
                let slope = if operation == Unary::Sin { x.value.cos() } else { -x.value.sin() };
                self.mapped(x, if slope.abs() > MARGIN * x.error { slope } else { 0.0 }, at)
            }
            Unary::Tan => {
                let cosine = self.function(Unary::Cos, x)?;
                self.require(self.sign(cosine)?.is_ne(), Fault::Undefined)?;
                self.mapped(x, cosine.value.powi(-2), at)
            }
            Unary::Asin | Unary::Acos => {
                let size = Rounded { value: x.value.abs(), entry: None, ..x };
                let is_inside = size.value <= 1.0 || self.test(Comparison::AtMost, size, one)?;
                self.require(is_inside, Fault::Undefined)?;
                let at = |argument: f64| at(argument.clamp(-1.0, 1.0));
                let rest = self.subtract(one, size);
                if rest.is_zero() {
                    // The angle moves as the square root of what is left to the end.
                    let offset = self.function(Unary::Sqrt, self.add(rest, rest).tidied())?;
                    return Ok(self.add(Rounded::given(at(x.value.signum())), offset));
                }
                let slope = ((1.0 - x.value) * (1.0 + x.value)).sqrt().recip();
                self.mapped(x, if operation == Unary::Asin { slope } else { -slope }, at)
            }
            Unary::Atan => self.mapped(x, (1.0 + x.value * x.value).recip(), at),
        })
    }

    fn whole_power(self, x: Rounded, exponent: f64) -> Result<Rounded, Error> {
        self.require(!x.value.is_nan(), Fault::Undefined)?;
        if exponent < 0.0 {
            self.require(self.sign(x)?.is_ne(), Fault::ZeroDivisor)?;
        }
        let exact =
            exact_power(x.value, exponent.abs()).filter(|_| x.is_exact() || exponent == 0.0);
        let value = x.value.powf(exponent);
        match exact {
            Some(power) if exponent < 0.0 => {
                self.divide(Rounded::exact(1.0), Rounded::exact(power))
            }
            Some(power) => Ok(Rounded::exact(power)),
            None if x.value.is_infinite() => Ok(self.derived(value, f64::MIN_POSITIVE, &[])),
            None => Ok(self.mapped(x, exponent * (value / x.value), |base| base.powf(exponent))),
        }
    }

    pub(super) fn raise(self, x: Rounded, y: Rounded) -> Result<Rounded, Error> {
        let whole = self.finite(y)?.value.round();
        if y.is_exact() && y.value == whole || y.is_zero() {
            return self.whole_power(x, whole);
        } else if self.finite(x)?.value < 0.0 && self.sign(x)?.is_lt() {
            self.require(
                self.test(Comparison::Equal, y, Rounded::exact(whole))?,
                Fault::Undefined,
            )?;
            return self.whole_power(x, self.whole(y)?.value);
        } else if x.is_noise() {
            self.require(self.sign(y)? == Ordering::Greater, Fault::ZeroDivisor)?;
            return Ok(self.mapped(x, 0.0, |base| base.max(0.0).powf(y.value)));
        }
        let value = x.value.powf(y.value);
        let of_base = self.mapped(x, y.value * (value / x.value), |base| base.powf(y.value));
        let logarithm = x.value.ln();
        let share = y.error * (logarithm.abs() + 2.0 * x.error / x.value);
        self.require(share < 1.0, Fault::Imprecise)?;
        let of_second_order = value * (share.exp_m1() - y.error * logarithm.abs()).max(0.0);
        let power = self.derived(value, of_second_order, &[(of_base, 1.0), (y, value * logarithm)]);
        let of_exponent = (value * logarithm).abs() * y.least;
        let least = if of_exponent > 0.0 { of_base.least.min(of_exponent) } else { of_base.least };
        Ok(Rounded { least, ..power })
    }

    pub(super) fn signed_root(self, x: Rounded, degree: f64) -> Result<Rounded, Error> {
        if degree < 0.0 {
            return self.divide(Rounded::exact(1.0), self.signed_root(x, -degree)?);
        }
        // A step of Newton's method takes out the rounding of the exponent.
        let at = |radicand: f64| {
            let root = odd_root(radicand, degree);
            let step = root * (root.powf(degree) / radicand - 1.0) / degree;
            if step.is_finite() { root - step } else { root }
        };
        let root = at(x.value);
        let is_exact = x.is_exact() && exact_power(root, degree) == Some(x.value);
        Ok(if is_exact {
            Rounded::exact(root)
        } else {
            self.mapped(x, root / (degree * x.value), at)
        })
    }
}
