//! Tasks that share a resource, reasoned about through the parts of them that are certain.
//!
//! A task runs from its latest start to its earliest end wherever it is put. These parts add up to
//! a profile of certain use, and no task may run where it would take that over the capacity.

use smallvec::SmallVec;

use super::Task;
use crate::model::int::Int;
use crate::model::int::case::Case;
use crate::model::int::constraint::{Constraint, again_if};
use crate::model::int::view::{Domains, View, ints};
use crate::{Cell, Change, Contradiction, Cost, Firing, Status};

pub(super) struct Timetable {
    /// Each task and its demand.
    pub tasks: Box<[(Task, Cell<Int>)]>,
    pub capacity: Cell<Int>,
}

/// A task at its shortest and lightest.
#[derive(Clone, Copy)]
struct Block {
    task: usize,
    earliest_start: i128,
    latest_start: i128,
    length: i128,
    height: i128,
}

impl Block {
    /// Whether the task is sure to run at every time from `first` to `last`.
    fn covers(&self, first: i128, last: i128) -> bool {
        self.latest_start <= first && last < self.earliest_start + self.length
    }
}

/// The certain use from `start` until just before `end`.
struct Step {
    start: i128,
    end: i128,
    height: i128,
}

fn profile(blocks: &[Block]) -> SmallVec<[Step; 32]> {
    let mut events = SmallVec::<[(i128, i128); 64]>::new();
    for block in blocks.iter().filter(|block| block.covers(block.latest_start, block.latest_start))
    {
        events.push((block.latest_start, block.height));
        events.push((block.earliest_start + block.length, -block.height));
    }
    events.sort_unstable_by_key(|&(time, _)| time);
    let mut height = 0;
    let steps = events.windows(2).map(|pair| {
        height += pair[0].1;
        Step { start: pair[0].0, end: pair[1].0, height }
    });
    steps.filter(|step| step.start < step.end && step.height > 0).collect()
}

fn over_capacity(_: Contradiction) -> Contradiction {
    Contradiction::because("the tasks need more than the capacity")
}

impl Timetable {
    fn blocks(&self, domains: &impl Domains) -> SmallVec<[Block; 32]> {
        let blocks =
            self.tasks.iter().enumerate().map(|(task, (Task { start, duration }, demand))| {
                let (earliest_start, latest_start) = View::from(*start).bounds(domains);
                let (length, height) = (domains.of(*duration).lo(), domains.of(*demand).lo());
                Block { task, earliest_start, latest_start, length, height }
            });
        blocks.filter(|block| block.length > 0 && block.height > 0).collect()
    }

    /// Moves the task's bounds past each step that leaves no room for it, a step at a time so that
    /// each move has a short reason.
    fn place(
        &self,
        firing: &mut Firing<'_>,
        block: &Block,
        steps: &[Step],
    ) -> Result<bool, Contradiction> {
        let room = firing.of(self.capacity).hi() - block.height;
        let is_full = |step: &Step| step.height > room && !block.covers(step.start, step.start);
        let start = View::from(self.tasks[block.task].0.start);
        let mut changed = false;
        for step in &steps[steps.partition_point(|step| step.end <= block.earliest_start)..] {
            if step.start >= start.bounds(firing).0 + block.length {
                break;
            } else if is_full(step) {
                changed |= start.raise(firing, step.end)?;
            }
        }
        let reached = steps.partition_point(|step| step.start < block.latest_start + block.length);
        for step in steps[..reached].iter().rev() {
            if step.end <= start.bounds(firing).1 {
                break;
            } else if is_full(step) {
                changed |= start.lower(firing, step.start - block.length)?;
            }
        }
        Ok(changed)
    }

    /// Cites that the task starts by `last` and is still running at `first`.
    fn cite(&self, case: &mut Case<'_, '_>, block: &Block, first: i128, last: i128) {
        let start = self.tasks[block.task].0.start;
        case.at_most(start, last);
        case.at_least(start, first + 1 - block.length);
        self.cite_size(case, block);
    }

    fn cite_size(&self, case: &mut Case<'_, '_>, block: &Block) {
        let (Task { duration, .. }, demand) = self.tasks[block.task];
        case.at_least(duration, block.length);
        case.at_least(demand, block.height);
    }
}

impl Constraint for Timetable {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        for (task, demand) in &self.tasks {
            task.links(&mut link);
            link(*demand, Change::LOWER);
        }
        link(self.capacity, Change::UPPER);
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let blocks = self.blocks(&ints(firing));
        let steps = profile(&blocks);
        let heights =
            steps.iter().map(|step| step.height).chain(blocks.iter().map(|block| block.height));
        let mut changed = View::from(self.capacity)
            .raise(firing, heights.max().unwrap_or(0))
            .map_err(|error| if error.is_limit() { error } else { over_capacity(error) })?;
        for block in blocks.iter().filter(|block| block.earliest_start < block.latest_start) {
            changed |= self.place(firing, block, &steps)?;
        }
        Ok(again_if(changed))
    }

    /// Finds a task that must run at some time in a span throughout which there is no room for it.
    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        let capacity = case.of(self.capacity).hi();
        let mut blocks = self.blocks(case);
        blocks.sort_unstable_by_key(|block| -block.height);
        let span = |block: &Block| {
            ((block.earliest_start + block.length - 1).min(block.latest_start), block.latest_start)
        };
        let rivals = |block: Block| {
            let (first, last) = span(&block);
            blocks.iter().filter(move |rival| rival.task != block.task && rival.covers(first, last))
        };
        let is_blocked = |block: &&Block| {
            block.height + rivals(**block).map(|rival| rival.height).sum::<i128>() > capacity
        };
        let supposed = blocks.iter().filter(|block| case.supposes(self.tasks[block.task].0.start));
        let Some(block) = supposed.chain(&blocks).find(is_blocked) else { return false };
        let (first, last) = span(block);
        let mut height = block.height;
        if height > capacity {
            self.cite_size(case, block);
        } else {
            self.cite(case, block, first, last);
        }
        for rival in rivals(*block) {
            if height > capacity {
                break;
            }
            height += rival.height;
            self.cite(case, rival, last, first);
        }
        case.at_most(self.capacity, height - 1);
        true
    }
}
