//! Limits, cancellation and progress, for all the threads of one search.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::{Solution, lock};
use crate::kernel::Interrupt;
use crate::{Error, ErrorKind};

/// Firings and decisions between two reports of progress: some tens of milliseconds.
const WORK_PER_REPORT: u64 = 1 << 20;

/// How much work a search has done, on all its threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effort {
    /// Guesses made.
    pub decisions: u64,
    /// Contradictions met.
    pub dead_ends: u64,
    /// Solutions met, which in an optimisation are ever better ones.
    pub solutions: u64,
    /// Nogoods learnt, with those forgotten since.
    pub nogoods: u64,
    /// Fresh starts.
    pub restarts: u64,
    /// Firings of propagators, and interval operations in solving for real numbers.
    pub firings: u64,
}

impl Effort {
    #[inline]
    pub(super) fn work(&self) -> u64 {
        self.firings + self.decisions + self.dead_ends
    }

    /// Adds what one thread has done between `earlier` and `later`.
    fn add(&mut self, earlier: &Self, later: &Self) {
        self.decisions += later.decisions - earlier.decisions;
        self.dead_ends += later.dead_ends - earlier.dead_ends;
        self.solutions = self.solutions.saturating_add(later.solutions - earlier.solutions);
        self.nogoods += later.nogoods - earlier.nogoods;
        self.restarts += later.restarts - earlier.restarts;
        self.firings += later.firings - earlier.firings;
    }
}

/// What [`Search::on_progress`](crate::search::Search::on_progress) is shown.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The work so far.
    pub effort: Effort,
    /// The time so far.
    pub elapsed: Duration,
    /// In an optimisation, the solution that has just become the best.
    pub improvement: Option<&'a Solution>,
}

pub(super) type Listener<'n> = Box<dyn FnMut(&Progress<'_>) + Send + 'n>;

/// When to give up.
#[derive(Clone, Copy, Default)]
pub(super) struct Bounds<'n> {
    pub time: Option<Duration>,
    pub dead_ends: Option<u64>,
    pub work: Option<u64>,
    pub cancel: Option<&'n AtomicBool>,
}

pub(super) struct Monitor<'n> {
    bounds: Bounds<'n>,
    began: Instant,
    total: Mutex<Effort>,
    listener: Option<Mutex<Listener<'n>>>,
}

impl<'n> Monitor<'n> {
    pub fn new(bounds: Bounds<'n>, listener: Option<Listener<'n>>) -> Self {
        Self {
            bounds,
            began: Instant::now(),
            total: Mutex::default(),
            listener: listener.map(Mutex::new),
        }
    }

    /// For a side search that has the same deadline, and at most this much work.
    pub fn side_search(&self, work: u64) -> Self {
        let bounds = Bounds { dead_ends: None, work: Some(work), ..self.bounds };
        Self { began: self.began, ..Self::new(bounds, None) }
    }

    pub fn total(&self) -> Effort {
        *lock(&self.total)
    }

    /// Takes in a thread's work since it last `reported`.
    pub fn account(&self, reported: &mut Effort, effort: Effort) -> Effort {
        let mut total = lock(&self.total);
        let before = total.work();
        total.add(&std::mem::replace(reported, effort), &effort);
        let after = *total;
        drop(total);
        if before / WORK_PER_REPORT != after.work() / WORK_PER_REPORT {
            self.report(None);
        }
        after
    }

    /// The time limit and the cancel flag, for work that is too long to wait for a pause.
    pub fn interrupt(&self) -> Interrupt<'n> {
        let time = self.bounds.time.map(|limit| (self.began, limit));
        Interrupt { time, cancel: self.bounds.cancel }
    }

    /// How many more dead ends a search that has done `total` may meet.
    pub fn allowance(&self, total: &Effort) -> Result<u64, Error> {
        self.interrupt().check()?;
        let Bounds { dead_ends, work, .. } = self.bounds;
        let allowance = dead_ends.unwrap_or(u64::MAX).max(1).saturating_sub(total.dead_ends);
        let cause = if let Some(limit) = dead_ends.filter(|_| allowance == 0) {
            format!("the search gave up at its limit of {limit} dead ends")
        } else if let Some(limit) = work.filter(|&limit| total.work() > limit) {
            format!("the search gave up at its limit of {limit} steps")
        } else {
            return Ok(allowance);
        };
        Err(Error::new(ErrorKind::Limit, cause))
    }

    pub fn report(&self, improvement: Option<&Solution>) {
        if let Some(listener) = &self.listener {
            let mut listener = lock(listener);
            listener(&Progress {
                effort: self.total(),
                elapsed: self.began.elapsed(),
                improvement,
            });
        }
    }
}
