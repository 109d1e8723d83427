//! Sets of facts that cannot all hold, each watched at two that do not.
//!
//! A nogood needs a look only when one of its first two facts becomes true. If another that is not
//! true can take its place, all is well; if not, the remaining one must be false. Backtracking
//! makes no fact true, so it needs no work here.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::fact::{Fact, Step, Test, Values};
use super::problem::{Problem, VariableId};
use super::reasons::Cause;
use crate::kernel::{AnyContent, CellId, Position, Store};
use crate::math::sorting::SortCold;

/// The store is halved when it has this many nogoods; the bound then grows a little.
const FIRST_CAPACITY: usize = 2_000;
const CAPACITY_STEP: usize = 300;
const LARGEST_CAPACITY: usize = 50_000;

/// It is also halved when its nogoods have this many facts between them.
const MOST_FACTS: usize = 4_000_000;

/// How many different parts of one opaque variable nogoods may mention.
const MOST_PARTS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NogoodId(u32);

#[derive(Default)]
struct Nogood {
    /// Empty in a free slot.
    facts: Box<[Fact]>,
    /// How many levels its facts came from. The fewer, the sooner it applies again.
    levels: u32,
    /// Where the last look for a fact to watch ended. The next goes on from there.
    cursor: u32,
    /// The count of nogoods made when it last explained something.
    last_used: u64,
}

#[derive(Clone, Copy)]
struct Watch {
    /// With the list that the watch is in, the watched fact.
    value: i64,
    nogood: NogoodId,
    /// Another of its facts. While that is false, the nogood need not be fetched.
    blocker: Fact,
}

#[derive(Default)]
struct Watched {
    /// By test.
    watches: [Vec<Watch>; Test::ALL.len()],
    /// What [`Test::Within`] refers to.
    parts: Vec<Arc<dyn AnyContent>>,
}

pub(super) struct Nogoods {
    all: Vec<Nogood>,
    free: Vec<NogoodId>,
    by_variable: Vec<Watched>,
    /// The nogoods on variables that a branch brought, by the newest of them.
    mortal: BinaryHeap<(VariableId, NogoodId)>,
    /// The first entry of the log that has not been looked at.
    scanned: Position,
    facts: usize,
    capacity: usize,
    made: u64,
    /// Each value that a variable takes becomes the one to try first.
    pub saves_phases: bool,
}

impl Nogoods {
    pub fn new(start: Position) -> Self {
        Self {
            all: Vec::new(),
            free: Vec::new(),
            by_variable: Vec::new(),
            mortal: BinaryHeap::new(),
            scanned: start,
            facts: 0,
            capacity: FIRST_CAPACITY,
            made: 0,
            saves_phases: true,
        }
    }

    /// The facts of a nogood, for an explanation.
    #[inline]
    pub fn consult(&mut self, id: NogoodId) -> &[Fact] {
        let nogood = &mut self.all[id.0 as usize];
        nogood.last_used = self.made;
        &nogood.facts
    }

    pub fn part(&self, fact: Fact) -> &dyn AnyContent {
        &*self.by_variable[fact.variable.index()].parts[fact.value as usize]
    }

    /// The fact that `variable` lies within `part`, unless too many such facts are known.
    pub fn within(&mut self, variable: VariableId, part: &dyn AnyContent) -> Option<Fact> {
        let parts = &mut self.watched(variable).parts;
        let known = parts.iter().position(|one| one.implies_any(part) && part.implies_any(&**one));
        if known.is_none() && parts.len() < MOST_PARTS {
            parts.push(part.boxed().into());
        } else if known.is_none() {
            return None;
        }
        Some(Fact { variable, test: Test::Within, value: known.unwrap_or(parts.len() - 1) as i64 })
    }

    /// Takes the facts newest first.
    pub fn add(&mut self, facts: Box<[Fact]>, levels: u32, problem: &Problem) -> NogoodId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.all.push(Nogood::default());
            NogoodId(self.all.len() as u32 - 1)
        });
        let newest = facts.iter().map(|fact| fact.variable).max().expect("a nogood has facts");
        self.watched(newest);
        if !problem.is_initial(newest) {
            self.mortal.push((newest, id));
        }
        let (first, second) = (facts[0], facts[usize::from(facts.len() > 1)]);
        self.watch(first, id, second);
        if facts.len() > 1 {
            self.watch(second, id, first);
        }
        self.made += 1;
        self.facts += facts.len();
        self.all[id.0 as usize] = Nogood { facts, levels, cursor: 2, last_used: self.made };
        id
    }

    fn watched(&mut self, variable: VariableId) -> &mut Watched {
        if self.by_variable.len() <= variable.index() {
            self.by_variable.resize_with(variable.index() + 1, Watched::default);
        }
        &mut self.by_variable[variable.index()]
    }

    #[inline]
    fn list(&mut self, variable: VariableId, test: Test) -> &mut Vec<Watch> {
        &mut self.by_variable[variable.index()].watches[test as usize]
    }

    #[inline]
    fn watch(&mut self, fact: Fact, nogood: NogoodId, blocker: Fact) {
        self.list(fact.variable, fact.test).push(Watch { value: fact.value, nogood, blocker });
    }

    #[inline]
    pub fn rewind(&mut self, moment: Position) {
        self.scanned = self.scanned.min(moment);
    }

    /// Drops the nogoods on the variables from `first` on, which are going.
    pub fn forget_from(&mut self, first: VariableId) {
        while let Some(&(_, id)) = self.mortal.peek().filter(|(newest, _)| *newest >= first) {
            self.mortal.pop();
            for fact in self.release(id).iter().take(2) {
                self.list(fact.variable, fact.test).retain(|watch| watch.nogood != id);
            }
        }
        self.by_variable.truncate(first.index());
    }

    fn release(&mut self, id: NogoodId) -> Box<[Fact]> {
        let facts = std::mem::take(&mut self.all[id.0 as usize].facts);
        self.facts -= facts.len();
        self.free.push(id);
        facts
    }

    /// Drops the less useful half if the store is full, but none that is the cause of an entry.
    pub fn reduce_if_full(&mut self, causes: &[(Position, Cause)]) {
        if self.all.len() - self.free.len() < self.capacity + causes.len()
            && self.facts < MOST_FACTS
        {
            return;
        }
        self.capacity = (self.capacity + CAPACITY_STEP).min(LARGEST_CAPACITY);
        let mut is_spared: Vec<bool> = self.all.iter().map(|one| one.facts.is_empty()).collect();
        for (_, cause) in causes {
            if let Cause::Nogood(id, _) = cause {
                is_spared[id.0 as usize] = true;
            }
        }
        let mut ids: Vec<u32> =
            (0..self.all.len() as u32).filter(|&id| !is_spared[id as usize]).collect();
        ids.sort_cold_by_key(|&id| {
            let nogood = &self.all[id as usize];
            (nogood.levels > 2, self.made - nogood.last_used)
        });
        for &id in &ids[ids.len() / 2..] {
            self.release(NogoodId(id));
        }
        let is_kept = |id: NogoodId| !self.all[id.0 as usize].facts.is_empty();
        self.mortal.retain(|&(_, id)| is_kept(id));
        for list in self.by_variable.iter_mut().flat_map(|watched| &mut watched.watches) {
            list.retain(|watch| is_kept(watch.nogood));
        }
    }

    /// Draws the consequences of the new entries, and of its own. Returns a nogood that they violate.
    pub fn propagate(
        &mut self,
        store: &mut Store,
        problem: &mut Problem,
        causes: &mut Vec<(Position, Cause)>,
    ) -> Option<NogoodId> {
        while self.scanned < store.now() {
            let (position, entry) = (self.scanned, *store.entry(self.scanned));
            self.scanned += 1;
            let Some(id) = problem.variable(entry.cell) else { continue };
            let variable = &mut problem[id];
            let step = Step::of(variable.kind, store, position);
            if self.saves_phases
                && let Some(value) = step.value()
            {
                variable.phase = Some(value);
            }
            if id.index() >= self.by_variable.len() {
                continue;
            }
            for test in Test::ALL {
                if !self.list(id, test).is_empty()
                    && let Some(values) = step.makes_true(test)
                    && let Some(violated) = self.visit(id, test, values, store, problem, causes)
                {
                    return Some(violated);
                }
            }
        }
        None
    }

    /// Looks at the watches of one list whose facts have just become true.
    fn visit(
        &mut self,
        variable: VariableId,
        test: Test,
        values: Values,
        store: &mut Store,
        problem: &Problem,
        causes: &mut Vec<(Position, Cause)>,
    ) -> Option<NogoodId> {
        let mut watches = std::mem::take(self.list(variable, test));
        let mut violated = None;
        watches.retain_mut(|watch| {
            let fact = Fact { variable, test, value: watch.value };
            if !values.contains(watch.value)
                || violated.is_some()
                || self.truth(watch.blocker, store, problem) == Some(false)
                || !(values.is_exact || self.truth(fact, store, problem) == Some(true))
            {
                return true;
            }
            let id = watch.nogood;
            let Some((other, truth)) = self.replace_watch(id, fact, store, problem) else {
                return false;
            };
            watch.blocker = other;
            match (truth, other.claim()) {
                (Some(true), _) => violated = Some(id),
                (None, Some(claim)) => {
                    causes.push((store.now(), Cause::Nogood(id, !claim)));
                    let target = &problem[other.variable];
                    target.kind.apply(store, target.cell, !claim);
                }
                _ => {}
            }
            true
        });
        let list = self.list(variable, test);
        watches.append(list);
        *list = watches;
        violated
    }

    /// Watches another fact in place of `fact`, which is true. If it is better not to, or there is
    /// none, returns the other watched fact and its truth.
    #[inline]
    fn replace_watch(
        &mut self,
        id: NogoodId,
        fact: Fact,
        store: &Store,
        problem: &Problem,
    ) -> Option<(Fact, Option<bool>)> {
        let facts = &mut self.all[id.0 as usize].facts;
        if facts[0] == fact && facts.len() > 1 {
            facts.swap(0, 1);
        }
        let Nogood { facts, cursor, .. } = &self.all[id.0 as usize];
        let other = facts[0];
        let truth = self.truth(other, store, problem);
        let mut places = (*cursor as usize..facts.len()).chain(2..*cursor as usize);
        let is_open = |&place: &usize| self.truth(facts[place], store, problem) != Some(true);
        let Some(place) = (truth != Some(false)).then(|| places.find(is_open)).flatten() else {
            return Some((other, truth));
        };
        let replacement = facts[place];
        let nogood = &mut self.all[id.0 as usize];
        nogood.facts.swap(1, place);
        nogood.cursor = place as u32;
        self.watch(replacement, id, other);
        None
    }

    #[inline(always)]
    fn truth(&self, fact: Fact, store: &Store, problem: &Problem) -> Option<bool> {
        let variable = &problem[fact.variable];
        match fact.claim() {
            Some(claim) => variable.kind.truth(store, variable.cell, claim),
            None => self.is_within(fact, store, variable.cell).then_some(true),
        }
    }

    #[inline(never)]
    fn is_within(&self, fact: Fact, store: &Store, cell: CellId) -> bool {
        store.any_content(cell, store.head(cell)).implies_any(self.part(fact))
    }
}
