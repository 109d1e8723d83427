//! Interval arithmetic on whole numbers.

use std::ops::{Add, Mul, Neg, Sub};

use crate::Contradiction;
use crate::model::int::Int;
use crate::model::int::view::{INFINITY, floor_div};

/// The numbers from `lo` to `hi` that are at least `away` from zero. It may be empty.
///
/// `INFINITY` is no bound at all as `hi`, and an ordinary very large one as `lo`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::model::int) struct Span {
    pub lo: i128,
    pub hi: i128,
    pub away: i128,
}

impl Span {
    pub const ALL: Self = Self { lo: -INFINITY, hi: INFINITY, away: 0 };
    pub const NONZERO: Self = Self { away: 1, ..Self::ALL };
    pub const EMPTY: Self = Self { lo: INFINITY, hi: -INFINITY, away: INFINITY };

    pub fn new(lo: i128, hi: i128) -> Self {
        Self { lo: lo.clamp(-INFINITY, INFINITY), hi: hi.clamp(-INFINITY, INFINITY), away: 0 }
    }

    pub fn of(domain: &Int) -> Self {
        let zero_is_a_hole = domain.min() < 0 && domain.max() > 0 && !domain.contains(0);
        Self { lo: domain.lo(), hi: domain.hi(), away: zero_is_a_hole.into() }
    }

    pub fn at_least(lo: i128) -> Self {
        Self::new(lo, INFINITY)
    }

    pub fn at_most(hi: i128) -> Self {
        Self::new(-INFINITY, hi)
    }

    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    pub fn has_zero(self) -> bool {
        self.lo <= 0 && self.hi >= 0 && self.away == 0
    }

    /// The numbers in both.
    pub fn and(self, other: Self) -> Self {
        let away = self.away.max(other.away);
        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        let lo = if lo.abs() < away { away } else { lo };
        let hi = if hi.abs() < away { -away } else { hi };
        if lo > hi { Self::EMPTY } else { Self { lo, hi, away } }
    }

    /// The least span that holds both.
    pub fn or(self, other: Self) -> Self {
        let away = self.sizes().lo.min(other.sizes().lo);
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi), away }
    }

    /// Keeps the numbers that are also in `other`, of which there must be some.
    pub fn narrow(&mut self, other: Self) -> Result<(), Contradiction> {
        *self = self.and(other);
        if self.is_empty() { Err(Contradiction::new()) } else { Ok(()) }
    }

    /// The absolute values.
    pub fn sizes(self) -> Self {
        Self { lo: self.away.max(self.lo).max(-self.hi), hi: self.hi.max(-self.lo), away: 0 }
    }

    /// The numbers whose absolute values are in this span.
    pub fn with_either_sign(self) -> Self {
        Self { lo: -self.hi, hi: self.hi, away: self.lo.max(0) }
    }

    /// The numbers of this span that give one in `product` when multiplied by one in `factor`.
    pub fn dividing(self, product: Self, factor: Self) -> Self {
        if product.has_zero() && factor.has_zero() {
            return self;
        }
        let candidates = if product.has_zero() { self } else { self.and(Self::NONZERO) };
        let by_positive = |product: Self, factor: Self| {
            let factor = factor.and(Self::at_least(1));
            if factor.is_empty() {
                return Self::EMPTY;
            }
            let greatest = |product: Self| match product.hi {
                INFINITY => INFINITY,
                hi => floor_div(hi, if hi >= 0 { factor.lo } else { factor.hi }),
            };
            candidates.and(Self::new(-greatest(-product), greatest(product)))
        };
        by_positive(product, factor).or(by_positive(-product, -factor))
    }
}

impl Neg for Span {
    type Output = Self;

    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo, away: self.away }
    }
}

impl Add for Span {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let greatest = |ours: i128, theirs: i128| {
            if ours.max(theirs) == INFINITY { INFINITY } else { ours + theirs }
        };
        Self::new(-greatest(-self.lo, -other.lo), greatest(self.hi, other.hi))
    }
}

impl Sub for Span {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Span {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let corners =
            [(self.lo, other.lo), (self.lo, other.hi), (self.hi, other.lo), (self.hi, other.hi)];
        let [a, b, c, d] = corners.map(|(ours, theirs)| ours.saturating_mul(theirs));
        let away = !self.has_zero() && !other.has_zero();
        Self { away: away.into(), ..Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d)) }
    }
}
