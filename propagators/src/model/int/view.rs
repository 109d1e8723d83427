//! Reading and narrowing cells in numbers wide enough that no step overflows.

use super::Int;
use crate::kernel::Reader;
use crate::{Cell, Contradiction, Firing, Merge, Merged};

/// The bound of an unbounded cell: far past `i64`, with room to add to it.
pub(super) const INFINITY: i128 = 1 << 100;

impl Int {
    /// The lower bound, or `-INFINITY`.
    #[inline]
    pub(super) fn lo(&self) -> i128 {
        if self.min() == i64::MIN && !self.is_fixed() { -INFINITY } else { self.min().into() }
    }

    /// The upper bound, or `INFINITY`.
    #[inline]
    pub(super) fn hi(&self) -> i128 {
        if self.max() == i64::MAX && !self.is_fixed() { INFINITY } else { self.max().into() }
    }

    /// Every value from `lo` to `hi`.
    pub(super) fn spanning(lo: i128, hi: i128) -> Result<Self, Contradiction> {
        let all = Self::nothing();
        Ok(all.clamp_wide(lo, hi)?.or_keep(&all))
    }

    /// As [`Int::clamp`]. An unbounded cell gives up on a value past `i64` without ruling it out.
    #[inline]
    pub(super) fn clamp_wide(&self, lo: i128, hi: i128) -> Result<Merged<Self>, Contradiction> {
        match (i64::try_from(lo.max(i64::MIN.into())), i64::try_from(hi.min(i64::MAX.into()))) {
            (Ok(min), Ok(max)) => self.clamp(min, max),
            (Err(_), _) if self.hi() == INFINITY => Err(overflow()),
            (_, Err(_)) if self.lo() == -INFINITY => Err(overflow()),
            _ => Err(Contradiction::new()),
        }
    }
}

#[cold]
pub(super) fn overflow() -> Contradiction {
    Contradiction::limit("integer overflow: the result does not fit in 64 bits")
}

/// Where contents are read: a firing, or the moment that is being explained.
pub(super) trait Domains {
    fn of(&self, cell: Cell<Int>) -> &Int;
}

impl Domains for Firing<'_> {
    #[inline]
    fn of(&self, cell: Cell<Int>) -> &Int {
        self.content(cell)
    }
}

impl Domains for Reader<'_, Int> {
    #[inline]
    fn of(&self, cell: Cell<Int>) -> &Int {
        self.content(cell)
    }
}

/// The cheaper way to read several cells with no tell in between.
#[inline]
pub(super) fn ints<'a>(firing: &'a Firing<'_>) -> Reader<'a, Int> {
    firing.store.reader()
}

/// A cell plus a constant, or a constant minus a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    pub cell: Cell<Int>,
    pub negated: bool,
    /// At most [`View::MAX_OFFSET`] in size.
    pub offset: i64,
}

impl From<Cell<Int>> for View {
    #[inline]
    fn from(cell: Cell<Int>) -> Self {
        Self { cell, negated: false, offset: 0 }
    }
}

impl View {
    pub const MAX_OFFSET: i64 = 1 << 61;

    /// `cell + offset`, unless the offset is too large.
    pub fn shifted(cell: Cell<Int>, offset: i128) -> Option<Self> {
        let fits = offset.unsigned_abs() <= Self::MAX_OFFSET as u128;
        fits.then_some(Self { cell, negated: false, offset: offset as i64 })
    }

    /// The negation of this view if `mirrored`, so that one algorithm serves both bounds.
    #[inline]
    pub fn mirrored_if(self, mirrored: bool) -> Self {
        if mirrored { Self { negated: !self.negated, offset: -self.offset, ..self } } else { self }
    }

    /// The view's range when the cell's is from `lo` to `hi`.
    #[inline]
    pub fn outward(self, lo: i128, hi: i128) -> (i128, i128) {
        let offset = i128::from(self.offset);
        if self.negated { (offset - hi, offset - lo) } else { (lo + offset, hi + offset) }
    }

    /// The cell's range when the view's is from `lo` to `hi`.
    #[inline]
    pub fn inward(self, lo: i128, hi: i128) -> (i128, i128) {
        let offset = i128::from(self.offset);
        if self.negated { (offset - hi, offset - lo) } else { (lo - offset, hi - offset) }
    }

    #[inline]
    pub fn bounds(self, domains: &impl Domains) -> (i128, i128) {
        let domain = domains.of(self.cell);
        self.outward(domain.lo(), domain.hi())
    }

    /// The least value from `start` up that the view may take.
    pub fn next(self, domains: &impl Domains, start: i128) -> Option<i128> {
        let (lo, hi) = self.bounds(domains);
        let start = start.max(lo);
        if start > hi {
            return None;
        }
        let Ok(inner) = i64::try_from(self.inward(start, start).0) else { return Some(start) };
        let domain = domains.of(self.cell);
        let member =
            if self.negated { domain.at_or_below(inner) } else { domain.at_or_above(inner) };
        member.map(|member| self.outward(member.into(), member.into()).0)
    }

    /// Whether the two views may take the same value.
    pub fn meets(self, other: Self, domains: &impl Domains) -> bool {
        let mut position = -INFINITY;
        while let Some(ours) = self.next(domains, position) {
            match other.next(domains, ours) {
                Some(theirs) if theirs == ours => return true,
                Some(theirs) => position = theirs,
                None => break,
            }
        }
        false
    }

    /// Keeps the values from `lo` to `hi`, and says whether any went.
    #[inline]
    pub fn clamp(self, firing: &mut Firing<'_>, lo: i128, hi: i128) -> Result<bool, Contradiction> {
        let (lo, hi) = self.inward(lo, hi);
        firing.refine(self.cell, |domain| domain.clamp_wide(lo, hi)).map_err(|contradiction| {
            // Telling the range again fails again, and shows it in the conflict.
            let range = Int::spanning(lo, hi).ok();
            range.and_then(|range| firing.tell(self.cell, range).err()).unwrap_or(contradiction)
        })
    }

    #[inline]
    pub fn raise(self, firing: &mut Firing<'_>, lo: i128) -> Result<bool, Contradiction> {
        self.clamp(firing, lo, INFINITY)
    }

    #[inline]
    pub fn lower(self, firing: &mut Firing<'_>, hi: i128) -> Result<bool, Contradiction> {
        self.clamp(firing, -INFINITY, hi)
    }

    #[inline]
    pub fn remove(self, firing: &mut Firing<'_>, value: i128) -> Result<bool, Contradiction> {
        match i64::try_from(self.inward(value, value).0) {
            Ok(value) => firing.refine(self.cell, |domain| domain.remove(value)),
            Err(_) => Ok(false),
        }
    }
}

/// `numerator / divisor` rounded down, for a positive divisor.
#[inline]
pub(super) fn floor_div(numerator: i128, divisor: i128) -> i128 {
    match (i64::try_from(numerator), i64::try_from(divisor)) {
        (_, Ok(1)) => numerator,
        (Ok(numerator), Ok(divisor)) => numerator.div_euclid(divisor).into(),
        _ => numerator.div_euclid(divisor),
    }
}
