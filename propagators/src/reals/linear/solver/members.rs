//! The relations that have entered the solver, and how conclusions come to rest on them.
//!
//! Each has a *token*: a hidden cell that is told in the relation's own name. So the token's entry
//! falls with the relation, with its gate, and with anything that it had read, and whatever rests
//! on the token is retracted and explained by the log like any other derivation.

use super::undoable::{Trailed, Undoable};
use crate::kernel::{CellId, Clash, Failure, Kernel, Name, Scope, SourceId, Store};
use crate::reals::linear::LinearScalar;
use crate::reals::linear::algebra::{Measured, Solvable};
use crate::reals::linear::relation::{FieldOf, Relation, Waiting};
use crate::{Contradiction, Merge, Merged};

/// The content of a token.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Standing {
    entries: u32,
    /// The relation is an inequality that can only hold as an equation, to within this.
    spread: Option<f64>,
}

impl Merge for Standing {
    fn nothing() -> Self {
        Self { entries: 0, spread: None }
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        let entries = self.entries.max(other.entries);
        let spread = self.spread.into_iter().chain(other.spread).reduce(f64::min);
        let both = Self { entries, spread };
        Ok(if both == *self { Merged::Same } else { Merged::Refined(both) })
    }
}

#[derive(Clone)]
struct Record {
    token: CellId,
    /// Its unknowns when it was last read. With none it is no member, and the token is only kept
    /// for what rests on it.
    cells: Box<[CellId]>,
}

#[derive(Clone, Default)]
pub(super) struct Members {
    records: Undoable<SourceId, Record>,
    by_token: Undoable<CellId, SourceId>,
    /// How many members each cell is in.
    uses: Undoable<CellId, u32>,
}

impl Members {
    pub fn contains(&self, source: SourceId) -> bool {
        self.records.get(source).is_some_and(|record| !record.cells.is_empty())
    }

    pub fn uses(&self, cell: CellId) -> bool {
        self.uses.get(cell).is_some()
    }

    pub fn owner(&self, token: CellId) -> Option<SourceId> {
        self.by_token.get(token).copied()
    }

    pub fn token(&self, member: SourceId) -> CellId {
        self.records.get(member).expect("a member has a record").token
    }

    /// Reads any source, with what the solver has found out about it.
    pub fn read<N: LinearScalar>(
        &self,
        kernel: &Kernel,
        source: SourceId,
    ) -> Result<Option<Relation<N>>, Waiting> {
        let record = self.records.get(source);
        let spread = record.and_then(|record| standing(&kernel.store, record.token).spread);
        Relation::read(kernel, source, spread)
    }

    /// As [`read`](Self::read), if all that matters is whether there is a relation to solve.
    pub fn stalled<N: LinearScalar>(
        &self,
        kernel: &Kernel,
        source: SourceId,
    ) -> Option<Relation<N>> {
        self.read(kernel, source).ok().flatten()
    }

    pub fn enter<N: LinearScalar>(
        &mut self,
        kernel: &mut Kernel,
        relation: &Relation<N>,
    ) -> Result<(), Failure> {
        let source = relation.source;
        let token = match self.records.get(source) {
            Some(record) => record.token,
            None => {
                let token = kernel.add_cell::<Standing>(Name::HIDDEN, Scope::default())?.id();
                kernel.store.observe(token);
                self.by_token.set(token, Some(source));
                token
            }
        };
        self.set_cells(source, token, relation.cells().collect());
        self.vouch(kernel, source);
        Ok(())
    }

    /// Makes `source` no member, and drops its token unless something may rest on that.
    pub fn leave(&mut self, kernel: &mut Kernel, source: SourceId) {
        let Some(&Record { token, .. }) = self.records.get(source) else { return };
        self.set_cells(source, token, Box::default());
        if kernel.store.head(token).is_none() {
            self.records.set(source, None);
            self.by_token.set(token, None);
            kernel.remove_cell(token);
        }
    }

    fn set_cells(&mut self, source: SourceId, token: CellId, cells: Box<[CellId]>) {
        let earlier = self.records.get(source).map_or(&[][..], |record| &record.cells);
        if *earlier == *cells {
            return;
        }
        let changes =
            cells.iter().map(|cell| (cell, 1)).chain(earlier.iter().map(|cell| (cell, -1)));
        for (&cell, change) in changes {
            let count = self.uses.get(cell).unwrap_or(&0).saturating_add_signed(change);
            self.uses.set(cell, (count > 0).then_some(count));
        }
        self.records.set(source, Some(Record { token, cells }));
    }

    /// Makes the token of a member rest on all that the member reads now.
    fn vouch(&self, kernel: &mut Kernel, member: SourceId) -> CellId {
        let (token, store) = (self.token(member), &kernel.store);
        let told = store.head(token);
        if told.is_none() || kernel.rule(member).reads().any(|cell| store.head(cell) > told) {
            stamp(&mut kernel.store, member, token, None);
        }
        token
    }

    /// Returns a cell that rests on all of `members`, so that many conclusions can share one list.
    pub fn junction(&self, kernel: &mut Kernel, members: &[SourceId]) -> CellId {
        let tokens: Vec<CellId> =
            members.iter().map(|&member| self.vouch(kernel, member)).collect();
        stamp(&mut kernel.store, SourceId::OUTSIDE, tokens[0], None);
        kernel.store.rest_on(tokens[1..].iter().copied());
        tokens[0]
    }

    pub fn tighten(&self, kernel: &mut Kernel, member: SourceId, spread: f64, junction: CellId) {
        stamp(&mut kernel.store, SourceId::OUTSIDE, self.token(member), Some(spread));
        kernel.store.rest_on([junction]);
    }

    /// That `members` cannot all hold.
    pub fn conflict(&self, kernel: &mut Kernel, members: &[SourceId]) -> Failure {
        let supports = members.iter().map(|&member| self.vouch(kernel, member)).collect();
        let (contradiction, source) = (Contradiction::new(), SourceId::OUTSIDE);
        Failure::Clash(Clash { contradiction, source, cell: None, supports })
    }
}

/// Tells `cell` a value that rests on `junction`.
pub(in crate::reals::linear) fn conclude<N: LinearScalar>(
    store: &mut Store,
    cell: CellId,
    value: Measured<FieldOf<N>>,
    junction: Option<CellId>,
) -> Result<(), Failure> {
    // With no junction the value is a choice, and so is as good as any other within its bound.
    let content = if junction.is_some() { N::solved } else { N::at };
    let source = SourceId::OUTSIDE;
    let told =
        N::Point::from_measured(value).and_then(|point| store.tell(source, cell, content(point)));
    let clash = |contradiction| {
        let supports = junction.into_iter().collect();
        Failure::Clash(Clash { contradiction, source, cell: Some(cell), supports })
    };
    if told.map_err(clash)? {
        store.rest_on(junction);
    }
    Ok(())
}

fn standing(store: &Store, token: CellId) -> Standing {
    *store.content_of(token, store.head(token))
}

/// Gives a token one more entry.
fn stamp(store: &mut Store, source: SourceId, token: CellId, spread: Option<f64>) {
    let next = Standing { entries: standing(store, token).entries + 1, spread };
    store.tell(source, token, next).expect("any two standings merge");
}

impl Trailed for Members {
    type Mark = [usize; 3];

    fn mark(&self) -> Self::Mark {
        [self.records.mark(), self.by_token.mark(), self.uses.mark()]
    }

    fn rewind(&mut self, [records, by_token, uses]: Self::Mark) {
        self.records.rewind(records);
        self.by_token.rewind(by_token);
        self.uses.rewind(uses);
    }

    fn commit(&mut self) {
        self.records.commit();
        self.by_token.commit();
        self.uses.commit();
    }
}
