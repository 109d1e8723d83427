//! The Rust values and code in a direction's relations.

/// A Rust value in an equation, or the result of `:=`.
#[diagnostic::on_unimplemented(
    message = "a direction computes with floats, and `{Self}` is no number"
)]
pub trait Numeric {
    /// The nearest float; NaN for no value.
    fn float(&self) -> f64;
}

macro_rules! numeric {
    ($($primitive:ty)*) => {$(
        impl Numeric for $primitive {
            #[inline]
            fn float(&self) -> f64 {
                *self as f64
            }
        }
    )*};
}

numeric!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Numeric for bool {
    fn float(&self) -> f64 {
        f64::from(*self)
    }
}

impl<T: Numeric> Numeric for &T {
    fn float(&self) -> f64 {
        T::float(self)
    }
}

impl<T: Numeric> Numeric for Option<T> {
    fn float(&self) -> f64 {
        self.as_ref().map_or(f64::NAN, T::float)
    }
}

/// The code of a `:=`, which runs once even if the direction is computed twice.
pub struct Deferred<F> {
    code: Option<F>,
    result: f64,
}

impl<F> Deferred<F> {
    #[inline]
    pub fn new<const N: usize>(code: F) -> Self
    where
        F: FnOnce([f64; N]) -> f64,
    {
        Self { code: Some(code), result: f64::NAN }
    }

    #[inline]
    pub fn call<const N: usize>(&mut self, arguments: [f64; N]) -> f64
    where
        F: FnOnce([f64; N]) -> f64,
    {
        if let Some(code) = self.code.take() {
            self.result = code(arguments);
        }
        self.result
    }
}
