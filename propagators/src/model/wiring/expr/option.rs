//! `!=` on cells of `Option<T>`, and text as an operand beside them.

use std::fmt::Debug;

use super::{Expr, Operand};
use crate::{Comparable, Contradiction, Merged};

impl<T: Clone + Debug + PartialEq + Send + Sync + 'static> Comparable for Option<T> {
    fn excluding(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        if self.is_some() && self == other { Err(Contradiction::new()) } else { Ok(Merged::Same) }
    }
}

/// Only text stands bare for its `Option`: if every type did, a cell would have two readings.
macro_rules! text_operands {
    ($($Text:ty => $Value:ty),*) => {$(
        impl Operand<Option<$Value>> for $Text {
            fn into_expr(self) -> Expr<Option<$Value>> {
                Expr::of(Some(<$Value>::from(self)))
            }
        }
    )*};
}

text_operands!(
    &str => String, String => String, &String => String, &'static str => &'static str, char => char
);
