//! What a direction does, step by step.

use super::crossing::Crossing;
use super::formula::{Formula, Variable};
use super::system::{Computation, System};

pub(super) struct Recipe {
    pub system: System,
    pub steps: Vec<Step>,
}

/// One line of the function's documentation, and one place for an error to name.
pub(super) struct Step {
    pub method: Method,
    /// What it solves for; nothing, for a check.
    pub cells: Vec<Variable>,
    pub relations: Vec<String>,
    pub actions: Vec<Action>,
    /// The cell on which nothing else rests, if the step is only there to see that it has a value.
    pub aside: Option<Variable>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Housekeeping, which the documentation leaves out.
    Quiet,
    Algebra,
    Elimination,
    Newton,
    Check,
}

pub(super) enum Action {
    /// An error if any part is undefined.
    Let(Variable, Formula),
    Require(Formula, Fault),
    /// Ends the steps of an aside if this holds, since algebra then cannot single out a value.
    Skip(Formula),
    /// Rounds to a whole number, which it must be but for rounding.
    Round(Variable),
    Compute(Computation),
    /// Each row holds a coefficient for each unknown, and a constant term that makes it zero.
    Linear {
        unknowns: Vec<Variable>,
        rows: Vec<(Vec<Formula>, Formula)>,
    },
    Nonlinear(Nonlinear),
}

/// Equations that algebra cannot solve.
pub(super) struct Nonlinear {
    pub unknowns: Vec<Variable>,
    pub residuals: Vec<Formula>,
    /// What later steps require of the unknowns, which may rule out some roots.
    pub conditions: Vec<Formula>,
    /// Whether samples have shown that there can be several roots.
    pub may_fold: bool,
    pub crossing: Option<Crossing>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    ZeroDivisor,
    NoSolution,
    Unmet,
}
