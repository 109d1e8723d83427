//! Constraints as the network's own primitives.

use super::Constraint;
use crate::kernel::{Failure, Scope};
use crate::logic::fault::Stop;
use crate::logic::form::Form;
use crate::logic::number::Number;
use crate::logic::operator::{Operator, Relation};
use crate::model::wiring::number::Unit;
use crate::{Binary, Cell, Comparison, Error, Linear, Network, Primitive, Real, Unary, Wiring};

/// Wires a constraint and propagates. A failure is too common to be worth an explanation.
pub(super) fn post(
    network: &mut Network,
    cells: &[Cell<Real>],
    it: &Constraint,
) -> Result<(), Stop> {
    let kernel = &mut network.kernel;
    let savepoint = kernel.begin();
    let wired = Wiring::run(kernel, Scope::default(), |wiring| {
        wiring.statement("a constraint of the query");
        Poster { wiring, cells }.constraint(it);
    });
    let stop = match wired.map_err(Failure::from).and_then(|()| kernel.propagate()) {
        Ok(()) => {
            kernel.keep(savepoint);
            return Ok(());
        }
        Err(Failure::Clash(clash)) => clash.contradiction.into(),
        Err(failure) => Error::from_failure(kernel, failure).into(),
    };
    kernel.roll_back(savepoint);
    Err(stop)
}

struct Poster<'a, 'w> {
    wiring: &'a mut Wiring<'w>,
    cells: &'a [Cell<Real>],
}

impl Poster<'_, '_> {
    fn constraint(&mut self, constraint: &Constraint) {
        let (operator, [left, right], result) = match constraint {
            Constraint::Linear(form, relation) => return self.linear(form, None, *relation),
            Constraint::Delayed { operator, operands, result } => (*operator, operands, result),
        };
        let (left, result) = (self.cell(left), self.cell(result));
        let function = match (operator, right.as_constant()) {
            (Operator::Power, Some(Number::Integer(exponent))) => {
                exponent.try_into().ok().map(Unary::Power)
            }
            (Operator::Function(function), _) => Some(function),
            _ => None,
        };
        let primitive = match function {
            Some(operation) => Primitive::Unary { operation, operand: left, result },
            None => match (binary(operator), self.cell(right)) {
                (Binary::Product, right) if right == left => {
                    Primitive::Unary { operation: Unary::Power(2), operand: left, result }
                }
                (operation, right) => Primitive::Binary { operation, left, right, result },
            },
        };
        crate::Number::wire(primitive, self.wiring);
    }

    /// A cell that is equal to `form`.
    fn cell(&mut self, form: &Form) -> Cell<Real> {
        if let Some(unknown) = form.as_unknown() {
            return self.cells[unknown];
        }
        let cell = self.wiring.hidden();
        self.linear(form, Some(cell), Relation::Equal);
        cell
    }

    /// Relates `form` to the cell `other`, or to zero.
    fn linear(&mut self, form: &Form, other: Option<Cell<Real>>, relation: Relation) {
        let own = form.terms.iter().map(|&(unknown, by)| (by, self.cells[unknown]));
        let terms = own.chain(other.map(|cell| (Number::MINUS_ONE, cell)));
        let unit = |(by, _)| match by {
            Number::Integer(1) => Unit::Plus,
            Number::Integer(-1) => Unit::Minus,
            _ => Unit::Neither,
        };
        let linear = Linear {
            units: terms.clone().map(unit).collect(),
            terms: terms.map(|(by, cell)| (by.to_real(), cell)).collect(),
            constant: form.constant.to_real(),
            relation: match relation {
                Relation::Less => Comparison::Less,
                Relation::AtMost => Comparison::AtMost,
                _ => Comparison::Equal,
            },
            reified: None,
        };
        crate::Number::wire(Primitive::Linear(linear), self.wiring);
    }
}

/// The primitive for an operator of two operands that was not linear.
fn binary(operator: Operator) -> Binary {
    match operator {
        Operator::Divide => Binary::Quotient,
        Operator::Power => Binary::Power,
        Operator::Min => Binary::Min,
        Operator::Max => Binary::Max,
        Operator::DivFloor => Binary::DivFloor,
        Operator::Remainder => Binary::Remainder,
        _ => Binary::Product,
    }
}
