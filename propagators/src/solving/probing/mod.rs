//! Trying things out on a kernel, whatever its lattices: what counting worlds and asking what would
//! determine a cell have in common.
//!
//! A [`Trial`] makes [`Move`]s under savepoints and meters the work. It offers generic values for
//! cells that cannot be enumerated (`sample`), and finds out which cells a branch would use before
//! the branch is wired (`survey`).

mod identity;
mod sample;
mod survey;

use std::any::TypeId;
use std::sync::Arc;

use identity::Identities;
pub(crate) use identity::Identity;
pub(crate) use sample::Continuum;
use survey::Footprints;

use crate::kernel::{AnyContent, CellId, Claim, Failure, Gate, Kernel, Savepoint, SourceId};
use crate::model::wiring::boolean::is_satisfied;
use crate::solving::search::Size;
use crate::solving::search::{Divisible, Kind, Plan};
use crate::{Error, Interval};

/// A range this narrow, relative to its ends or to 1, is one number with its rounding error.
const NARROW: f64 = 1e-9;

/// Reading this many links costs a propagator about as much as one firing costs the kernel.
const LINKS_PER_FIRING: usize = 16;

/// Something to suppose of a cell.
#[derive(Clone)]
pub(crate) enum Move {
    Claim(Claim),
    /// A part of the cell's content, from [`Split`](crate::Split).
    Part(Arc<dyn AnyContent>),
    Number(f64),
    /// Strictly between these, where the lattice can say so.
    Range(f64, f64),
    /// Some range in which the cell has only one value left.
    Root,
}

pub(crate) struct Trial<'k> {
    pub kernel: &'k mut Kernel,
    pub identities: Identities,
    footprints: Footprints,
    plan: Plan,
    /// The work that is left.
    pub budget: u64,
}

impl<'k> Trial<'k> {
    /// The caller holds a savepoint, which also closes those that an error leaves open.
    pub fn new(kernel: &'k mut Kernel, budget: u64) -> Self {
        let (identities, footprints) = (Identities::new(kernel), Footprints::default());
        Self { kernel, identities, footprints, plan: Plan::default(), budget }
    }

    /// Has cells of `lattice` split, and recognised as decided.
    pub fn learn_of(&mut self, lattice: &'static dyn Divisible) {
        if self.plan.lattices.iter().all(|known| known.lattice() != lattice.lattice()) {
            self.plan.lattices.push(lattice);
        }
    }

    pub fn kind(&self, cell: CellId) -> Kind {
        Kind::of(&self.kernel.store, cell, &self.plan)
    }

    /// Whether `cell` may have more than one value. Of a lattice that cannot tell, it may.
    pub fn is_open(&self, cell: CellId) -> bool {
        let store = &self.kernel.store;
        match self.kind(cell) {
            Kind::Inert => store.lattice(cell) != TypeId::of::<Gate>(),
            kind => match kind.size(store, cell) {
                Size::Width(width) => {
                    let scale = store.typed::<Interval>(cell).map(|cell| store.content(cell).lo());
                    width.is_infinite() || width > NARROW * scale.map_or(1.0, f64::abs).max(1.0)
                }
                size => size.is_open(),
            },
        }
    }

    /// Whether `source` may yet have something to say. A fact has said it all.
    pub fn is_waiting(&self, source: SourceId) -> bool {
        let (store, rule) = (&self.kernel.store, self.kernel.rule(source));
        store.is_in_force(source)
            && !store.is_finished(source)
            && rule.reads().any(|cell| Some(cell) != store.gate(source))
            && !is_satisfied(rule, store)
    }

    pub fn charge(&mut self, work: usize) {
        self.budget = self.budget.saturating_sub(work as u64);
    }

    pub fn is_spent(&self) -> bool {
        self.budget == 0
    }

    /// Makes a move just after `since`, and propagates. False if that meets a contradiction; then,
    /// as after an error, the caller must roll back.
    pub fn make(&mut self, cell: CellId, step: &Move, since: &Savepoint) -> Result<bool, Error> {
        match self.attempt(cell, step, since) {
            Err(Failure::Clash(clash)) if !clash.contradiction.is_limit() => Ok(false),
            outcome => outcome.map_err(|failure| Error::from_failure(self.kernel, failure)),
        }
    }

    /// Makes a move, and takes it back unless all goes well.
    pub fn offer(&mut self, cell: CellId, step: &Move) -> bool {
        let savepoint = self.kernel.begin();
        let is_accepted = self.attempt(cell, step, &savepoint).unwrap_or(false);
        if is_accepted {
            self.kernel.keep(savepoint)
        } else {
            self.kernel.roll_back(savepoint)
        }
        is_accepted
    }

    fn attempt(&mut self, cell: CellId, step: &Move, since: &Savepoint) -> Result<bool, Failure> {
        let kind = self.kind(cell);
        let store = &mut self.kernel.store;
        let told = match (step, kind) {
            (Move::Claim(claim), _) => kind.apply(store, cell, *claim),
            (Move::Part(part), Kind::Opaque(lattice)) => lattice.tell(store, cell, &**part),
            (Move::Part(_), _) => unreachable!("only an opaque cell is split into contents"),
            (&Move::Number(number), _) => sample::tell_number(store, cell, number),
            (&Move::Range(lo, hi), _) => sample::tell_range(store, cell, lo, hi),
            (Move::Root, _) => {
                let Some((lo, hi)) = self.range_of_a_root(cell) else { return Ok(false) };
                sample::tell_range(&mut self.kernel.store, cell, lo, hi)
            }
        };
        let woken = self.kernel.store.links(cell).iter();
        let links: usize = woken.map(|link| self.kernel.rule(link.target()).links.len()).sum();
        self.charge(1 + links / LINKS_PER_FIRING);
        if told.is_none() {
            return Ok(false);
        }
        let work =
            |Kernel { store, .. }: &Kernel| store.firings + store.solver_steps + store.survey_steps;
        let before = work(self.kernel);
        let outcome = self.kernel.propagate();
        self.budget = self.budget.saturating_sub(work(self.kernel) - before);
        outcome?;
        self.identities.adopt(self.kernel, since);
        Ok(true)
    }
}
