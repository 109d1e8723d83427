//! The calls that `network!` makes of `whole == Variant(parts)`.

use crate::model::parts::{Part, Shape};
use crate::{Cell, Merge, Operand, Wiring};

/// A cell that has been given a shape, and whose parts can be linked.
pub struct Term<const VARIANT: u64, W>(Cell<W>);

impl<const VARIANT: u64, W: Merge> Term<VARIANT, W> {
    /// Says that `whole` has the shape `VARIANT`.
    #[track_caller]
    pub fn new(wiring: &mut Wiring<'_>, whole: impl Operand<W>) -> Self
    where
        W: Shape<VARIANT>,
    {
        let (whole, blank) = (wiring.cell_for(whole), W::blank());
        if !W::nothing().implies(&blank) {
            wiring.tell(whole, blank);
        }
        Self(whole)
    }

    /// Links one field to `part`.
    #[track_caller]
    pub fn link<const FIELD: u64, P: Merge>(self, wiring: &mut Wiring<'_>, part: impl Operand<P>)
    where
        W: Part<VARIANT, FIELD, P>,
    {
        let part = wiring.cell_for(part);
        wiring.link_part(self.0, part, W::get, W::put);
    }

    /// Something to check a pattern against.
    #[must_use]
    pub fn never(self) -> Option<&'static W> {
        None
    }

    /// The cell of the whole.
    #[must_use]
    pub fn cell(self) -> Cell<W> {
        self.0
    }
}

impl<const VARIANT: u64, W> Clone for Term<VARIANT, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<const VARIANT: u64, W> Copy for Term<VARIANT, W> {}
