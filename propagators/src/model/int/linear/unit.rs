//! The commonest linear relations: two or three distinct cells with coefficients of one.

use super::general::{AtMost, Equal, Sum, Term};
use crate::model::int::Int;
use crate::model::int::case::Case;
use crate::model::int::constraint::{Constraint, Testable, again_if};
use crate::model::int::domain::WINDOW;
use crate::model::int::view::{Domains, INFINITY, View, ints};
use crate::{Cell, Change, Contradiction, Firing, Merge, Merged, Status};

/// Whether sums of three such numbers and an offset stay inside `i64`, and none means "unbounded".
#[inline]
fn are_small<const N: usize>(numbers: [i64; N]) -> bool {
    const SMALL: i64 = 1 << 60;
    let spread = numbers.into_iter().fold(0, |bits, number| bits | number.wrapping_add(SMALL));
    spread.cast_unsigned() < 2 * SMALL.cast_unsigned()
}

#[inline]
fn bounds(domains: &impl Domains, cell: Cell<Int>) -> (i64, i64) {
    let domain = domains.of(cell);
    (domain.min(), domain.max())
}

fn term(coefficient: i64, cell: Cell<Int>) -> Term {
    Term { coefficient, cell }
}

/// `before + gap <= after`, with a gap of at most [`View::MAX_OFFSET`] in size.
pub(in crate::model::int) struct Precedes {
    pub before: Cell<Int>,
    pub gap: i64,
    pub after: Cell<Int>,
}

impl Precedes {
    fn general(&self) -> AtMost<[Term; 2]> {
        let terms = [term(1, self.before), term(-1, self.after)];
        AtMost(Sum { terms, constant: (-self.gap).into() })
    }

    #[cold]
    fn enforce_large(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.general().enforce(firing)
    }
}

impl Constraint for Precedes {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        link(self.before, Change::LOWER);
        link(self.after, Change::UPPER);
    }

    #[inline]
    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let ints = ints(firing);
        let (before_min, before_max) = bounds(&ints, self.before);
        let (after_min, after_max) = bounds(&ints, self.after);
        if !are_small([before_min, after_max]) {
            return self.enforce_large(firing);
        }
        let (earliest, latest) = (before_min + self.gap, after_max - self.gap);
        if earliest > after_min {
            firing.refine(self.after, |after| after.raise_min(earliest))?;
        }
        if latest < before_max {
            firing.refine(self.before, |before| before.lower_max(latest))?;
        }
        let is_entailed = before_max.min(latest) + self.gap <= after_min.max(earliest);
        Ok(if is_entailed { Status::Finished } else { Status::AtFixpoint })
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        self.general().refute(case)
    }
}

impl Testable for Precedes {
    // So that testing both orders of a pair of tasks reads each cell once.
    #[inline(always)]
    fn is_violated(&self, domains: &impl Domains) -> bool {
        let (before, after) = (domains.of(self.before), domains.of(self.after));
        let gap = i128::from(self.gap);
        i128::from(before.min()) + gap > after.max().into() && before.lo() + gap > after.hi()
    }
}

/// `left + right == total + offset`, on bounds, with an offset as for a [`View`].
pub(in crate::model::int) struct Addition {
    pub left: Cell<Int>,
    pub right: Cell<Int>,
    pub total: Cell<Int>,
    pub offset: i64,
}

impl Addition {
    fn general(&self) -> Equal<[Term; 3]> {
        let terms = [term(1, self.left), term(1, self.right), term(-1, self.total)];
        Equal(Sum { terms, constant: self.offset.into() })
    }
}

impl Constraint for Addition {
    fn links(&self, link: impl FnMut(Cell<Int>, Change)) {
        self.general().links(link);
    }

    #[inline]
    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let ints = ints(firing);
        let (left, right) = (bounds(&ints, self.left), bounds(&ints, self.right));
        let total = bounds(&ints, self.total);
        if !are_small([left.0, left.1, right.0, right.1, total.0, total.1]) {
            return self.general().enforce(firing);
        }
        // How far the two sides could pass each other, in each direction.
        let up = total.1 + self.offset - left.0 - right.0;
        let down = left.1 + right.1 - total.0 - self.offset;
        if up < 0 || down < 0 {
            return Err(Contradiction::new());
        }
        // One pass is a fixpoint unless a new bound falls in a hole.
        let mut hit_hole = false;
        let cells = [
            (self.total, total, down, up),
            (self.left, left, up, down),
            (self.right, right, up, down),
        ];
        for (cell, (min, max), rise, fall) in cells {
            if max - min > rise.min(fall) {
                let (min, max) = (min.max(max - fall), max.min(min + rise));
                firing.refine(cell, |domain: &Int| {
                    let step = domain.clamp(min, max)?;
                    hit_hole |=
                        matches!(&step, Merged::Refined(left) if left.width() != max.abs_diff(min));
                    Ok(step)
                })?;
            }
        }
        Ok(again_if(hit_hole))
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        self.general().refute(case)
    }
}

/// `cell == view`, holes included.
pub(in crate::model::int) struct Shift {
    pub cell: Cell<Int>,
    pub view: View,
}

/// Narrows `target` to the values that `source` may take.
fn copy(firing: &mut Firing<'_>, source: View, target: Cell<Int>) -> Result<bool, Contradiction> {
    let (lo, hi) = source.bounds(firing);
    let changed = View::from(target).clamp(firing, lo, hi)?;
    let domain = firing.of(source.cell);
    if domain.missing() == 0 {
        return Ok(changed);
    }
    let image =
        if let (Ok(min), Ok(_), ..WINDOW) = (lo.try_into(), i64::try_from(hi), domain.width()) {
            let bits = domain.bits_from(domain.min());
            Int::from_bits(
                min,
                if source.negated { bits.reverse_bits() >> bits.leading_zeros() } else { bits },
            )
        } else {
            wide_image(source, domain)
        };
    Ok(firing.refine(target, |target| target.merge(&image))? || changed)
}

/// Every `i64` but the images of the gaps of `domain`.
fn wide_image(view: View, domain: &Int) -> Int {
    let mut gaps: Vec<_> =
        domain.gaps().map(|(lo, hi)| view.outward(lo.into(), hi.into())).collect();
    if view.negated {
        gaps.reverse();
    }
    let starts = std::iter::once(-INFINITY).chain(gaps.iter().map(|gap| gap.1 + 1));
    let ends = gaps.iter().map(|gap| gap.0 - 1).chain([INFINITY]);
    let runs = starts.zip(ends).filter_map(|(lo, hi)| {
        Some((lo.max(i64::MIN.into()).try_into().ok()?, hi.min(i64::MAX.into()).try_into().ok()?))
    });
    Int::from_sorted_runs(runs).expect("no gap covers every i64")
}

impl Constraint for Shift {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        link(self.cell, Change::ANY);
        link(self.view.cell, Change::ANY);
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let offset = if self.view.negated { self.view.offset } else { -self.view.offset };
        copy(firing, self.view, self.cell)?;
        let changed = copy(firing, View { cell: self.cell, offset, ..self.view }, self.view.cell)?;
        // Only an unbounded end leaves anything more to pass back.
        Ok(again_if(changed && self.view.bounds(firing) != View::from(self.cell).bounds(firing)))
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        case.disjoint(self.cell.into(), self.view)
    }
}

impl Testable for Shift {
    fn is_violated(&self, domains: &impl Domains) -> bool {
        !self.view.meets(self.cell.into(), domains)
    }
}
