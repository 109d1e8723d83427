use super::Network;
use crate::{AnyCell, Explanation};

impl Network {
    /// Why `cell` holds what it does.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let (word, length) = (net.cell::<Option<&str>>("word"), net.cell("length"));
    /// net.lift("counting", word, length, |word| word.map(str::len))?;
    /// net.set(word, Some("lattice"))?;
    ///
    /// let why = net.why(length);
    /// assert_eq!(why.inputs(), [word]);
    /// assert!(why.to_string().contains("by counting at"));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[must_use]
    pub fn why(&self, cell: impl Into<AnyCell>) -> Explanation {
        Explanation::of_content(&self.kernel, cell.into())
    }
}
