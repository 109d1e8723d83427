//! Which values belong to some way of giving every term a value of its own.
//!
//! First each term is matched with a value. A term can then switch to another value if that one is
//! free, if its holder can in turn switch toward a free one, or if the switches close a cycle. Sets
//! of values are bits, so following all of a term's options is one operation. Nothing is kept
//! between firings: for the sizes met in practice a greedy matching is all but complete.

use smallvec::{SmallVec, smallvec};

/// A set of small numbers. Sets that meet in an operation have the same capacity.
pub(super) trait Bits: Clone + PartialEq {
    fn cleared(&self) -> Self;
    fn capacity(&self) -> usize;
    fn insert(&mut self, value: usize);
    fn contains(&self, value: usize) -> bool;
    fn meets(&self, other: &Self) -> bool;
    /// The least member that is not in `other`.
    fn first_outside(&self, other: &Self) -> Option<usize>;
    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64);
}

impl<W: AsRef<[u64]> + AsMut<[u64]> + Clone + PartialEq> Bits for W {
    #[inline]
    fn cleared(&self) -> Self {
        let mut empty = self.clone();
        empty.as_mut().fill(0);
        empty
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.as_ref().len() * 64
    }

    #[inline]
    fn insert(&mut self, value: usize) {
        self.as_mut()[value / 64] |= 1 << (value % 64);
    }

    #[inline]
    fn contains(&self, value: usize) -> bool {
        self.as_ref()[value / 64] >> (value % 64) & 1 == 1
    }

    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.as_ref().iter().zip(other.as_ref()).any(|(ours, theirs)| ours & theirs != 0)
    }

    #[inline]
    fn first_outside(&self, other: &Self) -> Option<usize> {
        let only_ours =
            self.as_ref().iter().zip(other.as_ref()).map(|(ours, theirs)| ours & !theirs);
        let (word, bits) = only_ours.enumerate().find(|&(_, bits)| bits != 0)?;
        Some(word * 64 + bits.trailing_zeros() as usize)
    }

    #[inline]
    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        for (ours, &theirs) in self.as_mut().iter_mut().zip(other.as_ref()) {
            *ours = operation(*ours, theirs);
        }
    }
}

type Numbers = SmallVec<[u32; 64]>;

#[inline]
fn zeros(len: usize) -> Numbers {
    if len <= 64 { Numbers::from_buf_and_len([0; 64], len) } else { smallvec![0; len] }
}

/// Leaves each term, of which there is at least one, the options that some matching gives it.
/// Returns the values that every matching uses, or `None` if there is no matching.
#[inline]
pub(super) fn prune<B: Bits>(options: &mut [B]) -> Option<B> {
    let mut matching = Matching::empty(options);
    matching.complete(options).ok()?;
    Some(matching.prune(options))
}

/// If there is no matching, some terms and the values, one too few, that they have between them.
pub(super) fn shortage<B: Bits>(options: &[B]) -> Option<(Vec<usize>, B)> {
    options.first()?;
    let mut matching = Matching::empty(options);
    let (newcomer, values) = matching.complete(options).err()?;
    let holders = (0..newcomer).filter(|&term| values.contains(matching.value_of[term] as usize));
    Some((holders.chain([newcomer]).collect(), values))
}

struct Matching<B> {
    value_of: Numbers,
    holder_of: Numbers,
    held: B,
}

impl<B: Bits> Matching<B> {
    #[inline]
    fn empty(options: &[B]) -> Self {
        Self {
            value_of: zeros(options.len()),
            holder_of: zeros(options[0].capacity()),
            held: options[0].cleared(),
        }
    }

    /// Gives the terms a value each, in order, or fails with the first that cannot have one and the
    /// values that it competes for.
    #[inline]
    fn complete(&mut self, options: &[B]) -> Result<(), (usize, B)> {
        for term in 0..options.len() {
            match options[term].first_outside(&self.held) {
                Some(value) => self.give(term, value),
                None => self.make_room(options, term).map_err(|values| (term, values))?,
            }
        }
        Ok(())
    }

    #[inline]
    fn give(&mut self, term: usize, value: usize) {
        self.value_of[term] = value as u32;
        self.holder_of[value] = term as u32;
        self.held.insert(value);
    }

    /// Searches breadth first for a chain of holders that can each pass their value on.
    fn make_room(&mut self, options: &[B], newcomer: usize) -> Result<(), B> {
        let mut seen = self.held.cleared();
        let mut terms: Numbers = smallvec![newcomer as u32];
        // For each of `terms`, the place there of the term that wants its value.
        let mut askers: Numbers = smallvec![0];
        let mut place = 0;
        while let Some(&term) = terms.get(place) {
            if let Some(mut value) = options[term as usize].first_outside(&self.held) {
                while place > 0 {
                    let term = terms[place] as usize;
                    let released = self.value_of[term] as usize;
                    self.give(term, value);
                    (value, place) = (released, askers[place] as usize);
                }
                self.give(newcomer, value);
                return Ok(());
            }
            while let Some(value) = options[term as usize].first_outside(&seen) {
                seen.insert(value);
                terms.push(self.holder_of[value]);
                askers.push(place as u32);
            }
            place += 1;
        }
        Err(seen)
    }

    #[inline]
    fn prune(&self, options: &mut [B]) -> B {
        let mut spare = self.held.cleared();
        spare.combine(&self.held, |_, held| !held);
        let mut terms = zeros(options.len());
        (0..).zip(&mut terms).for_each(|(number, term)| *term = number);
        let mut stuck = self.settle(options, &mut terms, &mut spare);
        // The values of the terms that are still to be settled, and of no others.
        let mut unsettled = self.held.clone();
        unsettled.combine(&spare, |held, spare| held & !spare);
        let vital = unsettled.clone();
        while let Some(&term) = stuck.first() {
            // The values that both lead to this one and are led to from it share its cycles.
            let mut cycle = self.held.cleared();
            cycle.insert(self.value_of[term as usize] as usize);
            let reachable = self.reachable(options, &cycle, &unsettled);
            let outside = partition(stuck, |term| reachable.contains(self.value_of[term] as usize));
            let leftover = self.settle(options, &mut stuck[outside..], &mut cycle).len();
            stuck = &mut stuck[..outside + leftover];
            unsettled.combine(&cycle, |unsettled, cycle| unsettled & !cycle);
        }
        vital
    }

    /// The values of `allowed` that switching leads to from those of `start`.
    #[inline]
    fn reachable(&self, options: &[B], start: &B, allowed: &B) -> B {
        let (mut reached, mut followed) = (start.clone(), start.cleared());
        while let Some(value) = reached.first_outside(&followed) {
            followed.insert(value);
            reached.combine(&options[self.holder_of[value] as usize], |ours, theirs| ours | theirs);
            reached.combine(allowed, |reached, allowed| reached & allowed);
        }
        reached
    }

    /// Adds to `goal` the value of each term that can switch toward it, and confines those terms to
    /// it. Returns the other terms, which it moves to the front.
    #[inline]
    fn settle<'t>(&self, options: &mut [B], terms: &'t mut [u32], goal: &mut B) -> &'t mut [u32] {
        let mut left = terms.len();
        loop {
            let before = left;
            left = partition(&mut terms[..left], |term| {
                let can_switch = options[term].meets(goal);
                if can_switch {
                    goal.insert(self.value_of[term] as usize);
                }
                can_switch
            });
            if left == before || left == 0 {
                break;
            }
        }
        for &term in &terms[left..] {
            options[term as usize].combine(goal, |options, goal| options & goal);
        }
        &mut terms[..left]
    }
}

/// Moves the terms that pass `test` to the back, and returns how many do not.
#[inline]
fn partition(terms: &mut [u32], mut test: impl FnMut(usize) -> bool) -> usize {
    let mut left = terms.len();
    for place in (0..terms.len()).rev() {
        if test(terms[place] as usize) {
            left -= 1;
            terms.swap(place, left);
        }
    }
    left
}
