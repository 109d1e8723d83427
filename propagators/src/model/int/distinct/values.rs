//! A value that one term has taken is lost to the others.

use smallvec::SmallVec;

use super::window::{Open, Window, keep};
use crate::model::int::Int;
use crate::model::int::case::Case;
use crate::model::int::constraint::Constraint;
use crate::model::int::view::{Domains, View, ints};
use crate::{Cell, Change, Contradiction, Firing, Status};

/// Takes views that are not negated, as do the stronger propagators, which rely on this one.
pub(super) struct DistinctValues(pub Box<[View]>);

pub(super) fn clash() -> Contradiction {
    Contradiction::because("two terms that must differ are equal")
}

impl DistinctValues {
    /// Removes every taken value from a term in one step. `None`, with nothing done, if the terms
    /// do not fit in one [`Window`].
    #[inline]
    fn enforce_narrow(&self, firing: &mut Firing<'_>) -> Option<Result<Status, Contradiction>> {
        let (ints, mut window, mut open) = (ints(firing), Window::EMPTY, Open::new());
        let mut taken = 0;
        for term in &self.0 {
            let domain = ints.of(term.cell);
            let values = window.admit(term, domain)?;
            if !domain.is_fixed() {
                open.push((term, values));
            } else if taken & values == 0 {
                taken |= values;
            } else {
                return Some(Err(clash()));
            }
        }
        Some(remove_taken(firing, &mut open, taken))
    }

    /// Removes the newly taken values one at a time.
    fn enforce_wide(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let mut status = Status::AtFixpoint;
        for (place, taker) in self.0.iter().enumerate() {
            if !firing.of(taker.cell).is_fixed() || !firing.has_changed(taker.cell) {
                continue;
            }
            let (value, _) = taker.bounds(firing);
            for other in self.0[..place].iter().chain(&self.0[place + 1..]) {
                let Ok(value) = i64::try_from(value - i128::from(other.offset)) else { continue };
                if firing.of(other.cell).contains(value) {
                    firing
                        .refine(other.cell, |domain| domain.remove(value))
                        .map_err(|_| clash())?;
                    if firing.of(other.cell).is_fixed() {
                        status = Status::Active;
                    }
                }
            }
        }
        Ok(status)
    }
}

/// Goes on while terms become fixed, which each does once.
#[inline]
fn remove_taken(
    firing: &mut Firing<'_>,
    mut open: &mut [(&View, u64)],
    mut taken: u64,
) -> Result<Status, Contradiction> {
    loop {
        let mut left = 0;
        for place in 0..open.len() {
            let (term, values) = open[place];
            let kept = values & !taken;
            if kept != values {
                keep(firing, term, kept)?;
            }
            if kept & (kept - 1) == 0 {
                taken |= kept;
            } else {
                open[left] = (term, kept);
                left += 1;
            }
        }
        if left == open.len() {
            return Ok(if left <= 1 { Status::Finished } else { Status::AtFixpoint });
        }
        open = &mut open[..left];
    }
}

impl Constraint for DistinctValues {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        self.0.iter().for_each(|term| link(term.cell, Change::VALUE));
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.enforce_narrow(firing).unwrap_or_else(|| self.enforce_wide(firing))
    }

    /// Finds a term whose every value is taken by another.
    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        let terms = || self.0.iter().copied().enumerate();
        let mut taken: SmallVec<[(i128, usize); 32]> = terms()
            .filter(|(_, term)| case.of(term.cell).is_fixed())
            .map(|(place, term)| (term.bounds(case).0, place))
            .collect();
        taken.sort_unstable();
        let taker = |term: View, place: usize, value: i64| {
            let value = i128::from(value) + i128::from(term.offset);
            let takers = &taken[taken.partition_point(|&(taken, _)| taken < value)..];
            let rival = takers.iter().find(|&&(_, taker)| taker != place)?;
            (rival.0 == value).then(|| self.0[rival.1].cell)
        };
        let is_starved = |&(place, term): &(usize, View)| {
            case.of(term.cell).values().all(|value| taker(term, place, value).is_some())
        };
        let supposed = terms().filter(|(_, term)| case.supposes(term.cell));
        let Some((place, term)) = supposed.chain(terms()).find(is_starved) else { return false };
        let domain = case.of(term.cell).clone();
        domain
            .values()
            .filter_map(|value| taker(term, place, value))
            .for_each(|cell| case.value(cell));
        case.within(term.cell, &domain);
        true
    }
}
