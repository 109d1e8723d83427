//! Values with nothing special about them, for cells that have too many to try.

use std::ops::Bound;

use super::{Move, Trial};
use crate::kernel::{CellId, Claim, Rule, SourceId, Store};
use crate::math::hashing::scramble;
use crate::reals::scalar::linear_form;
use crate::{Contradiction, Convert, Extent, Int, Interval, Real, Split};

/// The scales at which numbers are offered. The first is drawn from the mild ones at the start.
const SCALES: [f64; 12] =
    [1.0, 16.0, -1.0, 0.125, -16.0, -0.125, 512.0, 0.004, -512.0, -0.004, 1e6, 1e-6];
const MILD_SCALES: usize = 4;

/// Whole numbers are offered small, and then as multiples of these, which suit more relations.
const FACTORS: [i64; 6] = [1, -1, 2, 60, 720_720, -720_720];

/// How many ranges are tried in looking for one that picks a root, and how narrow they may be.
const MOST_RANGES: usize = 200;
const NARROWEST_RANGE: f64 = 1e-6;

/// A lattice of real numbers, without its type.
#[derive(Clone, Copy)]
pub(crate) struct Continuum {
    extent: fn(&Store, CellId) -> Extent,
    tell: fn(&mut Store, CellId, &Extent) -> Result<bool, Contradiction>,
    /// Whether the linear solver answers for a relation on cells of it.
    pub is_linear: fn(&Rule, &Store) -> bool,
}

impl Continuum {
    pub fn of(store: &Store, cell: CellId) -> Option<Self> {
        let found = Self::if_of::<Real>(store, cell, |rule, store| {
            linear_form::<Real>(rule, store).is_some()
        });
        #[cfg(feature = "rational")]
        let found = found.or(Self::if_of::<crate::Rational>(store, cell, |rule, store| {
            linear_form::<crate::Rational>(rule, store).is_some()
        }));
        found.or(Self::if_of::<Interval>(store, cell, |_, _| false))
    }

    fn if_of<L: Convert>(
        store: &Store,
        cell: CellId,
        is_linear: fn(&Rule, &Store) -> bool,
    ) -> Option<Self> {
        store.typed::<L>(cell).map(|_| Self {
            extent: |store, cell| store.present::<L>(cell).extent(),
            tell: |store, cell, extent| store.tell(SourceId::OUTSIDE, cell, L::within(extent)?),
            is_linear,
        })
    }

    fn ends(self, store: &Store, cell: CellId) -> (f64, f64) {
        let extent = (self.extent)(store, cell);
        let end = |bound, absent| match bound {
            Bound::Included(end) | Bound::Excluded(end) => end,
            Bound::Unbounded => absent,
        };
        (end(extent.lower(), f64::NEG_INFINITY), end(extent.upper(), f64::INFINITY))
    }
}

fn tell(store: &mut Store, cell: CellId, ends: [Bound<f64>; 2]) -> Option<bool> {
    (Continuum::of(store, cell)?.tell)(store, cell, &Extent::between(ends[0], ends[1])).ok()
}

pub(super) fn tell_number(store: &mut Store, cell: CellId, number: f64) -> Option<bool> {
    tell(store, cell, [Bound::Included(number); 2])
}

pub(super) fn tell_range(store: &mut Store, cell: CellId, lo: f64, hi: f64) -> Option<bool> {
    tell(store, cell, [lo, hi].map(Bound::Excluded))
}

fn numbers(lo: f64, hi: f64, bits: u64) -> impl Iterator<Item = f64> {
    let mantissa = 1.0 + ((bits >> 44) | 1) as f64 / f64::from(1 << 20);
    let first = bits as usize % MILD_SCALES;
    let scales = (0..SCALES.len()).map(move |index| SCALES[(first + index) % SCALES.len()]);
    let place = move |step: f64| match (lo.is_finite(), hi.is_finite()) {
        (false, false) => step,
        (true, false) => lo + step.abs() * lo.abs().max(1.0),
        (false, true) => hi - step.abs() * hi.abs().max(1.0),
        (true, true) => {
            let share = step.abs() / (1.0 + step.abs());
            let (near, far) = if step > 0.0 { (lo, hi) } else { (hi, lo) };
            near * (1.0 - share) + far * share
        }
    };
    scales.map(move |scale| place(scale * mantissa)).filter(move |&at| lo < at && at < hi)
}

fn whole_numbers(members: &Int, bits: u64) -> Vec<i64> {
    let small = 3 + (bits % 9) as i64;
    let (min, max) = (members.min(), members.max());
    let scattered = (0..8).filter_map(|index| {
        let bits = scramble(bits ^ index);
        let start = match (min, max) {
            (i64::MIN, i64::MAX) => index as i64,
            (i64::MIN, _) => max.saturating_sub(small + index as i64),
            (_, i64::MAX) => min.saturating_add(small + index as i64),
            _ => min.wrapping_add_unsigned(bits % members.width().max(1)),
        };
        members.at_or_above(start)
    });
    let multiples = FACTORS.map(|factor| factor * small).into_iter();
    let multiples = multiples.filter(|&value| members.contains(value));
    if members.is_bounded() {
        scattered.chain(multiples).chain([min, max]).collect()
    } else {
        multiples.chain(scattered).collect()
    }
}

impl Trial<'_> {
    /// A few values within the content of a number cell, which differ with the cell and `salt`.
    pub fn samples(&self, cell: CellId, salt: u64) -> Vec<Move> {
        let (store, kind) = (&self.kernel.store, self.kind(cell));
        let bits = scramble(salt << 32 | u64::from(self.identities.of_cell(cell).0));
        if kind.is_numbered() {
            let values = whole_numbers(&kind.members(store, cell, store.head(cell)), bits);
            return values.into_iter().map(|value| Move::Claim(Claim::Is(value))).collect();
        }
        let ends = Continuum::of(store, cell).map(|lattice| lattice.ends(store, cell));
        ends.into_iter().flat_map(|(lo, hi)| numbers(lo, hi, bits)).map(Move::Number).collect()
    }

    /// The value of a cell of real numbers, if it is exactly one float.
    pub fn only_number(&self, cell: CellId) -> Option<f64> {
        let (lo, hi) = Continuum::of(&self.kernel.store, cell)?.ends(&self.kernel.store, cell);
        (lo == hi).then_some(lo)
    }

    /// A range that leaves `cell` one value, by bisection: the widest, and positive before negative.
    pub fn range_of_a_root(&mut self, cell: CellId) -> Option<(f64, f64)> {
        let (lo, hi) = Continuum::of(&self.kernel.store, cell)?.ends(&self.kernel.store, cell);
        let halves = |range: Interval| range.split().into_iter().rev();
        let mut ranges: std::collections::VecDeque<_> = halves(Interval::between(lo, hi)).collect();
        for _ in 0..MOST_RANGES {
            let range = ranges.pop_front().filter(|_| !self.is_spent())?;
            let savepoint = self.kernel.begin();
            let is_possible = self.offer(cell, &Move::Range(range.lo(), range.hi()));
            let is_decided = !self.is_open(cell);
            self.kernel.roll_back(savepoint);
            if is_decided {
                return Some((range.lo(), range.hi()));
            }
            let scale = range.lo().abs().min(range.hi().abs()).max(1.0);
            if is_possible && range.width() > NARROWEST_RANGE * scale {
                ranges.extend(halves(range));
            }
        }
        None
    }
}
