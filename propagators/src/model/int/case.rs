//! Reasons by refutation.
//!
//! To say why `x >= 5`, suppose `x <= 4` and say why the constraint then has no solution. So a
//! constraint needs to explain only failure, and never sees whether the goal was a bound, a hole or
//! a value, nor that a bound came to rest beyond holes made by somebody else.

use super::Int;
use super::constraint::Constraint;
use super::view::{Domains, INFINITY, View};
use crate::kernel::{Claim, Reason};
use crate::{Cell, Merged};

/// Past this many holes in a row, a reason cites the whole domain instead.
const MOST_HOLES_CITED: i64 = 64;

/// The contents at the moment being explained, perhaps with one cell supposed to lie in a range.
pub(super) struct Case<'r, 'n> {
    reason: &'r mut Reason<'n>,
    supposition: Option<Supposition>,
}

struct Supposition {
    cell: Cell<Int>,
    min: i64,
    max: i64,
    /// What is left of the cell's content from `min` to `max`.
    domain: Int,
}

impl Domains for Case<'_, '_> {
    #[inline]
    fn of(&self, cell: Cell<Int>) -> &Int {
        match &self.supposition {
            Some(supposition) if supposition.cell == cell => &supposition.domain,
            _ => self.reason.content(cell),
        }
    }
}

impl<'r, 'n> Case<'r, 'n> {
    pub fn plain(reason: &'r mut Reason<'n>) -> Self {
        Self { reason, supposition: None }
    }

    /// Explains the goal of `reason`, or a failure if the goal is no cell of `constraint`.
    pub fn explain(constraint: &impl Constraint, reason: &'r mut Reason<'n>) {
        let mut goal = None;
        if let Some((id, claim)) = reason.goal() {
            constraint.links(|cell, _| {
                if cell.id() == id {
                    goal = Some((cell, claim));
                }
            });
        }
        let mut case = Self::plain(reason);
        let is_explained = match goal {
            None => constraint.refute(&mut case),
            Some((cell, claim)) => denials(claim)
                .all(|(min, max)| !case.suppose(cell, min, max) || constraint.refute(&mut case)),
        };
        if !is_explained {
            // What was deduced can be deduced again. Only a failure may lie out of a rule's sight,
            // as when a range that it allows is all holes.
            debug_assert!(goal.is_none(), "a constraint could not account for its own deduction");
            case.reason.everything();
        }
    }

    /// Supposes the cell to be from `min` to `max`, or cites why it cannot be and returns false.
    fn suppose(&mut self, cell: Cell<Int>, min: i64, max: i64) -> bool {
        self.supposition = None;
        let known = self.of(cell);
        let domain = match known.clamp(min, max) {
            Ok(Merged::Refined(domain)) => domain,
            Ok(Merged::Same) => known.clone(),
            Err(_) => {
                self.outside(cell, min.into(), max.into());
                return false;
            }
        };
        self.supposition = Some(Supposition { cell, min, max, domain });
        true
    }

    /// Whether facts about `cell` are likely to come free.
    pub fn supposes(&self, cell: Cell<Int>) -> bool {
        self.supposition.as_ref().is_some_and(|supposition| supposition.cell == cell)
    }

    /// Cites that `view` is at least `lo`.
    #[inline]
    pub fn at_least(&mut self, view: impl Into<View>, lo: i128) {
        self.outside(view, -INFINITY, lo - 1);
    }

    /// Cites that `view` is at most `hi`.
    #[inline]
    pub fn at_most(&mut self, view: impl Into<View>, hi: i128) {
        self.outside(view, hi + 1, INFINITY);
    }

    /// Cites the value of `cell`, which is fixed.
    pub fn value(&mut self, cell: Cell<Int>) {
        let value = self.of(cell).min();
        if self.supposes(cell) && !self.reason.content(cell).is_fixed() {
            self.at_least(cell, value.into());
            self.at_most(cell, value.into());
        } else {
            self.reason.push(cell, Claim::Is(value));
        }
    }

    /// Cites that `view` takes no value from `lo` to `hi`.
    pub fn outside(&mut self, view: impl Into<View>, lo: i128, hi: i128) {
        let view = view.into();
        let (lo, hi) = view.inward(lo, hi);
        if lo == i128::from(i64::MAX) + 1 || hi == i128::from(i64::MIN) - 1 {
            // A bound at an end of `i64` is one only because the cell is fixed there.
            let known = self.reason.content(view.cell);
            if known.is_fixed() {
                self.reason.push(view.cell, Claim::Is(known.min()));
            }
        }
        let (min, max) = match &self.supposition {
            Some(supposed) if supposed.cell == view.cell => (supposed.min, supposed.max),
            _ => (i64::MIN, i64::MAX),
        };
        let (lo, hi) = (lo.max(min.into()), hi.min(max.into()));
        if lo > hi {
            return;
        }
        let (cell, first, last) = (view.cell, lo as i64, hi as i64);
        let known = self.reason.content(cell);
        let (least, greatest) = (known.min(), known.max());
        debug_assert!(known.at_or_above(first).is_none_or(|member| member > last));
        if last < least {
            self.reason.push(cell, Claim::AtLeast(last + 1));
        } else if first > greatest {
            self.reason.push(cell, Claim::AtMost(first - 1));
        } else if last.saturating_sub(first) < MOST_HOLES_CITED {
            (first..=last).for_each(|hole| self.reason.push(cell, Claim::IsNot(hole)));
        } else {
            self.reason.all_of(cell);
        }
    }

    /// Cites that `view` is not `value`, as that very fact even if a bound has passed it since.
    pub fn differs(&mut self, view: impl Into<View>, value: i128) {
        let view = view.into();
        let Ok(value) = i64::try_from(view.inward(value, value).0) else { return };
        let is_supposed = self.supposition.as_ref().is_some_and(|supposed| {
            supposed.cell == view.cell && !(supposed.min..=supposed.max).contains(&value)
        });
        if !is_supposed {
            self.reason.push(view.cell, Claim::IsNot(value));
        }
    }

    /// Cites that `cell` takes no value outside `domain`.
    pub fn within(&mut self, cell: Cell<Int>, domain: &Int) {
        self.at_least(cell, domain.min().into());
        self.at_most(cell, domain.max().into());
        domain.gaps().for_each(|(first, last)| self.outside(cell, first.into(), last.into()));
    }

    /// Cites why two views share no value, or returns false if they do.
    pub fn disjoint(&mut self, left: View, right: View) -> bool {
        if left.meets(right, self) {
            return false;
        }
        let mut position = -INFINITY;
        while position < INFINITY {
            // The view that stays away for longer accounts for the next stretch.
            let [ours, theirs] = [left, right].map(|view| view.next(self, position));
            let (ours, theirs) = (ours.unwrap_or(INFINITY), theirs.unwrap_or(INFINITY));
            let (absent, end) = if ours >= theirs { (left, ours) } else { (right, theirs) };
            if end == position + 1 {
                self.differs(absent, position);
            } else {
                self.outside(absent, position, end - 1);
            }
            position = end;
        }
        true
    }
}

/// The ranges of values that a claim rules out.
fn denials(claim: Claim) -> impl Iterator<Item = (i64, i64)> {
    let below = |value: i64| Some((i64::MIN, value.checked_sub(1)?));
    let above = |value: i64| Some((value.checked_add(1)?, i64::MAX));
    let ranges = match claim {
        Claim::AtLeast(min) => [below(min), None],
        Claim::AtMost(max) => [above(max), None],
        Claim::Is(value) => [below(value), above(value)],
        Claim::IsNot(value) => [Some((value, value)), None],
    };
    ranges.into_iter().flatten()
}
