use std::any::Any;

use super::{Firing, Links, Question, Reason};
use crate::kernel::lattice::Contradiction;

/// A stateless rule that reads cells and tells cells.
///
/// It must be *monotone*: given more precise contents, it tells contents at least as precise. In
/// return the network retracts, rolls back and explains whatever it derives, with no further code.
///
/// ```
/// use propagators::{Cell, Contradiction, Firing, Links, Network, Propagator, Status};
///
/// struct Shout {
///     quiet: Cell<Option<String>>,
///     loud: Cell<Option<String>>,
/// }
///
/// impl Propagator for Shout {
///     fn connect(&self, links: &mut Links<'_>) {
///         links.read(self.quiet);
///         links.write(self.loud);
///     }
///
///     fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
///         let loud = firing.content(self.quiet).as_deref().map(str::to_uppercase);
///         firing.tell(self.loud, loud)?;
///         Ok(Status::AtFixpoint)
///     }
/// }
///
/// let mut net = Network::new();
/// let (quiet, loud) = (net.cell("quiet"), net.cell("loud"));
/// net.wire(|w| w.add(Shout { quiet, loud }))?;
/// net.set(quiet, Some("hey".to_owned()))?;
/// assert_eq!(net.content(loud).as_deref(), Some("HEY"));
/// # Ok::<(), propagators::Error>(())
/// ```
pub trait Propagator: Any + Send + Sync {
    /// Declares every cell that [`fire`](Self::fire) reads or tells.
    fn connect(&self, links: &mut Links<'_>);

    /// Tells what follows from the present contents. It is called once when the propagator is
    /// added, and again after a cell that it reads has changed.
    ///
    /// # Errors
    ///
    /// That of a [`Firing::tell`], or one of its own if the relation cannot hold.
    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction>;

    /// Gives a learning search a sharper reason for one tell than all that was read.
    #[doc(hidden)]
    fn explain(&self, reason: &mut Reason<'_>) {
        reason.everything();
    }

    /// Gives solvers the relation that this propagator keeps, as data.
    #[doc(hidden)]
    fn relation(&self, question: &mut Question<'_>) {
        let _ = question;
    }
}

/// What a propagator knows about its own next firing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Nothing: its own tells wake it like anybody else's. Always safe.
    Active,
    /// Firing again at once would add nothing, so its own tells do not wake it.
    AtFixpoint,
    /// No further refinement can give it anything to add or to object to. It sleeps until a cell
    /// that it uses loses information.
    Finished,
}

/// How dear a firing is. Cheaper propagators reach their fixpoint before a dearer one runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Cost {
    /// A few cells.
    Low,
    /// Linear in many cells.
    Medium,
    /// More than that.
    High,
}
