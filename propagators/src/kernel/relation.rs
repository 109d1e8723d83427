//! Asking a propagator what it means.
//!
//! The kernel knows no domain, and so no form of relation. The asker names the type of the answer
//! that it understands, and a propagator that can put its relation in that type does so.

use std::any::Any;

use super::{Rule, Store};

/// What [`Propagator::relation`](super::Propagator::relation) is asked.
pub struct Question<'a> {
    store: &'a Store,
    /// An `Option` of the type that was asked for.
    answer: &'a mut dyn Any,
}

impl Question<'_> {
    /// Gives what `describe` makes of the present contents, if the question asks for an `R`.
    #[inline]
    pub(crate) fn answer<R: Any>(&mut self, describe: impl FnOnce(&Store) -> Option<R>) {
        if let Some(answer) = self.answer.downcast_mut::<Option<R>>() {
            *answer = describe(self.store);
        }
    }
}

impl std::fmt::Debug for Question<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Question").finish_non_exhaustive()
    }
}

impl Rule {
    /// The relation that the propagator now keeps, if it can be given as an `R`.
    pub fn relation<R: Any>(&self, store: &Store) -> Option<R> {
        let mut answer = None;
        self.propagator.as_ref()?.relation(&mut Question { store, answer: &mut answer });
        answer
    }
}
