/// How much work one call may do before it gives up, with [`ErrorKind::Limit`](crate::ErrorKind).
///
/// ```
/// let mut net = propagators::Network::new();
/// net.limits_mut().steps *= 10;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Repeated firings in one propagation; 5,000,000 by default.
    ///
    /// A propagator's first 16 firings are free, so size alone never meets this limit. A firing
    /// counts ten times once its propagator has fired more often than there are propagators at
    /// work, which only happens in a loop that feeds itself.
    pub steps: u64,
    /// Cells and propagators that branches and recursion may add in one propagation; 2,500,000 by
    /// default.
    pub growth: u64,
    /// Firings and links spent on making one explanation minimal; 2,000,000 by default. Past it,
    /// the explanation is still sufficient, and says that it may not be minimal.
    pub explanation: u64,
    /// Steps of arithmetic in solving linear relations together, each time that propagation stalls
    /// on them; 500,000,000 by default. A new coefficient and a long fraction count for more.
    pub algebra: u64,
    /// Interval operations on one equation whose unknown occurs several times; 2,000,000 by
    /// default. Past it there is no error, as a range given later may settle the matter: the cell
    /// stays unknown, and [`Statistics::undecided_roots`](crate::Statistics) counts it.
    ///
    /// A search for the roots of `Real`s may take 40 times as many, and more for a large system.
    /// Past that it gives the roots that it has found, and then an error.
    pub roots: u64,
    /// Firings made and links followed in working out one posterior; 500,000,000 by default.
    pub counting: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            steps: 5_000_000,
            growth: 2_500_000,
            explanation: 2_000_000,
            algebra: 500_000_000,
            roots: 2_000_000,
            counting: 500_000_000,
        }
    }
}
