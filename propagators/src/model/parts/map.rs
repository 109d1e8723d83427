use std::borrow::Borrow;
use std::fmt::{self, Debug, Formatter};

use super::field::in_part;
use super::listing::write_members;
use super::nesting::{Level, describe_inside};
use super::tree::{Joined, Tree, collection};
use crate::{Contradiction, IntoContent, InvalidValue, Merge, Merged, PathSegment};

/// Keys that only accumulate, each with a content of its own. Merging goes key by key.
///
/// That a key is present is information, even while nothing is known of its value. Versions share
/// their structure, as those of a [`Union`](crate::Union) do. A cell of it takes a `(key, value)`
/// pair, where the value is anything that a cell of `L` takes.
///
/// ```
/// use propagators::{Map, Merge};
///
/// let ports = Map::from([("http", Some(80)), ("ssh", None)]);
/// let ports = ports.merge(&Map::from([("ssh", Some(22))]))?.or_keep(&ports);
/// assert_eq!(ports.get("ssh"), Some(&Some(22)));
///
/// let clash = ports.merge(&Map::from([("http", Some(8080))])).unwrap_err();
/// assert_eq!(clash.to_string(), r#"["http"] cannot be both 80 and 8080"#);
/// # Ok::<(), propagators::Contradiction>(())
/// ```
pub struct Map<K, L>(Tree<K, L>);

collection!(Map<K, L> of "keys");

impl<K, L> Map<K, L> {
    /// The content under `key`, if the key is present.
    #[must_use]
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&L>
    where
        K: Borrow<Q>,
    {
        self.0.get(key).map(|entry| &entry.1)
    }

    /// The keys, in rising order, and their contents.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &L)> {
        self.0.iter().map(|(key, content)| (key, content))
    }
}

impl<K: Clone + Debug + Ord + Send + Sync + 'static, L: Merge> Merge for Map<K, L> {
    fn nothing() -> Self {
        Self::new()
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        let level = Level::of_map()?;
        let joined = self.0.join(&other.0, |present, (key, learnt)| {
            // A new key's value is merged too, so that its invariants and limits are checked.
            let known = match present {
                Some(known) => known,
                None => &L::nothing(),
            };
            let merged = known.merge(learnt).map_err(|clash| {
                in_part(clash, [known, learnt], L::describe, [PathSegment::Key(format!("{key:?}"))])
            })?;
            // Knowing that the learnt value is the result lets the two maps share it. Only the
            // outermost map asks, or the work would double at each level.
            let is_learnt =
                || !level.is_inside_a_map() && matches!(learnt.merge(known), Ok(Merged::Same));
            Ok(match merged {
                _ if present.is_none() => Joined::Learnt,
                Merged::Same if is_learnt() => Joined::Either,
                Merged::Same => Joined::Known,
                Merged::Refined(_) if is_learnt() => Joined::Learnt,
                Merged::Refined(content) => Joined::New((key.clone(), content)),
            })
        });
        Ok(joined?.map(Self))
    }

    fn implies(&self, other: &Self) -> bool {
        Level::of_map().is_ok_and(|_level| self.0.covers(&other.0, L::implies))
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        describe_inside(formatter, |formatter| {
            write_members(formatter, ["{", "}"], self.len(), self.iter(), |(key, content), to| {
                write!(to, "{key:?}: ")?;
                content.describe(to)
            })
        })
    }
}

/// Of two pairs with one key, the later replaces the earlier, as in the standard maps.
impl<K: Ord, L> FromIterator<(K, L)> for Map<K, L> {
    fn from_iter<I: IntoIterator<Item = (K, L)>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl<K: Ord, L, const N: usize> From<[(K, L); N]> for Map<K, L> {
    fn from(entries: [(K, L); N]) -> Self {
        entries.into_iter().collect()
    }
}

impl<K: Ord, L, V: IntoContent<L>> IntoContent<Map<K, L>> for (K, V) {
    fn into_content(self) -> Result<Map<K, L>, InvalidValue> {
        Ok(Map::from([(self.0, self.1.into_content()?)]))
    }
}

impl<K: Ord, L: PartialEq> PartialEq for Map<K, L> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<K: Ord, L: Eq> Eq for Map<K, L> {}

impl<K: Debug, L: Debug> Debug for Map<K, L> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}
