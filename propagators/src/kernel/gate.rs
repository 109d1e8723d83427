use crate::kernel::lattice::{Contradiction, Merge, Merged};

/// The content of a cell that guards sources: they fire only while it is open.
///
/// A premise is a gate with an input, and a branch is a gate that a propagator opens. A guarded
/// source reads its gate, so what it derives rests on it like on any other cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    Closed,
    Open,
}

impl Merge for Gate {
    fn nothing() -> Self {
        Gate::Closed
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        Ok(match (self, other) {
            (Gate::Closed, Gate::Open) => Merged::Refined(Gate::Open),
            _ => Merged::Same,
        })
    }
}
