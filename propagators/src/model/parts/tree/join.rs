//! Merging two trees at the cost of their difference.

use std::sync::Arc;

use super::walk::{Pair, Pairs, Walk};
use super::{Entry, Tree};
use crate::{Contradiction, Merged};

/// About the steps of a walk that one lookup or insertion costs.
const STEPS_PER_PATH: usize = 16;

/// What a key holds once a learnt value is merged in.
pub(crate) enum Joined<V> {
    /// Both trees had this already.
    Either,
    Known,
    Learnt,
    /// More than either had.
    New(V),
}

/// The entries that would turn each tree into the join of both.
struct Gaps<K, V> {
    in_known: Vec<Entry<K, V>>,
    in_learnt: Vec<Entry<K, V>>,
}

impl<K: Ord, V> Tree<K, V> {
    /// Merges `other` in. `join` is given a key's known value, if any, and its learnt entry, and
    /// makes the entry when it is new to both.
    pub(crate) fn join(
        &self,
        other: &Self,
        join: impl Fn(Option<&V>, &(K, V)) -> Result<Joined<(K, V)>, Contradiction>,
    ) -> Result<Merged<Self>, Contradiction> {
        let mut gaps = Gaps { in_known: Vec::new(), in_learnt: Vec::new() };
        let visit = |gaps: &mut Gaps<K, V>, known: Option<&Entry<K, V>>, learnt: &Entry<K, V>| {
            match join(known.map(|entry| &entry.1), learnt)? {
                Joined::Either => {}
                Joined::Known => gaps.in_learnt.extend(known.cloned()),
                Joined::Learnt => gaps.in_known.push(learnt.clone()),
                Joined::New(entry) => {
                    let entry = Arc::new(entry);
                    gaps.in_learnt.push(entry.clone());
                    gaps.in_known.push(entry);
                }
            }
            Ok::<(), Contradiction>(())
        };

        if other.len.saturating_mul(STEPS_PER_PATH) < self.len {
            for learnt in Walk::new(other) {
                visit(&mut gaps, self.get(&learnt.0), learnt)?;
            }
        } else {
            let mut pairs = Pairs::new(self, other);
            for pair in &mut pairs {
                match pair {
                    Pair::First(known) => gaps.in_learnt.push(known.clone()),
                    Pair::Second(learnt) => visit(&mut gaps, None, learnt)?,
                    Pair::Both(known, learnt) => visit(&mut gaps, Some(known), learnt)?,
                }
            }
            // Building on `other` makes a cell share the nodes of the cell that it follows, which
            // keeps their next comparison short. That is worth as much as this walk cost.
            let affordable = gaps.in_known.len().max(pairs.steps / STEPS_PER_PATH);
            if !gaps.in_known.is_empty() && gaps.in_learnt.len() <= affordable {
                return Ok(Merged::Refined(other.with(gaps.in_learnt)));
            }
        }
        if gaps.in_known.is_empty() {
            return Ok(Merged::Same);
        }
        Ok(Merged::Refined(self.with(gaps.in_known)))
    }

    /// Whether every key of `other` is here too, with a value that `covers` the one there.
    pub(crate) fn covers(&self, other: &Self, covers: impl Fn(&V, &V) -> bool) -> bool {
        if other.len.saturating_mul(STEPS_PER_PATH) < self.len {
            let is_covered = |(key, learnt): &(K, V)| {
                self.get(key).is_some_and(|known| covers(&known.1, learnt))
            };
            return other.iter().all(is_covered);
        }
        other.len <= self.len
            && Pairs::new(self, other).all(|pair| match pair {
                Pair::First(_) => true,
                Pair::Second(_) => false,
                Pair::Both(known, learnt) => covers(&known.1, &learnt.1),
            })
    }

    fn with(&self, entries: Vec<Entry<K, V>>) -> Self {
        let mut tree = self.clone();
        for entry in entries {
            tree.insert(entry);
        }
        tree
    }
}
