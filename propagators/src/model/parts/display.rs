//! `Display` for the parts: the text that explanations show.

use std::fmt::{self, Display, Formatter};

use crate::kernel::lattice::Described;
use crate::{Finite, Map, Max, Merge, Min, Set, Union};

macro_rules! described {
    ($([$($parameters:tt)*] $Lattice:ty;)*) => {$(
        /// As [`Merge::describe`] has it, which lists the first 16 members of a collection.
        impl<$($parameters)*> Display for $Lattice
        where
            Self: Merge,
        {
            fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                formatter.pad(&Described(self).to_string())
            }
        }
    )*};
}

described! {
    [E: Finite] Set<E>;
    [T] Max<T>;
    [T] Min<T>;
    [T] Union<T>;
    [K, L] Map<K, L>;
}
