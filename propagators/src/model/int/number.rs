//! `Int` as a kind of number: which propagator serves each primitive, and `as`.

use std::ops::Bound;

use super::arithmetic::{self, Arithmetic, Narrowing, Span};
use super::constraint::Asserted;
use super::view::{INFINITY, overflow};
use super::{Int, linear};
use crate::{
    Binary, Cell, Comparison, Constant, Contradiction, Convert, Extent, InvalidValue, Number,
    Primitive, Unary, Wiring,
};

impl Int {
    fn from_span(span: Span) -> Result<Self, Contradiction> {
        Self::spanning(span.lo, span.hi)
    }
}

impl Number for Int {
    fn constant(value: &Constant) -> Result<Self, InvalidValue> {
        match value.as_integer().map(i64::try_from) {
            Some(Ok(value)) => Ok(value.into()),
            None if value.nearest().abs() < i64::MAX as f64 => {
                Err(InvalidValue::new(format!("{value} is not a whole number")))
            }
            _ => Err(InvalidValue::new(format!("{value} does not fit in a 64-bit integer"))),
        }
    }

    fn sum(&self, other: &Self) -> Result<Self, Contradiction> {
        Self::from_span(Span::of(self) + Span::of(other))
    }

    fn negation(&self) -> Result<Self, Contradiction> {
        Self::from_span(-Span::of(self))
    }

    fn product(&self, other: &Self) -> Result<Self, Contradiction> {
        Self::from_span(Span::of(self) * Span::of(other))
    }

    fn narrow_relation(&self, relation: Comparison) -> Result<Self, Contradiction> {
        let step = match relation {
            Comparison::Equal => self.fix(0),
            Comparison::NotEqual => self.remove(0),
            Comparison::Less => self.lower_max(-1),
            Comparison::AtMost => self.lower_max(0),
        };
        Ok(step?.or_keep(self))
    }

    fn any_of(values: &[Self]) -> Option<Self> {
        let mut runs: Vec<_> = values.iter().flat_map(|value| value.runs_from(i64::MIN)).collect();
        runs.sort_unstable();
        Self::from_sorted_runs(runs)
    }

    fn wire(primitive: Primitive<Self>, wiring: &mut Wiring<'_>) {
        match primitive {
            Primitive::Linear(sum) => {
                let terms: Vec<_> =
                    sum.terms().iter().map(|(factor, cell)| (factor.min(), *cell)).collect();
                linear::wire(&terms, sum.relation(), sum.constant().min(), sum.reified(), wiring);
            }
            Primitive::Unary { operation, operand, result } => match operation {
                Unary::Abs => add([operand, result], arithmetic::abs, wiring),
                Unary::Sqrt => add([operand, result], arithmetic::square_root, wiring),
                Unary::Power(2) => add([operand, result], arithmetic::square, wiring),
                Unary::Power(value) => {
                    let exponent = wiring.hidden();
                    wiring.tell(exponent, value);
                    add([operand, exponent, result], arithmetic::power, wiring);
                }
                _ => primitive.wire_default(wiring),
            },
            Primitive::Binary { operation, left, right, result } => {
                let narrow = match operation {
                    Binary::Product if left == right => {
                        return add([left, result], arithmetic::square, wiring);
                    }
                    Binary::Product => arithmetic::product,
                    Binary::Quotient => arithmetic::exact_quotient,
                    Binary::Power => arithmetic::power,
                    Binary::Min => arithmetic::min,
                    Binary::Max => arithmetic::max,
                    Binary::DivFloor => arithmetic::floor_quotient,
                    Binary::Remainder => arithmetic::remainder,
                };
                add([left, right, result], narrow, wiring);
            }
        }
    }
}

fn add<const N: usize>(cells: [Cell<Int>; N], narrow: Narrowing<N>, wiring: &mut Wiring<'_>) {
    let guard = wiring.lowering.guard;
    wiring.add(Asserted(Arithmetic { cells, narrow, guard }));
}

impl Convert for Int {
    fn extent(&self) -> Extent {
        if self.is_fixed() {
            return Extent::exactly(self.min().into(), 1);
        }
        let bound = |end: i128, outward: fn((f64, f64)) -> f64| match end.abs() {
            INFINITY => Bound::Unbounded,
            _ => Bound::Included(outward(Constant::ratio(end, 1).enclosure())),
        };
        Extent::between(bound(self.lo(), |(below, _)| below), bound(self.hi(), |(_, above)| above))
    }

    fn within(extent: &Extent) -> Result<Self, Contradiction> {
        let not_whole = || Contradiction::because("the value is not a whole number");
        if let Some((numerator, denominator)) = extent.constant().and_then(Constant::as_ratio) {
            let value = (denominator == 1).then_some(numerator).ok_or_else(not_whole)?;
            return i64::try_from(value).map(Self::from).map_err(|_| overflow());
        }
        let greatest = |bound: Bound<f64>| match bound {
            Bound::Included(end) => (end.floor() as i128).clamp(-INFINITY, INFINITY),
            Bound::Excluded(end) => (end.ceil() as i128).clamp(-INFINITY, INFINITY) - 1,
            Bound::Unbounded => INFINITY,
        };
        let (lo, hi) = (-greatest(extent.lower().map(|end| -end)), greatest(extent.upper()));
        if lo > hi && hi.abs() < INFINITY / 2 { Err(not_whole()) } else { Self::spanning(lo, hi) }
    }
}
