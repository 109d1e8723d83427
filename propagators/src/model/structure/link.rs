use crate::{Cell, Contradiction, Firing, Links, Merge, Propagator, Status, Wiring};

impl Wiring<'_> {
    /// Links `part` to a part of `whole`, both ways.
    ///
    /// `get` reads the part, if the whole is known to have it. `put` makes the whole that has the
    /// given part and says nothing of the others. Both must be monotone. For a type that derives
    /// `Merge`, `network!` makes these links from an equation such as `p == Point { x, y }`.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let pair = net.cell::<[Option<u8>; 2]>("pair");
    /// let first = net.cell::<Option<u8>>("first");
    /// net.wire(|w| w.link_part(pair, first, |pair| Some(pair[0]), |first| [first, None]))?;
    ///
    /// net.set(first, 5)?;
    /// assert_eq!(net.content(pair), &[Some(5), None]);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn link_part<W: Merge, P: Merge>(
        &mut self,
        whole: Cell<W>,
        part: Cell<P>,
        get: impl Fn(&W) -> Option<P> + Send + Sync + 'static,
        put: impl Fn(P) -> W + Send + Sync + 'static,
    ) {
        self.statement_or(
            |wiring| format!("{} is part of {}", wiring.name(part), wiring.name(whole)),
            |wiring| wiring.add(PartLink { whole, part, get, put }),
        );
    }
}

/// Each part has a propagator of its own, so that it flows without the others, and an explanation
/// of one part need not mention them.
struct PartLink<W, P, Get, Put> {
    whole: Cell<W>,
    part: Cell<P>,
    get: Get,
    put: Put,
}

impl<W: Merge, P: Merge, Get, Put> Propagator for PartLink<W, P, Get, Put>
where
    Get: Fn(&W) -> Option<P> + Send + Sync + 'static,
    Put: Fn(P) -> W + Send + Sync + 'static,
{
    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.whole);
        links.both(self.part);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        // Upwards first: a clash in the whole can name the path to the part.
        if firing.has_changed(self.part) {
            let whole = (self.put)(firing.content(self.part).clone());
            firing.tell(self.whole, whole)?;
        }
        if let Some(part) = (self.get)(firing.content(self.whole)) {
            firing.tell(self.part, part)?;
        }
        let is_own_part = self.whole.id() == self.part.id();
        Ok(if is_own_part { Status::Active } else { Status::AtFixpoint })
    }
}
