//! The least sets of inputs that would do.
//!
//! One is found by taking ever more of the nearest cells, and then leaving out all that can be. Any
//! other must lack one of its cells, so the search goes on with each of those banned in turn.

use std::collections::{BTreeSet, VecDeque};

use super::experiment::{Laboratory, Ranges, Standard};
use super::region::{Region, is_opaque};
use super::shape::Shape;
use super::{Need, Remedy, Unknown, precision};
use crate::kernel::{AnyCell, CellId, Store};
use crate::math::hashing::HashSet;
use crate::math::sorting::SortCold;
use crate::solving::probing::{Continuum, Trial};

const MOST_REMEDIES: usize = 8;

struct Inquiry<'k> {
    lab: Laboratory<'k>,
    shape: Shape,
    /// The cells that a user could give an input, nearest first.
    candidates: Vec<CellId>,
    found: Vec<(Vec<CellId>, Remedy)>,
}

pub(super) fn inquire(
    trial: Trial<'_>,
    target: CellId,
    has_value: fn(&Store, CellId) -> bool,
    mut headline: String,
) -> Unknown {
    let region = Region::around(&trial, target);
    let (waiting, shape) = (region.relations(&trial), Shape::of(&trial, &region));
    let store = &trial.kernel.store;
    match precision::first_loss(trial.kernel, &region) {
        Some(cell) if cell == target => headline += ": precision was lost to rounding",
        Some(cell) => {
            let content = store.any_content(cell, store.head(cell)).text();
            let name = match store.is_hidden(cell) {
                true => "a part of a formula".to_owned(),
                false => store.name(cell).to_string(),
            };
            headline += &format!(": precision was lost to rounding in {name}, which is {content}");
        }
        None => {}
    }
    let others = region.cells[1..].iter().copied().filter(|&cell| !store.is_hidden(cell));
    let candidates = others.chain(Continuum::of(store, target).map(|_| target)).collect();
    let lab = Laboratory::new(trial, &region, has_value);

    let mut inquiry = Inquiry { lab, shape, candidates, found: Vec::new() };
    let mut is_complete = inquiry.find_all();
    if inquiry.found.is_empty() {
        inquiry.lab.standard = Standard::Some;
        is_complete &= inquiry.find_all();
    }
    let mut remedies: Vec<_> = inquiry.found.into_iter().map(|(_, remedy)| remedy).collect();
    remedies.sort_cold_by_key(|remedy| remedy.needs.len());
    Unknown { headline, waiting, remedies, is_complete, is_open: true }
}

impl Inquiry<'_> {
    /// False if it stopped early.
    fn find_all(&mut self) -> bool {
        let (mut bans, mut met) = (VecDeque::from([BTreeSet::new()]), HashSet::default());
        while let Some(banned) = bans.pop_front() {
            let is_allowed = |cells: &[CellId]| !cells.iter().any(|cell| banned.contains(cell));
            let known = self.found.iter().find(|(cells, _)| is_allowed(cells));
            let mut cells = known.map(|(cells, _)| cells.clone());
            if cells.is_none()
                && let Some((new, remedy)) = self.find_one(&banned)
            {
                if self.found.len() == MOST_REMEDIES {
                    return false;
                }
                cells = Some(new.clone());
                self.found.push((new, remedy));
            }
            for cell in cells.unwrap_or_default() {
                self.lab.trial.charge(1 + banned.len());
                let wider: BTreeSet<_> = banned.iter().copied().chain([cell]).collect();
                if met.insert(wider.clone()) {
                    bans.push_back(wider);
                }
            }
            if self.lab.trial.is_spent() {
                return false;
            }
        }
        true
    }

    fn find_one(&mut self, banned: &BTreeSet<CellId>) -> Option<(Vec<CellId>, Remedy)> {
        self.lab.trial.charge(self.candidates.len() / 16);
        let mut cells: Vec<_> =
            self.candidates.iter().copied().filter(|cell| !banned.contains(cell)).collect();
        let doubled = |&len: &usize| (len < cells.len()).then(|| cells.len().min(2 * len));
        let mut lengths = std::iter::successors((!cells.is_empty()).then_some(1), doubled);
        let (len, mut ranges) = lengths.find_map(|len| Some((len, self.test(&cells[..len])?)))?;
        cells.truncate(len);

        // The farthest go first, and many at a time while they can.
        let mut spans = vec![(0, len)];
        while let Some((start, end)) = spans.pop().filter(|_| !self.lab.trial.is_spent()) {
            let rest = [&cells[..start], &cells[end..]].concat();
            if let Some(found) = self.test(&rest) {
                (cells, ranges) = (rest, found);
            } else if end - start > 1 {
                let middle = start.midpoint(end);
                spans.extend([(start, middle), (middle, end)]);
            }
        }
        let remedy = self.remedy(&cells, &ranges);
        Some((cells, remedy))
    }

    fn test(&mut self, inputs: &[CellId]) -> Option<Ranges> {
        if inputs.is_empty() {
            None
        } else if self.can_try(inputs) {
            self.lab.determines(inputs, self.lab.target)
        } else {
            self.shape.determines(&mut self.lab, inputs)
        }
    }

    fn can_try(&self, inputs: &[CellId]) -> bool {
        !inputs.iter().any(|&cell| is_opaque(&self.lab.trial, cell))
    }

    fn remedy(&self, cells: &[CellId], ranges: &Ranges) -> Remedy {
        let store = &self.lab.trial.kernel.store;
        let mut cells = cells.to_vec();
        cells.sort_cold_by_key(|cell| (ranges.contains_key(cell), store.raw(*cell).stamp));
        let need = |&cell: &CellId| Need {
            cell: AnyCell(store.raw(cell)),
            name: store.name(cell).to_string(),
            is_range: ranges.contains_key(&cell),
            // With other inputs, where the roots lie depends on them.
            example: ranges.get(&cell).copied().filter(|_| cells.len() == 1),
        };
        Remedy {
            needs: cells.iter().map(need).collect(),
            is_tried: self.can_try(&cells),
            is_for_any_values: self.lab.standard == Standard::All,
            is_minimal: !self.lab.trial.is_spent(),
        }
    }
}
