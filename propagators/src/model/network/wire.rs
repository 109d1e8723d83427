use super::Network;
use crate::kernel::Scope;
use crate::{Error, Wire, Wiring};

impl Network {
    /// Adds cells and relations as one step, and propagates.
    ///
    /// ```
    /// # use propagators::prelude::*;
    /// # let mut net = Network::new();
    /// let (x, y) = net.wire(|w| {
    ///     let (x, y) = (w.cell::<Int>("x"), w.cell::<Int>("y"));
    ///     w.equate(y, 2 * x);
    ///     (x, y)
    /// })?;
    /// net.set(y, 6)?;
    /// assert_eq!(net.value(x), Some(3));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first mistake in `build`, a conflict, or a limit. Nothing has been added then.
    pub fn wire<T>(&mut self, build: impl FnOnce(&mut Wiring<'_>) -> T) -> Result<T, Error> {
        self.step(|kernel| Wiring::run(kernel, Scope::default(), build))
    }
}

impl Wire for Network {
    fn wire<T>(&mut self, build: impl FnOnce(&mut Wiring<'_>) -> T) -> Result<T, Error> {
        Network::wire(self, build)
    }
}
