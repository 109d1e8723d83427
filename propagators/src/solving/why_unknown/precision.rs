//! Finds where rounding errors, and not a missing input, have left a cell without a value.

use super::region::Region;
use crate::Real;
use crate::kernel::{CellId, Kernel};
use crate::reals::scalar::Scalar;

/// The earliest cell of the region, a named one if possible, whose error bound is in the way.
pub(super) fn first_loss(kernel: &Kernel, region: &Region) -> Option<CellId> {
    let store = &kernel.store;
    let real = |cell| store.typed::<Real>(cell).map(|cell| store.content(cell));
    let losses = region.sources.iter().flat_map(|&source| {
        let rule = kernel.rule(source);
        // A relation that has all its numbers and still waits could not tell them apart.
        let has_all = rule.reads().filter_map(real).all(|real| real.point().is_some());
        let is_loss = move |real: &Real| real.is_lost() || (has_all && real.is_rough());
        rule.reads().filter(move |&cell| real(cell).is_some_and(is_loss))
    });
    losses.min_by_key(|&cell| (store.is_hidden(cell), store.head(cell)))
}
