//! Disjoint sets of indices, at four bytes an index.

use std::marker::PhantomData;

/// What is known of one set, in 31 bits.
pub(crate) trait Mark: Copy {
    /// The mark of a new set.
    const BLANK: Self;

    fn to_bits(self) -> u32;
    fn from_bits(bits: u32) -> Self;
}

impl Mark for () {
    const BLANK: Self = ();

    fn to_bits(self) -> u32 {
        0
    }

    fn from_bits(_: u32) {}
}

/// Set in the word of a root, which holds a mark. Any other word holds the index of a parent.
const IS_ROOT: u32 = 1 << 31;

/// The least index of a set is its root, so that a chain which grows at its end stays flat.
#[derive(Clone)]
pub(crate) struct UnionFind<M = ()> {
    words: Vec<u32>,
    marks: PhantomData<M>,
}

impl<M> Default for UnionFind<M> {
    fn default() -> Self {
        Self { words: Vec::new(), marks: PhantomData }
    }
}

impl<M: Mark> UnionFind<M> {
    /// Whether `index`, or a greater one, has been met.
    #[inline]
    pub fn covers(&self, index: usize) -> bool {
        index < self.words.len()
    }

    /// The root of the set of `index`. One not met before is in a set of its own.
    #[inline]
    pub fn find(&mut self, index: usize) -> usize {
        if !self.covers(index) {
            self.words.resize(index + 1, IS_ROOT | M::BLANK.to_bits());
        }
        let (mut child, mut at) = (index, index);
        while self.words[at] & IS_ROOT == 0 {
            self.words[child] = self.words[at];
            (child, at) = (at, self.words[at] as usize);
        }
        at
    }

    /// Joins the sets of two roots, which may be the same, and gives the root of the result.
    #[inline]
    pub fn union(&mut self, one: usize, other: usize, mark: M) -> usize {
        let root = one.min(other);
        self.words[one.max(other)] = root as u32;
        self.set_mark(root, mark);
        root
    }

    #[inline]
    pub fn mark(&self, root: usize) -> M {
        M::from_bits(self.words[root] & !IS_ROOT)
    }

    #[inline]
    pub fn set_mark(&mut self, root: usize, mark: M) {
        self.words[root] = IS_ROOT | mark.to_bits();
    }
}
