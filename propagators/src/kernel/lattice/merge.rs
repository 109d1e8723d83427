use std::fmt::{self, Debug, Display};

use super::{Change, Contradiction};

/// Partial information about one value: the content of a cell.
///
/// # Laws
///
/// Write `a ⊔ b` for the content that `a.merge(&b)` leaves. Then
///
/// - `a ⊔ a = a` (idempotence),
/// - `a ⊔ b = b ⊔ a` (commutativity),
/// - `(a ⊔ b) ⊔ c = a ⊔ (b ⊔ c)` (associativity),
/// - `nothing() ⊔ a = a` (identity),
/// - the result is [`Merged::Same`] exactly when `b` adds nothing to `a`,
///
/// where a contradiction on one side is a contradiction on the other. The laws are why the order
/// of edits and firings does not matter, and the last one is how a network knows that it is done.
///
/// # Example
///
/// ```
/// use propagators::{Contradiction, Merge, Merged};
///
/// /// The weekdays still possible, a bit each.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Days(u8);
///
/// impl Merge for Days {
///     fn nothing() -> Self {
///         Days(0b111_1111)
///     }
///
///     fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
///         match self.0 & other.0 {
///             0 => Err(Contradiction::because("no day suits everyone")),
///             both if both == self.0 => Ok(Merged::Same),
///             both => Ok(Merged::Refined(Days(both))),
///         }
///     }
/// }
///
/// assert_eq!(Days(0b011).merge(&Days(0b110)), Ok(Merged::Refined(Days(0b010))));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not partial information: it does not implement `Merge`",
    label = "this type needs `Merge`",
    note = "for a value that is either unknown or exactly known, use `Option<{Self}>`",
    note = "for a number, use `Real`, `Rational` or `Interval`; for a type of your own, add `#[derive(Merge)]`"
)]
pub trait Merge: Clone + Debug + Send + Sync + 'static {
    /// The content of a new cell: every value is still possible.
    fn nothing() -> Self;

    /// Combines what is known with something learnt.
    ///
    /// # Errors
    ///
    /// A [`Contradiction`] when no value fits both.
    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction>;

    /// What kind of step led from `earlier` to `self`, so that only interested propagators wake.
    fn change(&self, earlier: &Self) -> Change {
        let _ = earlier;
        Change::ANY
    }

    /// How a search numbers the values of a generic lattice of this crate, in a cell that it was
    /// not given and whose type it therefore does not know.
    #[doc(hidden)]
    #[must_use]
    fn numbering() -> Option<&'static dyn std::any::Any> {
        None
    }

    /// How soon this content should be passed on: the lowest number goes first.
    ///
    /// Passing on the most informative content first saves the work of passing on what it would
    /// supersede. With `None`, propagators run in the order in which they were woken.
    fn priority(&self) -> Option<f64> {
        None
    }

    /// Whether `self` says all that `other` does. Explanations use it to tell whether a shorter
    /// derivation reaches the same answer, so a lattice that rounds may allow for rounding.
    fn implies(&self, other: &Self) -> bool {
        matches!(self.merge(other), Ok(Merged::Same))
    }

    /// What is known if one or the other is true, but not which: a content that both imply. With
    /// it, an `if` expression, `xs[i]` and `x in [..]` narrow before the choice is made. A lattice
    /// gives `Some` for all contents or, as by default, for none.
    fn common(&self, other: &Self) -> Option<Self> {
        let _ = other;
        None
    }

    /// Writes the content as explanations and graphs show it. The default is its `Debug` form.
    ///
    /// # Errors
    ///
    /// Only those of the formatter.
    fn describe(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(self, formatter)
    }

    /// How the crate's own numbers and truth values are wired, in a type of a higher layer.
    #[doc(hidden)]
    #[must_use]
    fn native_lowering() -> Option<&'static dyn std::any::Any> {
        None
    }
}

/// The outcome of a [`Merge::merge`] that met no contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Merged<T> {
    /// The other content added nothing.
    Same,
    /// The two together, which is strictly more than was known.
    Refined(T),
}

impl<T> Merged<T> {
    /// Transforms a refined content, and leaves `Same` as it is.
    pub fn map<U>(self, transform: impl FnOnce(T) -> U) -> Merged<U> {
        match self {
            Merged::Same => Merged::Same,
            Merged::Refined(content) => Merged::Refined(transform(content)),
        }
    }

    /// The content after the merge, given the one before it.
    pub fn or_keep(self, earlier: &T) -> T
    where
        T: Clone,
    {
        match self {
            Merged::Same => earlier.clone(),
            Merged::Refined(content) => content,
        }
    }
}

/// Displays a content through [`Merge::describe`].
pub(crate) struct Described<'a, L>(pub &'a L);

impl<L: Merge> Display for Described<'_, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe(formatter)
    }
}

/// Whether `L` implements [`Merge::common`].
pub(crate) fn has_common<L: Merge>() -> bool {
    let nothing = L::nothing();
    nothing.common(&nothing).is_some()
}

/// [`Merge::common`] of them all; `None` for none.
pub(crate) fn common_to<'a, L: Merge>(mut contents: impl Iterator<Item = &'a L>) -> Option<L> {
    let first = contents.next()?;
    contents.try_fold(first.common(first)?, |so_far, next| so_far.common(next))
}
