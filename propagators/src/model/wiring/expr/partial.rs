//! Partial operations under a [guard](super::guard).
//!
//! The operation is wired on stand-ins, which are its operands where it is defined or the guard
//! holds, and harmless constants elsewhere. So it rules nothing out where Rust would not reach it,
//! every hidden cell is still a function of the operands, and values flow before the guard is known.

use super::arithmetic::unary;
use super::attempt::Attempt;
use super::logic::literal;
use super::native::{Native, NumberSystem, number_system};
use super::select::wire_choice;
use super::{Expr, Operand, at_least, at_most, equal, greater, not_equal};
use crate::model::wiring::boolean::Literal;
use crate::model::wiring::number::Conversion;
use crate::{
    Binary, Bool, Cell, Comparable, Contradiction, Convert, Extent, Merge, Number, Primitive,
    Unary, Wiring,
};

/// Where an operation has a value.
enum Domain {
    Exactly(Expr<Bool>),
    /// Elsewhere, only trying it will tell.
    AtLeast(Expr<Bool>),
}

impl Domain {
    fn unknown() -> Self {
        Self::AtLeast(Expr::of(false))
    }
}

fn unary_domain<N: Number>(operation: Unary, x: Cell<N>) -> Domain {
    match (operation, number_system::<N>()) {
        (_, NumberSystem::Other) => Domain::unknown(),
        (Unary::Power(..0), NumberSystem::Int) => Domain::Exactly(equal(x, 1) | equal(x, -1)),
        (Unary::Power(..0), _) => Domain::Exactly(not_equal(x, 0)),
        (Unary::Sqrt, NumberSystem::Real | NumberSystem::Interval) => {
            Domain::Exactly(at_least(x, 0))
        }
        (Unary::Ln | Unary::Log10, _) => Domain::Exactly(greater(x, 0)),
        (Unary::Asin | Unary::Acos, _) => Domain::Exactly(at_least(x, -1) & at_most(x, 1)),
        (Unary::Tan, _) => Domain::AtLeast(not_equal(unary(Unary::Cos, Expr::of(x)), 0)),
        _ => Domain::unknown(),
    }
}

fn binary_domain<N: Number>(operation: Binary, [x, y]: [Cell<N>; 2]) -> Domain {
    match (operation, number_system::<N>()) {
        (_, NumberSystem::Other) | (Binary::Power, NumberSystem::Rational) => Domain::unknown(),
        (Binary::Power, NumberSystem::Int) => {
            Domain::Exactly(at_least(y, 0) | equal(x, 1) | equal(x, -1))
        }
        (Binary::Power, _) => Domain::AtLeast(greater(x, 0) | (at_least(x, 0) & at_least(y, 0))),
        _ => Domain::Exactly(not_equal(y, 0)),
    }
}

/// Whether `content` allows just one number.
fn is_single<N: Number>(content: &N) -> bool {
    match Native::get().and_then(|native| native.has_value) {
        Some(has_value) => has_value(content),
        None => content.excluding(content).is_err_and(|cause| !cause.is_limit()),
    }
}

/// As [`is_single`], for a lattice that need not be a [`Number`].
fn has_single_extent<L: Convert>(content: &L) -> bool {
    if let Some(has_value) = Native::get().and_then(|native| native.has_value) {
        return has_value(content);
    }
    let extent = content.extent();
    extent.constant().is_some()
        || (extent.lower() == extent.upper() && extent.lower() != std::ops::Bound::Unbounded)
}

impl Wiring<'_> {
    /// Wires a primitive, which may overflow where the guard in force does not hold.
    pub(super) fn wire_primitive<N: Number>(&mut self, primitive: Primitive<N>) {
        match number_system::<N>() {
            NumberSystem::Real | NumberSystem::Rational => {
                self.leniently(|w| N::wire(primitive, w))
            }
            // A search needs a value for every `Int`, so its own propagators saturate instead.
            NumberSystem::Int | NumberSystem::Interval | NumberSystem::Other => {
                N::wire(primitive, self)
            }
        }
    }

    /// What to wire a partial function on: `operand`, or under a guard its stand-in.
    pub(super) fn safe_operand<N: Number>(
        &mut self,
        operation: Unary,
        operand: Cell<N>,
    ) -> Cell<N> {
        let Some(guard) = self.lowering.guard else { return operand };
        let attempt = move |[operand]: [Cell<N>; 1], w: &mut Wiring<'_>| {
            N::wire(Primitive::Unary { operation, operand, result: w.hidden() }, w);
        };
        let used = self.where_used(guard, unary_domain(operation, operand), |w| {
            Attempt::wire([operand], is_single, attempt, guard, w)
        });
        self.stand_in(used, operand, 1)
    }

    /// As [`Self::safe_operand`], for a division, a remainder or a power.
    pub(super) fn safe_operands<N: Number>(
        &mut self,
        operation: Binary,
        [mut left, right]: [Cell<N>; 2],
    ) -> [Cell<N>; 2] {
        let Some(guard) = self.lowering.guard else { return [left, right] };
        let attempt = move |[left, right]: [Cell<N>; 2], w: &mut Wiring<'_>| {
            N::wire(Primitive::Binary { operation, left, right, result: w.hidden() }, w);
        };
        let used = self.where_used(guard, binary_domain(operation, [left, right]), |w| {
            Attempt::wire([left, right], is_single, attempt, guard, w)
        });
        let right = self.stand_in(used, right, 1);
        // On `Int`, a quotient must be whole too.
        if operation == Binary::Quotient && number_system::<N>() == NumberSystem::Int {
            let (operation, result) = (Binary::Remainder, self.hidden());
            self.wire_primitive(Primitive::Binary { operation, left, right, result });
            let divides = self.needed(guard, &equal(result, 0));
            left = self.stand_in(divides, left, 0);
        }
        [left, right]
    }

    /// Links two kinds of number wherever the guard in force needs it.
    pub(super) fn wire_conversion<From: Convert, To: Convert>(
        &mut self,
        mut input: Cell<From>,
        output: Cell<To>,
    ) {
        let common = |whole| {
            let extent = Extent::exactly(whole, 1);
            To::within(&extent).and(From::within(&extent)).ok()
        };
        if let Some(guard) = self.lowering.guard.filter(|_| !always_converts::<From, To>())
            && let Some(harmless) = common(1).or_else(|| common(0))
        {
            let attempt = |[input]: [Cell<From>; 1], w: &mut Wiring<'_>| {
                let output = w.hidden::<To>();
                w.add(Conversion(input, output));
            };
            let used = self.where_used(guard, Domain::unknown(), |w| {
                Attempt::wire([input], has_single_extent, attempt, guard, w)
            });
            input = self.stand_in(used, input, harmless);
        }
        self.add(Conversion(input, output));
    }

    /// Wires an operation that has no value at all, which is a conflict wherever it is reached.
    pub(crate) fn never_defined(&mut self, cause: Contradiction) {
        match self.lowering.guard {
            Some(guard) => self.clause([!guard]),
            None => self.contradict(cause),
        }
    }

    /// The literal that says whether an operation takes its own operands.
    fn where_used(
        &mut self,
        guard: Literal,
        domain: Domain,
        attempt: impl FnOnce(&mut Self) -> Literal,
    ) -> Literal {
        match domain {
            Domain::Exactly(condition) => self.needed(guard, &condition),
            Domain::AtLeast(condition) => {
                let reasons = vec![guard, literal(&condition, true, self), attempt(self)];
                let used = Literal::new(self.hidden(), true);
                self.disjunction(used, reasons);
                used
            }
        }
    }

    /// The literal of a condition that must hold wherever `guard` does.
    pub(crate) fn needed(&mut self, guard: Literal, condition: &Expr<Bool>) -> Literal {
        let holds = literal(condition, true, self);
        self.clause([!guard, holds]);
        holds
    }

    /// A cell that is `operand` where it is `used`, and `harmless` elsewhere.
    pub(crate) fn stand_in<L: Merge>(
        &mut self,
        used: Literal,
        operand: Cell<L>,
        harmless: impl Operand<L>,
    ) -> Cell<L> {
        let (harmless, stand_in) = (self.lower(&harmless.into_expr()), self.hidden());
        wire_choice(used, [operand, harmless], stand_in, self);
        stand_in
    }
}

/// Whether every value of `From` is one of `To`, going by a fraction and a negative number.
pub(super) fn always_converts<From: Convert, To: Convert>() -> bool {
    let allows = |numerator, denominator| {
        let extent = Extent::exactly(numerator, denominator);
        From::within(&extent).is_err() || To::within(&extent).is_ok()
    };
    allows(1, 2) && allows(-2, 1)
}
