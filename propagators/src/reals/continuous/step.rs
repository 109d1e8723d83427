//! What the solvers give back, a box at a time, so that their caller can mind its limits.

use super::tape::Tape;
use crate::Interval;

/// Narrows a box by what the tape does not know. False if it holds no solution.
pub(crate) type Sieve<'a> = &'a mut dyn FnMut(&Tape, &mut [Interval]) -> bool;

/// What became of one box.
pub(crate) enum Step {
    Split,
    Refuted,
    Found(Piece),
    /// There was none left.
    Done,
    Stuck(Obstacle),
}

/// A box that could not be refuted.
pub(crate) struct Piece {
    /// By node.
    pub values: Vec<Interval>,
    pub(super) standing: Standing,
}

impl Piece {
    /// One that says nothing.
    pub fn vague() -> Self {
        Self { values: Vec::new(), standing: Standing::Possible }
    }

    pub fn is_proven(&self) -> bool {
        self.standing == Standing::Proven
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// It holds a solution; where roots are isolated, just one.
    Proven,
    Possible,
    /// Rounding hides whatever a smaller box would show.
    Blurred,
    /// So does overflow or underflow.
    BeyondFloats,
}

/// Why a solver cannot go on.
pub(crate) enum Obstacle {
    /// The range of this node has no end, and too much of it could not be refuted.
    Endless(usize),
    /// Too many boxes may hold a better solution.
    Crowded,
    /// Floats cannot settle how good the objective gets where this node is in this range.
    Singular(usize, Interval),
    /// Floats cannot settle whether there is a root where this node is in this range.
    Unsettled(usize, Interval),
    /// The work limit was met with roots still possible where this node is in this range.
    Unfinished(usize, Interval),
}
