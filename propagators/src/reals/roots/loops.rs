//! Finding the equations in one unknown around the relations that have stalled.
//!
//! An unknown is tried by taking it as the one input of a tape. If some relation is then left over
//! as a condition, that is an equation in it alone, however many statements it runs through.

use std::collections::VecDeque;

use crate::Real;
use crate::kernel::{CellId, Interrupt, Kernel, SourceId};
use crate::math::hashing::HashSet;
use crate::math::sorting::SortCold;
use crate::reals::continuous::{Builder, Continuum, Relation, Tape};

/// The links that are followed in one propagation, and how many more for each stalled relation.
const LINKS: (usize, usize) = (100_000, 100);

/// How many sums of several unknowns may lie between a stalled relation and the unknown, not
/// counting the parts of an expression. It keeps an edit in a large circuit local.
const MOST_SUMS: u32 = 3;

/// How many cells are tried as the unknown of one equation.
const MOST_FORMS: usize = 8;

/// Each equation in one unknown that is not linear and has that unknown several times, and how
/// many links were followed to find them.
///
/// An equation comes in a form for each cell that can be its unknown. In `y + exp(y) == 3` with
/// `y == x*sin(x)`, `y` has one root though `x` has many, and elsewhere the range of `x` may choose.
pub(super) fn equations_around(kernel: &Kernel, stalled: &[SourceId]) -> (Vec<Vec<Tape>>, usize) {
    let allowance = LINKS.0 + LINKS.1 * stalled.len();
    let mut budget = allowance;
    let (mut equations, mut covered) = (Vec::new(), HashSet::default());
    for cell in candidates(kernel, stalled, budget) {
        // What follows from a cell that follows from another has been seen with that other.
        if covered.contains(&cell) {
            continue;
        }
        let mut builder = Builder::<Real>::new(kernel, budget, Interrupt::NEVER);
        builder.assume([cell]);
        let tape = builder.tape;
        budget = builder.budget;
        covered.extend(tape.nodes.iter().filter_map(|node| node.cell));
        for &equation in tape.equations.iter().filter(|&&at| tape.nodes[at].is_curved) {
            let Some(rest) = budget.checked_sub(tape.nodes.len() / 16) else { break };
            budget = rest;
            let whole = tape.restricted_to(&[equation]);
            let has_range =
                |at: usize| whole.nodes[at].cell.and_then(|cell| kernel.store.head(cell)).is_some();
            let (mut unknowns, is_argument) =
                (whole.bottlenecks(), whole.arguments_of_bounded_functions());
            unknowns.retain(|&(at, is_repeated)| {
                is_repeated || is_argument[at] || has_range(at) || at == whole.inputs[0]
            });
            // Of a long chain, the ends will do.
            if unknowns.len() > MOST_FORMS {
                unknowns.drain(MOST_FORMS - 1..unknowns.len() - 1);
            }
            equations.push(unknowns.into_iter().map(|(at, _)| whole.starting_at(at)).collect());
        }
    }
    (equations, allowance - budget)
}

/// The unknowns from which those of the stalled relations may follow, the likeliest first.
fn candidates(kernel: &Kernel, stalled: &[SourceId], mut budget: usize) -> Vec<CellId> {
    let store = &kernel.store;
    let equation = |source| {
        let relation = store.is_in_force(source).then(|| Real::relation(kernel, source));
        relation.flatten().filter(Relation::is_equation)
    };
    let unknowns = |relation: &Relation| {
        let mut cells = relation.cells();
        cells.retain(|cell| Real::constant(kernel, *cell).is_none());
        cells
    };

    let relations = stalled.iter().filter_map(|&source| equation(source));
    let mut queue: VecDeque<_> =
        relations.flat_map(|relation| unknowns(&relation)).map(|cell| (cell, 0)).collect();
    let mut crossed: HashSet<SourceId> = HashSet::default();
    let (mut seen, mut found) = (HashSet::default(), Vec::new());
    while let Some((cell, sums)) = queue.pop_front() {
        if !seen.insert(cell) {
            continue;
        }
        let links = &store.links(cell)[..store.links(cell).len().min(budget)];
        budget -= links.len();
        let mut is_output = false;
        for source in links.iter().map(|link| link.target()) {
            if crossed.contains(&source) {
                continue;
            }
            let Some(relation) = equation(source) else { continue };
            let (others, is_own) = (unknowns(&relation), relation.output() == Some(cell));
            budget = budget.saturating_sub(others.len());
            is_output |= is_own;
            if is_own || others.len() <= 2 {
                others.into_iter().for_each(|other| queue.push_front((other, sums)));
            } else if matches!(relation, Relation::Linear { .. }) && sums < MOST_SUMS {
                queue.extend(others.into_iter().map(|other| (other, sums + 1)));
            } else {
                continue;
            }
            if is_own || relation.output().is_none() {
                crossed.insert(source);
            }
        }
        let has_no_range = store.head(cell).is_none();
        found.push((store.is_hidden(cell), is_output, has_no_range, cell));
    }
    found.sort_cold_by(Ord::cmp);
    found.into_iter().map(|(.., cell)| cell).collect()
}
