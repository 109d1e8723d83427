//! Chooses the propagator for each primitive.

use super::comparison::LinearComparison;
use super::division::Division;
use super::equation::wire_equation;
use super::extremum::Extremum;
use super::function::{Function, Power};
use super::product::Product;
use super::range_flow::RangeFlow;
use super::{Affine, Point, Scalar};
use crate::kernel::{Event, Shape};
use crate::{Binary, Bool, Cell, Comparison, Contradiction, Linear, Primitive, Wiring};

impl<N: Scalar> Affine<N> {
    fn of(linear: &Linear<N>) -> Option<Self> {
        let mut terms = Vec::with_capacity(linear.terms.len());
        for (coefficient, cell) in &linear.terms {
            terms.extend(Some((coefficient.point()?, *cell)).filter(|term| !term.0.is_zero()));
        }
        Some(Self { terms: terms.into(), constant: linear.constant.point()? })
    }
}

pub(crate) fn wire<N: Scalar>(primitive: Primitive<N>, wiring: &mut Wiring<'_>) {
    match primitive {
        Primitive::Linear(linear) => match Affine::of(&linear) {
            Some(affine) => wire_linear(affine, linear.relation, linear.reified, wiring),
            None => wiring.contradict(Contradiction::limit("a coefficient has no value")),
        },
        Primitive::Unary { operation, operand, result } => {
            wired(Shape::Nonlinear, [result, operand], wiring);
            wiring.add(Function { operation, operand, result });
        }
        Primitive::Binary { operation, left, right, result } => {
            let is_product = matches!(operation, Binary::Product | Binary::Quotient);
            wired(
                if is_product { Shape::Bilinear } else { Shape::Nonlinear },
                [result, left, right],
                wiring,
            );
            wire_binary(operation, [left, right, result], wiring);
        }
    }
}

fn wired<N: Scalar>(
    shape: Shape,
    cells: impl IntoIterator<Item = Cell<N>>,
    wiring: &mut Wiring<'_>,
) {
    wiring.kernel.store.report(Event::Wired(shape), cells);
}

fn wire_binary<N: Scalar>(
    operation: Binary,
    [left, right, result]: [Cell<N>; 3],
    wiring: &mut Wiring<'_>,
) {
    match operation {
        Binary::Product => {
            wire_product(
                Product { factors: [left, right], product: result, divides: false },
                wiring,
            );
        }
        Binary::Quotient => {
            wire_product(
                Product { factors: [right, result], product: left, divides: true },
                wiring,
            );
        }
        Binary::Power => wiring.add(Power { base: left, exponent: right, result }),
        Binary::Min | Binary::Max => {
            wiring.add(Extremum {
                operands: [left, right],
                result,
                is_max: operation == Binary::Max,
            });
        }
        Binary::DivFloor | Binary::Remainder => {
            let is_remainder = operation == Binary::Remainder;
            wiring.add(Division { dividend: left, divisor: right, result, is_remainder });
        }
    }
}

/// Every linear relation passes through here.
fn wire_linear<N: Scalar>(
    affine: Affine<N>,
    relation: Comparison,
    reified: Option<Cell<Bool>>,
    wiring: &mut Wiring<'_>,
) {
    let is_order = matches!(relation, Comparison::Less | Comparison::AtMost);
    wired(if is_order { Shape::Inequality } else { Shape::Equation }, affine.cells(), wiring);
    if relation != Comparison::Equal || reified.is_some() {
        return wiring.add(LinearComparison { affine, relation, reified });
    }
    let flow = wiring.lowering.wants_range().then(|| RangeFlow::Sum(affine.clone()));
    wire_equation(affine, wiring);
    flow.into_iter().for_each(|flow| wiring.add(flow));
}

fn wire_product<N: Scalar>(product: Product<N>, wiring: &mut Wiring<'_>) {
    wiring.add(product.clone());
    if wiring.lowering.wants_range() {
        wiring.add(RangeFlow::Product(product));
    }
}
