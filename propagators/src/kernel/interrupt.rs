//! The time limit and the cancel flag of a search, as long work sees them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{ErrorKind, Refusal};

/// Tells long work when to stop. It is passed down by value, since it borrows the caller's flag.
#[derive(Clone, Copy)]
pub(crate) struct Interrupt<'a> {
    /// When the search began, and how long it may take.
    pub time: Option<(Instant, Duration)>,
    pub cancel: Option<&'a AtomicBool>,
}

impl Interrupt<'_> {
    /// For work outside a search.
    pub const NEVER: Self = Self { time: None, cancel: None };

    /// Fails once the work must stop, and at every call from then on. Long work calls it about
    /// every millisecond; it reads the clock only if there is a time limit.
    pub fn check(&self) -> Result<(), Refusal> {
        let cause = if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            "the search was cancelled".to_owned()
        } else if let Some((_, limit)) = self.time.filter(|(began, most)| began.elapsed() >= *most)
        {
            format!("the search gave up at its time limit of {limit:?}")
        } else {
            return Ok(());
        };
        Err(Refusal::new(ErrorKind::Limit, cause))
    }

    /// Whether [`check`](Self::check) would fail.
    pub fn is_due(&self) -> bool {
        self.check().is_err()
    }
}
