use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::Effort;
use crate::kernel::{AnyContent, CellId, Position, RawCell, Store, nothing_known};
use crate::math::sorting::SortCold;
use crate::{Cell, Merge, Valued};

/// Copies of contents, in the order of their cells.
#[derive(Default)]
pub(super) struct Contents(Vec<(RawCell, Box<dyn AnyContent>)>);

impl Contents {
    /// Copies what each entry gave its cell.
    pub fn copy(store: &Store, entries: impl Iterator<Item = (CellId, Option<Position>)>) -> Self {
        let copy = |(cell, entry)| (store.raw(cell), store.any_content(cell, entry).boxed());
        let mut contents: Vec<_> = entries.map(copy).collect();
        contents.sort_cold_by_key(|(cell, _)| cell.id);
        Self(contents)
    }

    fn get<L: Merge>(&self, cell: Cell<L>) -> Option<&L> {
        let place = self.0.binary_search_by_key(&cell.id(), |(cell, _)| cell.id).ok()?;
        let (own, content) = &self.0[place];
        (&**content as &dyn Any).downcast_ref().filter(|_| *own == cell.raw())
    }
}

/// What the cells held when a [`Search`](crate::search::Search) had nothing left to decide.
///
/// It stands apart from its network, and holds every cell that is connected to those searched.
/// It holds the rest of the network too, unless that has more than 10,000 cells.
#[derive(Clone)]
pub struct Solution {
    contents: Arc<Contents>,
    surroundings: Arc<Contents>,
    is_proven: bool,
    pub(super) is_optimal: bool,
    pub(super) effort: Effort,
}

impl Solution {
    pub(super) fn new(contents: Contents, surroundings: Arc<Contents>, is_proven: bool) -> Self {
        let (contents, effort) = (Arc::new(contents), Effort::default());
        Self { contents, surroundings, is_proven, is_optimal: false, effort }
    }

    /// With another content in `cell`.
    pub(super) fn with<L: Merge>(self, cell: Cell<L>, content: L) -> Self {
        let copy = |(own, held): &(RawCell, Box<dyn AnyContent>)| {
            (*own, if *own == cell.raw() { content.boxed() } else { held.boxed() })
        };
        Self { contents: Arc::new(Contents(self.contents.0.iter().map(copy).collect())), ..self }
    }

    /// All that is known of `cell`: nothing, if this solution does not hold it.
    #[must_use]
    pub fn content<L: Merge>(&self, cell: Cell<L>) -> &L {
        self.contents
            .get(cell)
            .or_else(|| self.surroundings.get(cell))
            .unwrap_or_else(|| nothing_known())
    }

    /// The value of `cell`, if it has just one.
    #[must_use]
    pub fn value<L: Valued>(&self, cell: Cell<L>) -> Option<L::Value> {
        self.content(cell).value()
    }

    /// The values of `cells`, if each has just one.
    #[must_use]
    pub fn values<L: Valued>(&self, cells: &[Cell<L>]) -> Option<Vec<L::Value>> {
        cells.iter().map(|&cell| self.value(cell)).collect()
    }

    /// Whether it is certain that a solution lies within these contents. If not, all that is
    /// certain is that nothing here contradicts a relation: as at a multiple root, at the edge of
    /// a region, or when a number is left undetermined.
    #[must_use]
    pub fn is_proven(&self) -> bool {
        self.is_proven
    }

    /// Whether `minimize` or `maximize` showed that no solution is better. It is false of the best
    /// one found before a limit. An `Interval` objective then encloses the optimum.
    #[must_use]
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    /// The work done until this solution was returned.
    #[must_use]
    pub fn effort(&self) -> Effort {
        self.effort
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Solution ")?;
        let mut map = formatter.debug_map();
        for (cell, content) in &self.contents.0 {
            map.entry(&Cell::<()>::from_raw(*cell), &format_args!("{}", content.text()));
        }
        map.finish()
    }
}
