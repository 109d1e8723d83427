//! What a nogood is made of.

use super::kind::Kind;
use super::problem::VariableId;
use crate::Int;
use crate::kernel::{Claim, Position, Store};

/// Something that may be true of a variable, and stays so until backtracking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fact {
    pub variable: VariableId,
    pub test: Test,
    pub value: i64,
}

/// A [`Claim`] taken apart, which packs a fact into two words, or the one test that is no claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    AtLeast,
    AtMost,
    Is,
    IsNot,
    /// The content says all that the part with this number does. This cannot be negated.
    Within,
}

impl Test {
    pub const ALL: [Self; 5] = [Test::AtLeast, Test::AtMost, Test::Is, Test::IsNot, Test::Within];
}

impl Fact {
    #[inline]
    pub fn claiming(variable: VariableId, claim: Claim) -> Self {
        let (test, value) = match claim {
            Claim::AtLeast(value) => (Test::AtLeast, value),
            Claim::AtMost(value) => (Test::AtMost, value),
            Claim::Is(value) => (Test::Is, value),
            Claim::IsNot(value) => (Test::IsNot, value),
        };
        Self { variable, test, value }
    }

    #[inline]
    pub fn claim(self) -> Option<Claim> {
        match self.test {
            Test::AtLeast => Some(Claim::AtLeast(self.value)),
            Test::AtMost => Some(Claim::AtMost(self.value)),
            Test::Is => Some(Claim::Is(self.value)),
            Test::IsNot => Some(Claim::IsNot(self.value)),
            Test::Within => None,
        }
    }
}

/// What one entry of the log changed.
pub(super) enum Step {
    /// The bounds before and after, and the values lost as bits from the least before, if they fit.
    Numbered {
        before: (i64, i64),
        after: (i64, i64),
        lost: Option<u64>,
    },
    Opaque,
}

/// The values for which a step may have made a test true.
#[derive(Clone, Copy)]
pub(super) struct Values {
    lo: i64,
    hi: i64,
    /// From `lo`, and repeating.
    bits: u64,
    /// It did so for all of them.
    pub is_exact: bool,
}

impl Values {
    #[inline]
    pub fn contains(self, value: i64) -> bool {
        self.lo <= value
            && value <= self.hi
            && self.bits >> (value.wrapping_sub(self.lo) & 63) & 1 == 1
    }
}

impl Step {
    #[inline]
    pub fn of(kind: Kind, store: &Store, position: Position) -> Self {
        let entry = store.entry(position);
        let between = |before: &Int, after: &Int| Step::Numbered {
            before: (before.min(), before.max()),
            after: (after.min(), after.max()),
            lost: (before.width() < 64)
                .then(|| before.low_bits() & !(after.low_bits() << (after.min() - before.min()))),
        };
        match kind {
            Kind::Int => between(
                store.content_of(entry.cell, entry.earlier()),
                store.content_of(entry.cell, Some(position)),
            ),
            Kind::Bool => {
                let value = i64::from(kind.truth(store, entry.cell, Claim::Is(1)) == Some(true));
                Step::Numbered { before: (0, 1), after: (value, value), lost: Some(2 >> value) }
            }
            Kind::Set(_) => between(
                &kind.members(store, entry.cell, entry.earlier()),
                &kind.members(store, entry.cell, Some(position)),
            ),
            Kind::Opaque(_) | Kind::Inert => Step::Opaque,
        }
    }

    /// The one value that it left.
    #[inline]
    pub fn value(&self) -> Option<i64> {
        match *self {
            Step::Numbered { after: (min, max), .. } if min == max => Some(min),
            _ => None,
        }
    }

    #[inline]
    pub fn makes_true(&self, test: Test) -> Option<Values> {
        let all = |lo, hi| Values { lo, hi, bits: u64::MAX, is_exact: true };
        let Step::Numbered { before, after, lost } = *self else {
            return Some(Values { is_exact: false, ..all(0, i64::MAX) });
        };
        match test {
            Test::AtLeast => (after.0 > before.0).then(|| all(before.0 + 1, after.0)),
            Test::AtMost => (after.1 < before.1).then(|| all(after.1, before.1 - 1)),
            Test::Is => self.value().map(|value| all(value, value)),
            Test::IsNot => Some(Values {
                bits: lost.unwrap_or(u64::MAX),
                is_exact: lost.is_some(),
                ..all(before.0, before.1)
            }),
            Test::Within => None,
        }
    }
}
