//! The first try: floats with a bound of first order, which holds while it is small.
//!
//! Anything undefined or too large makes the bound infinite or NaN, and so fails the next test of
//! it. That is why each test is written so that NaN fails it.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, LOG10_E};

use super::arithmetic::{Rows, apply, odd_root};
use super::rounded::MARGIN;
use super::{Arithmetic, Block, Fault, Place, crossing};
use crate::{Binary, Comparison, Unary};

const ROUNDING: f64 = f64::EPSILON;

/// Makes up for underflow.
const LEAST_ERROR: f64 = 1e-300;

/// A relative error below this raises no doubt.
const TRUSTED: f64 = 1e-3;

/// A relative error below this is a few roundings, which no other method would improve on.
const TIGHT: f64 = 1e-13;

/// A sum this much smaller than its partial sums has lost digits that careful arithmetic keeps.
const CANCELLED: f64 = 1e-3;

/// No logarithm of a float is larger.
const LARGEST_LOG: f64 = 745.0;

/// Arithmetic that is nearly as fast as plain floats, and gives up at the first doubt.
#[derive(Clone, Copy)]
pub struct Quick(());

impl Quick {
    /// `None` unless all of a direction's inputs are finite, which one test of their sum shows.
    #[inline]
    pub fn for_inputs(inputs: &[f64]) -> Option<Self> {
        inputs.iter().sum::<f64>().is_finite().then_some(Self(()))
    }
}

/// Something is wrong, or too close to call.
pub struct Doubt;

#[derive(Clone, Copy)]
pub struct Estimate {
    pub(super) value: f64,
    pub(super) error: f64,
    /// Whether the error is one rounding. The optimiser knows this, and drops the tests it spares.
    is_given: bool,
    /// Whether it is a quotient of trusted numbers, whose error an output then need not compute.
    is_sound: bool,
}

impl Estimate {
    #[inline]
    pub(super) fn new(value: f64, error: f64) -> Self {
        Self { value, error, is_given: false, is_sound: false }
    }

    #[inline]
    pub(super) fn given(value: f64) -> Self {
        Self { value, error: ROUNDING * value.abs(), is_given: true, is_sound: true }
    }

    /// A result with one more rounding than the error that it `inherited`.
    #[inline]
    fn rounded(value: f64, inherited: f64) -> Self {
        Self::new(value, inherited + (ROUNDING * value.abs() + LEAST_ERROR))
    }

    /// A result with this many roundings in all.
    #[inline]
    fn after(roundings: f64, value: f64) -> Self {
        Self::new(value, roundings * ROUNDING * value.abs() + LEAST_ERROR)
    }

    #[inline]
    fn is_within(self, share: f64) -> bool {
        self.error < share * self.value.abs()
    }

    #[inline]
    fn trusted(self) -> Result<Self, Doubt> {
        sure(self.is_given || self.is_within(TRUSTED)).map(|()| self)
    }

    #[inline]
    fn relative_error(self) -> Result<f64, Doubt> {
        self.trusted().map(|x| if x.is_given { ROUNDING } else { x.error / x.value.abs() })
    }

    /// How `self` compares with `other`, if rounding has no say in it.
    #[inline]
    pub(super) fn order(self, other: Self) -> Result<Ordering, Doubt> {
        let (gap, error) = (self.value - other.value, MARGIN * (self.error + other.error));
        if gap > error {
            Ok(Ordering::Greater)
        } else if gap < -error {
            Ok(Ordering::Less)
        } else {
            // Large whole numbers may be exact, and then differ however close they are.
            let is_tie = MARGIN * gap.abs() <= error && gap.abs() < 0.5;
            sure(is_tie && error <= TIGHT * self.value.abs() && error.is_finite())?;
            Ok(Ordering::Equal)
        }
    }
}

#[inline]
pub(super) fn sure(holds: bool) -> Result<(), Doubt> {
    if holds { Ok(()) } else { Err(Doubt) }
}

/// As `f64::is_normal`, in half the instructions: one more than an exponent field of all zeros or
/// all ones has its upper ten bits clear.
#[inline]
fn is_normal(x: f64) -> bool {
    ((x.to_bits() >> 52) + 1) & 0x7fe != 0
}

/// At least the magnitude of the logarithm of `x`, without computing it.
#[inline]
fn log_bound(x: f64) -> f64 {
    let exponent = (x.to_bits() >> 52 & 0x7ff) as i32 - 1023;
    f64::from(exponent.abs() + 1) * LN_2
}

impl Arithmetic for Quick {
    type Number = Estimate;
    type Failure = Doubt;

    #[inline]
    fn step(self, _: &'static Place) -> Self {
        self
    }

    #[inline]
    fn failure(self, _: Fault) -> Doubt {
        Doubt
    }

    #[inline]
    fn constant(self, value: f64) -> Estimate {
        Estimate::given(value)
    }

    #[inline]
    fn input(self, value: f64, _: Fault) -> Result<Estimate, Doubt> {
        Ok(self.constant(value))
    }

    #[inline]
    fn output(self, x: Estimate) -> Result<f64, Doubt> {
        sure(x.is_sound || x.is_within(TRUSTED)).map(|()| x.value)
    }

    #[inline]
    fn finite(self, x: Estimate) -> Result<Estimate, Doubt> {
        sure(x.error < f64::INFINITY).map(|()| x)
    }

    #[inline]
    fn whole(self, x: Estimate) -> Result<Estimate, Doubt> {
        sure(x.error < 1e-4 && x.value as i64 as f64 == x.value)?;
        Ok(self.constant(x.value + 0.0))
    }

    #[inline]
    fn negate(self, x: Estimate) -> Estimate {
        Estimate { value: -x.value, ..x }
    }

    #[inline]
    fn add(self, x: Estimate, y: Estimate) -> Estimate {
        let value = x.value + y.value;
        Estimate::new(value, x.error + y.error + ROUNDING * value.abs())
    }

    #[inline]
    fn total(self, terms: &[Estimate]) -> Result<Estimate, Doubt> {
        let (mut sum, mut partial_sums) = (terms[0], 0.0);
        for (index, &term) in terms.iter().enumerate().skip(1) {
            partial_sums += if index > 1 { sum.value.abs() } else { -0.0 };
            sum = self.add(sum, term);
        }
        sure(CANCELLED * partial_sums <= sum.value.abs()).map(|()| sum)
    }

    #[inline]
    fn multiply(self, x: Estimate, y: Estimate) -> Estimate {
        let value = x.value * y.value;
        if x.is_given && y.is_given {
            return Estimate::after(3.0, value);
        }
        Estimate::rounded(value, x.value.abs() * y.error + (y.value.abs() + y.error) * x.error)
    }

    #[inline]
    fn divide(self, x: Estimate, y: Estimate) -> Result<Estimate, Doubt> {
        let value = x.value / y.trusted()?.value;
        if x.is_given && y.is_given {
            return Ok(Estimate::after(3.0, value));
        }
        // The divisor's error is at least one rounding, so doubling it covers the quotient's own.
        let error = (x.error + 2.0 * y.error * value.abs()) * y.value.recip().abs();
        let is_sound = x.trusted().is_ok() && is_normal(value);
        Ok(Estimate { is_sound, ..Estimate::new(value, error + LEAST_ERROR) })
    }

    #[inline]
    fn power(self, x: Estimate, y: Estimate) -> Result<Estimate, Doubt> {
        sure(x.value > 0.0)?;
        let of_exponent = if y.is_given {
            ROUNDING * LARGEST_LOG
        } else {
            y.error * log_bound(x.value) + ROUNDING
        };
        // The extra 1 makes the test below cover the base, even for a small exponent.
        let share = (y.value.abs() + 1.0) * (x.error / x.value) + of_exponent;
        sure(share < TRUSTED)?;
        let value = x.value.powf(y.value);
        Ok(Estimate::new(value, share * value + LEAST_ERROR))
    }

    #[inline(always)]
    fn unary(self, operation: Unary, x: Estimate) -> Result<Estimate, Doubt> {
        let value = apply(operation, x.value);
        let inherited = match operation {
            Unary::Abs => return Ok(Estimate { value, ..x }),
            Unary::Power(2) => return Ok(self.multiply(x, x)),
            Unary::Power(exponent) => {
                sure(is_normal(value))?;
                f64::from(exponent).abs() * (x.relative_error()? + ROUNDING) * value.abs()
            }
            Unary::Sqrt => x.relative_error()? * value,
            Unary::Ln => x.relative_error()?,
            Unary::Log10 => x.relative_error()? * LOG10_E,
            Unary::Exp => sure(x.error < TRUSTED).map(|()| x.error * value)?,
            Unary::Sin | Unary::Cos | Unary::Atan => x.error,
            Unary::Tan => {
                let error = x.error * (1.0 + value * value);
                sure(error < TRUSTED).map(|()| error)?
            }
            // Away from the ends of their domain, the slope of these is less than 100.
            Unary::Asin | Unary::Acos => {
                sure(x.value.abs() + x.error < 0.9999).map(|()| 100.0 * x.error)?
            }
        };
        Ok(Estimate::rounded(value, inherited))
    }

    #[inline(always)]
    fn binary(self, operation: Binary, x: Estimate, y: Estimate) -> Result<Estimate, Doubt> {
        match operation {
            Binary::Product => Ok(self.multiply(x, y)),
            Binary::Quotient => self.divide(x, y),
            Binary::Power => self.power(x, y),
            Binary::Min => Ok(if x.order(y)?.is_le() { x } else { y }),
            Binary::Max => Ok(if x.order(y)?.is_ge() { x } else { y }),
            Binary::DivFloor | Binary::Remainder => {
                let size = Estimate { value: y.value.abs(), ..y };
                let ratio = self.divide(x, size)?;
                let count = ratio.value.floor();
                let part = ratio.value - count;
                sure(part.min(1.0 - part) > MARGIN * ratio.error)?;
                Ok(match operation {
                    Binary::DivFloor => self.constant(count * y.value.signum() + 0.0),
                    _ => self.subtract(x, self.multiply(self.constant(count), size)),
                })
            }
        }
    }

    #[inline]
    fn odd_root(self, x: Estimate, degree: f64) -> Result<Estimate, Doubt> {
        let value = odd_root(x.value, degree);
        let share = x.relative_error()? + ROUNDING * log_bound(value);
        Ok(Estimate::rounded(value, share * value.abs()))
    }

    #[inline]
    fn test(self, relation: Comparison, x: Estimate, y: Estimate) -> Result<bool, Doubt> {
        x.order(y).map(|order| relation.accepts(order))
    }

    /// A relation that seems to fail is tried again in careful arithmetic.
    #[inline]
    fn check(self, relation: Comparison, x: Estimate, y: Estimate) -> Result<bool, Doubt> {
        let are_given = x.is_given && y.is_given;
        let has_zero = x.value == 0.0 || y.value == 0.0;
        match relation {
            Comparison::AtMost if are_given => Ok(x.value <= y.value),
            Comparison::Less if are_given && has_zero => Ok(x.value < y.value),
            _ => self.test(relation, x, y),
        }
    }

    /// Gaussian elimination. A poor choice of pivots shows in the bounds.
    #[inline]
    fn linear<const N: usize>(self, mut rows: Rows<Estimate, N>) -> Result<[Estimate; N], Doubt> {
        for column in 0..N {
            let size = |row: &usize| rows[*row].0[column].value.abs();
            let best = (column..N).max_by(|left, right| size(left).total_cmp(&size(right)));
            rows.swap(column, best.ok_or(Doubt)?);
            let (pivot, pivot_constant) = rows[column];
            for (row, constant) in &mut rows[column + 1..] {
                if row[column].error == 0.0 && row[column].value == 0.0 {
                    continue;
                }
                let factor = self.divide(row[column], pivot[column])?;
                for (entry, above) in row.iter_mut().zip(pivot).skip(column + 1) {
                    *entry = self.subtract(*entry, self.multiply(factor, above));
                }
                *constant = self.subtract(*constant, self.multiply(factor, pivot_constant));
            }
        }
        let mut point = [self.constant(0.0); N];
        for (index, (row, constant)) in rows.iter().enumerate().rev() {
            let rest = (index + 1..N).fold(self.negate(*constant), |rest, later| {
                self.subtract(rest, self.multiply(row[later], point[later]))
            });
            point[index] = self.divide(rest, row[index])?;
            sure(point[index].is_within(N as f64 * TIGHT))?;
        }
        Ok(point)
    }

    #[inline]
    fn root<const N: usize, const KNOWN: usize, const SLOTS: usize>(
        self,
        _: &Block<N, SLOTS>,
        _: [Estimate; KNOWN],
    ) -> Result<[Estimate; N], Doubt> {
        Err(Doubt)
    }

    #[inline]
    fn crossing(
        self,
        ends: [Estimate; 2],
        equation: impl Fn(Estimate) -> Result<[Estimate; 3], Doubt>,
    ) -> Option<[Estimate; 1]> {
        let root = crossing::root(ends.map(|end| end.value), equation);
        root.and_then(Estimate::trusted).ok().map(|root| [root])
    }
}
