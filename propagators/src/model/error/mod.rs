//! The one error type.

mod direction;

use std::fmt;

pub use direction::{Fault, Place};

use crate::kernel::lattice::InvalidValue;
use crate::kernel::{ErrorKind, Failure, Kernel, Refusal};
use crate::model::explain::{self, Conflict};

/// Why a call was refused. The network is as it was before the call.
///
/// `Display` and `Debug` both give the whole story, so that `?` in `main` prints it.
///
/// ```
/// # use propagators::prelude::*;
/// # let mut net = Network::new();
/// use propagators::ErrorKind;
///
/// let t = network!(net, { let n: Int in 1..=6; })?;
/// assert_eq!(net.set(t.n, 7).unwrap_err().kind(), ErrorKind::Conflict);
/// assert_eq!(net.set(t.n, 2.5).unwrap_err().kind(), ErrorKind::Invalid);
/// # Ok::<(), propagators::Error>(())
/// ```
#[derive(Clone)]
pub struct Error(Repr);

#[derive(Clone)]
enum Repr {
    Conflict(Conflict),
    /// Made without allocating.
    Direction(&'static Place, Fault),
    Other(Box<Refusal>),
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Refusal::new(kind, message).into()
    }

    #[inline]
    pub(crate) fn in_direction(place: &'static Place, fault: Fault) -> Self {
        Self(Repr::Direction(place, fault))
    }

    /// Reads a failure off the kernel that has just met it, before the rollback.
    #[cold]
    pub(crate) fn from_failure(kernel: &Kernel, failure: Failure) -> Self {
        let gave_up = |message| Self::new(ErrorKind::Limit, message);
        match failure {
            Failure::Clash(clash) if clash.contradiction.is_limit() => {
                gave_up(explain::describe_overflow(kernel, &clash))
            }
            Failure::Clash(clash) => Conflict::capture(kernel, &clash).into(),
            Failure::Steps => gave_up(explain::describe_loop(kernel)),
            Failure::Growth(source) => gave_up(explain::describe_growth(kernel, source)),
            Failure::Refused(refusal) => Self(Repr::Other(refusal)),
        }
    }

    /// What kind of thing went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match &self.0 {
            Repr::Conflict(_) => ErrorKind::Conflict,
            Repr::Direction(_, fault) => fault.kind(),
            Repr::Other(refusal) => refusal.kind,
        }
    }

    /// What contradicts what; `None` for a limit, a bad value or a stray handle.
    #[must_use]
    pub fn conflict(&self) -> Option<&Conflict> {
        match &self.0 {
            Repr::Conflict(conflict) => Some(conflict),
            Repr::Direction(..) | Repr::Other(_) => None,
        }
    }
}

impl From<Refusal> for Error {
    #[cold]
    fn from(refusal: Refusal) -> Self {
        Self(Repr::Other(Box::new(refusal)))
    }
}

impl From<Conflict> for Error {
    fn from(conflict: Conflict) -> Self {
        Self(Repr::Conflict(conflict))
    }
}

/// Lets a transaction be abandoned for a reason of the caller's own.
impl From<InvalidValue> for Error {
    fn from(cause: InvalidValue) -> Self {
        Self::new(ErrorKind::Invalid, cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Conflict(conflict) => fmt::Display::fmt(conflict, formatter),
            Repr::Direction(place, fault) => place.describe(*fault, formatter),
            Repr::Other(refusal) => formatter.write_str(&refusal.message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
