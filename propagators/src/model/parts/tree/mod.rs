//! A persistent AVL tree, under `Union` and `Map`.
//!
//! The network's log keeps every earlier content of a cell, so an insertion copies one path and
//! shares the rest. Entries are shared too: copying a path clones no key and no value.

mod join;
mod walk;

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::sync::Arc;

pub(super) use join::Joined;
use walk::{Pair, Pairs, Walk};

type Entry<K, V> = Arc<(K, V)>;
type Link<K, V> = Option<Arc<Node<K, V>>>;

const LEFT: usize = 0;
const RIGHT: usize = 1;

pub(crate) struct Tree<K, V> {
    root: Link<K, V>,
    len: usize,
}

struct Node<K, V> {
    entry: Entry<K, V>,
    children: [Link<K, V>; 2],
    height: u8,
}

impl<K, V> Tree<K, V> {
    pub(super) const EMPTY: Self = Self { root: None, len: 0 };

    pub(super) const fn len(&self) -> usize {
        self.len
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &(K, V)> {
        Walk::new(self).map(|entry| &**entry)
    }

    pub(super) fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&Entry<K, V>>
    where
        K: Borrow<Q>,
    {
        let mut node = self.root.as_ref()?;
        loop {
            node = match key.cmp(node.entry.0.borrow()) {
                Ordering::Equal => return Some(&node.entry),
                Ordering::Less => node.children[LEFT].as_ref()?,
                Ordering::Greater => node.children[RIGHT].as_ref()?,
            };
        }
    }
}

impl<K: Ord, V> Tree<K, V> {
    /// Adds the entry, or replaces the one with its key.
    pub(super) fn insert(&mut self, entry: Entry<K, V>) {
        self.len += usize::from(insert(&mut self.root, entry));
    }

    /// The entries whose keys `other` lacks, in order.
    pub(super) fn difference<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a (K, V)> {
        Pairs::new(self, other).filter_map(|pair| match pair {
            Pair::First(entry) => Some(&**entry),
            Pair::Second(_) | Pair::Both(..) => None,
        })
    }
}

/// Returns whether the key is new.
fn insert<K: Ord, V>(link: &mut Link<K, V>, entry: Entry<K, V>) -> bool {
    let Some(shared) = link else {
        *link = Some(Arc::new(Node { entry, children: [None, None], height: 1 }));
        return true;
    };
    let node = Arc::make_mut(shared);
    let side = match entry.0.cmp(&node.entry.0) {
        Ordering::Less => LEFT,
        Ordering::Greater => RIGHT,
        Ordering::Equal => {
            node.entry = entry;
            return false;
        }
    };
    let is_new = insert(&mut node.children[side], entry);
    node.rebalance(side);
    is_new
}

impl<K, V> Node<K, V> {
    fn height_of(&self, side: usize) -> u8 {
        self.children[side].as_ref().map_or(0, |child| child.height)
    }

    fn measure(&mut self) {
        self.height = 1 + self.height_of(LEFT).max(self.height_of(RIGHT));
    }

    /// Restores the balance after the child on `side` has grown.
    fn rebalance(&mut self, side: usize) {
        if self.height_of(side) <= self.height_of(1 - side) + 1 {
            return self.measure();
        }
        if let Some(child) = &mut self.children[side]
            && child.height_of(1 - side) > child.height_of(side)
        {
            Arc::make_mut(child).raise(1 - side);
        }
        self.raise(side);
    }

    /// Rotates the child on `side` into this node's place.
    fn raise(&mut self, side: usize) {
        let Some(mut shared) = self.children[side].take() else { return };
        let lowered = Arc::make_mut(&mut shared);
        std::mem::swap(self, lowered);
        lowered.children[side] = self.children[1 - side].take();
        lowered.measure();
        self.children[1 - side] = Some(shared);
        self.measure();
    }
}

impl<K, V> Clone for Node<K, V> {
    fn clone(&self) -> Self {
        Self { entry: self.entry.clone(), children: self.children.clone(), height: self.height }
    }
}

impl<K, V> Clone for Tree<K, V> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), len: self.len }
    }
}

impl<K: Ord, V: PartialEq> PartialEq for Tree<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len
            && Pairs::new(self, other).all(|pair| matches!(pair, Pair::Both(a, b) if a.1 == b.1))
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for Tree<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut tree = Self::EMPTY;
        for entry in entries {
            tree.insert(Arc::new(entry));
        }
        tree
    }
}

/// What every public wrapper of a tree has, with no bounds on its parameters.
macro_rules! collection {
    ($name:ident<$($parameter:ident),+> of $entries:literal) => {
        impl<$($parameter),+> $name<$($parameter),+> {
            #[doc = concat!("No ", $entries, " yet.")]
            #[must_use]
            pub const fn new() -> Self {
                Self(Tree::EMPTY)
            }

            #[doc = concat!("The number of ", $entries, ".")]
            #[must_use]
            pub const fn len(&self) -> usize {
                self.0.len()
            }

            #[doc = concat!("Whether there are no ", $entries, ".")]
            #[must_use]
            pub const fn is_empty(&self) -> bool {
                self.len() == 0
            }
        }

        impl<$($parameter),+> Clone for $name<$($parameter),+> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<$($parameter),+> Default for $name<$($parameter),+> {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}
pub(super) use collection;

#[cfg(test)]
mod tests {
    use super::*;

    fn checked_height(link: &Link<u32, ()>) -> u8 {
        let Some(node) = link else { return 0 };
        let [left, right] = node.children.each_ref().map(checked_height);
        assert!(left.abs_diff(right) <= 1);
        assert_eq!(node.height, 1 + left.max(right));
        node.height
    }

    #[test]
    fn every_version_stays_balanced_and_sorted() {
        for stride in [1, 256, 101, 128] {
            let mut versions = vec![Tree::EMPTY];
            for step in 0..257 {
                let mut next = versions[step as usize].clone();
                next.insert(Arc::new((step * stride % 257, ())));
                versions.push(next);
            }
            for (len, tree) in versions.iter().enumerate() {
                checked_height(&tree.root);
                assert_eq!((tree.len(), tree.iter().count()), (len, len));
                assert!(tree.iter().is_sorted());
            }
        }
    }
}
