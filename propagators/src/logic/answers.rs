//! A running query: drives the engine, serves its pauses, and holds it to its limits.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use super::answer::{self, Answer};
use super::database::Reader;
use super::engine::{Machine, Pause};
use super::limits::{DEFAULT_BYTES, DEFAULT_STEPS, Statistics};
use super::program::Shared;
use super::term::{Node, Term};
use super::word::Word;
use super::{compile, fault};
use crate::Error;
use crate::math::hashing::HashSet;

/// The answers to a query, in Prolog's order. Nothing runs until one is asked for.
///
/// An error is the last item: a limit, arithmetic on something that is no number, or a call of a
/// predicate that does not exist.
///
/// ```
/// use propagators::{ErrorKind, query, rules};
///
/// let program = rules! {
///     natural(0);
///     natural(N + 1) :- natural(N);
/// };
/// let firsts = query!(program, natural(N)).take(3).map(|answer| answer?.get("N"));
/// assert_eq!(firsts.collect::<Result<Vec<u8>, _>>()?, [0, 1, 2]);
///
/// let mut endless = query!(program, natural(-1)).step_limit(10_000);
/// assert_eq!(endless.next().unwrap().unwrap_err().kind(), ErrorKind::Limit);
/// # Ok::<(), propagators::Error>(())
/// ```
#[must_use = "a query does nothing until its answers are asked for"]
pub struct Answers {
    database: Shared,
    reader: Reader,
    state: State,
    machine: Box<Machine>,
    /// The variables that answers show.
    variables: Vec<(Arc<str>, Word)>,
    step_limit: u64,
    memory_limit: usize,
    /// The steps towards the next answer, with the fuel that is not yet spent.
    steps: u64,
    /// The size of the program when the query began, so that only what it asserts counts.
    program_bytes: usize,
}

enum State {
    Unstarted(Result<Term, Error>),
    Running,
    Finished,
}

/// The steps between two looks at the limits.
const FUEL: u64 = 1024;

/// What compiling a clause costs in steps, beside one for each of its parts.
const COMPILE_STEPS: usize = 50;

impl Answers {
    pub(super) fn new(database: Shared, goal: Result<Term, Error>) -> Self {
        Answers {
            database,
            reader: Reader::default(),
            state: State::Unstarted(goal),
            machine: Box::new(Machine::new()),
            variables: Vec::new(),
            step_limit: DEFAULT_STEPS,
            memory_limit: DEFAULT_BYTES,
            steps: 0,
            program_bytes: 0,
        }
    }

    /// Sets the steps that the search for each answer may take; 50,000,000 by default.
    ///
    /// A step is a call, a backtrack, or the like amount of other work.
    pub fn step_limit(mut self, steps: u64) -> Self {
        self.step_limit = steps;
        self
    }

    /// Sets the bytes of terms, stacks, constraints and asserted clauses that the query may hold;
    /// 256 MiB by default.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    pub(super) fn turn_off_optimisations(&mut self) {
        self.machine.is_optimised = false;
    }

    /// The work done so far.
    #[must_use]
    pub fn statistics(&self) -> Statistics {
        self.machine.interface.solver.count_into(self.machine.statistics)
    }

    fn start(&mut self, goal: &Term) -> Result<(), Error> {
        {
            let mut database = self.database.write();
            database.open_query(&self.reader);
            self.program_bytes = database.bytes;
        }
        self.machine.interface.fuel = FUEL.cast_signed();
        compile::check(goal)?;
        let mut seen = HashSet::default();
        let names = goal.walk().filter_map(|part| match &part.0 {
            Node::Variable(name) if !name.starts_with('_') && seen.insert(name) => Some(name),
            _ => None,
        });
        self.variables = names.map(|name| (Arc::clone(name), self.machine.new_root())).collect();
        let (parameters, arguments): (Vec<_>, Vec<_>) = self
            .variables
            .iter()
            .map(|(name, word)| (Term::variable(Arc::clone(name)), *word))
            .unzip();
        self.enter(goal, &parameters, &arguments)
    }

    fn enter(&mut self, goal: &Term, parameters: &[Term], arguments: &[Word]) -> Result<(), Error> {
        let mut database = self.database.write();
        let code = compile::goal(&mut database, parameters, goal)?;
        self.machine.enter(database.add_goal(code), arguments);
        self.reader.looks_at(&database);
        Ok(())
    }

    fn search(&mut self) -> Result<Option<Answer>, Error> {
        // Fuel carries over, so that a run of quick answers still has its garbage collected.
        self.steps = self.machine.interface.fuel.max(0).cast_unsigned().min(self.step_limit);
        self.machine.interface.fuel = self.steps.cast_signed();
        loop {
            let pause = {
                let database = self.database.read();
                self.reader.looks_at(&database);
                self.machine.run(&database)?
            };
            match pause {
                Pause::Answer => {
                    self.machine.measure();
                    let symbols = &self.database.read().symbols;
                    let answer =
                        answer::read(&mut self.machine.interface, symbols, &self.variables);
                    if let Some(answer) = fault::caught(answer)? {
                        return Ok(Some(answer));
                    }
                }
                Pause::Exhausted => return Ok(None),
                Pause::Refuel => self.refuel()?,
                Pause::Assert(clause, end) => {
                    self.machine.interface.fuel -= (COMPILE_STEPS + clause.size()) as i64;
                    compile::add_clause(&mut self.database.write(), clause, end)?;
                }
                Pause::Retract(clause) => {
                    if !self.database.write().retract(clause) {
                        self.machine.fail();
                    }
                }
                Pause::Compile { goal, parameters, arguments } => {
                    self.machine.interface.fuel -= (COMPILE_STEPS + goal.size()) as i64;
                    self.enter(&goal, &parameters, &arguments)?;
                }
            }
        }
    }

    /// Collects garbage, checks the limits, and gives the machine more steps if it may have them.
    fn refuel(&mut self) -> Result<(), Error> {
        let overdraft = self.machine.interface.fuel.min(0).unsigned_abs();
        self.steps = self.steps.saturating_add(overdraft);
        let Some(left) = self.step_limit.checked_sub(self.steps) else {
            return Err(
                self.gave_up(&format!("{} steps for one answer", self.step_limit), "step_limit")
            );
        };
        self.steps += left.min(FUEL);
        self.machine.interface.fuel = left.min(FUEL).cast_signed();

        self.sweep();
        let (asserted, arity) = {
            let database = self.database.read();
            let arity = self.machine.callee().map(|it| database.predicate(it).functor.arity());
            (database.bytes.saturating_sub(self.program_bytes), arity)
        };
        let is_over = self.machine.measure() + asserted > self.memory_limit;
        self.machine.collect_if_due(arity, is_over)?;
        // Going on with little room would mean collecting again and again.
        if is_over && self.machine.measure() + asserted > self.memory_limit / 8 * 7 {
            return Err(
                self.gave_up(&format!("{} bytes of memory", self.memory_limit), "memory_limit")
            );
        }
        Ok(())
    }

    fn sweep(&mut self) {
        if self.database.read().is_sweep_due(self.machine.stack_words() / 16) {
            let needs = self.machine.needs();
            self.database.write().sweep(&self.reader, &needs);
        }
    }

    fn gave_up(&self, limit: &str, setting: &str) -> Error {
        let database = self.database.read();
        let place =
            self.machine.whereabouts(&database).map(|it| format!(" in {}", database.indicator(it)));
        let place = place.unwrap_or_default();
        fault::limit(format!(
            "gave up{place} at the limit of {limit}; if this would end, raise `Answers::{setting}`"
        ))
    }

    /// Gives back all that the query holds but its counters.
    fn finish(&mut self) {
        if matches!(std::mem::replace(&mut self.state, State::Finished), State::Running) {
            self.machine.measure();
            let statistics = self.statistics();
            *self.machine = Machine::new();
            self.machine.statistics = statistics;
            self.database.write().close_query(&self.reader);
        }
    }
}

impl Iterator for Answers {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let started = match std::mem::replace(&mut self.state, State::Finished) {
            State::Finished => return None,
            State::Unstarted(Err(flaw)) => return Some(Err(flaw)),
            State::Unstarted(Ok(goal)) => self.start(&goal),
            State::Running => Ok(()),
        };
        self.state = State::Running;
        let outcome = started.and_then(|()| self.search()).transpose();
        if !matches!(outcome, Some(Ok(_))) {
            self.finish();
        }
        outcome
    }
}

impl FusedIterator for Answers {}

impl Drop for Answers {
    fn drop(&mut self) {
        self.finish();
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Answers")
            .field("statistics", &self.statistics())
            .finish_non_exhaustive()
    }
}
