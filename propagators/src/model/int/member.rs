//! A cell against a constant set of values.

use super::Int;
use super::case::Case;
use super::constraint::{Constraint, Testable};
use super::view::{Domains, INFINITY};
use crate::{Cell, Change, Contradiction, Firing, Merge, Status};

/// `cell` is in `set`.
pub(super) struct Among {
    pub cell: Cell<Int>,
    pub set: Int,
}

/// `cell` is not in `set`.
pub(super) struct Avoids(pub Among);

impl Constraint for Among {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        link(self.cell, Change::ANY);
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        firing.tell(self.cell, self.set.clone())?;
        Ok(Status::Finished)
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        if !self.is_violated(case) {
            return false;
        }
        let domain = case.of(self.cell);
        let (below, above) =
            (self.set.at_or_below(domain.min()), self.set.at_or_above(domain.max()));
        let (min, max) = (domain.min(), domain.max());
        if self.set.is_fixed() {
            case.differs(self.cell, self.set.min().into());
            return true;
        }
        below.inspect(|&below| case.at_least(self.cell, i128::from(below) + 1));
        above.inspect(|&above| case.at_most(self.cell, i128::from(above) - 1));
        for (first, last) in self.set.runs_from(min).take_while(|run| run.0 < max) {
            case.outside(self.cell, first.into(), last.into());
        }
        true
    }
}

impl Testable for Among {
    #[inline]
    fn is_violated(&self, domains: &impl Domains) -> bool {
        let domain = domains.of(self.cell);
        if self.set.is_fixed() {
            return !domain.contains(self.set.min());
        }
        let mut candidate = self.set.at_or_above(domain.min());
        while let Some(member) = candidate.filter(|&member| !domain.contains(member)) {
            candidate = domain.at_or_above(member).and_then(|next| self.set.at_or_above(next));
        }
        candidate.is_none()
    }
}

impl Constraint for Avoids {
    fn links(&self, link: impl FnMut(Cell<Int>, Change)) {
        self.0.links(link);
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let Among { cell, set } = &self.0;
        let (min, max) = (firing.of(*cell).min(), firing.of(*cell).max());
        for (first, last) in set.runs_from(min).take_while(|run| run.0 <= max) {
            firing.refine(*cell, |domain| domain.remove_range(first, last))?;
        }
        Ok(Status::Finished)
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        let Among { cell, set } = &self.0;
        if !self.is_violated(case) {
            return false;
        }
        if set.is_fixed() {
            case.value(*cell);
            return true;
        }
        let mut start = -INFINITY;
        for (first, last) in set.runs_from(i64::MIN) {
            if i128::from(last) >= case.of(*cell).min().into() {
                case.outside(*cell, start, i128::from(first) - 1);
                start = i128::from(last) + 1;
            }
            if last >= case.of(*cell).max() {
                break;
            }
        }
        case.outside(*cell, start, INFINITY);
        true
    }
}

impl Testable for Avoids {
    #[inline]
    fn is_violated(&self, domains: &impl Domains) -> bool {
        domains.of(self.0.cell).implies(&self.0.set)
    }
}
