//! Giving cells the values of a point that has been found, and finding one for cells that an
//! objective leaves free.

use super::algebra::{Budget, Exhausted, Measured, Ordered};
use super::relation::{FieldOf, Relation, content};
use super::simplex::{Avoid, Extremum, Side, jitter};
use super::solver::{Region, conclude, gave_up, program_around};
use crate::kernel::{CellId, Failure, Interrupt, Kernel, RawCell, SourceId};
use crate::reals::linear::LinearScalar;
use crate::reals::scalar::linear_form;

/// Gives each unknown number among `cells` a value, where one can be found with which all relations
/// are seen to hold. The kernel is quiescent, and inside a savepoint of the caller's.
pub(crate) fn complete(
    kernel: &mut Kernel,
    cells: &[RawCell],
    interrupt: Interrupt<'_>,
) -> Result<(), Failure> {
    for_each_scalar!(N => complete_kind::<N>(kernel, cells, interrupt)?);
    Ok(())
}

fn complete_kind<N: LinearScalar>(
    kernel: &mut Kernel,
    cells: &[RawCell],
    interrupt: Interrupt<'_>,
) -> Result<(), Failure> {
    // What could not be completed from one cell cannot from another.
    let mut tried = crate::math::hashing::HashSet::default();
    for cell in cells.iter().map(|cell| cell.id) {
        // A vertex has the plainest values, but a `!=` or a pole is likelier there.
        for avoid in [Avoid::StrictEnds, Avoid::AllEnds] {
            if is_unknown::<N>(kernel, cell) && !tried.contains(&cell) {
                interrupt.check()?;
                let savepoint = kernel.begin();
                let mut met = Vec::new();
                if spread::<N>(kernel, cell, avoid, &mut met, interrupt)? {
                    kernel.keep(savepoint);
                } else {
                    kernel.roll_back(savepoint);
                    tried.extend(met.into_iter().filter(|_| avoid == Avoid::AllEnds));
                }
            }
        }
    }
    Ok(())
}

/// Gives values to the region of `cell`, and to those that other relations then leave in doubt.
/// False if that leads nowhere. The cells of those regions are added to `met`.
fn spread<N: LinearScalar>(
    kernel: &mut Kernel,
    cell: CellId,
    avoid: Avoid,
    met: &mut Vec<CellId>,
    interrupt: Interrupt<'_>,
) -> Result<bool, Failure> {
    let mut pending = vec![cell];
    while let Some(cell) = pending.pop() {
        if !is_unknown::<N>(kernel, cell) {
            continue;
        }
        let mut region = program_around::<N>(kernel, cell);
        met.extend(&region.numbering.cells);
        let mut budget = Budget::new(kernel.limits.algebra, interrupt);
        let values = point(&mut region, avoid, &mut budget);
        kernel.store.solver_steps += budget.spent();
        let Some(values) = values.map_err(|_| gave_up(kernel, &budget, [cell]))? else {
            return Ok(false);
        };
        if !tell(kernel, &region, &values, interrupt)? {
            return Ok(false);
        }
        for &source in region.waiting.iter().filter(|&&source| is_open::<N>(kernel, source)) {
            pending.extend(kernel.rule(source).reads());
        }
    }
    Ok(true)
}

/// The values of a region's variables at some solution.
fn point<N: LinearScalar>(
    region: &mut Region<N>,
    avoid: Avoid,
    budget: &mut Budget,
) -> Result<Option<Vec<Measured<FieldOf<N>>>>, Exhausted> {
    if avoid == Avoid::AllEnds {
        for (variable, cell) in region.program.variables.iter_mut().zip(&region.numbering.cells) {
            variable.start = Some(Ordered::dyadic(jitter(cell.index())));
        }
    }
    if region.kinks.is_empty() {
        return region.program.solution(avoid, budget);
    }
    // Only the search for an extremum settles kinks, so it is given a constant to optimise.
    let constant = region.program.add_zero();
    Ok(match region.program.extremum((constant, Side::Lower), &region.kinks, budget)? {
        Extremum::Attained(values) => Some(values),
        _ => None,
    })
}

fn is_unknown<N: LinearScalar>(kernel: &Kernel, cell: CellId) -> bool {
    kernel.store.typed::<N>(cell).is_some() && content::<N>(&kernel.store, cell).point().is_none()
}

/// Whether a source may still object to the values of its cells.
pub(super) fn is_open<N: LinearScalar>(kernel: &Kernel, source: SourceId) -> bool {
    kernel.store.is_in_force(source)
        && !kernel.store.is_finished(source)
        && kernel.rule(source).reads().any(|cell| is_unknown::<N>(kernel, cell))
}

/// Gives the first cells of a region these values, and keeps them if that leaves no doubt that all
/// relations hold.
pub(super) fn try_values<N: LinearScalar>(
    kernel: &mut Kernel,
    region: &Region<N>,
    values: &[Measured<FieldOf<N>>],
    interrupt: Interrupt<'_>,
) -> Result<bool, Failure> {
    let savepoint = kernel.begin();
    let kinks = region.kinks.iter().map(|rows| &region.sources[rows[0]]);
    let mut holds = tell(kernel, region, values, interrupt)?
        && !region.waiting.iter().chain(kinks).any(|&source| is_open::<N>(kernel, source));
    // The cells that are left may have room only where a `!=` fails.
    for &hole in region.holes.iter().filter(|_| region.kinks.is_empty()) {
        let cells: Vec<CellId> = kernel.rule(hole).reads().collect();
        for cell in cells {
            holds = holds && spread::<N>(kernel, cell, Avoid::AllEnds, &mut Vec::new(), interrupt)?;
        }
    }
    if holds {
        kernel.keep(savepoint);
    } else {
        kernel.roll_back(savepoint);
    }
    Ok(holds)
}

/// Whether the two sides of a `!=` are equal to within rounding, which propagation lets pass.
fn is_in_hole<N: LinearScalar>(kernel: &Kernel, source: SourceId) -> bool {
    linear_form::<N>(kernel.rule(source), &kernel.store).is_some_and(|(affine, comparison)| {
        Relation::of(&kernel.store, source, &affine, comparison).is_ok_and(|hole| hole.is_tied())
    })
}

/// Gives the first cells of a region these values, and propagates. False if a relation fails. An
/// error is left for the caller to read off the kernel, and its own rollback closes any savepoint.
fn tell<N: LinearScalar>(
    kernel: &mut Kernel,
    region: &Region<N>,
    values: &[Measured<FieldOf<N>>],
    interrupt: Interrupt<'_>,
) -> Result<bool, Failure> {
    let mut both = region.numbering.cells.iter().zip(values);
    let told = both
        .try_for_each(|(&cell, value)| conclude::<N>(&mut kernel.store, cell, value.clone(), None));
    match told.and_then(|()| kernel.propagate_until(interrupt)) {
        Ok(()) => Ok(!region.holes.iter().any(|&hole| is_in_hole::<N>(kernel, hole))),
        Err(Failure::Clash(clash)) if !clash.contradiction.is_limit() => Ok(false),
        Err(failure) => Err(failure),
    }
}
