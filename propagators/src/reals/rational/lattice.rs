use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use super::Fraction;
use crate::model::wiring::expr::{self, Native, NumberSystem};
use crate::reals::scalar::{Scalar, write_range};
use crate::{Change, Contradiction, Merge, Merged, Valued};

/// One exact [`Fraction`], or until then the range it is declared in.
///
/// Nothing is rounded, so a result that is no fraction, such as `sqrt(2)`, is a conflict. A float
/// is read as the decimal that it prints as: 0.1 is one tenth.
///
/// ```
/// use propagators::{Network, Rational};
///
/// let mut net = Network::new();
/// let (c, f) = (net.cell::<Rational>("c"), net.cell::<Rational>("f"));
/// net.wire(|w| w.equate(9 * c, 5 * (f - 32)))?;
/// net.set(f, 100)?;
/// assert_eq!(net.content(c).to_string(), "340/9");
/// # Ok::<(), propagators::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Rational(Repr);

#[derive(Clone, Default, PartialEq, Eq)]
enum Repr {
    #[default]
    Unknown,
    /// With at least one end, and more than one number in it.
    Range(Arc<(Bound<Fraction>, Bound<Fraction>)>),
    Point(Fraction),
}

impl Rational {
    /// The value, once there is one.
    #[must_use]
    pub fn value(&self) -> Option<Fraction> {
        match &self.0 {
            Repr::Point(value) => Some(value.clone()),
            Repr::Unknown | Repr::Range(_) => None,
        }
    }

    /// The lower and the upper end of the values still possible.
    #[must_use]
    pub fn bounds(&self) -> (Bound<&Fraction>, Bound<&Fraction>) {
        match &self.0 {
            Repr::Unknown => (Bound::Unbounded, Bound::Unbounded),
            Repr::Range(ends) => (ends.0.as_ref(), ends.1.as_ref()),
            Repr::Point(value) => (Bound::Included(value), Bound::Included(value)),
        }
    }

    fn between(lower: Bound<Fraction>, upper: Bound<Fraction>) -> Result<Self, Contradiction> {
        match (&lower, &upper) {
            (Bound::Included(start), Bound::Included(end)) if start == end => {
                Ok(start.clone().into())
            }
            (
                Bound::Included(start) | Bound::Excluded(start),
                Bound::Included(end) | Bound::Excluded(end),
            ) if start >= end => Err(Contradiction::new()),
            _ => Ok(Self(Repr::Range(Arc::new((lower, upper))))),
        }
    }
}

/// The tighter of two ends, which is the one further in the direction `inward`.
fn tighter<'a>(
    first: Bound<&'a Fraction>,
    second: Bound<&'a Fraction>,
    inward: Ordering,
) -> Bound<&'a Fraction> {
    match (first, second) {
        (Bound::Unbounded, only) | (only, Bound::Unbounded) => only,
        (Bound::Included(a) | Bound::Excluded(a), Bound::Included(b) | Bound::Excluded(b)) => {
            let wins_tie = a == b && matches!(first, Bound::Excluded(_));
            if wins_tie || a.cmp(b) == inward { first } else { second }
        }
    }
}

fn end(point: Fraction, is_strict: bool) -> Bound<Fraction> {
    if is_strict { Bound::Excluded(point) } else { Bound::Included(point) }
}

impl Merge for Rational {
    fn nothing() -> Self {
        Self::default()
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        match (&self.0, &other.0) {
            (Repr::Point(value), _) if other.allows(value) => Ok(Merged::Same),
            (_, Repr::Point(value)) if self.allows(value) => Ok(Merged::Refined(other.clone())),
            (Repr::Point(_), _) | (_, Repr::Point(_)) => Err(Contradiction::new()),
            _ => {
                let (known, learnt) = (self.bounds(), other.bounds());
                let lower = tighter(known.0, learnt.0, Ordering::Greater);
                let upper = tighter(known.1, learnt.1, Ordering::Less);
                if (lower, upper) == known {
                    return Ok(Merged::Same);
                }
                Self::between(lower.cloned(), upper.cloned()).map(Merged::Refined)
            }
        }
    }

    fn change(&self, _earlier: &Self) -> Change {
        if matches!(self.0, Repr::Point(_)) {
            Change::VALUE | Change::BOUNDS
        } else {
            Change::BOUNDS
        }
    }

    fn native_lowering() -> Option<&'static dyn std::any::Any> {
        Some(const { &Native::<Self>::new(expr::equate_numbers, NumberSystem::Rational) })
    }
}

impl Scalar for Rational {
    type Point = Fraction;

    fn point(&self) -> Option<Fraction> {
        self.value()
    }

    fn lower(&self) -> Bound<Fraction> {
        self.bounds().0.cloned()
    }

    fn upper(&self) -> Bound<Fraction> {
        self.bounds().1.cloned()
    }

    fn at(point: Fraction) -> Self {
        point.into()
    }

    fn above(point: Fraction, is_strict: bool) -> Self {
        Self(Repr::Range(Arc::new((end(point, is_strict), Bound::Unbounded))))
    }

    fn below(point: Fraction, is_strict: bool) -> Self {
        Self(Repr::Range(Arc::new((Bound::Unbounded, end(point, is_strict)))))
    }

    fn is_content_with(&self, point: &Fraction) -> bool {
        matches!(&self.0, Repr::Point(value) if value == point)
    }

    fn allows(&self, point: &Fraction) -> bool {
        self.is_content_with(point) || self.bounds().contains(point)
    }
}

impl Valued for Rational {
    type Value = Fraction;

    fn value(&self) -> Option<Fraction> {
        Rational::value(self)
    }
}

impl From<Fraction> for Rational {
    fn from(value: Fraction) -> Self {
        Self(Repr::Point(value))
    }
}

/// The value, or else the range: `204/31`, `[0, 1)`, `at least 1/10`, `unknown`.
impl Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Point(value) => Display::fmt(value, formatter),
            _ => write_range(self.bounds().0, self.bounds().1, formatter),
        }
    }
}

impl Debug for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}
