//! Real numbers, once the choices around them are made.
//!
//! A *paver* reads the relations of `Real` or of `Interval` as they then stand, and solves them
//! outside the kernel. Each piece that it finds becomes one decision, so the rest of the network
//! has its say in it. Backtracking out of that decision comes back to the paver for the next.
//!
//! A piece tells several cells and has no negation, so nothing is learnt under a paver. One that
//! finds nothing at all is a dead end like any other.

use std::any::{Any, TypeId};
use std::sync::Arc;

use super::kind::Part;
use super::problem::{Role, VariableId};
use super::tree::Branch;
use super::{DeadEnd, Engine, Goal, State};
use crate::kernel::{CellId, Clash, Failure, Interrupt, Kernel, SourceId, Store};
use crate::reals::continuous::{
    Continuum, Descent, Listing, Obstacle, Paving, Piece, Step, System, Tape,
};
use crate::solving::search::{Sense, ValueOrder};
use crate::{Contradiction, Error, ErrorKind, Interval, Real};

/// Repeated firings on one box. Where propagation creeps, splitting is quicker.
const SIFTING_STEPS: u64 = 1_000;

/// A paver of `Real`s may work this many times as long as the live network does on one equation.
const PATIENCE: u64 = 40;

/// The work limit is halved for each paver that has met it, at most this often. Otherwise a region
/// that cannot be settled would take its full toll under every choice.
const MOST_HALVINGS: u32 = 10;

/// The lattices that a paver solves for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbers {
    /// Only isolated roots: a `Real` is one number or undetermined.
    Real,
    Interval,
}

impl Numbers {
    pub(super) fn of(store: &Store, cell: CellId) -> Option<Self> {
        let lattice = store.lattice(cell);
        let is_real = (lattice == TypeId::of::<Real>()).then_some(Self::Real);
        is_real.or((lattice == TypeId::of::<Interval>()).then_some(Self::Interval))
    }

    pub(super) fn range(self, store: &Store, cell: CellId) -> Interval {
        match self {
            Self::Real => Real::range(store, cell),
            Self::Interval => Interval::range(store, cell),
        }
    }
}

/// A piece, as what it says of cells.
pub(crate) struct Placement {
    numbers: Numbers,
    ranges: Vec<(CellId, Interval)>,
    /// The relations that have no more to say of it. At a multiple root they would creep.
    spent: Vec<SourceId>,
}

impl Placement {
    /// False if that contradicts a cell.
    pub(super) fn tell(&self, store: &mut Store) -> bool {
        self.spent.iter().for_each(|&source| store.retire(source));
        self.ranges.iter().all(|&(cell, range)| match self.numbers {
            Numbers::Real => store.tell(SourceId::OUTSIDE, cell, Real::around(range)).is_ok(),
            Numbers::Interval => store.tell(SourceId::OUTSIDE, cell, range).is_ok(),
        })
    }

    /// A `Real` that follows from the inputs is left to propagation, which bounds its error.
    fn of(numbers: Numbers, tape: &Tape, values: &[Interval]) -> Self {
        let told = tape.nodes.iter().zip(values);
        let told = told.filter(|(node, _)| numbers == Numbers::Interval || node.is_input());
        let ranges = told.filter_map(|(node, &range)| Some((node.cell?, range))).collect();
        Self { numbers, ranges, spent: Vec::new() }
    }
}

enum Solver {
    Listing(Listing),
    Descent(Descent),
    /// A `Real` turned out to be undetermined, and has been given as such.
    Spent,
}

pub(super) struct Paver {
    numbers: Numbers,
    solver: Solver,
    system: System,
    /// What its decisions are said to be on.
    variable: VariableId,
    /// How many decisions stand under it.
    pub depth: usize,
    /// Whether the piece that is in force is proven; `None` between two pieces.
    proof: Option<bool>,
    has_found: bool,
}

impl Paver {
    pub fn is_at_work(&self) -> bool {
        self.proof.is_none()
    }

    /// Whether it is at work, and minds the bound on the objective itself. So near the optimum,
    /// propagation would creep.
    pub fn is_descending(&self) -> bool {
        self.is_at_work() && matches!(self.solver, Solver::Descent(_))
    }

    /// Whether its pieces are boxes on a curve, of which neighbours touch.
    pub fn is_covering(&self) -> bool {
        matches!(&self.solver, Solver::Listing(listing) if listing.unknowns().is_none())
    }
}

impl Engine {
    fn paver(&self, numbers: Numbers) -> Option<&Paver> {
        self.pavers.iter().find(|paver| paver.numbers == numbers)
    }

    /// Whether a paver has done all that can be done for the ranges.
    pub(super) fn are_ranges_paved(&self) -> bool {
        self.paver(Numbers::Interval).is_some()
    }

    /// Whether the pieces in force are certain to hold a solution.
    pub(super) fn are_pieces_proven(&self) -> bool {
        self.pavers.iter().all(|paver| paver.proof == Some(true))
    }

    /// If a descent led to this leaf, how much rounding blurs the objective there.
    pub fn blur_of_descent(&self) -> Option<f64> {
        Some(self.descent()?.blur)
    }

    /// If a descent is under way, its [concession](Descent::concession).
    pub fn concession_of_descent(&self, best: f64) -> Option<f64> {
        self.descent()?.concession(best)
    }

    fn descent(&self) -> Option<&Descent> {
        match &self.paver(Numbers::Interval)?.solver {
            Solver::Descent(descent) => Some(descent),
            _ => None,
        }
    }

    /// How many of the decisions were made before any piece.
    pub(super) fn unpaved_depth(&self) -> usize {
        self.pavers.first().map_or(usize::MAX, |paver| paver.depth)
    }

    /// Sets a paver to work, if there is anything for one to do.
    pub(super) fn begin_paving(&mut self, interrupt: Interrupt<'_>) -> Result<bool, Error> {
        let paver = match self.new_paver::<Real>(Numbers::Real, interrupt)? {
            None => self.new_paver::<Interval>(Numbers::Interval, interrupt)?,
            paver => paver,
        };
        Ok(paver.map(|paver| self.pavers.push(paver)).is_some())
    }

    fn new_paver<L: Continuum>(
        &mut self,
        numbers: Numbers,
        interrupt: Interrupt<'_>,
    ) -> Result<Option<Paver>, Error> {
        let (kernel, problem) = (&self.kernel, &self.problem);
        let is_own = |&cell: &CellId| Numbers::of(&kernel.store, cell) == Some(numbers);
        let is_wanted = |id: &VariableId| {
            is_own(&problem[*id].cell) && problem[*id].size(&kernel.store).is_open()
        };
        let variable = problem.unnumbered.iter().copied().find(is_wanted);
        let Some(variable) = variable.filter(|_| self.paver(numbers).is_none()) else {
            return Ok(None);
        };
        let cells = problem.variables.iter().map(|variable| variable.cell).filter(is_own);
        let system = System::read::<L>(kernel, cells, interrupt)?;
        if numbers == Numbers::Real && system.is_linear() {
            return Ok(None);
        }
        let objective = problem.objective.map(|id| problem[id].cell);
        let mut tape = system.tape::<L>(kernel, objective, interrupt)?;
        if numbers == Numbers::Real {
            tape = tape.determined_part();
        }
        let is_asked = |at: &usize| {
            let id = tape.nodes[*at].cell.and_then(|cell| problem.variable(cell));
            id.is_some_and(|id| matches!(problem[id].role, Role::Asked | Role::Objective))
        };
        let asked: Vec<_> = (0..tape.nodes.len()).filter(is_asked).collect();
        if numbers == Numbers::Real && (asked.is_empty() || tape.inputs.is_empty()) {
            return Ok(None);
        }
        interrupt.check()?;

        let (start, plan) = (tape.present::<L>(kernel), &self.plan);
        let aim = asked.iter().copied().find(|&at| tape.nodes[at].cell == objective);
        let solver = match aim.zip(plan.objective).filter(|_| numbers == Numbers::Interval) {
            Some((at, (_, sense))) => {
                let aim = (at, sense == Sense::Maximum);
                Solver::Descent(Descent::new(tape, start, aim, plan.precision, system.is_complete))
            }
            None => {
                let is_projected = matches!(self.goal, Goal::List | Goal::Count);
                self.may_repeat |= is_projected && !tape.inputs.iter().all(is_asked);
                let mut paving = Paving::new(tape, start, asked, plan.precision);
                paving.is_descending = plan.values == ValueOrder::Greatest;
                paving.is_hasty = !is_projected && system.is_complete;
                Solver::Listing(Listing::new(paving, self.work_limit(numbers)))
            }
        };
        let depth = self.levels.len();
        Ok(Some(Paver { numbers, solver, system, variable, depth, proof: None, has_found: false }))
    }

    /// An `Interval` has none, as its boxes are answers however many there are.
    fn work_limit(&self, numbers: Numbers) -> Option<u64> {
        let whole = self.kernel.limits.roots.saturating_mul(PATIENCE);
        (numbers == Numbers::Real).then_some(whole >> self.overruns.min(MOST_HALVINGS))
    }

    /// Has the newest paver deal with one box.
    pub(super) fn pave(&mut self, interrupt: Interrupt<'_>) -> Result<(), Error> {
        let Some(mut paver) = self.pavers.pop() else { return Ok(()) };
        self.state = State::Propagating;
        let (step, mut placement) = self.advance(&mut paver, interrupt);
        self.state = State::Descending;
        interrupt.check()?;
        if let Solver::Listing(listing) = &mut paver.solver
            && let Some(doubt) = listing.take_doubt()
        {
            self.overruns += u32::from(matches!(doubt, Obstacle::Unfinished(..)));
            self.doubt = self.doubt.take().or_else(|| Some(self.stuck(&paver, &doubt)));
        }
        match step {
            Step::Split => self.effort.decisions += 1,
            Step::Refuted => self.effort.dead_ends += 1,
            Step::Found(piece) => {
                let trial = self.kernel.begin();
                let fits = placement.tell(&mut self.kernel.store);
                self.kernel.roll_back(trial);
                paver.has_found = true;
                if paver.numbers == Numbers::Interval && paver.system.is_complete {
                    placement.spent.extend(paver.system.sources());
                }
                if fits {
                    // Propagation checks values exactly, but can only fail to refute ranges.
                    let is_checked = paver.system.is_complete || paver.numbers == Numbers::Real;
                    paver.proof = Some(piece.is_proven() && is_checked);
                    self.descend(paver.variable, Branch::Last(Part::Piece(Arc::new(placement))));
                    self.floor = self.levels.len();
                }
            }
            Step::Done if paver.has_found => {
                self.backtrack();
                return Ok(());
            }
            Step::Done => {
                self.fail(&self.refutation(&paver));
                return Ok(());
            }
            Step::Stuck(obstacle) => return Err(self.stuck(&paver, &obstacle)),
        }
        self.pavers.push(paver);
        Ok(())
    }

    /// One step of a paver's solver, and what a piece that it found says of the cells.
    fn advance(&mut self, paver: &mut Paver, interrupt: Interrupt<'_>) -> (Step, Placement) {
        let (kernel, numbers) = (&mut self.kernel, paver.numbers);
        let is_sifted = numbers == Numbers::Interval && !paver.system.is_complete;
        let nothing = Placement { numbers, ranges: Vec::new(), spent: Vec::new() };
        let (step, tape, steps) = match &mut paver.solver {
            Solver::Spent => return (Step::Done, nothing),
            Solver::Listing(listing) => {
                if numbers == Numbers::Real
                    && listing.unknowns().is_none()
                    && !listing.has_root_in_hand()
                {
                    paver.solver = Solver::Spent;
                    return (Step::Found(Piece::vague()), nothing);
                }
                let before = listing.steps();
                let step = listing.step(
                    &mut |tape, values| !is_sifted || sift(kernel, tape, values, interrupt),
                    interrupt,
                );
                (step, listing.tape(), listing.steps() - before)
            }
            Solver::Descent(descent) => {
                let wanted = match &self.bound {
                    Some(Part::Content(bound)) => (&**bound as &dyn Any).downcast_ref().copied(),
                    _ => None,
                };
                let wanted = wanted.unwrap_or(Interval::ENTIRE);
                let before = descent.steps();
                let step = descent.step(
                    wanted,
                    &mut |tape, values| !is_sifted || sift(kernel, tape, values, interrupt),
                    interrupt,
                );
                (step, descent.tape(), descent.steps() - before)
            }
        };
        kernel.store.firings += steps;
        let placement = match &step {
            Step::Found(piece) => Placement::of(numbers, tape, &piece.values),
            _ => nothing,
        };
        (step, placement)
    }

    /// The dead end of a paver that found nothing.
    fn refutation(&self, paver: &Paver) -> DeadEnd {
        let supports = if paver.system.is_complete {
            paver.system.grounds(&self.kernel)
        } else {
            self.problem.variables.iter().map(|variable| variable.cell).collect()
        };
        let (contradiction, source) = (Contradiction::new(), SourceId::OUTSIDE);
        DeadEnd::Clash(Clash { contradiction, source, cell: None, supports })
    }

    #[cold]
    fn stuck(&self, paver: &Paver, obstacle: &Obstacle) -> Error {
        let name = |at: usize| {
            let cell = match &paver.solver {
                Solver::Listing(listing) => listing.tape().nodes[at].cell,
                Solver::Descent(descent) => descent.tape().nodes[at].cell,
                Solver::Spent => None,
            };
            self.kernel.store.name(cell.unwrap_or(self.problem[paver.variable].cell))
        };
        let message = match *obstacle {
            Obstacle::Endless(at) => {
                format!(
                    "gave up on large values of {}, which is unbounded; give it a range",
                    name(at)
                )
            }
            Obstacle::Crowded => {
                "gave up, as too many boxes may hold the optimum; ask for less `precision`".into()
            }
            Obstacle::Unsettled(at, range) => {
                format!("cannot tell whether there is a root where {} is {range}", name(at))
            }
            Obstacle::Unfinished(at, range) => format!(
                "gave up on roots where {} is {range}; narrow its range, or raise `Limits::roots`",
                name(at)
            ),
            Obstacle::Singular(at, range) => {
                format!("cannot bound the objective where {} is {range}", name(at))
            }
        };
        Error::new(ErrorKind::Limit, message)
    }

    /// In backtracking, goes back to the newest paver that can go on, unless the decision at `open`
    /// is newer.
    #[cold]
    pub(super) fn return_to_paver(&mut self, open: Option<usize>) -> bool {
        // If it was at work, the dead end is in what stands under it.
        self.pavers.pop_if(|paver| paver.is_at_work());
        let Some(paver) = self.pavers.last_mut().filter(|paver| open < Some(paver.depth)) else {
            return false;
        };
        paver.proof = None;
        let depth = paver.depth;
        self.unwind_to(depth);
        true
    }
}

/// Narrows a box by propagation, for the sake of the propagators that are not on the tape.
fn sift(
    kernel: &mut Kernel,
    tape: &Tape,
    values: &mut [Interval],
    interrupt: Interrupt<'_>,
) -> bool {
    let (trial, limits) = (kernel.begin(), kernel.limits);
    kernel.limits.steps = limits.steps.min(SIFTING_STEPS);
    let is_alive = Placement::of(Numbers::Interval, tape, values).tell(&mut kernel.store)
        && match kernel.propagate_until(interrupt) {
            Err(Failure::Clash(clash)) => clash.contradiction.is_limit(),
            // What was derived before a limit is still true.
            _ => true,
        };
    for (node, value) in tape.nodes.iter().zip(values) {
        *value = node.cell.map_or(*value, |cell| *kernel.store.present(cell));
    }
    kernel.roll_back(trial);
    kernel.limits = limits;
    is_alive
}
