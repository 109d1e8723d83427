//! Collects the linear part of an expression, so that it becomes one propagator.

use super::arithmetic::{Arithmetic, has_fractions};
use super::coefficient::Coefficient;
use super::{Expr, Truth};
use crate::math::hashing::HashMap;
use crate::model::wiring::boolean::Literal;
use crate::model::wiring::number::Ratio;
use crate::{
    Binary, Bool, Cell, Comparison, Contradiction, InvalidValue, Linear, Number, Primitive, Wiring,
};

/// A shared sum with more terms than this gets a cell, and is not copied into each of its uses.
const MAX_COPIED_TERMS: usize = 8;

/// Up to this many terms, a scan finds a like term sooner than a hash table does.
const MAX_SCANNED_TERMS: usize = 16;

/// Whole numbers up to here are exact in every lattice.
const MAX_EXACT: u128 = 1 << 53;

/// `sum(coefficient * cell) + constant`.
#[derive(Clone)]
pub(super) struct Form<N: Number> {
    terms: Vec<(Coefficient<N>, Cell<N>)>,
    constant: Coefficient<N>,
}

/// Why the constants of a form could not be worked out.
pub(super) enum Fault {
    Invalid(InvalidValue),
    Contradiction(Contradiction),
}

enum Task<'e, N: Number> {
    /// Add this multiple of the expression to the form in hand.
    Add(&'e Expr<N>, Coefficient<N>),
    /// The form in hand is all of a shared expression: add this multiple of it to the outer form,
    /// and go back to that form's guard.
    Close { shared: &'e Expr<N>, factor: Coefficient<N>, outer: Form<N>, guard: Option<Literal> },
}

impl<N: Number> Form<N> {
    const EMPTY: Self = Self { terms: Vec::new(), constant: Coefficient::ZERO };

    /// Wires `left - right` in `relation` to zero.
    pub fn compare(
        [left, right]: [&Expr<N>; 2],
        relation: Comparison,
        reified: Option<Cell<Bool>>,
        wiring: &mut Wiring<'_>,
    ) {
        let tasks =
            vec![Task::Add(right, Coefficient::MINUS_ONE), Task::Add(left, Coefficient::ONE)];
        let outcome =
            Self::collect(tasks, wiring).and_then(|form| form.wire(relation, reified, wiring));
        outcome.unwrap_or_else(|fault| fault.report(wiring));
    }

    /// Wires `output == linear`, with the output as the last term.
    pub fn define(output: Cell<N>, linear: &Arithmetic<N>, wiring: &mut Wiring<'_>) {
        let mut tasks = Vec::new();
        expand(linear, &Coefficient::ONE, &mut tasks)
            .and_then(|()| Self::collect(tasks, wiring)?.wire_guarded(output, wiring))
            .unwrap_or_else(|fault| fault.report(wiring));
    }

    fn collect(tasks: Vec<Task<'_, N>>, wiring: &mut Wiring<'_>) -> Result<Self, Fault> {
        // A fault leaves tasks undone, among them those that would restore the guard.
        wiring.guarded(wiring.lowering.guard, |w| Self::run(tasks, w))
    }

    fn run(mut tasks: Vec<Task<'_, N>>, wiring: &mut Wiring<'_>) -> Result<Self, Fault> {
        let mut form = Self::EMPTY;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Add(expr, factor) => form.visit(expr, factor, &mut tasks, wiring)?,
                Task::Close { shared, factor, outer, guard } => {
                    let inner = std::mem::replace(&mut form, outer).merged()?.shortened(wiring)?;
                    form.add_multiple(&inner, &factor)?;
                    let own = std::mem::replace(&mut wiring.lowering.guard, guard);
                    wiring.share(shared, inner, own);
                }
            }
        }
        form.merged()
    }

    fn visit<'e>(
        &mut self,
        expr: &'e Expr<N>,
        factor: Coefficient<N>,
        tasks: &mut Vec<Task<'e, N>>,
        wiring: &mut Wiring<'_>,
    ) -> Result<(), Fault> {
        if let Some(constant) = expr.as_constant() {
            self.constant = self.constant.plus(&factor.times(&Coefficient::of(constant)?)?)?;
            return Ok(());
        }
        let Some(linear) = expr.as_operation().filter(|node| Arithmetic::is_linear(node)) else {
            // Even under a factor of zero, as `0*(1/x)` still needs `x != 0`.
            self.terms.push((factor, wiring.lower(expr)));
            return Ok(());
        };
        if !expr.is_shared() {
            return expand(linear, &factor, tasks);
        }
        if let Some(known) = wiring.reuse::<N, Self>(expr) {
            return self.add_multiple(&known, &factor);
        }
        let outer = std::mem::replace(self, Self::EMPTY);
        tasks.push(Task::Close { shared: expr, factor, outer, guard: wiring.lowering.guard });
        wiring.lowering.guard = wiring.guard_to_share(expr);
        expand(linear, &Coefficient::ONE, tasks)
    }

    fn add_multiple(&mut self, other: &Self, factor: &Coefficient<N>) -> Result<(), Fault> {
        for (coefficient, cell) in &other.terms {
            self.terms.push((factor.times(coefficient)?, *cell));
        }
        self.constant = self.constant.plus(&factor.times(&other.constant)?)?;
        Ok(())
    }

    fn scaled(&self, factor: Ratio) -> Result<Self, Fault> {
        let mut scaled = Self::EMPTY;
        scaled.add_multiple(self, &Coefficient::Exact(factor))?;
        Ok(scaled)
    }

    /// Adds like terms together, and drops those that cancel.
    fn merged(self) -> Result<Self, Fault> {
        let is_long = self.terms.len() > MAX_SCANNED_TERMS;
        let mut places = HashMap::default();
        let mut terms: Vec<(Coefficient<N>, Cell<N>)> = Vec::with_capacity(self.terms.len());
        for (coefficient, cell) in self.terms {
            let place = if is_long {
                *places.entry(cell).or_insert(terms.len())
            } else {
                terms.iter().position(|term| term.1 == cell).unwrap_or(terms.len())
            };
            match terms.get_mut(place) {
                Some((total, _)) => *total = total.plus(&coefficient)?,
                None => terms.push((coefficient, cell)),
            }
        }
        terms.retain(|(coefficient, _)| coefficient.exact() != Some(Ratio::ZERO));
        Ok(Self { terms, ..self })
    }

    /// An equal form that is cheap to copy.
    fn shortened(self, wiring: &mut Wiring<'_>) -> Result<Self, Fault> {
        if self.terms.len() <= MAX_COPIED_TERMS {
            return Ok(self);
        }
        // A cell of whole numbers must not force a sum of fractions to be whole.
        let scale = self.denominator().filter(|_| !has_fractions::<N>()).unwrap_or(Ratio::ONE);
        let cell = wiring.hidden();
        self.scaled(scale)?.wire_into(cell, wiring)?;
        let coefficient = Coefficient::Exact(scale.reciprocal().unwrap_or(Ratio::ONE));
        Ok(Self { terms: vec![(coefficient, cell)], ..Self::EMPTY })
    }

    fn exact_parts(&self) -> impl Iterator<Item = Ratio> {
        let coefficients = self.terms.iter().map(|(coefficient, _)| coefficient);
        coefficients.chain([&self.constant]).filter_map(Coefficient::exact)
    }

    /// The least factor that makes the exact parts whole.
    fn denominator(&self) -> Option<Ratio> {
        Ratio::new(self.exact_parts().try_fold(1, |all, part| part.common_denominator(all))?, 1)
    }

    /// As `wire_into`, but a sum of fractions need only be whole where the guard in force holds.
    fn wire_guarded(self, output: Cell<N>, wiring: &mut Wiring<'_>) -> Result<(), Fault> {
        let denominator = wiring.lowering.guard.and_then(|_| self.denominator());
        let Some(scale) = denominator.filter(|&it| it != Ratio::ONE && !has_fractions::<N>())
        else {
            return self.wire_into(output, wiring);
        };
        let (dividend, divisor) = (wiring.hidden(), wiring.lower(&Expr::constant(scale)));
        self.scaled(scale)?.wire_into(dividend, wiring)?;
        let operation = Binary::Quotient;
        let [left, right] = wiring.safe_operands(operation, [dividend, divisor]);
        wiring.wire_primitive(Primitive::Binary { operation, left, right, result: output });
        Ok(())
    }

    fn wire_into(mut self, output: Cell<N>, wiring: &mut Wiring<'_>) -> Result<(), Fault> {
        self.terms.push((Coefficient::MINUS_ONE, output));
        self.merged()?.wire(Comparison::Equal, None, wiring)
    }

    fn wire(
        self,
        relation: Comparison,
        reified: Option<Cell<Bool>>,
        wiring: &mut Wiring<'_>,
    ) -> Result<(), Fault> {
        if let (Some(constant), []) = (self.constant.exact(), self.terms.as_slice()) {
            let holds = relation.accepts(constant.numerator().cmp(&0));
            reified.map_or(Truth::True, Truth::Cell).fix(holds, wiring);
            return Ok(());
        }
        let is_small = |form: &Self| {
            form.exact_parts().all(|part| part.numerator().unsigned_abs() <= MAX_EXACT)
        };
        let whole = (self.denominator().filter(|&scale| scale != Ratio::ONE))
            .and_then(|scale| self.scaled(scale).ok())
            .filter(|whole| is_small(whole) || !has_fractions::<N>());
        let mut form = whole.unwrap_or(self);
        // Moved across the relation, the least whole number has a size that is too large.
        let mut constant = form.constant.content();
        if constant.is_err()
            && let Ok(content) = form.constant.negated()?.content()
        {
            let cell = wiring.lower(&Expr::of(content));
            form.terms.insert(0, (Coefficient::MINUS_ONE, cell));
            constant = Coefficient::ZERO.content();
        }
        let terms =
            form.terms.iter().map(|(coefficient, cell)| Ok((coefficient.content()?, *cell)));
        let linear = Linear {
            terms: terms.collect::<Result<_, Fault>>()?,
            units: form.terms.iter().map(|(coefficient, _)| coefficient.unit()).collect(),
            constant: constant?,
            relation,
            reified,
        };
        wiring.wire_primitive(Primitive::Linear(linear));
        Ok(())
    }
}

impl Wiring<'_> {
    /// A cell and a whole number that add up to `expr`, with no new cell for `q + 3`.
    pub(crate) fn offset_for<N: Number>(&mut self, expr: &Expr<N>) -> (Cell<N>, i64) {
        let outcome =
            Form::collect(vec![Task::Add(expr, Coefficient::ONE)], self).and_then(|form| {
                let offset = form.constant.exact().and_then(Ratio::as_integer).map(i64::try_from);
                if let ([(Coefficient::Exact(Ratio::ONE), cell)], Some(Ok(offset))) =
                    (form.terms.as_slice(), offset)
                {
                    return Ok((*cell, offset));
                }
                let cell = self.hidden();
                form.wire_into(cell, self).map(|()| (cell, 0))
            });
        outcome.unwrap_or_else(|fault| {
            fault.report(self);
            (self.hidden(), 0)
        })
    }
}

/// Queues the operands of a linear node, so that the leftmost is met first.
fn expand<'e, N: Number>(
    linear: &'e Arithmetic<N>,
    factor: &Coefficient<N>,
    tasks: &mut Vec<Task<'e, N>>,
) -> Result<(), Fault> {
    match linear {
        Arithmetic::Sum(terms) => {
            tasks.extend(terms.iter().rev().map(|term| Task::Add(term, factor.clone())));
        }
        Arithmetic::Difference(left, right) => {
            tasks.extend([Task::Add(right, factor.negated()?), Task::Add(left, factor.clone())]);
        }
        Arithmetic::Scaled(scale, operand) => {
            tasks.push(Task::Add(operand, factor.times(&Coefficient::of(scale)?)?));
        }
        Arithmetic::Unary(..) | Arithmetic::Binary(..) => unreachable!("the node is linear"),
    }
    Ok(())
}

impl Fault {
    fn report(self, wiring: &mut Wiring<'_>) {
        match self {
            Fault::Invalid(cause) => wiring.fail(cause),
            Fault::Contradiction(cause) => wiring.contradict(cause),
        }
    }
}

impl From<InvalidValue> for Fault {
    fn from(cause: InvalidValue) -> Self {
        Fault::Invalid(cause)
    }
}

impl From<Contradiction> for Fault {
    fn from(cause: Contradiction) -> Self {
        Fault::Contradiction(cause)
    }
}
