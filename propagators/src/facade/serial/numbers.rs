//! `Real`, `Interval`, `Int` and `Bool`.

use std::ops::Bound;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::float::Float;
use crate::reals::real::Ball;
use crate::reals::scalar::Scalar;
use crate::{Bool, Int, Interval, Merge, Real};

/// What is left of `content` between two ends.
pub(super) fn within<N: Scalar, E: Error>(
    content: N,
    lo: Bound<N::Point>,
    hi: Bound<N::Point>,
) -> Result<N, E> {
    let half = |end, beyond: fn(N::Point, bool) -> N| match end {
        Bound::Included(point) => beyond(point, false),
        Bound::Excluded(point) => beyond(point, true),
        Bound::Unbounded => N::nothing(),
    };
    let both = |known: N, learnt: N, cause| match known.merge(&learnt) {
        Ok(merged) => Ok(merged.or_keep(&known)),
        Err(_) => Err(E::custom(cause)),
    };
    let range = both(half(lo, N::above), half(hi, N::below), "the range is reversed or empty")?;
    both(content, range, "the estimate lies outside its range")
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Real")]
enum StoredReal {
    Unknown,
    Exact(Float),
    Range {
        lo: Bound<Float>,
        hi: Bound<Float>,
    },
    Estimate {
        value: Float,
        error: Float,
        lo: Bound<Float>,
        hi: Bound<Float>,
    },
    /// An estimate whose error is more than rounding.
    Degraded {
        value: Float,
        error: Float,
        lo: Bound<Float>,
        hi: Bound<Float>,
    },
}

impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [lo, hi] = [self.lower(), self.upper()].map(|end| end.map(|ball| Float(ball.value)));
        let stored = match (self.rounded_estimate(), self.exact_estimate()) {
            (Some(Ball { value, error }), _) if self.is_degraded() => {
                StoredReal::Degraded { value: Float(value), error: Float(error), lo, hi }
            }
            (Some(Ball { value, error }), _) => {
                StoredReal::Estimate { value: Float(value), error: Float(error), lo, hi }
            }
            (None, Some(value)) => StoredReal::Exact(Float(value)),
            (None, None) if *self == Self::nothing() => StoredReal::Unknown,
            (None, None) => StoredReal::Range { lo, hi },
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let exact = |float: Float| float.finite::<D::Error>().map(Ball::exact);
        let end = |end| match end {
            Bound::Included(float) => exact(float).map(Bound::Included),
            Bound::Excluded(float) => exact(float).map(Bound::Excluded),
            Bound::Unbounded => Ok(Bound::Unbounded),
        };
        let stored = StoredReal::deserialize(deserializer)?;
        let is_degraded = matches!(stored, StoredReal::Degraded { .. });
        match stored {
            StoredReal::Unknown => Ok(Self::nothing()),
            StoredReal::Exact(value) => exact(value).map(Self::at),
            StoredReal::Range { lo, hi } => within(Self::nothing(), end(lo)?, end(hi)?),
            StoredReal::Estimate { value, error, lo, hi }
            | StoredReal::Degraded { value, error, lo, hi } => {
                let ball = Ball { value: value.finite()?, error: error.finite()? };
                let estimate = Self::from_rounded_estimate(ball, is_degraded)
                    .ok_or_else(|| D::Error::custom("the error bound is negative or too large"))?;
                within(estimate, end(lo)?, end(hi)?)
            }
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Interval")]
struct StoredInterval {
    lo: Float,
    hi: Float,
}

impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredInterval { lo: Float(self.lo()), hi: Float(self.hi()) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Interval {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredInterval { lo: Float(lo), hi: Float(hi) } =
            Deserialize::deserialize(deserializer)?;
        if (lo, hi) == (Self::EMPTY.lo(), Self::EMPTY.hi()) {
            return Ok(Self::EMPTY);
        }
        Self::new(lo, hi).map_err(D::Error::custom)
    }
}

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Some formats need the length first.
        self.ranges().map(|run| run.into_inner()).collect::<Vec<_>>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut runs = Vec::<(i64, i64)>::deserialize(deserializer)?;
        if let Some((first, last)) = runs.iter().find(|(first, last)| first > last) {
            return Err(D::Error::custom(format!("the range from {first} to {last} is reversed")));
        }
        runs.sort_unstable();
        Self::from_sorted_runs(runs)
            .ok_or_else(|| D::Error::custom("the list of possible values is empty"))
    }
}

impl Serialize for Bool {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Bool {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::<bool>::deserialize(deserializer)?.map_or(Self::UNKNOWN, Self::from))
    }
}
