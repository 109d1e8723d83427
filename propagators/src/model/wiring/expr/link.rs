use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::{Operation, Risk};
use crate::Merge;

/// A shared pointer to an operation, whose drop does not recurse on the depth of the tree.
#[derive(Clone)]
pub(super) struct Link<L: Merge> {
    /// `None` only while it is dropped.
    operation: Option<Arc<dyn Operation<L>>>,
    risk: Risk,
}

impl<L: Merge> Link<L> {
    pub fn new(operation: impl Operation<L>) -> Self {
        Self { risk: operation.risk(), operation: Some(Arc::new(operation)) }
    }

    pub fn operation(&self) -> &dyn Operation<L> {
        self.operation.as_deref().expect("a link is full until it is dropped")
    }

    pub fn risk(&self) -> Risk {
        self.risk
    }

    pub fn is_shared(&self) -> bool {
        self.operation.as_ref().is_some_and(|operation| Arc::strong_count(operation) > 1)
    }

    /// The same for all clones, and for nothing else that is alive.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self.operation()).addr()
    }
}

/// How many nested drops use the call stack before the rest are put off.
const DIRECT_DROPS: u32 = 32;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static PUT_OFF: RefCell<Vec<Arc<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Restores the depth even if a user's content panics in its drop.
struct Nested(u32);

impl Drop for Nested {
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

impl<L: Merge> Drop for Link<L> {
    fn drop(&mut self) {
        let Some(operation) = self.operation.take() else { return };
        let outer = Nested(DEPTH.replace(DEPTH.get() + 1));
        if outer.0 >= DIRECT_DROPS {
            // This fails only while the thread ends, and then the closure drops the operation.
            let _ = PUT_OFF.try_with(|list| list.borrow_mut().push(operation as Arc<dyn Any>));
            return;
        }
        drop(operation);
        if outer.0 == 0 {
            while let Ok(Some(next)) = PUT_OFF.try_with(|list| list.borrow_mut().pop()) {
                drop(next);
            }
        }
    }
}
