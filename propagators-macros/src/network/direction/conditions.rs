//! What the steps after a nonlinear block require, put in terms of its unknowns, so that a range
//! on any cell can choose among its roots.

use std::collections::{HashMap, HashSet};

use super::formula::{Binary, Formula, Node, Variable};
use super::recipe::{Action, Recipe, Step};
use super::system::System;

/// Cells further than this many steps of algebra from a block do not choose among its roots.
const MOST_DEFINITIONS: usize = 256;

impl Recipe {
    pub fn hand_conditions_to_blocks(&mut self) {
        let mut rest = &mut self.steps[..];
        while let [step, later @ ..] = rest {
            if let Some(Action::Nonlinear(block)) = step.actions.first_mut() {
                block.conditions = self.system.consequences(&block.unknowns, later);
            }
            rest = later;
        }
    }
}

impl System {
    fn consequences(&mut self, unknowns: &[Variable], later: &[Step]) -> Vec<Formula> {
        // Cells that are not known yet, and that no formula in the unknowns gives.
        let mut pending: HashSet<_> = later.iter().flat_map(|step| &step.cells).copied().collect();
        let (mut definitions, mut conditions) = (HashMap::new(), Vec::new());
        for action in later.iter().flat_map(|step| &step.actions) {
            let (Action::Let(_, formula) | Action::Require(formula, _)) = *action else { continue };
            let formulas = &mut self.formulas;
            // A tape has no odd root.
            let is_usable = !formulas.variables(formula).iter().any(|one| pending.contains(one))
                && !matches!(formulas.node(formula), Node::Binary(Binary::OddRoot, ..));
            let formula = is_usable.then(|| formulas.substituted(formula, &definitions));
            let varies = |&it: &Formula| unknowns.iter().any(|&one| formulas.mentions(it, one));
            match *action {
                Action::Let(variable, _) => {
                    pending.insert(variable);
                    let is_temporary = self.cells[variable.0].name.is_empty();
                    let has_room = definitions.len() < MOST_DEFINITIONS;
                    if let Some(value) =
                        formula.filter(|it| has_room && (is_temporary || varies(it)))
                    {
                        definitions.insert(variable, value);
                        pending.remove(&variable);
                    }
                }
                _ => conditions.extend(formula.filter(varies)),
            }
        }
        conditions
    }
}
