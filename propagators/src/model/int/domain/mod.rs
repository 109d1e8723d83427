//! The set of values that an integer cell may still take.

mod content;
mod gaps;
mod merge;
mod narrow;
#[cfg(test)]
mod tests;

use std::fmt;
use std::iter;
use std::ops::RangeInclusive;

pub(super) use content::{Whole, to_i64};
use gaps::Gaps;

/// How many values, counting up from the least, have a bit inside the [`Int`] itself.
pub(crate) const WINDOW: u64 = 128;

/// The whole numbers still possible: a set of `i64` that is never empty.
///
/// A set is its two bounds and the holes between them. One that spans up to 128 values, or has no
/// holes, never allocates; the holes of a wider one are shared between its versions.
///
/// A bound of `i64::MIN` or `i64::MAX` means "unbounded" until the set is down to one value.
/// Nothing is deduced from such a bound, and a result that lies past it is a limit error.
///
/// ```
/// use propagators::{Int, IntoContent, Merge};
///
/// let digit: Int = (0..=9).into_content()?;
/// let both = digit.merge(&[1, 2, 3, 7, 12].into_content()?)?.or_keep(&digit);
/// assert_eq!((both.min(), both.max(), both.size()), (1, 7, 4));
/// assert_eq!(both.to_string(), "{1..=3, 7}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Int {
    min: i64,
    max: i64,
    holes: Holes,
}

/// The values missing between the bounds, which are themselves always members.
#[derive(Clone)]
enum Holes {
    /// Every hole is within [`WINDOW`] of `min`. A set no wider than that is always `Near`.
    Near(Mask),
    /// May also hold gaps beyond the bounds, so that moving a bound need not rebuild the tree.
    Far(Gaps),
}

/// Bit `k` is set when `min + k` is a hole. Packing saves eight bytes in every log entry.
#[derive(Clone, Copy, PartialEq)]
#[repr(Rust, packed(8))]
struct Mask(u128);

/// The bits from 0 to `last`, or all of them if there are not that many.
#[inline]
fn bits_through(last: u64) -> u128 {
    u128::MAX >> (WINDOW - 1).saturating_sub(last)
}

#[inline]
fn shifted_down(bits: u128, by: u64) -> u128 {
    if by < WINDOW { bits >> by } else { 0 }
}

impl Int {
    /// Every value from `min` to `max`, which must be in order.
    #[inline]
    pub(crate) const fn between(min: i64, max: i64) -> Self {
        debug_assert!(min <= max);
        Self { min, max, holes: Holes::Near(Mask(0)) }
    }

    /// The values `base + k` for each bit `k` of `members`, which must not be zero.
    #[inline]
    pub(crate) fn from_bits(base: i64, members: u128) -> Self {
        let (first, last) = (members.trailing_zeros(), members.ilog2());
        let holes = !(members >> first) & bits_through(u64::from(last - first));
        Self {
            min: base.wrapping_add(first.into()),
            max: base.wrapping_add(last.into()),
            holes: Holes::Near(Mask(holes)),
        }
    }

    /// The union of inclusive ranges given in order of their starts, or `None` if there are none.
    pub(crate) fn from_sorted_runs(runs: impl IntoIterator<Item = (i64, i64)>) -> Option<Self> {
        let mut runs = runs.into_iter();
        let (min, mut max) = runs.next()?;
        let mut near = 0;
        let mut far = Vec::new();
        for (first, last) in runs {
            if first > max.saturating_add(1) {
                if first.abs_diff(min) <= WINDOW {
                    near |= bits_through(first.abs_diff(min) - 1) ^ bits_through(max.abs_diff(min));
                } else {
                    far.push((max + 1, first - 1));
                }
            }
            max = max.max(last);
        }
        let near = Self { min, max, holes: Holes::Near(Mask(near)) };
        if far.is_empty() {
            return Some(near);
        }
        Some(Self { min, max, holes: Holes::Far(Gaps::new(near.gaps().chain(far))) })
    }

    /// The least value.
    #[must_use]
    #[inline]
    pub const fn min(&self) -> i64 {
        self.min
    }

    /// The greatest value.
    #[must_use]
    #[inline]
    pub const fn max(&self) -> i64 {
        self.max
    }

    /// Whether something is known of both bounds.
    #[must_use]
    #[inline]
    pub const fn is_bounded(&self) -> bool {
        self.is_fixed() || (self.min != i64::MIN && self.max != i64::MAX)
    }

    /// Whether `value` is still possible.
    #[must_use]
    #[inline]
    pub fn contains(&self, value: i64) -> bool {
        self.min <= value
            && value <= self.max
            && match self.holes {
                Holes::Near(Mask(holes)) => shifted_down(holes, self.offset(value)) & 1 == 0,
                Holes::Far(ref gaps) => gaps.skip_up(value) == value,
            }
    }

    /// How many values are possible. The set of every `i64` counts as `u64::MAX`, one too few.
    #[must_use]
    #[inline]
    pub fn size(&self) -> u64 {
        (self.width() - self.missing()).saturating_add(1)
    }

    /// The possible values, in increasing order.
    pub fn values(&self) -> impl Iterator<Item = i64> + '_ {
        iter::successors(Some(self.min), |value| self.at_or_above(value.checked_add(1)?))
    }

    /// The longest runs of consecutive possible values, in increasing order.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<i64>> + '_ {
        self.runs_from(self.min).map(|(first, last)| first..=last)
    }

    #[inline]
    pub(crate) const fn is_fixed(&self) -> bool {
        self.min == self.max
    }

    /// The distance between the bounds.
    #[inline]
    pub(crate) const fn width(&self) -> u64 {
        self.offset(self.max)
    }

    /// The least member that is at least `value`.
    #[inline]
    pub(crate) fn at_or_above(&self, value: i64) -> Option<i64> {
        let value = value.max(self.min);
        (value <= self.max).then(|| match self.holes {
            Holes::Near(Mask(holes)) => {
                value + i64::from(shifted_down(holes, self.offset(value)).trailing_ones())
            }
            Holes::Far(ref gaps) => gaps.skip_up(value),
        })
    }

    /// The greatest member that is at most `value`.
    #[inline]
    pub(crate) fn at_or_below(&self, value: i64) -> Option<i64> {
        let value = value.min(self.max);
        (value >= self.min).then(|| match self.holes {
            Holes::Near(Mask(holes)) => match (WINDOW - 1).checked_sub(self.offset(value)) {
                Some(above) => value - i64::from((holes << above).leading_ones()),
                None => value,
            },
            Holes::Far(ref gaps) => gaps.skip_down(value),
        })
    }

    /// The members as bits from the least, for a domain that spans at most 64 values.
    #[inline]
    pub(crate) fn low_bits(&self) -> u64 {
        debug_assert!(self.width() < 64);
        let holes = if let Holes::Near(Mask(holes)) = self.holes { holes as u64 } else { 0 };
        !holes & u64::MAX >> (63 - self.width())
    }

    /// The members from `base` to `base + 127`, a bit each.
    #[inline]
    pub(crate) fn bits_from(&self, base: i64) -> u128 {
        let Holes::Near(Mask(holes)) = self.holes else { return self.far_bits_from(base) };
        if base > self.max {
            return 0;
        }
        let members = if base >= self.min {
            !shifted_down(holes, self.offset(base))
        } else if self.min.abs_diff(base) < WINDOW {
            !holes << self.min.abs_diff(base)
        } else {
            0
        };
        members & bits_through(self.max.abs_diff(base))
    }

    fn far_bits_from(&self, base: i64) -> u128 {
        self.runs_from(base)
            .map(|(first, last)| (first.abs_diff(base), last.abs_diff(base)))
            .take_while(|&(first, _)| first < WINDOW)
            .fold(0, |bits, (first, last)| bits | (bits_through(last) & (u128::MAX << first)))
    }

    /// The runs of members that are at least `start`, as inclusive pairs.
    pub(crate) fn runs_from(&self, start: i64) -> impl Iterator<Item = (i64, i64)> + '_ {
        let run = |start| self.at_or_above(start).map(|first| (first, self.end_of_run(first)));
        iter::successors(run(start), move |(_, last)| run(last.checked_add(1)?))
    }

    /// The runs of holes, as inclusive pairs.
    pub(crate) fn gaps(&self) -> impl Iterator<Item = (i64, i64)> + '_ {
        let gap_after = |member| {
            let first = self.end_of_run(member).checked_add(1)?;
            Some((first, self.at_or_above(first)? - 1))
        };
        iter::successors(gap_after(self.min), move |(_, last)| gap_after(last + 1))
    }

    fn end_of_run(&self, member: i64) -> i64 {
        let hole = match self.holes {
            Holes::Near(Mask(holes)) => match shifted_down(holes, self.offset(member)) {
                0 => None,
                holes => Some(member + i64::from(holes.trailing_zeros())),
            },
            Holes::Far(ref gaps) => gaps.first_above(member),
        };
        hole.map_or(self.max, |hole| self.max.min(hole - 1))
    }

    /// How many holes there are.
    #[inline]
    pub(crate) fn missing(&self) -> u64 {
        match self.holes {
            Holes::Near(Mask(0)) => 0,
            Holes::Near(Mask(holes)) => holes.count_ones().into(),
            Holes::Far(ref gaps) => gaps.count(self.min, self.max),
        }
    }

    /// How far above the least member `value` is.
    #[inline]
    const fn offset(&self, value: i64) -> u64 {
        value.wrapping_sub(self.min).cast_unsigned()
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        Self::between(value, value)
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Self) -> bool {
        (self.min, self.max) == (other.min, other.max)
            && match (&self.holes, &other.holes) {
                (Holes::Near(ours), Holes::Near(theirs)) => ours == theirs,
                _ => self.missing() == other.missing() && self.gaps().eq(other.gaps()),
            }
    }
}

impl Eq for Int {}

/// Shows `5`, `1..=9`, `0..` or `{1..=3, 7}`, and leaves out the middle of a long list.
impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match formatter.width() {
            Some(_) => formatter.pad(&format!("{self:?}")),
            None => fmt::Debug::fmt(self, formatter),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const RUNS_SHOWN: usize = 16;
        if self.missing() == 0 {
            return match (self.min, self.max) {
                (i64::MIN, i64::MAX) => formatter.write_str("unknown"),
                run => write_run(formatter, run),
            };
        }
        let mut runs = self.runs_from(self.min);
        for (position, (first, last)) in runs.by_ref().take(RUNS_SHOWN).enumerate() {
            formatter.write_str(if position == 0 { "{" } else { ", " })?;
            write_run(formatter, (first, last))?;
        }
        if runs.next().is_some() {
            write!(formatter, ", and more up to {}", self.max)?;
        }
        formatter.write_str("}")
    }
}

fn write_run(formatter: &mut fmt::Formatter<'_>, run: (i64, i64)) -> fmt::Result {
    match run {
        (first, last) if first == last => write!(formatter, "{first}"),
        (i64::MIN, last) => write!(formatter, "..={last}"),
        (first, i64::MAX) => write!(formatter, "{first}.."),
        (first, last) => write!(formatter, "{first}..={last}"),
    }
}
