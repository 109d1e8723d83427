//! What can be told of a clause from a call's arguments alone.

use super::functor;
use super::goal::Goal;
use super::terms::{constant, postfix};
use crate::logic::code::{Comparison, Filter, Operand, Step};
use crate::logic::database::Database;
use crate::logic::operator::Relation;
use crate::logic::term::{Node, Term};
use crate::logic::word::Word;
use crate::math::hashing::HashMap;

pub(super) fn of(database: &mut Database, head: &[Term], body: &Goal<'_>) -> Filter {
    let mut registers = HashMap::default();
    for (register, argument) in (0..).zip(head) {
        if let Node::Variable(name) = &argument.0 {
            registers.entry(&**name).or_insert(Operand::Register(register));
        }
    }
    registers.remove(crate::logic::term::ANONYMOUS);
    let expression = |term| postfix(term, |name| registers.get(name).copied()).ok();

    let (mut keys, mut guards) = (Vec::new(), Vec::new());
    for (register, argument) in (0..).zip(head) {
        if let Some(key) = key(database, argument) {
            keys.push((register, key));
        } else if let (false, Some(right)) = (argument.is_variable(), expression(argument)) {
            let left = Box::new([Step::Load(Operand::Register(register))]);
            guards.push(Comparison { left, relation: Relation::Equal, right });
        }
    }

    let goals = match body {
        Goal::And(goals) => goals,
        single => std::slice::from_ref(single),
    };
    // Relations commute and have no side effects, so any of those in front may be tried first.
    for goal in goals {
        let &Goal::Relate(left, relation, right) = goal else { break };
        if let (Some(left), Some(right)) = (expression(left), expression(right)) {
            guards.push(Comparison { left, relation, right });
        }
    }
    Filter { keys: keys.into(), guards: guards.into() }
}

fn key(database: &mut Database, term: &Term) -> Option<Word> {
    match &term.0 {
        Node::List(_) => Some(Filter::LIST),
        Node::Compound(name, parts) if term.operator().is_none() => {
            Some(functor(database, name, parts.terms.len()))
        }
        _ => constant(&database.symbols, term),
    }
}
