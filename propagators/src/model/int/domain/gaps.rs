//! The holes of a wide domain: a persistent B-tree of disjoint ranges.
//!
//! The log keeps every version of a domain, so adding a gap copies one path and shares the rest.
//! Gaps are only ever added, so the tree needs splits but no other rebalancing. A gap never touches
//! `i64::MIN` or `i64::MAX`, since it lay strictly between two members when it was added.

use std::sync::Arc;

use smallvec::SmallVec;

const FANOUT: usize = 8;

#[derive(Clone)]
pub(super) struct Gaps(Arc<[Span]>);

/// One gap or, with `parts`, the extent of several.
#[derive(Clone)]
struct Span {
    first: i64,
    last: i64,
    missing: u64,
    parts: Option<Gaps>,
}

impl Span {
    fn gap((first, last): (i64, i64)) -> Self {
        Self { first, last, missing: last.abs_diff(first) + 1, parts: None }
    }

    fn over(parts: &[Span]) -> Self {
        Self {
            first: parts[0].first,
            last: parts[parts.len() - 1].last,
            missing: parts.iter().map(|part| part.missing).sum(),
            parts: Some(Gaps(parts.into())),
        }
    }

    /// The parts, unless they leave no member between them.
    fn broken(&self) -> Option<&Gaps> {
        self.parts.as_ref().filter(|_| self.missing <= self.last.abs_diff(self.first))
    }
}

impl Gaps {
    /// Takes disjoint inclusive ranges, in order.
    pub fn new(gaps: impl Iterator<Item = (i64, i64)>) -> Self {
        let mut level: Vec<Span> = gaps.map(Span::gap).collect();
        while level.len() > FANOUT {
            level = level.chunks(FANOUT).map(Span::over).collect();
        }
        Self(level.into())
    }

    /// Adds a range that overlaps none so far.
    pub fn with(&self, gap: (i64, i64)) -> Self {
        let spans = self.spans_with(gap);
        if spans.len() > FANOUT {
            Self(spans.chunks(FANOUT / 2 + 1).map(Span::over).collect())
        } else {
            Self(spans.into_iter().collect())
        }
    }

    fn spans_with(&self, (mut first, mut last): (i64, i64)) -> SmallVec<[Span; FANOUT + 1]> {
        let mut spans: SmallVec<_> = self.0.iter().cloned().collect();
        let mut place = self.0.partition_point(|span| span.first < first);
        let nearest = place.saturating_sub(1);
        if let Some(parts) = self.0.get(nearest).and_then(|span| span.parts.as_ref()) {
            let parts = parts.spans_with((first, last));
            let per_node = if parts.len() > FANOUT { FANOUT / 2 + 1 } else { FANOUT };
            spans.remove(nearest);
            spans.insert_many(nearest, parts.chunks(per_node).map(Span::over));
            return spans;
        }
        if self.0.get(place).is_some_and(|next| next.first == last + 1) {
            last = spans.remove(place).last;
        }
        if place > 0 && self.0[nearest].last == first - 1 {
            place = nearest;
            first = spans.remove(place).first;
        }
        spans.insert(place, Span::gap((first, last)));
        spans
    }

    /// The least number from `value` up that is in no gap.
    pub fn skip_up(&self, mut value: i64) -> i64 {
        for span in self.0.iter() {
            if span.first > value {
                break;
            } else if value <= span.last {
                value = span.broken().map_or(span.last + 1, |parts| parts.skip_up(value));
                if value <= span.last {
                    break;
                }
            }
        }
        value
    }

    /// The greatest number from `value` down that is in no gap.
    pub fn skip_down(&self, mut value: i64) -> i64 {
        for span in self.0.iter().rev() {
            if (span.first..=span.last).contains(&value) {
                value = span.broken().map_or(span.first - 1, |parts| parts.skip_down(value));
            }
        }
        value
    }

    /// The start of the first gap above `member`, which is in none.
    pub fn first_above(&self, member: i64) -> Option<i64> {
        let span = self.0.iter().find(|span| span.last > member)?;
        match &span.parts {
            Some(parts) if span.first < member => parts.first_above(member),
            _ => Some(span.first),
        }
    }

    /// How many numbers the gaps take up between two that are in none.
    pub fn count(&self, min: i64, max: i64) -> u64 {
        let inside = self.0.iter().filter(|span| span.last > min && span.first < max);
        inside
            .map(|span| match &span.parts {
                Some(parts) if span.first < min || span.last > max => parts.count(min, max),
                _ => span.missing,
            })
            .sum()
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// A measure of how many gaps there are that takes no counting.
    pub fn bulk(&self) -> (usize, usize) {
        let levels = std::iter::successors(Some(self), |gaps| gaps.0.first()?.parts.as_ref());
        (levels.count(), self.0.len())
    }
}
