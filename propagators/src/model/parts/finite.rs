use std::fmt::Debug;
use std::hash::Hash;

/// A type with a fixed list of values, which a [`Set`](crate::Set) narrows down.
///
/// Derive it for an enum whose variants have no fields.
///
/// ```
/// use propagators::Finite;
///
/// #[derive(Clone, Copy, Debug, PartialEq, Finite)]
/// enum Colour { Red, Green, Blue }
///
/// assert_eq!(Colour::ALL[Colour::Green.index()], Colour::Green);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no fixed list of values: it does not implement `Finite`",
    label = "this type needs `Finite`",
    note = "add `#[derive(Finite)]` to an enum whose variants have no fields"
)]
pub trait Finite: Clone + Debug + Send + Sync + 'static {
    /// Every value, once each. There is at least one.
    const ALL: &'static [Self];

    /// Room for a bit a value: `[u64; N]`, where `N` is `ALL.len().div_ceil(64)`.
    type Bits: Words;

    /// The position of this value in [`ALL`](Self::ALL).
    fn index(&self) -> usize;
}

/// An array of `u64`.
pub trait Words: AsRef<[u64]> + AsMut<[u64]> + Copy + Eq + Hash + Send + Sync {
    /// No bit set.
    const ZERO: Self;
}

impl<const N: usize> Words for [u64; N] {
    const ZERO: Self = [0; N];
}
