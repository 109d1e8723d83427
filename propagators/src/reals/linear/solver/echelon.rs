//! The members' equations in echelon form, kept up as they come and go.
//!
//! It works on residues and without constants, so it is exact, its numbers never grow, and its
//! pivots can be chosen for sparsity alone. Each row is reduced by earlier ones only, so a new row
//! changes no old one, and removing a row affects just those that were reduced by it.
//!
//! To see what is determined with no back-substitution of whole rows, every cell has a *probe*: its
//! part in one arbitrary solution of the rows. A cell is determined just when its probe is zero.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use smallvec::SmallVec;

use super::undoable::{Trailed, Undoable};
use crate::kernel::{CellId, SourceId};
use crate::math::hashing::{HashMap, HashSet};
use crate::reals::linear::algebra::{Budget, Exhausted, Factors, Field, Residue};
use crate::reals::linear::numbering::Numbering;

pub(super) type Terms = Box<[(CellId, Residue)]>;

#[derive(Clone)]
struct Row {
    age: u64,
    /// The [`load`](Echelon::load) of its pivot when it was made.
    load: usize,
    /// The cell that equals the sum of `terms`. A redundant row has neither.
    pivot: Option<CellId>,
    terms: Terms,
    reduced_by: Box<[SourceId]>,
    original: Terms,
}

#[derive(Clone, Default)]
pub(super) struct Echelon {
    rows: Undoable<SourceId, Row>,
    /// Of pivots. A free cell's is a function of its index.
    probes: Undoable<CellId, Residue>,
    index: Index,
    rows_made: u64,
    /// The steps that updates have taken beyond what is ordinary, since the last rebuild.
    excess: u64,
    /// The steps that the last rebuild took for each row.
    rebuild_rate: u64,
}

/// What an update may ordinarily take for each term that it puts in.
const STEPS_TO_A_TERM: u64 = 64;

/// The ways into the rows, which follow from them.
#[derive(Clone, Default)]
struct Index {
    by_pivot: HashMap<CellId, SourceId>,
    by_term: HashMap<CellId, Rows>,
    by_reducer: HashMap<SourceId, Rows>,
}

type Rows = SmallVec<[SourceId; 4]>;

impl Index {
    fn add(&mut self, source: SourceId, row: &Row) {
        self.by_pivot.extend(row.pivot.map(|pivot| (pivot, source)));
        row.terms.iter().for_each(|term| self.by_term.entry(term.0).or_default().push(source));
        row.reduced_by.iter().for_each(|&by| self.by_reducer.entry(by).or_default().push(source));
    }

    fn remove(&mut self, source: SourceId, row: &Row) {
        fn unlist<K: Eq + std::hash::Hash>(lists: &mut HashMap<K, Rows>, key: K, source: SourceId) {
            let list = lists.get_mut(&key).expect("it was listed");
            list.swap_remove(list.iter().rposition(|&row| row == source).expect("it was listed"));
            if list.is_empty() {
                lists.remove(&key);
            }
        }
        row.pivot.and_then(|pivot| self.by_pivot.remove(&pivot));
        row.terms.iter().for_each(|term| unlist(&mut self.by_term, term.0, source));
        row.reduced_by.iter().for_each(|&by| unlist(&mut self.by_reducer, by, source));
    }

    fn with_term(&self, cell: CellId) -> &[SourceId] {
        self.by_term.get(&cell).map_or(&[], |rows| rows)
    }
}

impl Echelon {
    /// Takes out the rows of `stale`, and puts in `fresh`. Returns the rows that may have something
    /// new to say: those that are redundant, and those whose pivot is determined.
    pub fn update(
        &mut self,
        stale: &[SourceId],
        mut fresh: Vec<(SourceId, Terms)>,
        budget: &mut Budget,
    ) -> Result<Vec<SourceId>, Exhausted> {
        let mut repivoted = self.remove(stale, &mut fresh);
        let is_batch = fresh.len() > self.rows.keys().len();
        let terms: usize = fresh.iter().map(|(_, terms)| terms.len()).sum();
        let allowed = budget.spent() + STEPS_TO_A_TERM * terms as u64;
        let mut news = Vec::new();
        for source in self.insert(fresh, budget)? {
            match self.row(source).pivot {
                Some(pivot) => repivoted.push(pivot),
                None => news.push(source),
            }
        }
        self.reprobe(&repivoted, &mut news, budget)?;
        self.excess =
            if is_batch { 0 } else { self.excess + budget.spent().saturating_sub(allowed) };
        Ok(news)
    }

    /// Pivots chosen one at a time can turn out badly. Once that has cost as much as choosing them
    /// all together would, this does so, unless the change to come is about as large.
    pub fn rebuild_if_due(&mut self, changes: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let count = self.rows.keys().len() as u64;
        if count <= 2 * changes as u64
            || self.excess <= count * (STEPS_TO_A_TERM + 2 * self.rebuild_rate)
        {
            return Ok(());
        }
        let mut all: Vec<SourceId> = self.rows.keys().collect();
        all.sort_unstable();
        let rows = all.iter().map(|&source| (source, self.row(source).original.clone())).collect();
        let before = budget.spent();
        self.update(&all, rows, budget)?;
        self.rebuild_rate = (budget.spent() - before) / count;
        Ok(())
    }

    /// The equations from which `rows` follow, with those that they give their pivots in terms of.
    pub fn grounds(&self, rows: Vec<SourceId>) -> Vec<SourceId> {
        let mut grounds = reachable(rows, |source, found| {
            let pivots = self.row(source).terms.iter().map(|term| self.index.by_pivot.get(&term.0));
            found.extend(pivots.flatten());
        });
        grounds = reachable(grounds, |source, found| found.extend(&self.row(source).reduced_by));
        grounds.sort_unstable();
        grounds
    }

    fn row(&self, source: SourceId) -> &Row {
        self.rows.get(source).expect("only rows are listed")
    }

    /// Roughly how many probes depend on a free cell's. They must all be worked out again if it
    /// becomes a pivot, so when two systems are joined, the pivots are taken from the smaller.
    fn load(&self, cell: CellId) -> usize {
        const MOST_SAMPLED: usize = 8;
        let rows = self.index.with_term(cell);
        let behind = rows.iter().rev().take(MOST_SAMPLED).map(|&source| self.row(source).load);
        rows.len() + behind.max().unwrap_or(0)
    }

    /// Returns the cells that were pivots. Rows that fall with the stale ones go to `again`.
    fn remove(&mut self, stale: &[SourceId], again: &mut Vec<(SourceId, Terms)>) -> Vec<CellId> {
        let stale: Vec<_> =
            stale.iter().copied().filter(|&row| self.rows.get(row).is_some()).collect();
        let given = stale.len();
        let mut falling = reachable(stale, |source, found| {
            found.extend(self.index.by_reducer.get(&source).into_iter().flatten());
        });
        again.extend(falling[given..].iter().map(|&row| (row, self.row(row).original.clone())));
        // Newest first, so that each is last in its lists.
        falling.sort_by_cached_key(|&source| Reverse(self.row(source).age));
        let mut freed = Vec::new();
        for source in falling {
            let row = self.rows.get(source).expect("only rows are listed");
            self.index.remove(source, row);
            if let Some(pivot) = row.pivot {
                freed.push(pivot);
                self.probes.set(pivot, None);
            }
            self.rows.set(source, None);
        }
        freed
    }

    fn insert(
        &mut self,
        mut fresh: Vec<(SourceId, Terms)>,
        budget: &mut Budget,
    ) -> Result<Vec<SourceId>, Exhausted> {
        let mut numbering = Numbering::default();
        let (mut rows, mut reducers) = (Vec::new(), Vec::new());
        for (_, terms) in &fresh {
            let (terms, reduced_by) = self.reduce(terms, budget)?;
            rows.push(terms.into_iter().map(|(cell, a)| (numbering.column(cell), a)).collect());
            reducers.push(reduced_by);
        }
        let handicaps = numbering.cells.iter().map(|&cell| Some(self.load(cell))).collect();
        let factors = Factors::new(rows, handicaps, budget)?;

        let pivots = factors.pivots.iter().map(Some).chain(std::iter::repeat(None));
        for (index, pivot) in factors.order().zip(pivots) {
            let scale = pivot.map_or(Residue::ZERO, |pivot| pivot.reciprocal.negated());
            let terms = factors.rows[index].iter();
            let mut reduced_by = std::mem::take(&mut reducers[index]);
            reduced_by.extend(factors.additions[index].iter().map(|(other, _)| fresh[*other].0));
            self.rows_made += 1;
            let pivot = pivot.map(|pivot| numbering.cells[pivot.column]);
            let row = Row {
                age: self.rows_made,
                load: pivot.map_or(0, |pivot| self.load(pivot)),
                pivot,
                terms: terms
                    .map(|(column, a)| (numbering.cells[*column], a.times(&scale)))
                    .collect(),
                reduced_by: reduced_by.into(),
                original: std::mem::take(&mut fresh[index].1),
            };
            self.index.add(fresh[index].0, &row);
            self.rows.set(fresh[index].0, Some(row));
        }
        Ok(fresh.into_iter().map(|(source, _)| source).collect())
    }

    /// Substitutes for every pivot, oldest first, since a row brings in only later ones.
    fn reduce(
        &self,
        terms: &[(CellId, Residue)],
        budget: &mut Budget,
    ) -> Result<(Terms, Vec<SourceId>), Exhausted> {
        let key = |cell: CellId| {
            let row = self.index.by_pivot.get(&cell);
            (row.map_or(u64::MAX, |&source| self.row(source).age), cell)
        };
        if !terms.iter().any(|term| self.index.by_pivot.contains_key(&term.0)) {
            return Ok((terms.into(), Vec::new()));
        }
        let mut sum: BTreeMap<_, _> = terms.iter().map(|&(cell, a)| (key(cell), a)).collect();
        let mut reduced_by = Vec::new();
        while let Some(first) = sum.first_entry().filter(|first| first.key().0 != u64::MAX) {
            let ((_, pivot), factor) = first.remove_entry();
            if factor.is_zero() {
                continue;
            }
            let source = self.index.by_pivot[&pivot];
            reduced_by.push(source);
            budget.spend(4 * (self.row(source).terms.len() as u64 + 1))?;
            for (cell, coefficient) in &self.row(source).terms {
                let total = sum.entry(key(*cell)).or_insert(Residue::ZERO);
                *total = total.plus(&factor.times(coefficient));
            }
        }
        Ok((sum.into_iter().map(|((_, cell), a)| (cell, a)).collect(), reduced_by))
    }

    /// Works out the probes that depend on `cells`, newest row first.
    fn reprobe(
        &mut self,
        cells: &[CellId],
        determined: &mut Vec<SourceId>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let Self { rows, probes, index, .. } = self;
        let row = |source| rows.get(source).expect("only rows are listed");
        let (mut queue, mut seen) = (BinaryHeap::new(), HashSet::default());
        let mut schedule = |queue: &mut BinaryHeap<_>, sources: &[SourceId]| {
            let unseen = sources.iter().filter(|&&source| seen.insert(source));
            queue.extend(unseen.map(|&source| (row(source).age, source)));
        };
        for cell in cells {
            let own = index.by_pivot.get(cell).map(std::slice::from_ref);
            schedule(&mut queue, own.unwrap_or(index.with_term(*cell)));
        }
        while let Some((_, source)) = queue.pop() {
            let Row { pivot: Some(pivot), terms, .. } = row(source) else { continue };
            budget.spend(2 * (terms.len() as u64 + 1))?;
            let probe = terms.iter().fold(Residue::ZERO, |sum, (cell, coefficient)| {
                let probe = probes.get(*cell).copied();
                sum.plus(
                    &coefficient.times(&probe.unwrap_or(Residue::arbitrary(cell.index() as u64))),
                )
            });
            probes.set(*pivot, Some(probe));
            determined.extend(probe.is_zero().then_some(source));
            schedule(&mut queue, index.with_term(*pivot));
        }
        Ok(())
    }
}

/// `start`, which has no repeats, and then all that `next` leads to.
fn reachable(
    mut start: Vec<SourceId>,
    next: impl Fn(SourceId, &mut Vec<SourceId>),
) -> Vec<SourceId> {
    let mut seen: HashSet<SourceId> = start.iter().copied().collect();
    let (mut visited, mut found) = (0, Vec::new());
    while let Some(&source) = start.get(visited) {
        next(source, &mut found);
        start.extend(found.drain(..).filter(|&other| seen.insert(other)));
        visited += 1;
    }
    start
}

impl Trailed for Echelon {
    type Mark = [usize; 2];

    fn mark(&self) -> Self::Mark {
        [self.rows.mark(), self.probes.mark()]
    }

    fn rewind(&mut self, [rows, probes]: Self::Mark) {
        while let Some((source, undone)) = self.rows.undo_since(rows) {
            undone.iter().for_each(|row| self.index.remove(source, row));
            self.rows.get(source).into_iter().for_each(|row| self.index.add(source, row));
        }
        self.probes.rewind(probes);
    }

    fn commit(&mut self) {
        self.rows.commit();
        self.probes.commit();
    }
}
