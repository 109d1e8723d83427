//! How compound contents are written in explanations.

use std::fmt::{self, Debug, Formatter};

use crate::Merge;

/// What a part shows while nothing is known of it.
pub(super) const UNKNOWN: &str = "unknown";

/// The number of members that a description shows of one collection.
const MEMBERS_SHOWN: usize = 16;

/// A value whose `Debug` form is written by a function, for the formatter's builders.
pub struct Shown<'a, T>(pub &'a T, pub fn(&T, &mut Formatter<'_>) -> fmt::Result);

impl<'a, L: Merge> Shown<'a, L> {
    pub(super) fn content(content: &'a L) -> Self {
        Self(content, L::describe)
    }
}

impl<T> Debug for Shown<'_, T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        (self.1)(self.0, formatter)
    }
}

/// Writes the first members of a collection of `len` between `brackets`, and counts the rest.
pub(super) fn write_members<T>(
    formatter: &mut Formatter<'_>,
    [open, close]: [&str; 2],
    len: usize,
    members: impl Iterator<Item = T>,
    write: impl Fn(T, &mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    formatter.write_str(open)?;
    for (position, member) in members.take(MEMBERS_SHOWN).enumerate() {
        if position > 0 {
            formatter.write_str(", ")?;
        }
        write(member, formatter)?;
    }
    if len > MEMBERS_SHOWN {
        write!(formatter, ", and {} more", len - MEMBERS_SHOWN)?;
    }
    formatter.write_str(close)
}
