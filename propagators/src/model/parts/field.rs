//! The rules that `#[merge(..)]` gives a field whose type is not a lattice by itself.
//!
//! The traits mirror `Merge`, so that the derive writes the same calls whatever the rule.

use std::collections::{BTreeSet, HashSet};
use std::fmt::{self, Debug, Formatter};
use std::hash::{BuildHasher, Hash};

use super::extreme::{Max, Min, magnitude};
use super::listing::{Shown, UNKNOWN, write_members};
use crate::{Contradiction, Merge, Merged, PathSegment, Union};

/// A field under `#[merge(max)]` or `#[merge(min)]`.
#[diagnostic::on_unimplemented(
    message = "`max` and `min` need an ordered field, which `{Self}` is not",
    label = "not an integer, a `bool`, or an `Option` of an `Ord` type",
    note = "derive `Ord` for a type of your own, and write `Option<NotNan<f64>>` for a float"
)]
#[expect(missing_docs, reason = "the methods are those of `Merge`")]
pub trait Ordered<const IS_MAX: bool>: Sized {
    fn nothing() -> Self;
    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction>;
    fn priority(&self) -> Option<f64>;
    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + Debug + Ord + 'static, const IS_MAX: bool> Ordered<IS_MAX> for Option<T> {
    fn nothing() -> Self {
        None
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        let is_better = other.as_ref().is_some_and(|learnt| {
            self.as_ref().is_none_or(|known| if IS_MAX { learnt > known } else { learnt < known })
        });
        Ok(if is_better { Merged::Refined(other.clone()) } else { Merged::Same })
    }

    fn priority(&self) -> Option<f64> {
        magnitude(self.as_ref()?).map(|size| if IS_MAX { -size } else { size })
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Some(value) = self else { return formatter.write_str(UNKNOWN) };
        formatter.write_str(if IS_MAX { "at least " } else { "at most " })?;
        value.fmt(formatter)
    }
}

/// A field under `#[merge(union)]`.
#[diagnostic::on_unimplemented(
    message = "`union` needs a set, which `{Self}` is not",
    label = "not a `BTreeSet`, a `HashSet` or a `Union`"
)]
#[expect(missing_docs, reason = "the methods are those of `Merge`")]
pub trait Unite: Default {
    fn nothing() -> Self {
        Self::default()
    }
    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction>;
    fn priority(&self) -> Option<f64> {
        None
    }
    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result;
}

#[diagnostic::do_not_recommend]
impl<T: Debug + Ord + Send + Sync + 'static> Unite for Union<T> {
    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        Merge::merge(self, other)
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        Merge::describe(self, formatter)
    }
}

/// A field under a rule, which a structural equation links to a cell of `L`.
#[diagnostic::on_unimplemented(message = "a field of type `{Self}` has no cell of `{L}`")]
pub trait Holds<Rule, L> {
    /// What the field says.
    fn to_content(&self) -> L;
    /// The field that says just `content`.
    fn from_content(content: L) -> Self;
}

impl<T> Holds<Union<()>, Union<T>> for Union<T> {
    fn to_content(&self) -> Self {
        self.clone()
    }

    fn from_content(content: Self) -> Self {
        content
    }
}

macro_rules! standard_set {
    ($set:ty where $($generics:tt)+) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)+> Unite for $set {
            fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
                Ok(if other.is_subset(self) { Merged::Same } else { Merged::Refined(self | other) })
            }

            fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                write_members(formatter, ["{", "}"], self.len(), self.iter(), T::fmt)
            }
        }

        impl<$($generics)+> Holds<Union<()>, Union<T>> for $set where T: Ord {
            fn to_content(&self) -> Union<T> {
                self.iter().cloned().collect()
            }

            fn from_content(content: Union<T>) -> Self {
                content.iter().cloned().collect()
            }
        }
    };
}

standard_set!(BTreeSet<T> where T: Clone + Debug + Ord);
standard_set!(HashSet<T, S> where T: Clone + Debug + Eq + Hash, S: BuildHasher + Default);

macro_rules! ordered {
    ($name:ident, $is_max:literal, $start:ident, $false_or_true:literal) => {
        impl<T: Clone> Holds<$name<()>, $name<T>> for Option<T> {
            fn to_content(&self) -> $name<T> {
                $name(self.clone())
            }

            fn from_content(content: $name<T>) -> Self {
                content.0
            }
        }

        ordered!($name, $is_max: bool = $false_or_true,
            u8 = u8::$start, u16 = u16::$start, u32 = u32::$start, u64 = u64::$start,
            i8 = i8::$start, i16 = i16::$start, i32 = i32::$start, i64 = i64::$start,
            u128 = u128::$start, i128 = i128::$start, usize = usize::$start, isize = isize::$start);
    };
    // A bare number starts at the far end of its range, which says nothing.
    ($name:ident, $is_max:literal: $($bare:ty = $start:expr),+) => {$(
        #[diagnostic::do_not_recommend]
        impl Ordered<$is_max> for $bare {
            fn nothing() -> Self {
                $start
            }

            fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
                Ok($name::new(*self).merge(&$name::new(*other))?.map(|_| *other))
            }

            fn priority(&self) -> Option<f64> {
                Holds::<$name<()>, _>::to_content(self).priority()
            }

            fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                Holds::<$name<()>, _>::to_content(self).describe(formatter)
            }
        }

        impl Holds<$name<()>, $name<$bare>> for $bare {
            fn to_content(&self) -> $name<$bare> {
                $name(Some(*self).filter(|value| *value != $start))
            }

            fn from_content(content: $name<$bare>) -> Self {
                content.0.unwrap_or($start)
            }
        }
    )+};
}

ordered!(Max, true, MIN, false);
ordered!(Min, false, MAX, true);

/// What a `#[merge(check = path)]` function may return.
#[diagnostic::on_unimplemented(
    message = "a `check` function cannot return `{Self}`",
    label = "return `bool`, or `Result<(), E>` with a `Contradiction`, `String` or `&str` for `E`"
)]
pub trait Verdict {
    /// The outcome, with `fallback` as the cause if the function gives none.
    fn or_because(self, fallback: &'static str) -> Result<(), Contradiction>;
}

#[diagnostic::do_not_recommend]
impl Verdict for bool {
    fn or_because(self, fallback: &'static str) -> Result<(), Contradiction> {
        if self { Ok(()) } else { Err(Contradiction::because(fallback)) }
    }
}

#[diagnostic::do_not_recommend]
impl Verdict for Result<(), Contradiction> {
    fn or_because(self, _: &'static str) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl Verdict for Result<(), String> {
    fn or_because(self, _: &'static str) -> Result<(), Contradiction> {
        self.map_err(Contradiction::because)
    }
}

#[diagnostic::do_not_recommend]
impl Verdict for Result<(), &'static str> {
    fn or_because(self, _: &'static str) -> Result<(), Contradiction> {
        self.map_err(Contradiction::because)
    }
}

/// Places the clash of two parts in their whole. `path` is innermost first.
#[cold]
pub fn in_part<T>(
    clash: Contradiction,
    [known, learnt]: [&T; 2],
    describe: fn(&T, &mut Formatter<'_>) -> fmt::Result,
    path: impl IntoIterator<Item = PathSegment>,
) -> Contradiction {
    // The way down to a limit is as long as the limit, and tells nobody anything.
    if clash.is_limit() {
        return clash;
    }
    let [known, learnt] = [known, learnt].map(|part| Shown(part, describe));
    let clash = clash.or_between(format_args!("{known:?}"), format_args!("{learnt:?}"));
    path.into_iter().fold(clash, Contradiction::inside)
}
