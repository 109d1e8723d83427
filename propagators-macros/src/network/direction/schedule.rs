//! Choosing the order of solving.
//!
//! Whatever algebra can solve, one equation at a time, goes first. When that stalls, a matching of
//! equations to unknowns finds the first block that must be solved together. Each relation that is
//! left over is checked as soon as all its cells are known.

use std::collections::BTreeSet;

use super::formula::{Formula, Node, Variable};
use super::isolate::isolate;
use super::matching::{Matching, Occurrences};
use super::recipe::{Action, Fault, Method, Nonlinear, Recipe, Step};
use super::shortfall::listed;
use super::signature::Signature;
use super::system::{Computation, Condition, System};
use crate::equation::{Diagnostics, Parsed, Relation};
use crate::network::model::Direction;

/// The most unknowns in one block, which is solved as a dense matrix on the stack.
const LARGEST_BLOCK: usize = 64;

pub(super) struct Scheduler {
    pub system: System,
    known: BTreeSet<Variable>,
    /// Indices of the equations not yet used.
    equations: BTreeSet<usize>,
    /// Those that algebra failed on, when they had one unknown.
    unyielding: BTreeSet<usize>,
    conditions: Vec<Condition>,
    pub computations: Vec<Computation>,
    steps: Vec<Step>,
}

pub(super) fn schedule(
    system: System,
    signature: &Signature,
    direction: &Direction,
    diagnostics: &mut Diagnostics,
) -> Parsed<Recipe> {
    let mut scheduler = Scheduler {
        known: BTreeSet::new(),
        equations: (0..system.equations.len()).collect(),
        unyielding: BTreeSet::new(),
        conditions: system.conditions.clone(),
        computations: system.computations.clone(),
        steps: Vec::new(),
        system,
    };
    scheduler.known.extend(signature.inputs.iter().map(|(_, input)| *input));
    for (&output, name) in signature.outputs.iter().zip(&direction.outputs) {
        scheduler
            .reach(output, &signature.outputs)
            .map_err(|message| diagnostics.error(name, message))?;
    }
    while scheduler.sweep(&[]) {}
    let mut recipe = Recipe { system: scheduler.system, steps: scheduler.steps };
    recipe.hand_conditions_to_blocks();
    Ok(recipe)
}

impl Scheduler {
    fn unknowns(&self, formula: Formula) -> Vec<Variable> {
        let variables = self.system.formulas.variables(formula).iter();
        variables.filter(|variable| !self.known.contains(variable)).copied().collect()
    }

    fn is_awaited(&self, variable: Variable) -> bool {
        self.computations.iter().any(|computation| computation.result == variable)
    }

    /// The equations that can be solved now, which those that wait for Rust code cannot.
    fn occurrences(&self) -> Occurrences {
        let all = self
            .equations
            .iter()
            .map(|&index| (index, self.unknowns(self.system.equations[index].residual)));
        all.filter(|(_, unknowns)| {
            !unknowns.is_empty() && !unknowns.iter().any(|&one| self.is_awaited(one))
        })
        .collect()
    }

    /// Schedules all that it takes to know `goal`, or says why nothing would do.
    fn reach(&mut self, goal: Variable, outputs: &[Variable]) -> Result<(), String> {
        loop {
            while !self.known.contains(&goal) && self.sweep(outputs) {}
            if self.known.contains(&goal) {
                return Ok(());
            }
            let mut occurrences = self.occurrences();
            let was_square = Matching::new(&occurrences).freedom(goal) == 0;
            let involved = Matching::new(&occurrences).needs(goal);
            let dependent = self.system.dependent(&occurrences);
            let texts = occurrences
                .iter()
                .filter(|(_, unknowns)| unknowns.iter().all(|one| involved.contains(one)));
            let texts: Vec<usize> = texts.map(|(&index, _)| index).collect();
            occurrences.retain(|index, _| !dependent.contains(index));

            let matching = Matching::new(&occurrences);
            let waiting =
                self.computations.iter().flat_map(|code| &code.inputs).map(|(_, input)| *input);
            let mut goals = [goal].into_iter().chain(waiting);
            match goals
                .find(|&goal| matching.freedom(goal) == 0)
                .and_then(|goal| matching.first_block(goal))
            {
                Some((unknowns, equations)) => self.block(unknowns, &equations)?,
                None if was_square => {
                    return Err(self.singular(goal, &texts, &occurrences, outputs));
                }
                None => {
                    return Err(format!(
                        "the inputs do not determine `{}`: {}",
                        self.system.name(goal),
                        self.remedy(goal, &occurrences, outputs)
                    ));
                }
            }
        }
    }

    /// One pass of all that needs no block. True if it got anywhere.
    fn sweep(&mut self, outputs: &[Variable]) -> bool {
        let before = self.steps.len();
        self.check_conditions();
        let is_ready = |code: &mut Computation| {
            code.inputs.iter().all(|(_, input)| self.known.contains(input))
        };
        for code in self.computations.extract_if(.., is_ready).collect::<Vec<_>>() {
            self.known.insert(code.result);
            let (cells, relations) = (vec![code.result], vec![code.text.clone()]);
            self.steps.push(Step {
                method: Method::Quiet,
                cells,
                relations,
                actions: vec![Action::Compute(code)],
                aside: None,
            });
        }
        for index in self.equations.clone() {
            let equation = self.system.equations[index].clone();
            match self.unknowns(equation.residual)[..] {
                [] => {
                    self.equations.remove(&index);
                    let holds = self.system.formulas.add(Node::Compare(
                        Relation::Equal,
                        equation.left,
                        equation.right,
                    ));
                    self.check(holds, equation.text);
                }
                [unknown] if !self.is_awaited(unknown) && !self.unyielding.contains(&index) => {
                    if !outputs.contains(&unknown) && self.is_dead_end(unknown, index) {
                        self.aside(unknown, index);
                        continue;
                    }
                    match isolate(&mut self.system, &equation, unknown, false) {
                        Ok(actions) => {
                            self.record(Method::Algebra, vec![unknown], &[index], actions)
                        }
                        Err(_) => _ = self.unyielding.insert(index),
                    }
                    // Its range is checked before anything is computed from it.
                    if self
                        .conditions
                        .iter()
                        .any(|condition| self.unknowns(condition.holds).is_empty())
                    {
                        break;
                    }
                }
                _ => {}
            }
        }
        self.steps.len() > before
    }

    fn check_conditions(&mut self) {
        for condition in std::mem::take(&mut self.conditions) {
            if self.unknowns(condition.holds).is_empty() {
                self.check(condition.holds, condition.text);
            } else {
                self.conditions.push(condition);
            }
        }
    }

    /// Whether nothing but conditions of its own rests on the one unknown of an equation, which
    /// does not simply define it.
    fn is_dead_end(&self, unknown: Variable, index: usize) -> bool {
        let (formulas, equation) = (&self.system.formulas, &self.system.equations[index]);
        let others = self.equations.iter().filter(|&&other| other != index);
        let others = others.map(|&other| self.system.equations[other].residual);
        let conditions = self.conditions.iter().map(|condition| condition.holds);
        let mut relations = others.chain(conditions.filter(|&it| self.unknowns(it).len() > 1));
        let mut code_inputs = self.computations.iter().flat_map(|code| &code.inputs);
        let is_defined = |&side: &Formula| *formulas.node(side) == Node::Variable(unknown);
        !([equation.left, equation.right].iter().any(is_defined)
            || code_inputs.any(|(_, input)| *input == unknown)
            || relations.any(|relation| formulas.mentions(relation, unknown)))
    }

    /// Adds the steps that check that a dead end has a value. It may have many.
    fn aside(&mut self, unknown: Variable, index: usize) {
        let (first, equation) = (self.steps.len(), self.system.equations[index].clone());
        match isolate(&mut self.system, &equation, unknown, true) {
            Ok(actions) => {
                self.record(Method::Algebra, vec![unknown], &[index], actions);
                self.check_conditions();
            }
            Err(actions) => {
                self.unyielding.insert(index);
                let (method, cells, relations) =
                    (Method::Quiet, vec![unknown], vec![equation.text]);
                self.steps.push(Step { method, cells, relations, actions, aside: None });
            }
        }
        self.steps[first..].iter_mut().for_each(|step| step.aside = Some(unknown));
    }

    fn block(&mut self, unknowns: Vec<Variable>, equations: &[usize]) -> Result<(), String> {
        let names = listed(unknowns.iter().map(|&unknown| self.system.name(unknown)), "and");
        if unknowns.len() > LARGEST_BLOCK {
            return Err(format!(
                "{names} are more than {LARGEST_BLOCK} cells to solve together: use the live network"
            ));
        }
        let System { formulas, equations: all, .. } = &mut self.system;
        let is_linear =
            equations.iter().all(|&index| formulas.is_linear(all[index].residual, &unknowns));
        let row = |&index: &usize| {
            let residual = all[index].residual;
            let slopes =
                unknowns.iter().map(|&unknown| formulas.derivative(residual, unknown)).collect();
            (slopes, if is_linear { formulas.at_zero(residual, &unknowns) } else { residual })
        };
        let rows: Vec<_> = equations.iter().map(row).collect();
        if is_linear {
            self.record(
                Method::Elimination,
                unknowns.clone(),
                equations,
                vec![Action::Linear { unknowns, rows }],
            );
            return Ok(());
        }

        let usable = |bounds: Vec<Formula>| {
            bounds.into_iter().filter(|&bound| self.unknowns(bound).is_empty()).collect()
        };
        let bounds: Vec<[Vec<Formula>; 2]> =
            unknowns.iter().map(|&unknown| self.system.bounds(unknown).map(usable)).collect();
        let may_fold = self.system.folds(&unknowns, &rows);
        if may_fold && bounds.iter().flatten().all(Vec::is_empty) {
            let texts = listed(
                equations.iter().map(|&index| self.system.equations[index].text.as_str()),
                "and",
            );
            let example = self.system.name(unknowns[0]);
            return Err(format!(
                "{names} may have several roots in {texts}: declare a range that holds just one, such as `{example} >= 0`"
            ));
        }
        let crossing = match (&unknowns[..], &rows[..], &bounds[..]) {
            (&[unknown], [(slopes, residual)], [bounds]) => {
                self.system.crossing(unknown, *residual, slopes[0], bounds)
            }
            _ => None,
        };
        let residuals = rows.into_iter().map(|(_, residual)| residual).collect();
        let (cells, conditions) = (unknowns.clone(), Vec::new());
        let block = Nonlinear { unknowns, residuals, conditions, may_fold, crossing };
        self.record(Method::Newton, cells, equations, vec![Action::Nonlinear(block)]);
        Ok(())
    }

    /// Adds a step that makes `cells` known.
    fn record(
        &mut self,
        method: Method,
        cells: Vec<Variable>,
        equations: &[usize],
        mut actions: Vec<Action>,
    ) {
        let whole = cells.iter().filter(|cell| self.system.cells[cell.0].is_whole);
        actions.extend(whole.map(|&cell| Action::Round(cell)));
        self.known.extend(&cells);
        self.equations.retain(|index| !equations.contains(index));
        let relations =
            equations.iter().map(|&index| self.system.equations[index].text.clone()).collect();
        self.steps.push(Step { method, cells, relations, actions, aside: None });
    }

    fn check(&mut self, holds: Formula, text: String) {
        let action = Action::Require(holds, Fault::Unmet);
        match self.steps.last_mut() {
            Some(last)
                if last.method == Method::Check
                    && last.aside.is_none()
                    && last.relations[0] == text =>
            {
                last.actions.push(action)
            }
            _ => self.steps.push(Step {
                method: Method::Check,
                cells: Vec::new(),
                relations: vec![text],
                actions: vec![action],
                aside: None,
            }),
        }
    }
}
