//! The clauses of a program, which queries may add to and retract from.
//!
//! # The logical update view
//!
//! A call sees the clauses that existed when it began. Each change starts a new generation, and a
//! clause knows those of its birth and its death. A retracted clause leaves its predicate's index
//! at once, so new calls never step over it, and waits in a second index for the calls that began
//! earlier. A sweep frees it once none of them is left.

mod index;
mod sweep;
mod symbols;

pub(super) use index::Entry;
use index::Index;
pub(super) use sweep::{Needs, Reader};
pub(super) use symbols::Symbols;

use super::builtin::Builtin;
use super::code::{Code, Filter, Instruction};
use super::term::Term;
use super::word::Word;
use crate::math::hashing::HashMap;

pub(super) type ClauseId = u32;
pub(super) type PredicateId = u32;
pub(super) type Generation = u64;

pub(super) struct Database {
    pub symbols: Symbols,
    pub generation: Generation,
    /// The most registers that any clause needs.
    pub registers: usize,
    /// An estimate of the memory that the clauses take.
    pub bytes: usize,
    clauses: Vec<Clause>,
    unused: Vec<ClauseId>,
    /// Clauses that no new call can reach, and that a sweep has yet to free.
    dead: Vec<ClauseId>,
    predicates: Vec<Predicate>,
    by_functor: HashMap<Word, PredicateId>,
    /// The open queries.
    readers: Vec<Reader>,
    /// How many dead clauses the last sweep had to leave.
    unswept: usize,
}

#[derive(Default)]
pub(super) struct Clause {
    pub code: Code,
    /// Where the clause stands. The code of a query stands nowhere.
    pub member: Option<Member>,
    born: Generation,
    bytes: usize,
}

pub(super) struct Member {
    /// The clause as `retract` matches it.
    pub source: Term,
    predicate: PredicateId,
    rank: i64,
    died: Generation,
}

pub(super) struct Predicate {
    pub functor: Word,
    pub builtin: Option<Builtin>,
    /// Whether it was declared, or ever had a clause. Calling any other is an error.
    pub is_defined: bool,
    /// Its clause, if it has just one.
    pub only: Option<ClauseId>,
    /// The one clause that can match a non-empty list as first argument, if just one can.
    pub only_for_list: Option<ClauseId>,
    live: Index,
    retracted: Index,
    last_retraction: Generation,
}

/// Which end of its predicate a clause joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Front,
    Back,
}

impl Predicate {
    fn find_shortcuts(&mut self) {
        self.only = self.live.only();
        self.only_for_list = self.live.only_for(Filter::LIST);
    }
}

impl Clause {
    pub fn is_alive(&self) -> bool {
        self.member.as_ref().is_some_and(|member| member.died == Generation::MAX)
    }

    #[inline]
    fn is_visible_in(&self, generation: Generation) -> bool {
        self.member.as_ref().is_some_and(|member| (self.born..member.died).contains(&generation))
    }
}

impl Database {
    /// Code that answers the query.
    pub const ANSWER: ClauseId = 0;
    /// Code that pops a frame and returns, for a last call that is not optimised.
    pub const EPILOGUE: ClauseId = 1;

    pub fn new() -> Self {
        let mut database = Database {
            symbols: Symbols::new(),
            generation: 0,
            registers: 2,
            bytes: 0,
            clauses: Vec::new(),
            unused: Vec::new(),
            dead: Vec::new(),
            predicates: Vec::new(),
            by_functor: HashMap::default(),
            readers: Vec::new(),
            unswept: 0,
        };
        let answer = vec![Instruction::Answer];
        for instructions in [answer, vec![Instruction::Deallocate, Instruction::Return]] {
            database.store(Code { instructions: instructions.into(), ..Code::default() }, None);
        }
        database
    }

    #[inline]
    pub fn clause(&self, id: ClauseId) -> &Clause {
        &self.clauses[id as usize]
    }

    #[inline]
    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id as usize]
    }

    pub fn lookup(&self, functor: Word) -> Option<PredicateId> {
        self.by_functor.get(&functor).copied()
    }

    /// The predicate of `functor`, which is entered as undefined if it is new.
    pub fn mention(&mut self, functor: Word) -> PredicateId {
        *self.by_functor.entry(functor).or_insert_with(|| {
            let (name, arity) = functor.as_pair();
            self.symbols.keep_all();
            self.predicates.push(Predicate {
                functor,
                builtin: Builtin::named(self.symbols.text(name), arity),
                is_defined: false,
                only: None,
                only_for_list: None,
                live: Index::default(),
                retracted: Index::default(),
                last_retraction: 0,
            });
            (self.predicates.len() - 1) as PredicateId
        })
    }

    pub fn define(&mut self, functor: Word) -> PredicateId {
        let id = self.mention(functor);
        self.predicates[id as usize].is_defined = true;
        id
    }

    /// The functors of the defined predicates, oldest first.
    pub fn defined(&self) -> impl Iterator<Item = Word> {
        self.predicates.iter().filter(|it| it.is_defined).map(|predicate| predicate.functor)
    }

    /// A functor as `name/arity`.
    pub fn indicator(&self, functor: Word) -> String {
        let (name, arity) = functor.as_pair();
        format!("{}/{arity}", self.symbols.text(name))
    }

    pub fn add(&mut self, functor: Word, code: Code, source: Term, end: End) {
        self.generation += 1;
        self.symbols.keep_all();
        let rank = self.generation.cast_signed() * if end == End::Back { 1 } else { -1 };
        let key = code.filter.first_key();
        let predicate = self.define(functor);
        let member = Member { source, predicate, rank, died: Generation::MAX };
        let clause = self.store(code, Some(member));
        let predicate = &mut self.predicates[predicate as usize];
        predicate.live.insert(Entry { rank, clause }, key);
        predicate.find_shortcuts();
    }

    /// Stores code that belongs to no predicate, and lasts while it is running.
    pub fn add_goal(&mut self, code: Code) -> ClauseId {
        self.generation += 1;
        let id = self.store(code, None);
        self.dead.push(id);
        id
    }

    /// Retracts a clause. False if it has been already.
    pub fn retract(&mut self, id: ClauseId) -> bool {
        let clause = &mut self.clauses[id as usize];
        let Some(member) = clause.member.as_mut().filter(|it| it.died == Generation::MAX) else {
            return false;
        };
        self.generation += 1;
        member.died = self.generation;
        let (entry, key) =
            (Entry { rank: member.rank, clause: id }, clause.code.filter.first_key());
        let predicate = &mut self.predicates[member.predicate as usize];
        predicate.live.remove(entry, key);
        predicate.retracted.insert(entry, key);
        predicate.last_retraction = self.generation;
        predicate.find_shortcuts();
        self.dead.push(id);
        true
    }

    /// The first clause past the rank `after` that a call begun in `generation` sees and accepts.
    #[inline]
    pub fn next_clause(
        &self,
        predicate: &Predicate,
        generation: Generation,
        after: i64,
        key: impl Fn() -> Option<Word>,
        accept: impl Fn(&Filter) -> bool,
    ) -> Option<Entry> {
        let accept = |entry: Entry| {
            let clause = self.clause(entry.clause);
            clause.is_visible_in(generation) && accept(&clause.code.filter)
        };
        let live = predicate.live.find(after, &key, accept);
        if predicate.last_retraction <= generation {
            return live;
        }
        live.into_iter().chain(predicate.retracted.find(after, &key, accept)).min()
    }

    fn store(&mut self, code: Code, member: Option<Member>) -> ClauseId {
        let nodes = member.as_ref().map_or(0, |member| member.source.size());
        let bytes = 2 * size_of::<Clause>()
            + size_of_val(&*code.instructions)
            + 2 * nodes * size_of::<Term>();
        self.bytes += bytes;
        self.registers = self.registers.max(code.registers);
        let id = self.unused.pop().unwrap_or_else(|| {
            self.clauses.push(Clause::default());
            (self.clauses.len() - 1) as ClauseId
        });
        self.clauses[id as usize] = Clause { code, member, born: self.generation, bytes };
        id
    }
}
