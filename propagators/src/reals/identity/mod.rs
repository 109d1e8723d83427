//! Differences that are zero by the equations, though their values are zero only to rounding.
//!
//! Given `a == b`, the linear solver finds that `a - b` is exactly zero, and so `(a - b)*k` is zero
//! whatever `k` is. But if `a` is set to 0.1 first, propagation gets there before the solver, and
//! leaves a difference that only may be zero. So that the order does not matter, an operation that
//! waits on such a value is tried in a scratch kernel, with the linear equations around it and
//! without any inexact value. So is a difference that is too large for rounding to pass for zero.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::kernel::{
    AnyContent, CellId, Event, Extension, Failure, Interrupt, Kernel, Origin, Rule, Scope, Shape,
    SourceId, Store,
};
use crate::math::hashing::{HashMap, HashSet};
use crate::model::wiring::number::Relation;
use crate::reals::real::Ball;
use crate::reals::roots;
use crate::reals::scalar::{Affine, Equation, Point, Scalar, linear_form, nonlinear_form};
use crate::{Cell, Comparison, Merge, Propagator, Real};

/// How many of the nearest relations are looked at.
const MOST_RELATIONS: usize = 32;

/// Nothing here needs undoing, since an operation is read afresh before it is tried.
#[derive(Clone, Default)]
struct Identities {
    /// The operations to try, with repeats.
    asking: Vec<SourceId>,
    /// By cell, the operations that a further equation on that cell might settle.
    waiting: HashMap<CellId, SmallVec<[SourceId; 2]>>,
    /// This is the scratch kernel, which must not make another.
    is_scratch: bool,
}

fn may_be_zero(content: &Real) -> bool {
    content.point().is_some_and(|point| point.sign().is_none())
}

pub(crate) fn listen(store: &mut Store, event: Event, cells: &[CellId]) {
    match event {
        Event::Stalled(operation, Shape::Bilinear | Shape::Nonlinear)
            if cells.iter().any(|&cell| may_be_zero(store.present(cell))) =>
        {
            store.request::<Identities>().asking.push(operation);
        }
        Event::Swamped(sum) => store.request::<Identities>().asking.push(sum),
        Event::Redundant => {
            let Some(state) = store.extension::<Identities>() else { return };
            let waiting = cells.iter().filter_map(|cell| state.waiting.get(cell));
            let waiting: Vec<_> = waiting.flatten().copied().collect();
            if !waiting.is_empty() {
                store.request::<Identities>().asking.extend(waiting);
            }
        }
        _ => {}
    }
}

/// An operation, and the linear equations that lead to its doubtful zeros.
struct Surroundings {
    sources: Vec<SourceId>,
    propagators: Vec<Arc<dyn Propagator>>,
    cells: Vec<Cell<Real>>,
    /// The cells of the operation that have no value; there is at least one.
    open: Vec<Cell<Real>>,
}

impl Surroundings {
    /// `None` unless `operation` still waits on a value that may be zero.
    fn of(kernel: &Kernel, operation: SourceId) -> Option<Self> {
        let store = &kernel.store;
        let exists = operation.index() < kernel.source_bound() && store.is_in_force(operation);
        let rule = exists.then(|| kernel.rule(operation))?;
        let is_sum =
            matches!(rule.relation::<Relation<Real, Ball>>(store)?, Relation::Linear { .. });
        let own: Vec<_> = rule.reads().filter_map(|cell| store.typed::<Real>(cell)).collect();
        let open: Vec<_> =
            own.iter().copied().filter(|&cell| store.content(cell).value().is_none()).collect();
        if open.is_empty() {
            return None;
        }
        let mut cells: Vec<_> = own
            .iter()
            .copied()
            .filter(|&cell| is_sum || may_be_zero(store.content(cell)))
            .collect();
        let (mut sources, mut propagators) = (vec![operation], vec![rule.propagator.clone()?]);
        let mut met: HashSet<_> = cells.iter().map(|cell| cell.id()).collect();
        let (mut next, mut room) = (0, MOST_RELATIONS);
        while let Some(&cell) = cells.get(next) {
            next += 1;
            if exact_value(store.content(cell)).is_some() {
                continue;
            }
            for source in store.links(cell.id()).iter().take(room).map(|link| link.target()) {
                if !sources.contains(&source)
                    && store.is_in_force(source)
                    && let Some(sum) = equation(kernel.rule(source), store)
                {
                    // In a replay the propagator's handles are another kernel's.
                    let ids = sum.cells().filter_map(|cell| store.resolve(cell.raw()));
                    cells.extend(ids.filter(|&id| met.insert(id)).filter_map(|id| store.typed(id)));
                    propagators.push(Arc::new(Equation::<Real>(sum)));
                    sources.push(source);
                    room -= 1;
                }
            }
        }
        cells.extend(own.into_iter().filter(|cell| met.insert(cell.id())));
        (sources.len() > 1).then_some(Self { sources, propagators, cells, open })
    }

    /// A kernel with these relations, and the exact values among their cells.
    fn scratch(&self, kernel: &Kernel) -> Result<Kernel, Failure> {
        let mut scratch = Kernel::new(kernel.store.audiences);
        scratch.limits.roots = 0;
        scratch.store.extension_mut::<Identities>().is_scratch = true;
        let mut facts = Vec::new();
        // The operation may also read a cell of another lattice, such as its guard.
        for cell in kernel.rule(self.sources[0]).reads() {
            if kernel.store.typed::<Real>(cell).is_none() {
                kernel
                    .store
                    .any_content(cell, None)
                    .make_alias(&mut scratch.store, kernel.store.raw(cell));
            }
        }
        for &cell in &self.cells {
            Real::nothing().make_alias(&mut scratch.store, cell.raw());
            facts.extend(exact_value(kernel.store.content(cell)).map(|it| it.fact(cell.raw())));
        }
        for propagator in facts.into_iter().chain(self.propagators.iter().cloned()) {
            scratch.add_source(propagator, Origin::Internal, Scope::default())?;
        }
        Ok(scratch)
    }
}

/// The sum that `rule` makes zero. A product is left out if its known factor is inexact, since the
/// solver would take that for a number that the user wrote.
fn equation(rule: &Rule, store: &Store) -> Option<Affine<Real>> {
    let (sum, comparison) = linear_form::<Real>(rule, store)?;
    let is_as_written = sum.terms.iter().all(|(factor, _)| factor.is_exact())
        || nonlinear_form::<Real>(rule, store).is_none();
    (comparison == Comparison::Equal && is_as_written).then_some(sum)
}

fn exact_value(content: &Real) -> Option<Real> {
    content.point().filter(|ball| ball.is_exact()).map(Real::at)
}

fn attempt(kernel: &mut Kernel, operation: SourceId) -> Result<(), Failure> {
    let Some(around) = Surroundings::of(kernel, operation) else { return Ok(()) };
    let mut scratch = around.scratch(kernel)?;
    let outcome = scratch.propagate();
    kernel.store.survey_steps += scratch.store.firings + around.cells.len() as u64;

    let found = |&cell| Some((cell, exact_value(scratch.store.content(cell))?));
    let (cell, conclusion) = match (outcome, around.open.iter().find_map(found)) {
        (Ok(()), Some((cell, value))) => (cell, Ok(value)),
        (Err(Failure::Clash(clash)), _) if !clash.contradiction.is_limit() => {
            (around.open[0], Err(clash.contradiction))
        }
        _ => {
            let waiting = &mut kernel.store.extension_mut::<Identities>().waiting;
            for cell in &around.cells {
                let waiting = waiting.entry(cell.id()).or_default();
                if waiting.len() < MOST_RELATIONS && !waiting.contains(&operation) {
                    waiting.push(operation);
                }
            }
            return Ok(());
        }
    };
    let refused_by = conclusion.is_ok().then_some(cell.id());
    roots::conclude(kernel, cell.id(), around.sources.into_iter(), refused_by, |store| {
        store.tell(SourceId::OUTSIDE, cell.id(), conclusion?)
    })
}

impl Extension for Identities {
    fn run(kernel: &mut Kernel, interrupt: Interrupt<'_>) -> Result<(), Failure> {
        let state = kernel.store.extension_mut::<Self>();
        let mut asking = std::mem::take(&mut state.asking);
        if state.is_scratch {
            return Ok(());
        }
        asking.sort_unstable();
        asking.dedup();
        asking.into_iter().try_for_each(|operation| {
            interrupt.check()?;
            attempt(kernel, operation)
        })
    }

    fn is_last_resort(&self) -> bool {
        true
    }

    fn abandon(&mut self) {
        self.asking.clear();
    }

    fn fork(&self) -> Box<dyn Extension> {
        Box::new(self.clone())
    }
}
