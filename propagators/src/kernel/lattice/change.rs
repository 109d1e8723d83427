use std::ops::{BitOr, BitOrAssign};

/// A set of kinds of refinement.
///
/// A lattice reports the kinds that a step belongs to, and a propagator wakes when they meet the
/// kinds that it asked for.
///
/// ```
/// use propagators::Change;
///
/// let step = Change::LOWER | Change::VALUE;
/// assert!(step.meets(Change::BOUNDS));
/// assert!(!step.meets(Change::UPPER));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Change(u8);

impl Change {
    /// No kind: a step that wakes nobody, or a propagator that never wakes.
    pub const NONE: Self = Self(0);
    /// The content is now one value, or a more precise one.
    pub const VALUE: Self = Self(1);
    /// The lower bound rose.
    pub const LOWER: Self = Self(2);
    /// The upper bound fell.
    pub const UPPER: Self = Self(4);
    /// Either bound moved.
    pub const BOUNDS: Self = Self(2 | 4);
    /// Anything else, such as a value removed from between the bounds.
    pub const OTHER: Self = Self(8);
    /// Every kind.
    pub const ANY: Self = Self(u8::MAX);

    /// Whether the two sets have a kind in common.
    #[must_use]
    #[inline]
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub(crate) const fn bits(self) -> u8 {
        self.0
    }
}

impl BitOr for Change {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Change {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
