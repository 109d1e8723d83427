//! What the engine can do with a cell whose type it does not know.

use std::any::{Any, TypeId};
use std::borrow::Cow;
use std::marker::PhantomData;
use std::sync::Arc;

use super::pave::Placement;
use crate::kernel::{AnyContent, CellId, Claim, Position, SourceId, Store};
use crate::model::parts::{Numbered, positions};
use crate::solving::search::{Plan, Size, Split};
use crate::{Bool, Contradiction, Int, Interval, Merged, Real};

/// What a decision says of its cell.
#[derive(Clone)]
pub(crate) enum Part {
    Claim(Claim),
    /// A content of the cell's own lattice.
    Content(Arc<dyn AnyContent>),
    /// Ranges for this cell and others.
    Piece(Arc<Placement>),
}

impl Part {
    pub(super) fn claim(&self) -> Option<Claim> {
        match self {
            Part::Claim(claim) => Some(*claim),
            Part::Content(_) | Part::Piece(_) => None,
        }
    }
}

/// The first three are *numbered*: their facts are [`Claim`]s, which can be negated.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Int,
    Bool,
    Set(&'static dyn Numbered),
    Opaque(&'static dyn Divisible),
    /// Not known to implement [`Split`].
    Inert,
}

/// [`Split`], without the type.
pub(crate) trait Divisible: Sync {
    fn lattice(&self) -> TypeId;
    fn size(&self, store: &Store, cell: CellId) -> Size;
    /// Each merged with the present content. `None` if one would add nothing to it.
    fn parts(&self, store: &Store, cell: CellId) -> Option<Vec<Arc<dyn AnyContent>>>;
    fn tell(&self, store: &mut Store, cell: CellId, part: &dyn AnyContent) -> Option<bool>;
}

struct Of<T>(PhantomData<fn() -> T>);

pub(crate) fn divisible<L: Split>() -> &'static dyn Divisible {
    &Of::<L>(PhantomData)
}

impl<L: Split> Divisible for Of<L> {
    fn lattice(&self) -> TypeId {
        TypeId::of::<L>()
    }

    fn size(&self, store: &Store, cell: CellId) -> Size {
        store.present::<L>(cell).size()
    }

    fn parts(&self, store: &Store, cell: CellId) -> Option<Vec<Arc<dyn AnyContent>>> {
        let whole = store.present::<L>(cell);
        let narrowed = |part: L| match whole.merge(&part) {
            Ok(Merged::Refined(part)) => Some(Arc::new(part) as Arc<dyn AnyContent>),
            Ok(Merged::Same) | Err(_) => None,
        };
        whole.split().into_iter().map(narrowed).collect()
    }

    fn tell(&self, store: &mut Store, cell: CellId, part: &dyn AnyContent) -> Option<bool> {
        let part: &L = (part as &dyn Any).downcast_ref().expect("a part of this cell");
        store.refine(SourceId::OUTSIDE, cell, |known: &L| known.merge(part)).ok()
    }
}

fn members_of(words: &[u64]) -> Int {
    Int::from_sorted_runs(positions(words).map(|index| (index as i64, index as i64)))
        .expect("no cell holds an empty set")
}

#[inline]
fn bool_bounds(content: Bool) -> (i64, i64) {
    content.value().map_or((0, 1), |value| (value.into(), value.into()))
}

#[inline]
fn bool_truth(content: Bool, claim: Claim) -> Option<bool> {
    let (min, max) = bool_bounds(content);
    let of_min = claim.admits(min);
    (of_min == claim.admits(max)).then_some(of_min)
}

impl Kind {
    pub fn of(store: &Store, cell: CellId, plan: &Plan) -> Self {
        let lattice = store.lattice(cell);
        if lattice == TypeId::of::<Int>() {
            return Kind::Int;
        } else if lattice == TypeId::of::<Bool>() {
            return Kind::Bool;
        } else if let Some(numbering) = store.any_content(cell, None).numbering_any()
            && let Some(&numbered) = numbering.downcast_ref::<&'static dyn Numbered>()
        {
            return Kind::Set(numbered);
        }
        let shipped = [
            divisible::<Real>(),
            divisible::<Interval>(),
            #[cfg(feature = "rational")]
            divisible::<crate::Rational>(),
        ];
        let mut known = plan.lattices.iter().chain(&shipped);
        known.find(|one| one.lattice() == lattice).map_or(Kind::Inert, |&one| Kind::Opaque(one))
    }

    #[inline]
    pub fn is_numbered(self) -> bool {
        matches!(self, Kind::Int | Kind::Bool | Kind::Set(_))
    }

    /// The values that `entry` left in a numbered cell.
    #[inline]
    pub fn members(self, store: &Store, cell: CellId, entry: Option<Position>) -> Cow<'_, Int> {
        match self {
            Kind::Bool => {
                let (min, max) = bool_bounds(*store.content_of(cell, entry));
                Cow::Owned(Int::between(min, max))
            }
            Kind::Set(numbered) => Cow::Owned(members_of(numbered.words(store, cell, entry))),
            _ => Cow::Borrowed(store.content_of(cell, entry)),
        }
    }

    /// Whether `claim` holds of a numbered cell, if that is settled.
    #[inline(always)]
    pub fn truth(self, store: &Store, cell: CellId, claim: Claim) -> Option<bool> {
        match self {
            Kind::Int => store.present::<Int>(cell).truth_of(claim),
            Kind::Bool => bool_truth(*store.present(cell), claim),
            _ => self.holds_in_set(store, cell, store.head(cell), claim),
        }
    }

    /// Whether `claim` held of a numbered cell after `entry`.
    #[inline(always)]
    pub fn held(self, store: &Store, cell: CellId, entry: Option<Position>, claim: Claim) -> bool {
        let truth = match self {
            Kind::Int => store.content_of::<Int>(cell, entry).truth_of(claim),
            Kind::Bool => bool_truth(*store.content_of(cell, entry), claim),
            _ => self.holds_in_set(store, cell, entry, claim),
        };
        truth == Some(true)
    }

    #[inline(never)]
    fn holds_in_set(
        self,
        store: &Store,
        cell: CellId,
        entry: Option<Position>,
        claim: Claim,
    ) -> Option<bool> {
        self.members(store, cell, entry).truth_of(claim)
    }

    /// An unbounded `Int` has `u64::MAX` values.
    #[inline]
    pub fn size(self, store: &Store, cell: CellId) -> Size {
        match self {
            Kind::Int => Split::size(store.present::<Int>(cell)),
            Kind::Bool => Size::Values(if store.head(cell).is_some() { 1 } else { 2 }),
            Kind::Set(set) => {
                Size::Values(members_of(set.words(store, cell, store.head(cell))).size())
            }
            Kind::Opaque(lattice) => lattice.size(store, cell),
            Kind::Inert => Size::Values(1),
        }
    }

    /// Whether that made an entry; `None` if it contradicts the cell.
    #[inline]
    pub fn apply(self, store: &mut Store, cell: CellId, claim: Claim) -> Option<bool> {
        let on_bool = |known: &Bool| match bool_truth(*known, claim) {
            Some(true) => Ok(Merged::Same),
            Some(false) => Err(Contradiction::new()),
            None => Ok(Merged::Refined(claim.admits(1).into())),
        };
        match self {
            Kind::Bool => store.refine(SourceId::OUTSIDE, cell, on_bool).ok(),
            Kind::Set(numbered) => numbered.apply(store, cell, claim),
            _ => store.refine(SourceId::OUTSIDE, cell, |known: &Int| known.apply(claim)).ok(),
        }
    }
}
