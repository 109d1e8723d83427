//! Equations over [`Real`] whose one unknown occurs several times.
//!
//! Propagation stalls on such an equation, as its parts form a cycle. Where the `filter` cannot
//! rule that out, a kernel extension waits until nothing else has anything to say, finds the
//! equations in `loops`, and counts their roots with interval arithmetic. It reads nothing but the
//! propagators themselves, so the replay of an explanation comes to the same root.

mod filter;
mod loops;

use filter::Filter;

use crate::kernel::{
    CellId, Clash, Event, Extension, Failure, Interrupt, Kernel, Name, RawCell, Scope, Shape,
    SourceId, Store,
};
use crate::math::hashing::HashMap;
use crate::reals::continuous::{Continuum, Paving, Precision, Step, Tape};
use crate::reals::scalar::no_number;
use crate::{Contradiction, Interval, Max, Real};

#[derive(Clone, Default)]
struct Finder {
    filter: Filter,
    /// The relations to look around, with repeats.
    stalled: Vec<SourceId>,
    /// By unknown, the hidden cell that its root rests on. A rollback may have removed it.
    grounds: HashMap<CellId, RawCell>,
    tally: Tally,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub examined: u64,
    pub steps: u64,
    pub undecided: u64,
}

pub(crate) fn tally(store: &Store) -> Tally {
    store.extension::<Finder>().map(|finder| finder.tally).unwrap_or_default()
}

/// Asks for a run when a relation stalls where there may be both a cycle and a curve.
pub(crate) fn listen(store: &mut Store, event: Event, cells: &[CellId]) {
    match event {
        Event::Wired(shape) if cells.len() > 1 => {
            let is_nonlinear = matches!(shape, Shape::Bilinear | Shape::Nonlinear);
            store.extension_mut::<Finder>().filter.join(cells, is_nonlinear);
        }
        Event::Stalled(source, _)
            if store.extension_mut::<Finder>().filter.may_repeat(cells[0]) =>
        {
            store.request::<Finder>().stalled.push(source);
        }
        _ => {}
    }
}

/// How many roots an equation has.
enum Count {
    None,
    One(Interval),
    Several,
    Undecided,
}

fn count_roots(paving: &mut Paving, limit: u64, interrupt: Interrupt<'_>) -> Count {
    let mut count = Count::None;
    while paving.steps() < limit && !interrupt.is_due() {
        match (paving.step(&mut |_, _| true, interrupt), &count) {
            (Step::Split | Step::Refuted, _) => {}
            (Step::Done, _) => return count,
            (Step::Stuck(_), _) => break,
            (Step::Found(piece), _) if !piece.is_proven() => break,
            (Step::Found(piece), Count::None) => {
                count = Count::One(piece.values[paving.tape().inputs[0]]);
            }
            (Step::Found(_), _) => return Count::Several,
        }
    }
    Count::Undecided
}

/// Sets the unknown of an equation, if it has just one root. False if it is left unknown.
fn solve(kernel: &mut Kernel, tape: Tape, interrupt: Interrupt<'_>) -> Result<bool, Failure> {
    let cell = tape.nodes[tape.inputs[0]].cell.expect("an input is a cell");
    if Real::constant(kernel, cell).is_some() {
        return Ok(true);
    }
    let (whole, asked) = (tape.whole(), tape.inputs.clone());
    let mut paving = Paving::new(tape, whole, asked, Precision::Width(0.0));
    let count = count_roots(&mut paving, kernel.limits.roots, interrupt);
    interrupt.check()?;
    kernel.store.survey_steps += paving.steps();
    let tally = &mut kernel.store.extension_mut::<Finder>().tally;
    tally.steps += paving.steps();
    tally.undecided += u64::from(matches!(count, Count::Undecided));
    if matches!(count, Count::Several | Count::Undecided) {
        return Ok(false);
    }

    let sources = paving.tape().nodes.iter().filter_map(|node| node.source);
    conclude(kernel, cell, sources, Some(cell), |store| match count {
        Count::One(root) => store.tell(SourceId::OUTSIDE, cell, Real::around(root)),
        _ => store.refine(SourceId::OUTSIDE, cell, |known: &Real| Err(no_root(known))),
    })?;
    Ok(true)
}

/// Has what `tell` says of `unknown` rest on `sources`. So does a conflict, which shows the cell
/// that it was `refused_by`.
pub(crate) fn conclude(
    kernel: &mut Kernel,
    unknown: CellId,
    sources: impl Iterator<Item = SourceId>,
    refused_by: Option<CellId>,
    tell: impl FnOnce(&mut Store) -> Result<bool, Contradiction>,
) -> Result<(), Failure> {
    let ground = lay_ground(kernel, unknown, sources)?;
    match tell(&mut kernel.store) {
        Ok(true) => kernel.store.rest_on([ground]),
        Ok(false) => {}
        Err(contradiction) => {
            let (source, supports) = (SourceId::OUTSIDE, vec![ground]);
            return Err(Failure::Clash(Clash {
                contradiction,
                source,
                cell: refused_by,
                supports,
            }));
        }
    }
    Ok(())
}

fn no_root(known: &Real) -> Contradiction {
    Contradiction::because(format!("{} solves the equation", no_number(known)))
}

/// A hidden cell with an entry in the name of each of `sources`. So what rests on it falls
/// with any of them, or with anything that they read, and is explained by them.
fn lay_ground(
    kernel: &mut Kernel,
    unknown: CellId,
    sources: impl Iterator<Item = SourceId>,
) -> Result<CellId, Failure> {
    let earlier = kernel.store.extension_mut::<Finder>().grounds.get(&unknown).copied();
    let ground = match earlier.and_then(|ground| kernel.store.resolve(ground)) {
        Some(ground) => ground,
        None => {
            let ground = kernel.add_cell::<Max<usize>>(Name::HIDDEN, Scope::default())?;
            kernel.store.extension_mut::<Finder>().grounds.insert(unknown, ground.raw());
            ground.id()
        }
    };
    kernel.store.retract_cell(ground);
    for (index, source) in sources.enumerate() {
        kernel.store.tell(source, ground, Max::new(index)).expect("any two maxima merge");
    }
    Ok(ground)
}

impl Extension for Finder {
    fn run(kernel: &mut Kernel, interrupt: Interrupt<'_>) -> Result<(), Failure> {
        let mut stalled = std::mem::take(&mut kernel.store.extension_mut::<Self>().stalled);
        stalled.sort_unstable();
        stalled.dedup();
        let (equations, links) = loops::equations_around(kernel, &stalled);
        kernel.store.extension_mut::<Self>().tally.examined += (stalled.len() + links) as u64;
        kernel.store.survey_steps += links as u64;
        for forms in equations {
            for tape in forms {
                if solve(kernel, tape, interrupt)? {
                    break;
                }
            }
        }
        Ok(())
    }

    fn is_last_resort(&self) -> bool {
        true
    }

    fn abandon(&mut self) {
        self.stalled.clear();
    }

    fn fork(&self) -> Box<dyn Extension> {
        Box::new(self.clone())
    }
}
