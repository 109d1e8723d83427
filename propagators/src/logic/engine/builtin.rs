//! The built-in predicates, and the collections of `findall`.

use super::select::Purpose;
use super::{Machine, Next, Pause};
use crate::logic::builtin::Builtin;
use crate::logic::code::Operand;
use crate::logic::database::{ClauseId, Database, PredicateId, Symbols};
use crate::logic::fault::{self, Stop};
use crate::logic::operator::{Operator, control};
use crate::logic::term::Term;
use crate::logic::word::{Tag, Word};
use crate::math::hashing::HashMap;

impl Machine {
    /// Runs a built-in predicate on the registers, and sets what comes next.
    #[inline(never)]
    pub(super) fn builtin(
        &mut self,
        database: &Database,
        predicate: PredicateId,
    ) -> Result<Option<Pause>, Stop> {
        self.next = Next::Resume(self.continuation);
        let predicate = database.predicate(predicate);
        let first = self.interface.heap.resolve(self.registers[0]);
        let holds = match predicate.builtin.ok_or(Stop::Fail)? {
            Builtin::Var => self.is_open(first)?,
            Builtin::NonVar => !self.is_open(first)?,
            Builtin::Number => first.is_numeric() && !self.is_open(first)?,
            Builtin::Atom => first.is(Tag::Atom),
            Builtin::String => first.is(Tag::Text),
            Builtin::Assert(end) => {
                let clause = self.interface.detach(&database.symbols, first, "assert")?;
                return Ok(Some(Pause::Assert(clause, end)));
            }
            Builtin::Retract => return self.retract(database, first).map(Some),
            Builtin::Call => return self.call_term(database, first, predicate.functor.arity()),
        };
        Stop::unless(holds).map(|()| None)
    }

    /// Whether a resolved word is a variable, or a number that is not known.
    fn is_open(&mut self, word: Word) -> Result<bool, Stop> {
        Ok(word.is(Tag::Reference)
            || word.is_numeric() && self.interface.read(word)?.as_constant().is_none())
    }

    /// The functor and the arguments of a resolved word that must be a goal.
    fn goal_parts(&mut self, database: &Database, word: Word) -> Result<(Word, Vec<Word>), Stop> {
        match self.interface.heap.callable(word) {
            Some((functor, arguments)) => Ok((functor, arguments.to_vec())),
            None => Err(fault::not_a_goal(&self.interface.excerpt(&database.symbols, word)).into()),
        }
    }

    fn retract(&mut self, database: &Database, clause: Word) -> Result<Pause, Stop> {
        let (head, body) = match self.interface.heap.callable(clause) {
            Some((functor, &[head, body])) if functor == Word::functor(Symbols::RULE, 2) => {
                (self.interface.heap.resolve(head), body)
            }
            _ => (clause, Word::new(Tag::Atom, Symbols::TRUE as usize)),
        };
        let (functor, mut arguments) = self.goal_parts(database, head)?;
        let predicate = database.lookup(functor).ok_or(Stop::Fail)?;
        arguments.extend([head, body]);
        self.load_arguments(&arguments);
        let clause = self.first_clause(database, predicate, Purpose::Retract)?;
        self.retract_if_matching(database, predicate, clause)
    }

    pub(super) fn retract_if_matching(
        &mut self,
        database: &Database,
        predicate: PredicateId,
        id: ClauseId,
    ) -> Result<Pause, Stop> {
        let clause = database.clause(id);
        let source =
            &clause.member.as_ref().filter(|_| clause.is_alive()).ok_or(Stop::Fail)?.source;
        let rule = match source.as_rule() {
            Some(_) => source.clone(),
            None => Term::compound(control::RULE, [source.clone(), Term::atom(control::TRUE)]),
        };
        let rule = self.interface.import(&database.symbols, &rule);
        let arity = database.predicate(predicate).functor.arity();
        let (head, body) = (self.registers[arity], self.registers[arity + 1]);
        let pattern = [Word::functor(Symbols::RULE, 2), head, body];
        let pattern = self.interface.heap.push(Tag::Structure, &pattern);
        self.interface.unify(rule, pattern)?;
        self.interface.check_differences()?;
        self.next = Next::Resume(self.continuation);
        Ok(Pause::Retract(id))
    }

    /// Calls `goal` with the rest of the `count` registers as further arguments.
    fn call_term(
        &mut self,
        database: &Database,
        goal: Word,
        count: usize,
    ) -> Result<Option<Pause>, Stop> {
        let (functor, mut arguments) = self.goal_parts(database, goal)?;
        arguments.extend_from_slice(&self.registers[1..count]);
        let functor = Word::functor(functor.as_pair().0, arguments.len());
        let heap = &self.interface.heap;
        // Arithmetic stands unevaluated in the body of a rule that was data.
        let is_arithmetic = |&argument: &Word| {
            heap.callable(heap.resolve(argument)).is_some_and(|(functor, operands)| {
                Operator::named(database.symbols.text(functor.as_pair().0), operands.len())
                    .is_some()
            })
        };
        if let Some(predicate) = database.lookup(functor)
            && !arguments.iter().any(is_arithmetic)
        {
            self.load_arguments(&arguments);
            self.interface.fuel -= 1;
            self.next = Next::Call(predicate);
            return Ok(None);
        }

        let goal = match arguments[..] {
            [] => goal,
            _ => self.interface.heap.push(Tag::Structure, &[&[functor], &arguments[..]].concat()),
        };
        let (mut parameters, mut arguments, mut names) =
            (Vec::new(), Vec::new(), HashMap::default());
        let goal = self.interface.export(&database.symbols, goal, |word, _| {
            let name = names.entry(word).or_insert_with(|| {
                let name = Term::variable(format!("_{}", arguments.len()));
                arguments.push(word);
                parameters.push(name.clone());
                name
            });
            Ok(name.clone())
        })?;
        Ok(Some(Pause::Compile { goal, parameters, arguments }))
    }

    #[inline(never)]
    pub(super) fn add_to_bag(
        &mut self,
        database: &Database,
        template: Operand,
    ) -> Result<(), Stop> {
        self.interface.check_differences()?;
        let word = self.fetch(template);
        let term = self.interface.detach(&database.symbols, word, "findall")?;
        self.bagged_nodes += term.size();
        if let Some(bag) = self.bags.last_mut() {
            bag.push(term);
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn close_bag(&mut self, database: &Database, list: Operand) -> Result<(), Stop> {
        let mut found = Word::NIL;
        for term in self.bags.pop().unwrap_or_default().into_iter().rev() {
            self.bagged_nodes -= term.size();
            let item = self.interface.import(&database.symbols, &term);
            found = self.interface.heap.push(Tag::List, &[item, found]);
        }
        self.meet(list, found)
    }
}
