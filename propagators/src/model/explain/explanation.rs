use std::fmt;

use super::slice::Slice;
use super::trace::{Trace, own_name};
use super::{Relation, Step, text};
use crate::kernel::{AnyCell, Kernel, Premise};

/// A derivation, and the premises, inputs and relations on which it rests.
///
/// None of them is needless: without any one, the rest do not give this result. `Display` shows
/// the derivation with long runs of steps elided; `{:#}` shows every step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// The first line, if the steps do not speak for themselves.
    pub(super) headline: Option<String>,
    pub(crate) steps: Vec<Step>,
    pub(crate) roots: usize,
    pub(crate) premises: Vec<Premise>,
    pub(crate) inputs: Vec<AnyCell>,
    pub(crate) premise_names: Vec<String>,
    pub(crate) input_names: Vec<String>,
    pub(crate) relations: Vec<Relation>,
    /// Every cell with a step, for highlighting.
    pub(super) cells: Vec<AnyCell>,
    pub(crate) is_minimal: bool,
}

impl Explanation {
    /// One with no steps.
    pub(crate) fn saying(headline: Option<String>) -> Self {
        Self {
            headline,
            steps: Vec::new(),
            roots: 0,
            premises: Vec::new(),
            inputs: Vec::new(),
            premise_names: Vec::new(),
            input_names: Vec::new(),
            relations: Vec::new(),
            cells: Vec::new(),
            is_minimal: true,
        }
    }

    /// Minimises `trace`, and gives the result with the trace that it was folded from.
    pub(super) fn minimising<T>(
        trace: &Trace,
        slice: &Slice,
        finish: impl FnOnce(Self, &Trace) -> T,
    ) -> T {
        match slice.minimise(trace) {
            Some((trace, is_minimal)) => finish(trace.fold(is_minimal), &trace),
            None => finish(trace.fold(false), trace),
        }
    }

    pub(crate) fn headline(&self) -> Option<&str> {
        self.headline.as_deref()
    }

    pub(crate) fn cells(&self) -> &[AnyCell] {
        &self.cells
    }

    /// The premises on which it rests, in the order in which they were made.
    #[must_use]
    pub fn premises(&self) -> &[Premise] {
        &self.premises
    }

    /// The cells on whose inputs it rests.
    #[must_use]
    pub fn inputs(&self) -> &[AnyCell] {
        &self.inputs
    }

    /// The names of its [premises](Self::premises), which unlike those are kept when it is stored.
    #[must_use]
    pub fn premise_names(&self) -> &[String] {
        &self.premise_names
    }

    /// The names of its [inputs](Self::inputs), which unlike those are kept when it is stored.
    #[must_use]
    pub fn input_names(&self) -> &[String] {
        &self.input_names
    }

    /// The relations that it uses. One that was wired in a loop is listed once.
    #[must_use]
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// Every step, each once, starting with the [conclusions](Self::conclusions).
    #[must_use]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The steps to be explained: one for a content, the two sides of a conflict, or none if
    /// nothing is known.
    #[must_use]
    pub fn conclusions(&self) -> &[Step] {
        &self.steps[..self.roots]
    }

    /// False if minimising met [`Limits::explanation`](crate::Limits::explanation) or could not
    /// repeat the result. What is listed is then enough, but some of it may be needless.
    #[must_use]
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&text::render(self, formatter.alternate()))
    }
}

impl Explanation {
    /// Why `cell` holds what it does.
    pub(crate) fn of_content(kernel: &Kernel, cell: AnyCell) -> Self {
        let cell = match kernel.store.check(cell.0, "cell") {
            Ok(cell) => cell,
            Err(refusal) => return Self::saying(Some(refusal.message)),
        };
        if kernel.store.head(cell).is_none() {
            let name = kernel.store.name(cell);
            return Self::saying(Some(format!("nothing is known of {name}")));
        }
        let trace = Trace::of_content(kernel, &|cell| own_name(kernel, cell), cell);
        let slice = Slice::around(kernel, &trace, Some(cell));
        Self::minimising(&trace, &slice, |explanation, _| explanation)
    }
}
