//! How `network!` finds the parts of a derived type from their names alone.
//!
//! A key is a hash of a variant's or a field's name, or a field's position. A struct answers to
//! every variant key, as an equation may call it by an alias.

/// A struct, or one variant of an enum.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be taken apart in an equation",
    label = "not a struct or variant with `#[derive(Merge)]`",
    note = "to compare with a plain value, put it in braces"
)]
pub trait Shape<const VARIANT: u64> {
    /// This shape, with nothing known of its fields.
    fn blank() -> Self;
}

/// A field of a [`Shape`], as a content of `L`.
///
/// `L` is a parameter because an associated type could not be more private than `Self`.
#[diagnostic::on_unimplemented(
    message = "this field of `{Self}` cannot be linked to a cell",
    label = "no cell holds this field",
    note = "a field merged `with` a function has no lattice of its own; leave it out with `..`"
)]
pub trait Part<const VARIANT: u64, const FIELD: u64, L>: Sized {
    /// The field, unless this is another variant.
    fn get(&self) -> Option<L>;

    /// The shape with this field, and nothing known of the others.
    fn put(part: L) -> Self;
}
