//! Sharing one tree between threads: one that runs out waits until another hands over a subtree.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};

use super::engine::Cube;
use super::lock;

pub(super) struct Pool {
    state: Mutex<State>,
    changed: Condvar,
    /// How many threads wait with no subtree on its way. Only written under the lock.
    hungry: AtomicUsize,
    is_halted: AtomicBool,
}

struct State {
    cubes: Vec<Cube>,
    busy: usize,
    waiting: usize,
}

impl Pool {
    /// Holds the whole tree.
    pub fn new() -> Self {
        Self {
            state: Mutex::new(State { cubes: vec![Cube::new()], busy: 0, waiting: 0 }),
            changed: Condvar::new(),
            hungry: AtomicUsize::new(0),
            is_halted: AtomicBool::new(false),
        }
    }

    /// Waits for a subtree. `None` once all are done, or after a halt.
    pub fn take(&self) -> Option<Cube> {
        let mut state = lock(&self.state);
        state.waiting += 1;
        self.publish(&state);
        let must_wait =
            |state: &mut State| state.cubes.is_empty() && state.busy > 0 && !self.is_halted();
        state = self.changed.wait_while(state, must_wait).unwrap_or_else(PoisonError::into_inner);
        let cube = if self.is_halted() { None } else { state.cubes.pop() };
        state.waiting -= 1;
        state.busy += usize::from(cube.is_some());
        self.publish(&state);
        cube
    }

    /// Says that a subtree which was taken is done.
    pub fn finish(&self) {
        let mut state = lock(&self.state);
        state.busy -= 1;
        if state.busy == 0 && state.waiting > 0 {
            self.changed.notify_all();
        }
    }

    pub fn is_hungry(&self) -> bool {
        self.hungry.load(Ordering::Relaxed) > 0
    }

    pub fn give(&self, cube: Cube) {
        let mut state = lock(&self.state);
        state.cubes.push(cube);
        self.publish(&state);
        self.changed.notify_one();
    }

    pub fn is_done(&self) -> bool {
        let state = lock(&self.state);
        state.busy == 0 && state.cubes.is_empty()
    }

    /// Has every thread return at its next pause, with its place kept.
    pub fn halt(&self) {
        let state = lock(&self.state);
        self.is_halted.store(true, Ordering::Relaxed);
        if state.waiting > 0 {
            self.changed.notify_all();
        }
    }

    pub fn is_halted(&self) -> bool {
        self.is_halted.load(Ordering::Relaxed)
    }

    pub fn resume(&mut self) {
        *self.is_halted.get_mut() = false;
    }

    fn publish(&self, state: &State) {
        self.hungry.store(state.waiting.saturating_sub(state.cubes.len()), Ordering::Relaxed);
    }
}
