use std::fmt;

use super::narrow::Step;
use super::{Holes, Int, Mask, WINDOW, shifted_down};
use crate::model::wiring::expr;
use crate::model::wiring::expr::{Native, NumberSystem};
use crate::{Change, Merge, Merged, Valued};

/// Every `i64`, which is what is known at first.
impl Default for Int {
    fn default() -> Self {
        Self::nothing()
    }
}

impl Merge for Int {
    fn nothing() -> Self {
        Self::between(i64::MIN, i64::MAX)
    }

    #[inline]
    fn merge(&self, other: &Self) -> Step {
        match (&self.holes, &other.holes) {
            (_, Holes::Near(Mask(0))) => self.clamp(other.min, other.max),
            _ if self.width() < WINDOW => self.keep_bits(other.bits_from(self.min)),
            (Holes::Far(ours), Holes::Far(theirs)) if ours.is(theirs) => {
                self.clamp(other.min, other.max)
            }
            _ => self.merge_wide(other),
        }
    }

    #[inline(always)]
    fn change(&self, earlier: &Self) -> Change {
        let mut change = Change::NONE;
        if self.min != earlier.min {
            change |= Change::LOWER;
        }
        if self.max != earlier.max {
            change |= Change::UPPER;
        }
        if self.is_fixed() {
            // At an end of `i64`, a bound that meant "unbounded" has become a true one.
            let is_extreme = self.min == i64::MIN || self.min == i64::MAX;
            change |= if is_extreme { Change::VALUE | Change::BOUNDS } else { Change::VALUE };
        } else if change == Change::NONE || self.has_more_holes_than(earlier) {
            change |= Change::OTHER;
        }
        change
    }

    /// Bounds only, which takes no allocation.
    fn common(&self, other: &Self) -> Option<Self> {
        Some(Self::between(self.min.min(other.min), self.max.max(other.max)))
    }

    fn native_lowering() -> Option<&'static dyn std::any::Any> {
        Some(const { &Native::<Self>::new(expr::equate_numbers, NumberSystem::Int) })
    }

    fn describe(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl Valued for Int {
    type Value = i64;

    #[inline]
    fn value(&self) -> Option<i64> {
        self.is_fixed().then_some(self.min)
    }
}

impl Int {
    /// Cuts the gaps of the simpler set out of the other, whose tree the result goes on sharing.
    fn merge_wide(&self, other: &Self) -> Step {
        let bulk = |int: &Self| match &int.holes {
            Holes::Near(_) => None,
            Holes::Far(gaps) => Some(gaps.bulk()),
        };
        let (base, cuts) = if bulk(self) >= bulk(other) { (self, other) } else { (other, self) };
        let cuts = cuts.clamp(base.min, base.max)?.or_keep(cuts);
        let mut both = base.clamp(cuts.min, cuts.max)?.or_keep(base);
        for (first, last) in cuts.gaps() {
            if let Merged::Refined(fewer) = both.remove_range(first, last)? {
                both = fewer;
            }
        }
        let is_same = both.width() == self.width() && both.missing() == self.missing();
        Ok(if is_same { Merged::Same } else { Merged::Refined(both) })
    }

    /// Whether some value between the present bounds has gone since `earlier`.
    #[inline(always)]
    fn has_more_holes_than(&self, earlier: &Self) -> bool {
        match (&self.holes, &earlier.holes) {
            (Holes::Near(Mask(0)), _) => false,
            (&Holes::Near(Mask(now)), &Holes::Near(Mask(before))) => {
                now & !shifted_down(before, earlier.offset(self.min)) != 0
            }
            _ => self.has_more_gaps_than(earlier),
        }
    }

    /// The same where a tree is involved, kept apart so that the usual case is small enough to inline.
    #[inline(never)]
    fn has_more_gaps_than(&self, earlier: &Self) -> bool {
        match &earlier.holes {
            Holes::Far(before) => self.missing() > before.count(self.min, self.max),
            Holes::Near(_) => {
                self.gaps().any(|(first, last)| earlier.at_or_above(first) <= Some(last))
            }
        }
    }
}
