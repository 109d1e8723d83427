//! Tasks on one machine, reasoned about as sets.
//!
//! Take the tasks that must all run between two times. If they do not fit, there is no schedule. If
//! one more task that starts no earlier does not fit among them, it ends after all of them, and so
//! starts after any of their subsets can be done. Only ends that some task has are worth trying,
//! and one sweep over the tasks tries every start for such an end, so a firing is quadratic.

use smallvec::SmallVec;

use super::Task;
use crate::model::int::Int;
use crate::model::int::case::Case;
use crate::model::int::constraint::{Constraint, again_if};
use crate::model::int::view::{Domains, View, ints};
use crate::{Cell, Change, Contradiction, Cost, Firing, Status};

/// Tasks with a larger time are left to the pairwise orders, so that sums here fit in `i64`.
const HORIZON: i64 = 1 << 59;

pub(super) struct EdgeFinding(pub Box<[Task]>);

/// A task at its shortest, perhaps with time running backward.
#[derive(Clone, Copy)]
struct Window {
    release: i64,
    deadline: i64,
    length: i64,
    task: u32,
}

type Windows = SmallVec<[Window; 32]>;

/// What sweeping finds: the tasks between `from` and `until` leave no room for `last`.
#[derive(Clone, Copy)]
struct Edge {
    from: i64,
    until: i64,
    last: usize,
    /// When `last` can start at the earliest.
    release: i64,
}

impl EdgeFinding {
    /// The windows, latest release first.
    fn windows(&self, mirrored: bool, domains: &impl Domains) -> Windows {
        let mut windows = Windows::new();
        for (task, Task { start, duration }) in (0..).zip(&self.0) {
            let (start, length) = (domains.of(*start), domains.of(*duration).min().min(HORIZON));
            if length > 0 && start.min() >= -HORIZON && start.max() <= HORIZON {
                let (first, last) = (start.min(), start.max() + length);
                let (release, deadline) = if mirrored { (-last, -first) } else { (first, last) };
                windows.push(Window { release, deadline, length, task });
            }
        }
        windows.sort_unstable_by_key(|window| -window.release);
        windows
    }

    /// When the window's task starts, in the window's direction of time.
    fn start(&self, window: Window, mirrored: bool) -> View {
        let start = View::from(self.0[window.task as usize].start);
        if mirrored { View { offset: window.length, ..start }.mirrored_if(true) } else { start }
    }

    fn cite(
        &self,
        case: &mut Case<'_, '_>,
        mirrored: bool,
        window: Window,
        from: i64,
        until: Option<i64>,
    ) {
        let start = self.start(window, mirrored);
        case.at_least(start, from.into());
        until.inspect(|until| case.at_most(start, (until - window.length).into()));
        case.at_least(self.0[window.task as usize].duration, window.length.into());
    }

    fn refute_overload(
        &self,
        case: &mut Case<'_, '_>,
        mirrored: bool,
        windows: &[Window],
        until: i64,
    ) {
        let inside = || windows.iter().filter(|window| window.deadline <= until);
        let (count, from, work) = shortest_reaching(inside(), until + 1);
        for &window in inside().take(count) {
            self.cite(case, mirrored, window, from, Some(from + work - 1));
        }
    }

    fn refute_edge(&self, case: &mut Case<'_, '_>, mirrored: bool, windows: &[Window], edge: Edge) {
        let last = windows[edge.last];
        let inside = || windows.iter().filter(|window| window.deadline <= edge.until);
        let crowd = || inside().take_while(|window| window.release >= edge.from);
        let until = edge.from + crowd().map(|window| window.length).sum::<i64>() + last.length - 1;
        let latest_start = last.deadline - last.length;
        let (count, _, work) = shortest_reaching(inside(), latest_start + 1);
        for (place, &window) in inside().take(count.max(crowd().count())).enumerate() {
            let in_crowd = (window.release >= edge.from).then_some(edge.from);
            let delays = (place < count).then_some(latest_start + 1 - work);
            self.cite(
                case,
                mirrored,
                window,
                in_crowd.max(delays).unwrap_or(edge.from),
                Some(until),
            );
        }
        self.cite(case, mirrored, last, edge.from, Some(last.deadline));
    }
}

/// How many of the windows, latest release first, it takes to be busy until `end`; their earliest
/// release; and their total length.
fn shortest_reaching<'w>(windows: impl Iterator<Item = &'w Window>, end: i64) -> (usize, i64, i64) {
    let (mut count, mut from, mut work) = (0, end, 0);
    for window in windows {
        (count, from, work) = (count + 1, window.release, work + window.length);
        if from + work >= end {
            break;
        }
    }
    (count, from, work)
}

/// Reports the edges that delay a task, or fails with the end of a span that is overloaded.
#[inline]
fn sweep(windows: &[Window], mut found: impl FnMut(Edge)) -> Result<(), i64> {
    let longest = windows.iter().map(|window| window.length).max().unwrap_or(0);
    for until in windows.iter().map(|window| window.deadline) {
        let (mut work, mut done) = (0, i64::MIN);
        for window in windows.iter().filter(|window| window.deadline <= until) {
            work += window.length;
            done = done.max(window.release + work);
            if done > until {
                return Err(until);
            }
        }
        if done + longest <= until {
            continue;
        }
        // The fullest span that starts no later than the task in hand, as its start and when it is done.
        let (mut from, mut reach) = (0, i64::MIN);
        for (last, window) in windows.iter().enumerate().rev() {
            if window.release >= done {
                break;
            }
            if window.release + work > reach {
                (from, reach) = (window.release, window.release + work);
            }
            if window.deadline <= until {
                work -= window.length;
            } else if reach + window.length > until {
                found(Edge { from, until, last, release: done });
            }
        }
    }
    Ok(())
}

impl Constraint for EdgeFinding {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        self.0.iter().for_each(|task| task.links(&mut link));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let mut changed = false;
        for mirrored in [false, true] {
            let windows = self.windows(mirrored, &ints(firing));
            let mut releases: SmallVec<[i64; 32]> =
                windows.iter().map(|window| window.release).collect();
            sweep(&windows, |edge| releases[edge.last] = releases[edge.last].max(edge.release))
                .map_err(|_| {
                    Contradiction::because("the tasks do not fit in the time that they have")
                })?;
            for (&window, &release) in windows.iter().zip(&releases) {
                if release > window.release {
                    changed |= self.start(window, mirrored).raise(firing, release.into())?;
                }
            }
        }
        Ok(again_if(changed))
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        [false, true].into_iter().any(|mirrored| {
            let windows = self.windows(mirrored, case);
            let mut best: Option<Edge> = None;
            let outcome = sweep(&windows, |edge| {
                let last = windows[edge.last];
                let span = |edge: Edge| edge.until - edge.from;
                if edge.release + last.length > last.deadline
                    && best.is_none_or(|best| span(edge) < span(best))
                {
                    best = Some(edge);
                }
            });
            match (outcome, best) {
                (Err(until), _) => self.refute_overload(case, mirrored, &windows, until),
                (Ok(()), Some(edge)) => self.refute_edge(case, mirrored, &windows, edge),
                (Ok(()), None) => return false,
            }
            true
        })
    }
}
