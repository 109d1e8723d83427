//! The answer, as data and as text.

use std::fmt;

use crate::AnyCell;
use crate::model::explain::Relation;
use crate::model::explain::list;

/// Unless the text is asked for in full, it cuts a content and the waiting relations short at these.
pub(super) const LONGEST_CONTENT: usize = 160;
const MOST_RELATIONS: usize = 8;

/// Why a cell has no value; see [`Network::why_unknown`](crate::Network::why_unknown).
///
/// `Display` gives the nearest relations that wait, and the remedies; `{:#}` gives every relation.
#[derive(Clone, Debug, PartialEq)]
pub struct Unknown {
    pub(super) headline: String,
    pub(super) waiting: Vec<Relation>,
    pub(super) remedies: Vec<Remedy>,
    pub(super) is_complete: bool,
    /// False if there is nothing to explain.
    pub(super) is_open: bool,
}

impl Unknown {
    pub(super) fn saying(headline: String) -> Self {
        let (waiting, remedies) = (Vec::new(), Vec::new());
        Self { headline, waiting, remedies, is_complete: true, is_open: false }
    }

    /// The relations that could yet say something of the cell, if only indirectly; nearest first.
    #[must_use]
    pub fn waiting(&self) -> &[Relation] {
        &self.waiting
    }

    /// Sets of further inputs, any one of which would determine the cell; the smallest first. A
    /// value for the cell itself is not among them, and there are none if it has one.
    #[must_use]
    pub fn remedies(&self) -> &[Remedy] {
        &self.remedies
    }

    /// False if the search stopped at eight remedies, or at
    /// [`Limits::explanation`](crate::Limits::explanation).
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.headline)?;
        if !self.is_open {
            return Ok(());
        }
        let shown = if formatter.alternate() { usize::MAX } else { MOST_RELATIONS };
        for relation in self.waiting.iter().take(shown) {
            write!(formatter, "\n  waiting: {relation}")?;
        }
        if let Some(rest @ 1..) = self.waiting.len().checked_sub(shown) {
            write!(formatter, "\n  ... {rest} more waiting ...")?;
        }
        for (index, remedy) in self.remedies.iter().enumerate() {
            let lead = if index == 0 { "it would follow from" } else { "or from" };
            write!(formatter, "\n  {lead} {remedy}")?;
        }
        formatter.write_str(match (self.remedies.is_empty(), self.is_complete) {
            (false, true) => "",
            (false, false) => "\n  (there may be other ways)",
            (true, false) => "\n  looking for inputs that would determine it was given up",
            (true, true) if self.waiting.is_empty() => "\n  no relation could give it one",
            (true, true) => "\n  no input on other cells was found to determine it",
        })
    }
}

/// Further inputs that would together determine a cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Remedy {
    pub(super) needs: Vec<Need>,
    pub(super) is_tried: bool,
    pub(super) is_for_any_values: bool,
    pub(super) is_minimal: bool,
}

impl Remedy {
    /// The inputs: values in the order in which their cells were made, and then ranges.
    #[must_use]
    pub fn needs(&self) -> &[Need] {
        &self.needs
    }

    /// False if the lattice of an input has no values to try, so that this was judged by which
    /// cells the relations read and tell.
    #[must_use]
    pub fn is_tried(&self) -> bool {
        self.is_tried
    }

    /// False if only some of their values would do. Such a remedy is given only if there is no other.
    #[must_use]
    pub fn is_for_any_values(&self) -> bool {
        self.is_for_any_values
    }

    /// Whether no input is needless. It is false only if the work limit was met.
    #[must_use]
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&list(&self.needs.iter().map(Need::to_string).collect::<Vec<_>>()))?;
        let caveats = [
            (self.is_for_any_values, " (for some values only)"),
            (self.is_tried, " (not tried: judged by the shape of the relations)"),
            (self.is_minimal, " (perhaps not all of them)"),
        ];
        caveats
            .iter()
            .filter(|(holds, _)| !holds)
            .try_for_each(|(_, text)| formatter.write_str(text))
    }
}

/// One further input.
#[derive(Clone, Debug, PartialEq)]
pub struct Need {
    pub(super) cell: AnyCell,
    pub(super) name: String,
    pub(super) is_range: bool,
    pub(super) example: Option<(f64, f64)>,
}

impl Need {
    /// The cell that needs it.
    #[must_use]
    pub fn cell(&self) -> AnyCell {
        self.cell
    }

    /// Whether the cell has several roots, so that it needs only a range that picks one.
    #[must_use]
    pub fn is_range(&self) -> bool {
        self.is_range
    }
}

impl fmt::Display for Need {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        if !self.is_range {
            return formatter.write_str(name);
        }
        write!(formatter, "a range for {name} that picks one root")?;
        match self.example {
            Some((lo, f64::INFINITY)) => write!(formatter, ", such as {name} > {lo}"),
            Some((f64::NEG_INFINITY, hi)) => write!(formatter, ", such as {name} < {hi}"),
            Some((lo, hi)) => write!(formatter, ", such as {lo} < {name} < {hi}"),
            None => Ok(()),
        }
    }
}
