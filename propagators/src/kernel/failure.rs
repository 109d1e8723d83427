use super::{CellId, SourceId};
use crate::kernel::lattice::Contradiction;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No values satisfy all that was said. [`Error::conflict`](crate::Error::conflict) has why.
    Conflict,
    /// The work was given up, so a solution may or may not exist.
    Limit,
    /// A value or an argument makes no sense, such as NaN or a reversed range.
    Invalid,
    /// A handle belongs to another network.
    Foreign,
    /// A handle names something that was removed.
    Removed,
    /// An objective can be improved without end.
    Unbounded,
    /// A watcher panicked, so others may have missed a change.
    Poisoned,
}

/// Why the kernel stopped. It refers to the state at that moment, so it is read before rollback.
#[derive(Debug)]
pub(crate) enum Failure {
    Clash(Clash),
    /// The step limit was met.
    Steps,
    /// The growth limit was met, by a branch that this source chose.
    Growth(SourceId),
    Refused(Box<Refusal>),
}

/// A contradiction and where it arose. Making one allocates nothing, since a search meets many.
#[derive(Debug)]
pub(crate) struct Clash {
    pub contradiction: Contradiction,
    /// Who met it. What it reads is part of the reason.
    pub source: SourceId,
    /// The cell that refused a tell, if that is how it arose.
    pub cell: Option<CellId>,
    /// Further cells whose present contents are part of the reason.
    pub supports: Vec<CellId>,
}

/// An error that is complete in its sentence.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub kind: ErrorKind,
    pub message: String,
}

impl Refusal {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(Box::new(refusal))
    }
}
