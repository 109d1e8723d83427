//! Terms that lie within 64 values of each other, as one word each.
//!
//! The value `v` is the bit `v mod 64`, so a term is read without knowing where the others lie.

use smallvec::SmallVec;

use crate::model::int::Int;
use crate::model::int::view::{Domains, View};
use crate::{Contradiction, Firing};

/// The terms that are not fixed, each with its values.
pub(super) type Open<'t> = SmallVec<[(&'t View, u64); 64]>;

/// The bounds of the terms read so far.
pub(super) struct Window {
    min: i64,
    max: i64,
}

impl Window {
    pub const EMPTY: Self = Self { min: i64::MAX, max: i64::MIN };

    /// The values of `term`, whose cell holds `domain`, or `None` if they do not fit in the window.
    #[inline]
    pub fn admit(&mut self, term: &View, domain: &Int) -> Option<u64> {
        let min = domain.min().checked_add(term.offset)?;
        self.min = self.min.min(min);
        self.max = self.max.max(domain.max().checked_add(term.offset)?);
        if self.max.wrapping_sub(self.min).cast_unsigned() >= 64 {
            return None;
        }
        Some(if domain.is_fixed() { 1 } else { domain.low_bits() }.rotate_left(min as u32))
    }

    /// Collects the terms that are not fixed, or gives `None` if they do not fit in one window.
    #[inline]
    pub fn open<'t>(terms: &'t [View], domains: &impl Domains, open: &mut Open<'t>) -> Option<()> {
        let mut window = Self::EMPTY;
        for term in terms {
            let domain = domains.of(term.cell);
            if !domain.is_fixed() {
                open.push((term, window.admit(term, domain)?));
            }
        }
        Some(())
    }
}

/// Narrows `term` to `kept`, which is some but not all of its values.
#[inline]
pub(super) fn keep(firing: &mut Firing<'_>, term: &View, kept: u64) -> Result<(), Contradiction> {
    let narrow =
        |domain: &Int| domain.with_low_bits(kept.rotate_right((domain.min() + term.offset) as u32));
    firing.refine(term.cell, narrow).map(drop)
}
