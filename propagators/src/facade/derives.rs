//! The derives, with the examples that their own crate cannot compile.

/// ```
/// use propagators::{Finite, Set};
///
/// #[derive(Clone, Copy, Debug, PartialEq, Finite)]
/// enum Colour { Red, Green, Blue }
///
/// assert_eq!(Set::all().without(Colour::Red).to_string(), "{Green, Blue}");
/// ```
///
pub use propagators_macros::Finite;
/// ```
/// use propagators::Merge;
///
/// #[derive(Clone, Debug, PartialEq, Merge)]
/// struct Suspect {
///     name: Option<String>,
///     #[merge(max)]
///     last_seen: Option<u32>,
/// }
///
/// let named = |name: &str| Suspect { name: Some(name.into()), last_seen: None };
/// let clash = named("Plum").merge(&named("Green")).unwrap_err();
/// assert_eq!(clash.to_string(), r#"name cannot be both "Plum" and "Green""#);
/// ```
///
/// # Reference
///
pub use propagators_macros::Merge;
/// ```
/// use propagators::{Merge, Valued};
///
/// #[derive(Clone, Debug, PartialEq, Merge, Valued)]
/// struct Square(Option<char>, Option<u8>);
///
/// assert_eq!(Square(Some('e'), None).value(), None);
/// assert_eq!(Square(Some('e'), Some(4)).value(), Some(Square(Some('e'), Some(4))));
/// ```
///
pub use propagators_macros::Valued;
