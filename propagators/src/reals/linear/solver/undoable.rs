use std::hash::Hash;

use crate::math::hashing::HashMap;

/// A map whose changes can be taken back.
#[derive(Clone)]
pub(super) struct Undoable<K, V> {
    map: HashMap<K, V>,
    /// Each key that was set, with what it had before.
    trail: Vec<(K, Option<V>)>,
}

impl<K, V> Default for Undoable<K, V> {
    fn default() -> Self {
        Self { map: HashMap::default(), trail: Vec::new() }
    }
}

impl<K: Copy + Eq + Hash, V> Undoable<K, V> {
    pub fn get(&self, key: K) -> Option<&V> {
        self.map.get(&key)
    }

    pub fn keys(&self) -> impl ExactSizeIterator<Item = K> {
        self.map.keys().copied()
    }

    pub fn set(&mut self, key: K, value: Option<V>) {
        let earlier = self.replace(key, value);
        self.trail.push((key, earlier));
    }

    /// Takes back the newest change since `mark`, and returns its key with what it had set.
    pub fn undo_since(&mut self, mark: usize) -> Option<(K, Option<V>)> {
        let (key, earlier) = if self.trail.len() > mark { self.trail.pop()? } else { return None };
        Some((key, self.replace(key, earlier)))
    }

    fn replace(&mut self, key: K, value: Option<V>) -> Option<V> {
        match value {
            Some(value) => self.map.insert(key, value),
            None => self.map.remove(&key),
        }
    }
}

/// State that follows the kernel's savepoints.
pub(super) trait Trailed {
    type Mark;

    fn mark(&self) -> Self::Mark;
    fn rewind(&mut self, mark: Self::Mark);

    /// No mark so far will be used.
    fn commit(&mut self);
}

impl<K: Copy + Eq + Hash, V> Trailed for Undoable<K, V> {
    type Mark = usize;

    fn mark(&self) -> usize {
        self.trail.len()
    }

    fn rewind(&mut self, mark: usize) {
        while self.undo_since(mark).is_some() {}
    }

    fn commit(&mut self) {
        self.trail.clear();
    }
}
