//! Single steps on a domain, in the shape that `Firing::refine` takes.

use super::{Gaps, Holes, Int, Mask, WINDOW, bits_through, shifted_down};
use crate::kernel::Claim;
use crate::{Contradiction, Merged};

pub(crate) type Step = Result<Merged<Int>, Contradiction>;

impl Int {
    /// Whether `claim` is true of every member, of none, or undecided.
    #[inline]
    pub(crate) fn truth_of(&self, claim: Claim) -> Option<bool> {
        let (always, never) = match claim {
            Claim::AtLeast(min) => (self.min >= min, self.max < min),
            Claim::AtMost(max) => (self.max <= max, self.min > max),
            Claim::Is(value) => (self.is_fixed(), !self.contains(value)),
            Claim::IsNot(value) => (!self.contains(value), self.is_fixed() && self.min == value),
        };
        (always || never).then_some(!never)
    }

    /// Keeps the members of which `claim` is true.
    #[inline]
    pub(crate) fn apply(&self, claim: Claim) -> Step {
        match claim {
            Claim::AtLeast(min) => self.raise_min(min),
            Claim::AtMost(max) => self.lower_max(max),
            Claim::Is(value) => self.fix(value),
            Claim::IsNot(value) => self.remove(value),
        }
    }

    /// Keeps the members from `min` to `max`.
    #[inline(always)]
    pub(crate) fn clamp(&self, min: i64, max: i64) -> Step {
        if min <= self.min && max >= self.max {
            return Ok(Merged::Same);
        }
        let (min, max) = (min.max(self.min), max.min(self.max));
        if min > max {
            Err(Contradiction::new())
        } else if let Holes::Near(Mask(0)) = self.holes {
            Ok(Merged::Refined(Self::between(min, max)))
        } else if self.width() < 64 {
            let range = (u64::MAX << self.offset(min)) & (u64::MAX >> (63 - self.offset(max)));
            self.with_low_bits(self.low_bits() & range)
        } else {
            self.clamp_past_holes(min, max).map(Merged::Refined).ok_or(Contradiction::new())
        }
    }

    #[inline(never)]
    fn clamp_past_holes(&self, min: i64, max: i64) -> Option<Self> {
        if max.abs_diff(min) < WINDOW {
            let members = self.bits_from(min) & bits_through(max.abs_diff(min));
            return (members != 0).then(|| Self::from_bits(min, members));
        }
        let (min, max) = (self.at_or_above(min)?, self.at_or_below(max)?);
        if min > max {
            return None;
        }
        let holes = match self.holes {
            _ if max.abs_diff(min) < WINDOW => return self.clamp_past_holes(min, max),
            Holes::Near(Mask(holes)) => Holes::Near(Mask(shifted_down(holes, self.offset(min)))),
            Holes::Far(ref gaps) => Holes::Far(gaps.clone()),
        };
        Some(Self { min, max, holes })
    }

    /// Keeps the members that are at least `min`.
    #[inline]
    pub(crate) fn raise_min(&self, min: i64) -> Step {
        self.clamp(min, i64::MAX)
    }

    /// Keeps the members that are at most `max`.
    #[inline]
    pub(crate) fn lower_max(&self, max: i64) -> Step {
        self.clamp(i64::MIN, max)
    }

    /// Keeps only `value`.
    #[inline]
    pub(crate) fn fix(&self, value: i64) -> Step {
        if !self.contains(value) {
            Err(Contradiction::new())
        } else if self.is_fixed() {
            Ok(Merged::Same)
        } else {
            Ok(Merged::Refined(value.into()))
        }
    }

    /// Keeps all but `value`.
    #[inline]
    pub(crate) fn remove(&self, value: i64) -> Step {
        match self.holes {
            _ if value < self.min || value > self.max => Ok(Merged::Same),
            Holes::Near(holes) if self.width() < WINDOW => {
                let members = !holes.0 & bits_through(self.width());
                self.keep_of(members, members & !(1 << self.offset(value)))
            }
            _ => self.remove_range(value, value),
        }
    }

    /// Keeps the members whose bits, counted from the least member, are set in `kept`. The domain
    /// must be no wider than [`WINDOW`].
    #[inline]
    pub(crate) fn keep_bits(&self, kept: u128) -> Step {
        debug_assert!(self.width() < WINDOW);
        let members = self.bits_from(self.min);
        self.keep_of(members, members & kept)
    }

    /// Keeps `kept`, which is some but not all of [`Int::low_bits`].
    #[inline]
    pub(crate) fn with_low_bits(&self, kept: u64) -> Step {
        let Some(last) = kept.checked_ilog2() else { return Err(Contradiction::new()) };
        let first = kept.trailing_zeros();
        let holes = Holes::Near(Mask(((!kept & ((1 << last) - 1)) >> first).into()));
        let (min, max) = (self.min + i64::from(first), self.min + i64::from(last));
        Ok(Merged::Refined(Self { min, max, holes }))
    }

    #[inline]
    fn keep_of(&self, members: u128, kept: u128) -> Step {
        if kept == members {
            Ok(Merged::Same)
        } else if kept == 0 {
            Err(Contradiction::new())
        } else {
            Ok(Merged::Refined(Self::from_bits(self.min, kept)))
        }
    }

    /// Keeps all but the values from `first` to `last`.
    pub(crate) fn remove_range(&self, first: i64, last: i64) -> Step {
        if self.at_or_above(first).is_none_or(|member| member > last) {
            return Ok(Merged::Same);
        }
        match (first <= self.min, last >= self.max) {
            (true, true) => Err(Contradiction::new()),
            (true, false) => self.raise_min(last + 1),
            (false, true) => self.lower_max(first - 1),
            (false, false) => {
                Ok(Merged::Refined(Self { holes: self.holes_with(first, last), ..*self }))
            }
        }
    }

    fn holes_with(&self, first: i64, last: i64) -> Holes {
        let gaps = match self.holes {
            Holes::Near(holes) if self.offset(last) < WINDOW => {
                let gap = bits_through(self.offset(last)) & (u128::MAX << self.offset(first));
                return Holes::Near(Mask(holes.0 | gap));
            }
            Holes::Near(_) => Gaps::new(self.gaps()),
            Holes::Far(ref gaps) => gaps.clone(),
        };
        let removed = self.runs_from(first).take_while(|&(start, _)| start <= last);
        Holes::Far(removed.fold(gaps, |gaps, (start, end)| gaps.with((start, end.min(last)))))
    }
}
