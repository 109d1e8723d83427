//! A range of values that as many terms lie inside, a Hall interval, is lost to the others.
//!
//! Terms are taken in order of their upper bounds, and each is given the least free value from its
//! lower bound up. The values given out form blocks. The value before a block is free, so every
//! term that is served from the block starts inside it. So a block that reaches the upper bound of
//! the term in hand is a Hall interval, and one that passes it holds too many terms.

use smallvec::SmallVec;

use crate::Contradiction;
use crate::Firing;
use crate::model::int::case::Case;
use crate::model::int::view::{Domains, View, ints};

type Ranges = SmallVec<[(i128, i128); 32]>;

#[derive(Clone, Copy)]
struct Term {
    view: View,
    lo: i128,
    hi: i128,
}

fn by_upper_bound(views: &[View], mirrored: bool, domains: &impl Domains) -> SmallVec<[Term; 64]> {
    let term = |view: &View| {
        let view = view.mirrored_if(mirrored);
        let (lo, hi) = view.bounds(domains);
        Term { view, lo, hi }
    };
    let mut terms: SmallVec<_> = views.iter().map(term).collect();
    terms.sort_unstable_by_key(|term: &Term| term.hi);
    terms
}

/// Takes the least free value from `lo` up, and returns the block that it is then part of.
fn take(blocks: &mut Ranges, lo: i128) -> (i128, i128) {
    let place = blocks.partition_point(|block| block.1 + 1 < lo);
    match blocks.get_mut(place) {
        Some(block) if block.0 <= lo => block.1 += 1,
        _ => blocks.insert(place, (lo, lo)),
    }
    if blocks.get(place + 1).is_some_and(|next| next.0 == blocks[place].1 + 1) {
        blocks[place].1 = blocks.remove(place + 1).1;
    }
    blocks[place]
}

/// Moves every bound out of the Hall intervals, and says whether any moved.
pub(super) fn enforce(views: &[View], firing: &mut Firing<'_>) -> Result<bool, Contradiction> {
    let mut changed = false;
    for mirrored in [false, true] {
        let (mut blocks, mut halls) = (Ranges::new(), Ranges::new());
        for term in by_upper_bound(views, mirrored, &ints(firing)) {
            let (first, last) = take(&mut blocks, term.lo);
            if last > term.hi {
                return Err(super::too_few_values());
            }
            let hall = halls.get(halls.partition_point(|hall| hall.1 < term.lo));
            if let Some(hall) = hall.filter(|hall| hall.0 <= term.lo) {
                changed |= term.view.raise(firing, hall.1 + 1)?;
            }
            if last == term.hi {
                halls.truncate(halls.partition_point(|hall| hall.0 < first));
                halls.push((first, last));
            }
        }
    }
    Ok(changed)
}

/// Cites the terms inside a narrowest range that has too few values for them.
pub(super) fn refute(views: &[View], case: &mut Case<'_, '_>) -> bool {
    let mut terms = by_upper_bound(views, false, case);
    let mut blocks = Ranges::new();
    let Some(culprit) = terms.iter().position(|term| take(&mut blocks, term.lo).1 > term.hi) else {
        return false;
    };
    let hi = terms[culprit].hi;
    terms.truncate(culprit + 1);
    terms.sort_unstable_by_key(|term| -term.lo);
    let crowded = (0..).zip(&terms).find(|&(others, term)| others > hi - term.lo);
    let Some((others, &Term { lo, .. })) = crowded else { return false };
    for term in &terms[..=others as usize] {
        case.at_least(term.view, lo);
        case.at_most(term.view, hi);
    }
    true
}
