use super::Constant;

/// An argument for a `const` parameter that is a float. The caller may not see the parameter's
/// type, and so passes a literal as it would for a cell.
#[diagnostic::on_unimplemented(
    message = "this `const` parameter takes an `{F}`, not a `{Self}`",
    note = "put arithmetic in braces to have Rust do it, as in `{{ 1.0 / n }}`"
)]
pub trait Float<F> {
    /// The nearest float.
    fn get(self) -> F;
}

macro_rules! floats {
    ($($float:ty: $($Given:ty => $convert:expr),*;)*) => {$($(
        impl Float<$float> for $Given {
            fn get(self) -> $float {
                ($convert)(self) as $float
            }
        }
    )*)*};
}

floats! {
    f64: f64 => f64::from, i32 => f64::from, i64 => i64::from, Constant => |c: Constant| c.nearest();
    f32: f32 => f32::from, i32 => f64::from, i64 => i64::from, Constant => |c: Constant| c.nearest();
}
