//! How a component is taken apart, and how the tallies of its cases come together.

use super::divide::{Component, ties};
use super::draw::Lottery;
use super::tally::{Answer, Tally};
use super::weight::Weight;
use crate::kernel::{CellId, Claim, Savepoint};
use crate::solving::probing::{Continuum, Move, Trial};
use crate::solving::search::Kind;
use crate::solving::search::Size;
use crate::{Error, ErrorKind};

/// What the cases of a node are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The outcomes of a draw, which add up.
    Draw,
    /// The values of a condition that has draws behind it, of which only one may be possible.
    Guard,
    /// Parts of a cell that is not drawn. The world is possible if any of them is.
    Witness,
    /// As `Witness`, but they do not cover the cell, so their failure proves nothing.
    Guess,
}

/// A component whose cases are being counted.
pub(super) struct Node {
    pub component: Component,
    pub cell: CellId,
    pub purpose: Purpose,
    pub moves: std::vec::IntoIter<Move>,
    /// Before the case under way.
    pub savepoint: Savepoint,
    pub tally: Tally,
}

impl Node {
    /// Opens a savepoint for its cases. If there is nothing to decide, the component's tally.
    pub fn open(trial: &mut Trial<'_>, component: Component, query: CellId) -> Result<Self, Tally> {
        let Some((cell, purpose)) = choose(trial, &component, query) else {
            return Err(Tally::of(
                Weight::ONE,
                component.has_query.then_some(Answer::Undetermined),
            ));
        };
        let moves = match purpose {
            Purpose::Draw | Purpose::Guard => each_value(trial, cell),
            Purpose::Witness => parts(trial, cell),
            Purpose::Guess => trial.samples(cell, 0).into_iter().chain([Move::Root]).collect(),
        };
        let (moves, savepoint) = (moves.into_iter(), trial.kernel.begin());
        Ok(Self {
            component,
            cell,
            purpose,
            moves,
            savepoint,
            tally: Tally::of(Weight::ZERO, None),
        })
    }

    /// Takes in the tally of a case, and drops the other cases if they can make no difference.
    pub fn take(&mut self, case: Tally, trial: &Trial<'_>) -> Result<(), Error> {
        match self.purpose {
            _ if case.is_zero() => return Ok(()),
            Purpose::Draw => self.tally.add(&case),
            _ if self.tally.is_zero() => self.tally = case,
            Purpose::Guard => return Err(self.unweighted(trial)),
            _ if self.tally.shares.keys().eq(case.shares.keys()) => {}
            _ => self.tally = Tally::of(Weight::ONE, Some(Answer::Undetermined)),
        }
        let is_settled = self.tally.shares.keys().all(|&answer| answer == Answer::Undetermined);
        if is_settled && matches!(self.purpose, Purpose::Witness | Purpose::Guess) {
            self.moves = Vec::new().into_iter();
        }
        Ok(())
    }

    /// The cell by its name, or else by a relation that uses it.
    pub fn subject(&self, trial: &Trial<'_>) -> String {
        let (kernel, store) = (&*trial.kernel, &trial.kernel.store);
        let mut users = store.links(self.cell).iter().map(|link| kernel.rule(link.target()));
        match users.find_map(|rule| rule.origin.statement()) {
            Some(statement) if store.is_hidden(self.cell) => {
                crate::model::explain::Relation::new(statement).to_string()
            }
            _ => store.name(self.cell).to_string(),
        }
    }

    fn unweighted(&self, trial: &Trial<'_>) -> Error {
        let message = format!(
            "{} decides what is drawn, but can go either way and has no probability; \
             draw it or give it a value",
            self.subject(trial)
        );
        Error::new(ErrorKind::Invalid, message)
    }
}

/// Draws come first, so that the other cells are only ever searched within one world.
fn choose(trial: &Trial<'_>, component: &Component, query: CellId) -> Option<(CellId, Purpose)> {
    let (kernel, store) = (&*trial.kernel, &trial.kernel.store);
    let sources = || component.sources.iter().copied();
    if let Some(lottery) = sources().find_map(|source| kernel.rule(source).downcast::<Lottery>()) {
        return Some((lottery.choice.id(), Purpose::Draw));
    }
    let mut branches = sources().filter_map(|source| trial.unwired(source));
    if let Some(branch) = branches.find(|&branch| trial.is_noted(branch)) {
        return Some((branch.condition, Purpose::Guard));
    }

    let open_cells = |source| ties(trial, source).filter(|&cell| trial.is_open(cell));
    let sizes =
        || sources().flat_map(open_cells).map(|cell| (cell, trial.kind(cell).size(store, cell)));
    let countable = sizes().filter_map(|(cell, size)| match size {
        Size::Values(count @ 2..) => Some((cell != query, count, cell)),
        _ => None,
    });
    if let Some((.., cell)) = countable.min() {
        return Some((cell, Purpose::Witness));
    } else if component.has_query {
        return None;
    }
    let ranges = sizes().filter_map(|(cell, size)| match size {
        Size::Width(width) => Some((cell, (!store.is_hidden(cell), width.to_bits()))),
        _ => None,
    });
    if let Some((cell, _)) = ranges.max_by_key(|&(_, urgency)| urgency) {
        let purpose = if split(trial, cell).is_empty() { Purpose::Guess } else { Purpose::Witness };
        return Some((cell, purpose));
    }
    // The linear solver has refuted whatever linear relations alone can.
    let doubtful = sources().flat_map(|source| {
        open_cells(source).filter(move |&cell| {
            Continuum::of(store, cell).is_some_and(|of| !(of.is_linear)(kernel.rule(source), store))
        })
    });
    let first = doubtful.min_by_key(|&cell| store.is_hidden(cell))?;
    let named = sources().flat_map(open_cells).find(|&cell| {
        store.is_hidden(first) && !store.is_hidden(cell) && Continuum::of(store, cell).is_some()
    });
    Some((named.unwrap_or(first), Purpose::Guess))
}

fn each_value(trial: &Trial<'_>, cell: CellId) -> Vec<Move> {
    let store = &trial.kernel.store;
    let members = trial.kind(cell).members(store, cell, store.head(cell));
    members.values().map(|value| Move::Claim(Claim::Is(value))).collect()
}

fn split(trial: &Trial<'_>, cell: CellId) -> Vec<Move> {
    let Kind::Opaque(lattice) = trial.kind(cell) else { return Vec::new() };
    let parts = lattice.parts(&trial.kernel.store, cell);
    parts.into_iter().flatten().map(Move::Part).collect()
}

/// Cases that cover the cell. An endless one is tried near zero first, far from any overflow.
fn parts(trial: &Trial<'_>, cell: CellId) -> Vec<Move> {
    let (store, kind) = (&trial.kernel.store, trial.kind(cell));
    if !kind.is_numbered() {
        let mut halves = split(trial, cell);
        if store
            .typed::<crate::Interval>(cell)
            .is_some_and(|it| store.content(it).lo().is_infinite())
        {
            halves.reverse();
        }
        return trial.samples(cell, 0).into_iter().take(1).chain(halves).collect();
    }
    let members = kind.members(store, cell, store.head(cell));
    let pivot = match members.is_bounded() {
        true => members.min().midpoint(members.max()),
        false => 0.clamp(members.min(), members.max()),
    };
    let above = (pivot < members.max()).then(|| Claim::AtLeast(pivot + 1));
    let below = (pivot > members.min()).then(|| Claim::AtMost(pivot - 1));
    [Some(Claim::Is(pivot)), above, below].into_iter().flatten().map(Move::Claim).collect()
}
