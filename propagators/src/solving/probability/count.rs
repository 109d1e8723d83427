//! The walk through the worlds.

use super::MOST_REMEMBERED;
use super::divide::{Component, Divider};
use super::draw::Lottery;
use super::node::{Node, Purpose};
use super::order::sweep;
use super::tally::{Answer, Tally};
use crate::kernel::{Kernel, Rule, SourceId};
use crate::math::hashing::HashMap;
use crate::solving::probing::Trial;
use crate::solving::search::divisible;
use crate::{Cell, Error, ErrorKind, Split};

/// How many cells that are not drawn may be narrowed inside each other, beyond one for each cell.
const DEEPEST_WITNESS: usize = 100_000;

/// One case of a node: the product so far, and the components that are yet to be multiplied in.
struct Case {
    product: Tally,
    components: Vec<Component>,
}

struct Count<'k, L> {
    trial: Trial<'k>,
    divider: Divider,
    query: Cell<L>,
    /// The distinct values of the query, in the order in which they were met.
    values: Vec<L>,
    /// The nodes under way, outermost first, each with the case that it is a factor of.
    path: Vec<(Node, Case)>,
    guesses_under_way: usize,
    memory: HashMap<u128, Tally>,
    remembered: usize,
}

/// The tally of all the worlds, and the values that its answers stand for. The caller rolls back.
pub(super) fn count<L: Split>(
    kernel: &mut Kernel,
    query: Cell<L>,
) -> Result<(Tally, Vec<L>), Error> {
    let budget = kernel.limits.counting;
    let mut trial = Trial::new(kernel, budget);
    let mut lattices = vec![divisible::<L>()];
    let mut note = |rule: &Rule| {
        rule.downcast::<Lottery>().map(|lottery| lattices.push(lottery.lattice)).is_some()
    };
    trial.kernel.sources().for_each(|source| _ = note(trial.kernel.rule(source)));
    trial.survey(usize::MAX, &mut note)?;
    lattices.into_iter().for_each(|lattice| trial.learn_of(lattice));

    let mut count = Count {
        trial,
        divider: Divider::default(),
        query,
        values: Vec::new(),
        path: Vec::new(),
        guesses_under_way: 0,
        memory: HashMap::default(),
        remembered: 0,
    };
    Ok((count.run()?, count.values))
}

impl<L: Split> Count<'_, L> {
    fn run(&mut self) -> Result<Tally, Error> {
        let mut case = self.case(sweep(&self.trial).into_iter(), true);
        loop {
            self.check_budget()?;
            let mut top =
                if let Some(component) = case.components.pop_if(|_| !case.product.is_zero()) {
                    if let Some(tally) = self.memory.get(&component.fingerprint) {
                        self.trial.charge(tally.shares.len());
                        case.product.multiply(tally);
                        continue;
                    }
                    match Node::open(&mut self.trial, component, self.query.id()) {
                        Ok(node) => {
                            self.check_depth(&node)?;
                            self.guesses_under_way += usize::from(node.purpose == Purpose::Guess);
                            (node, case)
                        }
                        Err(tally) => {
                            case.product.multiply(&tally);
                            continue;
                        }
                    }
                } else if let Some((mut node, outer)) = self.path.pop() {
                    self.divider.forget(&self.trial, &node.savepoint);
                    self.trial.kernel.rewind(&node.savepoint);
                    node.take(case.product, &self.trial)?;
                    (node, outer)
                } else {
                    return Ok(case.product);
                };
            case = match self.next_case(&mut top.0)? {
                Some(inner) => {
                    self.path.push(top);
                    inner
                }
                None => self.close(top)?,
            };
        }
    }

    /// Makes the next move of `node` that propagation does not refute.
    fn next_case(&mut self, node: &mut Node) -> Result<Option<Case>, Error> {
        for step in &mut node.moves {
            let is_possible = match node.purpose {
                // A guess that overflows is only a bad guess.
                Purpose::Guess => self.trial.offer(node.cell, &step),
                _ => self.trial.make(node.cell, &step, &node.savepoint)?,
            };
            if is_possible {
                self.divider.forget(&self.trial, &node.savepoint);
                // What has just been wired comes first, as it is next to what has been decided.
                let store = &self.trial.kernel.store;
                let added = store.sources_added_since(&node.savepoint);
                let wired: Vec<_> = added.filter(|&source| store.is_in_force(source)).collect();
                let sources = wired.iter().chain(&node.component.sources).copied();
                return Ok(Some(self.case(sources, node.component.has_query)));
            }
            self.trial.kernel.rewind(&node.savepoint);
        }
        Ok(None)
    }

    fn case(&mut self, sources: impl Iterator<Item = SourceId>, had_query: bool) -> Case {
        let (weight, components) = self.divider.divide(&mut self.trial, sources, self.query.id());
        let is_answered = had_query && !components.iter().any(|component| component.has_query);
        Case { product: Tally::of(weight, is_answered.then(|| self.answer())), components }
    }

    fn answer(&mut self) -> Answer {
        if self.trial.is_open(self.query.id()) {
            return Answer::Undetermined;
        }
        self.trial.charge(self.values.len());
        let content = self.trial.kernel.store.content(self.query);
        // Two values that agree are the same, however each was rounded.
        let met = self.values.iter().position(|value| value.merge(content).is_ok());
        Answer::Value(met.unwrap_or_else(|| {
            self.values.push(content.clone());
            self.values.len() - 1
        }))
    }

    /// Multiplies a node that has no case left into the case around it.
    fn close(&mut self, (node, mut outer): (Node, Case)) -> Result<Case, Error> {
        self.trial.kernel.roll_back(node.savepoint);
        if node.purpose == Purpose::Guess {
            self.guesses_under_way -= 1;
            if node.tally.is_zero() && self.guesses_under_way == 0 {
                let message = format!(
                    "gave up: in some world no value was found for {}, and none was ruled out; \
                     as an `Interval` with a range, it could be searched",
                    node.subject(&self.trial)
                );
                return Err(Error::new(ErrorKind::Limit, message));
            }
        }
        outer.product.multiply(&node.tally);
        self.trial.charge(node.tally.shares.len());
        if !node.tally.is_zero() || self.guesses_under_way == 0 {
            self.remembered += 1 + node.tally.shares.len();
            if self.remembered > MOST_REMEMBERED {
                (self.memory, self.remembered) = (HashMap::default(), 0);
            }
            self.memory.insert(node.component.fingerprint, node.tally);
        }
        Ok(outer)
    }

    /// Every other node decides a cell, so only a run through endless values gets this deep.
    fn check_depth(&self, node: &Node) -> Result<(), Error> {
        if self.path.len() <= self.trial.kernel.store.cell_bound() + DEEPEST_WITNESS {
            return Ok(());
        }
        let message = format!(
            "gave up after {DEEPEST_WITNESS} guesses at {} in one world; give it a range",
            node.subject(&self.trial)
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    fn check_budget(&self) -> Result<(), Error> {
        if !self.trial.is_spent() {
            return Ok(());
        }
        let message = format!(
            "gave up counting worlds at the limit of {} steps; \
             if this would end, raise `Limits::counting`",
            self.trial.kernel.limits.counting
        );
        Err(Error::new(ErrorKind::Limit, message))
    }
}
