//! All or nothing: how a call becomes one step.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::{Error, Network};
use crate::kernel::{ErrorKind, Kernel, Refusal};

impl Network {
    /// Makes several calls one step: watchers see only its end, and if it returns `Err` or panics,
    /// none of it happened. Each call inside still propagates, so its result can be read at once.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let (a, b) = (net.cell::<Option<u8>>("a"), net.cell::<Option<u8>>("b"));
    /// net.tell(b, Some(2))?;
    /// let refused = net.transaction(|net| {
    ///     net.set(a, Some(1))?;
    ///     net.set(b, Some(3))
    /// });
    /// assert!(refused.is_err());
    /// assert_eq!(net.value(a), None);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// That of `calls`.
    pub fn transaction<T>(
        &mut self,
        calls: impl FnOnce(&mut Network) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.is_poisoned {
            let message = "a watcher panicked; call `clear_poison` to go on";
            return Err(Error::new(ErrorKind::Poisoned, message));
        }
        self.scoped(calls, Result::is_ok)
    }

    /// Tries something out: runs `calls`, and then puts the network back as it was. Watchers see
    /// none of it.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let colour = net.cell::<Option<&str>>("colour");
    /// let tried = net.what_if(|net| net.set(colour, Some("red")).map(|()| net.value(colour)))?;
    /// assert_eq!((tried, net.value(colour)), (Some("red"), None));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// That of `calls`.
    pub fn what_if<T>(
        &mut self,
        calls: impl FnOnce(&mut Network) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.scoped(calls, |_| false)
    }

    /// Whether a watcher has panicked. The contents are sound, but other watchers may have missed
    /// that step, so changes are refused until [`clear_poison`](Self::clear_poison).
    #[must_use]
    pub fn is_poisoned(&self) -> bool {
        self.is_poisoned
    }

    /// Accepts changes again after a watcher's panic.
    pub fn clear_poison(&mut self) {
        self.is_poisoned = false;
    }

    /// Changes the kernel and propagates, as one step.
    #[inline]
    pub(crate) fn step<T>(
        &mut self,
        change: impl FnOnce(&mut Kernel) -> Result<T, Refusal>,
    ) -> Result<T, Error> {
        self.transaction(|net| {
            let result = change(&mut net.kernel)?;
            net.settle().map(|()| result)
        })
    }

    fn settle(&mut self) -> Result<(), Error> {
        self.kernel.propagate().map_err(|failure| {
            let error = Error::from_failure(&self.kernel, failure);
            self.note_nogood(&error);
            error
        })
    }

    #[inline]
    fn scoped<T>(
        &mut self,
        calls: impl FnOnce(&mut Network) -> Result<T, Error>,
        is_kept: fn(&Result<T, Error>) -> bool,
    ) -> Result<T, Error> {
        let identity = self.kernel.store.fresh_stamp();
        let (savepoint, watchers) = (self.kernel.begin(), self.watchers.mark());
        let outcome = catch_unwind(AssertUnwindSafe(|| calls(self)));
        if !self.kernel.store.issued(identity) {
            let replaced = Error::new(ErrorKind::Invalid, "the network was replaced in mid-call");
            return outcome.unwrap_or_else(|panic| resume_unwind(panic)).and(Err(replaced));
        }
        if outcome.as_ref().is_ok_and(is_kept) {
            if savepoint.is_outermost() {
                self.watchers.note_changes(&self.kernel.store, &savepoint);
            }
            self.kernel.keep(savepoint);
            if savepoint.is_outermost() {
                self.notify_watchers();
            }
        } else {
            if outcome.is_err() {
                self.kernel.recover_from_panic();
            }
            self.kernel.roll_back(savepoint);
            self.watchers.roll_back(watchers);
        }
        outcome.unwrap_or_else(|panic| resume_unwind(panic))
    }

    #[inline]
    fn notify_watchers(&mut self) {
        // Stays set if a watcher unwinds.
        self.is_poisoned = true;
        self.watchers.notify(&self.kernel.store);
        self.is_poisoned = false;
    }
}
