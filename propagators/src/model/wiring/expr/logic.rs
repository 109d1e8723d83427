//! Boolean expressions. Those that are asserted need no cell, and the rest become clauses.

use super::tree::Node;
use super::{Expr, Operand, Operation, Precedence, Risk, Text};
use crate::model::wiring::boolean::Literal;
use crate::{Bool, Cell, Contradiction, Wiring};

/// `!operand`.
pub fn not(operand: impl Operand<Bool>) -> Expr<Bool> {
    let operand = operand.into_expr();
    match (known(&operand), operand.as_operation()) {
        (Some(value), _) => Expr::of(!value),
        (None, Some(Logic::Not(inner))) => inner.clone(),
        (None, _) => Expr::operation(Logic::Not(operand)),
    }
}

/// `!premise || conclusion`. The conclusion need only be defined where the premise holds.
pub fn implies(premise: impl Operand<Bool>, conclusion: impl Operand<Bool>) -> Expr<Bool> {
    any([not(premise), conclusion.into_expr()])
}

/// Whether every operand holds; true for none. As with `&&`, an operand need only be defined where
/// all before it hold.
pub fn all(operands: impl IntoIterator<Item: Operand<Bool>>) -> Expr<Bool> {
    junction(operands, false, Evaluation::ShortCircuit)
}

/// Whether some operand holds; false for none. As with `||`, an operand need only be defined where
/// none before it holds.
pub fn any(operands: impl IntoIterator<Item: Operand<Bool>>) -> Expr<Bool> {
    junction(operands, true, Evaluation::ShortCircuit)
}

/// As [`all`], for the parts of one relation such as `x in a..b`, which must all be defined.
pub fn each_of(operands: impl IntoIterator<Item: Operand<Bool>>) -> Expr<Bool> {
    junction(operands, false, Evaluation::Strict)
}

/// Which operands of a junction must be defined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evaluation {
    /// Those up to the first that decides it.
    ShortCircuit,
    /// All of them.
    Strict,
}

pub(super) fn junction(
    operands: impl IntoIterator<Item: Operand<Bool>>,
    decisive: bool,
    evaluation: Evaluation,
) -> Expr<Bool> {
    let mut open = Vec::new();
    for operand in operands.into_iter().map(Operand::into_expr) {
        match known(&operand) {
            Some(value) if value == decisive => return operand,
            Some(_) => {}
            None => open.push(operand),
        }
    }
    if open.len() > 1 {
        return Expr::operation(Logic::Junction { operands: open, decisive, evaluation });
    }
    open.pop().unwrap_or_else(|| Expr::of(!decisive))
}

/// What is to say whether a relation holds: the relation is asserted, denied, or reified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    True,
    False,
    Cell(Cell<Bool>),
}

impl Truth {
    fn of(holds: bool) -> Self {
        if holds { Truth::True } else { Truth::False }
    }

    /// Wires the fact that the relation is known to hold, or known not to.
    pub(crate) fn fix(self, holds: bool, wiring: &mut Wiring<'_>) {
        match self {
            Truth::Cell(cell) => wiring.tell(cell, holds),
            _ if self == Truth::of(holds) => {}
            _ => wiring.contradict(Contradiction::because("the relation can never hold")),
        }
    }

    pub(super) fn negated(self, wiring: &mut Wiring<'_>) -> Self {
        let Truth::Cell(cell) = self else { return Truth::of(self == Truth::False) };
        let opposite = wiring.hidden();
        wiring.equivalence(Literal::new(cell, true), Literal::new(opposite, false));
        Truth::Cell(opposite)
    }
}

/// A relation between operands of some other lattice.
pub(super) trait Condition: Send + Sync + 'static {
    fn wire(&self, truth: Truth, wiring: &mut Wiring<'_>);
    fn render(&self, text: &mut Text<'_>);
    fn risk(&self) -> Risk;
}

pub(super) fn condition(condition: impl Condition) -> Expr<Bool> {
    Expr::operation(Logic::Condition(Box::new(condition)))
}

enum Logic {
    Not(Expr<Bool>),
    /// `||` or `&&`: one operand with the `decisive` value gives the whole that value.
    Junction {
        operands: Vec<Expr<Bool>>,
        decisive: bool,
        evaluation: Evaluation,
    },
    Condition(Box<dyn Condition>),
}

/// The value of a plain `bool`.
pub(crate) fn known(expr: &Expr<Bool>) -> Option<bool> {
    match &expr.0 {
        Node::Content(content) => content.value(),
        _ => None,
    }
}

/// Makes `truth` say whether `expr` holds.
pub(super) fn decide(expr: &Expr<Bool>, truth: Truth, wiring: &mut Wiring<'_>) {
    let holds = match (truth, known(expr)) {
        (_, Some(value)) => return truth.fix(value, wiring),
        (Truth::Cell(cell), None) => return wiring.lower_into(expr, cell),
        (_, None) => truth == Truth::True,
    };
    let has_cell = wiring.lowering.recall::<Bool, Cell<Bool>>(expr).is_some();
    if has_cell || expr.as_operation::<Logic>().is_none() {
        let cell = wiring.lower(expr);
        return wiring.tell(cell, holds);
    }
    if wiring.lowering.recall(expr) != Some(&truth) {
        wiring.lowering.remember(expr, truth);
        wiring.descend(expr, truth, |expr, truth, wiring| {
            expr.as_operation::<Logic>().inspect(|logic| logic.decide(truth, wiring));
        });
    }
}

pub(crate) fn equate_booleans(left: &Expr<Bool>, right: &Expr<Bool>, wiring: &mut Wiring<'_>) {
    match (known(left), known(right), left.as_cell(), right.as_cell()) {
        (Some(value), ..) => decide(right, Truth::of(value), wiring),
        (_, Some(value), ..) => decide(left, Truth::of(value), wiring),
        (.., Some(left), Some(right)) => {
            wiring.equivalence(Literal::new(left, true), Literal::new(right, true));
        }
        _ => wiring.join(left, right),
    }
}

/// The literal that says that `expr` has `value`.
pub(crate) fn literal(expr: &Expr<Bool>, value: bool, wiring: &mut Wiring<'_>) -> Literal {
    match expr.as_operation() {
        Some(Logic::Not(inner)) => Literal::new(wiring.lower(inner), !value),
        _ => Literal::new(wiring.lower(expr), value),
    }
}

/// Literals of which one holds exactly when some operand has `value`. Nested junctions of the same
/// kind are opened, unless they are shared.
fn flatten(
    operands: &[Expr<Bool>],
    value: bool,
    evaluation: Evaluation,
    wiring: &mut Wiring<'_>,
) -> Vec<Literal> {
    // The guard takes in the literals before `seen`, and grows only for an operand that needs it.
    let (mut guard, mut seen) = (wiring.lowering.guard, 0);
    let mut literals = Vec::with_capacity(operands.len());
    let mut pending: Vec<_> = operands.iter().rev().map(|operand| (operand, value)).collect();
    while let Some((expr, value)) = pending.pop() {
        match expr.as_operation().filter(|_| !expr.is_shared()) {
            Some(Logic::Not(inner)) => pending.push((inner, !value)),
            Some(Logic::Junction { operands, decisive, evaluation: inner })
                if *decisive == value && (*inner == evaluation || expr.risk() == Risk::None) =>
            {
                pending.extend(operands.iter().rev().map(|operand| (operand, value)));
            }
            _ => {
                if evaluation == Evaluation::ShortCircuit && expr.risk() > Risk::None {
                    guard = wiring.guard_after(guard, &literals[seen..]);
                    seen = literals.len();
                }
                literals.push(wiring.guarded(guard, |w| literal(expr, value, w)));
            }
        }
    }
    literals
}

impl Logic {
    fn decide(&self, truth: Truth, wiring: &mut Wiring<'_>) {
        match (self, truth) {
            (Logic::Condition(condition), _) => condition.wire(truth, wiring),
            (Logic::Not(inner), Truth::Cell(cell)) => {
                let inner = literal(inner, false, wiring);
                wiring.equivalence(Literal::new(cell, true), inner);
            }
            (Logic::Not(inner), _) => decide(inner, truth.negated(wiring), wiring),
            (Logic::Junction { operands, decisive, evaluation }, Truth::Cell(cell)) => {
                let literals = flatten(operands, *decisive, *evaluation, wiring);
                wiring.disjunction(Literal::new(cell, *decisive), literals);
            }
            (Logic::Junction { operands, decisive, evaluation }, _)
                if truth == Truth::of(*decisive) =>
            {
                let literals = flatten(operands, *decisive, *evaluation, wiring);
                wiring.clause(literals);
            }
            (Logic::Junction { operands, .. }, _) => {
                operands.iter().for_each(|operand| decide(operand, truth, wiring));
            }
        }
    }
}

impl Operation<Bool> for Logic {
    fn wire(&self, output: Cell<Bool>, wiring: &mut Wiring<'_>) {
        self.decide(Truth::Cell(output), wiring);
    }

    fn render(&self, text: &mut Text<'_>) {
        match self {
            Logic::Not(inner) => {
                text.push('!');
                text.nested(inner, Precedence::Atom);
            }
            Logic::Junction { operands, decisive, .. } => {
                text.join(operands, if *decisive { " || " } else { " && " }, self.precedence());
            }
            Logic::Condition(condition) => condition.render(text),
        }
    }

    fn precedence(&self) -> Precedence {
        match self {
            Logic::Not(_) => Precedence::Power,
            Logic::Junction { decisive: true, .. } => Precedence::Or,
            Logic::Junction { decisive: false, .. } => Precedence::And,
            Logic::Condition(_) => Precedence::Relation,
        }
    }

    fn risk(&self) -> Risk {
        match self {
            Logic::Not(inner) => inner.risk(),
            Logic::Junction { operands, .. } => Risk::among(operands),
            Logic::Condition(condition) => condition.risk(),
        }
    }
}
