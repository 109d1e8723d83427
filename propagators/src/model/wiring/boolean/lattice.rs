use std::fmt::{self, Debug, Display};
use std::ops::{Bound, RangeBounds};

use crate::model::wiring::expr::{self, Expr, Truth};
use crate::model::wiring::expr::{Native, NumberSystem};
use crate::{
    Change, Comparable, Contradiction, Convert, Extent, IntoContent, InvalidValue, Merge, Merged,
    Valued, Wiring,
};

/// A truth value that may not be known yet.
///
/// ```
/// use propagators::{Bool, Network, Real, expr};
///
/// let mut net = Network::new();
/// let (c, freezing) = (net.cell::<Real>("c"), net.cell::<Bool>("freezing"));
/// net.wire(|w| w.equate(freezing, expr::at_most(c, 0)))?;
/// net.set(c, -4)?;
/// assert_eq!(net.value(freezing), Some(true));
/// # Ok::<(), propagators::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Bool(Option<bool>);

impl Bool {
    /// Known to be true.
    pub const TRUE: Self = Self(Some(true));
    /// Known to be false.
    pub const FALSE: Self = Self(Some(false));
    /// Either.
    pub const UNKNOWN: Self = Self(None);

    /// The truth value, once it is known.
    #[must_use]
    #[inline]
    pub const fn value(&self) -> Option<bool> {
        self.0
    }
}

impl Merge for Bool {
    #[inline]
    fn nothing() -> Self {
        Self::UNKNOWN
    }

    #[inline]
    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        match (self.0, other.0) {
            (None, Some(_)) => Ok(Merged::Refined(*other)),
            (Some(known), Some(learnt)) if known != learnt => Err(Contradiction::new()),
            _ => Ok(Merged::Same),
        }
    }

    /// As a number in `0..=1`, which is how clauses sleep through changes that satisfy them.
    #[inline]
    fn change(&self, _earlier: &Self) -> Change {
        Change::VALUE | if *self == Self::TRUE { Change::LOWER } else { Change::UPPER }
    }

    fn native_lowering() -> Option<&'static dyn std::any::Any> {
        Some(const { &Native::<Self>::new(expr::equate_booleans, NumberSystem::Other) })
    }
}

impl Valued for Bool {
    type Value = bool;

    #[inline]
    fn value(&self) -> Option<bool> {
        self.0
    }
}

impl Comparable for Bool {
    fn excluding(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        self.merge(&Self(other.0.map(|value| !value)))
    }

    fn wire_equality(left: &Expr<Self>, right: &Expr<Self>, truth: Truth, wiring: &mut Wiring<'_>) {
        match truth {
            Truth::False => expr::equate_booleans(left, &!right, wiring),
            _ => expr::wire_equality(left, right, truth, wiring),
        }
    }
}

impl Convert for Bool {
    fn extent(&self) -> Extent {
        match self.0 {
            Some(value) => Extent::exactly(value.into(), 1),
            None => Extent::between(Bound::Included(0.0), Bound::Included(1.0)),
        }
    }

    fn within(extent: &Extent) -> Result<Self, Contradiction> {
        let is_whole = extent.constant().is_none_or(|value| value.as_integer().is_some());
        match [0.0, 1.0].map(|value| is_whole && (extent.lower(), extent.upper()).contains(&value))
        {
            [true, true] => Ok(Self::UNKNOWN),
            [false, false] => Err(Contradiction::because("a truth value must be 0 or 1")),
            [_, value] => Ok(value.into()),
        }
    }
}

impl From<bool> for Bool {
    #[inline]
    fn from(value: bool) -> Self {
        Self(Some(value))
    }
}

impl IntoContent<Bool> for bool {
    #[inline]
    fn into_content(self) -> Result<Bool, InvalidValue> {
        Ok(self.into())
    }
}

impl Display for Bool {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(value) => Display::fmt(&value, formatter),
            None => formatter.pad("unknown"),
        }
    }
}

impl Debug for Bool {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}
