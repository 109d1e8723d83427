//! Tasks that compete for a machine or a resource.

mod edge_finding;
mod timetable;

use edge_finding::EdgeFinding;
use timetable::Timetable;

use super::Int;
use super::constraint::{Asserted, Reified};
use super::linear::Precedes;
use super::view::View;
use crate::model::wiring::expr;
use crate::{Cell, Change, Constant, Expr, InvalidValue, Operand, Wiring};

/// Past this many tasks, what is quadratic in them costs more than it saves.
const MOST_TASKS_PAIRED: usize = 256;

#[derive(Clone, Copy)]
struct Task {
    start: Cell<Int>,
    duration: Cell<Int>,
}

impl Task {
    fn links(&self, link: &mut impl FnMut(Cell<Int>, Change)) {
        link(self.start, Change::BOUNDS);
        link(self.duration, Change::LOWER);
    }
}

impl Wiring<'_> {
    /// No two tasks run at once. Task `i` runs from `starts[i]` until just before
    /// `starts[i] + durations[i]`, so one of duration zero is in nobody's way.
    ///
    /// Lists of different lengths and negative constants are errors. A duration that is a cell is
    /// told that it is at least zero.
    ///
    /// ```
    /// use propagators::{Int, Network};
    ///
    /// let mut net = Network::new();
    /// let starts = net.wire(|w| {
    ///     let starts = w.cells::<Int>("start", 2);
    ///     w.tell(starts[0], 0..=2);
    ///     w.tell(starts[1], 0..=9);
    ///     w.no_overlap(&starts, [5, 3]);
    ///     starts
    /// })?;
    /// assert_eq!(net.content(starts[1]).min(), 5);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn no_overlap(
        &mut self,
        starts: impl IntoIterator<Item: Operand<Int>>,
        durations: impl IntoIterator<Item: Operand<Int>>,
    ) {
        let (starts, durations) = (expressions(starts), expressions(durations));
        self.described(
            |text| text.call("no_overlap", &starts),
            |w| w.share_machine(&starts, &durations),
        );
    }

    /// At no time do the running tasks demand more than `capacity` between them. Tasks run as for
    /// [`no_overlap`](Self::no_overlap), and demands and the capacity are at least zero too.
    ///
    /// ```
    /// use propagators::{Int, Network};
    ///
    /// let mut net = Network::new();
    /// let starts = net.wire(|w| {
    ///     let starts = w.cells::<Int>("start", 3);
    ///     starts.iter().for_each(|&start| w.tell(start, 0..=9));
    ///     w.cumulative(&starts, [4, 6, 2], [1, 1, 2], 3);
    ///     starts
    /// })?;
    /// net.set(starts[0], 0)?;
    /// net.set(starts[1], 0)?;
    /// assert_eq!(net.content(starts[2]).min(), 4);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn cumulative(
        &mut self,
        starts: impl IntoIterator<Item: Operand<Int>>,
        durations: impl IntoIterator<Item: Operand<Int>>,
        demands: impl IntoIterator<Item: Operand<Int>>,
        capacity: impl Operand<Int>,
    ) {
        let (starts, durations) = (expressions(starts), expressions(durations));
        let demands = expressions(demands);
        self.described(
            |text| text.call("cumulative", &starts),
            |w| {
                let Some(tasks) = w.tasks(&starts, &durations) else { return };
                let Some(demands) = w.amounts("demand", &demands, tasks.len()) else { return };
                let capacity = w.amount("capacity", &Expr::of(capacity));
                w.add(Asserted(Timetable {
                    tasks: tasks.into_iter().zip(demands).collect(),
                    capacity,
                }));
            },
        );
    }

    fn share_machine(&mut self, starts: &[Expr<Int>], durations: &[Expr<Int>]) {
        let Some(tasks) = self.tasks(starts, durations) else { return };
        if tasks.len() > MOST_TASKS_PAIRED {
            let one = self.cell_for(1);
            let tasks = tasks.into_iter().map(|task| (task, one)).collect();
            return self.add(Asserted(Timetable { tasks, capacity: one }));
        }
        let lengths: Vec<_> = durations.iter().map(constant_length).collect();
        for second in 0..tasks.len() {
            for first in 0..second {
                self.order([first, second].map(|task| (tasks[task], lengths[task])));
            }
        }
        if tasks.len() > 2 {
            self.add(Asserted(EdgeFinding(tasks.into())));
        }
    }

    fn tasks(&mut self, starts: &[Expr<Int>], durations: &[Expr<Int>]) -> Option<Vec<Task>> {
        let starts: Vec<_> = starts.iter().map(|start| self.lower(start)).collect();
        let durations = self.amounts("duration", durations, starts.len())?;
        Some(
            starts
                .into_iter()
                .zip(durations)
                .map(|(start, duration)| Task { start, duration })
                .collect(),
        )
    }

    fn amounts(
        &mut self,
        noun: &str,
        amounts: &[Expr<Int>],
        tasks: usize,
    ) -> Option<Vec<Cell<Int>>> {
        if amounts.len() != tasks {
            let cause =
                format!("each start needs a {noun}, but there are {} for {tasks}", amounts.len());
            self.fail(InvalidValue::new(cause));
            return None;
        }
        Some(amounts.iter().map(|amount| self.amount(noun, amount)).collect())
    }

    fn amount(&mut self, noun: &str, amount: &Expr<Int>) -> Cell<Int> {
        if let Some(negative @ ..0) = amount.as_constant().and_then(Constant::as_integer) {
            self.fail(InvalidValue::new(format!("the {noun} {negative} is negative")));
        }
        let cell = self.lower(amount);
        if amount.as_constant().is_none() {
            self.tell(cell, 0..);
        }
        cell
    }

    /// Gives two tasks a cell for which goes first. Their starts determine it, and a search learns
    /// far more from such orders than from times.
    fn order(&mut self, pair: [(Task, Option<i64>); 2]) {
        match pair {
            [(_, Some(0)), _] | [_, (_, Some(0))] => {}
            [(a, Some(a_length)), (b, Some(b_length))] if a.start != b.start => {
                let flag = self.hidden();
                let if_true = Precedes { before: a.start, gap: a_length, after: b.start };
                let if_false = Precedes { before: b.start, gap: b_length, after: a.start };
                self.add(Reified { flag, if_true, if_false });
            }
            [(a, _), (b, _)] => {
                let ways = [(a, b), (b, a)].into_iter().flat_map(|(first, second)| {
                    let is_earlier =
                        expr::at_most::<Int>(first.start + first.duration, second.start);
                    [is_earlier, expr::at_most::<Int>(first.duration, 0)]
                });
                self.require(expr::any(ways));
            }
        }
    }
}

fn expressions(operands: impl IntoIterator<Item: Operand<Int>>) -> Vec<Expr<Int>> {
    operands.into_iter().map(Expr::of).collect()
}

fn constant_length(duration: &Expr<Int>) -> Option<i64> {
    let length = i64::try_from(duration.as_constant()?.as_integer()?).ok()?;
    (0..=View::MAX_OFFSET).contains(&length).then_some(length)
}
