//! Inputs whose lattices have no values to try.
//!
//! A relation on such a cell is matched with the one cell that it could still tell, and is taken to
//! determine it. Between those steps, the numbers are left to experiments.

use std::collections::BTreeSet;

use super::experiment::{Laboratory, Ranges};
use super::region::{Region, is_opaque, lacks_value};
use crate::kernel::CellId;
use crate::solving::probing::Trial;

/// That values for some cells should give another one.
struct Step {
    given: Vec<CellId>,
    gives: CellId,
}

pub(super) struct Shape(Vec<Step>);

impl Shape {
    pub fn of(trial: &Trial<'_>, region: &Region) -> Self {
        let (store, mut steps) = (&trial.kernel.store, Vec::new());
        let is_open = |&cell: &CellId| cell == region.cells[0] || lacks_value(trial, cell);
        for rule in region.sources.iter().map(|&source| trial.kernel.rule(source)) {
            let links = || rule.links.iter().filter(|link| is_open(&link.target()));
            if !links().any(|link| is_opaque(trial, link.target())) {
                continue;
            }
            for (link, gives) in links().filter(|link| link.writes()).map(|it| (it, it.target())) {
                let given: Vec<_> =
                    rule.reads().filter(is_open).filter(|&it| it != gives).collect();
                // A two-way link to another lattice is taken for one from a whole to its part.
                let is_alike = given.iter().all(|&it| store.lattice(it) == store.lattice(gives));
                let is_forward = !link.reads() || is_alike || !is_opaque(trial, gives);
                if is_forward && !given.is_empty() {
                    steps.push(Step { given, gives });
                }
            }
        }
        Self(steps)
    }

    /// As [`Laboratory::determines`] for the target, with inputs of any lattice.
    pub fn determines(&self, lab: &mut Laboratory<'_>, inputs: &[CellId]) -> Option<Ranges> {
        let target = lab.target;
        let mut known: BTreeSet<_> = inputs.iter().copied().filter(|&it| it != target).collect();
        let numbers = |lab: &Laboratory<'_>, known: &BTreeSet<CellId>| -> Vec<CellId> {
            known.iter().copied().filter(|&cell| !is_opaque(&lab.trial, cell)).collect()
        };
        let mut size = 0;
        while std::mem::replace(&mut size, known.len()) < known.len() && !lab.trial.is_spent() {
            lab.trial.charge(self.0.len());
            for Step { given, gives } in self.0.iter().rev() {
                let mut follows = |cell: &CellId| {
                    known.contains(cell)
                        || !is_opaque(&lab.trial, *cell)
                            && lab.determines(&numbers(lab, &known), *cell).is_some()
                };
                if !known.contains(gives) && given.iter().all(&mut follows) {
                    known.insert(*gives);
                }
            }
        }
        if known.contains(&target) {
            return Some(Ranges::default());
        }
        let mut numbers = numbers(lab, &known);
        numbers.extend(inputs.iter().filter(|&&cell| cell == target));
        lab.determines(&numbers, target)
    }
}
