use std::fmt::{self, Formatter};

use super::nesting::{Level, describe_inside};
use crate::{Change, Contradiction, Merge, Merged, Valued};

/// Merges what is inside, which lets a lattice contain itself.
///
/// A merge that goes more than 256 boxes deep, or through more than 16,384 boxes inside one, gives
/// up with [`Contradiction::limit`]. A derived type sets other limits with `#[merge(limit(..))]`.
impl<L: Merge> Merge for Box<L> {
    fn nothing() -> Self {
        Box::new(L::nothing())
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        let _level = Level::of_box()?;
        Ok(L::merge(self, other)?.map(Box::new))
    }

    fn change(&self, earlier: &Self) -> Change {
        L::change(self, earlier)
    }

    fn priority(&self) -> Option<f64> {
        L::priority(self)
    }

    fn implies(&self, other: &Self) -> bool {
        Level::of_box().is_ok_and(|_level| L::implies(self, other))
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        describe_inside(formatter, |formatter| L::describe(self, formatter))
    }
}

impl<L: Valued> Valued for Box<L> {
    type Value = L::Value;

    fn value(&self) -> Option<L::Value> {
        L::value(self)
    }
}
