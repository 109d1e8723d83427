use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::fmt::{self, Debug, Formatter};
use std::hash::{Hash, Hasher};

use super::listing::write_members;
use super::tree::{Joined, Tree, collection};
use crate::{Contradiction, IntoContent, InvalidValue, Merge, Merged};

/// A set that only grows: the members known so far. Merging unites, and never fails.
///
/// Versions share their structure, so a clone takes constant time and an addition logarithmic
/// time and memory. A cell of it takes one member, or an array, `Vec` or `BTreeSet` of them.
///
/// ```
/// use propagators::{Merge, Union};
///
/// let before = Union::from(["fur", "milk"]);
/// let after = before.merge(&Union::from(["mammal"]))?.or_keep(&before);
/// assert!(after.contains("fur"));
/// assert!(after.difference(&before).eq([&"mammal"]));
/// # Ok::<(), propagators::Contradiction>(())
/// ```
pub struct Union<T>(Tree<T, ()>);

collection!(Union<T> of "members");

impl<T> Union<T> {
    /// The members, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(member, ())| member)
    }
}

impl<T: Ord> Union<T> {
    /// Whether `member` is known to belong.
    #[must_use]
    pub fn contains<Q: Ord + ?Sized>(&self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.get(member).is_some()
    }

    /// The members that `other` lacks, in rising order. Against an earlier version of this set,
    /// it costs only what was added since.
    pub fn difference<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a T> {
        self.0.difference(&other.0).map(|(member, ())| member)
    }
}

impl<T: Debug + Ord + Send + Sync + 'static> Merge for Union<T> {
    fn nothing() -> Self {
        Self::new()
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        if self.is_empty() && !other.is_empty() {
            return Ok(Merged::Refined(other.clone()));
        }
        let joined = self.0.join(&other.0, |known, _| {
            Ok(if known.is_some() { Joined::Either } else { Joined::Learnt })
        });
        Ok(joined?.map(Self))
    }

    fn implies(&self, other: &Self) -> bool {
        self.0.covers(&other.0, |(), ()| true)
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write_members(formatter, ["{", "}"], self.len(), self.iter(), T::fmt)
    }
}

impl<T: Ord> FromIterator<T> for Union<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        Self(members.into_iter().map(|member| (member, ())).collect())
    }
}

impl<T: Ord, const N: usize> From<[T; N]> for Union<T> {
    fn from(members: [T; N]) -> Self {
        members.into_iter().collect()
    }
}

impl<T: Ord> IntoContent<Union<T>> for T {
    fn into_content(self) -> Result<Union<T>, InvalidValue> {
        Ok(Union::from([self]))
    }
}

impl IntoContent<Union<String>> for &str {
    fn into_content(self) -> Result<Union<String>, InvalidValue> {
        self.to_owned().into_content()
    }
}

impl<T: Ord, const N: usize> IntoContent<Union<T>> for [T; N] {
    fn into_content(self) -> Result<Union<T>, InvalidValue> {
        Ok(Union::from(self))
    }
}

impl<T: Ord> IntoContent<Union<T>> for Vec<T> {
    fn into_content(self) -> Result<Union<T>, InvalidValue> {
        Ok(Union::from_iter(self))
    }
}

impl<T: Ord> IntoContent<Union<T>> for BTreeSet<T> {
    fn into_content(self) -> Result<Union<T>, InvalidValue> {
        Ok(Union::from_iter(self))
    }
}

impl<T: Ord> PartialEq for Union<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Ord> Eq for Union<T> {}

impl<T: Hash> Hash for Union<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.iter().for_each(|member| member.hash(state));
    }
}

impl<T: Debug> Debug for Union<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}
