use std::fmt::{self, Debug, Formatter};
use std::hash::{Hash, Hasher};

use super::finite::{Finite, Words};
use super::listing::write_members;
use super::numbering;
use crate::{Change, Contradiction, IntoContent, InvalidValue, Merge, Merged, Valued};

/// The values of `E` that are still possible, a bit each. Merging intersects.
///
/// A cell of it takes one value, or an array, slice or `Vec` of them.
///
/// ```
/// use propagators::{Finite, Merge, Merged, Set};
///
/// #[derive(Clone, Copy, Debug, PartialEq, Finite)]
/// enum Colour { Red, Green, Blue }
///
/// let warm = Set::from([Colour::Red, Colour::Green]);
/// let not_red = Set::all().without(Colour::Red);
/// assert_eq!(warm.merge(&not_red), Ok(Merged::Refined(Set::only(Colour::Green))));
/// ```
pub struct Set<E: Finite>(E::Bits);

impl<E: Finite> Set<E> {
    const EMPTY: Self = {
        assert!(size_of::<E::Bits>() * 8 >= E::ALL.len(), "`Finite::Bits` is too short for `ALL`");
        Self(E::Bits::ZERO)
    };

    /// Every value.
    #[must_use]
    pub fn all() -> Self {
        let mut all = Self::EMPTY;
        for (word, values) in all.0.as_mut().iter_mut().zip(E::ALL.chunks(64)) {
            *word = u64::MAX >> (64 - values.len());
        }
        all
    }

    /// Just `value`.
    #[must_use]
    pub fn only(value: E) -> Self {
        Self::from([value])
    }

    /// These values, less `value`.
    #[must_use]
    pub fn without(mut self, value: E) -> Self {
        self.0.as_mut()[value.index() / 64] &= !(1 << (value.index() % 64));
        self
    }

    /// Whether `value` is still possible.
    #[must_use]
    pub fn contains(&self, value: E) -> bool {
        self.0.as_ref()[value.index() / 64] >> (value.index() % 64) & 1 == 1
    }

    /// How many values are possible.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.as_ref().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether no value is possible. No cell holds such a set: telling one is a contradiction.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    /// The possible values, in the order of [`Finite::ALL`].
    pub fn iter(&self) -> impl Iterator<Item = E> {
        self.indices().map(|index| E::ALL[index].clone())
    }

    /// The positions of the possible values in [`Finite::ALL`], rising.
    pub(crate) fn indices(&self) -> impl Iterator<Item = usize> {
        numbering::positions(self.words())
    }

    pub(super) fn words(&self) -> &[u64] {
        self.0.as_ref()
    }

    pub(crate) fn intersection(mut self, other: Self) -> Self {
        for (word, other) in self.0.as_mut().iter_mut().zip(other.0.as_ref()) {
            *word &= other;
        }
        self
    }
}

impl<E: Finite> Merge for Set<E> {
    fn nothing() -> Self {
        Self::all()
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        match self.intersection(*other) {
            both if both.is_empty() => Err(Contradiction::new()),
            both if both == *self => Ok(Merged::Same),
            both => Ok(Merged::Refined(both)),
        }
    }

    fn common(&self, other: &Self) -> Option<Self> {
        Some(self.iter().chain(other.iter()).collect())
    }

    fn numbering() -> Option<&'static dyn std::any::Any> {
        Some(numbering::of_sets::<E>())
    }

    fn change(&self, _: &Self) -> Change {
        if self.len() == 1 { Change::ANY } else { Change::BOUNDS | Change::OTHER }
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let brackets = if self.len() == 1 { ["", ""] } else { ["{", "}"] };
        write_members(formatter, brackets, self.len(), self.iter(), |value, to| value.fmt(to))
    }
}

/// Every value, which is what is known at first.
impl<E: Finite> Default for Set<E> {
    fn default() -> Self {
        Self::all()
    }
}

impl<E: Finite> Valued for Set<E> {
    type Value = E;

    fn value(&self) -> Option<E> {
        self.iter().next().filter(|_| self.len() == 1)
    }
}

impl<E: Finite> FromIterator<E> for Set<E> {
    fn from_iter<I: IntoIterator<Item = E>>(values: I) -> Self {
        let mut set = Self::EMPTY;
        for value in values {
            set.0.as_mut()[value.index() / 64] |= 1 << (value.index() % 64);
        }
        set
    }
}

impl<E: Finite, const N: usize> From<[E; N]> for Set<E> {
    fn from(values: [E; N]) -> Self {
        values.into_iter().collect()
    }
}

impl<E: Finite> IntoContent<Set<E>> for E {
    fn into_content(self) -> Result<Set<E>, InvalidValue> {
        Ok(Set::only(self))
    }
}

impl<E: Finite> IntoContent<Set<E>> for &[E] {
    fn into_content(self) -> Result<Set<E>, InvalidValue> {
        if self.is_empty() {
            return Err(InvalidValue::new("the list of possible values is empty"));
        }
        Ok(self.iter().cloned().collect())
    }
}

impl<E: Finite, const N: usize> IntoContent<Set<E>> for [E; N] {
    fn into_content(self) -> Result<Set<E>, InvalidValue> {
        self.as_slice().into_content()
    }
}

impl<E: Finite> IntoContent<Set<E>> for Vec<E> {
    fn into_content(self) -> Result<Set<E>, InvalidValue> {
        self.as_slice().into_content()
    }
}

// By hand, as the derives would ask the same traits of `E`.
impl<E: Finite> Clone for Set<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: Finite> Copy for Set<E> {}

impl<E: Finite> PartialEq for Set<E> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<E: Finite> Eq for Set<E> {}

impl<E: Finite> Hash for Set<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<E: Finite> Debug for Set<E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}
