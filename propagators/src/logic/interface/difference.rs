//! `!=`, which waits until its two sides are the same or can no longer be.

use super::Interface;
use crate::logic::fault::Stop;
use crate::logic::word::{Tag, Word};

/// The address of the list of delayed differences, each a list cell of the two sides.
const DIFFERENCES: usize = 0;

impl Interface {
    pub fn differ(&mut self, left: Word, right: Word) -> Result<(), Stop> {
        if self.must_wait(left, right)? {
            let sides = self.heap.push(Tag::List, &[left, right]);
            let list = self.heap.push(Tag::List, &[sides, self.heap.words[DIFFERENCES]]);
            self.heap.set(DIFFERENCES, list);
        }
        Ok(())
    }

    /// Looks again at the delayed differences. The engine does so before each call, cut and
    /// answer, which is all that could tell that a binding had not woken them at once.
    #[inline]
    pub fn check_differences(&mut self) -> Result<(), Stop> {
        if self.has_differences() { self.review_differences() } else { Ok(()) }
    }

    #[inline]
    pub fn has_differences(&self) -> bool {
        self.heap.words[DIFFERENCES] != Word::NIL
    }

    /// The two sides of each delayed difference, oldest first.
    pub fn differences(&self) -> Vec<[Word; 2]> {
        let entries = std::iter::successors(self.entry(DIFFERENCES), |&(_, link)| self.entry(link));
        let mut sides: Vec<_> = entries.map(|(sides, _)| sides).collect();
        sides.reverse();
        sides
    }

    #[inline(never)]
    fn review_differences(&mut self) -> Result<(), Stop> {
        let mut link = DIFFERENCES;
        while let Some(([left, right], next)) = self.entry(link) {
            self.fuel -= 1;
            if self.must_wait(left, right)? {
                link = next;
            } else {
                self.heap.set(link, self.heap.words[next]);
            }
        }
        Ok(())
    }

    /// The sides of the difference that the word at `link` points to, and the address of its link.
    fn entry(&self, link: usize) -> Option<([Word; 2], usize)> {
        let words = &self.heap.words;
        let cell = words[link].is(Tag::List).then(|| words[link].payload())?;
        let sides = words[cell].payload();
        Some(([words[sides], words[sides + 1]], cell + 1))
    }

    /// Whether it is still open if the terms differ. Fails if they are the same.
    fn must_wait(&mut self, left: Word, right: Word) -> Result<bool, Stop> {
        let mut is_open = false;
        let outcome = self.zip(left, right, |interface, left, right| {
            if left.is_numeric() && right.is_numeric() {
                let (left, right) = (interface.read(left)?, interface.read(right)?);
                if left.clone().minus(&right)?.terms.is_empty() {
                    return Stop::unless(left.constant.order(right.constant)?.is_eq());
                }
            }
            is_open = true;
            Ok(())
        });
        match outcome {
            Ok(()) => Stop::unless(is_open).map(|()| true),
            Err(Stop::Fail) => Ok(false),
            Err(error) => Err(error),
        }
    }
}
