//! The propagators of functions: one step forward, then one in reverse.

use super::Interval;
use super::stopping::narrow;
use crate::kernel::Question;
use crate::model::wiring::number::Relation;
use crate::{Binary, Cell, Contradiction, Firing, Links, Primitive, Propagator, Status, Unary};

/// `result == operation(operand)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct UnaryRelation {
    pub operation: Unary,
    pub operand: Cell<Interval>,
    pub result: Cell<Interval>,
}

impl Propagator for UnaryRelation {
    fn relation(&self, question: &mut Question<'_>) {
        let Self { operation, operand, result } = *self;
        let primitive = Primitive::Unary { operation, operand, result };
        question.answer(|_| Some(Relation::<_, Interval>::Function(primitive)));
    }

    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.operand);
        links.both(self.result);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let operand = *firing.content(self.operand);
        let value = Interval::defined_unary(self.operation, operand)?;
        let result = narrow(firing, self.result, value)?;
        // When every value is allowed, only the function's domain can exclude an operand.
        if result != value || !is_total(self.operation) {
            let _ =
                narrow(firing, self.operand, Interval::unary_rev(self.operation, result, operand))?;
        }
        let is_settled = *firing.content(self.operand) == operand;
        Ok(if is_settled { Status::AtFixpoint } else { Status::Active })
    }
}

fn is_total(operation: Unary) -> bool {
    use Unary::{Abs, Atan, Cos, Exp, Power, Sin};
    matches!(operation, Power(0..) | Abs | Exp | Sin | Cos | Atan)
}

/// `result == operation(left, right)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct BinaryRelation {
    pub operation: Binary,
    pub left: Cell<Interval>,
    pub right: Cell<Interval>,
    pub result: Cell<Interval>,
}

impl Propagator for BinaryRelation {
    fn relation(&self, question: &mut Question<'_>) {
        let Self { operation, left, right, result } = *self;
        let primitive = Primitive::Binary { operation, left, right, result };
        question.answer(|_| Some(Relation::<_, Interval>::Function(primitive)));
    }

    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.left);
        links.both(self.right);
        links.both(self.result);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let (left, right) = (*firing.content(self.left), *firing.content(self.right));
        let value = Interval::defined_binary(self.operation, left, right)?;
        let result = narrow(firing, self.result, value)?;
        if result != value || !matches!(self.operation, Binary::Product | Binary::Min | Binary::Max)
        {
            let narrowed = Interval::binary_rev(self.operation, [left, right, result]);
            for (cell, content) in [self.left, self.right, self.result].into_iter().zip(narrowed) {
                let _ = narrow(firing, cell, content)?;
            }
        }
        let now = [self.left, self.right, self.result].map(|cell| *firing.content(cell));
        Ok(if now == [left, right, result] { Status::AtFixpoint } else { Status::Active })
    }
}
