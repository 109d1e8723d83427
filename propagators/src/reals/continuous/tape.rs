//! Equations as a straight-line program, and the passes over it.

use smallvec::{SmallVec, smallvec};

use super::relation::Allowed;
use crate::kernel::{CellId, SourceId};
use crate::{Binary, Interval, Unary};

/// A constant wider than this share of its size is vaguer than rounding accounts for.
const MOST_ROUNDING: f64 = 1e-10;

/// About how many additions take as long as a power or an elementary function.
const FUNCTION_COST: usize = 8;

/// How a node follows from earlier ones, which are given by their places.
#[derive(Clone)]
pub(super) enum Operation {
    Input,
    /// One number, in the node's allowed range.
    Constant,
    Sum(SmallVec<[(Interval, usize); 2]>, Interval),
    Unary(Unary, usize),
    Binary(Binary, [usize; 2]),
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(super) operation: Operation,
    pub(super) allowed: Allowed,
    /// It is no linear function of the inputs.
    pub is_curved: bool,
    pub cell: Option<CellId>,
    /// The relation that it comes from.
    pub source: Option<SourceId>,
}

/// A solution is a number for each input at which every node is defined and allowed.
#[derive(Clone, Default)]
pub(crate) struct Tape {
    pub nodes: Vec<Node>,
    pub inputs: Vec<usize>,
    /// The nodes that are allowed only zero.
    pub equations: Vec<usize>,
    /// A node that is within rounding of its range counts as being in it.
    pub(super) is_tolerant: bool,
}

impl Node {
    pub(super) fn operands(&self) -> impl Iterator<Item = usize> {
        let (terms, plain) = match &self.operation {
            Operation::Input | Operation::Constant => (&[][..], &[][..]),
            Operation::Sum(terms, _) => (&terms[..], &[][..]),
            Operation::Unary(_, operand) => (&[][..], std::slice::from_ref(operand)),
            Operation::Binary(_, operands) => (&[][..], &operands[..]),
        };
        terms.iter().map(|term| term.1).chain(plain.iter().copied())
    }

    pub fn is_input(&self) -> bool {
        matches!(self.operation, Operation::Input)
    }

    pub(super) fn is_constant(&self) -> bool {
        matches!(self.operation, Operation::Constant)
    }

    /// Its range, given those of its operands; `None` for an input.
    #[inline]
    pub(super) fn value(&self, values: &[Interval]) -> Option<Interval> {
        Some(match self.operation {
            Operation::Input => return None,
            Operation::Constant => self.allowed.range,
            Operation::Sum(ref terms, constant) => {
                terms.iter().fold(constant, |sum, &(factor, at)| sum + scale(factor, values[at]))
            }
            Operation::Unary(operation, at) => Interval::unary(operation, values[at]),
            Operation::Binary(operation, [left, right]) => {
                Interval::binary(operation, values[left], values[right])
            }
        })
    }

    /// Its slope in each operand; `None` unless it is defined and continuous on all of `values`.
    pub(super) fn slopes(&self, values: &[Interval]) -> Option<SmallVec<[(Interval, usize); 2]>> {
        Some(match self.operation {
            Operation::Input | Operation::Constant => SmallVec::new(),
            Operation::Sum(ref terms, _) => terms.clone(),
            Operation::Unary(operation, at) => {
                smallvec![(Interval::unary_slope(operation, values[at])?, at)]
            }
            Operation::Binary(operation, [left, right]) => {
                let slopes = Interval::binary_slopes(operation, values[left], values[right])?;
                smallvec![(slopes[0], left), (slopes[1], right)]
            }
        })
    }

    /// Whether no member of `value` is allowed.
    #[inline]
    pub(super) fn forbids(&self, value: Interval) -> bool {
        value.intersection(self.allowed.range).is_empty()
            || (value.is_point() && self.allowed.holes.contains(&value.lo()))
    }
}

/// `factor * value`, sooner where the factor is 1 or -1.
#[inline]
pub(super) fn scale(factor: Interval, value: Interval) -> Interval {
    if factor == Interval::ONE {
        value
    } else if factor == -Interval::ONE {
        -value
    } else {
        factor * value
    }
}

impl Tape {
    /// The box of all that is allowed.
    pub fn whole(&self) -> Vec<Interval> {
        self.nodes.iter().map(|node| node.allowed.range).collect()
    }

    /// About how many nodes can be visited in the time of so many interval additions.
    pub(super) fn visits_in(&self, additions: u64) -> u64 {
        let cost = |node: &Node| match node.operation {
            Operation::Unary(..) | Operation::Binary(Binary::Power, _) => FUNCTION_COST,
            _ => node.operands().count().max(1),
        };
        let pass = self.nodes.iter().map(cost).sum::<usize>().max(1);
        additions / pass as u64 * self.nodes.len() as u64
    }

    pub(super) fn is_equation(&self, place: usize) -> bool {
        self.equations.binary_search(&place).is_ok()
    }

    pub(super) fn inputs_of(&self, values: &[Interval]) -> Vec<Interval> {
        self.inputs.iter().map(|&input| values[input]).collect()
    }

    /// Which of the inputs a node is.
    pub(super) fn index_of(&self, input: usize) -> usize {
        self.inputs.partition_point(|&earlier| earlier < input)
    }

    /// The range of each node over those of the inputs, whether it is allowed or not.
    pub(super) fn evaluate(&self, inputs: &[Interval]) -> Vec<Interval> {
        self.evaluate_with(inputs, |_, value| value)
    }

    /// The same, where `amend` may replace the range of a node before later ones use it.
    pub(super) fn evaluate_with(
        &self,
        inputs: &[Interval],
        mut amend: impl FnMut(usize, Interval) -> Interval,
    ) -> Vec<Interval> {
        let (mut values, mut inputs) = (Vec::with_capacity(self.nodes.len()), inputs.iter());
        for node in &self.nodes {
            let value = node.value(&values).or_else(|| inputs.next().copied());
            values.push(amend(values.len(), value.expect("a range for each input")));
        }
        values
    }

    /// Whether each equation can be zero in an evaluated box.
    pub(super) fn may_hold(&self, values: &[Interval]) -> bool {
        self.equations.iter().all(|&at| values[at].contains(0.0))
    }

    /// Whether numbers that it cannot tell apart count as equal. They never do merely because the
    /// bound on some constant is large.
    pub(super) fn allows_for_rounding(&self) -> bool {
        let is_sharp = |range: Interval| range.width() <= MOST_ROUNDING * range.abs().lo();
        let has_sharp_constants = |node: &Node| match node.operation {
            Operation::Constant => is_sharp(node.allowed.range),
            Operation::Sum(ref terms, constant) => {
                is_sharp(constant) && terms.iter().all(|term| is_sharp(term.0))
            }
            _ => true,
        };
        self.is_tolerant && self.nodes.iter().all(has_sharp_constants)
    }

    /// Encloses the slope of a weighted sum of nodes in each input, over an
    /// [evaluated](Self::evaluate) box. `None` unless the sum is defined and continuous there.
    pub(super) fn gradient(
        &self,
        sum: &[(Interval, usize)],
        values: &[Interval],
    ) -> Option<Vec<Interval>> {
        let mut weights = vec![None; self.nodes.len()];
        let add = |total: &mut Option<Interval>, weight| {
            *total = Some(total.map_or(weight, |total| total + weight));
        };
        sum.iter().for_each(|&(weight, at)| add(&mut weights[at], weight));
        for (place, node) in self.nodes.iter().enumerate().rev() {
            let Some(weight) = weights[place] else { continue };
            for (slope, at) in node.slopes(values)? {
                add(&mut weights[at], scale(weight, slope));
            }
        }
        Some(self.inputs.iter().map(|&at| weights[at].unwrap_or(Interval::ZERO)).collect())
    }

    /// Marks every node that a marked one depends on.
    pub(super) fn mark_operands(&self, marks: &mut [bool]) {
        for (place, node) in self.nodes.iter().enumerate().rev() {
            if marks[place] {
                node.operands().for_each(|at| marks[at] = true);
            }
        }
    }

    /// By node, whether one of `roots` depends on it.
    pub(super) fn behind(&self, roots: &[usize]) -> Vec<bool> {
        let mut marks = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| marks[root] = true);
        self.mark_operands(&mut marks);
        marks
    }

    /// Just the nodes `kept`, and those that they depend on.
    pub fn restricted_to(&self, kept: &[usize]) -> Self {
        let mut part = Self { is_tolerant: self.is_tolerant, ..Self::default() };
        let mut moved = vec![0; self.nodes.len()];
        for (place, _) in self.behind(kept).iter().enumerate().filter(|(_, mark)| **mark) {
            let mut node = self.nodes[place].clone();
            moved[place] = part.nodes.len();
            match &mut node.operation {
                Operation::Input => part.inputs.push(moved[place]),
                Operation::Constant => {}
                Operation::Sum(terms, _) => terms.iter_mut().for_each(|(_, at)| *at = moved[*at]),
                Operation::Unary(_, at) => *at = moved[*at],
                Operation::Binary(_, operands) => *operands = operands.map(|at| moved[at]),
            }
            part.equations.extend(self.is_equation(place).then_some(moved[place]));
            part.nodes.push(node);
        }
        part
    }

    /// The cells that the last node can be solved for as if the input did not exist, as it depends
    /// on that only through them; the last comes first. Each has a repeat after it, and comes with
    /// whether it is repeated itself.
    pub fn bottlenecks(&self) -> Vec<(usize, bool)> {
        let mut uses = vec![0_u32; self.nodes.len()];
        // How many nodes before this one are operands of nodes after it.
        let (mut awaited, mut has_repeat, mut found) = (0, false, Vec::new());
        for (place, node) in self.nodes.iter().enumerate().rev() {
            if uses[place] > 0 {
                awaited -= 1;
                has_repeat |= uses[place] > 1;
                if awaited == 0 && has_repeat && node.cell.is_some() {
                    found.push((place, uses[place] > 1));
                }
            }
            for at in node.operands().filter(|&at| !self.nodes[at].is_constant()) {
                awaited += usize::from(uses[at] == 0);
                uses[at] += 1;
            }
        }
        found
    }

    /// By node, whether it is the argument of a one-to-one function that misses some numbers. To
    /// solve for it is to solve for that function's value, within the values that it can have.
    pub fn arguments_of_bounded_functions(&self) -> Vec<bool> {
        use Unary::{Acos, Asin, Atan, Exp, Sqrt};
        let mut is_argument = vec![false; self.nodes.len()];
        for node in &self.nodes {
            if let Operation::Unary(Sqrt | Exp | Asin | Acos | Atan, argument) = node.operation {
                is_argument[argument] = true;
            }
        }
        is_argument
    }

    /// The last node as a function of one of its [bottlenecks](Self::bottlenecks).
    pub fn starting_at(&self, place: usize) -> Self {
        let mut tape = self.clone();
        (tape.nodes[place].operation, tape.nodes[place].source) = (Operation::Input, None);
        tape.restricted_to(&[self.nodes.len() - 1])
    }
}
