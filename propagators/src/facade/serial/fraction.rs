//! `Fraction` and `Rational`.

use std::ops::Bound;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::numbers::within;
use crate::{Fraction, Merge, Rational};

impl Serialize for Fraction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

impl<'de> Deserialize<'de> for Fraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Rational")]
enum Stored<F> {
    Unknown,
    Exact(F),
    Range { lo: Bound<F>, hi: Bound<F> },
}

impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = match self.bounds() {
            (Bound::Unbounded, Bound::Unbounded) => Stored::Unknown,
            (Bound::Included(lo), Bound::Included(hi)) if lo == hi => Stored::Exact(lo),
            (lo, hi) => Stored::Range { lo, hi },
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Stored::<Fraction>::deserialize(deserializer)? {
            Stored::Unknown => Ok(Self::nothing()),
            Stored::Exact(value) => Ok(value.into()),
            Stored::Range { lo, hi } => within(Self::nothing(), lo, hi),
        }
    }
}
