use super::{Cell, CellId, Gate, Kernel, Refusal};

/// Something that can be believed or not, and on which facts and relations can rest.
///
/// ```
/// # let mut net = propagators::Network::new();
/// let culprit = net.cell::<Option<&str>>("culprit");
/// let witness = net.premise("witness");
/// net.assume(witness, culprit, Some("the cook"))?;
/// assert_eq!(net.why(culprit).premises(), [witness]);
///
/// net.retract(witness)?;
/// assert_eq!(net.value(culprit), None);
/// net.restore(witness)?;
/// assert_eq!(net.value(culprit), Some("the cook"));
/// # Ok::<(), propagators::Error>(())
/// ```
///
/// Premises are ordered by when they were made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Premise(pub(crate) Cell<Gate>);

impl Premise {
    pub(crate) fn gate(self, kernel: &Kernel) -> Result<CellId, Refusal> {
        kernel.store.check(self.0.raw(), "premise")
    }
}

impl Ord for Premise {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let key = |premise: &Self| (premise.0.raw().stamp, premise.0.id());
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Premise {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for Premise {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Premise({})", self.0.id().index())
    }
}
