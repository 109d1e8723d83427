//! One check for every constraint, against a plain predicate.
//!
//! A trial gives the cells small random domains, near zero or at the ends of `i64`, and walks a
//! whole search tree of random prunings. At every node it checks that
//!
//! - no solution is lost, and nothing else is accepted once every cell is fixed;
//! - the contents are those that the same prunings give when made at once;
//! - as much is deduced as the constraint promises;
//! - each reason was true at its time, and is enough by itself in a network that knows no more.

mod cases;

use super::Int;
use super::random::Random;
use crate::kernel::{CellId, Claim, Failure, Ground, Kernel, Position, SourceId};
use crate::{Bool, Cell, Contradiction, Merge, Network, Valued, Wiring};

/// What a constraint promises to deduce from distinct cells.
#[derive(Clone, Copy, PartialEq)]
enum Promise {
    Soundness,
    /// Both bounds of each cell are in a solution, if the domains have no holes.
    Bounds,
    /// Every value left is in a solution.
    Domain,
}

struct Check<'a> {
    arity: usize,
    promise: Promise,
    /// Where the values lie, other than in the trials with extreme ones.
    values: (i64, i64),
    trials: u64,
    post: &'a dyn Fn(&mut Wiring<'_>, &[Cell<Int>]),
    holds: &'a dyn Fn(&[i128]) -> bool,
}

impl Check<'_> {
    fn run(&self) {
        for seed in 0..self.trials {
            let mut random = Random::new(seed);
            let (is_repeating, is_extreme) = (seed % 5 == 3, seed % 4 == 2);
            let cell_count = if is_repeating { self.arity.div_ceil(2) } else { self.arity };
            let places: Vec<usize> = (0..self.arity)
                .map(|place| {
                    if place < cell_count {
                        place
                    } else {
                        random.between(1, cell_count as i64) as usize - 1
                    }
                })
                .collect();
            let domains: Vec<Int> =
                (0..cell_count).map(|_| self.domain(&mut random, is_extreme)).collect();
            let solutions = assignments(&domains).into_iter().filter(|values| {
                (self.holds)(&places.iter().map(|&place| values[place].into()).collect::<Vec<_>>())
            });
            let solutions: Vec<_> = solutions.collect();
            let mut net = Network::new();
            let wired = net.wire(|w| {
                let cells = w.cells::<Int>("x", cell_count);
                (self.post)(w, &places.iter().map(|&place| cells[place]).collect::<Vec<_>>());
                cells
            });
            let Ok(cells) = wired else {
                assert!(
                    wired.unwrap_err().conflict().is_none() || solutions.is_empty(),
                    "seed {seed}"
                );
                assert!(is_repeating, "seed {seed}: the constraint could not be wired");
                continue;
            };
            let promise =
                if is_repeating || is_extreme { Promise::Soundness } else { self.promise };
            let (bare, kernel) = (net.kernel.fork(), net.kernel.fork());
            let context = format!("seed {seed}, places {places:?}, domains {domains:?}");
            let near = self.values.0 - 2..=self.values.1 + 2;
            let universe =
                Int::from_values(domains.iter().flat_map(Int::values).chain(near).collect())
                    .unwrap();
            let mut trial =
                Trial { kernel, bare, cells, universe, random, promise, is_extreme, context };
            if seed % 2 == 1 {
                trial.kernel.store.shuffle(seed);
            }
            trial.explore(&domains, &solutions);
        }
    }

    fn domain(&self, random: &mut Random, is_extreme: bool) -> Int {
        const EXTREMES: [i64; 9] =
            [i64::MIN, i64::MIN + 1, -1 << 40, -1, 0, 200, 1 << 62, i64::MAX - 1, i64::MAX];
        let (min, max) = self.values;
        let most = if self.arity <= 3 {
            6
        } else if self.arity <= 5 {
            3
        } else {
            2
        };
        let start = random.between(min, max);
        let is_range = random.between(0, 1) == 0;
        let values = (0..=random.between(0, most)).map(|step| match random.between(0, 1) {
            0 if is_extreme => random.pick(&EXTREMES),
            _ if is_range => max.min(start + step),
            _ => random.between(min, max),
        });
        Int::from_values(values.collect()).unwrap()
    }
}

fn assignments(domains: &[Int]) -> Vec<Vec<i64>> {
    domains.iter().fold(vec![Vec::new()], |starts, domain| {
        let extend = |start: &Vec<i64>| {
            domain.values().map(|value| [start, &[value][..]].concat()).collect::<Vec<_>>()
        };
        starts.iter().flat_map(extend).collect()
    })
}

struct Trial {
    kernel: Kernel,
    /// The constraint, with nothing known of its cells.
    bare: Kernel,
    cells: Vec<Cell<Int>>,
    /// The values that a counterexample to a reason is sought among.
    universe: Int,
    random: Random,
    promise: Promise,
    is_extreme: bool,
    context: String,
}

impl Trial {
    /// Tells `domains`, which `solutions` are the solutions of, and splits what is left of them.
    fn explore(&mut self, domains: &[Int], solutions: &[Vec<i64>]) {
        let savepoint = self.kernel.begin();
        let outcome = narrow(&mut self.kernel, &self.cells, domains);
        let context = format!("{}, now {domains:?}", self.context);
        (savepoint.moment..self.kernel.store.now()).for_each(|moment| self.replay_entry(moment));
        let start = self.bare.begin();
        let at_once = narrow(&mut self.bare, &self.cells, domains);
        self.bare.roll_back(start);
        match outcome {
            Outcome::GaveUp => assert!(self.is_extreme, "{context}: gave up"),
            Outcome::Conflict(source) => {
                assert!(solutions.is_empty(), "{context}: lost {solutions:?}");
                assert!(!matches!(at_once, Outcome::Settled(_)), "{context}: order matters");
                source.inspect(|&source| self.replay(source, self.kernel.store.now(), None));
            }
            Outcome::Settled(ref left) => {
                assert!(
                    at_once == outcome || at_once == Outcome::GaveUp,
                    "{context}: {outcome:?} or {at_once:?}"
                );
                self.check_deductions(left, solutions, &context);
                self.split(domains, left, solutions);
            }
        }
        self.kernel.roll_back(savepoint);
    }

    fn check_deductions(&self, left: &[Int], solutions: &[Vec<i64>], context: &str) {
        let is_solid = left.iter().all(|domain| domain.missing() == 0);
        for (place, domain) in left.iter().enumerate() {
            let supported = |value| solutions.iter().any(|solution| solution[place] == value);
            assert!(
                solutions.iter().all(|solution| domain.contains(solution[place])),
                "{context}: {left:?} lost a solution"
            );
            let is_strong = match self.promise {
                _ if left.iter().all(Int::is_fixed) => supported(domain.min()),
                Promise::Bounds if is_solid => supported(domain.min()) && supported(domain.max()),
                Promise::Domain => domain.values().all(supported),
                _ => true,
            };
            assert!(is_strong, "{context}: {left:?} keeps too much");
        }
    }

    fn split(&mut self, domains: &[Int], left: &[Int], solutions: &[Vec<i64>]) {
        let open: Vec<usize> = (0..left.len()).filter(|&place| !left[place].is_fixed()).collect();
        if open.is_empty() {
            return;
        }
        let place = self.random.pick(&open);
        let value = self.random.pick(&left[place].values().skip(1).collect::<Vec<_>>());
        let claim = self.random.pick(&[Claim::AtLeast(value), Claim::Is(value)]);
        for claim in [claim, negation(claim)] {
            let mut domains = domains.to_vec();
            domains[place] = domains[place].apply(claim).unwrap().or_keep(&domains[place]);
            let kept = solutions.iter().filter(|solution| domains[place].contains(solution[place]));
            self.explore(&domains, &kept.cloned().collect::<Vec<_>>());
        }
    }

    /// Replays the reasons for claims of every kind that the entry at `moment` made true.
    fn replay_entry(&mut self, moment: Position) {
        let entry = *self.kernel.store.entry(moment);
        if entry.source == SourceId::OUTSIDE {
            return;
        }
        let [before, after] =
            [moment, moment + 1].map(|moment| content(&self.kernel, entry.cell, moment));
        let lost = before.values().take(20).filter(|&value| !after.contains(value));
        let claims =
            [Claim::AtLeast(after.min()), Claim::AtMost(after.max()), Claim::Is(after.min())];
        let weaker = [
            Claim::AtLeast(after.min().saturating_sub(1)),
            Claim::AtMost(after.max().saturating_add(1)),
        ];
        for claim in claims.into_iter().chain(weaker).chain(lost.take(2).map(Claim::IsNot)) {
            if after.truth_of(claim) == Some(true) && before.truth_of(claim).is_none() {
                self.replay(entry.source, moment, Some((entry.cell, claim)));
            }
        }
    }

    fn replay(&mut self, source: SourceId, moment: Position, goal: Option<(CellId, Claim)>) {
        let mut grounds = Vec::new();
        self.kernel.explain(source, moment, goal, &mut grounds);
        let denial = goal.map(|(cell, claim)| (cell, claiming(negation(claim))));
        let facts = grounds.iter().map(|&ground| match ground {
            Ground::Content(cell) => (cell, content(&self.kernel, cell, moment)),
            Ground::Claim(cell, claim) => {
                let truth = content(&self.kernel, cell, moment).truth_of(claim);
                assert_eq!(truth, Some(true), "{}: {goal:?} cites {ground:?}", self.context);
                (cell, claiming(claim))
            }
        });
        let savepoint = self.bare.begin();
        let is_refuted =
            facts.chain(denial).any(|(cell, fact)| tell(&mut self.bare, cell, &fact).is_err())
                || self.has_no_solution();
        self.bare.roll_back(savepoint);
        assert!(is_refuted, "{}: {grounds:?} is no reason for {goal:?}", self.context);
    }

    /// Whether `bare` has none among the values of interest.
    fn has_no_solution(&mut self) -> bool {
        if self.bare.propagate().is_err() {
            return true;
        }
        let is_open = |cell: &&Cell<Int>| !self.bare.store.content(**cell).is_fixed();
        let Some(cell) = self.cells.iter().find(is_open).map(|cell| cell.id()) else {
            return false;
        };
        self.universe.clone().values().all(|value| {
            let savepoint = self.bare.begin();
            let is_refuted =
                tell(&mut self.bare, cell, &value.into()).is_err() || self.has_no_solution();
            self.bare.roll_back(savepoint);
            is_refuted
        })
    }
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Settled(Vec<Int>),
    /// With the propagator that met it, unless it was met at once.
    Conflict(Option<SourceId>),
    GaveUp,
}

fn narrow(kernel: &mut Kernel, cells: &[Cell<Int>], domains: &[Int]) -> Outcome {
    if cells.iter().zip(domains).any(|(cell, domain)| tell(kernel, cell.id(), domain).is_err()) {
        return Outcome::Conflict(None);
    }
    match kernel.propagate() {
        Ok(()) => {
            Outcome::Settled(cells.iter().map(|&cell| kernel.store.content(cell).clone()).collect())
        }
        Err(Failure::Clash(clash)) if !clash.contradiction.is_limit() => {
            Outcome::Conflict(Some(clash.source))
        }
        Err(_) => Outcome::GaveUp,
    }
}

fn negation(claim: Claim) -> Claim {
    match claim {
        Claim::AtLeast(min) => Claim::AtMost(min - 1),
        Claim::AtMost(max) => Claim::AtLeast(max + 1),
        Claim::Is(value) => Claim::IsNot(value),
        Claim::IsNot(value) => Claim::Is(value),
    }
}

fn claiming(claim: Claim) -> Int {
    Int::nothing().apply(claim).unwrap().or_keep(&Int::nothing())
}

/// The content of an `Int` or a `Bool` cell just before `moment`, as numbers.
fn content(kernel: &Kernel, cell: CellId, moment: Position) -> Int {
    let store = &kernel.store;
    match store.typed::<Int>(cell) {
        Some(cell) => store.content_before(cell, moment).clone(),
        None => match store.content_before(store.typed::<Bool>(cell).unwrap(), moment).value() {
            Some(truth) => i64::from(truth).into(),
            None => Int::between(0, 1),
        },
    }
}

fn tell(kernel: &mut Kernel, cell: CellId, fact: &Int) -> Result<bool, Contradiction> {
    if kernel.store.typed::<Int>(cell).is_some() {
        return kernel.store.tell(SourceId::OUTSIDE, cell, fact.clone());
    }
    match fact.clamp(0, 1)?.or_keep(fact).value() {
        Some(truth) => kernel.store.tell(SourceId::OUTSIDE, cell, Bool::from(truth == 1)),
        None => Ok(false),
    }
}
