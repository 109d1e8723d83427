//! Freeing the clauses that no query can reach any more.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Clause, ClauseId, Database, Entry, Generation, Member, PredicateId};
use crate::math::hashing::{HashMap, HashSet};

/// With fewer new dead clauses than this, a sweep is not worth its while.
const BATCH: usize = 64;

/// An open query, as others know it: the last generation that it has looked at. It can need no
/// clause that was born later.
#[derive(Clone, Default)]
pub(in crate::logic) struct Reader(Arc<AtomicU64>);

/// What the sweeping query itself still needs.
#[derive(Default)]
pub(in crate::logic) struct Needs {
    /// Clauses that it will return into.
    pub running: HashSet<ClauseId>,
    /// The generations of its unfinished calls of each predicate, in rising order.
    pub calls: HashMap<PredicateId, Vec<Generation>>,
}

impl Reader {
    /// Call this with the database locked. The lock is what orders it before a sweep.
    pub fn looks_at(&self, database: &Database) {
        self.0.store(database.generation, Ordering::Relaxed);
    }

    fn is(&self, other: &Reader) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Needs {
    fn include(&self, id: ClauseId, clause: &Clause) -> bool {
        let is_seen = |member: &Member| {
            let calls = self.calls.get(&member.predicate).map_or(&[][..], Vec::as_slice);
            let first = calls.partition_point(|&generation| generation < clause.born);
            calls.get(first).is_some_and(|&generation| generation < member.died)
        };
        self.running.contains(&id) || clause.member.as_ref().is_some_and(is_seen)
    }
}

impl Database {
    pub fn open_query(&mut self, reader: &Reader) {
        self.readers.push(reader.clone());
    }

    pub fn close_query(&mut self, reader: &Reader) {
        if let Some(position) = self.readers.iter().rposition(|other| other.is(reader)) {
            self.readers.swap_remove(position);
        }
        if self.readers.is_empty() || self.is_sweep_due(0) {
            self.sweep(reader, &Needs::default());
        }
        if self.readers.is_empty() {
            self.symbols.forget_unkept();
        }
    }

    /// Whether enough has died to pay for a sweep, and for `cost` more to find the needs.
    pub fn is_sweep_due(&self, cost: usize) -> bool {
        self.dead.len() > 2 * self.unswept + BATCH + self.readers.len() + cost
    }

    /// Frees the dead clauses that `reader` does not need, and no other query can.
    pub fn sweep(&mut self, reader: &Reader, needs: &Needs) {
        let others = self.readers.iter().filter(|other| !other.is(reader));
        let horizon = others.map(|other| other.0.load(Ordering::Relaxed)).max().unwrap_or(0);
        for id in std::mem::take(&mut self.dead) {
            let clause = &mut self.clauses[id as usize];
            if clause.born <= horizon || needs.include(id, clause) {
                self.dead.push(id);
                continue;
            }
            let Clause { code, member, bytes, .. } = std::mem::take(clause);
            if let Some(Member { predicate, rank, .. }) = member {
                let retracted = &mut self.predicates[predicate as usize].retracted;
                retracted.remove(Entry { rank, clause: id }, code.filter.first_key());
            }
            self.bytes -= bytes;
            self.unused.push(id);
        }
        self.unswept = self.dead.len();
    }
}
