//! The interface between unification and the solver.
//!
//! Arithmetic is never built as a term. Ground arithmetic gives a number, and linear arithmetic a
//! linear form over *unknowns*: variables that are known to stand for numbers. An equation is
//! *simple* when it has one unknown, or a lone unknown on one side, and the solver has not met that
//! unknown; the interface then binds it. Other equations, inequalities, and operations that are not
//! linear go to the solver.

mod copy;
mod difference;
mod ground;
mod unify;
mod unknown;

pub(super) use copy::Open;

use super::fault::Stop;
use super::form::Form;
use super::heap::Heap;
use super::number::Number;
use super::operator::{Operator, Relation};
use super::solver::{Constraint, Solver};
use super::word::{Tag, Word};

/// The bindings and constraints of one query. Its forms number an unknown by its heap address.
pub(super) struct Interface {
    pub heap: Heap,
    pub solver: Solver,
    /// The steps left before the engine next looks at its limits.
    pub fuel: i64,
    /// Pairs that wait to be unified, kept for its capacity.
    pairs: Vec<(Word, Word)>,
}

/// What a constraint costs in steps when it reaches the solver.
const SOLVER_STEPS: i64 = 32;

impl Interface {
    pub fn new() -> Self {
        let mut heap = Heap::default();
        // The list of delayed differences.
        heap.words.push(Word::NIL);
        Interface { heap, solver: Solver::default(), fuel: 0, pairs: Vec::new() }
    }

    /// Applies one step of an expression to the forms on `stack`.
    pub fn operate(&mut self, operator: Operator, stack: &mut Vec<Form>) -> Result<(), Stop> {
        let mut pop = || stack.pop().unwrap_or(Form::constant(Number::ZERO));
        let right = if operator.arity() == 2 { pop() } else { Form::constant(Number::ZERO) };
        let left = pop();
        stack.push(match Form::apply(operator, &left, &right)? {
            Some(linear) => linear,
            None => {
                let (unknown, result) = self.new_solver_unknown();
                let operands = [self.for_solver(&left)?, self.for_solver(&right)?];
                self.post(Constraint::Delayed { operator, operands, result })?;
                Form::unknown(unknown)
            }
        });
        Ok(())
    }

    /// Requires `left` to stand in `relation` to `right`.
    pub fn relate(&mut self, left: &Form, relation: Relation, right: &Form) -> Result<(), Stop> {
        let difference = left.clone().minus(right)?;
        match (&difference.terms[..], relation) {
            ([], _) => return Stop::unless(relation.holds(left.constant.order(right.constant)?)),
            (&[(unknown, _)], Relation::Equal) if self.is_free(unknown) => {
                return self.bind_unknown(unknown, &difference.solved_for(unknown)?);
            }
            (_, Relation::Equal) => {
                for (side, other) in [(left, right), (right, left)] {
                    if let Some(unknown) = side.as_unknown()
                        && self.is_free(unknown)
                        && other.coefficient(unknown).is_none()
                    {
                        return self.bind_unknown(unknown, other);
                    }
                }
            }
            _ => {}
        }
        let difference = self.for_solver(&difference)?;
        self.post(Constraint::linear(difference, relation)?)
    }

    /// Unifies a term with the value of arithmetic.
    pub fn equate(&mut self, word: Word, value: &Form) -> Result<(), Stop> {
        let word = self.heap.resolve(word);
        if word.is(Tag::Reference) {
            let value = self.write(value)?;
            self.heap.set(word.payload(), value);
            return Ok(());
        }
        Stop::unless(word.is_numeric())?;
        let form = self.read(word)?;
        self.relate(&form, Relation::Equal, value)
    }

    fn post(&mut self, constraint: Constraint) -> Result<(), Stop> {
        self.fuel -= SOLVER_STEPS;
        self.solver.post(constraint)
    }
}
