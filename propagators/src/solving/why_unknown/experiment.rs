//! Giving cells values, to see whether another gets one.
//!
//! A cell with few values gets each of them. Any other gets a generic one, in several rounds, since
//! what holds for a number with nothing special about it holds for all but a few. That fails at a
//! threshold, so there are further rounds with numbers that fall on each side of each comparison.

use super::region::Region;
use crate::Bool;
use crate::kernel::{CellId, Claim, Savepoint, Store};
use crate::math::hashing::HashMap;
use crate::math::hashing::scramble;
use crate::math::sorting::SortCold;
use crate::solving::probing::{Continuum, Move, Trial};
use crate::solving::search::Size;

/// A cell with at most this many values gets each of them.
const FEW_VALUES: u64 = 16;
const ROUNDS: u64 = 3;
/// The most combinations of values in one round.
const MOST_CASES: usize = 512;
/// The most comparisons, nearest first, that are tried both ways.
const MOST_THRESHOLDS: usize = 16;

/// For which of their values some inputs must determine the cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standard {
    All,
    Some,
}

/// The cells that needed a range and not a value, with a range that did.
pub(super) type Ranges = HashMap<CellId, (f64, f64)>;

/// What has been seen of one set of inputs.
#[derive(Default)]
struct Findings {
    has_success: bool,
    has_failure: bool,
    /// Another round could come out differently.
    is_sampled: bool,
    ranges: Ranges,
}

/// A cell that is getting each of its values.
struct Fork {
    place: usize,
    savepoint: Savepoint,
    values: Vec<i64>,
    is_void: bool,
}

pub(super) struct Laboratory<'k> {
    pub trial: Trial<'k>,
    pub target: CellId,
    pub standard: Standard,
    has_value: fn(&Store, CellId) -> bool,
    thresholds: Vec<CellId>,
}

impl<'k> Laboratory<'k> {
    pub fn new(trial: Trial<'k>, region: &Region, has_value: fn(&Store, CellId) -> bool) -> Self {
        let (target, standard, thresholds) = (region.cells[0], Standard::All, Vec::new());
        let mut lab = Self { trial, target, standard, has_value, thresholds };
        let (kernel, store) = (&*lab.trial.kernel, &lab.trial.kernel.store);
        let is_threshold = |&cell: &CellId| {
            let tellers = store.links(cell).iter().filter(|link| link.writes());
            let mut compared = tellers.flat_map(|link| kernel.rule(link.target()).reads());
            store.typed::<Bool>(cell).is_some()
                && compared.any(|cell| lab.trial.is_open(cell) && !lab.has_few_values(cell))
        };
        let thresholds = region.cells.iter().copied().filter(is_threshold).take(MOST_THRESHOLDS);
        lab.thresholds = thresholds.collect();
        lab
    }

    /// Whether values for `inputs` give `goal` one; `None` also if the budget runs out. The target
    /// itself, as an input, may only get a range.
    pub fn determines(&mut self, inputs: &[CellId], goal: CellId) -> Option<Ranges> {
        let mut inputs = inputs.to_vec();
        inputs.sort_cold_by_key(|&cell| (cell == self.target, !self.has_few_values(cell)));
        let sides = self.thresholds.clone().into_iter().flat_map(|cell| [(cell, 0), (cell, 1)]);
        let rounds = (0..ROUNDS).map(|_| None).chain(sides.map(Some));
        let mut findings = Findings::default();
        for (salt, side) in (0..).zip(rounds) {
            let hints = side.map(|side| self.values_on(side, &inputs, salt)).unwrap_or_default();
            self.round(&inputs, goal, (salt, &hints), &mut findings);
            if self.is_decided(&findings) || !findings.is_sampled {
                break;
            }
        }
        let is_met = match self.standard {
            Standard::All => !findings.has_failure && !self.trial.is_spent(),
            Standard::Some => true,
        };
        (is_met && findings.has_success).then_some(findings.ranges)
    }

    fn is_decided(&self, findings: &Findings) -> bool {
        self.trial.is_spent()
            || match self.standard {
                Standard::All => findings.has_failure,
                Standard::Some => findings.has_success,
            }
    }

    fn has_few_values(&self, cell: CellId) -> bool {
        let kind = self.trial.kind(cell);
        kind.is_numbered()
            && matches!(kind.size(&self.trial.kernel.store, cell), Size::Values(..=FEW_VALUES))
    }

    fn is_known(&self, cell: CellId) -> bool {
        !self.trial.is_open(cell)
            || cell == self.target && (self.has_value)(&self.trial.kernel.store, cell)
    }

    /// Values for `inputs` under which a comparison has this truth.
    fn values_on(&mut self, (cell, truth): (CellId, i64), inputs: &[CellId], salt: u64) -> Hints {
        let (savepoint, mut hints) = (self.trial.kernel.begin(), Hints::default());
        if self.trial.offer(cell, &Move::Claim(Claim::Is(truth))) {
            for &input in inputs.iter().filter(|&&input| input != self.target) {
                let mut samples = self.trial.samples(input, salt).into_iter();
                let value = match samples.find(|sample| self.trial.offer(input, sample)) {
                    // The comparison may have left it just one.
                    None => self.trial.only_number(input).map(Move::Number),
                    found => found,
                };
                hints.extend(value.map(|value| (input, value)));
            }
        }
        self.trial.kernel.roll_back(savepoint);
        hints
    }

    /// Goes depth first through the combinations of values. One in which a cell accepted none of
    /// the values offered is void, unless it succeeds all the same.
    fn round(
        &mut self,
        inputs: &[CellId],
        goal: CellId,
        (salt, hints): (u64, &Hints),
        findings: &mut Findings,
    ) {
        let start = self.trial.kernel.begin();
        let (mut forks, mut place, mut is_void, mut cases) = (Vec::<Fork>::new(), 0, false, 0);
        while !self.is_decided(findings) && cases < MOST_CASES {
            self.trial.charge(1);
            let next = inputs.get(place).copied().filter(|_| !self.is_known(goal));
            match next {
                Some(cell) if self.is_known(cell) => {
                    place += 1;
                    continue;
                }
                Some(cell) if !self.has_few_values(cell) => {
                    findings.is_sampled = true;
                    is_void |= !self.give(cell, salt, hints.get(&cell), &mut findings.ranges);
                    place += 1;
                    continue;
                }
                Some(cell) => forks.push(self.fork(cell, place, is_void, salt)),
                None => {
                    cases += 1;
                    findings.has_success |= self.is_known(goal);
                    findings.has_failure |= !self.is_known(goal) && !is_void;
                }
            }
            let Some(fork) = self.next_value(&mut forks, inputs) else { break };
            (place, is_void) = (fork.place + 1, fork.is_void);
        }
        findings.is_sampled |= cases == MOST_CASES;
        self.trial.kernel.roll_back(start);
    }

    fn fork(&mut self, cell: CellId, place: usize, is_void: bool, salt: u64) -> Fork {
        let store = &self.trial.kernel.store;
        let members = self.trial.kind(cell).members(store, cell, store.head(cell));
        let mut values: Vec<i64> = members.values().collect();
        let turn = scramble(salt << 32 | place as u64) as usize % values.len();
        values.rotate_left(turn);
        Fork { place, savepoint: self.trial.kernel.begin(), values, is_void }
    }

    fn next_value<'f>(&mut self, forks: &'f mut Vec<Fork>, inputs: &[CellId]) -> Option<&'f Fork> {
        loop {
            let fork = forks.last_mut()?;
            self.trial.kernel.rewind(&fork.savepoint);
            match fork.values.pop().map(|value| Move::Claim(Claim::Is(value))) {
                Some(value) if self.trial.offer(inputs[fork.place], &value) => return forks.last(),
                Some(_) => {}
                None => drop(forks.pop()),
            }
        }
    }

    /// Gives `cell` a generic value or, if it accepts none, a range that picks a root.
    fn give(&mut self, cell: CellId, salt: u64, hint: Option<&Move>, ranges: &mut Ranges) -> bool {
        let savepoint = self.trial.kernel.begin();
        let samples = self.trial.samples(cell, salt);
        let is_free = hint.into_iter().chain(&samples).any(|value| self.trial.offer(cell, value));
        if cell == self.target {
            self.trial.kernel.rewind(&savepoint);
        }
        self.trial.kernel.keep(savepoint);
        if is_free || Continuum::of(&self.trial.kernel.store, cell).is_none() {
            return is_free;
        }
        let Some((lo, hi)) = self.trial.range_of_a_root(cell) else { return false };
        ranges.insert(cell, (lo, hi));
        self.trial.offer(cell, &Move::Range(lo, hi))
    }
}

/// Values to offer first.
type Hints = HashMap<CellId, Move>;
