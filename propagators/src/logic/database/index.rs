//! The clauses of one predicate, in order and by their first argument.

use std::collections::VecDeque;

use super::ClauseId;
use crate::logic::word::Word;
use crate::math::hashing::HashMap;

/// A clause and its rank among those of its predicate: `asserta` counts down and `assertz` up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::logic) struct Entry {
    pub rank: i64,
    pub clause: ClauseId,
}

/// Entries by rising rank.
#[derive(Default)]
struct Chain(VecDeque<Entry>);

#[derive(Default)]
pub(super) struct Index {
    all: Chain,
    by_key: HashMap<Word, Chain>,
    /// The clauses whose first argument has no key, which any call may match.
    open: Chain,
}

/// Up to this many clauses, trying each one's filter is quicker than hashing.
const SHORT: usize = 8;

impl Chain {
    fn position_after(&self, rank: i64) -> usize {
        self.0.partition_point(|entry| entry.rank <= rank)
    }

    #[inline(always)]
    fn find(&self, after: i64, accept: &impl Fn(Entry) -> bool) -> Option<Entry> {
        let mut position = if self.0.len() > SHORT { self.position_after(after) } else { 0 };
        loop {
            let entry = *self.0.get(position)?;
            if entry.rank > after && accept(entry) {
                return Some(entry);
            }
            position += 1;
        }
    }

    fn insert(&mut self, entry: Entry) {
        self.0.insert(self.position_after(entry.rank), entry);
    }

    fn remove(&mut self, entry: Entry) {
        self.0.remove(self.position_after(entry.rank - 1));
    }
}

impl Index {
    pub fn len(&self) -> usize {
        self.all.0.len()
    }

    pub fn insert(&mut self, entry: Entry, key: Option<Word>) {
        self.all.insert(entry);
        match key {
            Some(key) => self.by_key.entry(key).or_default().insert(entry),
            None => self.open.insert(entry),
        }
    }

    pub fn remove(&mut self, entry: Entry, key: Option<Word>) {
        self.all.remove(entry);
        let Some(key) = key else { return self.open.remove(entry) };
        if let Some(chain) = self.by_key.get_mut(&key) {
            chain.remove(entry);
            if chain.0.is_empty() {
                self.by_key.remove(&key);
            }
        }
    }

    pub fn only(&self) -> Option<ClauseId> {
        self.all.0.front().filter(|_| self.len() == 1).map(|entry| entry.clause)
    }

    /// The clause for `key`, if exactly one may match it.
    pub fn only_for(&self, key: Word) -> Option<ClauseId> {
        let keyed = self.by_key.get(&key).into_iter().flat_map(|chain| &chain.0);
        let mut entries = keyed.chain(&self.open.0);
        entries.next().filter(|_| entries.next().is_none()).map(|entry| entry.clause)
    }

    /// The first accepted entry past the rank `after`, among those that may match `key`.
    #[inline(always)]
    pub fn find(
        &self,
        after: i64,
        key: impl FnOnce() -> Option<Word>,
        accept: impl Fn(Entry) -> bool,
    ) -> Option<Entry> {
        let Some(key) = (self.len() > SHORT).then(key).flatten() else {
            return self.all.find(after, &accept);
        };
        let keyed = self.by_key.get(&key).and_then(|chain| chain.find(after, &accept));
        keyed.into_iter().chain(self.open.find(after, &accept)).min()
    }
}
