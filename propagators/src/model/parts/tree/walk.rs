//! In-order walks of one tree, and of two side by side.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Entry, LEFT, Link, Node, RIGHT, Tree};

enum Step<'a, K, V> {
    Subtree(&'a Node<K, V>),
    Entry(&'a Entry<K, V>),
}

/// What is left of a tree, the next step last.
pub(super) struct Walk<'a, K, V>(SmallVec<[Step<'a, K, V>; 16]>);

impl<'a, K, V> Walk<'a, K, V> {
    pub(super) fn new(tree: &'a Tree<K, V>) -> Self {
        let mut walk = Self(SmallVec::new());
        walk.push(&tree.root);
        walk
    }

    fn push(&mut self, link: &'a Link<K, V>) {
        self.0.extend(link.as_deref().map(Step::Subtree));
    }

    /// Takes the next step: an entry is returned, and a subtree is opened.
    fn step(&mut self) -> Option<&'a Entry<K, V>> {
        match self.0.pop()? {
            Step::Entry(entry) => Some(entry),
            Step::Subtree(node) => {
                self.push(&node.children[RIGHT]);
                self.0.push(Step::Entry(&node.entry));
                self.push(&node.children[LEFT]);
                None
            }
        }
    }
}

impl<'a, K, V> Iterator for Walk<'a, K, V> {
    type Item = &'a Entry<K, V>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.0.is_empty() {
            if let Some(entry) = self.step() {
                return Some(entry);
            }
        }
        None
    }
}

/// The entries that two trees have under one key.
pub(super) enum Pair<'a, K, V> {
    First(&'a Entry<K, V>),
    Second(&'a Entry<K, V>),
    Both(&'a Entry<K, V>, &'a Entry<K, V>),
}

/// Two trees in key order, skipping all that they share, so that comparing two versions of one
/// tree costs what changed between them.
pub(super) struct Pairs<'a, K, V> {
    first: Walk<'a, K, V>,
    second: Walk<'a, K, V>,
    /// The work done so far.
    pub(super) steps: usize,
}

impl<'a, K, V> Pairs<'a, K, V> {
    pub(super) fn new(first: &'a Tree<K, V>, second: &'a Tree<K, V>) -> Self {
        Self { first: Walk::new(first), second: Walk::new(second), steps: 0 }
    }

    fn skip_both(&mut self) {
        self.first.0.pop();
        self.second.0.pop();
    }
}

impl<'a, K: Ord, V> Iterator for Pairs<'a, K, V> {
    type Item = Pair<'a, K, V>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.steps += 1;
            let steps_first = match (self.first.0.last(), self.second.0.last()) {
                (None, None) => return None,
                (Some(&Step::Subtree(a)), Some(&Step::Subtree(b))) => {
                    if std::ptr::eq(a, b) {
                        self.skip_both();
                        continue;
                    }
                    a.height >= b.height
                }
                (Some(&Step::Entry(a)), Some(&Step::Entry(b))) => {
                    if Arc::ptr_eq(a, b) {
                        self.skip_both();
                        continue;
                    }
                    match a.0.cmp(&b.0) {
                        Ordering::Equal => {
                            self.skip_both();
                            return Some(Pair::Both(a, b));
                        }
                        order => order.is_lt(),
                    }
                }
                (Some(Step::Subtree(_)), _) | (_, None) => true,
                (_, Some(Step::Subtree(_))) | (None, _) => false,
            };
            let pair = if steps_first {
                self.first.step().map(Pair::First)
            } else {
                self.second.step().map(Pair::Second)
            };
            if pair.is_some() {
                return pair;
            }
        }
    }
}
