//! The order in which draws are made.

use super::divide::ties;
use super::draw::Lottery;
use crate::kernel::{CellId, SourceId};
use crate::math::hashing::HashMap;
use crate::math::sorting::SortCold;
use crate::solving::probing::Trial;

/// Every source in force, breadth first from the earliest draw. Sweeping the network from one end
/// keeps the border between what is decided and what is not short, and so the cases few.
pub(super) fn sweep(trial: &Trial<'_>) -> Vec<SourceId> {
    let kernel = &*trial.kernel;
    let mut starts: Vec<_> =
        kernel.sources().filter(|&one| kernel.store.is_in_force(one)).collect();
    let mut users = HashMap::<CellId, Vec<SourceId>>::default();
    for &source in starts.iter().filter(|&&source| trial.is_waiting(source)) {
        for cell in ties(trial, source).filter(|&cell| trial.is_open(cell)) {
            users.entry(cell).or_default().push(source);
        }
    }
    starts.sort_cold_by_key(|&source| kernel.rule(source).downcast::<Lottery>().is_none());

    let mut is_placed = vec![false; kernel.source_bound()];
    let mut is_new = |source: &SourceId| !std::mem::replace(&mut is_placed[source.index()], true);
    let (mut order, mut next) = (Vec::new(), 0);
    for start in starts {
        order.extend(Some(start).filter(&mut is_new));
        while let Some(&source) = order.get(next) {
            next += 1;
            let neighbours = ties(trial, source).filter_map(|cell| users.remove(&cell)).flatten();
            order.extend(neighbours.filter(&mut is_new));
        }
    }
    order
}
