//! A [`Set`] as the positions of its members, for a search that does not know its type.

use std::any::Any;
use std::marker::PhantomData;

use super::{Finite, Set};
use crate::Merge;
use crate::kernel::{CellId, Claim, Position, SourceId, Store};

pub(crate) trait Numbered: Sync {
    /// The content that `entry` gave `cell`, with a bit for each position.
    fn words<'s>(&self, store: &'s Store, cell: CellId, entry: Option<Position>) -> &'s [u64];

    /// Keeps the members whose positions `claim` admits. `None` if there are none, and otherwise
    /// whether any went.
    fn apply(&self, store: &mut Store, cell: CellId, claim: Claim) -> Option<bool>;
}

struct SetsOf<E>(PhantomData<fn() -> E>);

/// What [`Merge::numbering`] gives for a `Set<E>`.
pub(super) fn of_sets<E: Finite>() -> &'static dyn Any {
    const { &(&SetsOf::<E>(PhantomData) as &'static dyn Numbered) }
}

impl<E: Finite> Numbered for SetsOf<E> {
    fn words<'s>(&self, store: &'s Store, cell: CellId, entry: Option<Position>) -> &'s [u64] {
        store.content_of::<Set<E>>(cell, entry).words()
    }

    fn apply(&self, store: &mut Store, cell: CellId, claim: Claim) -> Option<bool> {
        let step = |known: &Set<E>| {
            known.merge(&known.iter().filter(|value| claim.admits(value.index() as i64)).collect())
        };
        store.refine(SourceId::OUTSIDE, cell, step).ok()
    }
}

/// The positions of the bits that are set, in order.
pub(crate) fn positions(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(position, &word)| {
        let nonzero = |bits: u64| (bits != 0).then_some(bits);
        std::iter::successors(nonzero(word), move |bits| nonzero(bits & (bits - 1)))
            .map(move |bits| position * 64 + bits.trailing_zeros() as usize)
    })
}
