//! The second try, which follows the rules of the live network and names each error.

use std::cmp::Ordering;

use super::arithmetic::{LARGEST_WHOLE, Rows};
use super::exact::{compensated_sum, is_product, lost_in_sum};
use super::rounded::{MARGIN, ROUNDING, Rounded, SLIGHT};
use super::sensitivity::{Entry, Log, Slot};
use super::{Arithmetic, Block, Fault, Place, linear, search};
use crate::Error;
use crate::{Binary, Comparison, ErrorKind, Unary};

/// The error of a result that may have underflowed.
pub(super) const UNDERFLOW: f64 = 5e-324;

/// A relative error above this is worth going through the log for.
const LOOSE: f64 = 1e-12;

/// An asserted equality is accepted with an error up to this share of its sides, which a double
/// root can have.
const TOLERATED: f64 = 1e-5;

/// However large the rounding error may be, a fraction of this size is not put down to it.
const LEAST_FRACTION: f64 = 1.0 / 1024.0;

#[derive(Clone, Copy)]
pub struct Careful<'a> {
    log: &'a Log<'a>,
    place: &'static Place,
}

/// Runs a body of about `OPERATIONS` operations in careful arithmetic.
#[cold]
#[inline(never)]
pub fn carefully<const OPERATIONS: usize, T>(
    body: impl FnOnce(Careful<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let slots = [const { Slot::new() }; OPERATIONS];
    let place = &Place { direction: "", cells: "", relations: "" };
    body(Careful { log: &Log::new(&slots), place })
}

impl Careful<'_> {
    /// A result whose error is `own_error` and what comes through each operand, by its derivative.
    pub(super) fn derived(self, value: f64, own_error: f64, from: &[(Rounded, f64)]) -> Rounded {
        let (mut entry, mut error) = (Entry::new(own_error), own_error);
        for (side, &(operand, slope)) in from.iter().enumerate() {
            if operand.error != 0.0 && slope != 0.0 {
                let inherited = slope.abs() * operand.error;
                error += inherited;
                match operand.entry {
                    Some(index) => (entry.operands[side], entry.slopes[side]) = (index, slope),
                    None => entry.own_error += inherited,
                }
            }
        }
        if value.is_infinite() {
            let is_sure = from.iter().all(|(operand, _)| operand.is_exact() || !operand.is_noise());
            return Rounded::exact(if is_sure { value } else { f64::NAN });
        } else if error == 0.0 {
            return Rounded::exact(value);
        }
        let entry = self.log.push(entry);
        if let Some(index) = entry.filter(|_| error > LOOSE * value.abs()) {
            error = error.min(self.log.error(index));
        }
        Rounded { entry, ..Rounded::new(value, if error.is_nan() { f64::INFINITY } else { error }) }
    }

    /// The sign of `x`, unless rounding has hidden it.
    pub(super) fn sign(self, x: Rounded) -> Result<Ordering, Error> {
        let sign = x.value.partial_cmp(&0.0).ok_or_else(|| self.failure(Fault::Undefined))?;
        self.require(!x.is_noise() || x.is_zero(), Fault::Imprecise)?;
        Ok(if x.is_noise() { Ordering::Equal } else { sign })
    }

    fn order(self, x: Rounded, y: Rounded) -> Result<Ordering, Error> {
        let gap = self.subtract(x, y);
        let are_precise = MARGIN * gap.error <= SLIGHT * x.value.abs().max(y.value.abs());
        if gap.is_noise() && are_precise { Ok(Ordering::Equal) } else { self.sign(gap) }
    }

    /// The Euclidean quotient by the magnitude of `y`, and the remainder. A dividend within
    /// rounding of a multiple is that multiple.
    fn divide_whole(self, x: Rounded, y: Rounded) -> Result<[Rounded; 2], Error> {
        let size = if y.value < 0.0 { self.negate(y) } else { y };
        let ratio = self.finite(self.divide(x, self.finite(size)?)?)?;
        self.require(ratio.error <= 0.25, Fault::Imprecise)?;
        let nearest = Rounded::exact(ratio.value.round());
        let multiple = self.multiply(nearest, size);
        let rest = self.subtract(x, multiple);
        Ok(match self.order(x, multiple)? {
            Ordering::Less => [Rounded::exact(nearest.value - 1.0), self.add(rest, size)],
            Ordering::Equal => [nearest, Rounded::exact(0.0)],
            Ordering::Greater => [nearest, rest],
        })
    }

    /// The lesser or the greater number, or one that covers both if either may be that.
    fn extreme(self, wanted: Ordering, x: Rounded, y: Rounded) -> Result<Rounded, Error> {
        let gap = self.subtract(x, y);
        let order = gap.value.partial_cmp(&0.0).ok_or_else(|| self.failure(Fault::Undefined))?;
        let (chosen, other) = if order == wanted { (x, y) } else { (y, x) };
        if gap.value.abs() >= gap.error {
            return Ok(chosen);
        }
        let (least, most) = (chosen.least.min(other.least), chosen.most.max(other.most));
        Ok(Rounded {
            least,
            most,
            ..self.derived(chosen.value, chosen.error.max(other.error), &[])
        })
    }
}

impl Arithmetic for Careful<'_> {
    type Number = Rounded;
    type Failure = Error;

    fn step(self, place: &'static Place) -> Self {
        Self { place, ..self }
    }

    fn failure(self, fault: Fault) -> Error {
        self.place.error(fault)
    }

    fn constant(self, value: f64) -> Rounded {
        Rounded::given(value)
    }

    fn input(self, value: f64, fault: Fault) -> Result<Rounded, Error> {
        self.require(value.is_finite(), fault)?;
        Ok(self.derived(value, Rounded::given(value).error, &[]))
    }

    fn output(self, x: Rounded) -> Result<f64, Error> {
        if self.finite(x)?.is_noise() && x.is_vanishing() {
            return Ok(0.0);
        }
        self.sign(x).map(|sign| if sign.is_eq() { 0.0 } else { x.value })
    }

    fn finite(self, x: Rounded) -> Result<Rounded, Error> {
        self.require(x.value.is_finite(), Fault::Undefined).map(|()| x)
    }

    fn whole(self, x: Rounded) -> Result<Rounded, Error> {
        self.require(self.finite(x)?.value.abs() <= LARGEST_WHOLE, Fault::PastWhole)?;
        let nearest = x.value.round() + 0.0;
        let fraction = (x.value - nearest).abs();
        self.require(fraction <= MARGIN * x.error, Fault::Fraction)?;
        self.require(fraction <= LEAST_FRACTION && x.error < 0.5, Fault::Imprecise)?;
        Ok(Rounded::exact(nearest))
    }

    fn negate(self, x: Rounded) -> Rounded {
        let negated = self.derived(-x.value, 0.0, &[(x, -1.0)]);
        Rounded { value: -x.value, entry: negated.entry, ..x }
    }

    fn add(self, x: Rounded, y: Rounded) -> Rounded {
        self.sum(x, 1.0, y)
    }

    fn subtract(self, x: Rounded, y: Rounded) -> Rounded {
        self.sum(x, -1.0, y)
    }

    fn total(self, terms: &[Rounded]) -> Result<Rounded, Error> {
        let plain = terms.iter().map(|term| term.value).sum::<f64>();
        if !plain.is_finite() {
            return Ok(self.add_all(terms));
        }
        let (value, rounding) = compensated_sum(terms.iter().map(|term| term.value));
        let inexact = terms.iter().filter(|term| !term.is_exact());
        let sum = inexact.fold(self.derived(value, rounding, &[]), |sum, &term| {
            self.derived(value, 0.0, &[(sum, 1.0), (term, 1.0)])
        });
        let least = terms.iter().map(|term| term.least).fold(f64::INFINITY, f64::min);
        let most = terms.iter().map(|term| term.most).fold(sum.most, f64::max);
        Ok(Rounded { least: if sum.is_exact() { sum.least } else { least }, most, ..sum })
    }

    fn multiply(self, x: Rounded, y: Rounded) -> Rounded {
        let value = x.value * y.value;
        if x.value.is_infinite() || y.value.is_infinite() {
            // A number too large for a float stays so only if the other factor does not shrink it.
            let shrinks = |factor: Rounded| factor.value.abs() - factor.error < 1.0;
            return Rounded::exact(if shrinks(x) || shrinks(y) { f64::NAN } else { value });
        }
        let has_zero = [x, y].iter().any(|factor| factor.is_exact() && factor.value == 0.0);
        let is_exact =
            has_zero || x.is_exact() && y.is_exact() && is_product(x.value, y.value, value);
        let rounding = ROUNDING * value.abs() + UNDERFLOW + x.error * y.error;
        let product = self.derived(
            value,
            if is_exact { 0.0 } else { rounding },
            &[(x, y.value), (y, x.value)],
        );
        let least = match (x.is_noise(), y.is_noise()) {
            _ if is_exact => product.least,
            (true, true) => x.least * y.least,
            (true, false) => x.least * y.value.abs(),
            (false, true) => y.least * x.value.abs(),
            (false, false) => (x.least * y.value.abs()).min(y.least * x.value.abs()),
        };
        Rounded { least, most: x.most * y.most, ..product }.scaled_from(if x.is_noise() {
            x
        } else {
            y
        })
    }

    fn divide(self, x: Rounded, y: Rounded) -> Result<Rounded, Error> {
        self.require(self.sign(y)?.is_ne(), Fault::ZeroDivisor)?;
        let (value, size) = (x.value / y.value, y.value.abs());
        if x.value.is_infinite() {
            return self.require(size <= 1.0, Fault::Undefined).map(|()| Rounded::exact(value));
        } else if x.is_exact() && x.value == 0.0 {
            return Ok(Rounded { most: x.most / size, ..x });
        } else if y.value.is_infinite() {
            return Ok(Rounded::new(value, (x.value.abs() + x.error) / f64::MAX + UNDERFLOW));
        } else if x.is_exact() && y.is_exact() && is_product(value, y.value, x.value) {
            return Ok(Rounded::exact(value));
        }
        let of_second_order =
            (x.error + value.abs() * y.error) / (size - y.error) * (y.error / size);
        let own_error = ROUNDING * value.abs() + UNDERFLOW + of_second_order;
        let slopes = [y.value.recip(), -value / y.value];
        let quotient = if slopes.iter().all(|slope| slope.is_normal()) {
            self.derived(value, own_error, &[(x, slopes[0]), (y, slopes[1])])
        } else {
            let inherited = x.error / size + value.abs() * (y.error / size);
            self.derived(value, own_error + inherited, &[(x, 0.0)])
        };
        // Terms that cancel in the divisor magnify the error, and do not make it count for less.
        let least = x.least / y.most.max(size);
        let least = if x.is_noise() { least } else { least.min(value.abs() * (y.least / size)) };
        Ok(Rounded { least, most: x.most / size, ..quotient }.scaled_from(x))
    }

    fn power(self, x: Rounded, y: Rounded) -> Result<Rounded, Error> {
        self.raise(x.tidied(), y.tidied())
    }

    fn unary(self, operation: Unary, x: Rounded) -> Result<Rounded, Error> {
        self.function(operation, x.tidied())
    }

    fn binary(self, operation: Binary, x: Rounded, y: Rounded) -> Result<Rounded, Error> {
        match operation {
            Binary::Product => Ok(self.multiply(x, y)),
            Binary::Quotient => self.divide(x, y),
            Binary::Power => self.power(x, y),
            Binary::Min => self.extreme(Ordering::Less, x.tidied(), y.tidied()),
            Binary::Max => self.extreme(Ordering::Greater, x.tidied(), y.tidied()),
            Binary::Remainder => Ok(self.divide_whole(x, y)?[1]),
            Binary::DivFloor => {
                Ok(Rounded::exact(self.divide_whole(x, y)?[0].value * y.value.signum() + 0.0))
            }
        }
    }

    fn odd_root(self, x: Rounded, degree: f64) -> Result<Rounded, Error> {
        self.signed_root(self.finite(x)?.tidied(), degree)
    }

    fn test(self, relation: Comparison, x: Rounded, y: Rounded) -> Result<bool, Error> {
        self.order(x, y).map(|order| relation.accepts(order))
    }

    fn check(self, relation: Comparison, x: Rounded, y: Rounded) -> Result<bool, Error> {
        let gap = self.subtract(x, y);
        let holds = match relation {
            Comparison::Less => gap.value < -2.0 * gap.error,
            Comparison::NotEqual => false,
            Comparison::AtMost if gap.value <= -gap.error => true,
            Comparison::Equal | Comparison::AtMost => {
                let terms_rounding = MARGIN * ROUNDING * gap.most;
                let tolerated = TOLERATED * x.value.abs().max(y.value.abs());
                let is_close = gap.is_noise() || gap.value.abs() <= terms_rounding;
                let is_precise = gap.error <= tolerated.max(MARGIN * terms_rounding);
                !gap.is_exact() && gap.value.is_finite() && is_close && is_precise
                    || gap.is_noise() && gap.is_vanishing()
            }
        };
        if holds { Ok(true) } else { self.test(relation, x, y) }
    }

    fn linear<const N: usize>(self, rows: Rows<Rounded, N>) -> Result<[Rounded; N], Error> {
        let point = linear::solve(&rows).map_err(|fault| self.failure(fault))?;
        Ok(point.map(|unknown| self.logged(unknown)))
    }

    fn aside(self, steps: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        steps().or_else(|error| if error.kind() == ErrorKind::Limit { Ok(()) } else { Err(error) })
    }

    fn guarded(self, number: impl FnOnce() -> Result<Rounded, Error>) -> Result<Rounded, Error> {
        number().or_else(|error| match error.kind() {
            ErrorKind::Limit => Err(error),
            _ => Ok(Rounded::exact(f64::NAN)),
        })
    }

    fn root<const N: usize, const KNOWN: usize, const SLOTS: usize>(
        self,
        block: &Block<N, SLOTS>,
        known: [Rounded; KNOWN],
    ) -> Result<[Rounded; N], Error> {
        let point = search::only_root(block, known).map_err(|fault| self.failure(fault))?;
        Ok(point.map(|unknown| self.logged(unknown)))
    }
}

impl Careful<'_> {
    /// `x + sign*y`.
    fn sum(self, x: Rounded, sign: f64, y: Rounded) -> Rounded {
        let (left, right) = (x.value, sign * y.value);
        let value = left + right;
        if left.is_infinite() || right.is_infinite() {
            let may_cancel = (left < 0.0) != (right < 0.0) && left.abs().min(right.abs()) > 1e290;
            return Rounded::exact(if may_cancel { f64::NAN } else { value });
        }
        let are_exact = x.is_exact() && y.is_exact();
        let rounding =
            if are_exact { lost_in_sum(left, right).abs() } else { ROUNDING * value.abs() };
        let sum = self.derived(value, rounding, &[(x, 1.0), (y, sign)]);
        let least = if are_exact && sum.is_exact() { sum.least } else { x.least.min(y.least) };
        Rounded { least, most: x.most.max(y.most).max(sum.most), ..sum }
    }

    /// Gives a number that rests on nothing in the log an entry of its own.
    fn logged(self, x: Rounded) -> Rounded {
        Rounded { entry: self.derived(x.value, x.error, &[]).entry, ..x }
    }
}
