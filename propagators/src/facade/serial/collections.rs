//! `Max`, `Min`, `Set`, `Union` and `Map`.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::member::Member;
use crate::model::parts::Level;
use crate::{Finite, Map, Max, Min, Set, Union};

// Not an `Option`, which JSON could not tell from a `T` that is itself written as `null`.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Max")]
enum StoredMax<T> {
    Unknown,
    AtLeast(T),
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Min")]
enum StoredMin<T> {
    Unknown,
    AtMost(T),
}

macro_rules! extreme {
    ($lattice:ident as $stored:ident::$known:ident) => {
        impl<T: Serialize + 'static> Serialize for $lattice<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let known = self.get().map(Member);
                known.map_or($stored::Unknown, $stored::$known).serialize(serializer)
            }
        }

        impl<'de, T: Deserialize<'de> + 'static> Deserialize<'de> for $lattice<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Ok(match $stored::deserialize(deserializer)? {
                    $stored::Unknown => Self::default(),
                    $stored::$known(Member(value)) => Self::new(value),
                })
            }
        }
    };
}

extreme!(Max as StoredMax::AtLeast);
extreme!(Min as StoredMin::AtMost);

impl<E: Finite + Serialize> Serialize for Set<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_list(serializer, self.len(), self.iter())
    }
}

impl<'de, E: Finite + Deserialize<'de>> Deserialize<'de> for Set<E> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let members = read_list(deserializer, "member", |member: E| (member.index(), member))?;
        Ok(members.into_values().collect())
    }
}

impl<T: Serialize + 'static> Serialize for Union<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_list(serializer, self.len(), self.iter().map(Member))
    }
}

impl<'de, T: Deserialize<'de> + Ord + 'static> Deserialize<'de> for Union<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let members = read_list(deserializer, "member", |Member::<T>(member)| (member, ()))?;
        Ok(members.into_keys().collect())
    }
}

/// A list of pairs, since the keys of a JSON object can only be strings.
impl<K: Serialize + 'static, L: Serialize> Serialize for Map<K, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_list(serializer, self.len(), self.iter().map(|(key, content)| (Member(key), content)))
    }
}

impl<'de, K: Deserialize<'de> + Ord + 'static, L: Deserialize<'de>> Deserialize<'de> for Map<K, L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A type can recur through a map, and not every format limits its own depth.
        let _level = Level::of_map().map_err(|_| D::Error::custom("the maps nest too deeply"))?;
        let entries = read_list(deserializer, "key", |(Member::<K>(key), content)| (key, content))?;
        Ok(entries.into_iter().collect())
    }
}

/// With the length first, which some formats need.
fn write_list<S: Serializer>(
    serializer: S,
    len: usize,
    mut items: impl Iterator<Item: Serialize>,
) -> Result<S::Ok, S::Error> {
    let mut list = serializer.serialize_seq(Some(len))?;
    items.try_for_each(|item| list.serialize_element(&item))?;
    list.end()
}

/// Reads items in any order, and stops at the first whose key has been seen: keeping either one
/// could lose information.
fn read_list<'de, D: Deserializer<'de>, T: Deserialize<'de>, K: Ord, V>(
    deserializer: D,
    noun: &'static str,
    split: impl Fn(T) -> (K, V),
) -> Result<BTreeMap<K, V>, D::Error> {
    deserializer.deserialize_seq(Distinct { noun, split, item: PhantomData })
}

struct Distinct<T, F> {
    noun: &'static str,
    split: F,
    item: PhantomData<T>,
}

impl<'de, T: Deserialize<'de>, K: Ord, V, F: Fn(T) -> (K, V)> Visitor<'de> for Distinct<T, F> {
    type Value = BTreeMap<K, V>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "a list in which each {} occurs once", self.noun)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut entries = BTreeMap::new();
        while let Some((key, value)) = list.next_element()?.map(&self.split) {
            if entries.insert(key, value).is_some() {
                let (noun, index) = (self.noun, entries.len());
                return Err(A::Error::custom(format!("the {noun} at index {index} is a repeat")));
            }
        }
        Ok(entries)
    }
}
