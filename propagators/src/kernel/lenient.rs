//! Propagators whose result may not be needed, and which may then fall short of it.

use std::sync::Arc;

use super::{Firing, Links, Propagator, Question, Reason, Status};
use crate::kernel::lattice::Contradiction;

/// Says whether the result of a [`Lenient`] propagator is needed.
pub(crate) trait Need: Send + Sync + 'static {
    fn connect(&self, links: &mut Links<'_>);

    fn is_certain(&self, firing: &Firing<'_>) -> bool;
}

/// Acts as `inner` does, but a limit such as an overflow is no error until the result is needed.
pub(crate) struct Lenient {
    pub inner: Arc<dyn Propagator>,
    pub need: Box<dyn Need>,
}

impl Propagator for Lenient {
    fn connect(&self, links: &mut Links<'_>) {
        self.inner.connect(links);
        self.need.connect(links);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        match self.inner.fire(firing) {
            Err(cause) if cause.is_limit() && !self.need.is_certain(firing) => Ok(Status::Active),
            outcome => outcome,
        }
    }

    fn explain(&self, reason: &mut Reason<'_>) {
        self.inner.explain(reason);
    }

    fn relation(&self, question: &mut Question<'_>) {
        self.inner.relation(question);
    }
}
