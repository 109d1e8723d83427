//! Bounds on the recursion of a merge.
//!
//! A recursive lattice has infinite ascending chains (`t == Function(t, r)`), and contents that
//! double at each step. `Merge::merge` has no room for a budget, so the boxes and maps that it
//! passes through keep one for their thread. That covers hand-written lattices as well.

use std::cell::Cell;
use std::fmt::{self, Formatter};

use crate::Contradiction;

/// Stack allowed for each level of the depth limit: half of a new thread's by default. It stops
/// a type with very large fields before its depth does.
const STACK_PER_LEVEL: usize = 4096;

/// The number of boxes, one inside another or side by side, that a description opens.
const BOXES_SHOWN: usize = 64;

thread_local! {
    static LIMITS: Cell<NestingLimits> = const { Cell::new(NestingLimits::DEFAULT) };
    static MERGING: Cell<Walk> = const { Cell::new(Walk::IDLE) };
    static DESCRIBING: Cell<Walk> = const { Cell::new(Walk::IDLE) };
}

/// How far one merge may go into a content.
#[derive(Clone, Copy, Debug)]
pub struct NestingLimits {
    /// Boxes and maps inside one another.
    pub depth: usize,
    /// Boxes inside the outermost one.
    pub size: usize,
}

impl NestingLimits {
    /// The limits of a type that states none.
    pub const DEFAULT: Self = Self { depth: 256, size: 16_384 };

    /// Puts these limits in force until the result is dropped.
    #[must_use]
    pub fn enforce(self) -> impl Sized {
        struct Restore(NestingLimits);
        impl Drop for Restore {
            fn drop(&mut self) {
                LIMITS.set(self.0);
            }
        }
        Restore(LIMITS.replace(self))
    }
}

#[derive(Clone, Copy)]
struct Walk {
    open_maps: usize,
    open_boxes: usize,
    boxes_seen: usize,
    stack_start: usize,
}

impl Walk {
    const IDLE: Self = Self { open_maps: 0, open_boxes: 0, boxes_seen: 0, stack_start: 0 };

    fn depth(self) -> usize {
        self.open_maps + self.open_boxes
    }

    fn into_box(self) -> Self {
        let boxes_seen = if self.open_boxes == 0 { 0 } else { self.boxes_seen + 1 };
        Self { open_boxes: self.open_boxes + 1, boxes_seen, ..self }
    }

    /// Back at `outer`, keeping the count of boxes.
    fn back_to(self, outer: Self) -> Self {
        Self { boxes_seen: if outer.open_boxes == 0 { 0 } else { self.boxes_seen }, ..outer }
    }
}

/// A box or a map that a merge is inside of. Dropping it leaves, on a panic too.
pub(crate) struct Level {
    outer: Walk,
}

impl Level {
    pub(super) fn of_box() -> Result<Self, Contradiction> {
        Self::enter(Walk::into_box)
    }

    pub(crate) fn of_map() -> Result<Self, Contradiction> {
        Self::enter(|walk| Walk { open_maps: walk.open_maps + 1, ..walk })
    }

    pub(super) fn is_inside_a_map(&self) -> bool {
        self.outer.open_maps > 0
    }

    fn enter(step: fn(Walk) -> Walk) -> Result<Self, Contradiction> {
        let (outer, limits) = (MERGING.get(), LIMITS.get());
        let stack = std::ptr::from_ref(&outer).addr();
        let stack_start = if outer.depth() == 0 { stack } else { outer.stack_start };
        let inner = Walk { stack_start, ..step(outer) };
        let stack_allowed =
            limits.depth.max(NestingLimits::DEFAULT.depth).saturating_mul(STACK_PER_LEVEL);
        if inner.depth() > limits.depth {
            Err(too_large(&format!("is nested more than {} deep", limits.depth), "depth"))
        } else if stack.abs_diff(stack_start) > stack_allowed {
            Err(too_large(&format!("needs more than {stack_allowed} bytes of stack"), "depth"))
        } else if inner.boxes_seen > limits.size {
            Err(too_large(&format!("has more than {} boxes", limits.size), "size"))
        } else {
            MERGING.set(inner);
            Ok(Self { outer })
        }
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        MERGING.set(MERGING.get().back_to(self.outer));
    }
}

#[cold]
fn too_large(fault: &str, limit: &str) -> Contradiction {
    Contradiction::limit(format!(
        "the value {fault}, and may be infinite; `#[merge(limit({limit} = ..))]` allows more"
    ))
}

/// Writes what is inside a box or a map, or `..` once enough of them have been shown.
pub(super) fn describe_inside(
    formatter: &mut Formatter<'_>,
    write: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    struct Leave(Walk);
    impl Drop for Leave {
        fn drop(&mut self) {
            DESCRIBING.set(DESCRIBING.get().back_to(self.0));
        }
    }
    let outer = Leave(DESCRIBING.get());
    let inner = outer.0.into_box();
    DESCRIBING.set(inner);
    if inner.boxes_seen < BOXES_SHOWN { write(formatter) } else { formatter.write_str("..") }
}
