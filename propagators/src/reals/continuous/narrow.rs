//! Shrinking a box without losing a solution, by the cheapest method that still helps.

use super::growth::narrow_far_out;
use super::newton::{Linearised, MOST_INPUTS, room};
use super::pole::survives_poles;
use super::tape::{Operation, Tape, scale};
use crate::kernel::Interrupt;
use crate::{Binary, Interval};

/// Another round is worth it while some input shrinks to less than this share of its width.
const PROGRESS: f64 = 0.9;
const MOST_ROUNDS: usize = 64;

/// Shaving tries slices from the first to the second of these shares of an input's width.
const SLICES: (f64, f64) = (0.25, 1.0 / 64.0);

/// About how many operations of an elimination take as long as a visit to a node.
const FLOPS_PER_STEP: usize = 16;

/// How many nodes a sweep visits between two looks at the interrupt.
const NODES_PER_LOOK: usize = 64;

pub(super) struct Narrower {
    pub tape: Tape,
    /// Nodes visited so far.
    pub steps: u64,
    /// Once it has taken so many, it leaves boxes as they are.
    pub most_steps: u64,
    every_node: Vec<usize>,
    /// By input, the nodes that depend on it and those that they depend on, once they are
    /// needed. No lists at all not to shave.
    neighbourhoods: Vec<Vec<usize>>,
    sweep: Sweep,
}

/// What narrowing found out about a box that may hold a solution.
#[derive(Clone, Copy, Default)]
pub(super) struct Narrowed {
    /// See [`Linearised::is_regular`].
    pub is_regular: bool,
    /// How many inputs the equations could be solved for.
    pub rank: usize,
    /// See [`Linearised::is_blurred`].
    pub is_blurred: bool,
}

impl Narrower {
    pub fn new(tape: Tape) -> Self {
        let count = tape.nodes.len();
        let sweep = Sweep { computed: vec![Interval::ENTIRE; count], tails: Vec::new() };
        Self {
            tape,
            steps: 0,
            most_steps: u64::MAX,
            every_node: (0..count).collect(),
            neighbourhoods: Vec::new(),
            sweep,
        }
    }

    /// With one input, splitting does all that shaving would.
    pub fn enable_shaving(&mut self) {
        if (2..=MOST_INPUTS).contains(&self.tape.inputs.len()) {
            self.neighbourhoods = vec![Vec::new(); self.tape.inputs.len()];
        }
    }

    /// One pass forward and one back. False if the box holds no solution.
    pub fn sweep(&mut self, values: &mut [Interval], interrupt: Interrupt<'_>) -> bool {
        self.steps += 2 * self.every_node.len() as u64;
        self.sweep.run(&self.tape, &self.every_node, values, interrupt)
    }

    /// `None` if the box holds no solution.
    pub fn narrow(
        &mut self,
        values: &mut [Interval],
        interrupt: Interrupt<'_>,
    ) -> Option<Narrowed> {
        let mut narrowed = Narrowed::default();
        for _ in 0..MOST_ROUNDS {
            if self.must_stop(interrupt) {
                break;
            }
            let before = self.tape.inputs_of(values);
            (self.sweep(values, interrupt) && narrow_far_out(&self.tape, values)).then_some(())?;
            survives_poles(&self.tape, values, &mut self.steps).then_some(())?;
            narrowed = self.newton(values, interrupt)?;
            if !self.has_shrunk(&before, values) && !narrowed.is_regular {
                for input in 0..self.neighbourhoods.len() {
                    if self.must_stop(interrupt) {
                        break;
                    }
                    self.shave(input, values, interrupt)?;
                }
            }
            if !self.has_shrunk(&before, values) {
                break;
            }
        }
        Some(narrowed)
    }

    fn must_stop(&self, interrupt: Interrupt<'_>) -> bool {
        self.steps >= self.most_steps || interrupt.is_due()
    }

    fn has_shrunk(&self, before: &[Interval], values: &[Interval]) -> bool {
        let mut inputs = self.tape.inputs.iter().zip(before);
        inputs.any(|(&at, before)| values[at].width() < PROGRESS * before.width())
    }

    fn newton(&mut self, values: &mut [Interval], interrupt: Interrupt<'_>) -> Option<Narrowed> {
        let mut inputs = self.tape.inputs_of(values);
        let Some(system) = Linearised::over(&self.tape, &inputs, &room(&inputs), interrupt) else {
            return Some(Narrowed::default());
        };
        let rows = self.tape.equations.len();
        self.steps +=
            ((2 + rows) * values.len() + rows * rows * inputs.len() / FLOPS_PER_STEP) as u64;
        system.narrow(&mut inputs).then_some(())?;
        self.tape.inputs.iter().zip(inputs).for_each(|(&at, range)| values[at] = range);
        let (is_regular, rank) = (system.is_regular(), system.pivots().count());
        Some(Narrowed { is_regular, rank, is_blurred: system.is_blurred })
    }

    /// Cuts from each end of an input the slices that sweeps refute, which they may do for a slice
    /// where they cannot for the whole, as a narrow input is much the same in all its uses.
    fn shave(
        &mut self,
        input: usize,
        values: &mut [Interval],
        interrupt: Interrupt<'_>,
    ) -> Option<()> {
        let (at, nodes) = (self.tape.inputs[input], &mut self.neighbourhoods[input]);
        if nodes.is_empty() {
            *nodes = neighbourhood(&self.tape, at);
        }
        let (whole, mut trial) = (values[at], values.to_vec());
        let width = Some(whole.width()).filter(|width| width.is_finite() && *width > 0.0);
        let Some(width) = width else { return Some(()) };
        // The upper end is the lower end of the mirror image.
        for mirror in [Interval::ONE, -Interval::ONE] {
            let mut share = SLICES.0;
            while share >= SLICES.1 {
                let rest = scale(mirror, values[at]);
                let cut = rest.hi().min(rest.lo() + share * width);
                nodes.iter().for_each(|&node| trial[node] = values[node]);
                trial[at] = scale(mirror, Interval::between(rest.lo(), cut));
                self.steps += 4 * nodes.len() as u64;
                let survives =
                    (0..2).all(|_| self.sweep.run(&self.tape, nodes, &mut trial, interrupt));
                (survives || cut < rest.hi()).then_some(())?;
                let start = if survives { scale(mirror, trial[at]).lo() } else { cut };
                values[at] = scale(mirror, Interval::between(start, rest.hi()));
                if survives || cut == rest.lo() {
                    share /= 4.0;
                }
            }
        }
        (values[at] == whole || self.sweep.run(&self.tape, nodes, values, interrupt)).then_some(())
    }
}

fn neighbourhood(tape: &Tape, input: usize) -> Vec<usize> {
    let mut marks = vec![false; tape.nodes.len()];
    for (place, node) in tape.nodes.iter().enumerate() {
        marks[place] = place == input || node.operands().any(|at| marks[at]);
    }
    tape.mark_operands(&mut marks);
    (0..marks.len()).filter(|&place| marks[place]).collect()
}

/// Room for a pass in each direction.
struct Sweep {
    /// By node, what its operands allowed on the way forward.
    computed: Vec<Interval>,
    /// The sums of the last terms of a sum.
    tails: Vec<Interval>,
}

impl Sweep {
    /// `nodes` are in order, and include their operands.
    fn run(
        &mut self,
        tape: &Tape,
        nodes: &[usize],
        values: &mut [Interval],
        interrupt: Interrupt<'_>,
    ) -> bool {
        let is_due =
            |index: usize| (index + 1).is_multiple_of(NODES_PER_LOOK) && interrupt.is_due();
        for (index, &place) in nodes.iter().enumerate() {
            if is_due(index) {
                return true;
            }
            let node = &tape.nodes[place];
            self.computed[place] = node.value(values).unwrap_or(Interval::ENTIRE);
            values[place] = values[place].intersection(self.computed[place]);
            if node.forbids(values[place]) {
                return false;
            }
        }
        nodes.iter().enumerate().rev().take_while(|&(index, _)| !is_due(index)).all(
            |(_, &place)| {
                self.invert(&tape.nodes[place].operation, place, values);
                !values[place].is_empty()
            },
        )
    }

    /// Narrows the operands of a node to those that can give its range.
    #[inline]
    fn invert(&mut self, operation: &Operation, place: usize, values: &mut [Interval]) {
        let result = values[place];
        match *operation {
            Operation::Input | Operation::Constant => {}
            _ if result.is_empty() => {}
            Operation::Sum(..) | Operation::Binary(Binary::Product, _)
                if result == self.computed[place] => {}
            Operation::Sum(ref terms, constant) => {
                self.tails.clear();
                let mut tail = constant;
                for &(factor, at) in terms.iter().rev() {
                    self.tails.push(tail);
                    tail += scale(factor, values[at]);
                }
                let mut rest = result;
                for (&(factor, at), &tail) in terms.iter().zip(self.tails.iter().rev()) {
                    values[at] = if factor.abs() == Interval::ONE {
                        values[at].intersection(scale(factor, rest - tail))
                    } else {
                        (rest - tail).mul_rev(factor, values[at])
                    };
                    rest -= scale(factor, values[at]);
                }
            }
            Operation::Unary(_, at) if values[at].is_empty() => {}
            Operation::Unary(operation, at) => {
                values[at] = Interval::unary_rev(operation, result, values[at]);
            }
            Operation::Binary(_, operands) if operands.iter().any(|&at| values[at].is_empty()) => {}
            Operation::Binary(operation, [left, right]) => {
                let ranges = Interval::binary_rev(operation, [values[left], values[right], result]);
                for (at, range) in [left, right, place].into_iter().zip(ranges) {
                    values[at] = values[at].intersection(range);
                }
            }
        }
    }
}
