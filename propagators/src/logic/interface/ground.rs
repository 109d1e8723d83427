//! Arithmetic on known numbers, which builds and binds nothing.
//!
//! Every function here gives `None` when it cannot tell: for an unknown, and also for an undefined
//! operation or an operand that is no number, which the general path then reports.

use smallvec::SmallVec;

use super::Interface;
use crate::logic::code::{Comparison, Operand, Step};
use crate::logic::number::{Number, on_integers};
use crate::logic::word::{Tag, Word};

impl Interface {
    /// The value of a resolved word, if it is a number that is known with little work.
    #[inline]
    pub fn known(&self, word: Word) -> Option<Number> {
        self.heap.number(word).or_else(|| self.known_through_unknowns(word))
    }

    fn known_through_unknowns(&self, word: Word) -> Option<Number> {
        let value = |unknown: usize| match self.heap.words[unknown] {
            cell if cell.is(Tag::Cell) => self.solver.value(cell.payload()),
            other => self.heap.number(other),
        };
        match word.tag() {
            Tag::Unknown => value(word.payload()),
            Tag::Linear => {
                let (constant, mut terms) = self.linear(word);
                terms.try_fold(constant, |sum, (coefficient, unknown)| {
                    sum.plus(coefficient.times(value(unknown)?).ok()?).ok()
                })
            }
            _ => None,
        }
    }

    /// The value of an expression whose operands `peek` finds.
    #[inline(always)]
    pub fn ground(&self, steps: &[Step], peek: impl Fn(Operand) -> Option<Word>) -> Option<Number> {
        self.small(steps, &peek).map(Number::Integer).or_else(|| self.run_postfix(steps, &peek))
    }

    /// Whether a comparison holds.
    #[inline(always)]
    pub fn decide(
        &self,
        Comparison { left, relation, right }: &Comparison,
        peek: impl Fn(Operand) -> Option<Word>,
    ) -> Option<bool> {
        // The right side may read a variable that the left is first to use, so the left goes first.
        let small = self.small(left, &peek).and_then(|it| Some(it.cmp(&self.small(right, &peek)?)));
        let order = match small {
            Some(order) => order,
            None => self.run_postfix(left, &peek)?.order(self.run_postfix(right, &peek)?).ok()?,
        };
        Some(relation.holds(order))
    }

    /// The value in the usual case: one small integer, or one operation on two.
    #[inline(always)]
    fn small(&self, steps: &[Step], peek: &impl Fn(Operand) -> Option<Word>) -> Option<i64> {
        match steps {
            [only] => self.integer(only, peek),
            [left, right, Step::Apply(operator)] => {
                on_integers(*operator, self.integer(left, peek)?, self.integer(right, peek)?)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn integer(&self, step: &Step, peek: &impl Fn(Operand) -> Option<Word>) -> Option<i64> {
        match *step {
            Step::Number(Number::Integer(value)) => Some(value),
            Step::Load(operand) => {
                let word = self.heap.resolve(peek(operand)?);
                word.is(Tag::Integer).then(|| word.as_integer())
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn run_postfix(
        &self,
        steps: &[Step],
        peek: &impl Fn(Operand) -> Option<Word>,
    ) -> Option<Number> {
        let mut stack = SmallVec::<[Number; 8]>::new();
        for step in steps {
            let value = match *step {
                Step::Number(number) => number,
                Step::Load(operand) => self.known(self.heap.resolve(peek(operand)?))?,
                Step::Apply(operator) => {
                    let right = if operator.arity() == 2 { stack.pop()? } else { Number::ZERO };
                    Number::apply(operator, stack.pop()?, right).ok()?
                }
            };
            stack.push(value);
        }
        stack.pop()
    }
}
