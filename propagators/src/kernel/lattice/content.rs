use std::borrow::Cow;
use std::fmt;

use super::Merge;

/// A lattice whose content can narrow to one plain value.
///
/// ```
/// use propagators::{Int, Merge, Valued};
///
/// assert_eq!(Int::from(3).value(), Some(3));
/// assert_eq!(Int::nothing().value(), None);
/// ```
pub trait Valued: Merge {
    /// The plain value.
    type Value;

    /// The value, once only one is possible.
    fn value(&self) -> Option<Self::Value>;
}

/// Something that can be told to a cell of `L`: a content itself, a plain value or a range.
///
/// ```
/// use propagators::{IntoContent, Interval, InvalidValue, Network};
///
/// struct Reading { value: f64, error: f64 }
///
/// impl IntoContent<Interval> for Reading {
///     fn into_content(self) -> Result<Interval, InvalidValue> {
///         Ok(Interval::point(self.value)? + Interval::new(-self.error, self.error)?)
///     }
/// }
///
/// let mut net = Network::new();
/// let length = net.cell::<Interval>("length");
/// net.set(length, Reading { value: 10.0, error: 0.5 })?;
/// assert_eq!(net.content(length).to_string(), "[9.5, 10.5]");
/// # Ok::<(), propagators::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a cell of `{L}` cannot be given a `{Self}`",
    label = "not information about a `{L}`"
)]
pub trait IntoContent<L> {
    /// Converts to the content that says just this.
    ///
    /// # Errors
    ///
    /// When no content does: NaN, a reversed range, a fraction for a whole number.
    fn into_content(self) -> Result<L, InvalidValue>;
}

impl<L: Merge> IntoContent<L> for L {
    #[inline]
    fn into_content(self) -> Result<L, InvalidValue> {
        Ok(self)
    }
}

/// Why a value is no content of a lattice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidValue(Cow<'static, str>);

impl InvalidValue {
    /// Takes the cause as a lower-case clause, such as `"NaN is not a number"`.
    pub fn new(cause: impl Into<Cow<'static, str>>) -> Self {
        Self(cause.into())
    }
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for InvalidValue {}
