use std::ops::Bound;

use smallvec::SmallVec;

use super::{Point, Scalar};
use crate::Contradiction;

/// Every solution of an equation in one unknown.
pub(crate) struct Roots<P> {
    values: SmallVec<[P; 2]>,
    /// If present, a positive number any whole multiple of which may be added to each value.
    period: Option<P>,
}

/// How many roots a content allows.
pub(super) enum Choice<P> {
    None,
    One(P),
    Several,
}

impl<P: Point> Roots<P> {
    pub fn of(values: impl IntoIterator<Item = P>) -> Self {
        Self { values: values.into_iter().collect(), period: None }
    }

    pub fn plus_or_minus(value: P) -> Self {
        Self::of([value.negated(), value])
    }

    pub fn repeating(self, period: P) -> Self {
        Self { period: Some(period), ..self }
    }

    pub(super) fn into_values(self) -> impl Iterator<Item = P> {
        self.values.into_iter()
    }

    pub(super) fn choose<N: Scalar<Point = P>>(
        self,
        known: &N,
    ) -> Result<Choice<P>, Contradiction> {
        let mut choice = Choice::None;
        let mut consider = |root: P| {
            if known.allows(&root) {
                choice = match &choice {
                    Choice::None => Choice::One(root),
                    Choice::One(other) => other.hull(&root).map_or(Choice::Several, Choice::One),
                    Choice::Several => Choice::Several,
                };
            }
        };
        for value in self.values {
            let Some(period) = &self.period else {
                consider(value);
                continue;
            };
            let (Bound::Included(start) | Bound::Excluded(start)) = known.lower() else {
                return Ok(Choice::Several);
            };
            let turns = start.minus(&value)?.over(period)?.and_then(|turns| turns.nearest_whole());
            let Some(turns) = turns else { return Ok(Choice::Several) };
            // These take in the first two roots from the start of the range on.
            for more in -1..=2 {
                consider(value.plus(&turns.plus(&P::whole(more))?.times(period)?)?);
            }
        }
        Ok(choice)
    }
}
