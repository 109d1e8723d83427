//! How a lattice takes part in a search.

use std::fmt::Debug;

use crate::{Bool, Finite, Int, Interval, Merge, Real, Set};

/// A lattice whose content a search can divide.
///
/// That is all a lattice needs for solutions, counts, backjumping and blame.
///
/// ```
/// use propagators::{Contradiction, Merge, Merged, Network, Split};
///
/// /// The weekdays still possible, a bit each.
/// #[derive(Clone, Debug)]
/// struct Days(u8);
/// # impl Merge for Days {
/// #     fn nothing() -> Self { Days(0b111_1111) }
/// #     fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
/// #         match self.0 & other.0 {
/// #             0 => Err(Contradiction::new()),
/// #             both if both == self.0 => Ok(Merged::Same),
/// #             both => Ok(Merged::Refined(Days(both))),
/// #         }
/// #     }
/// # }
///
/// impl Split for Days {
///     fn split(&self) -> Vec<Self> {
///         let first = self.0 & self.0.wrapping_neg();
///         if first == self.0 { Vec::new() } else { vec![Days(first), Days(self.0 - first)] }
///     }
/// }
///
/// let mut net = Network::new();
/// let meeting = net.cell("meeting");
/// net.tell(meeting, Days(0b001_0110))?;
/// assert_eq!(net.search(&[meeting]).count()?, 3);
/// # Ok::<(), propagators::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a search cannot divide a `{Self}`: it does not implement `Split`",
    label = "these cells need `Split`",
    note = "search the cells that determine these; the solution holds the others too"
)]
pub trait Split: Merge {
    /// The parts to try, in order; none if this is one value, or cannot be divided.
    ///
    /// Each part must say more than `self` and agree with it. A value that is in no part is never
    /// found, and one that is in two is found twice.
    fn split(&self) -> Vec<Self>;

    /// How much is left open. The default counts the parts.
    fn size(&self) -> Size {
        Size::Values(self.split().len().max(1) as u64)
    }
}

/// How much a content leaves open, which tells a search what to divide first and when to stop.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// About this many values: 1 exactly when it is decided, and `u64::MAX` for no end of them.
    Values(u64),
    /// A continuum this wide, which is divided down to the search's
    /// [`precision`](crate::search::Search::precision).
    Width(f64),
    /// More than one value, and no way to divide them.
    Unknown,
}

impl Size {
    #[inline]
    pub(crate) fn is_open(self) -> bool {
        !matches!(self, Size::Values(0 | 1))
    }

    /// For a lattice that only propagation can determine.
    fn one_if(is_known: bool) -> Self {
        if is_known { Size::Values(1) } else { Size::Unknown }
    }

    /// The size of two parts together, where the countable ones are divided first.
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Size::Values(one), Size::Values(other)) => {
                Size::Values(one.saturating_mul(other).min(u64::MAX - 1).max(one).max(other))
            }
            (Size::Values(0 | 1), size) | (size, Size::Values(0 | 1)) => size,
            (size @ Size::Values(_), _) | (_, size @ Size::Values(_)) => size,
            (Size::Width(one), Size::Width(other)) => Size::Width(one.max(other)),
            (Size::Unknown, size) | (size, Size::Unknown) => size,
        }
    }
}

impl Split for Int {
    fn split(&self) -> Vec<Self> {
        let middle = self.min().wrapping_add_unsigned(self.width() / 2);
        let halves = [self.lower_max(middle), self.raise_min(middle.saturating_add(1))];
        let halves = halves.into_iter().flatten().map(|half| half.or_keep(self));
        if self.is_fixed() { Vec::new() } else { halves.collect() }
    }

    #[inline]
    fn size(&self) -> Size {
        Size::Values(match self.is_fixed() {
            true => 1,
            false if self.is_bounded() => Int::size(self),
            false => u64::MAX,
        })
    }
}

impl Split for Bool {
    fn split(&self) -> Vec<Self> {
        if self.value().is_some() { Vec::new() } else { vec![Self::FALSE, Self::TRUE] }
    }
}

impl<E: Finite> Split for Set<E> {
    fn split(&self) -> Vec<Self> {
        if self.len() > 1 { self.iter().map(Self::only).collect() } else { Vec::new() }
    }

    fn size(&self) -> Size {
        Size::Values(self.len() as u64)
    }
}

/// A search solves the relations among `Interval` cells together; this divides one that is part of
/// another lattice. The halves share their middle. A half-line is cut at twice its bound.
impl Split for Interval {
    fn split(&self) -> Vec<Self> {
        let (lo, hi) = (self.lo(), self.hi());
        let cut = match (lo.is_finite(), hi.is_finite()) {
            (true, true) => lo.midpoint(hi),
            _ if lo < 0.0 && hi > 0.0 => 0.0,
            (true, false) => (2.0 * lo).clamp(1.0, f64::MAX),
            (false, _) => (2.0 * hi).clamp(f64::MIN, -1.0),
        };
        let is_inside = lo < cut && cut < hi;
        if is_inside { vec![Self::between(lo, cut), Self::between(cut, hi)] } else { Vec::new() }
    }

    fn size(&self) -> Size {
        if self.is_point() { Size::Values(1) } else { Size::Width(self.width()) }
    }
}

/// It is not divided, but a search lists the roots of the equations that determine it.
impl Split for Real {
    fn split(&self) -> Vec<Self> {
        Vec::new()
    }

    fn size(&self) -> Size {
        Size::one_if(self.value().is_some())
    }
}

/// It is not divided: the choices that a search makes may determine it.
#[cfg(feature = "rational")]
impl Split for crate::Rational {
    fn split(&self) -> Vec<Self> {
        Vec::new()
    }

    fn size(&self) -> Size {
        Size::one_if(crate::Valued::value(self).is_some())
    }
}

/// It is not divided: the choices that a search makes may determine it.
impl<T: Clone + Debug + PartialEq + Send + Sync + 'static> Split for Option<T> {
    fn split(&self) -> Vec<Self> {
        Vec::new()
    }

    fn size(&self) -> Size {
        Size::one_if(self.is_some())
    }
}

impl<L: Split> Split for Box<L> {
    fn split(&self) -> Vec<Self> {
        L::split(self).into_iter().map(Box::new).collect()
    }

    fn size(&self) -> Size {
        L::size(self)
    }
}

/// Which of several parts to divide: the first that can be counted, or else the widest.
fn most_urgent(sizes: impl IntoIterator<Item = Size>) -> Option<usize> {
    let urgency = |(place, size)| match size {
        Size::Values(2..) => Some((place, -f64::INFINITY)),
        Size::Width(width) => Some((place, -f64::min(width, f64::MAX))),
        _ => None,
    };
    let open = sizes.into_iter().enumerate().filter_map(urgency);
    open.min_by(|(_, one), (_, other)| one.total_cmp(other)).map(|(place, _)| place)
}

impl<L: Split, const N: usize> Split for [L; N] {
    fn split(&self) -> Vec<Self> {
        let Some(place) = most_urgent(self.iter().map(L::size)) else { return Vec::new() };
        let with = |part| {
            let mut whole = self.clone();
            whole[place] = part;
            whole
        };
        self[place].split().into_iter().map(with).collect()
    }

    fn size(&self) -> Size {
        self.iter().map(L::size).fold(Size::Values(1), Size::and)
    }
}

macro_rules! tuple {
    ($($index:tt $part:ident)+) => {
        impl<$($part: Split),+> Split for ($($part,)+) {
            fn split(&self) -> Vec<Self> {
                match most_urgent([$(self.$index.size()),+]) {
                    $(Some($index) => (self.$index.split().into_iter())
                        .map(|part| {
                            let mut whole = self.clone();
                            whole.$index = part;
                            whole
                        })
                        .collect(),)+
                    _ => Vec::new(),
                }
            }

            fn size(&self) -> Size {
                Size::Values(1)$(.and(self.$index.size()))+
            }
        }
    };
}

tuple!(0 A 1 B);
tuple!(0 A 1 B 2 C);
tuple!(0 A 1 B 2 C 3 D);
