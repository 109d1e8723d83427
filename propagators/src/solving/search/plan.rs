//! What to search, and how.

use super::engine::Divisible;
use crate::kernel::RawCell;
use crate::reals::continuous::Precision;

/// Which cell a [`Search`](crate::search::Search) decides next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Branching {
    /// The cell with the fewest values; while learning, the one most involved in recent dead ends,
    /// with restarts.
    #[default]
    Automatic,
    /// The first that is still open, in the order in which the cells were given.
    InputOrder,
    /// The one with the fewest values, of the cells that were given.
    FewestValues,
}

/// Which of a cell's values a [`Search`](crate::search::Search) tries first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueOrder {
    /// The least; while learning, the one in the best solution so far, or else the one it last had.
    #[default]
    Automatic,
    /// The least, or the first part that [`Split`](crate::Split) gives.
    Least,
    /// The greatest, or the last part.
    Greatest,
    /// The lower half.
    Halves,
}

/// Which way an objective is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Minimum,
    Maximum,
}

#[derive(Clone)]
pub(crate) struct Plan {
    pub asked: Vec<RawCell>,
    /// The lattices of those. Other cells of the same ones can be split too.
    pub lattices: Vec<&'static dyn Divisible>,
    pub objective: Option<(RawCell, Sense)>,
    pub precision: Precision,
    pub branching: Branching,
    pub values: ValueOrder,
    /// `None` to go by measurement.
    pub learning: Option<bool>,
    pub threads: usize,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            asked: Vec::new(),
            lattices: Vec::new(),
            objective: None,
            precision: Precision::Relative,
            branching: Branching::default(),
            values: ValueOrder::default(),
            learning: None,
            threads: 1,
        }
    }
}
