use std::ops::Bound;

use super::Constant;
use crate::{Cell, Contradiction, Firing, Links, Merge, Propagator, Status};

/// A lattice that can be linked to other kinds of number with `as`, or
/// [`expr::convert`](crate::expr::convert).
///
/// Any two that implement it can be linked, as each only translates to and from an [`Extent`].
#[diagnostic::on_unimplemented(
    message = "`as` cannot convert to or from `{Self}`: it does not implement `Convert`",
    label = "not a kind of number that `as` links",
    note = "`as` links `Real`, `Rational`, `Interval`, `Int` and `Bool`"
)]
pub trait Convert: Merge {
    /// An extent that holds every value that the content allows.
    fn extent(&self) -> Extent;

    /// A content that allows every value of the lattice that lies in `extent`.
    ///
    /// # Errors
    ///
    /// When none does, as no whole number lies between 2.25 and 2.75.
    fn within(extent: &Extent) -> Result<Self, Contradiction>;
}

/// What any kind of number can say to any other: a range, and perhaps one exact value.
///
/// ```
/// use propagators::number::Extent;
/// use std::ops::Bound;
///
/// let half = Extent::exactly(1, 2);
/// assert_eq!(half.lower(), Bound::Included(0.5));
/// assert_eq!(half.constant().and_then(|value| value.as_ratio()), Some((1, 2)));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Extent {
    lower: Bound<f64>,
    upper: Bound<f64>,
    constant: Option<Constant>,
}

impl Extent {
    /// The numbers between two bounds. A bound that is not finite bounds nothing.
    #[must_use]
    pub fn between(lower: Bound<f64>, upper: Bound<f64>) -> Self {
        let finite = |bound| match bound {
            Bound::Included(end) | Bound::Excluded(end) if f64::is_finite(end) => bound,
            _ => Bound::Unbounded,
        };
        Self { lower: finite(lower), upper: finite(upper), constant: None }
    }

    /// Just the number `numerator / denominator`; every number if the denominator is zero.
    #[must_use]
    pub fn exactly(numerator: i128, denominator: i128) -> Self {
        let constant = Constant::ratio(numerator, denominator);
        let (lower, upper) = constant.enclosure();
        let range = Self::between(Bound::Included(lower), Bound::Included(upper));
        Self { constant: lower.is_finite().then_some(constant), ..range }
    }

    /// The lower end: finite, or unbounded.
    #[must_use]
    pub fn lower(&self) -> Bound<f64> {
        self.lower
    }

    /// The upper end: finite, or unbounded.
    #[must_use]
    pub fn upper(&self) -> Bound<f64> {
        self.upper
    }

    /// The one exact value, if the extent was made from one.
    #[must_use]
    pub fn constant(&self) -> Option<&Constant> {
        self.constant.as_ref()
    }
}

/// Keeps two cells of different kinds at the same number.
pub(crate) struct Conversion<A: Convert, B: Convert>(pub Cell<A>, pub Cell<B>);

impl<A: Convert, B: Convert> Propagator for Conversion<A, B> {
    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.0);
        links.both(self.1);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        firing.tell(self.1, B::within(&firing.content(self.0).extent())?)?;
        firing.tell(self.0, A::within(&firing.content(self.1).extent())?)?;
        Ok(Status::Active)
    }
}
