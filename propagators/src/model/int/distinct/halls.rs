//! A set of values that as many terms must share, a Hall set, is lost to the others.

use super::matching::{self, Bits};
use super::window::{Open, Window, keep};
use super::{Strength, bounds, too_few_values};
use crate::model::int::Int;
use crate::model::int::case::Case;
use crate::model::int::constraint::{Constraint, again_if};
use crate::model::int::view::{Domains, INFINITY, View, ints};
use crate::{Cell, Change, Contradiction, Cost, Firing, Status};

/// Runs beside [`super::values::DistinctValues`], and leaves the fixed terms to it.
pub(super) struct DistinctSets {
    pub terms: Box<[View]>,
    pub strength: Strength,
}

/// The terms small enough to be in a Hall set, with their values numbered in order.
struct Numbered {
    terms: Vec<View>,
    values: Vec<i128>,
    options: Vec<Vec<u64>>,
}

impl Numbered {
    fn new(all: &[View], domains: &impl Domains) -> Self {
        let is_small = |term: &&View| domains.of(term.cell).size() < all.len() as u64;
        let terms: Vec<View> = all.iter().filter(is_small).copied().collect();
        let values_of = |term: &View| {
            let offset = i128::from(term.offset);
            domains.of(term.cell).values().map(move |value| i128::from(value) + offset)
        };
        let mut values: Vec<i128> = terms.iter().flat_map(values_of).collect();
        values.sort_unstable();
        values.dedup();
        let options_of = |term: &View| {
            let mut options = vec![0; values.len().div_ceil(64)];
            for value in values_of(term) {
                Bits::insert(&mut options, values.partition_point(|&other| other < value));
            }
            options
        };
        let options = terms.iter().map(options_of).collect();
        Self { terms, values, options }
    }
}

impl DistinctSets {
    #[inline]
    fn enforce_narrow(firing: &mut Firing<'_>, open: &Open<'_>) -> Result<Status, Contradiction> {
        // A Hall set takes two open terms, and then needs a third to matter.
        if open.len() < 3 {
            return Ok(Status::Finished);
        }
        // More terms than the window has values cannot differ.
        let mut words = [[0]; 64];
        let options = words.get_mut(..open.len()).ok_or_else(too_few_values)?;
        options.iter_mut().zip(open).for_each(|(word, &(_, values))| *word = [values]);
        matching::prune(options).ok_or_else(too_few_values)?;
        for (&(term, values), &[kept]) in open.iter().zip(&*options) {
            if kept != values {
                keep(firing, term, kept)?;
            }
        }
        Ok(Status::AtFixpoint)
    }

    fn enforce_wide(&self, firing: &mut Firing<'_>) -> Result<bool, Contradiction> {
        let Numbered { terms, values, mut options } = Numbered::new(&self.terms, firing);
        if terms.is_empty() {
            return Ok(false);
        }
        let vital = matching::prune(&mut options).ok_or_else(too_few_values)?;
        let mut small = terms.iter().zip(&options).peekable();
        let mut changed = false;
        for term in &self.terms {
            let kept =
                small.next_if(|(next, _)| (next.cell, next.offset) == (term.cell, term.offset));
            for (number, &value) in values.iter().enumerate() {
                if vital.contains(number) && kept.is_none_or(|(_, kept)| !kept.contains(number)) {
                    changed |= term.remove(firing, value)?;
                }
            }
        }
        Ok(changed)
    }
}

impl Constraint for DistinctSets {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        let change = if self.strength == Strength::Bounds { Change::BOUNDS } else { Change::ANY };
        self.terms.iter().for_each(|term| link(term.cell, change));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let mut open = Open::new();
        if self.strength != Strength::Bounds
            && Window::open(&self.terms, &ints(firing), &mut open).is_some()
        {
            Self::enforce_narrow(firing, &open)
        } else if self.strength == Strength::Domain {
            self.enforce_wide(firing).map(again_if)
        } else {
            bounds::enforce(&self.terms, firing).map(again_if)
        }
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        if bounds::refute(&self.terms, case) {
            return true;
        }
        let Numbered { terms, values, options } = Numbered::new(&self.terms, case);
        let Some((crowd, shared)) = matching::shortage(&options) else { return false };
        let shared = || (0..values.len()).filter(|&number| shared.contains(number));
        for term in crowd.into_iter().map(|term| terms[term]) {
            let (lo, hi) = term.bounds(case);
            let mut start = -INFINITY;
            for value in
                shared().map(|number| values[number]).filter(|value| (lo..=hi).contains(value))
            {
                case.outside(term, start, value - 1);
                start = value + 1;
            }
            case.outside(term, start, INFINITY);
        }
        true
    }
}
