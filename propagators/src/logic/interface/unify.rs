//! Unification, with no occurs check and no recursion.

use super::Interface;
use crate::logic::fault::Stop;
use crate::logic::word::{Tag, Word};
use crate::math::hashing::HashMap;

/// After this many pairs of compounds, a walk starts to remember those that it has paired. That
/// ends it on cyclic terms, and keeps it near linear on terms with much sharing.
const FORGETFUL_PAIRS: usize = 1 << 14;

/// Compounds that are taken to be equal, as a union-find forest.
#[derive(Default)]
struct Paired(HashMap<Word, Word>);

impl Paired {
    /// Joins two compounds. False if they were joined already.
    fn join(&mut self, left: Word, right: Word) -> bool {
        let (left, right) = (self.root(left), self.root(right));
        left != right && self.0.insert(left, right).is_none()
    }

    fn root(&mut self, mut word: Word) -> Word {
        while let Some(&parent) = self.0.get(&word) {
            let Some(&grandparent) = self.0.get(&parent) else { return parent };
            self.0.insert(word, grandparent);
            word = grandparent;
        }
        word
    }
}

impl Interface {
    #[inline]
    pub fn unify(&mut self, left: Word, right: Word) -> Result<(), Stop> {
        let (left, right) = (self.heap.resolve(left), self.heap.resolve(right));
        if left == right {
            Ok(())
        } else if left.is(Tag::Reference) || right.is(Tag::Reference) {
            self.bind(left, right);
            Ok(())
        } else {
            self.unify_values(left, right)
        }
    }

    /// Binds whichever is a variable. Of two, the younger, which is less likely to need trailing.
    #[inline]
    fn bind(&mut self, left: Word, right: Word) {
        if left.is(Tag::Reference) && !(right.is(Tag::Reference) && right.0 > left.0) {
            self.heap.set(left.payload(), right);
        } else {
            self.heap.set(right.payload(), left);
        }
    }

    #[inline(never)]
    fn unify_values(&mut self, left: Word, right: Word) -> Result<(), Stop> {
        self.zip(left, right, |interface, left, right| {
            if left.is(Tag::Reference) || right.is(Tag::Reference) {
                interface.bind(left, right);
                return Ok(());
            }
            let value = interface.read(right)?;
            interface.equate(left, &value)
        })
    }

    /// Walks two terms side by side, and fails where they clash. `open` gets each pair that may yet
    /// be equal: a variable and anything else, or two numbers that are not both known.
    pub(super) fn zip(
        &mut self,
        left: Word,
        right: Word,
        mut open: impl FnMut(&mut Self, Word, Word) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.pairs.clear();
        self.pairs.push((left, right));
        let mut compounds = 0;
        let mut paired = None;
        while let Some((left, right)) = self.pairs.pop() {
            let (left, right) = (self.heap.resolve(left), self.heap.resolve(right));
            let parts = match (left.tag(), right.tag()) {
                _ if left == right => continue,
                (Tag::List, Tag::List) => 0..2,
                (Tag::Structure, Tag::Structure) => {
                    let functor = self.heap.words[left.payload()];
                    Stop::unless(functor == self.heap.words[right.payload()])?;
                    1..1 + functor.arity()
                }
                (Tag::Reference, _) | (_, Tag::Reference) => {
                    open(self, left, right)?;
                    continue;
                }
                _ => {
                    Stop::unless(left.is_numeric() && right.is_numeric())?;
                    match (self.known(left), self.known(right)) {
                        (Some(left), Some(right)) => Stop::unless(left.order(right)?.is_eq())?,
                        _ => open(self, left, right)?,
                    }
                    continue;
                }
            };
            self.fuel -= parts.len() as i64;
            compounds += 1;
            if compounds <= FORGETFUL_PAIRS
                || paired.get_or_insert_with(Paired::default).join(left, right)
            {
                let part = |word: Word, offset| self.heap.words[word.payload() + offset];
                self.pairs.extend(parts.rev().map(|at| (part(left, at), part(right, at))));
            }
        }
        Ok(())
    }
}
